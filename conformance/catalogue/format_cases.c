/* Cases that every format beyond the basic ones gets from its properties, and those of depth comparison. */
#include "conformance/case/block_noise.h"
#include "conformance/catalogue/recipes.h"

#include <string.h>

/* Trilinear, or as near to that as integers allow. */
static tx_lookup_recipe mipped(const tx_texture_type type, const tx_format format, const tx_size_class size)
{
    tx_lookup_recipe recipe = tx_mipped_recipe(type, format, size, TX_LODS_EXPLICIT);
    if (tx_format_is_integer(format)) {
        tx_recipe_filter(&recipe, TX_FILTER_NEAREST);
        recipe.sampler.mip = TX_MIP_NEAREST;
    }
    return recipe;
}

/* Every texel of every mode and partition. Two of ASTC's sizes, one of them small, stand for its partitions.
 */
static void add_block_modes(tx_catalogue *const catalogue, const tx_format format, const bool leader)
{
    const tx_format_info *const info = tx_format_describe(format);
    const bool all_kinds = info->compression != TX_COMPRESSION_ASTC || format == TX_FORMAT_ASTC_4X4_UNORM ||
                           format == TX_FORMAT_ASTC_6X6_UNORM;
    const int32_t blocks = all_kinds ? tx_block_kind_count(format) : 80;
    tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, format, TX_SIZE_POT);
    recipe.texture.size[0] = 16 * info->block[0];
    recipe.texture.size[1] = blocks / 16 * info->block[1];
    recipe.texels = TX_TEXELS_RAMP;
    recipe.places = TX_PLACES_CENTRES;
    recipe.columns = recipe.texture.size[0];
    recipe.lookup_count = recipe.texture.size[0] * recipe.texture.size[1];
    tx_add_lookups(catalogue, &recipe, leader && info->compression != TX_COMPRESSION_ASTC,
                   "compressed.%s.modes", info->name);
}

static void add_decoding(tx_catalogue *const catalogue, const tx_format format, const bool leader)
{
    const tx_format_info *const info = tx_format_describe(format);
    tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, format, TX_SIZE_POT);
    if (!info->compression) {
        recipe.texture.size[0] = 32;
        recipe.texture.size[1] = 16;
        recipe.texels = TX_TEXELS_RAMP;
        recipe.places = TX_PLACES_CENTRES;
        tx_add_lookups(catalogue, &recipe, true, "format.2d.%s.codes", info->name);
        return;
    }
    /* Its sizes end in a part of a block, and its last levels are smaller than one. */
    recipe = tx_mipped_recipe(TX_TEXTURE_2D, format, TX_SIZE_NPOT, TX_LODS_EXPLICIT);
    recipe.sampler = tx_sampler_defaults();
    recipe.sampler.mip = TX_MIP_NEAREST;
    tx_add_lookups(catalogue, &recipe, true, "compressed.%s.levels", info->name);
    add_block_modes(catalogue, format, leader);
}

