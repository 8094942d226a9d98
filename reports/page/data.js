// The embedded results, and what every view derives from them.

/**
 * @typedef {[verdict: number, exact: number, ulp: number, error: number, differing: number, outside: number,
 *   author: number, sameBitsAs: number, reason: number, kept: number]} Row
 * @typedef {{unit: string, median: number, p99: number, max: number, mean: number, strict?: number, legal?: number}} Figures
 * @typedef {{key: string, title: string, unit: string}} Measure
 * @typedef {object} Device
 * @property {Record<string, Figures>} accuracy by measure
 * @property {Record<string, string>} unmeasured the reason, for each other measure
 * @property {boolean} comparable whether its accuracy is from this version's experiment
 * @property {string} id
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
 * @typedef {{device: number, verdict: number, known: boolean, text: string, key: string, sizes: string, example: number, cases: number[]}} Finding
 * @typedef {{width: number, height: number, data: string, srgb?: number, r?: number, g?: number, b?: number, a?: number}} Pack
 *   with the number of codes that make 1 in each channel, unless they are floats
 * @typedef {object} Results
 * @property {{name: string, texact: string, manifest: string, started: string, complete: boolean,
 *   environment: Record<string, string> | null}[]} runs
 * @property {boolean} mixedGoldens
 * @property {Measure[]} measures
 * @property {{title: string, isFormat: boolean, standings: number[], cases: number[]}[]} topics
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

/** Beyond this share of skips, a device that fails nothing has still not shown much. */
const FEW_SKIPS = 0.1;

/**
 * @param {Device} device
 * @param {number[]} [names] all by default
 * @returns {{verdicts: number[], all: number, exact: number}} a crash or a timeout counts as a failure
 */
function tally(device, names = [...DATA.names.keys()]) {
  const sum = { verdicts: [0, 0, 0, 0], all: 0, exact: 0 };
  for (const name of names) {
    const row = device.rows[name];
    if (!row) continue;
    sum.verdicts[Math.min(row[0], FAIL)]++;
    sum.all++;
    sum.exact += row[1];
  }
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
