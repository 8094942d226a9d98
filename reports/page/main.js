// Routing, the keyboard, the theme, and what every view must say.

/** @type {Map<string, (query: URLSearchParams) => Child[]>} */
const VIEWS = new Map([['overview', overviewView], ['rely', relyView], ['versus', versusView], ['devices', devicesView], ['cases', casesView], ['case', caseView]]);

const TABS = ['overview', 'devices', 'cases', 'rely', 'versus'];

/** @returns {Child[]} */
function banners() {
  const goldens = DATA.runs.map((run) => `${run.name}: ${run.manifest.slice(0, 12)}`).join('; ');
  return [
    DATA.mixedGoldens && el('p', { class: 'banner', role: 'alert' }, `These runs were judged against different goldens, so their figures may not be comparable (${goldens}).`),
    DATA.devices.some(({ api }) => api === 'webgl') && el('p', { class: 'note' }, 'A verdict on a webgl device is on the browser and the driver together: either may be at fault.'),
    ...DATA.runs.map((run) => !run.complete && el('p', { class: 'banner' }, `The run in ${run.name} did not finish.`)),
  ];
}

function showRoute() {
  const [asked, query] = location.hash.slice(1).split('?');
  const name = VIEWS.has(asked) ? asked : 'overview';
  const view = byId('view');
  for (const tab of TABS) {
    if (tab.startsWith(name)) byId(`tab-${tab}`).setAttribute('aria-current', 'page');
    else byId(`tab-${tab}`).removeAttribute('aria-current');
  }
  view.textContent = '';
  fill(view, {}, [...banners(), ...(VIEWS.get(name) || overviewView)(new URLSearchParams(query))]);
  view.focus({ preventScroll: true });
  window.scrollTo(0, 0);
}

function showFooter() {
  const deviating = DATA.findings.reduce((sum, finding) => sum + (finding.verdict <= FAIL ? finding.cases.length : 0), 0);
  const embedded = Object.keys(DATA.images).filter((key) => {
    const [name, device] = key.split(':').map(Number);
    return (DATA.devices[device].rows[name] || [SKIP])[0] >= WARN;
  }).length;
  const showcase = DATA.devices.reduce((sum, { rows }) => sum + rows.filter((row, name) => row && row[0] >= PASS && row[0] <= FAIL && DATA.names[name].startsWith('texact.showcase.')).length, 0);
  const pictures = Object.keys(DATA.gallery).filter((key) => !key.endsWith('golden')).length;
  fill(byId('footer'), {}, [
    ...DATA.runs.map((run) => el('p', {}, `Run ${run.name}: ${run.started}, texact ${run.texact}, manifest ${run.manifest}. `,
      Object.entries(run.environment || {}).map((pair) => pair.join('=')).join(' '))),
    el('p', {}, `Images are embedded for ${embedded} of ${deviating} results that warn or fail, failures and each cause’s example first, and for ${pictures} of ${showcase} showcase pictures. `,
      embedded < deviating || pictures < showcase ? 'The rest were left out to keep this file small, or were no longer in their run’s folder.' : ''),
    el('p', { class: 'hint' }, 'Keys: 1 to 5 choose a view; / searches; j and k move through results.'),
  ]);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) return;
  const tab = TABS[Number(event.key) - 1];
  if (tab) location.hash = tab;
  if (event.key === '/') {
    event.preventDefault();
    if (!document.getElementById('search')) {
      history.pushState(null, '', '#cases');
      showRoute();
    }
    byId('search').focus();
  }
  if (event.key === 'j' || event.key === 'k') {
    const hits = /** @type {HTMLElement[]} */ ([...document.querySelectorAll('.hit')]);
    const next = hits[hits.indexOf(/** @type {HTMLElement} */ (document.activeElement)) + (event.key === 'j' ? 1 : -1)];
    if (next) next.focus();
  }
}

document.documentElement.classList.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
byId('theme').addEventListener('click', () => document.documentElement.classList.toggle('dark'));
window.addEventListener('hashchange', showRoute);
window.addEventListener('beforeprint', () => document.querySelectorAll('details').forEach((details) => details.setAttribute('open', '')));
document.addEventListener('keydown', onKey);
byId('tab-versus').hidden = DATA.devices.length < 2;
showFooter();
showRoute();
