// One case on one device.

/**
 * @param {string} rerun
 * @returns {string}
 */
function reproduceCommand(rerun) {
  return `${rerun.replace(' run ', ' reproduce ').replace(/ --validate| --out texact-rerun/g, '')} -o bug.c`;
}

/**
 * @param {Record<string, any>} record
 * @param {Row} row
 * @param {string} device
 * @returns {HTMLElement}
 */
function factList(record, row, device) {
  const { diagnosis, stages, worst } = record;
  const judged = row[0] >= PASS && row[0] <= FAIL;
  const basis = record.basis === 'spec' ? 'Breaks the specification: ' : 'Breaks texact’s policy, where the specification gives no bound: ';
  /** @type {[string, Child | undefined][]} */
  const facts = [
    [['Lacks', 'Why not exact'][row[0]] || 'Cause', DATA.strings[row[8]] + (diagnosis && diagnosis.share ? ` (explains ${percent(diagnosis.share, 1)} of the deviating pixels)` : '')],
    ['Confirmed', diagnosis && diagnosis.confirmed && `on ${diagnosis.confirmed} pixels of other cases, which it was not fitted to`],
    ['Scope', diagnosis && diagnosis.scope],
    ['Limit', diagnosis && diagnosis.limit],
    ['Symptom', diagnosis && diagnosis.symptom],
    ['Reduced case', diagnosis && diagnosis.reduced && el('a', { href: `./${encodeURI(diagnosis.reduced)}` }, diagnosis.reduced)],
    ['Accuracy', Object.values(record.accuracy || {}).map((/** @type {Figures} */ it) => `median ${brief(it.median)}, 99% ${brief(it.p99)}, max ${brief(it.max)}, signed mean ${brief(it.mean)} ${it.unit}`).join('; ')],
    ['Known as', record.known_cause],
    ['Against the baseline', record.regression],
    ['On retry', record.instability],
    ['Rule', record.rule && (record.basis ? basis : 'Legal, but outside the strict envelope for ') + record.rule],
    ['Waiver', record.waiver],
    ['Deviation', judged && (row[1] ? 'bit-exact' : `${row[4]} pixels differ, ${row[5]} are illegal; at most ${row[2]} ULP, or ${brief(row[3])}${record.psnr ? `; PSNR ${record.psnr.toFixed(1)} dB` : ''}`)],
    ['Stages', stages && `the driver’s: ${stages.driver.join(', ') || 'none'}${stages.texact.length ? `; texact’s own: ${stages.texact.join(', ')}` : ''}`],
    ['Worst lookup', worst && worst.lookup && el('code', {}, JSON.stringify(worst.lookup, (_, value) => (typeof value === 'number' ? Number(value.toPrecision(9)) : value)))],
    ['Rerun', record.rerun && el('pre', {}, record.rerun)],
    ['As a C program', row[0] >= FAIL && record.rerun && /^(gl|gles|vulkan|opencl):/.test(device) && el('pre', {}, reproduceCommand(record.rerun))],
  ];
  return el('dl', {}, ...facts.flatMap(([title, content]) => (content ? [el('dt', {}, title), el('dd', {}, content)] : [])));
}

/**
 * @param {number} name
 * @param {number} device
 * @param {Record<string, any> | undefined} worst
 * @returns {HTMLElement}
 */
function pixelSection(name, device, worst) {
  const pack = DATA.images[`${name}:${device}`];
  const row = /** @type {Row} */ (DATA.devices[device].rows[name]);
  const section = el('section');
  if (pack) {
    unpack(pack).then((pixels) => fill(section, {}, new Viewer(pixels, worst ? [worst.x, worst.y] : [0, 0]).elements()))
      .catch(() => section.append(el('p', { class: 'banner' }, 'This browser cannot unpack the images.')));
    return section;
  }
  const deviates = row[0] === WARN || row[0] === FAIL;
  return fill(section, {}, [
    deviates && el('p', { class: 'faint' }, 'This case’s images were left out of the page. The command above makes them again.'),
    el('div', { class: 'cards wide' }, picture(name, 'golden'), picture(name, device)),
    worst ? el('h3', {}, `Worst pixel (${worst.x}, ${worst.y})`) : null,
    worst ? channelTable([worst.exact, worst.result, worst.low, worst.high].map((values) => values.map(
      (/** @type {number | string} */ value) => Math.fround(Number(String(value).replace('inf', 'Infinity')))))) : null,
  ]);
}

/**
 * @param {URLSearchParams} query
 * @returns {Child[]}
 */
function caseView(query) {
  const name = DATA.names.indexOf(query.get('name') || '');
  const asked = DATA.devices.findIndex(({ label }) => label === query.get('device'));
  const device = asked < 0 ? DATA.devices.findIndex(({ rows }) => rows[name]) : asked;
  const row = device < 0 ? null : DATA.devices[device].rows[name];
  if (!row) return [el('p', { class: 'banner' }, 'This report has no such result. ', el('a', { href: '#cases' }, 'See all cases'))];
  const record = JSON.parse(DATA.details[`${name}:${device}`] || '{}');
  if (!record.rerun && /^texact\.[\w.-]+$/.test(DATA.names[name])) record.rerun = `texact run ${DATA.names[name]} --device ${DATA.devices[device].id}`;
  const others = DATA.devices.flatMap(({ rows, label }, index) => {
    const theirs = rows[name];
    return theirs ? [el('tr', {}, el('th', { scope: 'row' }, index === device ? label : el('a', { href: caseRoute(name, index) }, label)), ...figureCells(theirs),
      el('td', {}, index !== device && el('a', { href: route('versus', { a: DATA.devices[device].label, b: label, name: DATA.names[name] }) }, 'compare')))] : [];
  });
  const figures = ['max ULP', 'max error', 'differing', 'outside'].map((text) => numberCell('th', text));
  return [
    el('h2', { id: 'case-title' }, verdictLabel(row[0]), ` ${DATA.names[name]} on ${DATA.devices[device].label}`),
    factList(record, row, DATA.devices[device].id),
    pixelSection(name, device, record.worst),
    others.length > 1 && el('section', {}, el('h2', {}, 'On every device'), table(['device', 'verdict', ...figures, 'cause', ''], others)),
  ];
}
