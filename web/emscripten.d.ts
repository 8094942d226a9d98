// What Emscripten's linker supplies to the page, and to the libraries that it is given.

declare function createEngine(settings: object): Promise<Engine>;

declare const Module: { host: { channel(number: number): Channel } & JudgeHost & DriverHost };
declare const LibraryManager: { library: object };
declare const Asyncify: { handleSleep<T>(start: (resume: (value?: T) => void) => void): T };
declare const HEAPU8: Uint8Array;
declare const HEAPU32: Uint32Array;
declare const GLctx: WebGL2RenderingContext;
declare const GL: {
  registerContext(context: unknown, attributes: object): number;
  makeContextCurrent(handle: number): void;
  deleteContext(handle: number): void;
};

declare function mergeInto(library: object, functions: object): void;
declare function UTF8ToString(address: number): string;
declare function stringToUTF8(text: string, address: number, size: number): void;
declare function abort(reason: string): never;
