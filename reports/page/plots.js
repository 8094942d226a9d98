// Small SVG plots. Each device gets its own, all on the same scale, so no legend must tell eight colours apart.

const PLOT = { width: 160, height: 120, left: 28, right: 152, top: 8, bottom: 102 };

/** @typedef {{style: string, points: number[][]}} Series */

/**
 * @param {string} title for screen readers
 * @param {SVGElement[]} parts
 * @returns {SVGElement}
 */
function plotFrame(title, parts) {
  return svg('svg', { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: 'img', 'aria-label': title }, ...parts);
}

/**
 * @param {string[]} labels left, right, bottom, top
 * @returns {SVGElement[]}
 */
function axisLabels(labels) {
  return [
    svg('text', { x: PLOT.left, y: PLOT.height - 6 }, labels[0]),
    svg('text', { x: PLOT.right, y: PLOT.height - 6, 'text-anchor': 'end' }, labels[1]),
    svg('text', { x: PLOT.left - 3, y: PLOT.bottom, 'text-anchor': 'end' }, labels[2]),
    svg('text', { x: PLOT.left - 3, y: PLOT.top + 6, 'text-anchor': 'end' }, labels[3]),
  ];
}

/**
 * @param {string} title
 * @param {Series[]} series with x from 0 to 1
 * @param {number[]} range of y
 * @param {string[]} labels
 * @returns {SVGElement}
 */
function linePlot(title, series, range, labels) {
  const lines = series.map(({ style, points }) => svg('polyline', {
    class: style,
    points: points.map(([x, y]) => {
      const share = Math.min(1.05, Math.max(-0.05, (y - range[0]) / (range[1] - range[0])));
      return `${PLOT.left + x * (PLOT.right - PLOT.left)},${PLOT.bottom - share * (PLOT.bottom - PLOT.top)}`;
    }).join(' '),
  }));
  return plotFrame(title, [...axisLabels(labels), ...lines]);
}

/**
 * @param {string} style
 * @param {number[] | undefined} values sampled evenly
 * @returns {Series}
 */
function evenSeries(style, values = []) {
  return { style, points: values.map((y, i) => [(i + 0.5) / values.length, y]) };
}

/**
 * The degree of anisotropy by angle, with the radius in powers of two and a dashed ring at 16.
 * @param {string} title
 * @param {{style: string, ratios: number[]}[]} curves
 * @returns {SVGElement}
 */
function flowerPlot(title, curves) {
  const [x, y, perOctave] = [PLOT.width / 2, PLOT.height / 2, 9];
  const petals = curves.map(({ style, ratios }) => svg('polygon', {
    class: style,
    points: ratios.map((ratio, i) => {
      const radius = perOctave * (1 + Math.min(5.5, Math.max(-1, Math.log2(ratio || 0))));
      const angle = (2 * Math.PI * i) / ratios.length;
      return `${x + radius * Math.cos(angle)},${y + radius * Math.sin(angle)}`;
    }).join(' '),
  }));
  const rings = [1, 5].map((octaves) => svg('circle', { class: 'ideal', cx: x, cy: y, r: perOctave * octaves }));
  return plotFrame(title, [...rings, ...petals]);
}

/**
 * @param {string} title
 * @param {number[]} counts
 * @returns {SVGElement}
 */
function histogramPlot(title, counts) {
  const total = counts.reduce((a, b) => a + b, 0);
  const width = (PLOT.right - PLOT.left) / counts.length;
  const bars = counts.map((count, i) => {
    const height = count ? Math.max(0.01, 1 + Math.log10(count / total) / 6) * (PLOT.bottom - PLOT.top) : 0;
    const tip = svg('title', {}, `${count} values ${i ? `under 2^${i} ULP off` : 'exact'}`);
    return svg('rect', { class: 'bar', x: PLOT.left + i * width, y: PLOT.bottom - height, width: width - 0.6, height }, tip);
  });
  return plotFrame(title, [...axisLabels(['exact', '2³² ULP', '10⁻⁶', 'all']), ...bars]);
}

/**
 * A copy that needs no style sheet, in the colours on the screen.
 * @param {SVGElement} chart
 * @returns {string}
 */
function standaloneSvg(chart) {
  const copy = /** @type {SVGElement} */ (chart.cloneNode(true));
  const copies = copy.querySelectorAll('*');
  chart.querySelectorAll('*').forEach((part, index) => {
    const style = getComputedStyle(part);
    for (const name of ['fill', 'stroke', 'stroke-width', 'stroke-dasharray', 'font-size', 'font-weight']) copies[index].setAttribute(name, style.getPropertyValue(name));
  });
  const [, , width, height] = (chart.getAttribute('viewBox') || '').split(' ').map(Number);
  copy.prepend(svg('rect', { width, height, fill: getComputedStyle(chart).backgroundColor }));
  return new XMLSerializer().serializeToString(fill(copy, { width: 3 * width, height: 3 * height, 'font-family': 'sans-serif' }, []));
}

/**
 * @param {SVGElement} chart
 * @param {string} title for its file
 * @param {string} [caption]
 * @returns {HTMLElement}
 */
function chartFigure(chart, title, caption = '') {
  const save = el('a', { href: '#', class: 'export', download: `${title.replace(/[^\p{L}\p{N}]+/gu, '-')}.svg` }, 'Save as SVG');
  save.addEventListener('click', () => {
    save.href = `data:image/svg+xml,${encodeURIComponent(standaloneSvg(chart))}`;
  });
  return el('figure', {}, chart, el('figcaption', {}, caption, ' ', save));
}
