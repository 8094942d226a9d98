/* NumPy's .npy: a Python dictionary that describes an array, and then its numbers. */
#include "conformance/files/images/image_file.h"
#include "reference/stages/units.h"
#include "util/codec.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>

#define MAGIC "\x93NUMPY"
#define MAGIC_AND_VERSION 8
#define HEADER_ALIGNMENT 64

/* NumPy's own limit. */
#define MOST_HEADER_BYTES 10000

static const struct element {
    const char *name;
    size_t bytes;
    tx_format format;
} ELEMENTS[] = {{"f2", 2, TX_FORMAT_RGBA16F},
                {"f4", 4, TX_FORMAT_RGBA32F},
                {"f8", 8, TX_FORMAT_RGBA32F},
                {"u1", 1, TX_FORMAT_RGBA8},
                {"u2", 2, TX_FORMAT_RGBA16}};

typedef struct array {
    const struct element *element;
    bool big_endian, fortran_order;
    size_t height, width, channels;
    const uint8_t *data;
} array;

/* Empty if there is no such key. */
static const char *value_of(const char *const header, const char *const key)
{
    const char *const found = strstr(header, key);
    const char *const colon = found ? strchr(found, ':') : NULL;
    return colon ? colon + 1 + strspn(colon + 1, " ") : "";
}

static tx_status read_element(const char *const header, array *const out, tx_error *const cause)
{
    char type[16] = "";
    sscanf(value_of(header, "descr"), "%*1['\"]%15[^'\"]", type);
    out->big_endian = type[0] == '>';
    for (size_t i = 0; i < TX_COUNT(ELEMENTS); i++)
        if (strcmp(type + strspn(type, "<>|="), ELEMENTS[i].name) == 0) {
            out->element = &ELEMENTS[i];
            return TX_OK;
        }
    return TX_FAIL(cause, TX_INVALID,
                   "its elements are \"%s\"; save it as float16, float32, float64, uint8 or uint16", type);
}

static tx_status read_shape(const char *const header, array *const out, tx_error *const cause)
{
    const char *const shape = value_of(header, "shape");
    size_t sizes[4] = {0, 0, 1}, axes = 0;
    bool fits = true;
    for (const char *at = shape + strspn(shape, "( "); axes < TX_COUNT(sizes) && *at >= '0' && *at <= '9';) {
        char *end;
        const unsigned long long size = strtoull(at, &end, 10);
        fits = fits && size >= 1 && size <= INT32_MAX;
        sizes[axes++] = (size_t)size;
        at = end + strspn(end, "L, ");
    }
    if (!fits || axes < 2 || axes > 3 || sizes[2] == 2 || sizes[2] > 4)
        return TX_FAIL(cause, TX_INVALID, "its shape is %.*s), and an image's is (height, width, 4)",
                       tx_imin((int32_t)strcspn(shape, ")"), 60), shape);
    out->height = sizes[0];
    out->width = sizes[1];
    out->channels = sizes[2];
    return TX_OK;
}

static tx_status read_header(const tx_bytes *const bytes, array *const out, tx_error *const cause)
{
    tx_codec io = {.mode = TX_READ, .data = bytes->data, .size = bytes->size};
    uint8_t start[MAGIC_AND_VERSION] = {0};
    tx_codec_values(&io, start, sizeof start, 1);
    const uint8_t version = start[strlen(MAGIC)];
    if (!io.failed && (version < 1 || version > 3))
        return TX_FAIL(cause, TX_INVALID, "it is of version %d, and texact reads 1 to 3", version);
    uint16_t short_length = 0;
    if (version == 1)
        tx_codec_values(&io, &short_length, 1, sizeof short_length);
    const size_t length = version == 1 ? short_length : tx_codec_word(&io, 0);
    char header[MOST_HEADER_BYTES + 1] = "";
    if (length <= MOST_HEADER_BYTES)
        tx_codec_values(&io, header, length, 1);
    if (io.failed || length > MOST_HEADER_BYTES)
        return TX_FAIL(cause, TX_INVALID, "its header is cut short or damaged");
    TX_TRY(read_element(header, out, cause));
    TX_TRY(read_shape(header, out, cause));
    out->fortran_order = *value_of(header, "fortran_order") == 'T';
    out->data = bytes->data + io.at;
    const double needed =
        (double)out->height * (double)out->width * (double)(out->channels * out->element->bytes);
    if ((double)(io.size - io.at) == needed)
        return TX_OK;
    return TX_FAIL(cause, TX_INVALID, "it is %s than its header says",
                   (double)(io.size - io.at) < needed ? "shorter" : "longer");
}

