/* Cases within one level: wrapping, borders, formats, weights, cubes, offsets, fetch and gather. */
#include "conformance/catalogue/recipes.h"

#include <string.h>

#define FLAT_TYPES TX_TEXTURE_CUBE /* the count of types that wrap */

/* Drivers commonly have one path for 8-bit texels and another for floats. */
static const tx_format BOTH_PATHS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA32F};

static void add_wrap(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, FLAT_TYPES, TX_WRAP_COUNT, 2, TX_BASIC_FORMATS, TX_SIZE_CLASS_COUNT)
    {
        const int32_t type = at[0], wrap = at[1], filter = at[2], format = at[3], size = at[4];
        tx_lookup_recipe recipe = tx_recipe((tx_texture_type)type, (tx_format)format, (tx_size_class)size);
        tx_recipe_filter(&recipe, (tx_filter)filter);
        tx_recipe_wrap(&recipe, (tx_wrap)wrap);
        const bool usual = format == TX_FORMAT_RGBA8 || format == TX_FORMAT_RGBA32F,
                   plane = type == TX_TEXTURE_2D;
        const bool its_turn = format == (int32_t)BOTH_PATHS[(type + wrap + filter + size) % 2];
        const bool core = (plane && usual && size <= TX_SIZE_NPOT) ||
                          (its_turn && (plane || size == TX_SIZE_NPOT)) ||
                          (plane && size == TX_SIZE_NPOT && wrap == TX_WRAP_CLAMP_TO_BORDER &&
                           (format == TX_FORMAT_R8 || format == TX_FORMAT_R32F));
        tx_add_lookups(catalogue, &recipe, core, "wrap.%s.%s.%s.%s.%s", tx_type_names[type],
                       tx_wrap_names[wrap], tx_filter_names[filter], tx_format_name((tx_format)format),
                       tx_size_names[size]);
    }
}

static void add_mixed_wraps(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 3, TX_WRAP_COUNT, TX_WRAP_COUNT - 1, 2, 2)
    {
        const tx_texture_type type = (tx_texture_type)(TX_TEXTURE_2D + at[0]);
        tx_lookup_recipe recipe = tx_recipe(type, BOTH_PATHS[at[4]], TX_SIZE_NPOT);
        tx_recipe_filter(&recipe, (tx_filter)at[3]);
        for (int32_t i = 0; i < tx_texture_axes(type); i++)
            recipe.sampler.wrap[i] = (tx_wrap)((at[1] + i * (at[2] + 1)) % TX_WRAP_COUNT);
        recipe.places = TX_PLACES_AROUND;
        const tx_wrap *const wrap = recipe.sampler.wrap;
        const bool core =
            at[3] == (at[1] + at[2]) % 2 && at[4] == at[1] % 2 && (type == TX_TEXTURE_2D || at[2] == at[0]);
        tx_add_lookups(catalogue, &recipe, core, "wrap_axes.%s.%s-%s%s%s.%s.%s", tx_type_names[type],
                       tx_wrap_names[wrap[0]], tx_wrap_names[wrap[1]], type == TX_TEXTURE_3D ? "-" : "",
                       type == TX_TEXTURE_3D ? tx_wrap_names[wrap[2]] : "", tx_filter_names[at[3]],
                       tx_format_name(BOTH_PATHS[at[4]]));
    }
}

