/* Cases for how texels reach a texture, and for views of it. All read single texels, so that any wrong one
 * shows. */
#include "conformance/case/paths.h"
#include "conformance/catalogue/recipes.h"

/* One of each family, with texels of 1 to 16 bytes. */
static const tx_format FORMATS[] = {
    TX_FORMAT_RGBA8,          TX_FORMAT_R8,          TX_FORMAT_SRGB8_A8,
    TX_FORMAT_R8G8B8_UNORM,   TX_FORMAT_RGBA8_SNORM, TX_FORMAT_RGBA16,
    TX_FORMAT_B8G8R8A8_UNORM, TX_FORMAT_RGB565,      TX_FORMAT_RGB10_A2,
    TX_FORMAT_RGBA16F,        TX_FORMAT_RGBA32F,     TX_FORMAT_B10G11R11_UFLOAT,
    TX_FORMAT_R8G8B8A8_SINT,  TX_FORMAT_R32_UINT,    TX_FORMAT_D16_UNORM,
    TX_FORMAT_X8_D24_UNORM,   TX_FORMAT_D32_SFLOAT,  TX_FORMAT_BC1_RGBA_UNORM,
    TX_FORMAT_BC5_UNORM,      TX_FORMAT_BC7_UNORM,   TX_FORMAT_ETC2_R8G8B8A8_UNORM,
    TX_FORMAT_ASTC_6X5_UNORM};

static const struct way {
    const char *name;
    tx_filling fill;
    tx_texel_path path;
    tx_earlier_draw earlier_draw;
} WAYS[] = {
    {"upload.rectangles", .path.rectangles = true},
    {"upload.margin", .path.margin = 3},
    {"upload.aligned_2", .path.row_alignment = 2},
    {"upload.aligned_4", .path.row_alignment = 4},
    {"upload.aligned_8", .path.row_alignment = 8},
    {"upload.buffer", .path.through_buffer = true},
    {"upload.smallest_first", .path.level_order = TX_SMALLEST_FIRST},
    {"upload.odd_first", .path.level_order = TX_ODD_LEVELS_FIRST},
    {"upload.every_way",
     .path = {.rectangles = true, .through_buffer = true, .margin = 1, .row_alignment = 8}},
    {"fill.blit", .fill = TX_FILLED_BY_BLIT},
    {"fill.resolve", .fill = TX_FILLED_BY_RESOLVE},
    {"fill.store", .fill = TX_FILLED_BY_STORES},
    {"change.upload", .earlier_draw = TX_DRAWN_WITH_OTHER_TEXELS},
    {"change.copy", .fill = TX_FILLED_BY_COPY, .earlier_draw = TX_DRAWN_WITH_OTHER_TEXELS},
    {"change.render", .fill = TX_FILLED_BY_RENDERING, .earlier_draw = TX_DRAWN_WITH_OTHER_TEXELS},
    {"change.clear", .fill = TX_FILLED_BY_CLEAR, .earlier_draw = TX_DRAWN_WITH_OTHER_TEXELS},
    {"view.other_encoding", .path.image_format = TX_IMAGE_OF_OTHER_ENCODING},
    {"view.integers", .path.image_format = TX_IMAGE_OF_INTEGERS},
    {"view.later_layer", .path.first_layer = 5},
    {"upload.odd_first_in_parts", .path = {.rectangles = true, .level_order = TX_ODD_LEVELS_FIRST}},
};

static tx_lookup_recipe texel_recipe(const struct way *const way, const tx_texture_type type,
                                     const tx_format format)
{
    /* WebGL takes only whole blocks, and odd widths make rows that need aligning. */
    const bool whole_blocks = tx_format_describe(format)->compression && type == TX_TEXTURE_2D;
    tx_lookup_recipe recipe =
        tx_mipped_recipe(type, format, whole_blocks ? TX_SIZE_POT : TX_SIZE_NPOT, TX_LODS_EXPLICIT);
    recipe.sampler.mip = TX_MIP_NEAREST;
    tx_recipe_filter(&recipe, TX_FILTER_NEAREST);
    recipe.places = TX_PLACES_TEXELS;
    recipe.fill = way->fill;
    recipe.texels = way->fill == TX_FILLED_BY_CLEAR ? TX_TEXELS_UNIFORM : TX_TEXELS_NOISE;
    recipe.texel_path = way->path;
    recipe.shader_path.earlier_draw = way->earlier_draw;
    return recipe;
}

