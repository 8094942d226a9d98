/* Cases for views and samplers: swizzles, more types, reduction, stages, queries, and how texels arrive. */
#include "conformance/catalogue/recipes.h"

#include <string.h>

static const tx_format BOTH_PATHS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA32F};

static void add_swizzles(tx_catalogue *const catalogue)
{
#define SWIZZLE(r, g, b, a)                                            \
    {                                                                  \
        TX_SWIZZLE_##r, TX_SWIZZLE_##g, TX_SWIZZLE_##b, TX_SWIZZLE_##a \
    }
    static const struct {
        const char *name;
        tx_swizzle swizzle[4];
    } SWIZZLES[] = {{"bgr1", SWIZZLE(B, IDENTITY, R, ONE)},
                    {"argb", SWIZZLE(A, R, G, B)},
                    {"g0a1", SWIZZLE(G, ZERO, A, ONE)},
                    {"rrrg", SWIZZLE(IDENTITY, R, R, G)}};
    static const tx_format FORMATS[] = {
        TX_FORMAT_RGBA8,         TX_FORMAT_SRGB8_A8,  TX_FORMAT_RG8,    TX_FORMAT_B8G8R8A8_UNORM,
        TX_FORMAT_R8G8B8A8_SINT, TX_FORMAT_BC3_UNORM, TX_FORMAT_RGBA32F};
    static const char *const READS[] = {"sample", "fetch", "gather", "border", "white_border"};
    TX_EACH_COMBINATION(at, TX_COUNT(SWIZZLES), TX_COUNT(FORMATS), TX_COUNT(READS))
    {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, FORMATS[at[1]], TX_SIZE_NPOT);
        const bool integers = tx_format_is_integer(FORMATS[at[1]]);
        memcpy(recipe.swizzle, SWIZZLES[at[0]].swizzle, sizeof recipe.swizzle);
        tx_recipe_filter(&recipe, integers ? TX_FILTER_NEAREST : TX_FILTER_LINEAR);
        tx_recipe_wrap(&recipe, at[2] >= 3 ? TX_WRAP_CLAMP_TO_BORDER : TX_WRAP_REPEAT);
        recipe.read = (tx_read){.operation = at[2] < 3 ? (tx_operation)at[2] : TX_OP_SAMPLE,
                                .component = at[2] == 2 ? (at[0] + at[1]) % 2 * 2 : 0};
        for (int c = 0; c < 4 && at[2] >= 3; c++)
            recipe.sampler.border[c] = at[2] == 4 ? 1 : (float)(c + 1) * (integers ? 20 : 0.2f);
        const bool core = at[1] == 0 ? at[0] == 1 || at[2] == 0 : at[0] == at[1] % 4 && at[2] == at[1] % 3;
        if (core || at[1] < 2 || (at[0] + at[1] + at[2]) % 2)
            tx_add_lookups(catalogue, &recipe, core, "swizzle.%s.%s.%s", SWIZZLES[at[0]].name, READS[at[2]],
                           tx_format_name(FORMATS[at[1]]));
    }
}

static void add_arrays(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 2, 3, 2, TX_WRAP_COUNT)
    {
        const tx_texture_type type = (tx_texture_type)(TX_TEXTURE_1D_ARRAY + at[0]);
        if (at[3] > 0 && (type == TX_TEXTURE_CUBE_ARRAY || at[1] > 0))
            continue;
        tx_lookup_recipe recipe = tx_mipped_recipe(type, BOTH_PATHS[(at[1] + at[2] + at[3]) % 2],
                                                   (tx_size_class)at[2], (tx_lods)(TX_LODS_EXPLICIT + at[1]));
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        tx_recipe_wrap(&recipe, (tx_wrap)at[3]);
        const bool core = at[3] == 0 && at[2] != at[1] % 2, waived = tx_recipe_reads_float_corners(&recipe);
        tx_add_lookups(catalogue, &recipe, core && !waived, "array.%s.%s.%s.%s", tx_type_names[type],
                       tx_lods_names[recipe.lods], tx_filter_names[at[2]],
                       at[0] ? "seamless" : tx_wrap_names[at[3]]);
        if (core && waived) {
            recipe.texture.format = TX_FORMAT_RGBA8;
            tx_add_lookups(catalogue, &recipe, true, "array.cube_array.%s.linear.rgba8",
                           tx_lods_names[recipe.lods]);
        }
    }
    for (tx_texture_type type = TX_TEXTURE_1D_ARRAY; type <= TX_TEXTURE_CUBE_ARRAY; type++) {
        tx_lookup_recipe recipe = tx_mipped_recipe(type, TX_FORMAT_RGBA8, TX_SIZE_POT, TX_LODS_ZERO);
        recipe.generate = true;
        tx_add_lookups(catalogue, &recipe, false, "mipgen.%s.box.rgba8.pot", tx_type_names[type]);
        recipe.generate = false;
        recipe.read.operation = type == TX_TEXTURE_CUBE_ARRAY ? TX_OP_GATHER : TX_OP_FETCH;
        tx_add_lookups(catalogue, &recipe, true, "array.%s.%s", tx_type_names[type],
                       tx_operation_names[recipe.read.operation]);
    }
}

