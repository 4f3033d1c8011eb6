// What the map says of one base or link, on hover and when pinned.

/**
 * A small table whose last columns are figures.
 * @param {string[]} headings
 * @param {number} textColumns
 * @param {(Node | string)[][]} rows
 */
function detailsTable(headings, textColumns, rows) {
  /**
   * @param {string} tag
   * @param {(Node | string)[]} cells
   */
  const row = (tag, cells) => element('tr', '', ...cells.map((cell, i) => element(tag, i < textColumns ? '' : 'number', cell)));
  return rows.length === 0 ? '' : element('table', '', row('th', headings), ...rows.map((cells) => row('td', cells)));
}

/** @param {number} index */
function baseDetails(index) {
  const base = data.bases[index];
  const tanks = tanksOf[index].filter(ofChosenProduct);
  const troubled = tanks.filter((t) => t.why);
  const troubles = troubled.map((t, i) => element('li', t.level,
    element('b', '', data.products[t.product]), `: ${t.howFar}`,
    troubled[i + 1]?.why === t.why ? '' : element('div', 'note', t.why ?? '')));
  return [
    element('h3', '', base.name),
    element('div', 'note', [words[base.kind], base.owner].filter(Boolean).join(' · ')),
    detailsTable([words.product, words.level, words.closing, words.band], 2,
      tanks.map((t) => [data.products[t.product], tankGauge(t), figure(t.closing), bandText(t)])),
    element('ul', '', ...troubles),
  ];
}

/** @param {number} index */
function linkDetails(index) {
  const link = data.links[index];
  const occupation = `${words.occupation} ${occupationText(link.occupation)}: ` +
    `${tenthsFormat.format(link.hours)} h ${words.of} ${tenthsFormat.format(link.available)} h`;
  const movements = movementsOf[index].filter(ofChosenProduct);
  const parts = [
    element('h3', '', link.name),
    element('div', 'note', [`${baseName(link.from)} – ${baseName(link.to)}`, link.owner].filter(Boolean).join(' · ')),
    element('p', '', link.foreign ? words.foreign : [occupation, link.state].filter(Boolean).join(' · ')),
    detailsTable([words.product, words.to, words.volume, ...(link.foreign ? [] : [words.cost])], 2, movements.map((m) =>
      [data.products[m.product], baseName(m.to), figure(m.volume), ...(link.foreign ? [] : [figure(m.cost)])])),
  ];
  if (link.hourValue) {
    parts.push(element('p', '', `${words.hourValue}: `, element('b', '', figure(link.hourValue))), element('div', 'note', words.estimates));
  }
  return parts;
}

/** @param {Focus} focus */
function details(focus) {
  return focus.kind === 'base' ? baseDetails(focus.index) : linkDetails(focus.index);
}
