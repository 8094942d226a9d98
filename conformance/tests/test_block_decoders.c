/* The block decoders against libsquish and astcenc, over every mode and partition, and on arbitrary bytes. */
#include "conformance/case/block_noise.h"
#include "conformance/tests/support/scratch.h"
#include "reference/stages/blocks.h"
#include "util/file.h"

#include <stdlib.h>

#define BLOCKS 3000

SCRATCH_SUITE(block_decoders);

static tx_texture *column_of_blocks(tx_format format)
{
    const tx_format_info *info = tx_format_describe(format);
    tx_texture *texture;
    SUCCEEDS(tx_texture_create(
        &(const tx_texture_desc){TX_TEXTURE_2D, format, {info->block[0], BLOCKS * info->block[1], 1}, 1},
        &texture, &problem));
    tx_random random = {format};
    for (uint32_t i = 0; i < BLOCKS; i++) {
        uint8_t *block = texture->blocks[0] + (size_t)i * (size_t)info->block_bytes;
        tx_random_block(format, i / 2, &random, block);
        /* Changing a bit of every other block reaches what that generator would not. */
        const int32_t bit = tx_random_below(&random, 8 * info->block_bytes);
        block[bit / 8] ^= (uint8_t)(i % 2 << bit % 8);
    }
    tx_texture_decode_blocks(texture);
    return texture;
}

static void compare(tx_format format, const char *scheme, double tolerance)
{
    const tx_format_info *info = tx_format_describe(format);
    need("[ -x \"$BUILD/conformance/other_decoders\" ]");
    tx_texture *texture = column_of_blocks(format);
    const size_t texels = (size_t)info->block[0] * (size_t)info->block[1];
    SUCCEEDS(
        tx_file_write("blocks", texture->blocks[0], (size_t)BLOCKS * (size_t)info->block_bytes, &problem));
    runs(0, "\"$BUILD/conformance/other_decoders\" %s < blocks > texels", scheme);
    tx_bytes theirs;
    SUCCEEDS(tx_file_read("texels", (size_t)1 << 30, &theirs, &problem));
    cr_assert_eq(theirs.size, BLOCKS * texels * sizeof(float[4]));
    size_t compared = 0;
    for (size_t i = 0; i < BLOCKS * texels; i++) {
        float ours[4], other[4];
        if (tx_block_is_ill_defined(format, texture->blocks[0] + i / texels * (size_t)info->block_bytes))
            continue;
        tx_texel_decode(format, texture->levels[0].texels + i * (size_t)info->bytes, ours);
        memcpy(other, theirs.data + i * sizeof other, sizeof other);
        for (int c = 0; c < 4; c++) {
            const double value =
                info->encoding == TX_ENCODING_SRGB && c < 3 ? tx_linear_to_srgb(ours[c]) : ours[c];
            if (!(fabs(value - other[c]) <= tolerance))
                cr_assert_fail("%s, block %zu, texel %zu: %g, but they have %g", info->name, i / texels,
                               i % texels, value, other[c]);
        }
        compared++;
    }
    cr_assert_gt(compared, BLOCKS * texels * 3 / 4, "%s", info->name);
    free(theirs.data);
    tx_texture_destroy(&texture);
}

/* It widens endpoints to 8 bits, which is up to 0.7 of a code off, and then truncates what it mixes. */
Test(block_decoders, bc1_to_bc5_agree_with_libsquish)
{
    compare(TX_FORMAT_BC1_RGBA_UNORM, "bc1", 1.4 / 255);
    compare(TX_FORMAT_BC2_UNORM, "bc2", 1.4 / 255);
    compare(TX_FORMAT_BC3_UNORM, "bc3", 1.4 / 255);
    compare(TX_FORMAT_BC4_UNORM, "bc4", 0.9 / 255);
    compare(TX_FORMAT_BC5_UNORM, "bc5", 0.9 / 255);
}

/* It truncates to halves. For sRGB it keeps more than the 8 bits that the specification does. */
Test(block_decoders, astc_agrees_with_astcenc)
{
    skip_if_sanitised();
    size_t formats = 0;
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const tx_format_info *info = tx_format_describe(format);
        if (info->compression != TX_COMPRESSION_ASTC)
            continue;
        const bool srgb = info->encoding == TX_ENCODING_SRGB;
        compare(format,
                tx_path_format("astc%s %d %d", srgb ? "-srgb" : "", info->block[0], info->block[1]).text,
                srgb ? 1.2 / 255 : 0x1p-11);
        formats++;
    }
    cr_assert_eq(formats, 28);
}
