// Devices side by side: the probe's table, its plots, the showcase, and who gives the same bits.

/** @typedef {Record<string, any>} Probe */

/**
 * @param {Probe} probe
 * @param {string} format
 * @param {string} [stage]
 * @returns {Record<string, any>}
 */
function filterOf(probe, format, stage = 'fragment') {
  return (probe.filters || []).find((/** @type {Probe} */ row) => row.format === format && row.stage === stage) || {};
}

/**
 * @param {Record<string, any>} row
 * @param {string} kind
 * @returns {string | undefined}
 */
function precisionText(row, kind) {
  const [bits, rounding] = [row[`${kind}_bits`], row[`${kind}_rounding`]];
  return rounding && (rounding === 'none' ? `${bits} or more` : `${bits}, ${rounding}`);
}

/** @type {(part: Probe) => string} */
const kernelMark = (part) => (part.by_texact ? ' †' : '');

/** @type {[string, (probe: Probe) => string | undefined][]} */
const MEASURES = [
  ['Advertised bits: texel, mip, pixel', (p) => p.advertised && ['subtexel', 'mip', 'subpixel'].map((kind) => p.advertised[`${kind}_bits`] || '–').join(', ')],
  ['Weight bits, rgba8', (p) => precisionText(filterOf(p, 'rgba8'), 'subtexel')],
  ['Weight bits, rgba32f', (p) => precisionText(filterOf(p, 'rgba32f'), 'subtexel')],
  ['Mip weight bits, rgba8', (p) => precisionText(filterOf(p, 'rgba8'), 'mip')],
  ['Mip weight bits, rgba32f', (p) => precisionText(filterOf(p, 'rgba32f'), 'mip')],
  ['Mip slope, fragment / compute', (p) => ['fragment', 'compute'].map((stage) => filterOf(p, 'rgba8', stage).mip_slope || '–').join(' / ')],
  ['Nearest switches at', (p) => filterOf(p, 'rgba8').format && `${filterOf(p, 'rgba8').nearest_switch} texel`],
  ['Gather switches at', (p) => (p.gather_switch === undefined ? undefined : `${p.gather_switch} texel`)],
  ['LOD formula', (p) => p.lod && `${p.lod.formula}${p.lod.log_power ? `, piecewise log of power ${p.lod.log_power}` : ''}${kernelMark(p.lod)}`],
  ['LOD error from gradients', (p) => p.lod && `${Number(p.lod.min_error).toFixed(3)} to ${Number(p.lod.max_error).toFixed(3)}`],
  ['LOD offset', (p) => (p.lod_offset === undefined ? undefined : String(p.lod_offset))],
  ['Sub-pixel bits', (p) => p.raster && `${p.raster.subpixel_bits}, ${p.raster.snap}${kernelMark(p.raster)}`],
  ['Fill rule', (p) => p.raster && `${p.raster.fill_rule}${kernelMark(p.raster)}`],
  ['Drift of a constant attribute', (p) => (p.constant_drift_ulp === undefined ? undefined : `${p.constant_drift_ulp} ULP`)],
  ['Derivatives', (p) => p.derivatives],
  ['sRGB decode; worst error', (p) => p.srgb && `${p.srgb.order}; ${brief(Number(p.srgb.max_error))}`],
  ['Blend operands; misrounded', (p) => p.blend && `${p.blend.operands}; ${percent(p.blend.misrounded, 1)}`],
];

/** @returns {HTMLElement} */
function probeTable() {
  const rows = MEASURES.map(([title, read]) => el('tr', {}, el('th', { scope: 'row' }, title),
    ...DATA.devices.map(({ probe }) => el('td', {}, String((probe && read(probe)) || '–').replace(/_/g, ' ')))));
  return table(['', ...DATA.devices.map(({ label }) => label)], rows);
}

/**
 * @param {string} title
 * @param {string} explanation
 * @param {(device: Device, probe: Probe, label: string) => SVGElement | undefined | false} draw
 * @returns {Child}
 */
function plotRow(title, explanation, draw) {
  const figures = DATA.devices.map((device) => {
    const plot = draw(device, device.probe || {}, `${title} of ${device.label}`);
    return plot ? chartFigure(plot, `${title}, ${device.label}`, device.label) : null;
  });
  return figures.some(Boolean) && el('section', {}, el('h2', {}, title), el('p', { class: 'faint' }, explanation), el('div', { class: 'cards' }, ...figures));
}

