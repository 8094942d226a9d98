/* Some browsers add noise to the pixels that a page reads, so that it cannot tell one computer from another.
 */
#include "drivers/gl/gl_device.h"

#include <stdlib.h>
#include <string.h>

/* The noise may be in only a few pixels of an image, and not in every image. */
#define SIDE 128
#define ROUNDS 4

#define NOISE "this browser adds noise to the pixels that a page reads, against fingerprinting"

static void fill_pattern(const tx_format format, const uint32_t round, uint32_t *const words,
                         const size_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t mixed = (i + round * 7919) * 2654435761U;
        /* Floats from 0.5 to 1. */
        words[i] = format == TX_FORMAT_RGBA32F ? 0x3f000000 | mixed >> 9 : mixed;
    }
}

/* No shader and no filter has a part in this, so the driver's arithmetic cannot be what differs. */
static bool comes_back_whole(const tx_device *const device, const tx_format format, uint32_t *const words)
{
    const gl_format form = gl_format_of(format);
    const size_t count = (size_t)SIDE * SIDE * (size_t)tx_format_describe(format)->bytes / sizeof *words;
    bool whole = true;
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[2]);
    for (uint32_t round = 0; round < ROUNDS && whole; round++) {
        fill_pattern(format, round, words, count);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)form.internal, SIDE, SIDE, 0, form.layout, form.type, words);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
        glReadPixels(0, 0, SIDE, SIDE, form.layout, form.type, words + count);
        whole = memcmp(words, words + count, count * sizeof *words) == 0;
    }
    glDeleteTextures(1, &texture);
    return whole;
}

static bool renders_floats(const tx_device *const device)
{
    return gl_has(device, 30, 32, "GL_EXT_color_buffer_float");
}

tx_status gl_try_reading_back(tx_device *const device, tx_error *const error)
{
    device->reads_bits = !renders_floats(device);
    if (!TX_WEBGL)
        return TX_OK;
    uint32_t *const words = calloc((size_t)2 * SIDE * SIDE, sizeof(uint32_t[4]));
    if (!words)
        return TX_OUT_OF_MEMORY(error);
    device->alters_bytes = !comes_back_whole(device, TX_FORMAT_RGBA8, words);
    device->alters_floats = renders_floats(device) && !comes_back_whole(device, TX_FORMAT_RGBA32F, words);
    device->reads_bits = device->reads_bits || device->alters_floats;
    const bool usable = !device->reads_bits || comes_back_whole(device, TX_FORMAT_R32G32B32A32_UINT, words);
    free(words);
    TX_TRY(gl_check_reset(device, error));
    return usable ? TX_OK : TX_LACKS(error, NOISE);
}

tx_status gl_check_readable(const tx_device *const device, const tx_format format, tx_error *const error)
{
    const bool altered = tx_format_is_float(format) ? device->alters_floats : device->alters_bytes;
    return altered ? TX_LACKS(error, "exact read-back: " NOISE) : TX_OK;
}
