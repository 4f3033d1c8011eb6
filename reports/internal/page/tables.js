// The tables under the map. They sort, follow the product and the search, and show a page of rows at a time.

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} heading
 * @property {(row: Row) => string | number | undefined} value what it sorts by, and shows unless show is given
 * @property {(row: Row) => Node | string} [show]
 * @property {boolean} [numeric]
 * @property {boolean} [summed]
 */

/**
 * @template Row
 * @typedef {object} Table
 * @property {Column<Row>[]} columns
 * @property {() => Row[]} rows
 * @property {(row: Row) => Level} level
 * @property {(row: Row) => string} [remark] a sentence under the row
 * @property {string} [footnote]
 */

const ROWS_AT_A_TIME = 200;
const collator = new Intl.Collator(data.locale, { numeric: true });
const tableState = { tab: 'movements', sortBy: -1, descending: false, shown: ROWS_AT_A_TIME };

/**
 * A column of names that lead to the map.
 * @template Row
 * @param {string} heading
 * @param {Focus['kind']} kind
 * @param {(row: Row) => number} index
 * @returns {Column<Row>}
 */
function nameColumn(heading, kind, index) {
  /** @param {Row} row */
  const value = (row) => (kind === 'base' ? baseName(index(row)) : data.links[index(row)].name);
  return {
    heading, value,
    show(row) {
      if (index(row) < 0) return value(row);
      const button = element('button', 'name', value(row));
      button.dataset.focus = `${kind} ${index(row)}`;
      return button;
    },
  };
}

/**
 * A column of one field, headed by the word of the same name.
 * @template {string} Field
 * @param {Field} field
 * @param {(x: number) => string} format
 * @returns {Column<Partial<Record<Field, number>>>}
 */
function figureColumn(field, summed = false, format = figure) {
  return {
    heading: words[field], numeric: true, summed, value: (row) => row[field],
    show(row) {
      const value = row[field];
      return value === undefined ? '' : format(value);
    },
  };
}

/** @type {Column<{product: number}>} */
const productColumn = { heading: words.product, value: (row) => data.products[row.product] };

/** @type {Table<Movement>} */
const movementsTable = {
  rows: () => data.movements.filter(ofChosenProduct),
  level: () => 'fine',
  columns: [
    nameColumn(words.link, 'link', (m) => m.link), nameColumn(words.from, 'base', (m) => m.from), nameColumn(words.to, 'base', (m) => m.to),
    productColumn, figureColumn('volume', true), figureColumn('hours', true, tenthsFormat.format), figureColumn('tariff'), figureColumn('cost', true),
  ],
};

/** @type {Table<Tank>} */
const stocksTable = {
  rows: () => data.tanks.filter(ofChosenProduct),
  level: (t) => t.level,
  remark: (t) => (t.why ? `${t.howFar}. ${t.why}` : ''),
  footnote: words.estimates,
  columns: [
    nameColumn(words.base, 'base', (t) => t.base), productColumn, { heading: words.state, value: (t) => t.state },
    ...(/** @type {const} */ (['opening', 'production', 'demand', 'received', 'sent', 'closing'])).map((field) => figureColumn(field, true)),
    { heading: words.band, numeric: true, value: (t) => t.min, show: bandText },
    { heading: words.level, value: (t) => t.closing / t.capacity || 0, show: tankGauge },
    figureColumn('marginalCost'),
  ],
};

/** @type {Table<Link & {index: number}>} */
const linksTable = {
  rows: () => data.links.map((link, index) => ({ ...link, index }))
    .filter((link) => !link.foreign && (chosen.product === ALL || movementsOf[link.index].some(ofChosenProduct)))
    .sort((a, b) => b.occupation - a.occupation),
  level: (link) => link.level,
  footnote: words.estimates,
  columns: [
    nameColumn(words.link, 'link', (l) => l.index), nameColumn(words.from, 'base', (l) => l.from), nameColumn(words.to, 'base', (l) => l.to),
    { heading: words.owner, value: (l) => l.owner }, { heading: words.state, value: (l) => l.state },
    figureColumn('available', false, tenthsFormat.format), figureColumn('hours', false, tenthsFormat.format), figureColumn('occupation', false, occupationText),
    { heading: words.level, value: (l) => l.occupation, show: (l) => gauge(0, data.limit, l.occupation, l.level) },
    figureColumn('cost', true), figureColumn('hourValue'),
  ],
};

