// Joins the controls to the map and the tables.

/**
 * The base or link whose name fits a search best: the whole name, else its start, else any part.
 * @param {string} search
 * @returns {Focus | undefined}
 */
function findByName(search) {
  const wanted = folded(search);
  const names = [...data.bases, ...data.links].map((part) => folded(part.name));
  const index = [names.indexOf(wanted), names.findIndex((n) => n.startsWith(wanted)), names.findIndex((n) => n.includes(wanted))].find((i) => i >= 0);
  if (index === undefined || !wanted) return undefined;
  return index < data.bases.length ? { kind: 'base', index } : { kind: 'link', index: index - data.bases.length };
}

function start() {
  const product = /** @type {HTMLSelectElement} */ (byId('product'));
  data.products.forEach((name, i) => product.add(new Option(name, String(i))));
  product.onchange = () => {
    chosen.product = Number(product.value);
    refreshMap();
    refreshTable();
  };

  const search = /** @type {HTMLInputElement} */ (byId('search'));
  search.oninput = () => {
    chosen.search = search.value.trim();
    const found = findByName(chosen.search);
    if (found) goTo(found);
    else pin(null);
    refreshTable();
  };

  const toScale = /** @type {HTMLInputElement} */ (byId('to-scale'));
  toScale.onchange = () => {
    chosen.layout = Number(toScale.checked);
    showAll();
    refreshMap();
  };

  for (const list of document.querySelectorAll('aside, main')) {
    list.addEventListener('click', (event) => {
      const focus = focusOf(event);
      if (focus) goTo(focus);
    });
  }
  startMap();
  startTables();
}

start();
