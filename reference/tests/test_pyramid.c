#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static tx_texture *plane(tx_format format, int32_t width, int32_t height, tx_random *noise)
{
    tx_texture *texture;
    cr_assert_eq(
        tx_texture_create(&(tx_texture_desc){TX_TEXTURE_2D, format, {width, height}, 0}, &texture, NULL),
        TX_OK);
    for (int32_t i = 0; i < width * height; i++) {
        double color[4] = {0.2, 0.4, 0.6, 0.8};
        for (int c = 0; c < 4 && noise; c++)
            color[c] = tx_random_range(noise, 0, 1);
        tx_texel_encode(format, color, tx_level_texel(texture, &texture->levels[0], i % width, i / width, 0));
    }
    cr_assert_eq(tx_texture_generate_mips(texture, TX_REDUCE_BOX, NULL), TX_OK);
    cr_assert_eq(tx_texture_generate_rip(texture, NULL), TX_OK);
    cr_assert_eq(tx_texture_generate_summed_area(texture, NULL), TX_OK);
    return texture;
}

static double mean_red(const tx_level *level)
{
    double sum = 0;
    for (size_t i = 0; i < tx_level_texel_count(level); i++) {
        float texel[4];
        tx_texel_decode(TX_FORMAT_RGBA32F, level->texels + 16 * i, texel);
        sum += texel[0];
    }
    return sum / (double)tx_level_texel_count(level);
}

static tx_sampler smooth(tx_mip mip, tx_wrap wrap)
{
    tx_sampler sampler = tx_sampler_defaults();
    sampler.mag = sampler.min = TX_FILTER_LINEAR;
    sampler.mip = mip;
    sampler.wrap[0] = sampler.wrap[1] = wrap;
    return sampler;
}

static float red(const tx_texture *texture, const tx_sampler *sampler, tx_lookup lookup)
{
    float out[1][4];
    cr_assert_eq(tx_sample(texture, sampler, NULL, &lookup, 1, out, NULL), TX_OK);
    return out[0][0];
}

Test(pyramid, generation_keeps_the_mean_at_any_size)
{
    tx_random random = {21};
    for (int32_t n = 0; n < 23 * 19; n++) {
        tx_texture *texture = plane(TX_FORMAT_RGBA32F, 1 + n % 23, 1 + n / 23, &random);
        const double mean = mean_red(&texture->levels[0]);
        for (int32_t k = 1; k < texture->level_count; k++)
            cr_assert_float_eq(mean_red(&texture->levels[k]), mean, k * 0x1p-25);
        for (int32_t k = 0; k < texture->rip_count[0] * texture->rip_count[1]; k++)
            cr_assert_float_eq(mean_red(&texture->rip[k]), mean, 0x1p-22);
        tx_texture_destroy(&texture);
    }
}

Test(pyramid, a_constant_stays_constant_under_every_filter)
{
    tx_random random = {22};
    for (int round = 0; round < 600; round++) {
        tx_texture *texture = plane(oracle_format_at(round), 1 + round % 13, 1 + round % 7, NULL);
        tx_sampler sampler =
            smooth(round % 6 == 5 ? TX_MIP_RIP : TX_MIP_LINEAR, (tx_wrap)(round % TX_WRAP_COUNT));
        sampler.footprint = round % 6 < 4 ? (tx_footprint)(round % 6) : TX_FOOTPRINT_ASSEMBLY;
        sampler.max_anisotropy = round % 6 < 4 ? 16 : 1;
        tx_texel_decode(texture->format, texture->levels[0].texels, sampler.border);
        tx_lookup lookup = {.has_gradients = 1};
        for (int i = 0; i < 6; i++)
            (i < 2   ? lookup.coord
             : i < 4 ? lookup.ddx
                     : lookup.ddy)[i % 2] = (float)tx_random_range(&random, -1.5, 1.5);
        cr_assert_eq(red(texture, &sampler, lookup), sampler.border[0], "round %d", round);
        tx_texture_destroy(&texture);
    }
}

Test(pyramid, a_rip_map_at_equal_whole_lods_is_the_mip_level)
{
    tx_random random = {23};
    for (int round = 0; round < 300; round++) {
        tx_texture *texture = plane(oracle_format_at(round), 1 + round % 37, 1 + round % 17, &random);
        const tx_sampler mip = smooth(TX_MIP_LINEAR, (tx_wrap)(round % TX_WRAP_COUNT)),
                         rip = smooth(TX_MIP_RIP, mip.wrap[0]);
        for (int lod = 0; lod < 7; lod++) {
            tx_lookup lookup = {.lod = (float)lod};
            for (int i = 0; i < 2; i++)
                lookup.coord[i] = (float)tx_random_range(&random, -1, 2);
            cr_assert_eq(red(texture, &rip, lookup), red(texture, &mip, lookup), "round %d, LOD %d", round,
                         lod);
        }
        tx_texture_destroy(&texture);
    }
}

