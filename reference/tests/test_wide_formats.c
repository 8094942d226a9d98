/* The oracle on the formats whose channels it cannot hold as separate floats. */
#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#define LOOKUPS 50

/* The oracle's half of the twin keeps its format, which stands in for the reference's. */
static void change_format(twin_texture *twin, tx_format format)
{
    const int32_t *size = twin->reference->levels[0].size;
    const tx_texture_desc desc = {twin->reference->type, format, {size[0], size[1], size[2]}, 0};
    tx_texture_destroy(&twin->reference);
    cr_assert_eq(tx_texture_create(&desc, &twin->reference, NULL), TX_OK);
}

/* Vulkan textures-sexp-RGB. */
static float shared_exponent_value(uint32_t word, int channel)
{
    return ldexpf((float)((word >> 9 * channel) & 511), (int)(word >> 27) - 15 - 9);
}

Test(wide_formats, shared_exponent_lookups)
{
    tx_random random = {21};
    score tally = {0};
    for (int round = 0; round < ROUNDS(400); round++) {
        twin_texture twin = random_texture(&random, (tx_texture_type)(round % TX_TEXTURE_TYPE_COUNT),
                                           TX_FORMAT_B10G11R11_UFLOAT);
        change_format(&twin, TX_FORMAT_E5B9G9R9_UFLOAT);
        for (int k = 0; k < twin.oracle.levels; k++)
            for (size_t i = 0; i < tx_level_texel_count(&twin.reference->levels[k]); i++) {
                const uint32_t word = (uint32_t)tx_random_bits(&random);
                memcpy(twin.reference->levels[k].texels + 4 * i, &word, sizeof word);
                for (int c = 0; c < 3; c++)
                    twin.oracle.stored[k][4 * i + (size_t)c] = shared_exponent_value(word, c);
            }
        const tx_sampler sampler = random_sampler(&random, twin.reference);
        for (int i = 0; i < LOOKUPS; i++) {
            const tx_lookup lookup = random_lookup(&random, twin.reference);
            float got[1][4];
            num expected[4];
            cr_assert_eq(tx_sample(twin.reference, &sampler, NULL, &lookup, 1, got, NULL), TX_OK);
            oracle_forget();
            const oracle_lookup wide = oracle_lookup_of(&lookup);
            oracle_sample(&twin.oracle, &sampler, &(const tx_read){0}, &wide, expected);
            for (int c = 0; c < 4; c++)
                score_value(&tally, oracle_encode(TX_FORMAT_RGBA32F, c, expected[c]), got[0][c]);
        }
        twin_destroy(&twin);
    }
    score_require(&tally, "shared exponent", (size_t)ROUNDS(400) * LOOKUPS);
}

static long mantissa_at(num value, long exponent)
{
    return whole_part(add(quo(value, of(ldexp(1, (int)exponent - 15 - 9))), of(0.5)));
}

/* Vulkan textures-RGB-sexp. */
Test(wide_formats, shared_exponent_encoding)
{
    tx_random random = {22};
    for (int round = 0; round < ROUNDS(40000); round++) {
        double rgb[4] = {0};
        num clamped[3], largest;
        oracle_forget();
        largest = of(0);
        for (int c = 0; c < 3; c++) {
            /* Many are ties, or round up into the next exponent. */
            const double mantissa =
                round % 2 ? tx_random_range(&random, -20, 512) : 512 - tx_random_below(&random, 8) / 4.0;
            rgb[c] = ldexp(mantissa, round % 37 - 27 - tx_random_below(&random, 3));
            clamped[c] = clamp(of(rgb[c]), 0, 511 * 128);
            largest = mpfr_cmp(clamped[c], largest) > 0 ? clamped[c] : largest;
        }
        long exponent = mpfr_cmp_d(largest, 0x1p-16) > 0 ? mpfr_get_exp(largest) + 15 : 0;
        exponent += mantissa_at(largest, exponent) == 512;
        uint32_t expected = (uint32_t)exponent << 27, got;
        for (int c = 0; c < 3; c++)
            expected |= (uint32_t)mantissa_at(clamped[c], exponent) << 9 * c;
        tx_texel_encode(TX_FORMAT_E5B9G9R9_UFLOAT, rgb, &got);
        if (got != expected)
            cr_assert_fail("(%a, %a, %a) gives %08x, not %08x", rgb[0], rgb[1], rgb[2], got, expected);
    }
}

