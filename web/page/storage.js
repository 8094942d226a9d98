// Keeps a tab's run in the browser, so that it can go on after a reload. Where a browser keeps nothing, runs still work.

/**
 * @param {string} key
 * @returns {string}
 */
function recall(key) {
  try {
    return sessionStorage.getItem(`texact-${key}`) || '';
  } catch {
    return '';
  }
}

/**
 * @param {string} key
 * @param {string} value
 */
function remember(key, value) {
  try {
    sessionStorage.setItem(`texact-${key}`, value);
  } catch {
    // Only the means of going on after a reload are lost.
  }
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

class Shelf {
  /** @param {IDBDatabase | null} database */
  constructor(database) {
    this.database = database;
  }

  /**
   * @param {boolean} fresh whether to start empty, and drop what earlier runs have left
   * @returns {Promise<Shelf>}
   */
  static async open(fresh) {
    if (fresh) remember('shelf', `texact-run-${Date.now()}`);
    try {
      const own = recall('shelf');
      const request = indexedDB.open(own);
      request.onupgradeneeded = () => request.result.createObjectStore('files');
      const shelf = new Shelf(await outcome(request));
      // A browser puts this off for as long as another tab has its run open.
      for (const { name } of indexedDB.databases ? await indexedDB.databases() : []) {
        if (name && name !== own && name.startsWith('texact-run-')) indexedDB.deleteDatabase(name);
      }
      return shelf;
    } catch {
      return new Shelf(null);
    }
  }

  /** @returns {Promise<Files>} */
  async read() {
    if (!this.database) return new Map();
    const store = this.database.transaction('files').objectStore('files');
    const [paths, contents] = await Promise.all([outcome(store.getAllKeys()), outcome(store.getAll())]);
    return new Map(paths.map((path, index) => [String(path), contents[index]]));
  }

  /** @param {Files} changes which are kept all together or not at all */
  write(changes) {
    try {
      const transaction = /** @type {IDBDatabase} */ (this.database).transaction('files', 'readwrite');
      // Later changes would not fit what is there without these.
      transaction.onabort = () => remember('shelf', '');
      const store = transaction.objectStore('files');
      for (const [path, bytes] of changes) {
        if (bytes) store.put(bytes, path);
        else store.delete(path);
      }
    } catch {
      remember('shelf', '');
    }
  }
}
