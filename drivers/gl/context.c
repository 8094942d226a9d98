/* The context, and what it says of itself. */
#include "drivers/common/naming.h"
#include "drivers/gl/gl_device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/* GL_VERSION is "4.6 (Core Profile) Mesa 25.0.7", "OpenGL ES 3.2 NVIDIA 550.54" or "4.6.0 -
 * Build 31.0.101.4502": the driver's part follows the API's. */
static const char *driver_version_in(const char *version)
{
    version += strcspn(version, "0123456789");
    version += strcspn(version, " ");
    version += strspn(version, " ");
    static const char *const LEADS[] = {"Profile) ", "Profile Context ", "- Build "};
    for (size_t i = 0; i < TX_COUNT(LEADS); i++)
        if (strstr(version, LEADS[i]))
            return strstr(version, LEADS[i]) + strlen(LEADS[i]);
    return version;
}

void gl_identify(tx_device_info *const info)
{
    snprintf(info->renderer, sizeof info->renderer, "%s", gl_context_string(GL_RENDERER));
    snprintf(info->driver, sizeof info->driver, "%s", gl_context_string(GL_VERSION));
    snprintf(info->driver_version, sizeof info->driver_version, "%.127s", driver_version_in(info->driver));
    snprintf(info->vendor, sizeof info->vendor, "%s", gl_context_string(GL_VENDOR));
    tx_name_device(info);
}

static void describe(const tx_device *const device, tx_device_info *const info)
{
    gl_identify(info);
    snprintf(info->api_version, sizeof info->api_version, "OpenGL%s %d.%d", TX_GLES ? " ES" : "",
             device->version / 10, device->version % 10);
    if (TX_WEBGL)
        snprintf(info->api_version, sizeof info->api_version, "WebGL 2.0");
    if (gl_context_has_extension("GL_EXT_memory_object") && gl_integer(GL_NUM_DEVICE_UUIDS_EXT) > 0)
        glGetUnsignedBytei_vEXT(GL_DEVICE_UUID_EXT, 0, info->uuid);
    /* A driver that refuses only that is still worth testing. */
    glGetError();
    info->limits = (tx_limits){.api = TX_WEBGL  ? TX_API_WEBGL
                                      : TX_GLES ? TX_API_GLES
                                                : TX_API_GL,
                               .subpixel_bits = gl_integer(GL_SUBPIXEL_BITS),
                               .max_lod_bias = gl_float(GL_MAX_TEXTURE_LOD_BIAS)};
}

static void find_reset_status(tx_device *const device)
{
    if (TX_WEBGL || gl_has(device, 45, 32, NULL))
        device->reset_status = gl_context_function("glGetGraphicsResetStatus");
    else if (gl_has(device, 0, 0, TX_GLES ? "GL_EXT_robustness" : "GL_ARB_robustness"))
        device->reset_status =
            gl_context_function(TX_GLES ? "glGetGraphicsResetStatusEXT" : "glGetGraphicsResetStatusARB");
}

static tx_status start_validation(tx_device *const device, tx_error *const error)
{
    if (!gl_has(device, 43, 32, "GL_KHR_debug"))
        return TX_FAIL(error, TX_DEVICE_ERROR, "validation needs GL_KHR_debug");
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    /* Before ES 3.2 the function has only its suffixed name, and libepoxy would look for the plain one. */
    const PFNGLDEBUGMESSAGECALLBACKPROC set_callback = gl_context_function(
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

static tx_status start(tx_device *const device, const tx_open_params *const params, int32_t *const count,
                       tx_device_info *const info, tx_error *const error)
{
    TX_TRY(gl_context_create(params, count, info, &device->context, error));
    device->version = gl_context_version();
    find_reset_status(device);
    describe(device, info);

    if (params->validate)
        TX_TRY(start_validation(device, error));
    set_conventions(device);
    TX_TRY(gl_try_reading_back(device, error));
    return gl_check("setting up the context", error);
}

tx_status gl_open(const tx_open_params *const params, int32_t *const count, tx_device_info *const info,
                  tx_device **const out, tx_error *const error)
{
    *out = calloc(1, sizeof **out);
    return *out ? start(*out, params, count, info, error) : TX_OUT_OF_MEMORY(error);
}

static void empty(tx_device *const device)
{
    gl_drop_programs(device, 0);
    gl_context_destroy(device->context);
    *device = (tx_device){0};
}

void gl_close(tx_device *const device)
{
    empty(device);
    free(device);
}

tx_status gl_reopen(tx_device *const device, tx_error *const error)
{
    empty(device);
    return start(device, &(const tx_open_params){0}, &(int32_t){0}, &(tx_device_info){0}, error);
}
