// What can be relied on, by feature and by format, across the chosen devices.

/** As tx_standing, from the best to the worst: a word, a style and a sign. */
const STANDINGS = [['right', 'pass', '✓'], ['not run', 'skip', '·'], ['imprecise', 'warn', '△'], ['partly missing', 'partial', '◐'],
  ['missing', 'skip', '–'], ['wrong', 'fail', '✕']];

/** More columns than this get signs, and no words. */
const MOST_WORDY_COLUMNS = 8;

/**
 * @param {number[]} standings of the chosen devices
 * @returns {HTMLElement} the worst, and the others that there are
 */
function conclusionOf(standings) {
  const [worst, ...rest] = [5, 4, 3, 2, 1, 0].filter((standing) => standings.includes(standing));
  const [word, style, sign] = STANDINGS[worst];
  const others = rest.filter(Boolean).map((standing) => `${STANDINGS[standing][0]} on some`).join('; ');
  return el('td', { class: style }, el('span', {}, `${sign} ${word} ${rest.length ? 'on some' : 'everywhere'}`, others && el('small', {}, others)));
}

/**
 * @param {number} topic
 * @param {number} device
 * @param {boolean} wordy
 * @returns {HTMLElement}
 */
function standingCell(topic, device, wordy) {
  const { cases, standings } = DATA.topics[topic];
  const [word, style, sign] = STANDINGS[standings[device]];
  const { verdicts } = tally(DATA.devices[device], cases);
  const counts = [[FAIL, 'wrong'], [WARN, 'imprecise'], [PASS, 'right'], [SKIP, 'skipped']].flatMap(([verdict, text]) => (verdicts[Number(verdict)] ? [`${verdicts[Number(verdict)]} ${text}`] : []));
  const skips = verdicts[SKIP] && verdicts.slice(PASS).some(Boolean) ? `${verdicts[SKIP]} skipped` : '';
  return el('td', { class: style }, el('a', { href: route('cases', { topic, device }), title: `${DATA.devices[device].label}: ${counts.join(', ') || word}` },
    wordy ? `${sign} ${counts[0] || word}` : `${sign}${skips && style === 'fail' ? '◐' : ''}`, wordy && skips && el('small', {}, skips)));
}

/**
 * @param {boolean} formats
 * @param {number[]} devices
 * @returns {Child}
 */
function relyTable(formats, devices) {
  const wordy = devices.length <= MOST_WORDY_COLUMNS;
  const rows = DATA.topics.flatMap(({ title, isFormat, standings }, topic) => (isFormat === formats ? [el('tr', {},
    el('th', { scope: 'row' }, title), devices.length > 1 && conclusionOf(devices.map((device) => standings[device])),
    ...devices.map((device) => standingCell(topic, device, wordy)))] : []));
  const headings = devices.map((device) => el('th', { scope: 'col', class: wordy ? '' : 'upright' }, el('span', {}, DATA.devices[device].label)));
  return rows.length > 0 && table([formats ? 'format' : 'feature', ...(devices.length > 1 ? ['across these devices'] : []), ...headings], rows, 'matrix');
}

/** @returns {HTMLElement} */
function relyLegend() {
  return el('p', { class: 'faint' }, 'Each cell has the worst of the cases about that row: ',
    STANDINGS.map(([word, , sign]) => `${sign}\u00a0${word}`).join(', '), '. Imprecise is legal, but short of good desktop hardware.');
}

/**
 * @param {URLSearchParams} query
 * @returns {Child[]}
 */
function relyView(query) {
  const leftOut = (query.get('without') || '').split(',').filter(Boolean).map(Number);
  const boxes = DATA.devices.map((_, index) => el('input', { type: 'checkbox', ...(leftOut.includes(index) ? {} : { checked: '' }) }));
  const tables = el('div', { id: 'rely' });
  const show = () => {
    const chosen = boxes.flatMap((box, index) => (box.checked ? [index] : []));
    const formats = chosen.length > 0 && relyTable(true, chosen);
    history.replaceState(null, '', route('rely', chosen.length < boxes.length ? { without: boxes.flatMap((box, index) => (box.checked ? [] : [index])).join() } : {}));
    tables.textContent = '';
    fill(tables, {}, chosen.length ? [el('h2', {}, 'By feature'), relyTable(false, chosen), formats && el('h2', {}, 'By format'), formats] : [el('p', {}, 'Choose a device.')]);
  };
  for (const box of boxes) box.addEventListener('change', show);
  show();
  return [
    el('h2', {}, 'What can I rely on?'),
    boxes.length > 1 && el('div', { class: 'controls choices' }, ...boxes.map((box, index) => el('label', {}, box, ` ${DATA.devices[index].label}`))),
    relyLegend(),
    tables,
  ];
}