static void add_distant(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, FLAT_TYPES, TX_WRAP_COUNT, 2, 2, 2)
    {
        tx_lookup_recipe recipe = tx_recipe((tx_texture_type)at[0], BOTH_PATHS[at[3]], (tx_size_class)at[4]);
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        tx_recipe_wrap(&recipe, (tx_wrap)at[1]);
        recipe.places = TX_PLACES_FAR;
        const bool core = at[0] == TX_TEXTURE_2D && at[4] == TX_SIZE_NPOT &&
                          (at[1] <= TX_WRAP_MIRRORED_REPEAT || at[2] + at[3] == 2 * (at[1] % 2));
        tx_add_lookups(catalogue, &recipe, core, "far.%s.%s.%s.%s.%s", tx_type_names[at[0]],
                       tx_wrap_names[at[1]], tx_filter_names[at[2]], tx_format_name(BOTH_PATHS[at[3]]),
                       tx_size_names[at[4]]);
    }
    TX_EACH_COMBINATION(at, TX_WRAP_COUNT, 2)
    {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, TX_FORMAT_RGBA32F, TX_SIZE_POT);
        tx_recipe_filter(&recipe, (tx_filter)at[1]);
        tx_recipe_wrap(&recipe, (tx_wrap)at[0]);
        recipe.places = TX_PLACES_SPECIAL;
        tx_add_lookups(catalogue, &recipe, at[0] == TX_WRAP_CLAMP_TO_EDGE && at[1] == 0, "special.2d.%s.%s",
                       tx_wrap_names[at[0]], tx_filter_names[at[1]]);
    }
}

static void add_borders(tx_catalogue *const catalogue)
{
    static const struct {
        const char *name;
        float rgba[4];
    } COLORS[] = {{"opaque_black", {0, 0, 0, 1}},
                  {"opaque_white", {1, 1, 1, 1}},
                  {"custom", {0.8f, 0.15f, 0.55f, 0.35f}}};
    TX_EACH_COMBINATION(at, FLAT_TYPES, TX_COUNT(COLORS), 2, TX_BASIC_FORMATS)
    {
        const tx_format format = (tx_format)at[3];
        tx_lookup_recipe recipe = tx_recipe((tx_texture_type)at[0], format, TX_SIZE_NPOT);
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        tx_recipe_wrap(&recipe, TX_WRAP_CLAMP_TO_BORDER);
        memcpy(recipe.sampler.border, COLORS[at[1]].rgba, sizeof recipe.sampler.border);
        const bool custom = at[1] == 2;
        if (custom && format == TX_FORMAT_RGBA8_SNORM)
            recipe.sampler.border[1] = -0.6f;
        if (custom && format >= TX_FORMAT_RGBA16F)
            recipe.sampler.border[0] = -2.5f;
        const bool core = at[0] == TX_TEXTURE_2D ? format == TX_FORMAT_RGBA8 || (custom && at[2] == at[3] % 2)
                                                 : custom && at[2] && format == BOTH_PATHS[at[0] % 2];
        tx_add_lookups(catalogue, &recipe, core, "border.%s.%s.%s.%s", tx_type_names[at[0]],
                       COLORS[at[1]].name, tx_filter_names[at[2]], tx_format_name(format));
    }
}

static void add_formats(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, TX_BASIC_FORMATS)
    {
        const tx_format format = (tx_format)at[1];
        const char *const type = tx_type_names[at[0]];
        const bool plane = at[0] == TX_TEXTURE_2D;
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[0], format, TX_SIZE_POT, TX_LODS_EXPLICIT);
        const bool its_turn = at[1] % TX_BASIC_TYPES == at[0] && !tx_recipe_reads_float_corners(&recipe);
        tx_add_lookups(catalogue, &recipe, plane || its_turn, "format.%s.%s.trilinear", type,
                       tx_format_name(format));
        recipe.texture.level_count = 1;
        recipe.sampler.mip = TX_MIP_NONE;
        recipe.lods = TX_LODS_ZERO;
        tx_add_lookups(catalogue, &recipe, plane, "format.%s.%s.linear", type, tx_format_name(format));
        tx_recipe_filter(&recipe, TX_FILTER_NEAREST);
        recipe.texels = TX_TEXELS_RAMP;
        recipe.places = TX_PLACES_CENTRES;
        tx_add_lookups(catalogue, &recipe, plane, "format.%s.%s.codes", type, tx_format_name(format));
    }
}

