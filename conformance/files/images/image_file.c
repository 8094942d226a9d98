#include "conformance/files/images/image_file.h"
#include "conformance/files/json/json_in.h"
#include "conformance/files/json/json_out.h"
#include "reference/stages/units.h"
#include "util/common.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

static bool has_at(const tx_bytes *const bytes, const size_t offset, const char *const signature)
{
    return bytes->size >= offset + strlen(signature) &&
           memcmp(bytes->data + offset, signature, strlen(signature)) == 0;
}

/* NULL if the file is of no format that we know. */
static const char *other_format(const char *const path, const tx_bytes *const bytes)
{
    static const struct {
        size_t offset;
        const char *signature, *name;
    } FORMATS[] = {{0, "\xff\xd8\xff", "JPEG"},
                   {0, "GIF8", "GIF"},
                   {0, "BM", "BMP"},
                   {0, "II*", "TIFF"},
                   {0, "II+", "TIFF"},
                   {0, "MM", "TIFF"},
                   {8, "WEBP", "WebP"},
                   {4, "ftypavi", "AVIF"},
                   {4, "ftyphei", "HEIF"},
                   {4, "ftypmif1", "HEIF"},
                   {4, "JXL ", "JPEG XL"},
                   {0, "\xff\x0a", "JPEG XL"},
                   {4, "jP  ", "JPEG 2000"},
                   {0, "#?RADIANCE", "Radiance HDR"},
                   {0, "#?RGBE", "Radiance HDR"},
                   {0, "DDS ", "DDS"},
                   {1, "KTX 11", "KTX"},
                   {1, "KTX 20", "KTX2"},
                   {0, "8BPS", "Photoshop"},
                   {0, "qoif", "QOI"},
                   {0, "P1", "PBM"},
                   {0, "P4", "PBM"},
                   {0, "P7", "PAM"},
                   {0, "<svg", "SVG"},
                   {0, "%PDF", "PDF"},
                   {0, "version https://git-lfs", "Git LFS pointer"}};
    for (size_t i = 0; i < TX_COUNT(FORMATS); i++)
        if (has_at(bytes, FORMATS[i].offset, FORMATS[i].signature))
            return FORMATS[i].name;
    /* It has no signature. */
    return tx_path_ends_with(path, ".tga") ? "TGA" : NULL;
}

tx_status tx_picture_decode(const char *const path, const tx_bytes *const bytes,
                            const tx_picture_options *const given, tx_texture **const out,
                            tx_error *const error)
{
    const tx_picture_options *const options = given ? given : &(const tx_picture_options){0};
    *out = NULL;
    if (has_at(bytes, 0, "\x76\x2f\x31\x01"))
        return tx_exr_decode(path, bytes, options, out, error);
    if (options->layer || options->part)
        return TX_FAIL(error, TX_INVALID, "%s: only an EXR has layers and parts", path);
    if (has_at(bytes, 0, "\x89PNG"))
        return tx_png_decode(path, bytes, options, out, error);
    if (has_at(bytes, 0, "\x93NUMPY"))
        return tx_npy_decode(path, bytes, options, out, error);
    if (bytes->size > 2 && bytes->data[0] == 'P' && bytes->data[1] && strchr("2356Ff", bytes->data[1]))
        return tx_netpbm_decode(path, bytes, options, out, error);
    const char *const other = other_format(path, bytes);
    return TX_FAIL(error, TX_INVALID,
                   "%s: %s%s%s; texact reads PNG, EXR, PPM, PGM, PFM and .npy, so convert it to one of them",
                   path, other ? "this is a " : "this is no picture of a known format", other ? other : "",
                   other ? " file" : "");
}

tx_status tx_picture_read(const char *const path, const tx_picture_options *const options,
                          tx_texture **const out, tx_error *const error)
{
    tx_bytes bytes;
    *out = NULL;
    TX_TRY(tx_file_read(path, TX_MAX_PICTURE_BYTES, &bytes, error));
    const tx_status status = tx_picture_decode(path, &bytes, options, out, error);
    free(bytes.data);
    return status;
}

tx_status tx_image_from_level(const tx_texture *const texture, const tx_level *const level, const bool srgb,
                              tx_image *const out, tx_error *const error)
{
    TX_TRY(tx_image_create(out, level->size[0], level->size[1], error));
    const tx_format format =
        srgb && texture->format == TX_FORMAT_RGBA8 ? TX_FORMAT_SRGB8_A8 : texture->format;
    const size_t bytes = (size_t)tx_format_describe(format)->bytes;
    if (format == TX_FORMAT_RGBA32F) {
        memcpy(out->pixels, level->texels, tx_image_pixel_count(out) * bytes);
        return TX_OK;
    }
    for (size_t i = 0; i < tx_image_pixel_count(out); i++) {
        tx_texel_decode(format, level->texels + i * bytes, out->pixels[i]);
        if (srgb && format == TX_FORMAT_RGBA16)
            for (int c = 0; c < 3; c++)
                out->pixels[i][c] = (float)tx_srgb_to_linear(out->pixels[i][c]);
    }
    return TX_OK;
}

