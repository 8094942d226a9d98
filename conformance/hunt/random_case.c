#include "conformance/hunt/random_case.h"

#include "conformance/case/state.h"
#include "conformance/catalogue/scene_builder.h"

#include <stdio.h>
#include <string.h>

typedef struct dice {
    tx_random *random;
    /* Half of the cases keep to what every device has. There triples of settings meet soonest. */
    bool basic;
} dice;

static int32_t below(const dice *const roll, const int32_t count)
{
    return tx_random_below(roll->random, count);
}

static double random_value(const dice *const roll, const tx_field *const field)
{
    int32_t count = 0;
    if (field->type == TX_FIELD_FLAG)
        return 1;
    while (field->choices ? field->choices[count] != NULL
                          : count < TX_MAX_TELLING_VALUES && field->telling[count] != 0)
        count++;
    if (!count)
        return field->usual;
    return field->choices ? below(roll, count) : field->telling[below(roll, count)];
}

/* In eighths. A setting that hides the others, such as a query, must not be in most cases. */
static int32_t chance_of(const dice *const roll, const tx_field *const field)
{
    static const char *const RARE[] = {"operation",      "output", "cull",
                                       "max_anisotropy", "stage",  "derivatives"};
    if (field->feature == TX_FEATURE_BLEND_EQUATIONS)
        return 8;
    if (field->feature)
        return roll->basic ? 0 : 2;
    for (size_t i = 0; i < TX_COUNT(RARE); i++)
        if (strcmp(field->name, RARE[i]) == 0)
            return 3;
    return field->choices ? 8 : 3;
}

/* Each value stays only if the case is still valid with it. */
static void shuffle_settings(const dice *const roll, tx_case *const test)
{
    /* A scene's samples come before what needs them, and a lookup's operation after its sampler. */
    const size_t parts = tx_case_part_count(test);
    for (size_t index = 0; index < parts; index++) {
        const tx_state_part part =
            tx_case_part(test, test->kind == TX_CASE_SCENE ? index : parts - 1 - index);
        for (size_t row = 0; row < part.fields->count && part.holder; row++) {
            const tx_field *const field = &part.fields->rows[row];
            const bool chosen = below(roll, 8) < chance_of(roll, field);
            for (int32_t i = 0; i < field->count && chosen; i++) {
                const double before = tx_field_get(field, part.holder, i);
                test->implicit = false;
                tx_field_set(field, part.holder, i, random_value(roll, field));
                if (!tx_case_survives_edit(test) || (roll->basic && tx_case_features(test)))
                    tx_field_set(field, part.holder, i, before);
            }
        }
    }
}

static tx_texture_desc random_texture(const dice *const roll)
{
    static const int32_t SIDES[] = {1, 2, 3, 4, 5, 7, 8, 8, 12, 13, 16, 16, 17, 31, 32, 33, 64};
    tx_texture_desc desc = {0};
    desc.type = (tx_texture_type)below(roll, roll->basic ? TX_BASIC_TYPES : TX_TEXTURE_TYPE_COUNT);
    desc.format = (tx_format)below(roll, roll->basic ? TX_BASIC_FORMATS : TX_FORMAT_COUNT);
    if (!roll->basic && below(roll, 6) == 0)
        desc.format = (tx_format)(TX_FORMAT_D16_UNORM + below(roll, 3));
    for (int i = 0; i < 3; i++)
        desc.size[i] = SIDES[below(roll, i < 2 ? (int32_t)TX_COUNT(SIDES) : 8)];
    if (tx_texture_is_cube(desc.type)) {
        desc.size[1] = desc.size[0];
        desc.size[2] = 6 * (1 + desc.size[2] % 3);
    }
    desc.level_count = below(roll, 4) ? 0 : 1 + below(roll, 2);
    return desc;
}