static void add_precision(tx_catalogue *const catalogue)
{
    static const tx_format FORMATS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA32F, TX_FORMAT_SRGB8_A8,
                                        TX_FORMAT_RGBA16, TX_FORMAT_RGBA16F};
    TX_EACH_COMBINATION(at, 3, TX_COUNT(FORMATS), 2)
    {
        const char *const type = tx_type_names[at[0]], *const format = tx_format_name(FORMATS[at[1]]);
        tx_lookup_recipe recipe = tx_recipe((tx_texture_type)at[0], FORMATS[at[1]], TX_SIZE_POT);
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        recipe.texels = TX_TEXELS_CONTRAST;
        recipe.places = TX_PLACES_SWEEP;
        tx_add_lookups(catalogue, &recipe, at[0] == TX_TEXTURE_2D ? at[1] < 2 || at[2] : at[1] == 1 && at[2],
                       "weights.%s.sweep.%s.%s", type, tx_filter_names[at[2]], format);
        recipe.texels = TX_TEXELS_ONE_HOT;
        tx_recipe_wrap(&recipe, TX_WRAP_REPEAT);
        tx_add_lookups(catalogue, &recipe, at[1] == at[0] % 2 && at[2], "weights.%s.one_hot.%s.%s", type,
                       tx_filter_names[at[2]], format);
    }
    static const int32_t SIZES[][2] = {{1000, 3}, {3, 1000}, {4096, 1}, {257, 129}};
    TX_EACH_COMBINATION(at, TX_COUNT(SIZES), 2, 2)
    {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, BOTH_PATHS[at[2]], TX_SIZE_POT);
        memcpy(recipe.texture.size, SIZES[at[0]], sizeof SIZES[0]);
        tx_recipe_filter(&recipe, (tx_filter)at[1]);
        tx_add_lookups(catalogue, &recipe, at[0] == 2 || (at[0] < 2 && at[1] == at[0] && at[2] == 0),
                       "large.2d.%dx%d.%s.%s", SIZES[at[0]][0], SIZES[at[0]][1], tx_filter_names[at[1]],
                       tx_format_name(BOTH_PATHS[at[2]]));
    }
}

static void add_cubes(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 2, TX_BASIC_FORMATS, TX_SIZE_CLASS_COUNT)
    {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_CUBE, (tx_format)at[1], (tx_size_class)at[2]);
        tx_recipe_filter(&recipe, (tx_filter)at[0]);
        /* A seamless cube must ignore whichever mode is set. */
        tx_recipe_wrap(&recipe, (tx_wrap)((at[1] + at[2]) % 3));
        tx_add_lookups(catalogue, &recipe, at[1] == (int32_t)BOTH_PATHS[(at[0] + at[2]) % 2],
                       "cube.seams.%s.%s.%s", tx_filter_names[at[0]], tx_format_name((tx_format)at[1]),
                       tx_size_names[at[2]]);
    }
}

static void set_offset(tx_lookup_recipe *const recipe, const int32_t which)
{
    static const int32_t OFFSETS[2][3] = {{-8, 7, 3}, {1, -3, -2}};
    memcpy(recipe->read.offset, OFFSETS[which],
           (size_t)tx_texture_axes(recipe->texture.type) * sizeof OFFSETS[0][0]);
}

static void add_offsets(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, FLAT_TYPES, TX_WRAP_COUNT, 2, 3)
    {
        const tx_lods lods = (tx_lods)(TX_LODS_EXPLICIT + at[3]);
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[0], BOTH_PATHS[(at[0] + at[1]) % 2], TX_SIZE_NPOT, lods);
        recipe.sampler.mip = TX_MIP_NEAREST;
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        tx_recipe_wrap(&recipe, (tx_wrap)at[1]);
        set_offset(&recipe, (at[1] + at[2]) % 2);
        const bool core = at[2] == (at[0] + at[1]) % 2 &&
                          (at[0] == TX_TEXTURE_2D ? at[3] == 0 || at[1] == 0 : at[1] == 0 && at[3] == 0);
        /* The official suite excuses some hardware from mirroring with an offset as large as the level. */
        const bool waived = at[1] == TX_WRAP_MIRRORED_REPEAT;
        tx_add_lookups(catalogue, &recipe, core && !waived, "offset.%s.%s.%s.%s", tx_type_names[at[0]],
                       tx_wrap_names[at[1]], tx_filter_names[at[2]], tx_lods_names[lods]);
        if (core && waived) {
            recipe.sampler.max_level = 1;
            tx_add_lookups(catalogue, &recipe, true, "offset.2d.mirrored_repeat.%s.large_levels",
                           tx_filter_names[at[2]]);
        }
    }
}

