/* PNG and EXR files as other programs write them. */
#include "conformance/files/images/image_file.h"
#include "conformance/tests/support/scratch.h"

#include <png.h>

SCRATCH_SUITE(pictures);

enum { WIDTH = 11, HEIGHT = 9 };

typedef struct png_kind {
    int type, depth, channels;
    bool interlaced, transparent;
} png_kind;

static int sample_at(const png_kind *kind, int x, int y, int channel)
{
    return (x * 7919 + y * 2741 + channel * 12343) % (1 << kind->depth);
}

/* The palette's entry i is (i, 255 - i, 7) with alpha i ^ 85. Without one, the first pixel's colour is the
 * clear one. */
static void write_png(const png_kind *kind)
{
    FILE *file = fopen("in.png", "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, WIDTH, HEIGHT, kind->depth, kind->type, kind->interlaced, 0, 0);
    png_set_gAMA(png, info, 0.3);
    png_color palette[256];
    png_byte alphas[256], rows[HEIGHT][WIDTH * 8], *pointers[HEIGHT];
    for (int i = 0; i < 256; i++) {
        palette[i] = (png_color){i, 255 - i, 7};
        alphas[i] = i ^ 85;
    }
    const bool indexed = kind->type == PNG_COLOR_TYPE_PALETTE;
    if (indexed)
        png_set_PLTE(png, info, palette, 1 << kind->depth);
    png_color_16 clear = {.green = sample_at(kind, 0, 0, 1), .blue = sample_at(kind, 0, 0, 2)};
    if (kind->transparent)
        png_set_tRNS(png, info, indexed ? alphas : NULL, indexed ? 1 << kind->depth : 1,
                     indexed ? NULL : &clear);
    png_write_info(png, info);
    png_set_packing(png);
    for (int y = 0; y < HEIGHT; y++) {
        png_byte *at = pointers[y] = rows[y];
        for (int i = 0; i < WIDTH * kind->channels; i++) {
            const int value = sample_at(kind, i / kind->channels, y, i % kind->channels);
            if (kind->depth == 16)
                *at++ = value >> 8;
            *at++ = value & 255;
        }
    }
    png_write_image(png, pointers);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(file);
}

static double expected_at(const png_kind *kind, int x, int y, int c)
{
    const int first = sample_at(kind, x, y, 0);
    const double top = (1 << kind->depth) - 1;
    if (kind->type == PNG_COLOR_TYPE_PALETTE)
        return (const int[]){first, 255 - first, 7, kind->transparent ? first ^ 85 : 255}[c] / 255.0;
    if (c < 3)
        return sample_at(kind, x, y, kind->channels < 3 ? 0 : c) / top;
    return kind->channels % 2 == 0 ? sample_at(kind, x, y, kind->channels - 1) / top
                                   : !(kind->transparent && first == 0);
}

Test(pictures, every_kind_of_png_gives_its_stored_samples)
{
    static const int TYPES[][4] = {{PNG_COLOR_TYPE_GRAY, 1, 1, 16},
                                   {PNG_COLOR_TYPE_PALETTE, 1, 1, 8},
                                   {PNG_COLOR_TYPE_GA, 2, 8, 16},
                                   {PNG_COLOR_TYPE_RGB, 3, 8, 16},
                                   {PNG_COLOR_TYPE_RGBA, 4, 8, 16}};
    for (size_t t = 0; t < TX_COUNT(TYPES); t++)
        for (int depth = TYPES[t][2]; depth <= TYPES[t][3]; depth *= 2)
            for (int variant = 0; variant < (TYPES[t][1] % 2 ? 4 : 2); variant++) {
                const png_kind kind = {TYPES[t][0], depth, TYPES[t][1], variant & 1, variant & 2};
                tx_image image;
                write_png(&kind);
                SUCCEEDS(tx_image_read("in.png", NULL, false, &image, &(tx_format){0}, &problem));
                cr_assert(image.width == WIDTH && image.height == HEIGHT);
                for (int i = 0; i < WIDTH * HEIGHT * 4; i++)
                    if (image.pixels[i / 4][i % 4] !=
                        (float)expected_at(&kind, i / 4 % WIDTH, i / 4 / WIDTH, i % 4))
                        cr_assert_fail("type %d, depth %d, variant %d, value %d", kind.type, depth, variant,
                                       i);
                tx_image_destroy(&image);
            }
}

static void reads_alike_in_any_layout(tx_format format)
{
    static const char *const TILINGS[] = {"-z none", "-z rle -m", "-z zip -r", "-z piz"};
    tx_image wanted, got;
    tx_format stored;
    need("command -v exrmaketiled");
    SUCCEEDS(tx_image_read("wanted.json", NULL, false, &wanted, &stored, &problem));
    for (size_t k = 0; k <= TX_COUNT(TILINGS); k++) {
        if (k)
            runs(0, "exrmaketiled -t 13 5 %s lines.exr tiles.exr", TILINGS[k - 1]);
        SUCCEEDS(tx_image_read(k ? "tiles.exr" : "lines.exr", NULL, false, &got, &stored, &problem));
        cr_assert(stored == format && got.width == wanted.width && got.height == wanted.height);
        cr_assert_arr_eq(got.pixels, wanted.pixels, tx_image_pixel_count(&got) * sizeof *got.pixels,
                         "layout %zu", k);
        tx_image_destroy(&got);
    }
    tx_image_destroy(&wanted);
}

Test(pictures, float_exr_keeps_every_bit_in_scanlines_and_tiles)
{
    runs(0, "for f in lines.exr wanted.json; do texact render texact.wrap.2d.repeat.linear.rgba32f.npot -o "
            "$f || exit; done");
    reads_alike_in_any_layout(TX_FORMAT_RGBA32F);
}

Test(pictures, half_exr_keeps_every_bit_in_scanlines_and_tiles)
{
    runs(0, "python3 \"$SOURCE/conformance/tests/write_half_exr.py\" lines.exr wanted.json");
    reads_alike_in_any_layout(TX_FORMAT_RGBA16F);
}

Test(pictures, netpbm_files_give_their_samples)
{
    static const struct {
        const char *maker;
        float first[4], last[4];
    } FILES[] = {
        {"P6 # note\\n1 2\\n255\\n\\xff\\x00\\x33\\x0a\\x20\\x23",
         {1, 0, 0.2f, 1},
         {10 / 255.0f, 32 / 255.0f, 35 / 255.0f, 1}},
        {"P5\\n1 2\\n65535\\n\\x00\\x01\\xff\\xff",
         {1 / 65535.0f, 1 / 65535.0f, 1 / 65535.0f, 1},
         {1, 1, 1, 1}},
        {"P3\\n1 2\\n15\\n15 0 3\\n0 15 0\\n", {1, 0, 0.2f, 1}, {0, 1, 0, 1}},
        {"P2 1 2 4 1 2", {0.25f, 0.25f, 0.25f, 1}, {0.5f, 0.5f, 0.5f, 1}},
        /* A PFM's rows run from the bottom up. */
        {"Pf\\n1 2\\n-1.0\\n\\x00\\x00\\x00\\x40\\x00\\x00\\x00\\xbf",
         {-0.5f, -0.5f, -0.5f, 1},
         {2, 2, 2, 1}},
        {"Pf\\n1 2\\n1.0\\n\\x40\\x00\\x00\\x00\\xbf\\x00\\x00\\x00", {-0.5f, -0.5f, -0.5f, 1}, {2, 2, 2, 1}},
    };
    for (size_t i = 0; i < TX_COUNT(FILES); i++) {
        tx_image image;
        runs(0, "printf '%s' > in.pnm", FILES[i].maker);
        SUCCEEDS(tx_image_read("in.pnm", NULL, false, &image, &(tx_format){0}, &problem));
        for (int c = 0; c < 4; c++)
            cr_expect(image.pixels[0][c] == FILES[i].first[c] && image.pixels[1][c] == FILES[i].last[c], "%s",
                      FILES[i].maker);
        tx_image_destroy(&image);
    }
}

Test(pictures, another_common_format_is_named)
{
    static const char *const FILES[][2] = {{"\\xff\\xd8\\xff\\xe0", "JPEG"},
                                           {"GIF89a", "GIF"},
                                           {"II*\\x00", "TIFF"},
                                           {"#?RADIANCE", "Radiance"},
                                           {"RIFF....WEBP", "WebP"}};
    for (size_t i = 0; i < TX_COUNT(FILES); i++) {
        tx_texture *texture;
        runs(0, "printf '%s%%40s' > in.png", FILES[i][0]);
        REFUSES(tx_picture_read("in.png", NULL, &texture, &problem), FILES[i][1]);
    }
}

Test(pictures, a_cut_or_foreign_file_is_refused_by_name)
{
    static const char *const MAKERS[] = {
        "head -c 3000 \"$SOURCE/examples/bricks.png\"",
        "texact render texact.showcase.room -o whole.exr && head -c 3000 whole.exr", "echo GIF89a", "true"};
    for (size_t i = 0; i < TX_COUNT(MAKERS); i++) {
        tx_texture *texture;
        runs(0, "%s > bad.png", MAKERS[i]);
        REFUSES(tx_picture_read("bad.png", NULL, &texture, &problem), "bad.png");
    }
}
