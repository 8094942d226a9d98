/* KTX2, KTX and DDS files, with their own levels, layers and faces. Rows are taken in the order stored. */
#ifndef TX_TEXTURE_FILE_H
#define TX_TEXTURE_FILE_H

#include "conformance/files/images/image_file.h"

/* Whether the bytes begin as one of the three, or as a Basis Universal file, which is refused by name. */
bool tx_is_texture_file(const tx_bytes *bytes);

/* A texture, and what its file says of it. */
typedef struct tx_texture_file {
    tx_texture *texture; /* the decoding of its blocks is deferred */
    bool premultiplied;
    bool wants_levels;  /* it has one level, and asks for the rest to be generated */
    bool srgb_disputed; /* its format says one thing, and its descriptor the other */
} tx_texture_file;

/* A file that asks for a swizzle, or holds luminance, gets that as the texture's. `options` may be NULL. */
tx_status tx_texture_file_decode(const char *path, const tx_bytes *bytes, const tx_picture_options *options,
                                 tx_texture_file *out, tx_error *error);

/* The bytes of a KTX2 file with the mip levels of a 2D texture whose format is neither packed nor compressed.
 * The caller frees them. */
tx_status tx_ktx2_encode(const tx_texture *texture, bool premultiplied, tx_bytes *out, tx_error *error);

/* Converts the texels of a level as its texture's swizzle shows them. Normalised values keep their size, and
 * integers their number. */
void tx_convert_texels(const tx_texture *from, const tx_level *level, tx_format to, uint8_t *out);

/* Reads four of r, g, b, a, 0 and 1. A channel that shows itself becomes the identity. */
bool tx_swizzle_parse(const char *text, tx_swizzle out[4]);

/* What the three readers share. */

typedef struct tx_container {
    const char *path;
    const tx_bytes *bytes;
    const tx_picture_options *options;
    tx_error *error;
    bool big_endian;
    tx_texture_file read;
} tx_container;

/* As a header has it: 0 for an axis that the texture lacks, and for the layers of one that is no array. */
typedef struct tx_container_shape {
    tx_format format;
    uint32_t size[3], layers, faces, levels;
    uint32_t most_inflation; /* of the file's bytes into texels; 1 without supercompression */
} tx_container_shape;

#define TX_CONTAINER_FAIL(file, text, ...) \
    TX_FAIL((file)->error, TX_INVALID, "%s: " text, (file)->path, __VA_ARGS__)

/* 0 beyond the end. */
uint32_t tx_container_word(const tx_container *file, uint64_t offset);

/* Fails, naming `what`, unless the file reaches that far. */
tx_status tx_container_require(const tx_container *file, uint64_t offset, uint64_t size, const char *what);

/* Makes file->read.texture, unless the file is too short to hold even its first level. */
tx_status tx_container_create(tx_container *file, const tx_container_shape *shape);

tx_status tx_ktx2_decode(tx_container *file);
tx_status tx_ktx_decode(tx_container *file);
tx_status tx_dds_decode(tx_container *file);

#endif