static void add_samplers(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 2, TX_WRAP_COUNT, 2)
    {
        tx_lookup_recipe recipe =
            tx_recipe(at[0] ? TX_TEXTURE_CUBE_ARRAY : TX_TEXTURE_CUBE, BOTH_PATHS[at[1] % 2], TX_SIZE_NPOT);
        recipe.sampler.separate_faces = true;
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        tx_recipe_wrap(&recipe, (tx_wrap)at[1]);
        tx_add_lookups(catalogue, &recipe, !at[0] && at[2] && at[1] % 2 == 0, "faces.%s.%s.%s",
                       tx_type_names[recipe.texture.type], tx_wrap_names[at[1]], tx_filter_names[at[2]]);
    }
    TX_EACH_COMBINATION(at, 2, 2, 2, 2)
    {
        tx_lookup_recipe recipe = tx_recipe((tx_texture_type)at[0], BOTH_PATHS[at[3]], TX_SIZE_NPOT);
        recipe.sampler.unnormalized = true;
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        tx_recipe_wrap(&recipe, (tx_wrap)(TX_WRAP_CLAMP_TO_EDGE + at[1]));
        tx_add_lookups(catalogue, &recipe, at[0] && at[1] == at[3] && at[1] != at[2],
                       "unnormalized.%s.%s.%s.%s", tx_type_names[at[0]],
                       tx_wrap_names[recipe.sampler.wrap[0]], tx_filter_names[at[2]],
                       tx_format_name(BOTH_PATHS[at[3]]));
    }
    static const tx_format REDUCED[] = {TX_FORMAT_R8, TX_FORMAT_R32F, TX_FORMAT_RGBA8, TX_FORMAT_D16_UNORM};
    TX_EACH_COMBINATION(at, 2, TX_BASIC_TYPES, TX_COUNT(REDUCED), 2)
    {
        if (at[1] != TX_TEXTURE_2D && at[2] > 1)
            continue;
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[1], REDUCED[at[2]], TX_SIZE_NPOT, TX_LODS_EXPLICIT);
        recipe.sampler.reduction = (tx_tap_reduction)(TX_TAPS_MIN + at[0]);
        recipe.sampler.mip = at[3] ? TX_MIP_LINEAR : TX_MIP_NEAREST;
        tx_add_lookups(catalogue, &recipe, at[1] == TX_TEXTURE_2D && at[3] == at[0] && at[2] / 2 == at[0],
                       "reduction.%s.%s.mip_%s.%s", tx_tap_reduction_names[recipe.sampler.reduction],
                       tx_type_names[at[1]], tx_mip_names[recipe.sampler.mip],
                       tx_format_name(REDUCED[at[2]]));
    }
}

