/* EGL displays and contexts, with no window system. */
#include "gl_device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DEVICES 64

bool gl_has(const tx_device *const device, const int desktop, const int es, const char *const extension)
{
    const int since = TX_GLES ? es : desktop;
    return (since && device->version >= since) || (extension && epoxy_has_gl_extension(extension));
}

GLint gl_integer(const GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

GLfloat gl_float(const GLenum name)
{
    GLfloat value = 0;
    glGetFloatv(name, &value);
    return value;
}

tx_status gl_check(const char *const step, tx_error *const error)
{
    const GLenum code = glGetError();
    return code == GL_NO_ERROR ? TX_OK
                               : TX_FAIL(error, TX_DEVICE_ERROR, "GL error 0x%04x while %s", code, step);
}

static void GLAPIENTRY on_message(const GLenum source, const GLenum type, const GLuint id,
                                  const GLenum severity, const GLsizei length, const GLchar *const message,
                                  const void *const user)
{
    (void)source;
    (void)id;
    (void)severity;
    (void)length;
    tx_error *const complaint = (tx_error *)user;
    const bool serious = type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR ||
                         type == GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR || type == GL_DEBUG_TYPE_PORTABILITY;
    if (serious && !complaint->message[0])
        tx_error_set(complaint, "KHR_debug: %s", message);
}

static bool initialise(tx_device *const device, const EGLenum platform, void *const native)
{
    device->display = eglGetPlatformDisplayEXT(platform, native, NULL);
    if (device->display && !eglInitialize(device->display, NULL, NULL))
        device->display = EGL_NO_DISPLAY;
    return device->display != EGL_NO_DISPLAY;
}

static tx_status open_display(tx_device *const device, const int32_t index, int32_t *const count,
                              tx_error *const error)
{
    if (!epoxy_has_egl())
        return TX_LACKS(error, "libEGL is not installed");
    const char *const client = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    const bool surfaceless = tx_list_has(client, "EGL_MESA_platform_surfaceless");
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint found = 0;
    /* Mesa's own ways of choosing a driver are for its default display, so a user who set one gets that. */
    const bool steered = surfaceless && (getenv("LIBGL_ALWAYS_SOFTWARE") || getenv("GALLIUM_DRIVER") ||
                                         getenv("MESA_LOADER_DRIVER_OVERRIDE") || getenv("DRI_PRIME"));
    if (steered || !tx_list_has(client, "EGL_EXT_platform_device") ||
        !eglQueryDevicesEXT(MAX_DEVICES, devices, &found))
        found = 0;
    *count = found ? found : surfaceless;
    if (index >= *count)
        return TX_LACKS(error, "EGL has no device that works without a display");
    if (found ? initialise(device, EGL_PLATFORM_DEVICE_EXT, devices[index])
              : initialise(device, EGL_PLATFORM_SURFACELESS_MESA, NULL))
        return TX_OK;
    return TX_LACKS(error, "eglInitialize failed with 0x%04x", eglGetError());
}

static tx_status create_context(tx_device *const device, const bool validate, tx_error *const error)
{
    const char *const extensions = eglQueryString(device->display, EGL_EXTENSIONS);
    if (!tx_list_has(extensions, "EGL_KHR_surfaceless_context"))
        return TX_LACKS(error, "EGL_KHR_surfaceless_context is needed");
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint configs = 0;
    const EGLint wanted[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE,
                             TX_GLES ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_BIT, EGL_NONE};
    if (!tx_list_has(extensions, "EGL_KHR_no_config_context"))
        eglChooseConfig(device->display, wanted, &config, 1, &configs);
    /* Drivers give their newest version that is compatible with the one asked for. */
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                 3,
                                 EGL_CONTEXT_MINOR_VERSION,
                                 TX_GLES ? 0 : 3,
                                 EGL_CONTEXT_FLAGS_KHR,
                                 validate ? EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR : 0,
                                 TX_GLES ? EGL_NONE : EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                 EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                 EGL_NONE};
    if (eglBindAPI(TX_GLES ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        device->context = eglCreateContext(device->display, config, EGL_NO_CONTEXT, attributes);
    if (!device->context || !eglMakeCurrent(device->display, EGL_NO_SURFACE, EGL_NO_SURFACE, device->context))
        return TX_LACKS(error, "it gives no %s context (EGL error 0x%04x)", TX_GLES ? "ES 3.0" : "3.3 core",
                        eglGetError());
    device->version = epoxy_gl_version();
    return TX_OK;
}

/* Undoes the defaults in which GL differs from the reference's conventions. */
static void set_conventions(tx_device *const device)
{
    glDisable(GL_DITHER);
    glFrontFace(GL_CCW); /* GL's y runs up, so this is clockwise with row 0 on top */
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    if (!TX_GLES) {
        glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
        glEnable(GL_FRAMEBUFFER_SRGB);
        glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    }
    device->clip_control = gl_has(device, 45, 0, TX_GLES ? "GL_EXT_clip_control" : "GL_ARB_clip_control");
    if (device->clip_control)
        (TX_GLES ? glClipControlEXT : glClipControl)(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glGenVertexArrays(1, &device->vertex_array);
    glBindVertexArray(device->vertex_array);
    glGenBuffers(1, &device->buffer);
    glGenFramebuffers(TX_COUNT(device->framebuffers), device->framebuffers);
    glGenRenderbuffers(TX_COUNT(device->renderbuffers), device->renderbuffers);
}

tx_status gl_open(const tx_open_params *const params, int32_t *const count, tx_device_info *const info,
                  tx_device **const out, tx_error *const error)
{
    tx_device *const device = *out = calloc(1, sizeof *device);
    if (!device)
        return TX_OUT_OF_MEMORY(error);
    TX_TRY(open_display(device, params->index, count, error));
    TX_TRY(create_context(device, params->validate, error));
    snprintf(info->renderer, sizeof info->renderer, "%s", (const char *)glGetString(GL_RENDERER));
    snprintf(info->driver, sizeof info->driver, "%s", (const char *)glGetString(GL_VERSION));
    snprintf(info->api_version, sizeof info->api_version, "OpenGL%s %d.%d", TX_GLES ? " ES" : "",
             device->version / 10, device->version % 10);
    info->limits = (tx_limits){.api = TX_GLES ? TX_API_GLES : TX_API_GL,
                               .subpixel_bits = gl_integer(GL_SUBPIXEL_BITS),
                               .max_lod_bias = gl_float(GL_MAX_TEXTURE_LOD_BIAS)};
    tx_name_device(info);
    if (!gl_has(device, 30, 32, "GL_EXT_color_buffer_float"))
        return TX_LACKS(error, "GL_EXT_color_buffer_float is needed to read results exactly");
    if (params->validate) {
        if (!gl_has(device, 43, 32, "GL_KHR_debug"))
            return TX_FAIL(error, TX_DEVICE_ERROR, "validation needs GL_KHR_debug");
        glEnable(GL_DEBUG_OUTPUT);
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
        glDebugMessageCallback(on_message, &device->complaint);
    }
    set_conventions(device);
    return gl_check("setting up the context", error);
}

void gl_close(tx_device *const device)
{
    while (device->programs) {
        gl_program *const doomed = device->programs;
        device->programs = doomed->next;
        free(doomed);
    }
    if (device->context) {
        eglMakeCurrent(device->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(device->display, device->context);
    }
    if (device->display)
        eglTerminate(device->display);
    free(device);
}