Test(pyramid, the_two_rip_rules_part_when_the_texture_turns)
{
    tx_random random = {24};
    tx_texture *texture = plane(TX_FORMAT_RGBA32F, 16, 16, &random);
    tx_sampler sampler = smooth(TX_MIP_RIP, TX_WRAP_REPEAT);
    sampler.min = TX_FILTER_NEAREST;
    const tx_lookup upright = {.ddx = {0.5f, 0}, .ddy = {0, 0.125f}, .has_gradients = 1},
                    turned = {.ddx = {0, 0.125f}, .ddy = {0.5f, 0}, .has_gradients = 1};
    float wide[4], tall[4];
    tx_texel_decode(TX_FORMAT_RGBA32F, texture->rip[1 * 5 + 3].texels, wide);
    tx_texel_decode(TX_FORMAT_RGBA32F, texture->rip[3 * 5 + 1].texels, tall);
    cr_expect(red(texture, &sampler, upright) == wide[0] && red(texture, &sampler, turned) == wide[0]);
    sampler.rip_rule = TX_RIP_GRADIENT_LENGTH;
    cr_expect(red(texture, &sampler, upright) == wide[0] && red(texture, &sampler, turned) == tall[0]);
    tx_texture_destroy(&texture);
}

Test(pyramid, a_summed_area_read_is_the_mean_of_its_wrapped_texels)
{
    tx_random random = {25};
    tx_texture *texture = plane(TX_FORMAT_RGBA8, 8, 4, &random);
    for (int round = 0; round < 200; round++) {
        tx_sampler nearest = smooth(TX_MIP_NONE, (tx_wrap)(round % TX_WRAP_COUNT));
        nearest.mag = TX_FILTER_NEAREST;
        nearest.wrap[1] = (tx_wrap)(round / 5 % TX_WRAP_COUNT);
        nearest.border[0] = 0.25f;
        tx_sampler table = nearest;
        table.footprint = TX_FOOTPRINT_SUMMED_AREA;
        /* In half texels, so that the box also cuts through some. */
        int box[4];
        for (int i = 0; i < 4; i++)
            box[i] = i < 2 ? tx_random_below(&random, 80) - 50 : 2 + tx_random_below(&random, 40);
        double sum = 0;
        for (int y = 0; y < box[3]; y++)
            for (int x = 0; x < box[2]; x++)
                sum += red(texture, &nearest,
                           (tx_lookup){.coord = {((float)(box[0] + x) + 0.5f) / 16,
                                                 ((float)(box[1] + y) + 0.5f) / 8}});
        const tx_lookup lookup = {
            .coord = {(float)(2 * box[0] + box[2]) / 32, (float)(2 * box[1] + box[3]) / 16},
            .ddx = {(float)box[2] / 16},
            .ddy = {0, (float)box[3] / 8},
            .has_gradients = 1};
        cr_assert_float_eq(red(texture, &table, lookup), sum / (box[2] * box[3]), 1e-7, "round %d", round);
    }
    tx_texture_destroy(&texture);
}

Test(pyramid, anisotropic_filters_keep_stripes_across_the_footprint_and_lose_those_along_it)
{
    tx_texture *texture = plane(TX_FORMAT_RGBA32F, 64, 64, NULL);
    for (int i = 0; i < 64 * 64; i++)
        tx_texel_encode(TX_FORMAT_RGBA32F, (const double[4]){(i >> 2) & 1, 0, 0, 0},
                        tx_level_texel(texture, &texture->levels[0], i % 64, i / 64, 0));
    tx_texture_generate_mips(texture, TX_REDUCE_BOX, NULL);
    tx_texture_generate_summed_area(texture, NULL);
    const tx_lookup
        across = {.coord = {6.0f / 64, 0.5f}, .ddx = {1.0f / 64}, .ddy = {0, 0.25f}, .has_gradients = 1},
        along = {.coord = {6.0f / 64, 0.5f}, .ddx = {0.25f}, .ddy = {0, 1.0f / 64}, .has_gradients = 1};
    tx_sampler sampler = smooth(TX_MIP_LINEAR, TX_WRAP_REPEAT);
    cr_expect_eq(red(texture, &sampler, across), 0.5f);
    sampler.max_anisotropy = 16;
    for (sampler.footprint = 0; sampler.footprint <= TX_FOOTPRINT_INTEGRAL; sampler.footprint++) {
        cr_expect_float_eq(red(texture, &sampler, across), 1, 0.01);
        cr_expect_float_eq(red(texture, &sampler, along), 0.5, 0.05);
    }
    tx_texture_destroy(&texture);
}

static void halve(tx_format format, const uint8_t texels[8], bool premultiply, uint8_t out[4])
{
    tx_texture *texture = plane(format, 2, 1, NULL);
    memcpy(texture->levels[0].texels, texels, 8);
    if (premultiply)
        tx_texture_premultiply(texture, NULL);
    tx_texture_generate_mips(texture, TX_REDUCE_BOX, NULL);
    memcpy(out, texture->levels[1].texels, 4);
    tx_texture_destroy(&texture);
}

Test(pyramid, srgb_and_alpha_are_handled_before_filtering)
{
    static const uint8_t BLACK_AND_WHITE[8] = {0, 0, 0, 0, 255, 255, 255, 255},
                         RED_AND_HIDDEN_GREEN[8] = {255, 0, 0, 255, 0, 255, 0, 0};
    uint8_t mean[4];
    halve(TX_FORMAT_SRGB8_A8, BLACK_AND_WHITE, false, mean);
    cr_expect(mean[0] == 188 && mean[3] == 128);
    halve(TX_FORMAT_RGBA8, BLACK_AND_WHITE, false, mean);
    cr_expect_eq(mean[0], 128);
    halve(TX_FORMAT_RGBA8, RED_AND_HIDDEN_GREEN, false, mean);
    cr_expect_eq(mean[1], 128);
    halve(TX_FORMAT_RGBA8, RED_AND_HIDDEN_GREEN, true, mean);
    cr_expect(mean[0] == 128 && mean[1] == 0 && mean[3] == 128);
}
