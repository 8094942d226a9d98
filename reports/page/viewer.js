// Three linked panes over one case's pixels, with a read-out of the pixel pointed at.

const PANE_WIDTH = 640;
const CLASS_COLORS = [[150, 150, 150], [86, 180, 233], [230, 97, 0], [70, 70, 70]];
const CLASS_NAMES = ['inside the strict envelope', 'legal, but outside it', 'illegal', 'undefined by the API'];

/**
 * @typedef {object} Pixels
 * @property {number} width
 * @property {number} height
 * @property {Float32Array} values 16 a pixel: golden, result, lowest permitted and highest permitted RGBA
 * @property {Uint8Array} classes
 */

/**
 * @param {Pack} pack
 * @returns {Promise<Pixels>}
 */
async function unpack({ width, height, data }) {
  const packed = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  const inflater = new (/** @type {any} */ (window).DecompressionStream)('deflate');
  const planes = new Uint8Array(await new Response(/** @type {any} */ (new Blob([packed]).stream()).pipeThrough(inflater)).arrayBuffer());
  const count = width * height;
  const bits = new Uint32Array(16 * count);
  for (let plane = 0; plane < 64; plane++) {
    for (let i = 0; i < count; i++) bits[16 * i + (plane >> 2)] |= planes[plane * count + i] << (8 * (plane & 3));
  }
  return { width, height, values: new Float32Array(bits.buffer), classes: planes.subarray(64 * count) };
}

/**
 * @param {number} a
 * @param {number} b
 * @returns {number}
 */
function ulpDistance(a, b) {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) && Number.isNaN(b) ? 0 : Infinity;
  const [x, y] = Array.from(new Int32Array(Float32Array.of(a, b).buffer), (bits) => (bits < 0 ? -(bits & 0x7fffffff) : bits));
  return Math.abs(x - y);
}

/**
 * @param {Pixels} pixels
 * @param {(index: number) => number[]} colorOf
 * @returns {HTMLCanvasElement} one canvas pixel a case pixel
 */
function paint({ width, height }, colorOf) {
  const image = new ImageData(width, height);
  for (let i = 0; i < width * height; i++) image.data.set([...colorOf(i), 255], 4 * i);
  const canvas = el('canvas', { width, height });
  /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d')).putImageData(image, 0, 0);
  return canvas;
}

/**
 * @param {Pixels} pixels
 * @returns {HTMLCanvasElement[]} golden, device, difference
 */
function paintLayers(pixels) {
  const { values, classes } = pixels;
  /** @type {(start: number) => (index: number) => number[]} */
  const shown = (start) => (i) => [0, 1, 2].map((c) => 255 * Math.max(0, values[16 * i + start + c]) ** (1 / 2.2));
  /** @type {(index: number) => number} */
  const errorOf = (i) => Math.max(...[0, 1, 2, 3].map((c) => Math.abs(values[16 * i + c] - values[16 * i + 4 + c]) || 0));
  const largest = classes.reduce((most, _, i) => Math.max(most, Math.min(1, errorOf(i))), Number.MIN_VALUE);
  return [paint(pixels, shown(0)), paint(pixels, shown(4)), paint(pixels, (i) => {
    const strength = Math.sqrt(Math.min(1, errorOf(i) / largest));
    return CLASS_COLORS[classes[i]].map((part) => part * (classes[i] ? 0.6 + 0.4 * strength : strength));
  })];
}

/**
 * @param {number[][]} rows exact, result, low and high, each RGBA
 * @returns {HTMLElement}
 */
function channelTable([exact, result, low, high]) {
  /** @type {(value: number) => string} */
  const digits = (value) => String(Number(value.toPrecision(Math.abs(value) < 1e-30 ? 1 : 9)));
  const rows = [...'RGBA'].map((channel, c) => {
    const inside = (result[c] >= low[c] && result[c] <= high[c]) || (low[c] === -Infinity && high[c] === Infinity);
    return el('tr', {}, el('th', { scope: 'row' }, channel), numberCell('td', digits(exact[c])), numberCell('td', `${digits(low[c])} … ${digits(high[c])}`),
      numberCell('td', inside ? digits(result[c]) : verdictLabel(FAIL, digits(result[c]))), numberCell('td', String(ulpDistance(exact[c], result[c]))));
  });
  return table(['', ...['exact', 'permitted range', 'result', 'ULP'].map((text) => numberCell('th', text))], rows);
}

class Viewer {
  /**
   * @param {Pixels} pixels
   * @param {number[]} start the pixel to point at first
   */
  constructor(pixels, start) {
    this.pixels = pixels;
    this.layers = paintLayers(pixels);
    this.cursor = start;
    this.zoom = 1;
    this.corner = [0, 0];
    this.flipped = false;
    this.height = Math.round(PANE_WIDTH * Math.min(0.75, Math.max(0.2, pixels.height / pixels.width)));
    this.fit = Math.min(PANE_WIDTH / pixels.width, this.height / pixels.height);
    this.canvases = this.layers.map((_, pane) => this.makePane(pane));
    this.captions = this.layers.map(() => el('figcaption'));
    this.readout = el('div', { id: 'readout', 'aria-live': 'polite' });
    this.draw();
  }