static void add_reads(tx_catalogue *const catalogue, const tx_format format, const bool leader)
{
    static const tx_texture_type OTHER_TYPES[] = {TX_TEXTURE_2D_ARRAY, TX_TEXTURE_CUBE, TX_TEXTURE_3D};
    const tx_format_info *const info = tx_format_describe(format);
    const bool integers = tx_format_is_integer(format);
    const char *const filter = integers ? "nearest" : "trilinear";
    tx_lookup_recipe recipe = mipped(TX_TEXTURE_2D, format, TX_SIZE_NPOT);
    recipe.places = TX_PLACES_AROUND;
    tx_add_lookups(catalogue, &recipe, leader, "format.2d.%s.%s", info->name, filter);

    tx_recipe_wrap(&recipe, TX_WRAP_CLAMP_TO_BORDER);
    memcpy(recipe.sampler.border,
           integers ? (const float[4]){100, 27, 64, 1} : (const float[4]){0.8f, 0.15f, 0.55f, 0.35f},
           sizeof recipe.sampler.border);
    if (info->compression != TX_COMPRESSION_ASTC || leader)
        tx_add_lookups(catalogue, &recipe, leader && !info->compression, "border.2d.custom.%s.%s", filter,
                       info->name);
    if (leader)
        for (size_t i = 0; i < TX_COUNT(OTHER_TYPES); i++) {
            recipe = mipped(OTHER_TYPES[i], format, TX_SIZE_NPOT);
            tx_add_lookups(catalogue, &recipe, false, "format.%s.%s.%s", tx_type_names[OTHER_TYPES[i]],
                           info->name, filter);
        }
    if (leader)
        for (tx_operation operation = TX_OP_FETCH; operation <= TX_OP_GATHER; operation++) {
            recipe = mipped(TX_TEXTURE_2D, format, TX_SIZE_NPOT);
            recipe.sampler = tx_sampler_defaults();
            recipe.read = (tx_read){.operation = operation,
                                    .component = operation == TX_OP_GATHER ? info->channels - 1 : 0};
            tx_add_lookups(catalogue, &recipe, integers && operation == TX_OP_FETCH, "%s.2d.%s.plain",
                           tx_operation_names[operation], info->name);
        }
    recipe = mipped(TX_TEXTURE_2D, format, TX_SIZE_POT);
    recipe.generate = true;
    if (tx_format_can_be_target(format))
        tx_add_lookups(catalogue, &recipe, false, "mipgen.2d.box.%s.pot", info->name);
}

/* One format of each family, sign and curve gets the cases that all of them could have. */
static bool leads_family(const tx_format format)
{
    static const tx_format LEADERS[] = {TX_FORMAT_R8G8_SNORM,
                                        TX_FORMAT_R8_SRGB,
                                        TX_FORMAT_R8G8B8_UNORM,
                                        TX_FORMAT_R16G16_UNORM,
                                        TX_FORMAT_R16G16B16A16_SNORM,
                                        TX_FORMAT_R16_SFLOAT,
                                        TX_FORMAT_R32G32_SFLOAT,
                                        TX_FORMAT_R8G8B8A8_UINT,
                                        TX_FORMAT_R16G16_SINT,
                                        TX_FORMAT_R32G32B32A32_UINT,
                                        TX_FORMAT_R32_SINT,
                                        TX_FORMAT_B8G8R8A8_UNORM,
                                        TX_FORMAT_B4G4R4A4_UNORM,
                                        TX_FORMAT_A1R5G5B5_UNORM,
                                        TX_FORMAT_B10G11R11_UFLOAT,
                                        TX_FORMAT_E5B9G9R9_UFLOAT,
                                        TX_FORMAT_D16_UNORM,
                                        TX_FORMAT_X8_D24_UNORM,
                                        TX_FORMAT_D32_SFLOAT,
                                        TX_FORMAT_BC1_RGBA_UNORM,
                                        TX_FORMAT_BC2_UNORM,
                                        TX_FORMAT_BC3_SRGB,
                                        TX_FORMAT_BC4_UNORM,
                                        TX_FORMAT_BC5_SNORM,
                                        TX_FORMAT_BC6H_SFLOAT,
                                        TX_FORMAT_BC7_UNORM,
                                        TX_FORMAT_ETC2_R8G8B8A1_UNORM,
                                        TX_FORMAT_ETC2_R8G8B8A8_SRGB,
                                        TX_FORMAT_EAC_R11G11_SNORM,
                                        TX_FORMAT_ASTC_6X5_UNORM};
    for (size_t i = 0; i < TX_COUNT(LEADERS); i++)
        if (LEADERS[i] == format)
            return true;
    return false;
}

static const tx_format DEPTHS[] = {TX_FORMAT_D16_UNORM, TX_FORMAT_X8_D24_UNORM, TX_FORMAT_D32_SFLOAT};