static void add_stages_and_queries(tx_catalogue *const catalogue)
{
    static const char *const READS[] = {"explicit", "fetch", "gather", "gradient"};
    TX_EACH_COMBINATION(at, TX_TEXTURE_TYPE_COUNT, TX_COUNT(READS))
    {
        const tx_texture_type type = (tx_texture_type)at[0];
        tx_lookup_recipe recipe = tx_mipped_recipe(type, BOTH_PATHS[(at[0] + at[1] + 1) % 2], TX_SIZE_NPOT,
                                                   at[1] == 3 ? TX_LODS_GRADIENT : TX_LODS_EXPLICIT);
        recipe.stage = TX_SHADER_VERTEX;
        recipe.read.operation = (tx_operation)(at[1] % 3);
        if ((at[1] != 1 || !tx_texture_is_cube(type)) && (at[1] != 2 || tx_texture_axes(type) == 2))
            tx_add_lookups(catalogue, &recipe, type == TX_TEXTURE_2D, "vertex.%s.%s", tx_type_names[type],
                           READS[at[1]]);
    }
    TX_EACH_COMBINATION(at, TX_TEXTURE_TYPE_COUNT, 2, 2)
    {
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[0], TX_FORMAT_RGBA8, TX_SIZE_NPOT, TX_LODS_EXPLICIT);
        recipe.read.operation = (tx_operation)(TX_OP_QUERY_SIZE + at[1]);
        recipe.sampler.base_level = at[2];
        recipe.sampler.max_level = at[2] ? 3 : recipe.sampler.max_level;
        recipe.lookup_count = 32;
        tx_add_lookups(catalogue, &recipe,
                       at[0] == TX_TEXTURE_2D ? at[2] : !at[1] && !at[2] && at[0] % 3 == 0, "%s.%s.%s",
                       tx_operation_names[recipe.read.operation], tx_type_names[at[0]],
                       at[2] ? "some_levels" : "all_levels");
    }
}

static void add_arrivals(tx_catalogue *const catalogue)
{
    static const tx_format FORMATS[] = {
        TX_FORMAT_RGBA8,          TX_FORMAT_D16_UNORM, TX_FORMAT_SRGB8_A8,         TX_FORMAT_RGBA16F,
        TX_FORMAT_RGBA32F,        TX_FORMAT_RGB10_A2,  TX_FORMAT_B10G11R11_UFLOAT, TX_FORMAT_D32_SFLOAT,
        TX_FORMAT_BC1_RGBA_UNORM, TX_FORMAT_R32_UINT};
    TX_EACH_COMBINATION(at, TX_FILLED_BY_CLEAR, TX_TEXTURE_TYPE_COUNT, TX_COUNT(FORMATS))
    {
        const tx_filling fill = (tx_filling)(TX_FILLED_BY_COPY + at[0]);
        if ((at[1] != TX_TEXTURE_2D && at[2] > 0) || (at[2] > 7 && fill != TX_FILLED_BY_COPY))
            continue;
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[1], FORMATS[at[2]], TX_SIZE_POT, TX_LODS_EXPLICIT);
        /* Large enough that hardware compresses it. */
        if (at[1] == TX_TEXTURE_2D)
            recipe.texture.size[0] = recipe.texture.size[1] = 128;
        recipe.fill = fill;
        recipe.texels = fill == TX_FILLED_BY_CLEAR ? TX_TEXELS_UNIFORM : TX_TEXELS_NOISE;
        recipe.sampler.mip = TX_MIP_NEAREST;
        tx_recipe_filter(&recipe, TX_FILTER_NEAREST);
        tx_add_lookups(catalogue, &recipe, at[1] == TX_TEXTURE_2D && at[2] < 2, "fill.%s.%s.%s",
                       tx_filling_names[fill], tx_type_names[at[1]], tx_format_name(FORMATS[at[2]]));
    }
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, 2)
    {
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[0], TX_FORMAT_RGBA8, TX_SIZE_POT, TX_LODS_ZERO);
        recipe.generate = true;
        recipe.mipmaps_from = 1 + at[1];
        tx_add_lookups(catalogue, &recipe, at[0] == TX_TEXTURE_2D && !at[1], "mipgen.%s.from_%d",
                       tx_type_names[at[0]], recipe.mipmaps_from);
    }
}

void tx_add_view_cases(tx_catalogue *const catalogue)
{
    add_swizzles(catalogue);
    add_arrays(catalogue);
    add_samplers(catalogue);
    add_stages_and_queries(catalogue);
    add_arrivals(catalogue);
}
