// The embedded results, and what every view derives from them.

/**
 * @typedef {[verdict: number, exact: number, ulp: number, error: number, differing: number, outside: number,
 *   author: number, sameBitsAs: number, cause: number]} Row
  * @typedef {{unit: string, median: number, p99: number, max: number, mean: number, count: number}} Figures
* @typedef {object} Device
 * @property {Record<string, Figures>} accuracy by measure
 * @property {string} label
 * @property {string} renderer
 * @property {string} driver
 * @property {string} api
 * @property {string} api_version
 * @property {'simulated' | 'software' | 'virtual' | 'hardware'} kind
 * @property {string} [system]
 * @property {boolean} [replayed]
 * @property {number} run
 * @property {(Row | null)[]} rows by case
 * @property {number[]} histogram values by the bit length of their ULP distance
 * @property {Record<string, any>} [probe] as `texact probe --json` gives it
 * @typedef {{device: number, verdict: number, known: boolean, text: string, example: number, cases: number[]}} Finding
 * @typedef {{width: number, height: number, data: string}} Pack
 * @typedef {object} Results
 * @property {{name: string, texact: string, manifest: string, started: string, complete: boolean,
 *   environment: Record<string, string> | null}[]} runs
 * @property {boolean} mixedGoldens
 * @property {string[]} names
 * @property {Device[]} devices
 * @property {Finding[]} findings
 * @property {string[]} strings
 * @property {Record<string, string>} details records as JSON text, by "case:device"
 * @property {Record<string, Pack>} images by "case:device"
 * @property {Record<string, string>} gallery PNGs by "case:device" or "case:golden"
 */

/** @type {Results} */
const DATA = JSON.parse(byId('data').textContent || '');

const VERDICTS = ['skip', 'pass', 'warn', 'fail', 'crash', 'timeout'];
const SIGNS = ['–', '✓', '△', '✕', '✕', '✕'];
const [SKIP, PASS, WARN, FAIL] = [0, 1, 2, 3];
const BY_TEXACT = 2;

/** @type {[string, string[]][]} */
const FEATURES = [
  ['Wrap, border', ['wrap', 'wrap_axes', 'far', 'special', 'border', 'mip_wrap']],
  ['Formats, weights', ['format', 'weights', 'large']],
    ['Compressed', ['compressed']],
  ['Arrays, views', ['array', 'swizzle', 'fill', 'unnormalized', 'query_size', 'query_levels']],
  ['Filter modes', ['filter', 'compute', 'vertex', 'reduction']],
  ['Depth comparison', ['compare']],
  ['LOD', ['lod', 'query', 'formula']],
  ['Cube seams', ['cube', 'faces']],
  ['Fetch, gather', ['fetch', 'gather', 'offset']],
  ['Pyramids', ['mipgen', 'order', 'rip', 'footprint']],
  ['Anisotropy', ['aniso']],
  ['Coverage, clipping', ['coverage', 'clip']],
  ['Interpolation', ['interpolation', 'stage', 'location']],
  ['Textured scenes', ['texture', 'texgen', 'showcase']],
  ['Depth', ['depth']],
  ['Blending', ['blend', 'factors', 'porter_duff', 'advanced', 'target']],
  ['Samples', ['samples', 'supersample']],
  ['Other cases', []],
];

const FEATURE_OF = DATA.names.map((name) => {
  const [suite, group] = name.split('.');
  const found = FEATURES.findIndex(([, groups]) => suite === 'texact' && groups.includes(group));
  return found < 0 ? FEATURES.length - 1 : found;
});

/** By device, then feature: whether it ran any such case. */
const TAKES_PART = DATA.devices.map(({ rows }) => new Set(FEATURE_OF.filter((_, name) => (rows[name] || [SKIP])[0] !== SKIP)));

/** Whether every device that has the feature ran the case, so that skipping earns nothing in a comparison. */
const COMMON = DATA.names.map((_, name) => DATA.devices.every((device, index) => !TAKES_PART[index].has(FEATURE_OF[name]) || (device.rows[name] || [SKIP])[0] !== SKIP));

/**
 * Verdicts count every case that the device ran. Accuracy counts only common cases in which the driver had a part.
 * @param {Device} device
 * @param {number} [feature]
 * @returns {{verdicts: number[], compared: number, exact: number, ours: number, onlyOurs: number}}
 */
function tally(device, feature) {
  const sum = { verdicts: [0, 0, 0, 0], compared: 0, exact: 0, ours: 0, onlyOurs: 0 };
  device.rows.forEach((row, name) => {
    if (!row || (feature !== undefined && FEATURE_OF[name] !== feature)) return;
    sum.verdicts[Math.min(row[0], FAIL)]++;
    if (row[6]) sum.ours++;
    if (row[6] === BY_TEXACT) sum.onlyOurs++;
        if (!COMMON[name] || row[0] === SKIP || row[6] === BY_TEXACT) return;
    sum.compared++;
    sum.exact += row[1];
    
  });
  return sum;
}

/**
 * @param {number} verdict
 * @param {string} [text]
 * @returns {HTMLElement}
 */
function verdictLabel(verdict, text = VERDICTS[verdict]) {
  return el('span', { class: `verdict ${VERDICTS[verdict]}` }, `${SIGNS[verdict]} ${text}`);
}

/**
 * @param {string} view
 * @param {Record<string, string | number>} query
 * @returns {string}
 */
function route(view, query) {
  const text = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)])).toString();
  return text ? `#${view}?${text}` : `#${view}`;
}

/**
 * @param {number} name
 * @param {number} device
 * @returns {string}
 */
function caseRoute(name, device) {
  return route('case', { name: DATA.names[name], device: DATA.devices[device].label });
}
