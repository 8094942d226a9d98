// The first screen: who fails, who is accurate, the matrix of features, and the findings.

/**
 * @param {Device} device
 * @param {number} index
 * @returns {HTMLTableRowElement}
 */
function deviceRow(device, index) {
  const { verdicts, all, exact } = tally(device);
  const causes = DATA.findings.filter((finding) => finding.device === index && finding.verdict >= FAIL);
  const known = causes.reduce((total, finding) => total + (finding.known ? finding.cases.length : 0), 0);
  const accepted = known ? `; ${known === verdicts[FAIL] ? 'all' : known} in the baseline` : '';
  let standing = verdicts[SKIP] > FEW_SKIPS * all ? el('span', { class: 'verdict partial' }, '◐ none fails of those run') : verdictLabel(PASS, 'no case fails');
  if (verdicts[FAIL]) standing = verdictLabel(FAIL, `${counted(verdicts[FAIL], 'failure')}, ${counted(causes.length, 'cause')}${accepted}`);
  else if (verdicts[SKIP] === all || !DATA.runs[device.run].complete) standing = verdictLabel(SKIP, verdicts[SKIP] < all ? 'incomplete' : 'not judged');
  const ours = device.rows.filter((row) => row && row[6]).length;
  const tags = [device.kind !== 'hardware' && device.kind, device.replayed && 'replayed'];
  return el('tr', {},
    el('th', { scope: 'row' }, el('a', { href: route('cases', { device: index }) }, device.label), ...tags.flatMap((tag) => (tag ? [' ', el('span', { class: 'tag' }, tag)] : []))),
    el('td', {}, standing, verdicts[SKIP] > 0 && el('small', { class: 'skips' }, `${verdicts[SKIP]} of ${all} skipped`),
      ours > FEW_SKIPS * all && el('small', { class: 'skips' }, `${ours} partly by texact’s own code`)),
    ...[PASS, WARN, FAIL, SKIP].map((verdict) => numberCell('td', String(verdicts[verdict]))),
    numberCell('td', percent(exact, all)),
    el('td', { class: 'tight' }, device.api_version),
    el('td', { class: 'faint name' }, device.renderer, el('br'), device.driver),
    el('td', { class: 'faint tight' }, device.system || '–'));
}

/**
 * @param {string[]} texts of one cause, which may differ in their figures
 * @returns {string} the clauses that they all begin with, or else the first text
 */
function sharedStart(texts) {
  const clauses = texts[0].split(/(?=[,;] )/);
  while (clauses.length && !texts.every((text) => text.startsWith(clauses.join('')))) clauses.pop();
  return clauses.join('') || texts[0];
}

/**
 * @param {number} index of a finding
 * @param {string} start of its text, which has been shown
 * @returns {HTMLElement}
 */
function findingLine(index, start) {
  const { device, cases, text, sizes } = DATA.findings[index];
  const rest = text.startsWith(start) ? text.slice(start.length).replace(/^[,;] /, '') : text;
  const details = [rest, sizes].filter(Boolean).join('; ');
  return el('div', {}, el('a', { href: route('cases', { finding: index }) }, `${DATA.devices[device].label}, ${counted(cases.length, 'case')}`),
    details && el('span', { class: 'faint' }, `: ${details}`));
}

/**
 * One item a cause, with every device that shows it.
 * @param {boolean} failures
 * @returns {HTMLElement[]}
 */
function findingItems(failures) {
  /** @type {Map<string, number[]>} */
  const byCause = new Map();
  DATA.findings.forEach((finding, index) => {
    if (finding.verdict >= FAIL === failures) byCause.set(finding.key, [...(byCause.get(finding.key) || []), index]);
  });
  /** @type {(members: number[]) => number} */
  const size = (members) => members.reduce((sum, index) => sum + DATA.findings[index].cases.length, 0);
  return [...byCause.values()].sort((a, b) => size(b) - size(a)).map((members) => {
    const first = DATA.findings[members[0]];
    const start = sharedStart(members.map((index) => DATA.findings[index].text));
    const lines = members.map((index) => findingLine(index, start));
    const shown = lines.length > 4 ? 3 : 4;
    return el('li', {}, verdictLabel(first.verdict, ''), start, ' ', members.every((index) => DATA.findings[index].known) && el('span', { class: 'tag' }, 'known'), ' ',
      el('a', { href: caseRoute(first.example, first.device) }, 'example'), ...lines.slice(0, shown),
      lines.length > shown && el('details', {}, el('summary', {}, `${lines.length - shown} more devices`), ...lines.slice(shown)));
  });
}

/**
 * @param {string} title
 * @param {HTMLElement[]} items
 * @returns {HTMLElement}
 */
function findingList(title, items) {
  const shown = 8;
  return el('section', {}, el('h2', {}, title),
    items.length ? el('ul', { class: 'findings' }, ...items.slice(0, shown)) : el('p', { class: 'faint' }, 'None.'),
    items.length > shown && el('details', {}, el('summary', {}, `${items.length - shown} more`), el('ul', { class: 'findings' }, ...items.slice(shown))));
}

/** @returns {Child[]} */
function overviewView() {
  const [run] = DATA.runs;
  const suite = DATA.mixedGoldens ? '' : `texact ${run.texact}, manifest ${run.manifest.slice(0, 12)}. `;
  const counts = ['pass', 'warn', 'fail', 'skip', 'exact'].map((text) => numberCell('th', text));
  // Whoever ran only cases of their own on several devices wants to see them side by side.
  const compares = DATA.devices.length > 1 && DATA.devices.every(({ rows }) => rows.every((row) => !row || row[9] || row[0] === SKIP || row[0] > FAIL));
  const features = relyTable(false, [...DATA.devices.keys()]);
  return [
    el('p', { class: 'faint' }, `${suite}${counted(DATA.names.length, 'case')} on ${counted(DATA.devices.length, 'device')}. `,
      'A case fails if it breaks the specification, or texact’s policy where that gives no bound. “Exact” is the share of all cases, skips included, that are right in every bit.'),
    table(['device', 'verdict', ...counts, 'API', 'driver', 'system'], DATA.devices.map(deviceRow)),
    ...(compares ? versusView(new URLSearchParams()) : [accuracySection()]),
    el('div', { class: 'split' }, findingList('Failures, by cause', findingItems(true)), findingList('Legal, but short of strict', findingItems(false))),
    features && el('section', {}, el('h2', {}, 'By feature'), features, relyLegend(), el('p', {}, el('a', { href: '#rely' }, 'See it by format, and for some of the devices'))),
  ];
}
