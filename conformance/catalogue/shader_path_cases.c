/* Cases for the shape of the shader around a read, for how a texture is bound, and for reduced precision. */
#include "conformance/catalogue/scene_builder.h"

static const struct way {
    const char *name;
    tx_shader_path path;
} WAYS[] = {
    {"shader.one_by_one", {.channels = TX_CHANNELS_ONE_BY_ONE}},
    {"shader.rg_ba", {.channels = TX_CHANNELS_RG_BA}},
    {"shader.rb_ga", {.channels = TX_CHANNELS_RB_GA}},
    {"shader.rgb_a", {.channels = TX_CHANNELS_RGB_A}},
    {"shader.branch", {.control_flow = TX_FLOW_BRANCH}},
    {"shader.loop", {.control_flow = TX_FLOW_LOOP}},
    {"shader.function", {.control_flow = TX_FLOW_FUNCTION}},
    {"shader.discard", {.control_flow = TX_FLOW_DISCARD}},
    {"shader.computed", {.coordinates = TX_COORDINATES_COMPUTED}},
    {"shader.varying", {.coordinates = TX_COORDINATES_VARYING}},
    {"shader.constant", {.coordinates = TX_COORDINATES_CONSTANT}},
    {"binding.slot_1", {.slot = 1}},
    {"binding.other_textures", {.other_textures = true}},
    {"binding.sixteen_textures", {.slot = TX_MAX_SLOT, .other_textures = true}},
    {"binding.uniform_index", {.slot = 3, .uniform_index = true}},
    {"binding.separate_sampler", {.sampler_binding = TX_SAMPLER_SEPARATE}},
    {"binding.state_in_texture", {.sampler_binding = TX_SAMPLER_IN_TEXTURE}},
    {"binding.two_samplers", {.slot = 1, .sampler_binding = TX_SAMPLER_ONE_OF_TWO}},
    {"change.sampler", {.earlier_draw = TX_DRAWN_WITH_OTHER_STATE}},
    {"change.state_in_texture",
     {.sampler_binding = TX_SAMPLER_IN_TEXTURE, .earlier_draw = TX_DRAWN_WITH_OTHER_STATE}},
    {"mediump.sampler", {.precision = TX_MEDIUMP_SAMPLER}},
    {"mediump.coordinates", {.precision = TX_MEDIUMP_SAMPLER_AND_COORDINATES}},
};

typedef enum read_kind {
    EXPLICIT,
    IMPLICIT,
    GRADIENT,
    FETCH,
    GATHER,
    OFFSET,
    SWIZZLED,
    COMPARED,
    INTEGERS,
    FLOATS,
    BASE_LEVEL,
    COMPUTE,
    VERTEX,
    READ_KIND_COUNT
} read_kind;

static const char *const READ_NAMES[READ_KIND_COUNT] = {
    "explicit", "implicit", "gradient", "fetch",      "gather",  "offset", "swizzled",
    "compared", "integers", "floats",   "base_level", "compute", "vertex"};

static tx_lookup_recipe read_recipe(const tx_shader_path *const path, const tx_texture_type type,
                                    const read_kind kind)
{
    const tx_format format = kind == COMPARED   ? TX_FORMAT_D16_UNORM
                             : kind == INTEGERS ? TX_FORMAT_R8G8B8A8_SINT
                             : kind == FLOATS   ? TX_FORMAT_RGBA16F
                                                : TX_FORMAT_RGBA8;
    tx_lookup_recipe recipe = tx_mipped_recipe(type, format, TX_SIZE_POT,
                                               kind == IMPLICIT   ? TX_LODS_IMPLICIT
                                               : kind == GRADIENT ? TX_LODS_GRADIENT
                                                                  : TX_LODS_EXPLICIT);
    recipe.shader_path = *path;
    recipe.places = tx_texture_is_cube(type) ? TX_PLACES_TEXELS
                    : path->precision        ? TX_PLACES_INSIDE
                                             : TX_PLACES_AROUND;
    recipe.read.operation = kind == FETCH ? TX_OP_FETCH : kind == GATHER ? TX_OP_GATHER : TX_OP_SAMPLE;
    recipe.stage = kind == COMPUTE  ? TX_SHADER_COMPUTE
                   : kind == VERTEX ? TX_SHADER_VERTEX
                                    : TX_SHADER_FRAGMENT;
    recipe.sampler.base_level = kind == BASE_LEVEL;
    recipe.sampler.compare = kind == COMPARED ? TX_TAP_COMPARE_LESS : TX_TAP_COMPARE_NONE;
    if (kind == OFFSET)
        recipe.read = (tx_read){.offset = {3, -2}};
    if (kind == OFFSET || kind == INTEGERS)
        recipe.sampler.mip = TX_MIP_NEAREST;
    for (int c = 0; c < 4 && kind == SWIZZLED; c++)
        recipe.swizzle[c] = (tx_swizzle)(TX_SWIZZLE_R + (c + 1) % 4);
    if (kind == INTEGERS)
        tx_recipe_filter(&recipe, TX_FILTER_NEAREST);
    if (path->coordinates == TX_COORDINATES_CONSTANT)
        recipe.lookup_count = recipe.columns = 4;
    return recipe;
}

