// What an instance of the program needs of the browser, on the page or in its worker. See util/os/web/host.h.

/**
 * @typedef {{done: number, total: number, unexpected: number}} Progress
 * @typedef {Map<string, Uint8Array | null>} Files by path; null for one that has been removed
 * @typedef {object} Engine
 * @property {any} FS Emscripten's files in memory
 * @property {(name: string, result: string, types: string[], values: unknown[], options?: object) => any} ccall
 * @property {(text: string) => number} allocateUTF8
 * @property {(size: number) => number} _malloc
 * @property {Uint32Array} HEAPU32
 */

const RUN_FOLDER = '/run/texact-results';

/** Bytes on their way in, and the way out. Null stands for the end. */
class Channel {
  /** @param {(bytes: Uint8Array | null) => void} send */
  constructor(send) {
    this.send = send;
    /** @type {Uint8Array[]} */
    this.waiting = [];
    this.ended = false;
    this.crash = '';
  }

  /** @param {Uint8Array | null} bytes */
  receive(bytes) {
    if (!bytes) this.ended = true;
    else if (bytes.length) this.waiting.push(bytes);
  }

  /**
   * @param {Uint8Array} room
   * @returns {number} as tx_host_take
   */
  take(room) {
    const [first] = this.waiting;
    if (!first) return this.ended ? -1 : 0;
    if (!room.length) return first.length;
    const part = first.subarray(0, room.length);
    room.set(part);
    if (part.length === first.length) this.waiting.shift();
    else this.waiting[0] = first.subarray(part.length);
    return part.length;
  }
}

class Host {
  constructor() {
    /** @type {Map<number, Channel>} */
    this.channels = new Map();
    this.interrupted = false;
    /** @type {(() => void) | null} */
    this.sleeper = null;
    /** @type {(error: unknown) => void} */
    this.fail = () => {};
  }

  /**
   * @param {number} number
   * @returns {Channel | undefined}
   */
  channel(number) {
    return this.channels.get(number);
  }

  /**
   * @param {number} seconds
   * @param {() => void} resume
   */
  wait(seconds, resume) {
    this.sleeper = resume;
    if (seconds >= 0) setTimeout(() => this.wake(), 1000 * seconds);
  }

  wake() {
    const resume = this.sleeper;
    this.sleeper = null;
    if (resume) this.guard(resume);
  }

  /**
   * What the program throws after a wait reaches only whoever woke it.
   * @param {() => void} resume
   */
  guard(resume) {
    try {
      resume();
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * @param {WebAssembly.Module} program
   * @param {(line: string) => void} printErr
   * @returns {Promise<Engine>}
   */
  load(program, printErr) {
    return new Promise((resolve, reject) => {
      /** @type {(imports: WebAssembly.Imports, take: (instance: WebAssembly.Instance) => void) => object} */
      const instantiateWasm = (imports, take) => {
        WebAssembly.instantiate(program, imports).then(take).catch(reject);
        return {};
      };
      createEngine({ host: this, instantiateWasm, print() {}, printErr }).then(resolve, reject);
    });
  }

  /**
   * @param {Engine} engine
   * @param {string[]} words the arguments of a texact command
   * @returns {Promise<number>} its exit status
   */
  run(engine, words) {
    const pointers = [...['texact', ...words].map((word) => engine.allocateUTF8(word)), 0];
    const argv = engine._malloc(4 * pointers.length);
    engine.HEAPU32.set(pointers, argv / 4);
    return new Promise((resolve, reject) => {
      this.fail = reject;
      engine.ccall('main', 'number', ['number', 'number'], [words.length + 1, argv], { async: true }).then(resolve);
    });
  }
}
