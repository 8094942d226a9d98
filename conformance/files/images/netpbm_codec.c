/* PGM and PPM, as text or binary, and PFM. */
#include "conformance/files/images/image_file.h"
#include "util/common.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct cursor {
    const uint8_t *at, *end;
} cursor;

/* The next word, after spaces and comments, as a number. NaN if it is none. */
static double next_number(cursor *const in)
{
    for (bool comment = false; in->at < in->end && (comment || isspace(*in->at) || *in->at == '#'); in->at++)
        comment = *in->at == '#' || (comment && *in->at != '\n' && *in->at != '\r');
    char word[32], *end;
    size_t length = 0;
    for (; in->at < in->end && !isspace(*in->at) && *in->at != '#' && length + 1 < sizeof word; in->at++)
        word[length++] = (char)*in->at;
    word[length] = '\0';
    const double value = strtod(word, &end);
    return length && end == word + length ? value : NAN;
}

static bool is_whole(const double value, const double least, const double most)
{
    return value >= least && value <= most && value == floor(value);
}

typedef struct header {
    int32_t size[2], channels, sample_bytes; /* 0 bytes for text */
    bool floats, little_endian;
    double top; /* the code of white */
} header;

static tx_status read_header(cursor *const in, header *const out, tx_error *const cause)
{
    const char kind = (char)in->at[1];
    in->at += 2;
    const double width = next_number(in), height = next_number(in), scale = next_number(in);
    *out =
        (header){.channels = strchr("36F", kind) ? 3 : 1, .floats = kind == 'F' || kind == 'f', .top = scale};
    if (!is_whole(width, 1, INT32_MAX) || !is_whole(height, 1, INT32_MAX))
        return TX_FAIL(cause, TX_INVALID, "its header has no valid size");
    if (out->floats && fabs(scale) != 1)
        return TX_FAIL(cause, TX_INVALID,
                       "its scale is %g, and programs disagree on what that means; save it with 1 or -1",
                       scale);
    if (!out->floats && !is_whole(scale, 1, UINT16_MAX))
        return TX_FAIL(cause, TX_INVALID, "its largest value must be from 1 to 65535");
    out->size[0] = (int32_t)width;
    out->size[1] = (int32_t)height;
    out->little_endian = scale < 0;
    out->sample_bytes = out->floats ? 4 : strchr("23", kind) ? 0 : scale > UINT8_MAX ? 2 : 1;
    const double needed = width * height * out->channels * tx_imax(1, out->sample_bytes);
    if ((double)(in->end - in->at) - 1 < needed)
        return TX_FAIL(cause, TX_INVALID, "the file is cut short");
    if (!out->sample_bytes)
        return TX_OK;
    /* One space ends the header. A writer in text mode leaves two, which shows in the length. */
    in->at += (double)(in->end - in->at) - 2 == needed && memcmp(in->at, "\r\n", 2) == 0 ? 2 : 1;
    return (double)(in->end - in->at) > needed + 1
               ? TX_FAIL(cause, TX_INVALID,
                         "it is longer than its header says; save one picture, in binary mode")
               : TX_OK;
}

static double next_sample(cursor *const in, const header *const layout)
{
    if (!layout->sample_bytes)
        return next_number(in);
    uint32_t bits = 0;
    for (int32_t i = 0; i < layout->sample_bytes; i++)
        bits = bits << 8 | in->at[layout->little_endian ? layout->sample_bytes - 1 - i : i];
    in->at += layout->sample_bytes;
    float number;
    memcpy(&number, &bits, sizeof number);
    return layout->floats ? (double)number : bits;
}

static tx_status read_picture(cursor *const in, const tx_picture_options *const options,
                              tx_texture **const out, tx_error *const cause)
{
    header layout;
    TX_TRY(read_header(in, &layout, cause));
    /* Any other depth is converted to the first of these that holds it exactly, or else to binary32. */
    const tx_format format = layout.floats                       ? TX_FORMAT_RGBA32F
                             : fmod(UINT8_MAX, layout.top) == 0  ? TX_FORMAT_RGBA8
                             : fmod(UINT16_MAX, layout.top) == 0 ? TX_FORMAT_RGBA16
                                                                 : TX_FORMAT_RGBA32F;
    TX_TRY(tx_texture_admit(
        options, &(const tx_texture_desc){TX_TEXTURE_2D, format, {layout.size[0], layout.size[1]}, 1}, out,
        cause));
    for (int32_t y = 0; y < layout.size[1]; y++)
        for (int32_t x = 0; x < layout.size[0]; x++) {
            double color[4] = {0, 0, 0, 1};
            for (int32_t c = 0; c < layout.channels; c++) {
                color[c] = next_sample(in, &layout);
                if (!layout.floats && !is_whole(color[c], 0, layout.top))
                    return TX_FAIL(cause, TX_INVALID, "pixel (%d, %d) is missing, or is not from 0 to %g", x,
                                   y, layout.top);
                color[c] /= fabs(layout.top);
            }
            if (layout.channels == 1)
                color[1] = color[2] = color[0];
            /* A PFM starts with its bottom row. */
            tx_texel_encode(
                format, color,
                tx_level_texel(*out, &(*out)->levels[0], x, layout.floats ? layout.size[1] - 1 - y : y, 0));
        }
    return TX_OK;
}

tx_status tx_netpbm_decode(const char *const path, const tx_bytes *const bytes,
                           const tx_picture_options *const options, tx_texture **const out,
                           tx_error *const error)
{
    tx_error cause;
    const tx_status status =
        read_picture(&(cursor){bytes->data, bytes->data + bytes->size}, options, out, &cause);
    if (status == TX_OK)
        return TX_OK;
    tx_texture_destroy(out);
    return TX_FAIL(error, status, "%s: cannot read this PPM, PGM or PFM: %s", path, cause.message);
}
