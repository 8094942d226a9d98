// The worker, which runs `texact run` away from the page's thread. Its drivers are started on the page.

/**
 * @typedef {{kind: 'run', program: Uint8Array, files: Files, words: string[], system: string}
 *   | {kind: 'bytes', child: number, bytes: Uint8Array | null, crash?: string}
 *   | {kind: 'stop'}} Order
 * @typedef {{kind: 'start', child: number, words: string[]}
 *   | {kind: 'bytes', child: number, bytes: Uint8Array | null}
 *   | {kind: 'kill', child: number}
 *   | {kind: 'progress', progress: Progress}
 *   | {kind: 'changes', files: Files}
 *   | {kind: 'ended', ending: Ending}} News
 * @typedef {{error: string, results?: Blob, report?: Blob, zip?: Blob}} Ending
 */

const SECONDS_BETWEEN_CHECKPOINTS = 1;

/** @param {News} news */
function tell(news) {
  const copies = news.kind === 'changes' ? [...news.files.values()] : [];
  self.postMessage(news, { transfer: copies.flatMap((bytes) => (bytes ? [bytes.buffer] : [])) });
}

class JudgeHost extends Host {
  constructor() {
    super();
    this.system = '';
    this.children = 0;
    /** @type {Engine | null} */
    this.engine = null;
    /** @type {Map<string, string>} a stamp of each file that the page has been given */
    this.known = new Map();
    this.nextCheckpoint = 0;
  }

  /**
   * @param {string[]} words
   * @returns {number}
   */
  start(words) {
    const child = ++this.children;
    this.channels.set(child, new Channel((bytes) => tell({ kind: 'bytes', child, bytes })));
    tell({ kind: 'start', child, words });
    return child;
  }

  /**
   * @param {number} child
   * @returns {string} what it died of, if it did
   */
  stop(child) {
    const { crash } = /** @type {Channel} */ (this.channel(child));
    this.channels.delete(child);
    tell({ kind: 'kill', child });
    return crash;
  }

  /**
   * The program is about to wait, so its files are as a killed run would leave them, and --resume takes those.
   * @param {Progress} progress
   */
  showProgress(progress) {
    tell({ kind: 'progress', progress });
    if (!progress.total || performance.now() < this.nextCheckpoint) return;
    const began = performance.now();
    tell({ kind: 'changes', files: this.changes() });
    // A long run has large files, and must not spend its time on copying them.
    this.nextCheckpoint = began + Math.max(1000 * SECONDS_BETWEEN_CHECKPOINTS, 50 * (performance.now() - began));
  }

  /** @returns {Files} since the last call */
  changes() {
    const { FS } = /** @type {Engine} */ (this.engine);
    /** @type {Files} */
    const changed = new Map([...this.known.keys()].map((path) => [path, null]));
    /** @type {(path: string, node: any) => void} */
    const visit = (path, node) => {
      if (FS.isDir(node.mode)) {
        for (const [name, inner] of Object.entries(node.contents)) visit(`${path}/${name}`, inner);
        return;
      }
      const stamp = `${node.id} ${node.usedBytes} ${node.timestamp}`;
      if (this.known.get(path) === stamp) changed.delete(path);
      else changed.set(path, FS.readFile(path));
      this.known.set(path, stamp);
    };
    visit(RUN_FOLDER, FS.lookupPath(RUN_FOLDER).node);
    for (const [path, bytes] of changed) if (!bytes) this.known.delete(path);
    return changed;
  }
}

/**
 * @param {Engine} engine
 * @param {string} error
 * @returns {Ending}
 */
function endingOf({ FS, ccall }, error) {
  // A blob is kept outside the tab, whose memory is at its peak here.
  /** @type {(path: string, type?: string) => Blob | undefined} */
  const blobOf = (path, type) => {
    const node = FS.analyzePath(path).object;
    return node ? new Blob([node.contents.subarray(0, node.usedBytes)], { type }) : undefined;
  };
  const report = blobOf(`${RUN_FOLDER}/report.html`);
  // It would double the size, and `texact report` makes it again.
  if (report) FS.unlink(`${RUN_FOLDER}/report.html`);
  const packed = ccall('tx_archive_pack', 'number', ['string', 'string'], [RUN_FOLDER, '/run.zip']);
  return { error, results: blobOf(`${RUN_FOLDER}/results.json`), report, zip: packed ? blobOf('/run.zip', 'application/zip') : undefined };
}

/**
 * @param {JudgeHost} host
 * @param {Extract<Order, {kind: 'run'}>} order
 */
async function judge(host, { program, files, words, system }) {
  let error = '';
  const engine = await host.load(await WebAssembly.compile(program), (line) => {
    if (line.startsWith('texact: ')) error = line.slice('texact: '.length);
  });
  Object.assign(host, { engine, system });
  engine.FS.mkdirTree(RUN_FOLDER);
  for (const [path, bytes] of files) {
    engine.FS.mkdirTree(path.slice(0, path.lastIndexOf('/')));
    engine.FS.writeFile(path, bytes, { canOwn: true });
  }
  files.clear();
  host.changes();
  engine.FS.chdir(RUN_FOLDER);
  const status = await host.run(engine, words);
  const trouble = status > 1 && !host.interrupted ? error : '';
  tell({ kind: 'changes', files: host.changes() });
  // A run that is stopped does not wait to write its report.
  if (host.interrupted) await host.run(engine, ['report', '.', '--overwrite']);
  tell({ kind: 'ended', ending: endingOf(engine, trouble) });
}

function serveThePage() {
  const host = new JudgeHost();
  self.addEventListener('message', (/** @type {MessageEvent<Order>} */ { data: order }) => {
    const channel = order.kind === 'bytes' && host.channel(order.child);
    if (order.kind === 'run') judge(host, order).catch((error) => tell({ kind: 'ended', ending: { error: String(error) } }));
    if (order.kind === 'stop') host.interrupted = true;
    if (order.kind === 'bytes' && channel) {
      channel.receive(order.bytes);
      channel.crash = order.crash || '';
    }
    host.wake();
  });
}
