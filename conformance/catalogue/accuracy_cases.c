/* The fixed experiment behind the figures of accuracy. Each measure has cases of its own, made so that a
 * result spells out that one error, and from state that every API and phone has. conformance/judge/accuracy.c
 * reads them. */
#include "conformance/catalogue/scene_builder.h"
#include "reference/math/elementary.h"

#include <stdlib.h>

#define LOOKUPS 512
#define COLUMNS 32
#define SIDE 32

/* NULL after a failure. */
static tx_texture *start_lookups(tx_scene_builder *const builder, const tx_texture_desc *const desc,
                                 const tx_texels texels, const tx_filter filter)
{
    tx_case *const test = builder->test;
    test->kind = TX_CASE_LOOKUP;
    test->columns = COLUMNS;
    test->map.sampler = tx_sampler_defaults();
    test->map.sampler.mag = test->map.sampler.min = filter;
    test->map.sampler.mip = desc->level_count == 1 ? TX_MIP_NONE : TX_MIP_LINEAR;
    test->lookups = calloc(LOOKUPS, sizeof *test->lookups);
    builder->status = test->lookups ? tx_texture_create(desc, &test->map.texture, builder->error)
                                    : TX_OUT_OF_MEMORY(builder->error);
    if (builder->status != TX_OK)
        return NULL;
    test->lookup_count = LOOKUPS;
    tx_texture_fill(test->map.texture, texels, tx_random_bits(&builder->random));
    for (size_t i = 0; i < 2 * (size_t)LOOKUPS; i++)
        test->lookups[i / 2].coord[i % 2] = (float)tx_random_range(&builder->random, 0, 1);
    return test->map.texture;
}

static void set_texel(const tx_texture *const texture, const int32_t x, const int32_t y,
                      const double color[4])
{
    const tx_level *const level = &texture->levels[0];
    const size_t index = (size_t)y * (size_t)level->size[0] + (size_t)x;
    tx_texel_encode(texture->format, color,
                    level->texels + index * (size_t)tx_format_describe(texture->format)->bytes);
}

/* Floats are from 1 to 2, so that they all have one ULP. choice: format. */
static void filtering(tx_scene_builder *const builder, const int32_t choice[4])
{
    const tx_texture_desc desc = {TX_TEXTURE_2D, (tx_format)choice[0], {12, 8, 1}, 1};
    const tx_texture *const texture = start_lookups(builder, &desc, TX_TEXELS_NOISE, TX_FILTER_LINEAR);
    if (!texture || !tx_format_is_float(desc.format))
        return;
    for (int32_t i = 0; i < desc.size[0] * desc.size[1]; i++) {
        double color[4];
        for (int c = 0; c < 4; c++)
            color[c] = tx_random_range(&builder->random, 1, 1.99);
        set_texel(texture, i % desc.size[0], i / desc.size[0], color);
    }
}

/* Red and green rise by 1 a texel, through the cell that is read. choice: width. */
static void position(tx_scene_builder *const builder, const int32_t choice[4])
{
    const tx_texture_desc desc = {TX_TEXTURE_2D, TX_FORMAT_RGBA16F, {choice[0], 8, 1}, 1};
    const int32_t cell[2] = {desc.size[0] * 5 / 8 - 2, 3};
    const tx_texture *const texture = start_lookups(builder, &desc, TX_TEXELS_UNIFORM, TX_FILTER_LINEAR);
    if (!texture)
        return;
    for (int32_t y = 0; y < desc.size[1]; y++)
        for (int32_t x = 0; x < desc.size[0]; x++)
            set_texel(texture, x, y, (const double[4]){x - cell[0], y - cell[1], 0, 1});
    for (size_t i = 0; i < 2 * (size_t)LOOKUPS; i++) {
        float *const coord = &builder->test->lookups[i / 2].coord[i % 2];
        *coord = (float)((cell[i % 2] + 0.5 + *coord) / desc.size[i % 2]);
    }
}

/* At right angles to each other, where the longer gradient and the ellipse's major axis agree. */
static void set_footprint(tx_scene_builder *const builder, const double longer, const double shorter,
                          tx_lookup *const lookup)
{
    const int32_t *const size = builder->test->map.texture->levels[0].size;
    const double angle = tx_random_range(&builder->random, 0, 360);
    const bool along_x = tx_random_below(&builder->random, 2);
    const double x = along_x ? longer : shorter, y = along_x ? shorter : longer;
    lookup->ddx[0] = tx_round_float(x * tx_cos(angle) / size[0]);
    lookup->ddx[1] = tx_round_float(x * tx_sin(angle) / size[1]);
    lookup->ddy[0] = tx_round_float(-y * tx_sin(angle) / size[0]);
    lookup->ddy[1] = tx_round_float(y * tx_cos(angle) / size[1]);
    lookup->has_gradients = 1;
}

/* Well inside the chain, so that no clamp hides an error. choice: a tx_lods. */
static void levels(tx_scene_builder *const builder, const int32_t choice[4])
{
    const tx_texture_desc desc = {TX_TEXTURE_2D, TX_FORMAT_RGBA16F, {64, 64, 1}, 0};
    if (!start_lookups(builder, &desc, TX_TEXELS_LEVEL_CODED, TX_FILTER_LINEAR))
        return;
    builder->test->implicit = choice[0] == TX_LODS_IMPLICIT;
    for (size_t i = 0; i < LOOKUPS; i++) {
        tx_lookup *const lookup = &builder->test->lookups[i];
        const double lod = tx_random_range(&builder->random, 2, 4);
        if (choice[0] == TX_LODS_EXPLICIT)
            lookup->lod = (float)lod;
        else
            set_footprint(builder, tx_exp2(lod), tx_exp2(lod - (double)(i % 2)), lookup);
    }
}

