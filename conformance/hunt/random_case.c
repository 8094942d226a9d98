#include "conformance/hunt/random_case.h"

#include "conformance/catalogue/scene_builder.h"
#include "conformance/diagnosis/fresh_case.h"
#include "conformance/hunt/random_settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT_ATTEMPTS 8
#define MOST_TEXELS 8192

/* What is decided before a case is drafted. The kinds differ in how many settings they have, so their gains
 * cannot be compared. */
typedef struct dice {
    tx_random *random;
    const tx_coverage *coverage; /* NULL if all is left to chance */
    bool basic;                  /* it keeps to what every device has, and so to what most programs use */
    bool paths;                  /* it may take other ways to its pixels than the plainest */
    tx_case_kind kind;
    tx_operation operation;
    bool depth;    /* its textures hold depths, which have settings of their own */
    bool textured; /* the last draw of a scene */
} dice;

static int32_t below(const dice *const roll, const int32_t count)
{
    return tx_random_below(roll->random, count);
}

static tx_format any_format(const dice *const roll, const bool as_target)
{
    tx_format format;
    do
        format = (tx_format)below(roll, TX_FORMAT_COUNT);
    while (as_target && !tx_format_can_be_target(format));
    return format;
}

/* Gives `plain` if the device seems to have few others. */
static tx_format supported_format(const dice *const roll, const bool as_target, const tx_format plain)
{
    for (int32_t attempt = 0; attempt < FORMAT_ATTEMPTS; attempt++) {
        const bool depth = roll->depth && !as_target && attempt < 3;
        const tx_format format =
            depth ? (tx_format)(TX_FORMAT_D16_UNORM + below(roll, 3)) : any_format(roll, as_target);
        if (!roll->coverage || tx_format_is_worth_drafting(roll->coverage, format, as_target))
            return format;
    }
    return plain;
}

static tx_texture_desc random_texture(const dice *const roll)
{
    static const int32_t SIDES[] = {1, 2, 3, 4, 5, 7, 8, 8, 12, 13, 16, 16, 17, 31, 32, 33, 64};
    tx_texture_desc desc = {0};
    desc.type = (tx_texture_type)below(roll, roll->basic ? TX_BASIC_TYPES : TX_TEXTURE_TYPE_COUNT);
    desc.format = (tx_format)below(roll, TX_BASIC_FORMATS);
    if (!roll->basic)
        desc.format = supported_format(roll, false, desc.format);
    for (int i = 0; i < 3; i++)
        desc.size[i] = SIDES[below(roll, i < 2 ? (int32_t)TX_COUNT(SIDES) : 8)];
    if (tx_texture_is_cube(desc.type)) {
        desc.size[1] = desc.size[0];
        desc.size[2] = 6 * (1 + desc.size[2] % 3);
    }
    /* Filling many large slices takes longer than all else. */
    while (desc.type != TX_TEXTURE_2D && desc.size[0] * desc.size[1] * desc.size[2] > MOST_TEXELS) {
        desc.size[0] = (desc.size[0] + 1) / 2;
        desc.size[1] = (desc.size[1] + 1) / 2;
    }
    desc.level_count = below(roll, 4) ? 0 : 1 + below(roll, 2);
    return desc;
}

static tx_status draft_lookups(const dice *const roll, tx_draft *const out)
{
    static const tx_places PLACES[] = {TX_PLACES_AROUND,  TX_PLACES_AROUND, TX_PLACES_AROUND,
                                       TX_PLACES_AROUND,  TX_PLACES_INSIDE, TX_PLACES_EDGES,
                                       TX_PLACES_CENTRES, TX_PLACES_FAR};
    tx_lookup_recipe *const recipe = &out->recipe;
    *recipe = tx_recipe(TX_TEXTURE_2D, TX_FORMAT_RGBA8, TX_SIZE_POT);
    recipe->texture = random_texture(roll);
    if (roll->kind == TX_CASE_PYRAMID) {
        recipe->generate = true;
        recipe->mipmaps_from = roll->basic ? 0 : below(roll, 2);
        if (roll->paths)
            recipe->fill = (tx_filling)below(roll, TX_FILLED_BY_STORES + 1);
        return tx_make_lookup_case(recipe, roll->random, &out->test, NULL);
    }
    recipe->places = PLACES[below(roll, (int32_t)TX_COUNT(PLACES))];
    recipe->lods = TX_LODS_EXPLICIT + (unsigned)below(roll, 4);
    recipe->elongated = below(roll, 4) == 0;
    recipe->degenerate = below(roll, 12) == 0;
    /* Texels and lookups are made last, to suit the state. */
    tx_case *const test = &out->test;
    test->map.sampler = recipe->sampler;
    test->read.operation = roll->operation;
    test->lookups = calloc(1, sizeof *test->lookups);
    test->lookup_count = 1;
    TX_TRY(test->lookups ? tx_texture_create(&recipe->texture, &test->map.texture, NULL) : TX_NO_MEMORY);
    test->lookups->has_gradients = 1;
    TX_TRY(tx_case_finish(test, NULL));
    tx_shuffle_settings(out, roll->random);
    return TX_OK;
}