/**
 * @template Row
 * @param {Table<Row>} table
 */
function chosenRows({ rows, columns }) {
  const wanted = folded(chosen.search);
  const found = rows().filter((row) => !wanted || columns.some((column) => {
    const value = column.value(row);
    return typeof value === 'string' && folded(value).includes(wanted);
  }));
  const column = columns[tableState.sortBy];
  return !column ? found : found.sort((first, second) => {
    const [a, b] = (tableState.descending ? [second, first] : [first, second]).map((row) => column.value(row) ?? 0);
    return typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
  });
}

/**
 * @template Row
 * @param {Column<Row>} column
 * @param {number} index
 */
function headingCell(column, index) {
  const button = element('button', '', column.heading);
  const cell = element('th', column.numeric ? 'number' : '', button);
  const sorted = tableState.sortBy === index;
  if (sorted) cell.setAttribute('aria-sort', tableState.descending ? 'descending' : 'ascending');
  button.onclick = () => {
    Object.assign(tableState, { sortBy: index, descending: sorted ? !tableState.descending : Boolean(column.numeric) });
    refreshTable();
    /** @type {HTMLElement | null} */ (document.querySelector('th[aria-sort] button'))?.focus();
  };
  return cell;
}

/**
 * @template Row
 * @param {Table<Row>} table
 */
function drawTable(table) {
  const { columns } = table;
  const rows = chosenRows(table);
  const body = element('tbody');
  for (const row of rows.slice(0, tableState.shown)) {
    body.append(element('tr', table.level(row), ...columns.map((column) =>
      element('td', column.numeric ? 'number' : '', column.show?.(row) ?? String(column.value(row))))));
    const remark = table.remark?.(row);
    if (!remark) continue;
    const cell = element('td', '', remark);
    cell.setAttribute('colspan', String(columns.length));
    body.append(element('tr', `why ${table.level(row)}`, cell));
  }
  const totals = columns.map((column, i) => (column.summed ?
    element('td', 'number', figure(rows.reduce((sum, row) => sum + Number(column.value(row)), 0))) : element('td', '', i === 0 ? words.total : '')));
  const more = element('button', 'more', words.showMore);
  more.onclick = () => {
    tableState.shown *= 3;
    refreshTable();
  };
  byId('table').replaceChildren(
    rows.length === 0 ? element('p', 'note', words.noRows) :
      element('table', '', element('thead', '', element('tr', '', ...columns.map(headingCell))), body, element('tfoot', '', element('tr', '', ...totals))),
    rows.length > tableState.shown ? element('p', 'note', more, ` ${figure(tableState.shown)} ${words.of} ${figure(rows.length)}`) : '',
    table.footnote ? element('p', 'note', table.footnote) : '');
}

function refreshTable() {
  const { tab } = tableState;
  for (const button of byId('tabs').querySelectorAll('button')) button.setAttribute('aria-pressed', String(button.dataset.tab === tab));
  byId('about').hidden = tab !== 'about';
  byId('table').hidden = byId('filters').hidden = tab === 'about';
  const filters = [data.products[chosen.product], chosen.search && `“${chosen.search}”`].filter(Boolean);
  byId('filters').textContent = filters.length > 0 ? `${words.only} ${filters.join(', ')}` : '';
  if (tab === 'movements') drawTable(movementsTable);
  if (tab === 'stocks') drawTable(stocksTable);
  if (tab === 'links') drawTable(linksTable);
}

function startTables() {
  for (const button of byId('tabs').querySelectorAll('button')) {
    button.onclick = () => {
      Object.assign(tableState, { tab: button.dataset.tab, sortBy: -1, shown: ROWS_AT_A_TIME });
      refreshTable();
      byId('table').scrollTop = 0;
    };
  }
  refreshTable();
}
