// What webgl.c and webgl.h declare, for Emscripten's linker. Module.host is a DriverHost of web/page/driver.js.
mergeInto(LibraryManager.library, {
  webgl_create__deps: ['$GL'],
  /** @type {() => number} */
  webgl_create: function () {
    const context = Asyncify.handleSleep((resume) => Module.host.createContext(resume));
    const handle = context ? GL.registerContext(context, { majorVersion: 2, enableExtensionsByDefault: false }) : 0;
    GL.makeContextCurrent(handle);
    return handle;
  },
  /** @type {(handle: number) => void} */
  webgl_destroy: function (handle) {
    GL.deleteContext(handle);
    Module.host.releaseContext();
  },
  /** @type {(extension: number) => boolean} */
  webgl_enable: function (extension) {
    return Boolean(GLctx.getExtension(UTF8ToString(extension)));
  },
  /** @type {(name: number, text: number, size: number) => void} */
  webgl_describe: function (name, text, size) {
    stringToUTF8(Module.host.describe(name), text, size);
  },
  /** @type {() => boolean} */
  webgl_is_lost: function () {
    return !GLctx || GLctx.isContextLost();
  },
  /** @type {() => boolean} */
  webgl_is_hidden: function () {
    return document.hidden;
  },
  /** @type {(origin: number, depth: number) => void} */
  glClipControlEXT: function (origin, depth) {
    GLctx.getExtension('EXT_clip_control').clipControlEXT(origin, depth);
  },
});

// The adapter calls these only where the version or an extension promises them, which in WebGL none does.
for (const name of ['glBindImageTexture', 'glBindProgramPipeline', 'glGenProgramPipelines', 'glUseProgramStages',
  'glTexParameterIiv', 'glTexParameterIuiv', 'glTexStorage1D', 'glTexSubImage1D', 'glTextureView',
  'glBlendBarrier', 'glBlendBarrierKHR', 'glCopyImageSubData', 'glDispatchCompute', 'glFramebufferTexture1D',
  'glGetInternalformatSampleivNV', 'glGetMultisamplefv', 'glGetUnsignedBytei_vEXT', 'glMapBufferRange', 'glMemoryBarrier',
  'glMinSampleShading', 'glSamplerParameterIiv', 'glSamplerParameterIuiv', 'glTexImage1D', 'glUnmapBuffer']) {
  mergeInto(LibraryManager.library, { [name]: function () { abort('WebGL has no such function'); } });
}