static tx_status make_lookups(const tx_draft *const draft, tx_random *const random, tx_case *const out)
{
    const tx_case *const test = &draft->test;
    tx_lookup_recipe recipe = draft->recipe;
    recipe.sampler = test->map.sampler;
    recipe.read = test->read;
    recipe.stage = test->stage;
    recipe.fill = test->map.texture->fill;
    recipe.texel_path = test->map.texture->path;
    recipe.shader_path = test->path;
    if (test->path.coordinates == TX_COORDINATES_CONSTANT)
        recipe.lookup_count = recipe.columns = 2;
    memcpy(recipe.swizzle, test->map.texture->swizzle, sizeof recipe.swizzle);
    recipe.lods = tx_draft_lods(draft);
    /* Noise shows a wrong texel best, but with gradients a wrong level can pass for another place. */
    const bool level_coded = recipe.sampler.mip != TX_MIP_NONE && tx_random_below(random, 4) == 0;
    recipe.texels = recipe.fill == TX_FILLED_BY_CLEAR ? TX_TEXELS_UNIFORM
                    : level_coded                     ? TX_TEXELS_LEVEL_CODED
                                                      : TX_TEXELS_NOISE;
    recipe.elongated = recipe.elongated || recipe.sampler.max_anisotropy > 1;
    return tx_make_lookup_case(&recipe, random, out, NULL);
}

static void add_triangle(tx_scene_builder *const builder, const dice *const roll)
{
    const int32_t *const size = builder->test->scene.target.size;
    const bool receding = below(roll, 2), on_grid = below(roll, 2), clipped = below(roll, 4) == 0;
    const double margin = clipped ? 0.5 : 0;
    tx_vertex corners[3];
    for (int i = 0; i < 3; i++) {
        double at[3];
        for (int k = 0; k < 3; k++) {
            at[k] = tx_random_range(roll->random, -margin, 1 + margin) * (k < 2 ? size[k] : 1);
            at[k] = on_grid && k < 2 ? rint(2 * at[k]) / 2 : at[k];
        }
        corners[i] =
            tx_vertex_at(builder, at[0], at[1], at[2], receding ? tx_random_range(roll->random, 0.5, 4) : 1);
        tx_paint(builder, &corners[i], 0, 1);
        for (int c = 0; c < 4; c++) {
            corners[i].color[c] *= c < 3 ? corners[i].color[3] : 1;
            corners[i].coord[c] = (float)tx_random_range(roll->random, c < 3 ? -1 : 0.5, 2);
        }
    }
    tx_build_triangle(builder, corners);
}

static tx_status draft_scene(const dice *const roll, tx_draft *const out)
{
    tx_scene_builder *const builder =
        &(tx_scene_builder){.test = &out->test, .random = {tx_random_bits(roll->random)}};
    static const tx_format BASIC_TARGETS[] = {TX_FORMAT_RGBA8, TX_FORMAT_SRGB8_A8, TX_FORMAT_RGBA16F,
                                              TX_FORMAT_RGBA32F};
    static const int32_t SIDES[] = {16, 16, 13, 23};
    tx_format format = BASIC_TARGETS[below(roll, 4)];
    if (!roll->basic && below(roll, 8))
        format = supported_format(roll, true, format);
    builder->test->kind = TX_CASE_SCENE;
    const int32_t width = SIDES[below(roll, 4)];
    tx_build_target(builder, width, SIDES[below(roll, 4)], format);
    for (int32_t draws = 1 + below(roll, 2); draws > 0; draws--) {
        tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
        const tx_texture_desc desc = random_texture(roll);
        if (draws == 1 ? roll->textured : below(roll, 4) == 0)
            tx_build_blank_map(builder, 0, &desc);
        for (int32_t triangles = 1 + below(roll, 3); triangles > 0; triangles--)
            add_triangle(builder, roll);
    }
    TX_TRY(builder->status);
    TX_TRY(tx_case_finish(builder->test, NULL));
    tx_shuffle_settings(out, roll->random);
    return TX_OK;
}

