/* Cases across levels: filter modes, LOD state, the query, and the compute stage. */
#include "conformance/catalogue/recipes.h"

static const char *const MIN_MODES[3][2] = {{"nearest", "linear"},
                                            {"nearest_mip_nearest", "linear_mip_nearest"},
                                            {"nearest_mip_linear", "linear_mip_linear"}};

/* Fractions are sixteenths, which every legal precision holds, so they cost the envelope nothing. A bias
 * stays within the 2 that every device must allow, even with a shader's on top. */
static const struct lod_state {
    const char *name;
    float bias, min_lod, max_lod;
    int32_t base_level, max_level;
} STATES[] = {
    {"plain", 0, -1000, 1000, 0, 1000},
    {"bias_up", 1.1875f, -1000, 1000, 0, 1000},
    {"bias_down", -0.6875f, -1000, 1000, 0, 1000},
    {"min_lod", 0, 1.3125f, 1000, 0, 1000},
    {"max_lod", 0, -1000, 1.6875f, 0, 1000},
    {"max_lod_zero", 0, -1000, 0, 0, 1000},
    {"bias_and_clamps", 0.8125f, 0.25f, 2.25f, 0, 1000},
    {"base_level", 0, -1000, 1000, 1, 1000},
    {"max_level", 0, -1000, 1000, 0, 2},
    {"everything", -0.375f, 0.1875f, 2.75f, 1, 3},
};

static void set_state(tx_lookup_recipe *const recipe, const struct lod_state *const state)
{
    recipe->sampler.lod_bias = state->bias;
    recipe->sampler.min_lod = state->min_lod;
    recipe->sampler.max_lod = state->max_lod;
    recipe->sampler.base_level = state->base_level;
    recipe->sampler.max_level = state->max_level;
}

static void add_filter_modes(tx_catalogue *const catalogue)
{
    static const tx_format FORMATS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA32F, TX_FORMAT_SRGB8_A8};
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, 3, 2, 2, 3, TX_COUNT(FORMATS), 2)
    {
        const int32_t type = at[0], mip = at[1], min = at[2], mag = at[3], source = at[4], format = at[5],
                      size = at[6];
        const tx_lods lods = (tx_lods)(TX_LODS_EXPLICIT + source);
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)type, FORMATS[format], (tx_size_class)size, lods);
        recipe.sampler.mip = (tx_mip)mip;
        recipe.sampler.min = (tx_filter)min;
        recipe.sampler.mag = (tx_filter)mag;
        recipe.places = TX_PLACES_AROUND;
        /* The core set cannot afford every combination. It has each pair of filters on a 2D texture in the
         * first two formats, and each pair of unlike filters on every type. From gradients it has a half of
         * the unlike pairs, in 2D. Sums of the other choices make formats and sizes take turns, but a cube is
         * never binary32: see tx_recipe_reads_float_corners. */
        const bool plane = type == TX_TEXTURE_2D, explicit_lod = source == 0;
        const bool every_pair_in_2d = plane && format < 2 && size == (mip + mag + format) % 2;
        const int32_t its_format = type == TX_TEXTURE_CUBE ? 0 : (type + mip + min) % 2;
        const bool its_turn = format == its_format && size == (type + mip + mag) % 2;
        const bool unlike_pair = its_turn && mag != min;
        const bool in_chosen_half = (mip + source) % 2 == min;
        const bool core =
            explicit_lod ? every_pair_in_2d || unlike_pair : plane && unlike_pair && in_chosen_half;
        tx_add_lookups(catalogue, &recipe, core, "filter.%s.%s.mag_%s.%s.%s.%s", tx_type_names[type],
                       MIN_MODES[mip][min], tx_filter_names[mag], tx_lods_names[lods],
                       tx_format_name(FORMATS[format]), tx_size_names[size]);
    }
    /* Each level must wrap by its own size. */
    TX_EACH_COMBINATION(at, TX_TEXTURE_CUBE, TX_WRAP_COUNT, 2, 3)
    {
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[0], FORMATS[at[2]], (tx_size_class)at[3], TX_LODS_EXPLICIT);
        tx_recipe_wrap(&recipe, (tx_wrap)at[1]);
        tx_add_lookups(catalogue, &recipe,
                       at[0] == TX_TEXTURE_2D && at[2] == at[1] % 2 && at[3] == 1 + at[1] % 2,
                       "mip_wrap.%s.%s.%s.%s", tx_type_names[at[0]], tx_wrap_names[at[1]],
                       tx_format_name(FORMATS[at[2]]), tx_size_names[at[3]]);
    }
}

