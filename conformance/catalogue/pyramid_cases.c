/* Cases for mip generation, rip-maps, anisotropy and the reference's own filters. */
#include "conformance/catalogue/recipes.h"

static void add_generation(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_BASIC_TYPES, 2, TX_BASIC_FORMATS, 3)
    {
        const int32_t type = at[0], reduction = at[1], format = at[2], size = at[3];
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)type, (tx_format)format, (tx_size_class)size, TX_LODS_ZERO);
        recipe.generate = true;
        recipe.reduction = (tx_reduction)reduction;
        const bool usual =
            format == TX_FORMAT_RGBA8 || format == TX_FORMAT_RGBA32F || format == TX_FORMAT_SRGB8_A8;
        const bool core = type == TX_TEXTURE_2D
                              ? usual && reduction == size % 2
                              : format == TX_FORMAT_RGBA8 && reduction == type % 2 && size == (type / 2) % 2;
        tx_add_lookups(catalogue, &recipe, core, "mipgen.%s.%s.%s.%s", tx_type_names[type],
                       tx_reduction_names[reduction], tx_format_name((tx_format)format), tx_size_names[size]);
    }
}

/* Black beside white averages to code 188 in linear light, and to 128 if the codes are averaged. Straight
 * alpha filtered as it is lets the black of transparent texels into the colour. */
static void add_order(tx_catalogue *const catalogue)
{
    static const char *const SUBJECTS[] = {"srgb", "straight_alpha", "premultiplied_alpha"};
    TX_EACH_COMBINATION(at, 3, 2)
    {
        tx_lookup_recipe recipe = tx_mipped_recipe(
            TX_TEXTURE_2D, at[0] ? TX_FORMAT_RGBA8 : TX_FORMAT_SRGB8_A8, TX_SIZE_POT, TX_LODS_EXPLICIT);
        recipe.texels = at[0] ? TX_TEXELS_CUTOUT : TX_TEXELS_CONTRAST;
        recipe.premultiply = at[0] == 2;
        recipe.box_mips = true;
        recipe.generate = at[1];
        /* Picking each cell's first texel, as GL allows, makes blank levels of the black and white one. */
        tx_add_lookups(catalogue, &recipe, at[0] || !at[1], "order.%s.%s", SUBJECTS[at[0]],
                       at[1] ? "generate" : "filter");
    }
}

/* Small, since each diagonal of the grid takes a texture unit. */
static tx_lookup_recipe rip_recipe(const tx_format format, const tx_size_class size, const tx_lods lods)
{
    static const int32_t SIZES[3][2] = {{16, 8}, {7, 13}, {1, 9}};
    tx_lookup_recipe recipe = tx_mipped_recipe(TX_TEXTURE_2D, format, size, lods);
    recipe.texture.size[0] = SIZES[size][0];
    recipe.texture.size[1] = SIZES[size][1];
    recipe.sampler.mip = TX_MIP_RIP;
    recipe.box_mips = recipe.elongated = true;
    return recipe;
}

static void add_rip_maps(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 2, TX_WRAP_COUNT, 2, 3)
    {
        const tx_format format = at[2] ? TX_FORMAT_RGBA32F : TX_FORMAT_RGBA8;
        tx_lookup_recipe recipe = rip_recipe(format, (tx_size_class)at[3], TX_LODS_GRADIENT);
        recipe.sampler.rip_rule = (tx_rip_rule)at[0];
        tx_recipe_wrap(&recipe, (tx_wrap)at[1]);
        tx_add_lookups(catalogue, &recipe,
                       at[0] == (at[1] == 2) && at[2] == at[1] % 2 && at[3] == (at[1] + 1) % 3,
                       "rip.%s.%s.%s.%s", tx_rip_rule_names[at[0]], tx_wrap_names[at[1]],
                       tx_format_name(format), tx_size_names[at[3]]);
    }
    for (tx_lods lods = TX_LODS_EXPLICIT; lods <= TX_LODS_BIASED; lods++) {
        tx_lookup_recipe recipe = rip_recipe(TX_FORMAT_RGBA32F, TX_SIZE_NPOT, lods);
        recipe.sampler.mag = TX_FILTER_NEAREST;
        tx_add_lookups(catalogue, &recipe, false, "rip.state.mag_nearest.%s", tx_lods_names[lods]);
        recipe.sampler.lod_bias = 0.375f;
        recipe.sampler.max_lod = 1.75f;
        recipe.sampler.base_level = 1;
        tx_add_lookups(catalogue, &recipe, lods == TX_LODS_IMPLICIT, "rip.state.clamped.%s",
                       tx_lods_names[lods]);
    }
}

