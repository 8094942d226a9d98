// Who is more accurate, at what, and by how much.

const CHART = { width: 320, margin: 8, line: 13, bar: 8, lettersInLine: 52 };

/**
 * Breaks a text at spaces or hyphens, or anywhere if it has none, so that no label is cut.
 * @param {string} text
 * @param {number} most letters in a line
 * @returns {string[]}
 */
function wrapped(text, most) {
  return text.match(new RegExp(`.{1,${most}}$|.{1,${most - 1}}[ -]|.{${most}}`, 'gu')) || [''];
}

/**
 * A logarithmic axis whose left end stands for exact.
 * @param {number[]} sizes
 * @returns {{x: (size: number) => number, ticks: number[]}}
 */
function errorAxis(sizes) {
  const powers = sizes.filter((size) => size > 0).map(Math.log10);
  const high = Math.ceil(Math.max(...powers, powers.length ? -Infinity : 0));
  const low = Math.max(high - 8, Math.floor(Math.min(...powers, high - 1)) - 1);
  const step = Math.ceil((high - low) / 4);
  const span = CHART.width - 2 * CHART.margin - 14;
  return {
    x: (size) => CHART.margin + (size > 0 ? Math.max(2, (span * (Math.log10(size) - low)) / (high - low)) : 0),
    ticks: [0, 1, 2, 3].map((i) => high - i * step).filter((power) => power - low >= 0.6 * step).map((power) => 10 ** power),
  };
}

/**
 * @param {Figures} figures
 * @param {(size: number) => number} x
 * @param {number} y
 * @returns {SVGElement[]}
 */
function errorBar(figures, x, y) {
  const tip = `median ${brief(figures.median)}, 99% ${brief(figures.p99)}, max ${brief(figures.max)}, signed mean ${brief(figures.mean)} ${figures.unit}`;
  /** @type {(size: number | undefined, style: string) => SVGElement[]} */
  const mark = (size, style) => (size === undefined ? [] : [svg('path', { d: `M${x(size)},${y - 2}v${CHART.bar + 4}`, class: style }, svg('title', {}, `${style}: ${brief(size)}`))]);
  return [
    svg('rect', { x: CHART.margin, y, width: x(figures.p99) - CHART.margin, height: CHART.bar, class: 'bar' }, svg('title', {}, tip)),
    svg('path', { d: `M${x(figures.p99)},${y + CHART.bar / 2}H${x(figures.max)}`, class: 'first' }),
    ...mark(figures.strict, 'strict'), ...mark(figures.legal, 'legal'),
  ];
}

/**
 * Devices from best to worst. Those of another experiment follow, and then those that could not be measured.
 * @param {Measure} measure
 * @returns {HTMLElement}
 */
function accuracyChart({ key, title, unit }) {
  /** @type {(device: Device) => number} */
  const rank = ({ accuracy, comparable }) => (accuracy[key] ? Number(!comparable) : 2);
  const devices = [...DATA.devices].sort((a, b) => rank(a) - rank(b) || (rank(a) < 2 ? a.accuracy[key].p99 - b.accuracy[key].p99 : 0));
  const { x, ticks } = errorAxis(devices.flatMap(({ accuracy }) => (accuracy[key] ? [accuracy[key].p99, accuracy[key].max, accuracy[key].strict || 0, accuracy[key].legal || 0] : [])));
  let y = 2;
  /** @type {(text: string, style: string, most?: number) => SVGElement[]} */
  const lines = (text, style, most = CHART.lettersInLine) => wrapped(text, most).map((line) => svg('text', { x: CHART.margin, y: (y += CHART.line), class: style }, line));
  const parts = [...lines(title, 'heading', 44), ...lines(`in ${unit}`, '')];
  for (const { label, accuracy, unmeasured, comparable } of devices) {
    y += 4;
    parts.push(...lines(label, 'label', CHART.lettersInLine - 9));
    if (!accuracy[key]) {
      parts.push(...lines(`not measured: ${unmeasured[key]}`, ''));
      continue;
    }
    parts.push(svg('text', { x: CHART.width - CHART.margin, y, 'text-anchor': 'end', class: 'label' }, brief(accuracy[key].p99)));
    parts.push(svg('g', comparable ? {} : { opacity: 0.4 }, ...errorBar(accuracy[key], x, y + 4)));
    y += CHART.bar + 3;
    if (!comparable) parts.push(...lines('not comparable: from another version of texact', ''));
  }
  y += 8;
  parts.push(svg('path', { d: `M${CHART.margin},${y}H${CHART.width - CHART.margin}`, class: 'axis' }), ...[0, ...ticks].flatMap((size) => [
    svg('path', { d: `M${x(size)},${y}v3`, class: 'axis' }),
    svg('text', { x: x(size), y: y + 13, 'text-anchor': size ? 'middle' : 'start' }, size ? brief(size) : 'exact')]));
  y += 28;
  parts.push(...['strict', 'legal'].flatMap((style, i) => [svg('path', { d: `M${CHART.margin + 1 + 90 * i},${y - 9}v11`, class: style }),
    svg('text', { x: CHART.margin + 6 + 90 * i, y }, `${style} bound`)]));
  const spoken = devices.map(({ label, accuracy }) => `${label} ${accuracy[key] ? brief(accuracy[key].p99) : 'not measured'}`);
  return chartFigure(svg('svg', { viewBox: `0 0 ${CHART.width} ${y + 7}`, class: 'chart', role: 'img', 'aria-label': `${title}: ${spoken.join(', ')}` }, ...parts), title);
}

/** @returns {Child} */
function accuracySection() {
  const measured = DATA.devices.some(({ accuracy }) => Object.keys(accuracy).length);
  return el('section', { id: 'accuracy' }, el('h2', {}, 'Accuracy'), measured
    ? el('p', { class: 'faint' }, 'The figures are from one small, fixed experiment, whatever its verdicts. Shorter is better. A bar is the error that 99% of values stay within, and its line reaches the greatest.')
    : el('p', { class: 'faint' }, 'Not measured. The smoke set, the core set and the catalogue each have the cases for it.'),
  measured && el('div', { class: 'cards charts' }, ...DATA.measures.map(accuracyChart)));
}

/**
 * @param {Device} a
 * @param {Device} b
 * @returns {Child} the measure that differs most comes first
 */
function accuracyTable(a, b) {
  if (a.comparable !== b.comparable) return el('p', { class: 'note' }, 'Their figures of accuracy are from different versions of texact, and are not comparable.');
  const rows = DATA.measures.filter(({ key }) => a.accuracy[key] || b.accuracy[key]).map(({ key, title, unit }) => {
    const [from, to] = [a, b].map(({ accuracy }) => (accuracy[key] ? accuracy[key].p99 : NaN));
    const ratio = from === to ? 1 : Math.max(from / to, to / from) || 0;
    let change = ratio < 1.1 ? 'the same error' : `${ratio < Infinity ? `${brief(ratio)} times ` : ''}${to < from ? 'less' : 'more'} error`;
    if (!ratio) change = '–';
    return { ratio, row: el('tr', {}, el('th', { scope: 'row' }, title),
      ...[a, b].map(({ accuracy, unmeasured }) => el('td', {}, accuracy[key] ? `${brief(accuracy[key].p99)} ${unit}` : `not measured: ${unmeasured[key]}`)), el('td', {}, change)) };
  });
  return rows.length > 0 && table(['99% of errors', a.label, b.label, 'the second has'], rows.sort((one, other) => other.ratio - one.ratio || 0).map(({ row }) => row));
}
