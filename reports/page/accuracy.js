// Who is more accurate, at what, and by how much.

/** @type {[key: string, title: string][]} */
const ACCURACY_MEASURES = [
  ['filter_unorm8', 'Filtering 8-bit textures'],
  ['filter_float32', 'Filtering binary32 textures'],
  ['lod', 'LOD from gradients'],
  ['mip_weight', 'Mip weight at an explicit LOD'],
  ['srgb_decode', 'Decoding sRGB'],
  ['interpolation', 'Interpolating colour'],
  ['blend_unorm8', 'Blending in 8 bits'],
];

/**
 * Devices from best to worst, on a logarithmic axis whose left end stands for exact.
 * @param {string} key
 * @param {string} title
 * @returns {HTMLElement | null}
 */
function accuracyChart(key, title) {
  const rows = DATA.devices.flatMap(({ label, accuracy }) => (accuracy[key] ? [{ label, ...accuracy[key] }] : [])).sort((a, b) => a.p99 - b.p99);
  if (!rows.length) return null;
  const sizes = rows.flatMap((row) => [row.p99, row.max]).filter((size) => size > 0);
  const low = Math.floor(Math.log10(Math.min(1, ...sizes))) - 1;
  const high = Math.ceil(Math.log10(Math.max(10 ** (low + 1), ...sizes)));
  const [left, right, line] = [104, 250, 13];
  /** @type {(size: number) => number} */
  const x = (size) => left + ((right - left) * Math.max(0, Math.log10(size) - low)) / (high - low);
  const bottom = rows.length * line + 6;
  const bars = rows.flatMap((row, i) => [
    svg('text', { x: left - 4, y: (i + 1) * line, 'text-anchor': 'end', class: 'label' }, row.label.length > 21 ? `${row.label.slice(0, 20)}…` : row.label),
    svg('rect', { x: left, y: (i + 1) * line - 8, width: x(row.p99) - left, height: 9, class: 'bar' },
      svg('title', {}, `${row.label}: median ${brief(row.median)}, 99% ${brief(row.p99)}, max ${brief(row.max)}, signed mean ${brief(row.mean)} ${row.unit}, of ${row.count} values`)),
    svg('path', { d: `M${x(row.max)},${(i + 1) * line - 8}v9`, class: 'first' }),
    svg('text', { x: 296, y: (i + 1) * line, 'text-anchor': 'end', class: 'label' }, brief(row.p99)),
  ]);
  const step = Math.ceil((high - low) / 3);
  const ticks = [high, high - step, high - 2 * step].filter((power) => power - low >= step * 0.7).map((power) => 10 ** power);
  const axis = [0, ...ticks].flatMap((size) => [
    svg('path', { d: `M${x(size)},3V${bottom}`, class: 'ideal' }),
    svg('text', { x: x(size), y: bottom + 10, 'text-anchor': 'middle' }, size ? brief(size) : 'exact'),
  ]);
  return el('figure', {}, el('figcaption', {}, el('b', {}, title), `, in ${rows[0].unit}`),
    svg('svg', { viewBox: `0 0 300 ${bottom + 15}`, role: 'img', 'aria-label': `${title}: ${rows.map((row) => `${row.label} ${brief(row.p99)}`).join(', ')}` }, ...axis, ...bars));
}

/** @returns {Child} */
function accuracySection() {
  const charts = ACCURACY_MEASURES.map(([key, title]) => accuracyChart(key, title));
  return charts.some(Boolean) && el('section', {}, el('h2', {}, 'Accuracy'),
    el('p', { class: 'faint' }, 'Shorter is better. A bar is the error that 99% of values stay within, and its tick is the greatest. Failing cases and texact’s own stages are left out.'),
    el('div', { class: 'cards charts' }, ...charts));
}

/**
 * @param {Device} a
 * @param {Device} b
 * @returns {Child[]} the measures, the one that changed most first, and the cases whose verdict changed
 */
function differences(a, b) {
  const measures = ACCURACY_MEASURES.filter(([key]) => a.accuracy[key] && b.accuracy[key]).map(([key, title]) => {
    const [from, to] = [a.accuracy[key].p99, b.accuracy[key].p99];
    return { title, from, to, unit: a.accuracy[key].unit, ratio: from === to ? 1 : Math.max(from / to, to / from) };
  }).sort((one, other) => other.ratio - one.ratio || 0);
  /** @type {(device: Device, name: number) => number} */
  const verdictOf = (device, name) => (device.rows[name] || [SKIP])[0];
  const changed = DATA.names.map((_, name) => name).filter((name) => verdictOf(a, name) && verdictOf(b, name) && verdictOf(a, name) !== verdictOf(b, name))
    .sort((one, other) => Math.max(verdictOf(a, other), verdictOf(b, other)) - Math.max(verdictOf(a, one), verdictOf(b, one)));
  return [
    table(['99% of errors', a.label, b.label, 'the second has'], measures.map(({ title, from, to, unit, ratio }) => el('tr', {},
      el('th', { scope: 'row' }, title), el('td', {}, `${brief(from)} ${unit}`), el('td', {}, `${brief(to)} ${unit}`),
      el('td', {}, ratio < 1.1 ? 'the same error' : `${brief(ratio)} times ${to < from ? 'less' : 'more'} error`)))),
    el('p', {}, `Of the cases that both ran, ${changed.length} have another verdict${changed.length > 50 ? '; these are the 50 gravest' : ''}.`),
    changed.length > 0 && table(['case', a.label, b.label], changed.slice(0, 50).map((name) => el('tr', {},
      el('td', { class: 'name' }, DATA.names[name]),
      ...[a, b].map((device) => el('td', {}, el('a', { href: caseRoute(name, DATA.devices.indexOf(device)) }, verdictLabel(verdictOf(device, name)))))))),
  ];
}

/** @returns {Child} */
function pairSection() {
  if (DATA.devices.length < 2) return null;
  const body = el('div');
  const choosers = [0, 1].map((side) => el('select', { 'aria-label': side ? 'Second device' : 'First device' },
    ...DATA.devices.map(({ label }, index) => el('option', index === side ? { selected: '' } : {}, label))));
  const show = () => {
    body.textContent = '';
    fill(body, {}, differences(DATA.devices[choosers[0].selectedIndex], DATA.devices[choosers[1].selectedIndex]));
  };
  for (const chooser of choosers) chooser.addEventListener('change', show);
  const section = el('details', { id: 'pair' }, el('summary', {}, 'Compare two devices'), el('div', { class: 'controls' }, ...choosers), body);
  section.addEventListener('toggle', show);
  return section;
}
