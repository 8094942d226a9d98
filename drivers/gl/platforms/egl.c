#include "drivers/gl/platforms/egl_display.h"

#include <stdlib.h>

struct gl_context {
    egl_display display;
    EGLContext handle;
    EGLSurface surface; /* only where a context cannot do without */
};

static EGLContext newest_context(EGLDisplay display, EGLConfig config, const bool validate,
                                 const bool reports_resets)
{
    static const EGLint VERSIONS[] = GL_VERSIONS;
    const EGLint strategy = TX_GLES ? EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT
                                    : EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY;
    EGLContext context = EGL_NO_CONTEXT;
    for (const EGLint *version = VERSIONS; *version && !context; version++) {
        /* Without a profile's mask, it is the core profile. */
        const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                     *version / 10,
                                     EGL_CONTEXT_MINOR_VERSION,
                                     *version % 10,
                                     EGL_CONTEXT_FLAGS_KHR,
                                     validate ? EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR : 0,
                                     reports_resets ? strategy : EGL_NONE,
                                     EGL_LOSE_CONTEXT_ON_RESET,
                                     EGL_NONE};
        context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
    }
    return context;
}

static tx_status make_current(gl_context *const self, const bool validate, tx_error *const error)
{
    EGLDisplay display = self->display.handle;
    const char *const extensions = eglQueryString(display, EGL_EXTENSIONS);
    const bool needs_surface = !tx_list_has(extensions, "EGL_KHR_surfaceless_context");
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint configs = 0;
    const EGLint wanted[] = {EGL_SURFACE_TYPE, needs_surface ? EGL_PBUFFER_BIT : 0, EGL_RENDERABLE_TYPE,
                             TX_GLES ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_BIT, EGL_NONE};
    if (needs_surface || !tx_list_has(extensions, "EGL_KHR_no_config_context"))
        eglChooseConfig(display, wanted, &config, 1, &configs);
    if (needs_surface && configs)
        self->surface =
            eglCreatePbufferSurface(display, config, (const EGLint[]){EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE});
    const bool bound = eglBindAPI(TX_GLES ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
    if (bound && tx_list_has(extensions, "EGL_EXT_create_context_robustness"))
        self->handle = newest_context(display, config, validate, true);
    if (bound && !self->handle)
        self->handle = newest_context(display, config, validate, false);
    if (!self->handle || !eglMakeCurrent(display, self->surface, self->surface, self->handle))
        return TX_LACKS(error, "it gives no %s context (EGL error 0x%04x)", TX_GLES ? "ES 3.0" : "3.3 core",
                        eglGetError());
    return TX_OK;
}

tx_status gl_context_create(const tx_open_params *const params, int32_t *const count,
                            tx_device_info *const info, gl_context **const out, tx_error *const error)
{
    gl_context *const self = *out = calloc(1, sizeof *self);
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    TX_TRY(egl_open_display(&self->display, params->index, count, info, error));
    return make_current(self, params->validate, error);
}

void gl_context_destroy(gl_context *const context)
{
    if (!context)
        return;
    if (context->handle) {
        eglMakeCurrent(context->display.handle, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(context->display.handle, context->handle);
    }
    egl_close_display(&context->display);
    free(context);
}

void *gl_context_function(const char *const name)
{
    return (void *)eglGetProcAddress(name);
}