static void add_comparisons(tx_catalogue *const catalogue)
{
    TX_EACH_COMBINATION(at, TX_COUNT(DEPTHS), TX_TAP_COMPARE_ALWAYS, 2)
    {
        tx_lookup_recipe recipe = tx_recipe(TX_TEXTURE_2D, DEPTHS[at[0]], TX_SIZE_NPOT);
        recipe.sampler.compare = (tx_tap_compare)(TX_TAP_COMPARE_NEVER + at[1]);
        tx_recipe_filter(&recipe, (tx_filter)at[2]);
        tx_recipe_wrap(&recipe, (tx_wrap)(at[1] % 3));
        /* Only floats show a tie, and only the fixed-point formats clamp the reference. */
        const bool core = at[0] == 2
                              ? !at[2]
                              : at[2] == at[0] && (recipe.sampler.compare == TX_TAP_COMPARE_LESS_OR_EQUAL ||
                                                   recipe.sampler.compare == TX_TAP_COMPARE_GREATER);
        tx_add_lookups(catalogue, &recipe, core, "compare.2d.%s.%s.%s",
                       tx_tap_compare_names[recipe.sampler.compare], tx_filter_names[at[2]],
                       tx_format_name(DEPTHS[at[0]]));
    }
    static const char *const VARIANTS[] = {"explicit", "gradient", "implicit", "one_level",
                                           "gather",   "border",   "offset"};
    TX_EACH_COMBINATION(at, TX_TEXTURE_TYPE_COUNT, TX_COUNT(VARIANTS))
    {
        const tx_texture_type type = (tx_texture_type)at[0];
        const bool cube = tx_texture_is_cube(type), gathers = at[1] == 4;
        /* What no API has, or GLSL cannot write. */
        if (type == TX_TEXTURE_3D || (gathers && tx_texture_axes(type) == 1) || (at[1] > 4 && cube) ||
            (at[1] == 0 && (cube || type == TX_TEXTURE_2D_ARRAY)) ||
            (at[1] == 1 && type == TX_TEXTURE_CUBE_ARRAY))
            continue;
        tx_lookup_recipe recipe =
            tx_mipped_recipe(type, DEPTHS[(at[0] + at[1]) % 2 * 2], TX_SIZE_NPOT,
                             at[1] < 3 ? (tx_lods)(TX_LODS_EXPLICIT + at[1]) : TX_LODS_ZERO);
        recipe.sampler.compare = at[1] % 2 ? TX_TAP_COMPARE_GREATER_OR_EQUAL : TX_TAP_COMPARE_LESS;
        recipe.sampler.mip = at[1] < 3 ? TX_MIP_LINEAR : TX_MIP_NONE;
        recipe.read =
            (tx_read){.operation = gathers ? TX_OP_GATHER : TX_OP_SAMPLE, .offset = {at[1] == 6 ? -3 : 0}};
        tx_recipe_wrap(&recipe, at[1] == 5 ? TX_WRAP_CLAMP_TO_BORDER : TX_WRAP_REPEAT);
        for (int c = 0; c < 4 && at[1] == 5; c++)
            recipe.sampler.border[c] = 1;
        const bool core = type == TX_TEXTURE_2D ? at[1] % 2 == 0 || at[1] == 5 : at[1] == 3;
        const bool waived = tx_recipe_reads_float_corners(&recipe);
        tx_add_lookups(catalogue, &recipe, core && !waived, "compare.%s.%s.%s", tx_type_names[type],
                       VARIANTS[at[1]], tx_format_name(recipe.texture.format));
        if (core && waived) {
            recipe.texture.format = DEPTHS[0];
            tx_add_lookups(catalogue, &recipe, true, "compare.%s.%s.%s", tx_type_names[type], VARIANTS[at[1]],
                           tx_format_name(DEPTHS[0]));
        }
    }
}

void tx_add_format_cases(tx_catalogue *const catalogue)
{
    for (tx_format format = TX_BASIC_FORMATS; format < TX_FORMAT_COUNT; format++) {
        add_decoding(catalogue, format, leads_family(format));
        add_reads(catalogue, format, leads_family(format));
    }
    add_comparisons(catalogue);
}