static tx_operation random_operation(const dice *const roll)
{
    static const int32_t SHARES[TX_OP_COUNT] = {
        [TX_OP_SAMPLE] = 25,   [TX_OP_FETCH] = 4,      [TX_OP_GATHER] = 6,
        [TX_OP_QUERY_LOD] = 3, [TX_OP_QUERY_SIZE] = 1, [TX_OP_QUERY_LEVELS] = 1};
    const int32_t last = roll->basic ? TX_OP_QUERY_LOD : TX_OP_COUNT - 1;
    int32_t total = 0, operation = 0;
    for (int32_t i = 0; i <= last; i++)
        total += SHARES[i];
    for (int32_t left = below(roll, total); left >= SHARES[operation]; operation++)
        left -= SHARES[operation];
    return (tx_operation)operation;
}

static dice roll_kind(tx_random *const random, const uint32_t index)
{
    dice roll = {
        .random = random, .basic = index % 8 == 0, .kind = index % 3 == 2 ? TX_CASE_SCENE : TX_CASE_LOOKUP};
    roll.paths = !roll.basic && index % 5 == 1;
    if (below(&roll, 32) == 0)
        roll.kind = TX_CASE_PYRAMID;
    roll.operation = random_operation(&roll);
    roll.depth = !roll.basic && roll.kind != TX_CASE_PYRAMID && below(&roll, 8) == 0;
    roll.textured = below(&roll, 3) == 0;
    return roll;
}

static tx_status make_draft(const dice *const roll, tx_draft *const out)
{
    for (;;) {
        *out = (tx_draft){.basic = roll->basic, .paths = roll->paths};
        const tx_status status =
            roll->kind == TX_CASE_SCENE ? draft_scene(roll, out) : draft_lookups(roll, out);
        if (status == TX_OK && tx_case_survives_edit(&out->test))
            return TX_OK;
        tx_case_destroy(&out->test);
        if (status == TX_NO_MEMORY)
            return status;
    }
}

/* Most drafts are thrown away, so their textures are blank. A new one sheds the rip-map that was made of
 * those. */
static tx_status fill_scene(tx_case *const test, tx_random *const random)
{
    for (size_t i = 0; i < tx_case_map_count(test) && test->kind == TX_CASE_SCENE; i++)
        if (tx_case_map(test, i)->texture)
            TX_TRY(tx_case_refill_texture(test, i, tx_random_bits(random), NULL));
    return TX_OK;
}

/* Destroys the draft's own case, or takes it over. */
static tx_status complete(tx_draft *const draft, tx_random *const random, tx_case *const out)
{
    *out = (tx_case){0};
    tx_status status = TX_OK;
    if (draft->test.kind == TX_CASE_LOOKUP) {
        status = make_lookups(draft, random, out);
        tx_case_destroy(&draft->test);
    } else {
        *out = draft->test;
        status = fill_scene(out, random);
    }
    if (status == TX_OK && !tx_case_survives_edit(out))
        status = TX_INVALID;
    if (status != TX_OK)
        tx_case_destroy(out);
    return status;
}

/* With no coverage to choose by, it takes the first as it comes. */
static tx_status choose_draft(const dice *const roll, const int32_t drafts, tx_draft *const best)
{
    TX_TRY(make_draft(roll, best));
    double most = roll->coverage ? tx_improve_settings(best, roll->coverage, roll->random) : 0;
    if (roll->coverage)
        for (int32_t i = 1; i < drafts; i++) {
            tx_draft other;
            if (make_draft(roll, &other) != TX_OK) {
                tx_case_destroy(&best->test);
                return TX_NO_MEMORY;
            }
            const double worth = tx_improve_settings(&other, roll->coverage, roll->random);
            tx_case_destroy(worth > most ? &best->test : &other.test);
            if (worth > most) {
                *best = other;
                most = worth;
            }
        }
    return TX_OK;
}

tx_status tx_guided_case(const uint32_t seed, const uint32_t index, const tx_coverage *const coverage,
                         const int32_t drafts, tx_case *const out, tx_settings *const settings,
                         tx_error *const error)
{
    tx_random random = {(uint64_t)seed << 32 | index};
    random.state = tx_random_bits(&random);
    dice roll = roll_kind(&random, index);
    /* One case in seven is left to chance, or a setting that was wrongly blamed would never be cleared. */
    roll.coverage = drafts && index % 7 ? coverage : NULL;
    for (tx_status status = TX_INVALID; status != TX_OK;) {
        tx_draft draft;
        status = choose_draft(&roll, drafts, &draft);
        if (status == TX_OK) {
            tx_draft_settings(&draft, settings);
            status = complete(&draft, &random, out);
        }
        if (status == TX_NO_MEMORY)
            return TX_OUT_OF_MEMORY(error);
    }
    snprintf(out->name, sizeof out->name, "hunt.%u.%u", seed, index);
    return TX_OK;
}

tx_status tx_random_case(const uint32_t seed, const uint32_t index, tx_case *const out, tx_error *const error)
{
    tx_settings unused;
    return tx_guided_case(seed, index, NULL, 0, out, &unused, error);
}
