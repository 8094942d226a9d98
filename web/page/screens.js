// The page's three screens: the start, the run and its end.

/** @type {Record<string, string>} */
const SETS = { smoke: 'the quick test', core: 'the core set', all: 'the whole catalogue' };

/** In the address, it stands for the files that were dropped. */
const OWN_CASES = 'own';
const MOST_DROPPED_BYTES = 64 * 2 ** 20;

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} id
 * @param {string} text an empty one hides the element
 */
function say(id, text) {
  part(id).textContent = text;
  part(id).hidden = !text;
}

/** @param {'welcome' | 'running' | 'ended'} screen */
function show(screen) {
  for (const id of ['welcome', 'running', 'ended']) part(id).hidden = id !== screen;
  document.body.dataset.screen = screen;
}

/** @param {Progress} progress */
function showProgress({ done, total, unexpected }) {
  if (!total) return;
  Object.assign(part('bar'), { max: total, value: done });
  const failures = unexpected ? ` So far, ${unexpected} failed.` : '';
  say('count', done < total ? `${done} of ${total} tests are done.${failures}` : 'Measuring how this GPU works, and writing the report…');
}

/**
 * Puts the report, which is a page of its own elsewhere, below what this page says.
 * @param {string} html
 */
function showReport(html) {
  const report = new DOMParser().parseFromString(html, 'text/html');
  for (const element of [...report.body.children]) {
    // A script that has been parsed so would never run.
    const runs = element instanceof HTMLScriptElement && !element.type;
    part('report').append(runs ? Object.assign(document.createElement('script'), { textContent: element.textContent }) : element);
  }
}

/**
 * @param {{status: string, message?: string}[]} results
 * @returns {{headline: string, detail: string}}
 */
function verdictText(results) {
  /** @type {(...statuses: string[]) => number} */
  const count = (...statuses) => results.filter(({ status }) => statuses.includes(status)).length;
  const [right, imprecise, wrong, died, skipped] = [count('pass'), count('warn'), count('fail'), count('crash', 'timeout'), count('skip')];
  const ran = results.length - skipped;
  const parts = [`${right} right`, `${imprecise} imprecise but allowed`, `${wrong} wrong`, died && `${died} crashed`,
    `${skipped} skipped, for features that this browser or GPU lacks`];
  const headline = wrong + died ? `${wrong + died} of ${ran} tests failed` : `None of ${ran} tests failed`;
  return { headline: ran ? headline : 'Nothing could be tested', detail: ran ? `${parts.filter(Boolean).join(', ')}.` : '' };
}

/**
 * @param {Blob} zip
 * @param {string} device
 */
function offerFile(zip, device) {
  const save = /** @type {HTMLAnchorElement} */ (part('save'));
  save.href = URL.createObjectURL(zip);
  save.download = `texact-${device.replace(/\W+/g, '-')}.zip`;
  say('size', `${Math.max(0.1, zip.size / 1e6).toFixed(1)} MB`);
  part('saving').hidden = false;
}

/**
 * @param {Ending} ending
 * @param {boolean} refused whether the browser gave no context
 */
async function showEnding({ error, zip, ...files }, refused) {
  const [results, report] = await Promise.all([files.results, files.report].map((file) => file && file.text()));
  const run = JSON.parse(results || '{"results": [], "devices": []}');
  const noisy = (results || '').includes('adds noise');
  const { headline, detail } = verdictText(run.results);
  const begun = run.results.length > 0;
  say('headline', run.complete || !begun ? headline : `Stopped early: ${headline.toLowerCase()}`);
  say('detail', detail);
  say('gpu', run.devices.map((/** @type {Record<string, string>} */ device) => `${device.renderer}; ${device.driver}; ${device.system}`).join(''));
  let trouble = error && !noisy ? `texact could not finish: ${error}` : '';
  if (refused && begun) trouble = 'The browser has stopped giving this page the GPU. Reload the page to go on, or restart the browser if that is not enough.';
  if (refused && !begun) trouble = 'This browser gives pages no WebGL 2. Turn on its graphics acceleration, or try another browser.';
  say('trouble', trouble);
  part('noise').hidden = !noisy;
  part('resume').hidden = !begun || run.complete;
  show('ended');
  if (begun && zip) offerFile(zip, run.devices[0].id);
  if (begun && report) showReport(report);
}

