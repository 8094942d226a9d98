/* Cases that use one feature and nothing else unusual, so that no skip and no other bug can hide it. */
#include "conformance/catalogue/scene_builder.h"

static bool filters(const tx_lookup_recipe *const recipe)
{
    return recipe->sampler.min == TX_FILTER_LINEAR && recipe->read.operation == TX_OP_SAMPLE &&
           !recipe->generate && !recipe->sampler.compare && !recipe->sampler.reduction;
}

/* Each is in the core set unless that filters its format already. */
static void add_filtered_formats(tx_catalogue *const catalogue)
{
    bool filtered[TX_FORMAT_COUNT] = {0};
    for (const tx_entry *entry = catalogue->entries; entry < catalogue->entries + catalogue->count; entry++)
        filtered[entry->lookups.texture.format] |= entry->core && filters(&entry->lookups);
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++) {
        const tx_lookup_recipe recipe =
            tx_mipped_recipe(TX_TEXTURE_2D, format, TX_SIZE_POT, TX_LODS_EXPLICIT);
        if (!tx_format_is_integer(format))
            tx_add_lookups(catalogue, &recipe, !filtered[format], "%s.%s.filtered",
                           tx_format_describe(format)->compression ? "compressed" : "format.2d",
                           tx_format_name(format));
    }
}

/* Any device with the feature has it for one of these formats. */
static void add_reductions(tx_catalogue *const catalogue)
{
    static const tx_format FORMATS[] = {TX_FORMAT_R8, TX_FORMAT_R32F};
    TX_EACH_COMBINATION(at, 2, TX_COUNT(FORMATS))
    {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, FORMATS[at[1]], TX_SIZE_POT);
        tx_recipe_filter(&recipe, TX_FILTER_LINEAR);
        recipe.sampler.reduction = (tx_tap_reduction)(TX_TAPS_MIN + at[0]);
        tx_add_lookups(catalogue, &recipe, true, "reduction.%s.alone.%s",
                       tx_tap_reduction_names[recipe.sampler.reduction], tx_format_name(FORMATS[at[1]]));
    }
}

static void add_offsets(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_TEXTURE_CUBE, 3)
    {
        tx_lookup_recipe recipe = tx_mipped_recipe((tx_texture_type)at[0], TX_FORMAT_RGBA8, TX_SIZE_POT,
                                                   (tx_lods)(TX_LODS_EXPLICIT + at[1]));
        for (int32_t i = 0; i < tx_texture_axes(recipe.texture.type); i++)
            recipe.read.offset[i] = 3 - 5 * i;
        tx_add_lookups(catalogue, &recipe, at[0] == TX_TEXTURE_2D, "offset.%s.mip_linear.%s",
                       tx_type_names[at[0]], tx_lods_names[recipe.lods]);
    }
}

static void add_anisotropy(tx_catalogue *const catalogue)
{
    static const tx_format FORMATS[] = {TX_FORMAT_RGBA8,  TX_FORMAT_SRGB8_A8, TX_FORMAT_R8,
                                        TX_FORMAT_RGB565, TX_FORMAT_RGB10_A2, TX_FORMAT_BC1_RGB_UNORM};
    TX_EACH_COMBINATION(at, TX_COUNT(FORMATS), 2)
    {
        tx_lookup_recipe recipe =
            tx_mipped_recipe(TX_TEXTURE_2D, FORMATS[at[0]], TX_SIZE_POT, TX_LODS_IMPLICIT);
        recipe.texture.size[0] = recipe.texture.size[1] = 32;
        recipe.texture.level_count = at[1];
        recipe.texels = TX_TEXELS_MOMENTS;
        recipe.sampler.max_anisotropy = 16;
        recipe.elongated = true;
        recipe.places = TX_PLACES_MIDDLE;
        tx_add_lookups(catalogue, &recipe, at[1] == (at[0] == 0), "aniso.16x.%s.%s",
                       at[1] ? "one_level" : "all_levels", tx_format_name(FORMATS[at[0]]));
    }
}

