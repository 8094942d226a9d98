// The functions of host.h, for Emscripten's linker. Module.host is a Host of web/page/host.js.
mergeInto(LibraryManager.library, {
  /** @type {(words: number, count: number) => number} */
  tx_host_start: function (words, count) {
    return Module.host.start(Array.from(HEAPU32.subarray(words >> 2, (words >> 2) + count), (word) => UTF8ToString(word)));
  },
  /** @type {(channel: number, data: number, size: number) => void} */
  tx_host_send: function (channel, data, size) {
    Module.host.channel(channel).send(HEAPU8.slice(data, data + size));
  },
  /** @type {(channel: number) => void} */
  tx_host_end_input: function (channel) {
    Module.host.channel(channel).send(null);
  },
  /** @type {(channel: number, data: number, size: number) => number} */
  tx_host_take: function (channel, data, size) {
    return Module.host.channel(channel).take(HEAPU8.subarray(data, data + size));
  },
  /** @type {(seconds: number) => void} */
  tx_host_wait: function (seconds) {
    Asyncify.handleSleep((resume) => Module.host.wait(seconds, resume));
  },
  /** @type {(channel: number, cause: number, size: number) => boolean} */
  tx_host_stop: function (channel, cause, size) {
    const crash = Module.host.stop(channel);
    stringToUTF8(crash, cause, size);
    return crash !== '';
  },
  /** @type {() => boolean} */
  tx_host_interrupted: function () {
    return Module.host.interrupted;
  },
  /** @type {(done: number, total: number, unexpected: number) => void} */
  tx_host_show_progress: function (done, total, unexpected) {
    Module.host.showProgress({ done, total, unexpected });
  },
  /** @type {(text: number, size: number) => void} */
  tx_host_describe_system: function (text, size) {
    stringToUTF8(Module.host.system, text, size);
  },
});