/**
 * @param {string} key of a curve in the probe's filter rows
 * @param {number} top its ideal end
 * @param {string} end
 * @returns {(device: Device, probe: Probe, label: string) => SVGElement | undefined}
 */
function formatCurves(key, top, end) {
  return (_, probe, label) => probe.filters && linePlot(label, [{ style: 'ideal', points: [[0, 0], [1, top]] },
    evenSeries('first', filterOf(probe, 'rgba8')[key]), evenSeries('second', filterOf(probe, 'rgba32f')[key])], [0, top], ['0', end, '0', end]);
}

/** @returns {Child[]} */
function plotRows() {
  return [
    plotRow('Weight staircase', 'The filter weight over the first 1/32 of a texel. Solid: rgba8. Dashed: rgba32f.', formatCurves('staircase', 1 / 32, '1/32')),
    plotRow('Mip weight', 'The weight of the next level against the LOD’s fraction. Solid: rgba8. Dashed: rgba32f.', formatCurves('mip_curve', 1, '1')),
    plotRow('LOD error by angle', 'The mean error, in levels, as a square footprint turns.', (_, probe, label) => probe.lod &&
      linePlot(label, [{ style: 'ideal', points: [[0, 0], [1, 0]] }, evenSeries('first', probe.lod.error_by_angle)], [-0.6, 0.6], ['0°', '360°', '−0.6', '+0.6'])),
    plotRow('Anisotropy flower', 'The degree in effect for a 16:1 footprint at each angle, at 16×; the rings mark 1× and the ideal 16×. Solid: implicit gradients. Dashed: explicit.', (_, probe, label) => {
      const rows = (probe.anisotropy || []).filter((/** @type {Probe} */ row) => row.degree === 16);
      return rows.length > 0 && flowerPlot(label, rows.map((/** @type {Probe} */ row) => ({ style: row.gradients === 'implicit' ? 'first' : 'second', ratios: row.ratio_by_angle })));
    }),
    plotRow('ULP histogram', 'The share of values at each distance from the exact one, on logarithmic axes, over the cases that all devices ran.',
      (device, _, label) => device.histogram.some(Boolean) && histogramPlot(label, device.histogram)),
  ];
}

/** @returns {HTMLElement} */
function sameBitsTable() {
  const rows = DATA.devices.map((a) => el('tr', {}, el('th', { scope: 'row' }, a.label), ...DATA.devices.map((b) => {
    let [same, both] = [0, 0];
    a.rows.forEach((ours, name) => {
      const theirs = b.rows[name];
      if (!ours || !theirs || ours[7] < 0 || theirs[7] < 0) return;
      both++;
      if (ours[7] === theirs[7]) same++;
    });
    return a === b ? el('td') : el('td', { class: both && same >= 0.9 * both ? 'pass' : '' }, el('span', {}, percent(same, both)));
  })));
  return table(['', ...DATA.devices.map(({ label }) => label)], rows, 'matrix');
}

/**
 * @param {number} name
 * @param {number | 'golden'} device
 * @param {boolean} [captioned]
 * @returns {Child}
 */
function picture(name, device, captioned = true) {
  const png = DATA.gallery[`${name}:${device}`];
  if (!png) return null;
  const label = device === 'golden' ? 'golden' : DATA.devices[device].label;
  const row = device === 'golden' ? null : DATA.devices[device].rows[name];
  const image = el('img', { src: `data:image/png;base64,${png}`, alt: `${DATA.names[name]}, ${label}` });
  if (!captioned) return image;
  return el('figure', {}, image,
    el('figcaption', {}, device === 'golden' ? label : el('a', { href: caseRoute(name, device) }, label), ' ', row && verdictLabel(row[0])));
}

/** @returns {Child[]} */
function devicesView() {
  const scenes = DATA.names.map((_, name) => name).filter((name) => DATA.gallery[`${name}:golden`]);
  return [
    el('h2', {}, 'How each device works'),
    el('p', { class: 'faint' }, 'Measured from its outputs alone. † Done by texact’s own kernel.'),
    probeTable(),
    ...plotRows(),
    DATA.devices.length > 1 && el('section', {}, el('h2', {}, 'Identical bits'),
      el('p', { class: 'faint' }, 'The share of the cases that both ran in which two devices agree in every bit.'), sameBitsTable()),
    scenes.length > 0 && el('h2', {}, 'Showcase'),
    ...scenes.map((name) => el('section', {}, el('h3', {}, DATA.names[name]),
      el('div', { class: 'cards wide' }, picture(name, 'golden'), ...DATA.devices.map((_, device) => picture(name, device))))),
  ];
}