  /**
   * @param {number} pane
   * @returns {HTMLCanvasElement}
   */
  makePane(pane) {
    const canvas = el('canvas', { width: PANE_WIDTH, height: this.height, tabindex: 0, id: `pane-${pane}`, 'aria-label': 'Pixels; arrow keys move the cursor' });
    /** @type {(event: PointerEvent) => void} */
    const track = (event) => {
      const perScreenPixel = PANE_WIDTH / canvas.clientWidth / (this.fit * this.zoom);
      if (event.buttons) this.corner = [this.corner[0] - event.movementX * perScreenPixel, this.corner[1] - event.movementY * perScreenPixel];
      this.pointAt([event.offsetX, event.offsetY].map((offset, axis) => Math.floor(this.corner[axis] + offset * perScreenPixel)));
    };
    canvas.addEventListener('pointermove', track);
    canvas.addEventListener('pointerdown', track);
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.5 : 1 / 1.5);
    }, { passive: false });
    canvas.addEventListener('keydown', (event) => this.press(event));
    return canvas;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    /** @type {Record<string, number[]>} */
    const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    const step = steps[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) {
      if (this.zoom > 1) this.corner = this.corner.map((at, axis) => at + step[axis]);
      this.pointAt(this.cursor.map((at, axis) => at + step[axis]));
    } else if (['+', '=', '-'].includes(event.key)) this.zoomBy(event.key === '-' ? 0.5 : 2);
    else if (event.key === 'f') this.flip();
    else return;
    event.preventDefault();
  }

  /** @param {number[]} pixel */
  pointAt([x, y]) {
    this.cursor = [Math.max(0, Math.min(this.pixels.width - 1, x)), Math.max(0, Math.min(this.pixels.height - 1, y))];
    this.draw();
  }

  /** @param {number} factor about the cursor */
  zoomBy(factor) {
    const zoom = Math.max(1, Math.min(Math.max(1, 96 / this.fit), this.zoom * factor));
    this.corner = this.corner.map((at, axis) => this.cursor[axis] + 0.5 - ((this.cursor[axis] + 0.5 - at) * this.zoom) / zoom);
    this.zoom = zoom;
    this.draw();
  }

  flip() {
    this.flipped = !this.flipped;
    this.draw();
  }

  draw() {
    const { width, height, values, classes } = this.pixels;
    const scale = this.fit * this.zoom;
    const slack = [width - PANE_WIDTH / scale, height - this.height / scale];
    this.corner = this.corner.map((at, axis) => Math.max(0, Math.min(slack[axis], at)));
    this.canvases.forEach((canvas, pane) => {
      const layer = this.flipped && pane < 2 ? 1 - pane : pane;
      const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
      const [x, y] = this.cursor.map((at, axis) => (at - this.corner[axis]) * scale);
      context.clearRect(0, 0, canvas.width, canvas.height);
      context.imageSmoothingEnabled = false;
      context.drawImage(this.layers[layer], -this.corner[0] * scale, -this.corner[1] * scale, width * scale, height * scale);
      ['#000', '#fff'].forEach((color, ring) => {
        context.strokeStyle = color;
        context.lineWidth = 2;
        context.strokeRect(x - 3 + 2 * ring, y - 3 + 2 * ring, scale + 6 - 4 * ring, scale + 6 - 4 * ring);
      });
      this.captions[pane].textContent = ['Golden', 'Device', 'Difference'][layer];
    });
    const index = this.cursor[1] * width + this.cursor[0];
    this.readout.textContent = '';
    this.readout.append(el('h3', {}, `Pixel (${this.cursor.join(', ')}): ${CLASS_NAMES[classes[index]]}`),
      channelTable([0, 4, 8, 12].map((start) => Array.from(values.subarray(16 * index + start, 16 * index + start + 4)))));
  }

  /** @returns {Child[]} */
  elements() {
    const legend = CLASS_NAMES.slice(0, 3).flatMap((text, i) => [el('span', { class: 'swatch', style: `background: rgb(${CLASS_COLORS[i].join(',')})` }), text]);
    return [
      el('div', { class: 'controls' }, button('Zoom in', () => this.zoomBy(2), { id: 'zoom-in' }), button('Zoom out', () => this.zoomBy(0.5)),
        button('Flip', () => this.flip(), { id: 'flip' }), el('span', { class: 'faint' }, ...legend)),
      el('div', { class: 'panes' }, ...this.canvases.map((canvas, pane) => el('figure', {}, this.captions[pane], canvas))),
      el('p', { class: 'faint hint' }, 'Point at a pixel, scroll to zoom and drag to pan; or focus a pane and use the arrow keys, + − and f.'),
      this.readout,
    ];
  }
}
