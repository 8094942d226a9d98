#include "drivers/gl/gl_device.h"

#include <stdlib.h>
#include <string.h>

/* In webgl.js. The first waits until the page is in sight, if that is what it takes, and may give 0. */
int32_t webgl_create(void);
void webgl_destroy(int32_t handle);
bool webgl_enable(const char *extension);
void webgl_describe(unsigned name, char *text, size_t size);
bool webgl_is_lost(void);
bool webgl_is_hidden(void);

struct gl_context {
    int32_t handle;
};

tx_status gl_context_create(const tx_open_params *const params, int32_t *const count,
                            tx_device_info *const info, gl_context **const out, tx_error *const error)
{
    (void)params;
    (void)info;
    *count = 1;
    *out = calloc(1, sizeof **out);
    if (!*out)
        return TX_OUT_OF_MEMORY(error);
    (*out)->handle = webgl_create();
    return (*out)->handle ? TX_OK : TX_LACKS(error, "this browser gives no WebGL 2 context");
}

void gl_context_destroy(gl_context *const context)
{
    if (context && context->handle)
        webgl_destroy(context->handle);
    free(context);
}

int gl_context_version(void)
{
    return 30;
}

/* An extension does nothing until it has been asked for, which the adapter does before each use. */
bool gl_context_has_extension(const char *const name)
{
    static const char *const RENAMED[][2] = {
        {"GL_EXT_texture_compression_s3tc", "WEBGL_compressed_texture_s3tc"},
        {"GL_EXT_texture_compression_s3tc_srgb", "WEBGL_compressed_texture_s3tc_srgb"},
        {"GL_KHR_texture_compression_astc_ldr", "WEBGL_compressed_texture_astc"},
        {"GL_EXT_blend_func_extended", "WEBGL_blend_func_extended"}};
    for (size_t i = 0; i < TX_COUNT(RENAMED); i++)
        if (strcmp(name, RENAMED[i][0]) == 0)
            return webgl_enable(RENAMED[i][1]);
    return webgl_enable(name + (strncmp(name, "GL_", 3) == 0 ? 3 : 0));
}

const char *gl_context_string(const unsigned name)
{
    static char text[256];
    webgl_describe(name, text, sizeof text);
    return text;
}

bool gl_context_is_in_background(void)
{
    return webgl_is_hidden();
}

static GLenum reset_status(void)
{
    return webgl_is_lost() ? GL_UNKNOWN_CONTEXT_RESET : GL_NO_ERROR;
}

void *gl_context_function(const char *const name)
{
    return strcmp(name, "glGetGraphicsResetStatus") == 0 ? (void *)reset_status : NULL;
}