static tx_status parse_json_image(const char *const path, const char *const text, tx_image *const out,
                                  tx_error *const error)
{
    tx_reader reader = {.path = path, .error = error};
    tx_node root = {.reader = &reader};
    TX_TRY(tx_json_parse(path, text, &root.value, error));
    const tx_node values = tx_node_required(&root, "values");
    const size_t count = tx_node_length(&values, 1, TX_MAX_TEXELS);
    int32_t size[2] = {(int32_t)count, 1};
    tx_get_ints(&root, "size", 2, 2, size);
    if ((int64_t)size[0] * size[1] != (int64_t)count)
        tx_node_fail(&values, "has %zu pixels, but the size is %d x %d", count, size[0], size[1]);
    tx_error cause;
    if (reader.status == TX_OK)
        tx_node_check(&root, tx_image_create(out, size[0], size[1], &cause), &cause);
    for (size_t i = 0; i < count && reader.status == TX_OK; i++) {
        const tx_node pixel = tx_node_item(&values, i);
        for (size_t c = 0; c < tx_node_length(&pixel, 4, 4); c++) {
            const tx_node channel = tx_node_item(&pixel, c);
            out->pixels[i][c] = tx_node_float(&channel, 0);
        }
    }
    json_decref(root.value);
    if (reader.status != TX_OK)
        tx_image_destroy(out);
    return reader.status;
}

/* Standard input has no name to tell by. Nothing else that we read starts with a brace or a byte order mark.
 */
static bool is_json(const char *const path, const tx_bytes *const bytes)
{
    const char *const text = (const char *)bytes->data;
    const bool marked = has_at(bytes, 0, "\xef\xbb\xbf") || has_at(bytes, 0, "\xff\xfe");
    return tx_path_ends_with(path, ".json") || marked || text[strspn(text, " \t\r\n")] == '{';
}

tx_status tx_image_decode(const char *const path, tx_bytes *const bytes,
                          const tx_picture_options *const options, const bool srgb, tx_image *const out,
                          tx_format *const stored, tx_error *const error)
{
    *out = (tx_image){0};
    *stored = TX_FORMAT_RGBA32F;
    if (is_json(path, bytes)) {
        TX_TRY(tx_text_decode(path, bytes, error));
        const tx_status parsed = parse_json_image(path, (const char *)bytes->data, out, error);
        free(bytes->data);
        return parsed;
    }
    tx_texture *picture;
    const tx_status decoded = tx_picture_decode(path, bytes, options, &picture, error);
    free(bytes->data);
    TX_TRY(decoded);
    *stored = srgb && picture->format == TX_FORMAT_RGBA8 ? TX_FORMAT_SRGB8_A8 : picture->format;
    const tx_status status = tx_image_from_level(picture, &picture->levels[0], srgb, out, error);
    tx_texture_destroy(&picture);
    return status;
}

tx_status tx_image_read(const char *const path, const tx_picture_options *const options, const bool srgb,
                        tx_image *const out, tx_format *const stored, tx_error *const error)
{
    tx_bytes bytes;
    *out = (tx_image){0};
    TX_TRY(tx_file_read(path, TX_MAX_PICTURE_BYTES, &bytes, error));
    return tx_image_decode(path, &bytes, options, srgb, out, stored, error);
}

static tx_status admit_image(const void *const test, const tx_texture_desc *const desc, tx_error *const error)
{
    int32_t size[2];
    tx_case_image_size(test, size);
    if (desc->size[0] == size[0] && desc->size[1] == size[1])
        return TX_OK;
    return TX_FAIL(error, TX_INVALID, "the image is %d x %d, but the case's is %d x %d", desc->size[0],
                   desc->size[1], size[0], size[1]);
}

tx_status tx_image_decode_for(const tx_case *const test, const char *const path, tx_bytes *const bytes,
                              const tx_picture_options *const given, tx_image *const out,
                              tx_format *const stored, tx_error *const error)
{
    tx_picture_options options = given ? *given : (tx_picture_options){0};
    options.admit = admit_image;
    options.context = test;
    const bool srgb = test->kind == TX_CASE_SCENE && test->scene.target.format == TX_FORMAT_SRGB8_A8;
    TX_TRY(tx_image_decode(path, bytes, &options, srgb, out, stored, error));
    /* JSON has no header to be refused by. */
    tx_error cause;
    if (admit_image(test, &(const tx_texture_desc){.size = {out->width, out->height}}, &cause) == TX_OK)
        return TX_OK;
    tx_image_destroy(out);
    return TX_FAIL(error, TX_INVALID, "%s: %s", path, cause.message);
}

tx_status tx_image_check_suffix(const char *const path, tx_error *const error)
{
    if (tx_path_ends_with(path, ".png") || tx_path_ends_with(path, ".exr") ||
        tx_path_ends_with(path, ".npy") || tx_path_ends_with(path, ".json"))
        return TX_OK;
    return TX_FAIL(error, TX_INVALID, "%s: end the name with .png, .exr, .npy or .json", path);
}

static void print_image(FILE *const stream, const void *const image)
{
    tx_json_print_image(stream, image, true);
}

tx_status tx_image_file_encode(const char *const path, const tx_image *const image, const tx_format format,
                               const tx_packing packing, tx_bytes *const out, tx_error *const error)
{
    *out = (tx_bytes){0};
    TX_TRY(tx_image_check_suffix(path, error));
    if (tx_path_ends_with(path, ".json"))
        return tx_print_to_memory(print_image, image, out, error);
    if (tx_path_ends_with(path, ".npy"))
        return tx_npy_encode((const float *)image->pixels,
                             (const size_t[]){(size_t)image->height, (size_t)image->width, 4}, 3, out, error);
    return tx_path_ends_with(path, ".png") ? tx_png_encode(image, format, packing, out, error)
                                           : tx_exr_encode(image, packing, out, error);
}

tx_status tx_image_write(const tx_guard *const guard, const char *const path, const tx_image *const image,
                         const tx_format format, tx_error *const error)
{
    tx_bytes bytes;
    tx_status status = tx_image_file_encode(path, image, format, TX_PACK_TIGHTLY, &bytes, error);
    if (status == TX_OK)
        status = tx_output_write(guard, path, &bytes, error);
    free(bytes.data);
    return status;
}
