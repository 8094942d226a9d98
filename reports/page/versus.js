// Device against device: their images of each case, how far apart those are, and why.

const CASES_AT_ONCE = 12;

/**
 * @typedef {object} Gap
 * @property {number} name
 * @property {number} value the largest difference; without images, the least that it can be
 * @property {{pixels: Pixels[], sizes: Float32Array, inCodes: boolean}} [seen] sizes by pixel
 */

/**
 * @param {number} value
 * @returns {number}
 */
function encodeSrgb(value) {
  return value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055;
}

/**
 * @param {number} name
 * @param {number[]} sides the two devices
 * @returns {Promise<Gap>}
 */
async function gapOf(name, sides) {
  const [a, b] = sides.map((side) => /** @type {Row} */ (DATA.devices[side].rows[name]));
  const packs = sides.map((side) => DATA.images[`${name}:${side}`]);
  if (Math.max(a[0], b[0]) > FAIL) return { name, value: Infinity };
  if (!packs[0] || !packs[1] || packs[0].width !== packs[1].width || packs[0].height !== packs[1].height) return { name, value: Math.abs(a[3] - b[3]) };
  const pixels = await Promise.all(packs.map(unpack));
  const { srgb, r, g, b: blue, a: alpha } = packs[0].r ? packs[0] : packs[1];
  const codes = [r, g, blue, alpha];
  const sizes = new Float32Array(pixels[0].classes.length);
  let value = 0;
  for (let i = 0; i < 4 * sizes.length; i++) {
    const [pixel, c] = [i >> 2, i & 3];
    const [x, y] = [pixels[0].values[16 * pixel + 4 + c], pixels[1].values[16 * pixel + 4 + c]];
    if (Object.is(x, y) || x === y) continue;
    const gap = Math.abs(x - y) || Infinity;
    value = Math.max(value, gap);
    sizes[pixel] = Math.max(sizes[pixel], (codes[c] || 1) * (srgb && c < 3 ? Math.abs(encodeSrgb(x) - encodeSrgb(y)) : gap));
  }
  return { name, value, seen: { pixels, sizes, inCodes: Boolean(r) } };
}

/**
 * @param {Row} row
 * @returns {string}
 */
function reasonOf(row) {
  if (row[1]) return 'it is exact';
  return `${row[0] === SKIP ? 'it lacks ' : ''}${DATA.strings[row[8]]}` || 'it is as precise as good hardware';
}

/**
 * @param {Gap} gap
 * @param {number[]} sides
 * @returns {HTMLElement}
 */
function gapCard({ name, value, seen }, sides) {
  const figures = sides.map((side, i) => {
    const row = /** @type {Row} */ (DATA.devices[side].rows[name]);
    return el('figure', {}, seen ? paintLayers(seen.pixels[i])[1] : picture(name, side, false),
      el('figcaption', {}, el('a', { href: caseRoute(name, side) }, DATA.devices[side].label), ' ', verdictLabel(row[0]), el('br'), reasonOf(row)));
  });
  if (!seen) {
    const size = value > 0 && value < Infinity ? `They differ by at least ${brief(value)}. ` : '';
    return el('section', { class: 'gap' }, el('h3', {}, DATA.names[name]), el('div', { class: 'panes' }, ...figures,
      el('p', { class: 'faint' }, size, 'For both images and both reasons, run this case with --keep-images.')));
  }
  const most = seen.sizes.reduce((largest, size) => Math.max(largest, size), 0);
  const differing = seen.sizes.filter(Boolean).length;
  const size = seen.inCodes && most >= 9.95 && most < Infinity ? String(Math.round(most)) : brief(most);
  const words = `up to ${size}${seen.inCodes ? ` code${size === '1' ? '' : 's'}` : ''}, in ${differing} of ${seen.sizes.length} pixels`;
  const map = paint(seen.pixels[0], (i) => Array(3).fill(255 * Math.sqrt(seen.sizes[i] / most || Number(seen.sizes[i] > 0))));
  return el('section', { class: 'gap' }, el('h3', {}, `${DATA.names[name]}: ${words}`),
    el('div', { class: 'panes' }, ...figures, el('figure', {}, map, el('figcaption', {}, 'Their difference. White is the largest.'))));
}

/**
 * @param {number[]} sides
 * @param {string} [only] the name of one case
 * @returns {HTMLElement} which fills itself
 */
function gapList(sides, only) {
  const [a, b] = sides.map((side) => DATA.devices[side].rows);
  const shared = DATA.names.map((_, name) => name).filter((name) => (!only || DATA.names[name] === only) && a[name] && b[name]);
  /** @type {(name: number) => Row[]} */
  const rowsOf = (name) => /** @type {Row[]} */ ([a[name], b[name]]);
  const both = shared.filter((name) => rowsOf(name).every((row) => row[0] !== SKIP));
  const differing = only ? shared : both.filter((name) => rowsOf(name)[0][7] !== rowsOf(name)[1][7] || rowsOf(name)[0][0] !== rowsOf(name)[1][0]);
  const list = el('div', { id: 'gaps' }, !only && el('p', {}, `Both ran ${counted(both.length, 'case')}, and differ in ${differing.length}, the largest first. `,
    shared.length > both.length && `One or both skipped ${shared.length - both.length} more.`));
  Promise.all(differing.map((name) => gapOf(name, sides))).then((gaps) => {
    gaps.sort((one, other) => other.value - one.value || 0);
    const more = button('Show more', () => {
      more.before(...gaps.splice(0, CASES_AT_ONCE).map((gap) => gapCard(gap, sides)));
      more.hidden = !gaps.length;
    });
    list.append(more);
    more.click();
  });
  return list;
}

/**
 * @param {URLSearchParams} query
 * @returns {Child[]}
 */
function versusView(query) {
  if (DATA.devices.length < 2) return [el('p', {}, 'This needs two devices. Put runs together with: texact report A B')];
  const labels = DATA.devices.map(({ label }) => label);
  const first = Math.max(0, labels.indexOf(query.get('a') || ''));
  const second = labels.indexOf(query.get('b') || '');
  const sides = [first, second < 0 ? Number(first === 0) : second];
  const only = query.get('name') || undefined;
  const choosers = sides.map((side, i) => el('select', { 'aria-label': i ? 'Second device' : 'First device' },
    ...labels.map((label, index) => el('option', index === side ? { selected: '' } : {}, label))));
  for (const chooser of choosers) {
    chooser.addEventListener('change', () => {
      location.hash = route('versus', { a: labels[choosers[0].selectedIndex], b: labels[choosers[1].selectedIndex], ...(only ? { name: only } : {}) });
    });
  }
  return [
    el('h2', {}, 'Device against device'),
    el('div', { class: 'controls' }, choosers[0], 'against', choosers[1]),
    !only && accuracyTable(DATA.devices[sides[0]], DATA.devices[sides[1]]),
    gapList(sides, only),
  ];
}
