#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <fenv.h>
#include <math.h>
#include <string.h>
#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

#define BATCH 333

static bool same_bits(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

static void spoil(tx_random *random, tx_lookup *lookup)
{
    static const float SPECIAL[] = {NAN, INFINITY, -INFINITY, 3e38f, -3e38f, -0.0f};
    float *fields[] = {&lookup->coord[0], &lookup->coord[1], &lookup->coord[2], &lookup->lod,
                       &lookup->bias,     &lookup->ddx[0],   &lookup->ddy[1]};
    float *field = fields[tx_random_below(random, 7)];
    *field = SPECIAL[tx_random_below(random, 6)];
}

/* Adds one of the rarer kinds of read. False, with nothing changed, if the texture does not allow that one.
 */
static bool vary_read(tx_random *random, tx_texture *texture, int kind, tx_sampler *sampler, tx_read *read)
{
    tx_sampler varied = *sampler;
    const tx_read other = {.operation = kind == 0   ? TX_OP_FETCH
                                        : kind == 1 ? TX_OP_GATHER
                                                    : TX_OP_SAMPLE,
                           .component = tx_random_below(random, 4),
                           .offset = {tx_random_below(random, 4) ? 0 : -3}};
    if (kind == 2)
        varied.reduction = tx_random_below(random, 2) ? TX_TAPS_MIN : TX_TAPS_MAX;
    if (kind == 3)
        varied.max_anisotropy = 1.5f + (float)tx_random_below(random, 30) / 2;
    if (kind == 4 && tx_texture_generate_rip(texture, NULL) == TX_OK) {
        varied.mip = TX_MIP_RIP;
        varied.rip_rule = (tx_rip_rule)tx_random_below(random, 2);
    }
    if ((kind == 4 && varied.mip != TX_MIP_RIP) ||
        tx_sampler_validate(texture, &varied, &other, NULL) != TX_OK)
        return false;
    *sampler = varied;
    *read = other;
    return true;
}

static void tiers_agree(const tx_texture *texture, const tx_sampler *sampler, const tx_read *read,
                        const tx_lookup *lookups, size_t count, int round)
{
    float plain[BATCH][4], fast[BATCH][4];
    for (tx_tier tier = 0; tier < TX_TIER_COUNT; tier++) {
        if (tx_tier_force(tier, NULL) != TX_OK)
            continue;
        memset(tier ? fast : plain, 0x55, sizeof fast);
        cr_assert_eq(tx_sample(texture, sampler, read, lookups, count, tier ? fast : plain, NULL), TX_OK);
        cr_assert(!tier || same_bits(plain, fast, sizeof fast), "round %d differs on %s", round,
                  tx_tier_name(tier));
    }
}

Test(sampler, every_tier_gives_the_plain_bits)
{
    tx_random random = {11};
    int varied[5] = {0};
    for (int round = 0; round < ROUNDS(6000); round++) {
        twin_texture texture = random_texture(&random, (tx_texture_type)(round % TX_TEXTURE_TYPE_COUNT),
                                              round % 3 ? oracle_format_at(round) : TX_FORMAT_RGBA8);
        if (texture.reference->format == TX_FORMAT_RGBA32F && round % 2)
            tx_texel_pack(TX_FORMAT_RGBA32F, (const float[4]){NAN, INFINITY, 0, -INFINITY},
                          texture.reference->levels[0].texels);
        tx_sampler sampler = random_sampler(&random, texture.reference);
        tx_read read = {0};
        const int kind = tx_random_below(&random, 7);
        if (kind < 5)
            varied[kind] += vary_read(&random, texture.reference, kind, &sampler, &read);
        const size_t count = 1 + (size_t)tx_random_below(&random, BATCH - 1);
        tx_lookup lookups[BATCH];
        for (size_t i = 0; i < count; i++) {
            lookups[i] = random_lookup(&random, texture.reference);
            lookups[i].has_gradients &= round % 4 != 0;
            if (i % 16 == 0)
                spoil(&random, &lookups[i]);
        }
        tiers_agree(texture.reference, &sampler, &read, lookups, count, round);
        twin_destroy(&texture);
    }
    for (int kind = 0; kind < 5; kind++)
        cr_assert_gt(varied[kind], ROUNDS(6000) / 200);
}

/* Mostly of few bits; or a hair off, which turns a tie into a result that binary64 cannot tell from one. */
static float near_grid(tx_random *random, float value, int steps)
{
    const float on_grid = roundf(value * (float)steps) / (float)steps;
    const int kind = tx_random_below(random, 8);
    return kind == 0 ? value : kind == 1 ? nextafterf(on_grid, INFINITY) : kind == 2 ? 0x1p-70f : on_grid;
}

Test(sampler, every_tier_rounds_ties_as_the_plain_code_does)
{
    static const tx_format FLOATS[] = {TX_FORMAT_RGBA32F, TX_FORMAT_RGBA16F, TX_FORMAT_R32F};
    tx_random random = {13};
    for (int round = 0; round < ROUNDS(1500); round++) {
        twin_texture texture =
            random_texture(&random, (tx_texture_type)(round % TX_TEXTURE_TYPE_COUNT), FLOATS[round % 3]);
        tx_sampler sampler = random_sampler(&random, texture.reference);
        sampler.mag = sampler.min;
        sampler.lod_bias = round % 5 ? 0 : 0x1p-60f;
        tx_lookup lookups[BATCH];
        for (size_t i = 0; i < BATCH; i++) {
            lookups[i] = random_lookup(&random, texture.reference);
            lookups[i].has_gradients &= i % 4 == 0;
            lookups[i].bias = i % 7 ? 0 : 0x1p-60f;
            lookups[i].lod = near_grid(&random, lookups[i].lod, 2);
            for (int k = 0; k < 3; k++)
                lookups[i].coord[k] = near_grid(&random, lookups[i].coord[k], 2 << round % 4);
        }
        tiers_agree(texture.reference, &sampler, NULL, lookups, BATCH, round);
        twin_destroy(&texture);
    }
}

static void compute_everything(float out[BATCH + 66][4], int rounding, bool flush)
{
    tx_random random = {12};
    twin_texture texture = random_texture(&random, TX_TEXTURE_3D, TX_FORMAT_RGBA32F);
    tx_sampler sampler = tx_sampler_defaults();
    sampler.mag = sampler.min = TX_FILTER_LINEAR;
    sampler.mip = TX_MIP_LINEAR;
    tx_lookup lookups[BATCH];
    for (int i = 0; i < BATCH; i++)
        lookups[i] = random_lookup(&random, texture.reference);
    tx_vertex vertices[3] = {{.position = {-3, -2, 0, 1}, .color = {1, 1e-40f, 0.3f, 1}},
                             {.position = {3, -2, 0, 1}, .coord = {1, 2, 3}},
                             {.position = {0, 3, -1, 1}, .color = {1, 1, 1, 1}}};
    tx_draw draw = {.vertices = vertices,
                    .vertex_count = 3,
                    .maps = {{texture.reference, sampler}},
                    .blend = TX_BLEND_OVER};
    const tx_scene scene = {
        {.size = {8, 8}, .format = TX_FORMAT_RGBA32F, .clear = {0.1f, 1e-41f, 0.3f, 0.4f}, .samples = 4},
        &draw,
        1};
    fesetround(rounding);
#if defined(__SSE2__)
    _mm_setcsr(_mm_getcsr() | (flush ? 0x8040 : 0));
#endif
    const tx_matrix model = tx_matrix_compose((const double[3]){0.1, 0, -4},
                                              tx_quaternion_from_euler((const double[3]){10, 20, 30}),
                                              (const double[3]){1, 1, 1});
    const tx_matrix projection = tx_matrix_perspective(50, 1.3, 0.1, 70),
                    both = tx_matrix_multiply(&projection, &model);
    tx_vertices_transform(vertices, 3, &both);
    tx_texture_generate_mips(texture.reference, TX_REDUCE_BOX, NULL);
    tx_sample(texture.reference, &sampler, NULL, lookups, BATCH, out, NULL);
    cr_assert_eq(tx_scene_render_rows(&scene, 0, 8, &(tx_image){8, 8, out + BATCH}, NULL), TX_OK);
    uint8_t texel[16];
    tx_texel_encode(TX_FORMAT_SRGB8_A8, (const double[4]){tx_srgb_to_linear(0.3), 0.2, 0.7, 0.31}, texel);
    tx_texel_decode(TX_FORMAT_SRGB8_A8, texel, out[BATCH + 64]);
    memcpy(out[BATCH + 65], &both.m[0][0], sizeof out[0]);
    cr_assert_eq(fegetround(), rounding);
#if defined(__SSE2__)
    cr_assert_eq((_mm_getcsr() & 0x8040) != 0, flush);
#endif
    fesetenv(FE_DFL_ENV);
    twin_destroy(&texture);
}

Test(sampler, the_callers_floating_point_environment_changes_nothing)
{
    static const int MODES[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    float usual[BATCH + 66][4], other[BATCH + 66][4];
    compute_everything(other, FE_UPWARD, true);
    compute_everything(usual, FE_TONEAREST, false);
    cr_assert(same_bits(usual, other, sizeof usual), "tables filled under another mode differ");
    for (int i = 0; i < 8; i++) {
        compute_everything(other, MODES[i / 2], i % 2);
        cr_assert(same_bits(usual, other, sizeof usual), "mode %d", i);
    }
}

static tx_texture *ramp(void)
{
    tx_texture *texture;
    cr_assert_eq(tx_texture_create(&(tx_texture_desc){TX_TEXTURE_1D, TX_FORMAT_R32F, {4}, 0}, &texture, NULL),
                 TX_OK);
    memcpy(texture->levels[0].texels, (const float[4]){10, 20, 30, 40}, sizeof(float[4]));
    memcpy(texture->levels[1].texels, (const float[2]){50, 60}, sizeof(float[2]));
    return texture;
}

static float red(const tx_texture *texture, const tx_sampler *sampler, tx_read read, tx_lookup lookup)
{
    float out[1][4];
    cr_assert_eq(tx_sample(texture, sampler, &read, &lookup, 1, out, NULL), TX_OK);
    return out[0][0];
}

Test(sampler, non_finite_coordinates_have_their_documented_results)
{
    tx_texture *texture = ramp();
    tx_sampler sampler = tx_sampler_defaults();
    cr_expect_eq(red(texture, &sampler, (tx_read){0}, (tx_lookup){.coord = {NAN}}), 10);
    cr_expect_eq(red(texture, &sampler, (tx_read){0}, (tx_lookup){.coord = {-INFINITY}}), 10);
    sampler.wrap[0] = TX_WRAP_CLAMP_TO_EDGE;
    sampler.mip = TX_MIP_LINEAR;
    sampler.max_level = 1;
    cr_expect_eq(red(texture, &sampler, (tx_read){0}, (tx_lookup){.coord = {INFINITY}, .lod = NAN}), 40);
    cr_expect_eq(red(texture, &sampler, (tx_read){0}, (tx_lookup){.coord = {3e38f}, .lod = INFINITY}), 60);
    cr_expect_eq(red(texture, &sampler, (tx_read){0}, (tx_lookup){.has_gradients = 1, .bias = INFINITY}), 10);
    tx_texture_destroy(&texture);
    cr_expect_null(texture);
}

Test(sampler, fetch_reads_one_texel_or_zero)
{
    tx_texture *texture = ramp();
    tx_sampler sampler = tx_sampler_defaults();
    cr_expect_eq(red(texture, &sampler, (tx_read){.operation = TX_OP_FETCH}, (tx_lookup){.coord = {2}}), 30);
    cr_expect_eq(red(texture, &sampler, (tx_read){.operation = TX_OP_FETCH, .offset = {-1}},
                     (tx_lookup){.coord = {2}, .lod = 1}),
                 60);
    cr_expect_eq(red(texture, &sampler, (tx_read){.operation = TX_OP_FETCH}, (tx_lookup){.coord = {4}}), 0);
    cr_expect_eq(red(texture, &sampler, (tx_read){.operation = TX_OP_FETCH}, (tx_lookup){.lod = 1e30f}), 0);
    sampler.base_level = 1;
    cr_expect_eq(red(texture, &sampler, (tx_read){.operation = TX_OP_FETCH}, (tx_lookup){0}), 50);
    tx_texture_destroy(&texture);
}

Test(sampler, bad_arguments_are_errors_that_name_the_cause)
{
    tx_texture *texture = ramp(), *none = texture;
    tx_sampler sampler = tx_sampler_defaults();
    tx_error error;
    cr_expect_eq(tx_texture_create(&(tx_texture_desc){TX_TEXTURE_3D, TX_FORMAT_R8, {60000, 60000, 60000}, 0},
                                   &none, &error),
                 TX_INVALID);
    cr_expect(!none && strstr(error.message, "limit"));
    cr_expect_eq(tx_texture_create(&(tx_texture_desc){TX_TEXTURE_CUBE, TX_FORMAT_R8, {2, 3}, 0}, &none, NULL),
                 TX_INVALID);
    cr_expect_eq(tx_sample(texture, &sampler, NULL, NULL, 1, NULL, NULL), TX_INVALID);
    cr_expect_eq(tx_sampler_validate(texture, &sampler, &(tx_read){.operation = TX_OP_GATHER}, NULL),
                 TX_INVALID);
    sampler.min_lod = 2000;
    cr_expect_eq(tx_sampler_validate(texture, &sampler, NULL, &error), TX_INVALID);
    cr_expect(strstr(error.message, "min_lod"));
    sampler = tx_sampler_defaults();
    sampler.base_level = 3;
    cr_expect_eq(tx_sampler_validate(texture, &sampler, NULL, NULL), TX_INVALID);
    tx_texture_destroy(&texture);
}
