// An instance of the program that holds one WebGL context, as a worker process holds one device elsewhere.

/** A browser whose GPU has been reset gives no context for some seconds. */
const CONTEXT_TRIES = 20;
const SECONDS_BETWEEN_TRIES = 0.5;

/** The first time, the user or the system may have closed the page for reasons of their own. */
const DEATHS_TO_BLAME = 2;

/** Notes which case the GPU is at work on, so that one that kills the whole page is not tried for ever. */
class Suspects {
  constructor() {
    /** @type {Record<string, number>} */
    this.deaths = JSON.parse(recall('deaths') || '{}');
    const last = recall('working');
    if (last) this.deaths[last] = (this.deaths[last] || 0) + 1;
    remember('deaths', JSON.stringify(this.deaths));
    this.end();
    window.addEventListener('pagehide', () => this.end());
  }

  /**
   * @param {Uint8Array} bytes from the judge; those that begin a case hold its name
   * @returns {boolean} whether they may go to the driver
   */
  admit(bytes) {
    const start = new TextDecoder().decode(bytes.subarray(0, 160));
    if (!start.startsWith('CASE')) return true;
    const guilty = this.deaths[start] >= DEATHS_TO_BLAME;
    remember('working', guilty ? '' : start);
    return !guilty;
  }

  end() {
    remember('working', '');
  }
}

class DriverHost extends Host {
  /**
   * @param {(bytes: Uint8Array | null) => void} send
   * @param {() => void} onRefusal called if the browser gives no context
   */
  constructor(send, onRefusal) {
    super();
    this.parent = new Channel(send);
    this.channels.set(0, this.parent);
    this.onRefusal = onRefusal;
    /** @type {WebGL2RenderingContext | null} */
    this.gl = null;
  }

  showProgress() {}

  /** @param {(gl: WebGL2RenderingContext | null) => void} resume */
  async createContext(resume) {
    for (let tries = 0; !this.gl && tries < DriverHost.patience;) {
      const gl = document.createElement('canvas').getContext('webgl2', { antialias: false, depth: false, powerPreference: 'high-performance' });
      this.gl = gl && !gl.isContextLost() ? gl : null;
      tries += Number(!document.hidden);
      await new Promise((resolve) => (this.gl ? resolve(null) : setTimeout(resolve, 1000 * SECONDS_BETWEEN_TRIES)));
    }
    if (this.gl) DriverHost.patience = CONTEXT_TRIES;
    else this.onRefusal();
    this.guard(() => resume(this.gl));
  }

  /** A page may have only a few contexts, and would otherwise keep this one until it is collected. */
  releaseContext() {
    const extension = this.gl && this.gl.getExtension('WEBGL_lose_context');
    if (extension) extension.loseContext();
    this.gl = null;
  }

  /**
   * @param {number} name
   * @returns {string}
   */
  describe(name) {
    return this.gl ? describeContext(this.gl, name) : '';
  }
}

/** A browser that has never given a context is not waited for. */
DriverHost.patience = 1;
