#include "conformance/files/images/image_file.h"
#include "reference/stages/units.h"
#include "util/common.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Deflate cannot shrink data further than this, so a header that claims more is lying. */
#define BEST_DEFLATE_RATIO 1032

static void on_error(png_structp png, const png_const_charp message)
{
    tx_error_set(png_get_error_ptr(png), "%s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const png_const_charp message)
{
    (void)png;
    (void)message;
}

static void read_bytes(png_structp png, png_bytep data, const size_t size)
{
    tx_bytes *const rest = png_get_io_ptr(png);
    if (size > rest->size)
        png_error(png, "the file is cut short");
    memcpy(data, rest->data, size);
    rest->data += size;
    rest->size -= size;
}

static void use_host_byte_order(png_structp png)
{
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        png_set_swap(png);
}

static bool read_pixels(png_structp png, png_infop info, const size_t file_size,
                        const tx_picture_options *const options, tx_texture **const out,
                        tx_error *const cause)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    const tx_texture_desc desc = {
        TX_TEXTURE_2D,
        png_get_bit_depth(png, info) == 16 ? TX_FORMAT_RGBA16 : TX_FORMAT_RGBA8,
        {(int32_t)png_get_image_width(png, info), (int32_t)png_get_image_height(png, info)},
        1};
    const bool within_limits = desc.size[0] <= TX_MAX_SIZE && desc.size[1] <= TX_MAX_SIZE &&
                               (int64_t)desc.size[0] * desc.size[1] <= TX_MAX_TEXELS;
    if (within_limits && png_get_rowbytes(png, info) * (size_t)desc.size[1] / BEST_DEFLATE_RATIO > file_size)
        png_error(png, "the file is cut short");
    if (options->tagged_srgb)
        *options->tagged_srgb = png_get_valid(png, info, PNG_INFO_sRGB) != 0;
    if (tx_texture_admit(options, &desc, out, cause) != TX_OK)
        return false;
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    use_host_byte_order(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; pass++)
        for (int32_t y = 0; y < desc.size[1]; y++)
            png_read_row(png, tx_level_texel(*out, &(*out)->levels[0], 0, y, 0), NULL);
    png_read_end(png, NULL);
    return true;
}

tx_status tx_png_decode(const char *const path, const tx_bytes *const bytes,
                        const tx_picture_options *const options, tx_texture **const out,
                        tx_error *const error)
{
    tx_error cause = {"out of memory"};
    tx_bytes rest = *bytes;
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &cause, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &rest, read_bytes);
    const bool read = info && read_pixels(png, info, bytes->size, options, out, &cause);
    png_destroy_read_struct(&png, &info, NULL);
    if (read)
        return TX_OK;
    tx_texture_destroy(out);
    return TX_FAIL(error, TX_INVALID, "%s: cannot read this PNG: %s", path, cause.message);
}

static void encode_row(const float *const values, const ptrdiff_t width, const tx_format format,
                       uint8_t *const row)
{
    /* The products are exact, and adding 2^52 rounds one to nearest even. NaN fails the first comparison. */
    if (format != TX_FORMAT_RGBA16)
        for (ptrdiff_t i = 0; i < 4 * width; i++)
            row[i] = (uint8_t)((tx_min(values[i] > 0 ? values[i] : 0, 1) * 255 + 0x1p52) - 0x1p52);
    if (format == TX_FORMAT_SRGB8_A8)
        for (ptrdiff_t x = 0; x < width; x++)
            for (ptrdiff_t i = 4 * x; i < 4 * x + 3; i++)
                row[i] = (uint8_t)tx_srgb_code(values[i] * TX_SRGB_SCALE);
    if (format == TX_FORMAT_RGBA16)
        for (ptrdiff_t x = 0; x < width; x++) {
            const float *const pixel = values + 4 * x;
            tx_texel_encode(format, (const double[4]){pixel[0], pixel[1], pixel[2], pixel[3]},
                            row + x * tx_format_describe(format)->bytes);
        }
}

static bool write_pixels(png_structp png, png_infop info, const tx_image *const image, const tx_format format,
                         const tx_packing packing, uint8_t *const row)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    const tx_format_info *const layout = tx_format_describe(format);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, layout->bits[0],
                 PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    if (packing != TX_PACK_TIGHTLY) {
        png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
        png_set_compression_level(png, 1);
        png_set_compression_strategy(png, Z_RLE);
    }
    if (format == TX_FORMAT_SRGB8_A8)
        png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_set_text(png, info,
                 &(const png_text){
                     .compression = PNG_TEXT_COMPRESSION_NONE, .key = "Software", .text = TX_SOFTWARE_MARK},
                 1);
    png_write_info(png, info);
    use_host_byte_order(png);
    for (int32_t y = 0; y < image->height; y++) {
        encode_row(image->pixels[(ptrdiff_t)y * image->width], image->width, format, row);
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
    return true;
}

typedef struct png_request {
    const tx_image *image;
    tx_format format;
    tx_packing packing;
    tx_error *failure; /* left empty on success */
} png_request;

static void print_png(FILE *const stream, const void *const subject)
{
    const png_request *const request = subject;
    tx_error cause = {"out of memory"};
    uint8_t *const row = calloc((size_t)request->image->width, 8);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &cause, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, stream);
    if (!row || !info || !write_pixels(png, info, request->image, request->format, request->packing, row))
        *request->failure = cause;
    png_destroy_write_struct(&png, &info);
    free(row);
}

tx_status tx_png_encode(const tx_image *const image, const tx_format format, const tx_packing packing,
                        tx_bytes *const out, tx_error *const error)
{
    const tx_format stored =
        format == TX_FORMAT_SRGB8_A8 || format == TX_FORMAT_RGBA16 ? format : TX_FORMAT_RGBA8;
    tx_error failure = {""};
    *out = (tx_bytes){0};
    TX_TRY(tx_print_to_memory(print_png, &(const png_request){image, stored, packing, &failure}, out, error));
    return failure.message[0] ? TX_FAIL(error, TX_IO, "cannot make a PNG: %s", failure.message) : TX_OK;
}