static void add_anisotropy(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 4, 2, 2, 2)
    {
        const int32_t degree = 2 << at[0];
        const tx_format format = at[3] ? TX_FORMAT_RGBA32F : TX_FORMAT_RGBA8;
        tx_lookup_recipe recipe =
            tx_mipped_recipe(TX_TEXTURE_2D, format, TX_SIZE_POT, at[1] ? TX_LODS_IMPLICIT : TX_LODS_GRADIENT);
        recipe.texture.size[0] = recipe.texture.size[1] = 128;
        recipe.texels = at[2] ? TX_TEXELS_ONE_HOT : TX_TEXELS_LEVEL_CODED;
        recipe.sampler.max_anisotropy = (float)degree;
        recipe.elongated = true;
        recipe.places = at[1] || at[2] ? TX_PLACES_INSIDE : TX_PLACES_SAME;
        tx_add_lookups(catalogue, &recipe, !at[2] && at[3] == at[0] % 2, "aniso.%dx.%s.%s.%s", degree,
                       tx_lods_names[recipe.lods], tx_texels_names[recipe.texels], tx_format_name(format));
    }
}

/* Where the footprint lies, and how far it spreads. Only floats have the range to show the spread. */
static void add_footprint_moments(tx_catalogue *const catalogue)
{
    static const tx_format FORMATS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA16F, TX_FORMAT_RGBA32F};
    TX_EACH_COMBINATION(at, 4, 2, TX_COUNT(FORMATS))
    {
        const int32_t degree = 2 << at[0];
        tx_lookup_recipe recipe = tx_mipped_recipe(TX_TEXTURE_2D, FORMATS[at[2]], TX_SIZE_POT,
                                                   at[1] ? TX_LODS_IMPLICIT : TX_LODS_GRADIENT);
        recipe.texture.size[0] = recipe.texture.size[1] = at[2] ? 128 : 32;
        recipe.texels = TX_TEXELS_MOMENTS;
        recipe.sampler.max_anisotropy = (float)degree;
        recipe.elongated = true;
        recipe.places = TX_PLACES_MIDDLE;
        tx_add_lookups(catalogue, &recipe,
                       at[1] ? degree == 16 || (degree == 4 && at[2] == 2) : degree == 8 && at[2] == 2,
                       "aniso.%dx.%s.moments.%s", degree, tx_lods_names[recipe.lods],
                       tx_format_name(FORMATS[at[2]]));
    }
}

/* No API can ask for these, so they exist for the goldens. */
static void add_reference_only(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, 3, TX_WRAP_COUNT, 2)
    {
        tx_lookup_recipe recipe =
            tx_mipped_recipe(TX_TEXTURE_2D, at[2] ? TX_FORMAT_RGBA32F : TX_FORMAT_SRGB8_A8,
                             (tx_size_class)at[2], TX_LODS_GRADIENT);
        recipe.texture.size[0] = recipe.texture.size[1] = at[2] ? 7 : 8;
        recipe.sampler.footprint = (tx_footprint)(TX_FOOTPRINT_SUMMED_AREA + at[0]);
        recipe.sampler.max_anisotropy = recipe.sampler.footprint == TX_FOOTPRINT_EWA ? 16 : 1;
        recipe.box_mips = recipe.elongated = true;
        tx_recipe_wrap(&recipe, (tx_wrap)at[1]);
        tx_add_lookups(catalogue, &recipe, at[1] == at[0] && at[2] == 1, "footprint.%s.%s.%s",
                       tx_footprint_names[recipe.sampler.footprint], tx_wrap_names[at[1]],
                       tx_size_names[at[2]]);
    }
    TX_EACH_COMBINATION(at, 3, TX_BASIC_TYPES)
    {
        tx_lookup_recipe recipe =
            tx_mipped_recipe((tx_texture_type)at[1], TX_FORMAT_RGBA32F, TX_SIZE_NPOT, TX_LODS_GRADIENT);
        recipe.texels = TX_TEXELS_LEVEL_CODED;
        recipe.sampler.lod_formula = (tx_lod_formula)(TX_LOD_ELLIPSE_MAJOR + at[0]);
        tx_add_lookups(catalogue, &recipe, at[1] == TX_TEXTURE_2D, "formula.%s.%s",
                       tx_lod_formula_names[recipe.sampler.lod_formula], tx_type_names[at[1]]);
    }
}

void tx_add_pyramid_cases(tx_catalogue *const catalogue)
{
    add_generation(catalogue);
    add_order(catalogue);
    add_rip_maps(catalogue);
    add_anisotropy(catalogue);
    add_footprint_moments(catalogue);
    add_reference_only(catalogue);
}