/* Every texel once. choice: format. */
static void decoding(tx_scene_builder *const builder, const int32_t choice[4])
{
    const tx_texture_desc desc = {TX_TEXTURE_2D, (tx_format)choice[0], {COLUMNS, LOOKUPS / COLUMNS, 1}, 1};
    const tx_texture *const texture = start_lookups(builder, &desc, TX_TEXELS_RAMP, TX_FILTER_NEAREST);
    for (int32_t i = 0; texture && i < LOOKUPS; i++)
        builder->test->lookups[i] =
            tx_lookup_at_texel(texture, 0, (const int32_t[3]){i % COLUMNS, i / COLUMNS});
}

/* Sharp squares of 8 texels, under footprints one or two texels wide and 4 to 16 times as long. choice: the
 * degree. */
static void anisotropy(tx_scene_builder *const builder, const int32_t choice[4])
{
    const tx_texture_desc desc = {TX_TEXTURE_2D, TX_FORMAT_RGBA8, {64, 64, 1}, 0};
    tx_texture *const texture = start_lookups(builder, &desc, TX_TEXELS_UNIFORM, TX_FILTER_LINEAR);
    if (!texture)
        return;
    for (int32_t square = 0; square < 8 * 8; square++) {
        double color[4];
        for (int c = 0; c < 4; c++)
            color[c] = tx_random_below(&builder->random, 2) ? 1 : 0.1;
        for (int32_t i = 0; i < 8 * 8; i++)
            set_texel(texture, square % 8 * 8 + i % 8, square / 8 * 8 + i / 8, color);
    }
    builder->status = tx_texture_generate_mips(texture, TX_REDUCE_BOX, builder->error);
    builder->test->map.sampler.max_anisotropy = (float)choice[0];
    builder->test->implicit = true;
    for (size_t i = 0; i < LOOKUPS; i++) {
        const double width = tx_random_range(&builder->random, 1, 2);
        const double degree = tx_exp2(tx_random_range(&builder->random, 2, 4));
        set_footprint(builder, width * degree, width, &builder->test->lookups[i]);
    }
}

/* One quad whose edges lie in the target's outermost pixels. */
static void add_painted_quad(tx_scene_builder *const builder, const bool on_grid)
{
    tx_vertex corners[4];
    for (int i = 0; i < 4; i++) {
        const double inset = on_grid ? 0 : tx_random_range(&builder->random, 0.1, 0.4);
        const double x = i == 1 || i == 2 ? SIDE - inset : inset, y = i >= 2 ? SIDE - inset : inset;
        corners[i] = tx_vertex_at(builder, x, y, 0.5, i % 2 ? 2 : 1);
        tx_paint(builder, &corners[i], 0, 1);
    }
    tx_build_quad(builder, corners);
}

/* choice: whether the corners are on every device's grid. */
static void interpolation(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA32F);
    tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
    add_painted_quad(builder, choice[0]);
}

/* One layer, over a colour that the target holds exactly. choice: blend. */
static void blending(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_target *const target = tx_build_target(builder, SIDE, SIDE, TX_FORMAT_RGBA8);
    for (int c = 0; c < 4; c++)
        target->clear[c] = (float)(20 + 23 * c) / 255;
    tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, (tx_blend)choice[0]);
    add_painted_quad(builder, true);
}

void tx_add_accuracy_cases(tx_catalogue *const catalogue)
{
    static const struct {
        const char *name;
        tx_scene_recipe *recipe;
        int32_t choice;
    } CASES[] = {{"filter_unorm8.rgba8", filtering, TX_FORMAT_RGBA8},
                 {"filter_float16.rgba16f", filtering, TX_FORMAT_RGBA16F},
                 {"filter_float32.rgba32f", filtering, TX_FORMAT_RGBA32F},
                 {"position.small", position, 8},
                 {"position.wide", position, 1024},
                 {"lod.gradient", levels, TX_LODS_GRADIENT},
                 {"lod.implicit", levels, TX_LODS_IMPLICIT},
                 {"mip_weight.explicit", levels, TX_LODS_EXPLICIT},
                 {"anisotropy.16x", anisotropy, 16},
                 {"srgb_decode.srgb8_a8", decoding, TX_FORMAT_SRGB8_A8},
                 {"bc_decode.bc1", decoding, TX_FORMAT_BC1_RGBA_UNORM},
                 {"bc_decode.bc3", decoding, TX_FORMAT_BC3_UNORM},
                 {"interpolation.off_grid", interpolation, false},
                 {"interpolation.on_grid", interpolation, true},
                 {"blend_unorm8.over", blending, TX_BLEND_OVER},
                 {"blend_unorm8.straight_over", blending, TX_BLEND_STRAIGHT_OVER}};
    for (size_t i = 0; i < TX_COUNT(CASES); i++) {
        tx_add_scene(catalogue, CASES[i].recipe, TX_CHOICE(CASES[i].choice), true, "accuracy.%s",
                     CASES[i].name);
        if (!catalogue->out_of_memory)
            catalogue->entries[catalogue->count - 1].smoke = true;
    }
}