static bool is_possible(const tx_lookup_recipe *const recipe)
{
    const tx_texture_type type = recipe->texture.type;
    const tx_format_info *const info = tx_format_describe(recipe->texture.format);
    const tx_texture texture = {
        .type = type, .format = recipe->texture.format, .fill = recipe->fill, .path = recipe->texel_path};
    const bool flat = tx_texture_axes(type) == 2;
    return (flat || !info->compression) && (type != TX_TEXTURE_3D || !info->depth) &&
           tx_validate_texel_path(&texture, NULL) == TX_OK;
}

/* Each way has rgba8 in every type, and every format in 2D. The other pairs take turns. */
static void add_way(tx_catalogue *const catalogue, const int32_t index)
{
    const struct way *const way = &WAYS[index];
    const bool aligns = way->path.row_alignment && !way->path.margin;
    int32_t others = 0;
    TX_EACH_COMBINATION(at, TX_TEXTURE_TYPE_COUNT, TX_COUNT(FORMATS))
    {
        const tx_lookup_recipe recipe = texel_recipe(way, (tx_texture_type)at[0], FORMATS[at[1]]);
        const bool is_2d = at[0] == TX_TEXTURE_2D, is_plain = at[1] == aligns;
        const bool has_turn = is_2d || is_plain || (at[0] + at[1] + index) % 6 == 0;
        if (!has_turn || !is_possible(&recipe) ||
            (aligns && tx_format_describe(FORMATS[at[1]])->bytes % way->path.row_alignment == 0))
            continue;
        const bool core =
            is_plain ? is_2d || (!aligns && (at[0] == TX_TEXTURE_2D_ARRAY || (at[0] + index) % 3 == 0))
                     : (others++ + index) % 10 == 0;
        /* Mesa leaves these uninitialised, and no baseline can hold a result that changes from run to run. */
        const bool unsteady = way->path.level_order && at[0] == TX_TEXTURE_1D_ARRAY;
        /* The official suite excuses some hardware an error in negative values. */
        const bool waived = FORMATS[at[1]] == TX_FORMAT_RGBA8_SNORM;
        tx_add_lookups(catalogue, &recipe, core && !unsteady && !waived, "%s.%s.%s", way->name,
                       tx_type_names[at[0]], tx_format_name(FORMATS[at[1]]));
    }
}

/* The older fills, of the other types in the core set, and mipmaps from a level that the device filled. */
static void add_more_fills(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_FILLED_BY_STORES, TX_TEXTURE_TYPE_COUNT, 3)
    {
        static const tx_format COLORS[] = {TX_FORMAT_RGBA8, TX_FORMAT_RGBA16F, TX_FORMAT_SRGB8_A8};
        const struct way way = {.fill = (tx_filling)(TX_FILLED_BY_COPY + at[0])};
        const char *const fill = tx_filling_names[way.fill], *const type = tx_type_names[at[1]],
                          *const format = tx_format_name(COLORS[at[2]]);
        tx_lookup_recipe recipe = texel_recipe(&way, (tx_texture_type)at[1], COLORS[at[2]]);
        if (way.fill <= TX_FILLED_BY_CLEAR && at[1] != TX_TEXTURE_2D)
            tx_add_lookups(catalogue, &recipe,
                           at[1] >= TX_TEXTURE_3D && at[1] <= TX_TEXTURE_CUBE && at[2] == (at[0] + at[1]) % 3,
                           "fill.%s.%s.%s.npot", fill, type, format);
        recipe = tx_mipped_recipe((tx_texture_type)at[1], COLORS[at[2]], TX_SIZE_POT, TX_LODS_ZERO);
        recipe.generate = true;
        recipe.fill = way.fill;
        if (way.fill != TX_FILLED_BY_CLEAR && (at[1] == TX_TEXTURE_2D || at[2] == 0))
            tx_add_lookups(catalogue, &recipe,
                           at[2] == 0 && (at[1] == TX_TEXTURE_2D ||
                                          (at[1] == TX_TEXTURE_CUBE && way.fill == TX_FILLED_BY_RENDERING)),
                           "mipgen.%s.after_%s.%s", type, fill, format);
    }
}

void tx_add_texel_path_cases(tx_catalogue *const catalogue)
{
    for (int32_t i = 0; i < (int32_t)TX_COUNT(WAYS); i++)
        add_way(catalogue, i);
    add_more_fills(catalogue);
}
