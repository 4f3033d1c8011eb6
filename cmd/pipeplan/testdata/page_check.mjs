// node page_check.mjs CHROMIUM FOLDER, where FOLDER holds each page beside its plan document.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test, after } from 'node:test';
import { pathToFileURL } from 'node:url';

const [executablePath, folder] = process.argv.slice(2);
const { chromium } = createRequire(import.meta.url)('playwright-core');
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
after(() => browser.close());

function check(title, name, use) {
  test(title, async () => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const url = pathToFileURL(join(folder, `${name}.html`)).href;
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    page.on('request', (request) => request.url() !== url && faults.push(request.url()));
    await page.goto(url);
    await use(page, JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8')));
    assert.doesNotMatch(await page.locator('body').innerText(), /undefined|NaN/);
    assert.deepEqual(faults, []);
    await page.close();
  });
}

const drawn = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
const whole = (x) => Math.round(x).toLocaleString('en');
const lastTotal = (page) => page.locator('#table tfoot td').last().innerText();
const middleOf = async (page, selector) => {
  await drawn(page);
  const box = await page.locator(selector).boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
};
const [REPLAN, RIBEIRAO, OSBRA] = ['#map [data-focus="base 0"]', '#map [data-focus="base 11"]', '#map [data-focus="link 0"]'];

check('the first screen says which tanks fall short, and why', 'outage', async (page) => {
  for (const text of ['Ribeirão Preto, diesel', 'Ribeirão Preto, gasoline', 'OSBRA is full']) {
    const box = await page.locator('aside').getByText(text).first().boundingBox();
    assert.ok(box.y + box.height < 768, text);
  }
  assert.deepEqual(await page.locator('#map .base.alarm').evaluateAll((all) => all.map((e) => e.dataset.focus)), ['base 11']);
});

check('width follows volume, and arrows follow direction', 'outage', async (page, plan) => {
  const volumeOf = (link) => plan.flows.filter((f) => f.link === link).reduce((sum, f) => sum + Math.abs(f.volume), 0);
  const widthOf = async (index) => Number(await page.locator(`#map [data-focus="link ${index}"] .pipe`).getAttribute('stroke-width'));
  assert.ok(Math.abs(await widthOf(0) / await widthOf(5) - volumeOf('OSBRA') / volumeOf('OSVAT-Guarulhos')) < 1e-6);

  // OSBRA alone is over the limit, and pumps north-west.
  const colour = await page.locator(`${OSBRA} .pipe`).getAttribute('stroke');
  const outline = await page.locator(`#map .arrow[fill="${colour}"]`).getAttribute('d');
  const [tipX, tipY, x1, y1, x2, y2] = outline.match(/[\d.]+/g).map(Number);
  assert.ok(tipX < (x1 + x2) / 2 && tipY < (y1 + y2) / 2, outline);
});

check('hovering shows details, and a click keeps them', 'outage', async (page) => {
  await page.mouse.move(...await middleOf(page, `${OSBRA} .pipe`));
  assert.match(await page.locator('#tooltip').innerText(), /OSBRA[^]*100\.8 h[^]*diesel/);
  await page.mouse.click(...await middleOf(page, RIBEIRAO));
  await page.mouse.move(5, 5);
  assert.match(await page.locator('#pinned').innerText(), /Ribeirão Preto[^]*short of demand[^]*OSBRA/);
  await page.keyboard.press('Escape');
  assert.ok(await page.locator('#pinned').isHidden());
});

check('the wheel zooms about the pointer, and dragging pans', 'outage', async (page) => {
  const [at, other] = [await middleOf(page, REPLAN), await middleOf(page, RIBEIRAO)];
  const near = (a, b) => assert.ok(Math.hypot(a[0] - b[0], a[1] - b[1]) < 3, `${a} is not ${b}`);
  await page.mouse.move(...at);
  await page.mouse.wheel(0, -100);
  near(await middleOf(page, REPLAN), at);
  assert.ok((await middleOf(page, RIBEIRAO))[0] < other[0] - 10);
  await page.mouse.down();
  await page.mouse.move(at[0] + 50, at[1] + 30, { steps: 3 });
  await page.mouse.up();
  near(await middleOf(page, REPLAN), [at[0] + 50, at[1] + 30]);
  await page.click('#zoom-fit');
  near(await middleOf(page, RIBEIRAO), other);
});

check('the product filter holds for the map and the tables', 'outage', async (page, plan) => {
  assert.equal(await lastTotal(page), whole(plan.transport_cost));
  await page.selectOption('#product', { label: 'naphtha' });
  await drawn(page);
  assert.equal(await page.locator('#map .base.alarm').count(), 0);
  assert.equal(await page.locator(`${OSBRA} .pipe.unused`).count(), 1);
  assert.equal(await page.locator('#table tbody tr').count(), plan.flows.filter((f) => f.product === 'naphtha' && f.volume !== 0).length);
});

check('tables sort, and a search needs no accents', 'outage', async (page, plan) => {
  await page.click('[data-tab=stocks]');
  await page.getByRole('button', { name: 'Closing' }).click();
  assert.equal(await page.locator('#table tbody tr').first().locator('td').nth(8).innerText(), whole(Math.max(...plan.stocks.map((s) => s.closing_stock))));
  await page.fill('#search', 'sao sebastiao');
  assert.equal(await page.locator('#table tbody tr').count(), 3);
  assert.equal(await page.locator('#pinned h3').innerText(), 'São Sebastião');
});

check('Portuguese has its own words and numbers', 'portuguese', async (page, plan) => {
  assert.equal(await lastTotal(page), Math.round(plan.transport_cost).toLocaleString('pt-BR'));
  await page.click('[data-tab=links]');
  assert.match(await page.locator('#table').innerText(), /Ocupação[^]*OSBRA[^]*100,8/);
});

check('names stay text, and bases without coordinates get a place each', 'odd-names', async (page, plan) => {
  const places = [];
  for (let base = 0; base < 5; base++) {
    places.push(await middleOf(page, `#map [data-focus="base ${base}"]`));
    await page.mouse.move(...places[base]);
    assert.equal(await page.locator('img, s, i:not(:empty), u:not(:empty)').count(), 0);
  }
  for (const a of places) assert.equal(places.filter((b) => Math.hypot(a[0] - b[0], a[1] - b[1]) < 40).length, 1);
  await page.click('[data-tab=stocks]');
  for (const stock of plan.stocks) assert.ok((await page.locator('#table').innerText()).includes(`${stock.base}\t${stock.product}`), stock.base);
  assert.match(await page.title(), /<\/title><b>week<\/b>/);
});

check('a thousand bases are all drawn, and any one can be found', 'large', async (page, plan) => {
  assert.equal(await page.locator('#map .base').count(), 1000);
  assert.equal(await page.locator('#table tbody tr').count(), 200);
  assert.equal(await lastTotal(page), whole(plan.transport_cost));
  await page.click('.more');
  assert.equal(await page.locator('#table tbody tr').count(), 600);
  await page.fill('#search', 'B0777');
  await drawn(page);
  assert.ok((await page.locator('#map text').allTextContents()).includes('B0777'));
  assert.ok(await page.locator('#map .base').count() < 300);
});