static tx_status make_lookups(const dice *const roll, tx_case *const out)
{
    static const tx_places PLACES[] = {TX_PLACES_AROUND,  TX_PLACES_AROUND, TX_PLACES_AROUND,
                                       TX_PLACES_AROUND,  TX_PLACES_INSIDE, TX_PLACES_EDGES,
                                       TX_PLACES_CENTRES, TX_PLACES_FAR};
    tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, TX_FORMAT_RGBA8, TX_SIZE_POT);
    recipe.texture = random_texture(roll);
    recipe.generate = below(roll, 24) == 0;
    recipe.mipmaps_from = recipe.generate && !roll->basic ? below(roll, 2) : 0;
    recipe.lookup_count = recipe.columns = 1;
    TX_TRY(tx_make_lookup_case(&recipe, roll->random, out, NULL));
    if (recipe.generate)
        return TX_OK;

    /* The lookups are made last, to suit the state. */
    shuffle_settings(roll, out);
    recipe.sampler = out->map.sampler;
    recipe.read = out->read;
    recipe.stage = out->stage;
    recipe.fill = out->map.texture->fill;
    memcpy(recipe.swizzle, out->map.texture->swizzle, sizeof recipe.swizzle);
    tx_case_destroy(out);
    recipe.lookup_count = recipe.columns = 0;
    recipe.places = PLACES[below(roll, (int32_t)TX_COUNT(PLACES))];
    recipe.lods = TX_LODS_EXPLICIT;
    if (recipe.read.operation == TX_OP_SAMPLE && !recipe.sampler.unnormalized)
        recipe.lods += (unsigned)below(roll, recipe.stage == TX_SHADER_FRAGMENT ? 4 : 2);
    if (recipe.read.operation == TX_OP_QUERY_LOD)
        recipe.lods = TX_LODS_IMPLICIT;
    recipe.elongated = below(roll, 4) == 0;
    recipe.degenerate = below(roll, 12) == 0;
    return tx_make_lookup_case(&recipe, roll->random, out, NULL);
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

static tx_status make_scene(tx_scene_builder *const builder, const dice *const roll)
{
    static const tx_format BASIC_TARGETS[] = {TX_FORMAT_RGBA8, TX_FORMAT_SRGB8_A8, TX_FORMAT_RGBA16F,
                                              TX_FORMAT_RGBA32F};
    static const int32_t SIDES[] = {16, 16, 13, 23};
    tx_format format = BASIC_TARGETS[below(roll, 4)];
    if (!roll->basic && below(roll, 2))
        do
            format = (tx_format)below(roll, TX_FORMAT_COUNT);
        while (!tx_format_can_be_target(format));
    builder->test->kind = TX_CASE_SCENE;
    const int32_t width = SIDES[below(roll, 4)];
    tx_build_target(builder, width, SIDES[below(roll, 4)], format);
    for (int32_t draws = 1 + below(roll, 2); draws > 0; draws--) {
        tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
        const tx_texture_desc desc = random_texture(roll);
        if (below(roll, 3) == 0)
            tx_build_map(builder, 0, &desc, TX_TEXELS_NOISE);
        for (int32_t triangles = 1 + below(roll, 3); triangles > 0; triangles--)
            add_triangle(builder, roll);
    }
    TX_TRY(builder->status);
    TX_TRY(tx_case_finish(builder->test, NULL));
    shuffle_settings(roll, builder->test);
    return TX_OK;
}

tx_status tx_random_case(const uint32_t seed, const uint32_t index, tx_case *const out, tx_error *const error)
{
    tx_scene_builder builder = {.test = out, .random = {(uint64_t)seed << 32 | index}};
    builder.random.state = tx_random_bits(&builder.random);
    const dice roll = {&builder.random, index % 2 == 0};
    for (;;) {
        *out = (tx_case){0};
        builder.status = TX_OK;
        const tx_status status = index % 8 < 6 ? make_lookups(&roll, out) : make_scene(&builder, &roll);
        if (status == TX_OK && tx_case_survives_edit(out))
            break;
        tx_case_destroy(out);
        if (status == TX_NO_MEMORY)
            return TX_OUT_OF_MEMORY(error);
    }
    snprintf(out->name, sizeof out->name, "hunt.%u.%u", seed, index);
    return TX_OK;
}