/* The oracle reads a texture of the high 16 bits, and one of the low. */
static void check_integers(tx_random *random, tx_texture_type type, tx_format format, tx_format high,
                           tx_format low)
{
    tx_random same = *random;
    twin_texture twins[2] = {random_texture(random, type, high), random_texture(&same, type, low)};
    const int channels = ORACLE_FORMATS[high].channels;
    change_format(&twins[0], format);
    const tx_texture *texture = twins[0].reference;
    for (int k = 0; k < texture->level_count; k++)
        for (size_t i = 0; i < 4 * tx_level_texel_count(&texture->levels[k]); i++) {
            if ((int)(i % 4) >= channels)
                continue;
            twins[1].oracle.stored[k][i] = (float)tx_random_below(random, 65536);
            const uint32_t word = (uint32_t)(int32_t)twins[0].oracle.stored[k][i] << 16 |
                                  (uint32_t)twins[1].oracle.stored[k][i];
            memcpy(texture->levels[k].texels + 4 * (i / 4 * (size_t)channels + i % 4), &word, sizeof word);
        }
    tx_sampler sampler = random_sampler(random, texture);
    sampler.mag = sampler.min = TX_FILTER_NEAREST;
    sampler.mip = TX_MIP_NEAREST;
    memset(sampler.border, 0, sizeof sampler.border);
    for (int i = 0; i < LOOKUPS; i++) {
        const tx_lookup lookup = random_lookup(random, texture);
        float got[2][4];
        num halves[2][4];
        oracle_forget();
        const oracle_lookup wide = oracle_lookup_of(&lookup);
        for (int half = 0; half < 2; half++) {
            cr_assert_eq(tx_sample(texture, &sampler, &(const tx_read){.low_bits = half}, &lookup, 1,
                                   &got[half], NULL),
                         TX_OK);
            oracle_sample(&twins[half].oracle, &sampler, &(const tx_read){0}, &wide, halves[half]);
        }
        for (int c = 0; c < channels; c++) {
            num whole = add(mul(halves[0][c], of(65536)), halves[1][c]);
            if (got[0][c] != oracle_encode(TX_FORMAT_RGBA32F, c, whole) ||
                (double)tx_integer_from_parts(got[0][c], got[1][c]) != mpfr_get_d(whole, MPFR_RNDN))
                cr_assert_fail("%s: %g and %g are not %.0f", tx_format_describe(format)->name, got[0][c],
                               got[1][c], mpfr_get_d(whole, MPFR_RNDN));
        }
    }
    twin_destroy(&twins[0]);
    twin_destroy(&twins[1]);
}

#define BY_HALVES(wide, narrow)                                                       \
    {TX_FORMAT_##wide##_UINT, TX_FORMAT_##narrow##_UINT, TX_FORMAT_##narrow##_UINT},  \
    {                                                                                 \
        TX_FORMAT_##wide##_SINT, TX_FORMAT_##narrow##_SINT, TX_FORMAT_##narrow##_UINT \
    }

Test(wide_formats, integers_keep_all_32_bits)
{
    static const tx_format FORMATS[][3] = {BY_HALVES(R32, R16), BY_HALVES(R32G32, R16G16),
                                           BY_HALVES(R32G32B32, R16G16B16),
                                           BY_HALVES(R32G32B32A32, R16G16B16A16)};
    tx_random random = {23};
    for (int round = 0; round < ROUNDS(560); round++)
        check_integers(&random, (tx_texture_type)(round % TX_TEXTURE_TYPE_COUNT), FORMATS[round % 8][0],
                       FORMATS[round % 8][1], FORMATS[round % 8][2]);
}
