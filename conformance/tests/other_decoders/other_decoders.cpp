/* Decodes blocks with libsquish or astcenc, which share no code with the reference.
 * Usage: other_decoders bc1|bc2|bc3|bc4|bc5 < BLOCKS > RGBA_FLOATS
 *        other_decoders astc|astc-srgb WIDTH HEIGHT < BLOCKS > RGBA_FLOATS
 * Each block's texels are written row by row. sRGB values stay encoded. */
#define ASTCENC_DYNAMIC_LIBRARY
#include <astcenc.h>
#include <squish.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

static void write_floats(const std::vector<float> &values)
{
    fwrite(values.data(), sizeof(float), values.size(), stdout);
}

static void write_codes(const std::vector<uint8_t> &codes)
{
    std::vector<float> values(codes.begin(), codes.end());
    for (float &value : values)
        value /= 255;
    write_floats(values);
}

static int decode_bc(const int number)
{
    const int flags[] = {squish::kDxt1, squish::kDxt3, squish::kDxt5};
    uint8_t block[16];
    while (fread(block, number == 1 || number == 4 ? 8 : 16, 1, stdin) == 1) {
        std::vector<uint8_t> codes(64);
        /* It decodes BC4 and BC5 blocks only as the alpha of BC3. */
        for (size_t c = 0; number > 3 && c < size_t(number - 3); c++) {
            uint8_t as_bc3[16] = {}, texels[64];
            std::copy_n(block + 8 * c, 8, as_bc3);
            squish::Decompress(texels, as_bc3, flags[2]);
            for (size_t i = 0; i < 16; i++) {
                codes[4 * i + c] = texels[4 * i + 3];
                codes[4 * i + 3] = 255;
            }
        }
        if (number <= 3)
            squish::Decompress(codes.data(), block, flags[number - 1]);
        write_codes(codes);
    }
    return 0;
}

static int decode_astc(const bool srgb, const unsigned width, const unsigned height)
{
    astcenc_config config;
    astcenc_context *context;
    if (astcenc_config_init(srgb ? ASTCENC_PRF_LDR_SRGB : ASTCENC_PRF_LDR, width, height, 1,
                            ASTCENC_PRE_FASTEST, ASTCENC_FLG_DECOMPRESS_ONLY, &config) != ASTCENC_SUCCESS ||
        astcenc_context_alloc(&config, 1, &context) != ASTCENC_SUCCESS)
        return 1;
    const astcenc_swizzle swizzle = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};
    std::vector<float> values(size_t{4} * width * height);
    void *slice = values.data();
    astcenc_image image = {width, height, 1, ASTCENC_TYPE_F32, &slice};
    uint8_t block[16];
    while (fread(block, sizeof block, 1, stdin) == 1) {
        if (astcenc_decompress_image(context, block, sizeof block, &image, &swizzle, 0) != ASTCENC_SUCCESS)
            return 1;
        astcenc_decompress_reset(context);
        write_floats(values);
    }
    astcenc_context_free(context);
    return 0;
}

int main(const int argc, char **const argv)
{
    const std::string scheme = argc > 1 ? argv[1] : "";
    if (argc == 2 && scheme.size() == 3 && scheme >= "bc1" && scheme <= "bc5")
        return decode_bc(scheme[2] - '0');
    if (argc == 4)
        return decode_astc(scheme == "astc-srgb", unsigned(strtoul(argv[2], nullptr, 10)),
                           unsigned(strtoul(argv[3], nullptr, 10)));
    return 2;
}