/**
 * @param {string} choice
 * @param {Files} files
 * @returns {string[]}
 */
function wordsFor(choice, files) {
  if (Object.keys(SETS).includes(choice)) return [`--${choice}`];
  if (choice !== OWN_CASES) return ['--', ...choice.split(/[ ,]+/)];
  const own = [...files.keys()].filter((path) => path.startsWith(`${RUN_FOLDER}/cases/`)).map((path) => path.slice(RUN_FOLDER.length + 1));
  const cases = own.filter((path) => /\.json$/i.test(path));
  // Without a case file, each is a texture to be run in the standard views.
  return cases.length ? cases : own;
}

/**
 * @param {string} choice a set, globs, or OWN_CASES
 * @param {Files | null} given the files of a new run, or null to go on with this tab's
 */
async function start(choice, given) {
  say('choice', Object.keys(SETS).includes(choice) ? SETS[choice] : choice === OWN_CASES ? 'your own cases' : choice);
  show('running');
  if (given) remember('deaths', '');
  remember('choice', choice);
  try {
    const shelf = await Shelf.open(Boolean(given));
    if (given) shelf.write(given);
    const files = given || await shelf.read();
    const words = wordsFor(choice, files);
    if (!words.length) throw new Error('the files that were dropped are no longer here');
    const run = new Run(shelf, showProgress);
    part('stop').onclick = () => {
      say('count', 'Stopping…');
      run.onProgress = () => {};
      run.stop();
    };
    await showEnding(await run.finish(words, files), run.refused);
  } catch (error) {
    showEnding({ error: error instanceof Error ? error.message : String(error) }, false);
  }
}

/**
 * @param {string} choice
 * @param {Files} files
 */
function choose(choice, files) {
  // So a reload goes on with it.
  history.replaceState(null, '', `?run=${encodeURIComponent(choice)}`);
  start(choice, files);
}

/** @param {FileList} chosen */
async function chooseFiles(chosen) {
  const files = [...chosen];
  if (files.reduce((sum, file) => sum + file.size, 0) > MOST_DROPPED_BYTES) {
    showEnding({ error: 'this page takes 64 MiB of files at most' }, false);
    return;
  }
  const contents = await Promise.all(files.map((file) => file.arrayBuffer()));
  choose(OWN_CASES, new Map(files.map((file, index) => [`${RUN_FOLDER}/cases/${file.name}`, new Uint8Array(contents[index])])));
}

/** @returns {boolean} whether the tab has come back to a run, and was not sent to a new one */
function isReturning() {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
  return (navigation && navigation.type !== 'navigate') || Boolean(/** @type {any} */ (document).wasDiscarded);
}

function welcome() {
  part('start').onclick = () => choose('smoke', new Map());
  const picker = /** @type {HTMLInputElement} */ (part('files'));
  picker.onchange = () => picker.files && picker.files.length && chooseFiles(picker.files);
  show('welcome');
}

document.documentElement.classList.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
part('resume').onclick = () => location.reload();
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  if (document.body.dataset.screen === 'welcome' && event.dataTransfer && event.dataTransfer.files.length) chooseFiles(event.dataTransfer.files);
});

const asked = new URLSearchParams(location.search).get('run');
const goesOn = asked === recall('choice') && recall('shelf') !== '' && isReturning();
if (!('DecompressionStream' in window && 'WebAssembly' in window)) showEnding({ error: 'it needs a browser of 2023 or later, with WebAssembly turned on' }, false);
else if (asked && (goesOn || asked !== OWN_CASES)) start(asked, goesOn ? null : new Map());
else welcome();