static void add_integer_cubes(tx_catalogue *const catalogue)
{
    static const tx_format FORMATS[] = {TX_FORMAT_R8G8B8A8_UINT, TX_FORMAT_R32_SINT};
    TX_EACH_COMBINATION(at, TX_COUNT(FORMATS), 2)
    {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_CUBE, FORMATS[at[0]], TX_SIZE_POT);
        recipe.read.operation = at[1] ? TX_OP_GATHER : TX_OP_SAMPLE;
        recipe.places = at[1] ? TX_PLACES_INSIDE : TX_PLACES_TEXELS;
        tx_add_lookups(catalogue, &recipe, !at[1], "cube.integers.%s.%s",
                       tx_operation_names[recipe.read.operation], tx_format_name(FORMATS[at[0]]));
    }
}

/* Every limit that devices are known to have. A device runs the one at its own, and skips those past it. */
static void add_size_limits(tx_catalogue *const catalogue)
{
    static const struct {
        tx_texture_type type;
        int32_t axis, least, most;
    } LIMITS[] = {{TX_TEXTURE_2D, 0, 2048, 32768},
                  {TX_TEXTURE_2D, 1, 2048, 32768},
                  {TX_TEXTURE_3D, 2, 256, 16384},
                  {TX_TEXTURE_2D_ARRAY, 2, 256, 2048}};
    for (size_t i = 0; i < TX_COUNT(LIMITS); i++)
        for (int32_t size = LIMITS[i].least; size <= LIMITS[i].most; size *= 2) {
            tx_lookup_recipe recipe = tx_recipe(LIMITS[i].type, TX_FORMAT_RGBA8, TX_SIZE_ONE);
            recipe.texture.size[LIMITS[i].axis == 0] = 2;
            recipe.texture.size[LIMITS[i].axis] = size;
            recipe.sampler.wrap[0] = recipe.sampler.wrap[1] = recipe.sampler.wrap[2] = TX_WRAP_CLAMP_TO_EDGE;
            recipe.lookup_count = 128;
            tx_add_lookups(
                catalogue, &recipe, LIMITS[i].axis == 2 ? size == 256 || size == 2048 : size >= 4096,
                "large.limit.%s.%c_%d", tx_type_names[LIMITS[i].type], "xyz"[LIMITS[i].axis], size);
        }
}

/* choice: format, samples. Each of several samples is shaded. */
static void painted_triangle(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, 16, 16, (tx_format)choice[0])->samples = choice[1];
    tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE)->sample_shading = choice[1] > 1;
    tx_vertex corners[3] = {tx_vertex_at(builder, 1, 0.5, 0.5, 1), tx_vertex_at(builder, 15.5, 3, 0.5, 1),
                            tx_vertex_at(builder, 4, 15, 0.5, 1)};
    for (int i = 0; i < 3; i++)
        tx_paint(builder, &corners[i], 0, 1);
    tx_build_triangle(builder, corners);
}

static void add_scenes(tx_catalogue *const catalogue)
{
    static const tx_format TARGETS[] = {TX_FORMAT_R8, TX_FORMAT_RGB10_A2};
    for (size_t i = 0; i < TX_COUNT(TARGETS); i++)
        tx_add_scene(catalogue, painted_triangle, TX_CHOICE((int32_t)TARGETS[i], 1), true, "target.%s.alone",
                     tx_format_name(TARGETS[i]));
    tx_add_scene(catalogue, painted_triangle, TX_CHOICE(TX_FORMAT_RGBA8, 4), true, "samples.shading.alone");
}

void tx_add_lone_cases(tx_catalogue *const catalogue)
{
    add_filtered_formats(catalogue);
    add_reductions(catalogue);
    add_offsets(catalogue);
    add_anisotropy(catalogue);
    add_integer_cubes(catalogue);
    add_size_limits(catalogue);
    add_scenes(catalogue);
}