static void add_lod_states(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, 4, TX_COUNT(STATES), 2, 2)
    {
        const int32_t type = at[0], source = at[1], state = at[2], mip = TX_MIP_NEAREST + at[3];
        const tx_lods lods = (tx_lods)(TX_LODS_EXPLICIT + source);
        const tx_format format = at[4] ? TX_FORMAT_RGBA32F : TX_FORMAT_RGBA8;
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)type, format, (tx_size_class)(state % 2), lods);
        recipe.texels = TX_TEXELS_LEVEL_CODED;
        recipe.sampler.mip = (tx_mip)mip;
        /* Alpha is noise, so with unlike filters it shows which one the clamped LOD chose. */
        recipe.sampler.mag = TX_FILTER_NEAREST;
        set_state(&recipe, &STATES[state]);
        const int32_t its_format = type == TX_TEXTURE_CUBE ? 0 : (type + source + state) % 2;
        const bool last = state == TX_COUNT(STATES) - 1, its_turn = at[4] == its_format;
        const bool core =
            type == TX_TEXTURE_2D
                ? (its_turn || state == 0) &&
                      (mip == TX_MIP_LINEAR ? source < 2 || state % 3 == 0 || state == 7
                                            : source == state % 4 || state == 0)
                : its_turn && mip == TX_MIP_LINEAR && (state == 0 ? source > 0 : last && source == 0);
        tx_add_lookups(catalogue, &recipe, core, "lod.%s.%s.%s.mip_%s.%s", tx_type_names[type],
                       tx_lods_names[lods], STATES[state].name, tx_mip_names[mip], tx_format_name(format));
    }
    TX_EACH_COMBINATION(at, TX_COUNT(STATES), 2)
    {
        tx_lookup_recipe recipe = tx_mipped_recipe(TX_TEXTURE_2D, TX_FORMAT_RGBA8, TX_SIZE_POT,
                                                   at[1] ? TX_LODS_GRADIENT : TX_LODS_EXPLICIT);
        recipe.sampler.mip = TX_MIP_NONE;
        recipe.sampler.mag = TX_FILTER_NEAREST;
        set_state(&recipe, &STATES[at[0]]);
        tx_add_lookups(catalogue, &recipe, !at[1] && at[0] % 2, "lod.2d.%s.%s.mip_none.rgba8",
                       tx_lods_names[recipe.lods], STATES[at[0]].name);
    }
}

static tx_lookup_recipe level_coded_recipe(const tx_texture_type type, const tx_lods lods)
{
    tx_lookup_recipe recipe = tx_mipped_recipe(type, TX_FORMAT_RGBA8, TX_SIZE_POT, lods);
    recipe.texels = TX_TEXELS_LEVEL_CODED;
    return recipe;
}

/* At and past the limits that devices have: 2, 4, and about 16. The golden has no limit. */
static void add_large_biases(tx_catalogue *const catalogue)
{
    static const struct {
        const char *name;
        float sampler, shader;
        bool core;
    } BIASES[] = {{"shader_2", 0, 2, true},     {"shader_minus_2", 0, -2, false},
                  {"shader_6", 0, 6, true},     {"shader_minus_6", 0, -6, true},
                  {"shader_15", 0, 15, true},   {"shader_20", 0, 20, true},
                  {"sampler_2", 2, 0, true},    {"sampler_minus_2", -2, 0, false},
                  {"sampler_15", 15, 0, false}, {"sampler_20", 20, 0, false},
                  {"sum_4", 2, 2, true},        {"sum_24", 12, 12, false}};
    for (size_t i = 0; i < TX_COUNT(BIASES); i++) {
        tx_lookup_recipe recipe =
            level_coded_recipe(TX_TEXTURE_2D, BIASES[i].shader != 0 ? TX_LODS_BIASED : TX_LODS_IMPLICIT);
        recipe.places = TX_PLACES_ORIGIN;
        recipe.sampler.lod_bias = BIASES[i].sampler;
        recipe.bias = BIASES[i].shader;
        tx_add_lookups(catalogue, &recipe, BIASES[i].core, "bias.2d.%s", BIASES[i].name);
    }
}

static void add_degenerate(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, 2)
    {
        tx_lookup_recipe recipe =
            level_coded_recipe((tx_texture_type)at[0], at[1] ? TX_LODS_IMPLICIT : TX_LODS_GRADIENT);
        recipe.degenerate = true;
        tx_add_lookups(catalogue, &recipe, at[0] == TX_TEXTURE_2D, "lod.%s.%s.zero_gradient",
                       tx_type_names[at[0]], tx_lods_names[recipe.lods]);
    }
    /* A chain that is one texel high from its first level. */
    TX_EACH_COMBINATION(at, 2, 3)
    {
        tx_lookup_recipe recipe = tx_mipped_recipe(TX_TEXTURE_2D, at[0] ? TX_FORMAT_RGBA32F : TX_FORMAT_RGBA8,
                                                   TX_SIZE_POT, (tx_lods)(TX_LODS_EXPLICIT + at[1]));
        recipe.texture.size[0] = at[0] ? 19 : 32;
        recipe.texture.size[1] = 1;
        recipe.places = TX_PLACES_AROUND;
        tx_add_lookups(catalogue, &recipe, at[0] == at[1], "filter.2d.one_row.%s.%s",
                       tx_lods_names[recipe.lods], tx_format_name(recipe.texture.format));
    }
}