static void add_fetches(tx_catalogue *const catalogue)
{
    static const char *const VARIANTS[] = {"plain", "offset", "base_level"};
    TX_EACH_COMBINATION(at, FLAT_TYPES, TX_BASIC_FORMATS, 3)
    {
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[0], (tx_format)at[1], TX_SIZE_NPOT, TX_LODS_EXPLICIT);
        recipe.sampler = tx_sampler_defaults();
        recipe.read.operation = TX_OP_FETCH;
        if (at[2] == 1)
            set_offset(&recipe, at[1] % 2);
        recipe.sampler.base_level = at[2] == 2;
        const bool core = at[0] == TX_TEXTURE_2D
                              ? at[1] == TX_FORMAT_RGBA8 || (at[1] == TX_FORMAT_SRGB8_A8 && at[2] == 0)
                              : at[1] == TX_FORMAT_RGBA32F && at[2] < 2;
        tx_add_lookups(catalogue, &recipe, core, "fetch.%s.%s.%s", tx_type_names[at[0]],
                       tx_format_name((tx_format)at[1]), VARIANTS[at[2]]);
    }
}

static void add_gathers(tx_catalogue *const catalogue)
{
    static const tx_texture_type TYPES[] = {TX_TEXTURE_2D, TX_TEXTURE_2D_ARRAY, TX_TEXTURE_CUBE};
    static const tx_format FORMATS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA32F, TX_FORMAT_SRGB8_A8,
                                        TX_FORMAT_RG8};
    static const char *const VARIANTS[] = {"plain", "offset", "base_level"};
    TX_EACH_COMBINATION(at, 3, TX_WRAP_COUNT, 4, TX_COUNT(FORMATS), 3)
    {
        const bool cube = TYPES[at[0]] == TX_TEXTURE_CUBE;
        if ((cube && (at[1] > 0 || at[4] == 1)) || (at[4] > 0 && at[3] > 1))
            continue;
        tx_lookup_recipe recipe = tx_mipped_recipe(TYPES[at[0]], FORMATS[at[3]], TX_SIZE_NPOT, TX_LODS_ZERO);
        recipe.sampler = tx_sampler_defaults();
        tx_recipe_wrap(&recipe, (tx_wrap)at[1]);
        recipe.read = (tx_read){.operation = TX_OP_GATHER, .component = at[2]};
        if (at[4] == 1)
            set_offset(&recipe, at[2] % 2);
        recipe.sampler.base_level = at[4] == 2;
        const bool core = at[2] == at[1] % 4 && at[3] == at[1] % 4 &&
                          (at[0] + at[4] == 0 || (at[1] == 0 && at[0] * at[4] == 0));
        tx_add_lookups(catalogue, &recipe, core, "gather.%s.%s.%c.%s.%s", tx_type_names[TYPES[at[0]]],
                       cube ? "seamless" : tx_wrap_names[at[1]], "rgba"[at[2]],
                       tx_format_name(FORMATS[at[3]]), VARIANTS[at[4]]);
    }
}

void tx_add_addressing_cases(tx_catalogue *const catalogue)
{
    add_wrap(catalogue);
    add_mixed_wraps(catalogue);
    add_distant(catalogue);
    add_borders(catalogue);
    add_formats(catalogue);
    add_precision(catalogue);
    add_cubes(catalogue);
    add_offsets(catalogue);
    add_fetches(catalogue);
    add_gathers(catalogue);
}
