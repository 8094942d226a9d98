// The list of results: search, filters and sorting, all kept in the address so that a view can be linked.

const PAGE_SIZE = 100;

/** @typedef {{name: number, device: number, row: Row}} Hit */

/** @type {Record<string, [string, (hit: Hit) => number]>} */
const COLUMNS = {
  name: ['case', (hit) => hit.name],
  device: ['device', (hit) => hit.device],
  verdict: ['verdict', (hit) => -hit.row[0]],
  ulp: ['max ULP', (hit) => -hit.row[2]],
  error: ['max error', (hit) => -hit.row[3]],
  differing: ['differing', (hit) => -hit.row[4]],
  outside: ['outside', (hit) => -hit.row[5]],
};

/**
 * @param {URLSearchParams} query
 * @returns {Hit[]}
 */
function findHits(query) {
  const words = (query.get('q') || '').toLowerCase().split(/\s+/).filter(Boolean);
  /** @type {(key: string, value: number) => boolean} */
  const allows = (key, value) => !query.get(key) || Number(query.get(key)) === value;
  const finding = query.get('finding') ? DATA.findings[Number(query.get('finding'))] : undefined;
  const members = finding && new Set(finding.cases);
  const topic = query.get('topic') ? DATA.topics[Number(query.get('topic'))] : undefined;
  const onTopic = topic && new Set(topic.cases);
  const causes = DATA.strings.map((text) => text.toLowerCase());
  /** @type {Hit[]} */
  const hits = [];
  DATA.names.forEach((text, name) => {
    if ((onTopic && !onTopic.has(name)) || (members && !members.has(name))) return;
    const unmatched = words.filter((word) => !text.toLowerCase().includes(word));
    DATA.devices.forEach(({ rows, label }, device) => {
      const row = rows[name];
      if (!row || !allows('device', device) || !allows('verdict', Math.min(row[0], FAIL)) || (finding && finding.device !== device)) return;
      if (unmatched.every((word) => causes[row[8]].includes(word) || label.toLowerCase().includes(word))) hits.push({ name, device, row });
    });
  });
  const sort = query.get('sort') || 'verdict';
  const [, key] = Object.keys(COLUMNS).includes(sort) ? COLUMNS[sort] : COLUMNS.name;
  const direction = query.get('reverse') ? -1 : 1;
  return hits.sort((a, b) => direction * (key(a) - key(b)));
}

/**
 * @param {Row} row
 * @returns {HTMLTableCellElement[]}
 */
function figureCells(row) {
  const judged = row[0] >= PASS && row[0] <= FAIL;
  return [
    el('td', {}, verdictLabel(row[0])),
    ...row.slice(2, 6).map((value) => numberCell('td', judged ? brief(value) : '')),
    el('td', { class: 'faint name' }, row[0] === SKIP && 'lacks: ', DATA.strings[row[8]], row[1] === 1 && 'bit-exact'),
  ];
}

/**
 * @param {URLSearchParams} query
 * @param {number} shown
 * @param {(changes: Record<string, string>, shown?: number) => void} update
 * @returns {Child[]}
 */
function hitTable(query, shown, update) {
  const hits = findHits(query);
  const headings = Object.entries(COLUMNS).map(([key, [title]], column) => {
    const active = (query.get('sort') || 'verdict') === key;
    const reversed = Boolean(query.get('reverse'));
    const sorter = button(`${title}${active ? (reversed ? ' ▴' : ' ▾') : ''}`, () => {
      update({ sort: key, reverse: active && !reversed ? '1' : '' });
      byId(`sort-${key}`).focus();
    }, { id: `sort-${key}` });
    return column > 2 ? numberCell('th', sorter) : el('th', {}, sorter);
  });
  const rows = hits.slice(0, shown).map(({ name, device, row }) => el('tr', {},
    el('td', { class: 'tight' }, el('a', { href: caseRoute(name, device), class: 'hit' }, DATA.names[name])),
    el('td', { class: 'tight' }, DATA.devices[device].label), ...figureCells(row)));
  return [
    el('p', { class: 'faint', id: 'hit-count', role: 'status' }, counted(hits.length, 'result'), hits.length > shown && `, the first ${shown} shown`),
    table([...headings, 'cause'], rows),
    hits.length > shown && el('p', {}, button('Show more', () => update({}, shown + 4 * PAGE_SIZE))),
  ];
}

/**
 * @param {URLSearchParams} query
 * @returns {Child[]}
 */
function casesView(query) {
  const list = el('div');
  /** @type {(changes: Record<string, string>, shown?: number) => void} */
  const update = (changes, shown = PAGE_SIZE) => {
    for (const [key, value] of Object.entries(changes)) {
      if (value) query.set(key, value);
      else query.delete(key);
    }
    history.replaceState(null, '', route('cases', Object.fromEntries(query)));
    list.textContent = '';
    fill(list, {}, hitTable(query, shown, update));
  };
  /** @type {(key: string, options: string[]) => HTMLElement} */
  const chooser = (key, options) => {
    const select = el('select', { id: `filter-${key}`, 'aria-label': key }, el('option', { value: '' }, `any ${key}`),
      ...options.map((text, value) => el('option', { value }, text)));
    select.value = query.get(key) || '';
    select.addEventListener('change', () => update({ [key]: select.value }));
    return select;
  };
  const search = el('input', { id: 'search', type: 'search', placeholder: 'Search names and causes ( / )', 'aria-label': 'Search', value: query.get('q') || '' });
  search.addEventListener('input', () => update({ q: search.value }));
  const finding = query.get('finding') ? DATA.findings[Number(query.get('finding'))] : undefined;
  update({});
  return [
    el('div', { class: 'controls' }, search, chooser('device', DATA.devices.map(({ label }) => label)),
      chooser('verdict', VERDICTS.slice(0, FAIL + 1)), chooser('topic', DATA.topics.map(({ title }) => title))),
    finding ? el('p', {}, `Only this finding: ${finding.text}. `, el('a', { href: '#cases' }, 'Show all')) : null,
    list,
  ];
}
