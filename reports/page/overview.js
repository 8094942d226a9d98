// The first screen: who fails, who is accurate, the matrix of features, and the findings.

/**
 * @param {Device} device
 * @param {number} index
 * @returns {HTMLTableRowElement}
 */
function deviceRow(device, index) {
  const sum = tally(device);
  const judged = sum.verdicts[PASS] + sum.verdicts[WARN];
  let standing = verdictLabel(PASS, 'no case fails');
  const causes = DATA.findings.filter((finding) => finding.device === index && finding.verdict >= FAIL);
  const known = causes.reduce((total, finding) => total + (finding.known ? finding.cases.length : 0), 0);
  const accepted = known ? `; ${known === sum.verdicts[FAIL] ? 'all' : known} in the baseline` : '';
  if (sum.verdicts[FAIL]) standing = verdictLabel(FAIL, `${counted(sum.verdicts[FAIL], 'failure')}, ${counted(causes.length, 'cause')}${accepted}`);
  else if (!judged || !DATA.runs[device.run].complete) standing = verdictLabel(SKIP, judged ? 'incomplete' : 'not judged');
  const tags = [device.kind !== 'hardware' && device.kind, device.replayed && 'replayed'];
  return el('tr', {},
    el('th', { scope: 'row' }, el('a', { href: route('cases', { device: index }) }, device.label), ...tags.flatMap((tag) => (tag ? [' ', el('span', { class: 'tag' }, tag)] : []))),
    el('td', {}, standing),
    ...[PASS, WARN, FAIL, SKIP].map((verdict) => numberCell('td', String(sum.verdicts[verdict]))),
    numberCell('td', percent(sum.exact, sum.compared)),
    el('td', { class: 'tight' }, device.api_version),
    el('td', { class: 'faint tight' }, device.renderer, el('br'), device.driver),
    el('td', { class: 'faint tight' }, device.system || '–'));
}

/**
 * @param {number} index of the device
 * @param {number} feature
 * @returns {HTMLTableCellElement}
 */
function matrixCell(index, feature) {
  const sum = tally(DATA.devices[index], feature);
  const worst = [FAIL, WARN, PASS].find((verdict) => sum.verdicts[verdict]);
  if (!worst) return el('td', { class: 'skip' }, el('span', {}, '– skipped'));
  const ran = sum.verdicts[PASS] + sum.verdicts[WARN] + sum.verdicts[FAIL];
  const text = `${SIGNS[worst]} ${worst === PASS ? '' : `${sum.verdicts[worst]} `}${VERDICTS[worst]}${sum.ours ? ' †' : ''}`;
  let accuracy = sum.compared ? `${percent(sum.exact, sum.compared)} exact` : 'not compared';
  if (sum.onlyOurs === ran) accuracy = 'our kernel';
  return el('td', { class: VERDICTS[worst] },
    el('a', { href: route('cases', { device: index, feature, sort: 'verdict' }) }, text, el('small', {}, accuracy)));
}

/** @returns {HTMLElement} */
function featureMatrix() {
  const present = FEATURES.map((_, feature) => feature).filter((feature) => FEATURE_OF.includes(feature));
  const rows = present.map((feature) => el('tr', {},
    el('th', { scope: 'row' }, FEATURES[feature][0]), ...DATA.devices.map((_, index) => matrixCell(index, feature))));
  const headings = DATA.devices.map(({ label }) => {
    const colon = label.indexOf(':') + 1;
    return el('th', { scope: 'col' }, label.slice(0, colon), el('wbr'), label.slice(colon));
  });
  return table(['', ...headings], rows, 'matrix');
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
    if (finding.verdict >= FAIL === failures) byCause.set(finding.text, [...(byCause.get(finding.text) || []), index]);
  });
  /** @type {(members: number[]) => number} */
  const size = (members) => members.reduce((sum, index) => sum + DATA.findings[index].cases.length, 0);
  return [...byCause].sort((a, b) => size(b[1]) - size(a[1])).map(([text, members]) => {
    const first = DATA.findings[members[0]];
    const links = members.map((index) => el('a', { href: route('cases', { finding: index }) },
      `${DATA.devices[DATA.findings[index].device].label}\u00a0(${DATA.findings[index].cases.length})`));
    return el('li', {}, verdictLabel(first.verdict, ''), text, ' ', members.every((index) => DATA.findings[index].known) && el('span', { class: 'tag' }, 'known'),
      el('div', {}, ...links.flatMap((link) => [link, ' · ']), el('a', { href: caseRoute(first.example, first.device) }, 'example')));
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
  const counts = ['pass', 'warn', 'fail', 'skip', 'bit-exact'].map((text) => numberCell('th', text));
  return [
    el('p', { class: 'faint' }, `${suite}${counted(DATA.names.length, 'case')} on ${counted(DATA.devices.length, 'device')}. `,
            'A case fails if it breaks the specification, or texact’s policy where that gives no bound. Failures in a baseline do not fail the run.'),
    table(['device', 'verdict', ...counts, 'API', 'driver', 'system'], DATA.devices.map(deviceRow)),
        accuracySection(),
    pairSection(),
el('div', { class: 'split' },
      el('section', {}, el('h2', {}, 'By feature'), featureMatrix(),
        el('p', { class: 'faint' }, 'Each cell: the worst verdict, then the share of cases that are bit-exact, among those run by every device that has the feature. ',
          '† Some stages were texact’s own shader or kernel; cases with no stage of the driver’s are left out of the accuracy figures.')),
      el('div', {}, findingList('Failures, by cause', findingItems(true)), findingList('Legal, but short of strict', findingItems(false)))),
  ];
}