/* As tx_case_finish has it. */
static bool is_possible(const tx_shader_path *const path, const read_kind kind)
{
    const bool coarse = path->precision == TX_MEDIUMP_SAMPLER_AND_COORDINATES;
    if (kind == COMPUTE || kind == VERTEX)
        return path->control_flow != TX_FLOW_DISCARD && path->coordinates != TX_COORDINATES_VARYING &&
               path->sampler_binding != TX_SAMPLER_SEPARATE && !path->precision;
    if (kind == IMPLICIT)
        return path->coordinates < TX_COORDINATES_VARYING && !coarse;
    return kind == FETCH ? !coarse : !path->precision || (kind != COMPARED && kind != INTEGERS);
}

/* Each way has every kind of read in 2D, and the plainest in every type. */
static void add_way(tx_catalogue *const catalogue, const int32_t index)
{
    const struct way *const way = &WAYS[index];
    TX_EACH_COMBINATION(at, TX_TEXTURE_TYPE_COUNT, READ_KIND_COUNT)
    {
        const read_kind kind = (read_kind)at[1];
        const bool is_2d = at[0] == TX_TEXTURE_2D;
        if ((!is_2d && kind != EXPLICIT) || !is_possible(&way->path, kind))
            continue;
        const tx_lookup_recipe recipe = read_recipe(&way->path, (tx_texture_type)at[0], kind);
        const bool telling =
            (kind == IMPLICIT && way->path.control_flow) || (kind == BASE_LEVEL && way->path.earlier_draw);
        const bool core = is_2d
                              ? kind == EXPLICIT || telling || at[1] == 1 + index * 5 % (READ_KIND_COUNT - 1)
                              : at[0] == 2 + index % 6;
        tx_add_lookups(catalogue, &recipe, core, "%s.%s.%s", way->name, tx_type_names[at[0]],
                       READ_NAMES[kind]);
    }
}

/* One receding quad. choice: varyings, whether the stages are separate, interpolation, whether it is
 * textured. */
static void quad(tx_scene_builder *const builder, const int32_t choice[4])
{
    tx_build_target(builder, 32, 32, TX_FORMAT_RGBA16F);
    tx_draw *const draw = tx_build_draw(builder, (tx_interpolation)choice[2], TX_BLEND_NONE);
    draw->varyings = (tx_varyings)choice[0];
    draw->separate_stages = choice[1];
    if (choice[3])
        tx_build_map(builder, 0, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_RGBA8, {4, 4, 1}, 1},
                     TX_TEXELS_NOISE);
    tx_vertex corners[4];
    for (int i = 0; i < 4; i++) {
        const bool right = i == 1 || i == 2, low = i >= 2;
        corners[i] = tx_vertex_at(builder, right ? 30 : 1, low ? 31 : 2, 0.5, low ? 1 : 2);
        tx_paint(builder, &corners[i], 0, 1);
        corners[i].coord[0] = right ? 0.9f : 0.1f;
        corners[i].coord[1] = low ? 0.8f : 0.15f;
    }
    tx_build_quad(builder, corners);
}

static void add_scenes(tx_catalogue *const catalogue)
{
    static const struct {
        const char *name;
        tx_varyings varyings;
        bool separate_stages;
    } SCENES[] = {{"shader.beside_flat", TX_VARYINGS_BESIDE_FLAT, false},
                  {"shader.separate_stages", TX_VARYINGS_USUAL, true},
                  {"shader.separate_beside_flat", TX_VARYINGS_BESIDE_FLAT, true},
                  {"mediump.varyings", TX_VARYINGS_MEDIUMP, false}};
    TX_EACH_COMBINATION(at, TX_COUNT(SCENES), TX_INTERPOLATE_FLAT + 1, 2)
    {
        tx_add_scene(
            catalogue, quad,
            TX_CHOICE((int32_t)SCENES[at[0]].varyings, SCENES[at[0]].separate_stages, at[1], at[2]),
            at[1] == TX_INTERPOLATE_PERSPECTIVE || (at[1] == TX_INTERPOLATE_FLAT && at[0] == 1 && !at[2]),
            "%s.%s.%s", SCENES[at[0]].name, tx_interpolation_names[at[1]], at[2] ? "textured" : "painted");
    }
}

void tx_add_shader_path_cases(tx_catalogue *const catalogue)
{
    for (int32_t i = 0; i < (int32_t)TX_COUNT(WAYS); i++)
        add_way(catalogue, i);
    add_scenes(catalogue);
}