static double value_at(const array *const self, const size_t y, const size_t x, const size_t c)
{
    const size_t index = self->fortran_order ? (c * self->width + x) * self->height + y
                                             : (y * self->width + x) * self->channels + c;
    const size_t size = self->element->bytes;
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | self->data[index * size + (self->big_endian ? i : size - 1 - i)];
    if (self->element->name[0] == 'u')
        return (double)bits / (size == 1 ? UINT8_MAX : UINT16_MAX);
    if (size == 2)
        return tx_half_to_float((uint16_t)bits);
    double wide;
    float narrow;
    memcpy(&wide, &bits, sizeof wide);
    memcpy(&narrow, &(const uint32_t){(uint32_t)bits}, sizeof narrow);
    return size == 8 ? wide : narrow;
}

static tx_status read_picture(const tx_bytes *const bytes, const tx_picture_options *const options,
                              tx_texture **const out, tx_error *const cause)
{
    array self;
    TX_TRY(read_header(bytes, &self, cause));
    const tx_format format = self.element->format;
    const tx_texture_desc desc = {TX_TEXTURE_2D, format, {(int32_t)self.width, (int32_t)self.height}, 1};
    TX_TRY(tx_texture_admit(options, &desc, out, cause));
    for (size_t y = 0; y < self.height; y++)
        for (size_t x = 0; x < self.width; x++) {
            double color[4] = {0, 0, 0, 1};
            for (size_t c = 0; c < self.channels; c++)
                color[c] = value_at(&self, y, x, c);
            if (self.channels == 1)
                color[1] = color[2] = color[0];
            void *const texel = tx_level_texel(*out, &(*out)->levels[0], (int32_t)x, (int32_t)y, 0);
            /* Encoding would lose the sign of a zero. */
            const float exact[4] = {(float)color[0], (float)color[1], (float)color[2], (float)color[3]};
            if (format == TX_FORMAT_RGBA32F)
                memcpy(texel, exact, sizeof exact);
            else
                tx_texel_encode(format, color, texel);
        }
    return TX_OK;
}

tx_status tx_npy_decode(const char *const path, const tx_bytes *const bytes,
                        const tx_picture_options *const options, tx_texture **const out,
                        tx_error *const error)
{
    tx_error cause;
    const tx_status status = read_picture(bytes, options, out, &cause);
    return status == TX_OK ? TX_OK
                           : TX_FAIL(error, status, "%s: cannot read this .npy: %s", path, cause.message);
}

tx_status tx_npy_encode(const float *const values, const size_t *const shape, const size_t axes,
                        tx_bytes *const out, tx_error *const error)
{
    char header[4 * HEADER_ALIGNMENT];
    size_t count = 1;
    int length = snprintf(header, sizeof header, "{'descr': '<f4', 'fortran_order': False, 'shape': (");
    for (size_t i = 0; i < axes; i++) {
        length += snprintf(header + length, sizeof header - (size_t)length, "%zu, ", shape[i]);
        count *= shape[i];
    }
    const int before = MAGIC_AND_VERSION + sizeof(uint16_t);
    const int padding = HEADER_ALIGNMENT - 1 - (before + length + (int)strlen(")}")) % HEADER_ALIGNMENT;
    length += snprintf(header + length, sizeof header - (size_t)length, ")}%*s\n", padding, "");

    const size_t size = (size_t)before + (size_t)length + count * sizeof *values;
    *out = (tx_bytes){malloc(size), size};
    if (!out->data)
        return TX_OUT_OF_MEMORY(error);
    tx_codec io = {.mode = TX_WRITE, .data = out->data, .size = size};
    tx_codec_values(&io, MAGIC "\1", MAGIC_AND_VERSION, 1);
    tx_codec_values(&io, &(uint16_t){(uint16_t)length}, 1, sizeof(uint16_t));
    tx_codec_values(&io, header, (size_t)length, 1);
    tx_codec_values(&io, (float *)values, count, sizeof *values);
    return TX_OK;
}
