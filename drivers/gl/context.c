/* The context, and what it says of itself. */
#include "drivers/common/naming.h"
#include "drivers/gl/gl_device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
                               : TX_FAIL(error, code == GL_OUT_OF_MEMORY ? TX_NO_MEMORY : TX_DEVICE_ERROR,
                                         "GL error 0x%04x while %s", code, step);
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

/* NVIDIA gives exactly the version that is asked for, so the newest is asked for first. */
static EGLContext newest_context(EGLDisplay display, EGLConfig config, const bool validate)
{
    static const EGLint VERSIONS[2][9] = {{46, 45, 44, 43, 42, 41, 40, 33}, {32, 31, 30}};
    EGLContext context = EGL_NO_CONTEXT;
    for (const EGLint *version = VERSIONS[TX_GLES]; *version && !context; version++) {
        const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                     *version / 10,
                                     EGL_CONTEXT_MINOR_VERSION,
                                     *version % 10,
                                     EGL_CONTEXT_FLAGS_KHR,
                                     validate ? EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR : 0,
                                     TX_GLES ? EGL_NONE : EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                     EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                     EGL_NONE};
        context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
    }
    return context;
}

static tx_status create_context(tx_device *const device, const bool validate, tx_error *const error)
{
    const char *const extensions = eglQueryString(device->display, EGL_EXTENSIONS);
    const bool needs_surface = !tx_list_has(extensions, "EGL_KHR_surfaceless_context");
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint configs = 0;
    const EGLint wanted[] = {EGL_SURFACE_TYPE, needs_surface ? EGL_PBUFFER_BIT : 0, EGL_RENDERABLE_TYPE,
                             TX_GLES ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_BIT, EGL_NONE};
    if (needs_surface || !tx_list_has(extensions, "EGL_KHR_no_config_context"))
        eglChooseConfig(device->display, wanted, &config, 1, &configs);
    if (needs_surface && configs)
        device->surface = eglCreatePbufferSurface(device->display, config,
                                                  (const EGLint[]){EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE});
    if (eglBindAPI(TX_GLES ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        device->context = newest_context(device->display, config, validate);
    if (!device->context ||
        !eglMakeCurrent(device->display, device->surface, device->surface, device->context))
        return TX_LACKS(error, "it gives no %s context (EGL error 0x%04x)", TX_GLES ? "ES 3.0" : "3.3 core",
                        eglGetError());
    device->version = epoxy_gl_version();
    return TX_OK;
}

/* GL_VERSION is "4.6 (Core Profile) Mesa 25.0.7" or "OpenGL ES 3.2 NVIDIA 550.54": the driver's part follows
 * the API's. */
static const char *driver_version_in(const char *version)
{
    version += strcspn(version, "0123456789");
    version += strcspn(version, " ");
    version += strspn(version, " ");
    const char *const profile = strstr(version, "Profile) ");
    return profile ? profile + strlen("Profile) ") : version;
}

static void describe(const tx_device *const device, tx_device_info *const info)
{
    snprintf(info->renderer, sizeof info->renderer, "%s", (const char *)glGetString(GL_RENDERER));
    snprintf(info->driver, sizeof info->driver, "%s", (const char *)glGetString(GL_VERSION));
    snprintf(info->driver_version, sizeof info->driver_version, "%.127s", driver_version_in(info->driver));
    snprintf(info->vendor, sizeof info->vendor, "%s", (const char *)glGetString(GL_VENDOR));
    snprintf(info->api_version, sizeof info->api_version, "OpenGL%s %d.%d", TX_GLES ? " ES" : "",
             device->version / 10, device->version % 10);
    if (epoxy_has_gl_extension("GL_EXT_memory_object") && gl_integer(GL_NUM_DEVICE_UUIDS_EXT) > 0)
        glGetUnsignedBytei_vEXT(GL_DEVICE_UUID_EXT, 0, info->uuid);
    /* A driver that refuses only that is still worth testing. */
    glGetError();
    info->limits = (tx_limits){.api = TX_GLES ? TX_API_GLES : TX_API_GL,
                               .subpixel_bits = gl_integer(GL_SUBPIXEL_BITS),
                               .max_lod_bias = gl_float(GL_MAX_TEXTURE_LOD_BIAS)};
    tx_name_device(info);
}

static tx_status start_validation(tx_device *const device, tx_error *const error)
{
    if (!gl_has(device, 43, 32, "GL_KHR_debug"))
        return TX_FAIL(error, TX_DEVICE_ERROR, "validation needs GL_KHR_debug");
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    /* Before ES 3.2 the function has only its suffixed name, and libepoxy would look for the plain one. */
    const PFNGLDEBUGMESSAGECALLBACKKHRPROC set_callback = (PFNGLDEBUGMESSAGECALLBACKKHRPROC)eglGetProcAddress(
        TX_GLES && device->version < 32 ? "glDebugMessageCallbackKHR" : "glDebugMessageCallback");
    if (!set_callback)
        return TX_FAIL(error, TX_DEVICE_ERROR, "the driver lists GL_KHR_debug, but lacks its functions");
    set_callback(on_message, &device->complaint);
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
        glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
        glEnable(GL_FRAMEBUFFER_SRGB);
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
    TX_TRY(gl_open_display(device, params->index, count, info, error));
    TX_TRY(create_context(device, params->validate, error));
    describe(device, info);
    if (!gl_has(device, 30, 32, "GL_EXT_color_buffer_float"))
        return TX_LACKS(error, "GL_EXT_color_buffer_float is needed to read results exactly");
    if (params->validate)
        TX_TRY(start_validation(device, error));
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
    gl_close_display(device);
    free(device);
}
