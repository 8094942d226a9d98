// One run, as the page sees it: the judge's worker, and the drivers that it asks for.

/** The files are in memory, and a report has room for no more. */
const MOST_IMAGES = 500;

/**
 * @param {string} id of an element that holds base64 of gzip
 * @returns {Promise<Uint8Array>}
 */
async function unpack(id) {
  const text = atob(part(id).textContent || '');
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  // @ts-expect-error: this TypeScript does not know it
  return new Uint8Array(await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer());
}

class Run {
  /**
   * @param {Shelf} shelf
   * @param {(progress: Progress) => void} onProgress
   */
  constructor(shelf, onProgress) {
    this.shelf = shelf;
    this.onProgress = onProgress;
    this.suspects = new Suspects();
    /** @type {Map<number, DriverHost>} */
    this.drivers = new Map();
    this.refused = false;
    const source = `${part('engine').textContent}\n${part('shared').textContent}\nserveThePage();`;
    this.worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  }

  /** @param {Order} order */
  order(order) {
    this.worker.postMessage(order);
  }

  stop() {
    this.order({ kind: 'stop' });
  }

  /**
   * @param {string[]} cases the words of `texact run` that choose them
   * @param {Files} files that the run has so far
   * @returns {Promise<Ending>}
   */
  async finish(cases, files) {
    const [bytes, manifest] = await Promise.all([unpack('program'), unpack('manifest')]);
    const program = await WebAssembly.compile(bytes);
    const resumes = [...files.keys()].some((path) => /\/(journal\.jsonl|results\.json)$/.test(path));
    const words = ['run', '--device', 'webgl', '--out', '.', '--record', 'recording', '--most-images', String(MOST_IMAGES),
      ...(resumes ? ['--resume'] : []), ...cases];
    // The program looks for its goldens and its adapters where it would if it were installed.
    files.set('/share/texact/golden/manifest.txt', manifest).set('/lib/texact/texact-webgl.so', new Uint8Array(0));
    this.order({ kind: 'run', program: bytes, files, words, system: systemName() });
    files.clear();
    /** @type {Ending} */
    const ending = await new Promise((resolve) => {
      this.worker.onerror = (event) => resolve({ error: event.message || 'the browser did not start its worker' });
      this.worker.onmessage = (/** @type {MessageEvent<News>} */ { data: news }) => (news.kind === 'ended' ? resolve(news.ending) : this.hear(news, program));
    });
    this.worker.terminate();
    return ending;
  }

  /**
   * @param {News} news
   * @param {WebAssembly.Module} program
   */
  hear(news, program) {
    if (news.kind === 'start') this.startDriver(news.child, news.words, program);
    if (news.kind === 'bytes') this.pass(news.child, news.bytes);
    if (news.kind === 'kill') this.endDriver(news.child, '');
    if (news.kind === 'progress') this.onProgress(news.progress);
    if (news.kind === 'changes') this.shelf.write(news.files);
  }

  /**
   * @param {number} child
   * @param {string[]} words
   * @param {WebAssembly.Module} program
   */
  startDriver(child, words, program) {
    const driver = new DriverHost((bytes) => {
      this.suspects.end();
      this.order({ kind: 'bytes', child, bytes });
    }, () => {
      // The cases that are left would all fail, and none of them is to blame.
      this.refused = true;
      this.stop();
    });
    this.drivers.set(child, driver);
    driver.load(program, () => {}).then((engine) => driver.run(engine, words))
      .then(() => this.endDriver(child, ''), (error) => this.endDriver(child, String(error)));
  }

  /**
   * @param {number} child
   * @param {Uint8Array | null} bytes
   */
  pass(child, bytes) {
    const driver = this.drivers.get(child);
    if (bytes && !this.suspects.admit(bytes)) {
      this.endDriver(child, 'the browser closed the page, twice, during this case');
    } else if (driver) {
      driver.parent.receive(bytes);
      driver.wake();
    }
  }

  /**
   * @param {number} child
   * @param {string} crash
   */
  endDriver(child, crash) {
    const driver = this.drivers.get(child);
    if (!driver) return;
    this.drivers.delete(child);
    this.suspects.end();
    driver.releaseContext();
    this.order({ kind: 'bytes', child, bytes: null, crash });
  }
}