/* Hardware may round a position differently when the other filter is linear, and for gather. */
static void add_nearest_edges(tx_catalogue *const catalogue)
{
    static const char *const MODES[] = {"both", "mag", "min"};
    TX_EACH_COMBINATION(at, TX_COUNT(MODES), 2)
    {
        tx_lookup_recipe recipe =
            tx_recipe(TX_TEXTURE_2D, at[1] ? TX_FORMAT_RGBA32F : TX_FORMAT_RGBA8, TX_SIZE_POT);
        recipe.places = TX_PLACES_EDGES;
        recipe.sampler.min = at[0] == 1 ? TX_FILTER_LINEAR : TX_FILTER_NEAREST;
        recipe.sampler.mag = at[0] == 2 ? TX_FILTER_LINEAR : TX_FILTER_NEAREST;
        recipe.sampler.min_lod = at[0] == 2 ? 1 : recipe.sampler.min_lod;
        recipe.sampler.max_lod = at[0] == 1 ? 0 : recipe.sampler.max_lod;
        tx_add_lookups(catalogue, &recipe, !at[1], "weights.2d.edges.nearest_%s.%s", MODES[at[0]],
                       tx_format_name(recipe.texture.format));
    }
}

static void add_queries(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, TX_COUNT(STATES), 3)
    {
        tx_lookup_recipe recipe = tx_mipped_recipe((tx_texture_type)at[0], TX_FORMAT_RGBA8,
                                                   (tx_size_class)(at[1] % 2), TX_LODS_IMPLICIT);
        recipe.read.operation = TX_OP_QUERY_LOD;
        recipe.sampler.mip = (tx_mip)at[2];
        set_state(&recipe, &STATES[at[1]]);
        const bool linear = at[2] == TX_MIP_LINEAR, plane = at[0] == TX_TEXTURE_2D;
        tx_add_lookups(catalogue, &recipe, at[1] == 0 ? linear || plane : plane && linear && at[1] % 3 == 0,
                       "query.%s.%s.mip_%s", tx_type_names[at[0]], STATES[at[1]].name, tx_mip_names[at[2]]);
    }
}

static void add_compute(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, 3, 2, TX_WRAP_COUNT, 2)
    {
        const int32_t type = at[0], mip = at[1], filter = at[2], wrap = at[3], source = at[4];
        if (type == TX_TEXTURE_CUBE && wrap > 0)
            continue;
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)type, (mip + wrap) % 2 ? TX_FORMAT_RGBA8 : TX_FORMAT_RGBA32F,
                             TX_SIZE_NPOT, (tx_lods)(TX_LODS_EXPLICIT + source));
        recipe.stage = TX_SHADER_COMPUTE;
        recipe.sampler.mip = (tx_mip)mip;
        tx_recipe_filter(&recipe, (tx_filter)filter);
        tx_recipe_wrap(&recipe, (tx_wrap)wrap);
        const bool core =
            source == 0 && (type == TX_TEXTURE_2D ? wrap == (2 * mip + filter) % TX_WRAP_COUNT
                                                  : mip == TX_MIP_LINEAR && filter && wrap == 0);
        const bool waived = tx_recipe_reads_float_corners(&recipe);
        tx_add_lookups(catalogue, &recipe, core && !waived, "compute.%s.%s.%s.%s", tx_type_names[type],
                       MIN_MODES[mip][filter], type == TX_TEXTURE_CUBE ? "seamless" : tx_wrap_names[wrap],
                       tx_lods_names[recipe.lods]);
        if (core && waived) {
            recipe.texture.format = TX_FORMAT_RGBA8;
            tx_add_lookups(catalogue, &recipe, true, "compute.cube.%s.rgba8.explicit",
                           MIN_MODES[mip][filter]);
        }
    }
    TX_EACH_COMBINATION(at, TX_COUNT(STATES), 2)
    {
        tx_lookup_recipe recipe = tx_mipped_recipe(TX_TEXTURE_2D, TX_FORMAT_RGBA32F, TX_SIZE_POT,
                                                   (tx_lods)(TX_LODS_EXPLICIT + at[1]));
        recipe.stage = TX_SHADER_COMPUTE;
        recipe.texels = TX_TEXELS_LEVEL_CODED;
        set_state(&recipe, &STATES[at[0]]);
        tx_add_lookups(catalogue, &recipe, at[0] == 0 || (at[0] == TX_COUNT(STATES) - 1 && !at[1]),
                       "compute.lod.%s.%s", tx_lods_names[recipe.lods], STATES[at[0]].name);
    }
    for (tx_operation operation = TX_OP_FETCH; operation <= TX_OP_GATHER; operation++) {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, TX_FORMAT_RGBA8, TX_SIZE_NPOT);
        recipe.stage = TX_SHADER_COMPUTE;
        recipe.read.operation = operation;
        tx_add_lookups(catalogue, &recipe, true, "compute.%s", tx_operation_names[operation]);
    }
}

void tx_add_level_cases(tx_catalogue *const catalogue)
{
    add_filter_modes(catalogue);
    add_lod_states(catalogue);
    add_large_biases(catalogue);
    add_degenerate(catalogue);
    add_nearest_edges(catalogue);
    add_queries(catalogue);
    add_compute(catalogue);
}
