/* PNG, EXR, PPM, PGM, PFM and .npy. Samples are taken as stored: gamma, sRGB and ICC chunks change nothing.
 */
#ifndef TX_IMAGE_FILE_H
#define TX_IMAGE_FILE_H

#include "conformance/files/output.h"
#include "conformance/files/warning.h"

/* The value of a PNG's "Software" text and of an EXR's "software" attribute. */
#define TX_SOFTWARE_MARK "texact"

#define TX_MAX_PICTURE_BYTES ((size_t)4095 << 20)

/* NULL stands for all zeros. Naming a layer or a part of anything but an EXR is an error. */
typedef struct tx_picture_options {
    const char *layer;
    const char *part; /* its name, or its number from 0 */
    tx_warner warner;
    /* May refuse a texture from its file's header, before any texel is inflated. NULL admits all. */
    tx_status (*admit)(const void *context, const tx_texture_desc *desc, tx_error *error);
    const void *context;
    bool *tagged_srgb; /* if not NULL, set when a PNG has an sRGB chunk */
} tx_picture_options;

/* tx_texture_create, if the options admit it. */
static inline tx_status tx_texture_admit(const tx_picture_options *const options,
                                         const tx_texture_desc *const desc, tx_texture **const out,
                                         tx_error *const error)
{
    const tx_status status = options->admit ? options->admit(options->context, desc, error) : TX_OK;
    return status == TX_OK ? tx_texture_create(desc, out, error) : status;
}

/* Reads a file, told by its contents, as a 2D texture of one level. A PNG gives rgba8, or rgba16 if it has
 * 16 bits; an EXR gives rgba16f if all its colour is half, else rgba32f. Grey fills R, G and B. */
tx_status tx_picture_read(const char *path, const tx_picture_options *options, tx_texture **out,
                          tx_error *error);
tx_status tx_picture_decode(const char *path, const tx_bytes *bytes, const tx_picture_options *options,
                            tx_texture **out, tx_error *error);

/* Decodes a 2D level into a new image. With `srgb`, a normalised texture's colour is taken as sRGB. */
tx_status tx_image_from_level(const tx_texture *texture, const tx_level *level, bool srgb, tx_image *out,
                              tx_error *error);

/* Reads a picture, or the JSON that tx_image_write makes. `stored` gets the format that the file had. */
tx_status tx_image_read(const char *path, const tx_picture_options *options, bool srgb, tx_image *out,
                        tx_format *stored, tx_error *error);

/* The same from a file's bytes, which are followed by a NUL. It frees them. */
tx_status tx_image_decode(const char *path, tx_bytes *bytes, const tx_picture_options *options, bool srgb,
                          tx_image *out, tx_format *stored, tx_error *error);

/* The same again, for an image that a renderer made of a case. It must have the case's size. */
tx_status tx_image_decode_for(const tx_case *test, const char *path, tx_bytes *bytes,
                              const tx_picture_options *options, tx_image *out, tx_format *stored,
                              tx_error *error);

/* Writes .png, .exr, .npy or .json by the path's suffix. A PNG holds the codes of `format` if that is
 * srgb8_a8 or rgba16, and otherwise linear 8-bit codes. The others keep every bit. */
tx_status tx_image_write(const tx_guard *guard, const char *path, const tx_image *image, tx_format format,
                         tx_error *error);

typedef enum tx_packing {
    TX_PACK_TIGHTLY,
    TX_PACK_QUICKLY,
    TX_PACK_LEAST, /* an EXR is not compressed at all */
} tx_packing;

/* The bytes of such a file, which the caller frees even after a failure. tx_image_write packs tightly. */
tx_status tx_image_file_encode(const char *path, const tx_image *image, tx_format format, tx_packing packing,
                               tx_bytes *out, tx_error *error);

/* Fails unless tx_image_write knows the suffix. */
tx_status tx_image_check_suffix(const char *path, tx_error *error);

/* The codecs behind the above. */
tx_status tx_png_decode(const char *path, const tx_bytes *bytes, const tx_picture_options *options,
                        tx_texture **out, tx_error *error);
tx_status tx_netpbm_decode(const char *path, const tx_bytes *bytes, const tx_picture_options *options,
                           tx_texture **out, tx_error *error);
tx_status tx_exr_decode(const char *path, const tx_bytes *bytes, const tx_picture_options *options,
                        tx_texture **out, tx_error *error);
tx_status tx_npy_decode(const char *path, const tx_bytes *bytes, const tx_picture_options *options,
                        tx_texture **out, tx_error *error);
/* An array of up to four axes, the last fastest. */
tx_status tx_npy_encode(const float *values, const size_t *shape, size_t axes, tx_bytes *out,
                        tx_error *error);
tx_status tx_png_encode(const tx_image *image, tx_format format, tx_packing packing, tx_bytes *out,
                        tx_error *error);
tx_status tx_exr_encode(const tx_image *image, tx_packing packing, tx_bytes *out, tx_error *error);

#endif
