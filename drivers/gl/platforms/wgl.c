/* WGL has no list of GPUs: Windows gives a program the one that its graphics settings name. */
#include "drivers/gl/gl_device.h"

#include <epoxy/wgl.h>
#include <stdlib.h>

struct gl_context {
    HWND window; /* never shown */
    HDC surface;
    HGLRC first, handle; /* only through a context of the old kind can one ask for a core profile */
};

static bool make_first_context(gl_context *const self)
{
    const WNDCLASSA kind = {.style = CS_OWNDC,
                            .lpfnWndProc = DefWindowProcA,
                            .hInstance = GetModuleHandleA(NULL),
                            .lpszClassName = "texact"};
    const PIXELFORMATDESCRIPTOR wanted = {.nSize = sizeof wanted,
                                          .nVersion = 1,
                                          .dwFlags =
                                              PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
                                          .iPixelType = PFD_TYPE_RGBA,
                                          .cColorBits = 32};
    RegisterClassA(&kind);
    self->window =
        CreateWindowA(kind.lpszClassName, "", WS_POPUP, 0, 0, 1, 1, NULL, NULL, kind.hInstance, NULL);
    self->surface = self->window ? GetDC(self->window) : NULL;
    if (self->surface && SetPixelFormat(self->surface, ChoosePixelFormat(self->surface, &wanted), &wanted))
        self->first = wglCreateContext(self->surface);
    return self->first && wglMakeCurrent(self->surface, self->first);
}

static HGLRC newest_context(HDC surface, const bool validate, const bool reports_resets)
{
    static const int VERSIONS[] = GL_VERSIONS;
    HGLRC context = NULL;
    for (const int *version = VERSIONS; *version && !context; version++) {
        /* Without a profile's mask, it is the core profile. */
        const int attributes[] = {WGL_CONTEXT_MAJOR_VERSION_ARB,
                                  *version / 10,
                                  WGL_CONTEXT_MINOR_VERSION_ARB,
                                  *version % 10,
                                  WGL_CONTEXT_FLAGS_ARB,
                                  validate ? WGL_CONTEXT_DEBUG_BIT_ARB : 0,
                                  reports_resets ? WGL_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB : 0,
                                  WGL_LOSE_CONTEXT_ON_RESET_ARB,
                                  0};
        context = wglCreateContextAttribsARB(surface, NULL, attributes);
    }
    return context;
}

tx_status gl_context_create(const tx_open_params *const params, int32_t *const count,
                            tx_device_info *const info, gl_context **const out, tx_error *const error)
{
    gl_context *const self = *out = calloc(1, sizeof *self);
    *count = 1;
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    if (!make_first_context(self))
        return TX_LACKS(error, "Windows gives no OpenGL context (error %lu)", GetLastError());
    /* So that a driver that is too old still has its name. */
    gl_identify(info);
    if (!gl_context_function("wglCreateContextAttribsARB"))
        return TX_LACKS(error, "%s has only OpenGL %s; install the GPU's own driver", info->renderer,
                        info->driver);
    if (epoxy_has_wgl_extension(self->surface, "WGL_ARB_create_context_robustness"))
        self->handle = newest_context(self->surface, params->validate, true);
    if (!self->handle)
        self->handle = newest_context(self->surface, params->validate, false);
    if (!self->handle || !wglMakeCurrent(self->surface, self->handle))
        return TX_LACKS(error, "it gives no 3.3 core context (error 0x%04lx)", GetLastError());
    return TX_OK;
}

void gl_context_destroy(gl_context *const context)
{
    if (!context)
        return;
    wglMakeCurrent(NULL, NULL);
    if (context->handle)
        wglDeleteContext(context->handle);
    if (context->first)
        wglDeleteContext(context->first);
    if (context->window)
        DestroyWindow(context->window);
    free(context);
}

void *gl_context_function(const char *const name)
{
    return (void *)wglGetProcAddress(name);
}
