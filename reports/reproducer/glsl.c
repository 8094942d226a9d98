#include "reports/reproducer/glsl.h"

#include "conformance/case/names.h"
#include "util/text/text.h"

#include <string.h>

static const char *const VECTORS[] = {"", "float", "vec2", "vec3", "vec4"};
static const char *const INTEGER_VECTORS[] = {"", "int", "ivec2", "ivec3"};
static const char *const FIRST[] = {"", ".x", ".xy", ".xyz"};

tx_path tx_shader_name(const tx_case *const test, const tx_shader shader)
{
    return shader.paints ? tx_path_format("paint_%s", tx_shader_stage_names[shader.stage])
                         : tx_path_format("%s%s", tx_shader_stage_names[shader.stage],
                                          tx_draw_suffix(test, shader.draw).text);
}

void tx_each_shader(tx_listing *const out, void (*const use)(tx_listing *out, tx_shader shader))
{
    const tx_case *const test = out->test;
    const size_t draws = test->kind == TX_CASE_SCENE ? test->scene.draw_count : 1;
    for (size_t i = 0; i < draws + tx_any_texture(test, tx_is_drawn); i++) {
        const bool computes = i < draws && test->stage == TX_SHADER_COMPUTE;
        use(out, (tx_shader){computes ? TX_SHADER_COMPUTE : TX_SHADER_VERTEX, i == draws, i});
        if (!computes)
            use(out, (tx_shader){TX_SHADER_FRAGMENT, i == draws, i});
    }
}

bool tx_draw_is_dual_source(const tx_draw *const draw)
{
    const tx_blender blender = tx_draw_blender(draw);
    return blender.color.src >= TX_FACTOR_SRC1_COLOR || blender.color.dst >= TX_FACTOR_SRC1_COLOR ||
           blender.alpha.src >= TX_FACTOR_SRC1_COLOR || blender.alpha.dst >= TX_FACTOR_SRC1_COLOR;
}

bool tx_scene_uses_depths(const tx_scene *const scene)
{
    bool used = false;
    for (const tx_draw *draw = scene->draws; draw < scene->draws + scene->draw_count; draw++) {
        used |= draw->depth.test || draw->output == TX_OUTPUT_DEPTH;
        for (size_t v = 0; v < draw->vertex_count; v++)
            used |= draw->vertices[v].position[2] < 0 || draw->vertices[v].position[3] <= 0;
    }
    return used;
}

/* Both stages of an ES program must have one version, so it follows from the whole case. */
static bool needs_es_3_1(const tx_case *const test)
{
    return test->stage == TX_SHADER_COMPUTE || test->read.operation == TX_OP_GATHER ||
           test->path.uniform_index ||
           (test->map.texture && test->map.texture->type == TX_TEXTURE_CUBE_ARRAY);
}

static void require(tx_listing *const out, const bool needed, const char *const desktop, const char *const es)
{
    const char *const name = out->api == TX_API_GL ? desktop : out->api == TX_API_GLES ? es : NULL;
    if (needed && name)
        tx_line(out, "#extension GL_%s : require", name);
}

static void write_version(tx_listing *const out, const tx_shader shader)
{
    if (out->api == TX_API_GLES)
        tx_line(out, "#version %d es", needs_es_3_1(out->test) ? 310 : 300);
    else
        tx_line(out, "#version %d",
                out->api == TX_API_VULKAN           ? 450
                : shader.stage == TX_SHADER_COMPUTE ? 430
                                                    : 330);
}

static void end_preamble(tx_listing *const out)
{
    if (out->api == TX_API_GLES)
        tx_line(out, "precision highp float; precision highp int;");
}

/* Only Vulkan has these numbers in its shaders. */
static tx_path numbered(const tx_listing *const out, const char *const what, const int32_t number)
{
    return out->api == TX_API_VULKAN ? tx_path_format("layout(%s = %d) ", what, number) : (tx_path){""};
}

static const char *vertex_index(const tx_listing *const out)
{
    return out->api == TX_API_VULKAN ? "gl_VertexIndex" : "gl_VertexID";
}

static const char *integer_prefix(const tx_format format)
{
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    return encoding == TX_ENCODING_UINT ? "u" : encoding == TX_ENCODING_SINT ? "i" : "";
}

static bool has_separate_sampler(const tx_listing *const out)
{
    return out->api == TX_API_VULKAN && out->test->path.sampler_binding == TX_SAMPLER_SEPARATE;
}

static tx_path type_of(const tx_listing *const out, const tx_map *const map, const bool with_sampler)
{
    static const char *const SHAPES[] = {"1D", "2D", "3D", "2DArray", "Cube", "1DArray", "CubeArray"};
    const bool rectangle = map->sampler.unnormalized && out->api == TX_API_GL;
    return tx_path_format("%s%s%s%s", integer_prefix(map->texture->format),
                          with_sampler ? "sampler" : "texture",
                          rectangle ? "2DRect" : SHAPES[map->texture->type],
                          with_sampler && map->sampler.compare ? "Shadow" : "");
}

static void declare_map(tx_listing *const out, const tx_map *const map, const int32_t binding)
{
    const int32_t length = tx_array_length(out->test);
    const char *const precision = out->test->path.precision ? "mediump "
                                  : out->api == TX_API_GLES ? "highp "
                                                            : "";
    tx_line(out, "%suniform %s%s %s%s;", numbered(out, "binding", binding).text, precision,
            type_of(out, map, !has_separate_sampler(out)).text, binding ? "second_map" : "map",
            length ? TX_PHRASE("[%d]", length) : "");
    if (has_separate_sampler(out))
        tx_line(out, "layout(binding = %d) uniform sampler%s its_sampler;", TX_BINDING_SAMPLER,
                map->sampler.compare ? "Shadow" : "");
}

static tx_path map_expression(const tx_listing *const out)
{
    const tx_shader_path *const path = &out->test->path;
    const tx_path element = tx_path_format("map%s", path->uniform_index ? "[slot]"
                                                    : path->slot        ? TX_PHRASE("[%d]", path->slot)
                                                                        : "");
    return has_separate_sampler(out)
               ? tx_path_format("%s(%s, its_sampler)", type_of(out, &out->test->map, true).text, element.text)
               : element;
}

static bool has_input(const tx_input *input, const char *const name)
{
    while (input->name && strcmp(input->name, name) != 0)
        input++;
    return input->name;
}

/* A call such as textureLod(map, p, lod), with the offset after `before` if there is one. */
static tx_path call(const tx_listing *const out, const char *const function, const char *const before,
                    const char *const after)
{
    const tx_read *const read = &out->test->read;
    const int32_t axes = tx_texture_axes(out->test->map.texture->type);
    const tx_path offset =
        tx_path_format(", %s(%s)", INTEGER_VECTORS[axes], tx_integers(read->offset, axes).text);
    const bool shifted = tx_read_has_offset(read) && read->operation < TX_OP_QUERY_LOD;
    return tx_path_format("%s%s(%s, %s%s%s)", function, shifted ? "Offset" : "", map_expression(out).text,
                          before, shifted ? offset.text : "", after);
}

/* GLSL lacks some reads of shadow arrays and cubes. A case that a driver has run needs no LOD there. */
static tx_path sampling(const tx_listing *const out, const tx_input *const inputs)
{
    const tx_case *const test = out->test;
    const tx_texture_type type = test->map.texture->type;
    const bool compares = test->map.sampler.compare;
    tx_path place = {"p"};
    if (compares && type == TX_TEXTURE_CUBE_ARRAY)
        return call(out, "texture", "p, reference[i]", "");
    if (compares)
        place = type == TX_TEXTURE_1D ? (tx_path){"vec3(p, 0.0, reference[i])"}
                                      : tx_path_format("%s(p, reference[i])", VECTORS[inputs->width + 1]);
    if (test->map.sampler.unnormalized)
        return out->api == TX_API_GL ? call(out, "texture", "p", "") : call(out, "textureLod", "p, 0.0", "");
    if (test->implicit)
        return call(out, "texture", place.text,
                    has_input(inputs, "bias") && !(compares && type == TX_TEXTURE_2D_ARRAY) ? ", bias[i]"
                                                                                            : "");
    if (has_input(inputs, "ddx"))
        return call(out, "textureGrad", TX_PHRASE("%s, ddx[i], ddy[i]", place.text), "");
    if (compares && (type == TX_TEXTURE_2D_ARRAY || type == TX_TEXTURE_CUBE))
        return call(out, "textureGrad",
                    TX_PHRASE("%s, %s", place.text,
                              type == TX_TEXTURE_CUBE ? "vec3(0), vec3(0)" : "vec2(0), vec2(0)"),
                    "");
    return call(out, "textureLod", TX_PHRASE("%s, lod[i]", place.text), "");
}

static int32_t gradient_width(const tx_texture_type type)
{
    return tx_texture_is_cube(type) ? 3 : tx_texture_axes(type);
}

static tx_path lod_query(const tx_listing *const out, const char *const place)
{
    return tx_path_format("vec4(textureQuery%s(%s, %s), 0.0, 0.0)", out->api == TX_API_VULKAN ? "Lod" : "LOD",
                          map_expression(out).text, place);
}

/* The part of `p` that has gradients. */
static tx_path moving_part(const tx_case *const test, const tx_input *const coord)
{
    const int32_t width = gradient_width(test->map.texture->type);
    return tx_path_format("p%s", width < coord->width ? FIRST[width] : "");
}

static tx_path reading(const tx_listing *const out, const tx_input *const inputs)
{
    static const char *const PADDING[] = {"", ", 0, 0, 0", ", 0, 0", ", 0"};
    const tx_case *const test = out->test;
    const tx_texture_type type = test->map.texture->type;
    const bool compares = test->map.sampler.compare;
    switch (test->read.operation) {
    case TX_OP_FETCH:
        return call(out, "texelFetch",
                    TX_PHRASE("%s(floor(p)), int(floor(lod[i]))", INTEGER_VECTORS[inputs->width]), "");
    case TX_OP_GATHER:
        return call(out, "textureGather", compares ? "p, reference[i]" : "p",
                    test->read.component && !compares ? TX_PHRASE(", %d", test->read.component) : "");
    case TX_OP_QUERY_LOD:
        return lod_query(out, moving_part(test, inputs).text);
    case TX_OP_QUERY_SIZE:
        return tx_path_format("vec4(textureSize(%s, int(floor(lod[i])))%s)", map_expression(out).text,
                              PADDING[tx_texture_axes(type) +
                                      (tx_texture_is_flat_array(type) || type == TX_TEXTURE_CUBE_ARRAY)]);
    case TX_OP_QUERY_LEVELS:
        return tx_path_format("vec4(textureQueryLevels(%s), 0, 0, 0)", map_expression(out).text);
    default:
        return compares ? tx_path_format("vec4(%s, 0.0, 0.0, 1.0)", sampling(out, inputs).text)
                        : sampling(out, inputs);
    }
}

static void declare_inputs(tx_listing *const out, const tx_input *const inputs)
{
    const bool block = out->api == TX_API_VULKAN;
    if (!inputs->name && !out->test->path.uniform_index)
        return;
    if (block)
        tx_line(out, "layout(binding = %d) uniform Lookups {", TX_BINDING_LOOKUPS);
    for (const tx_input *input = inputs; input->name; input++)
        tx_line(out, "%s%s %s[%zu];", block ? "" : "uniform ", VECTORS[input->width], input->name,
                out->test->lookup_count);
    if (out->test->path.uniform_index)
        tx_line(out, "%sint slot;", block ? "" : "uniform ");
    if (block)
        tx_line(out, "};");
    if (tx_has_bystander(out))
        tx_line(out, "uniform %ssampler2D bystander;", out->api == TX_API_GLES ? "highp " : "");
}

static void require_for_lookups(tx_listing *const out)
{
    const tx_case *const test = out->test;
    const tx_operation operation = test->read.operation;
    const bool any_gather = operation == TX_OP_GATHER && (test->read.component || test->map.sampler.compare);
    require(out, test->map.texture->type == TX_TEXTURE_CUBE_ARRAY, "ARB_texture_cube_map_array",
            "EXT_texture_cube_map_array");
    require(out, operation == TX_OP_GATHER && !any_gather, "ARB_texture_gather", NULL);
    require(out, any_gather || test->path.uniform_index, "ARB_gpu_shader5",
            test->path.uniform_index ? "EXT_gpu_shader5" : NULL);
    require(out, operation == TX_OP_QUERY_LOD, "ARB_texture_query_lod", "EXT_texture_query_lod");
    require(out, operation == TX_OP_QUERY_LEVELS, "ARB_texture_query_levels", NULL);
}

static void write_lookup(tx_listing *const out, const tx_input *const inputs, const char *const result)
{
    const tx_case *const test = out->test;
    const bool constant = test->path.coordinates == TX_COORDINATES_CONSTANT;
    if (has_input(inputs, "coord"))
        tx_line(out, "%s%s p = %s;",
                test->path.precision == TX_MEDIUMP_SAMPLER_AND_COORDINATES ? "mediump " : "",
                VECTORS[inputs->width],
                constant ? TX_PHRASE("%s(%s)", VECTORS[inputs->width],
                                     tx_input_value(inputs, &test->lookups[out->pixel]).text)
                         : "coord[i]");
    for (const char *axis = test->implicit ? "xy" : ""; *axis; axis++)
        tx_line(out, "if (int(gl_FragCoord.%c) %% 2 == 1) %s += dd%c[i];", *axis,
                moving_part(test, inputs).text, *axis);
    tx_line(out, "%s = %s;", result, reading(out, inputs).text);
    for (int c = 0; c < 4; c++)
        if (out->unused_channels >> c & 1)
            tx_line(out, "%s.%c = %svec4(0).x;", result, "rgba"[c],
                    integer_prefix(tx_target_of(test).format));
}

static void write_lookups(tx_listing *const out, const tx_shader_stage stage)
{
    const tx_case *const test = out->test;
    const char *const prefix = integer_prefix(tx_target_of(test).format);
    const size_t count = test->lookup_count;
    tx_input inputs[TX_MAX_INPUTS];
    tx_inputs_of(test, inputs);
    require_for_lookups(out);
    end_preamble(out);
    declare_map(out, &test->map, TX_BINDING_MAP);
    declare_inputs(out, inputs);
    if (stage == TX_SHADER_COMPUTE) {
        tx_line(out, "layout(local_size_x = %zu) in;", count);
        tx_line(out, "layout(std430, binding = %d) buffer Results { %svec4 results[]; };",
                out->api == TX_API_VULKAN ? TX_BINDING_RESULTS : 0, prefix);
    } else {
        tx_line(out, "%s%sout %svec4 result;", numbered(out, "location", 0).text,
                stage == TX_SHADER_VERTEX ? "flat " : "", prefix);
    }
    tx_line(out, "void main() {");
    if (stage == TX_SHADER_FRAGMENT)
        tx_line(out, "int i = int(gl_FragCoord.x)%s %% %zu;", test->implicit ? " / 2" : "", count);
    else
        tx_line(out, "int i = %s;",
                stage == TX_SHADER_VERTEX ? vertex_index(out) : "int(gl_LocalInvocationID.x)");
    write_lookup(out, inputs, stage == TX_SHADER_COMPUTE ? "results[i]" : "result");
    if (tx_has_bystander(out))
        tx_line(out, "if (slot < 0) %s = %svec4(texelFetch(bystander, ivec2(0), 0));",
                stage == TX_SHADER_COMPUTE ? "results[i]" : "result", prefix);
    if (stage == TX_SHADER_VERTEX) {
        tx_line(out, "gl_Position = vec4(float(2 * i + 1) / %zu.0 - 1.0, 0.0, 0.5, 1.0);", count);
        tx_line(out, "gl_PointSize = 1.0;");
    }
    tx_line(out, "}");
}

/* One triangle over the whole target. */
static void write_cover(tx_listing *const out)
{
    tx_line(out, "void main() { gl_Position = vec4(%s == 1 ? 3 : -1, %s == 2 ? 3 : -1, 0, 1); }",
            vertex_index(out), vertex_index(out));
}

static void write_relay(tx_listing *const out, const bool paints)
{
    const char *const prefix = paints ? "" : integer_prefix(tx_target_of(out->test).format);
    end_preamble(out);
    if (!paints)
        tx_line(out, "%sflat in %svec4 result;", numbered(out, "location", 0).text, prefix);
    else if (out->api == TX_API_VULKAN)
        tx_line(out, "layout(push_constant) uniform Paint { vec4 result; ivec2 at; };");
    else
        tx_line(out, "uniform vec4 result;");
    tx_line(out, "%sout %svec4 color;", numbered(out, "location", 0).text, prefix);
    /* Some drivers' scissors let samples of the next pixel through. */
    tx_line(out, "void main() { %scolor = result; }",
            paints && out->api == TX_API_VULKAN ? "if (ivec2(gl_FragCoord.xy) != at) discard; " : "");
}

static const char *const VARYINGS[] = {"color", "coord", "coord2"};

/* A flat colour is the same anywhere, and GLSL's functions would not take it. */
static tx_color_location location_of(const tx_draw *const draw)
{
    return draw->interpolation == TX_INTERPOLATE_FLAT && draw->location >= TX_LOCATION_AT_OFFSET
               ? TX_LOCATION_CENTER
               : draw->location;
}

static void declare_varyings(tx_listing *const out, const tx_draw *const draw, const char *const way)
{
    static const char *const KINDS[] = {"", "noperspective ", "flat "};
    static const char *const PLACES[] = {"", "centroid ", "sample ", "", ""};
    require(out, draw->interpolation == TX_INTERPOLATE_LINEAR, NULL, "NV_shader_noperspective_interpolation");
    require(out, location_of(draw) > TX_LOCATION_CENTROID, "ARB_gpu_shader5",
            "OES_shader_multisample_interpolation");
    end_preamble(out);
    for (int32_t i = 0; i < 3; i++)
        if (tx_draw_has(draw, (tx_attribute)i))
            tx_line(out, "%s%s%s%s %svec4 %s;", numbered(out, "location", i).text, KINDS[draw->interpolation],
                    i ? "" : PLACES[draw->location], way,
                    draw->varyings == TX_VARYINGS_MEDIUMP ? "mediump " : "", VARYINGS[i]);
}

static void write_scene_vertices(tx_listing *const out, const tx_draw *const draw)
{
    declare_varyings(out, draw, "out");
    tx_line(out, "layout(location = 0) in vec4 position;");
    for (int32_t i = 0, location = 1; i < 3; i++)
        if (tx_draw_has(draw, (tx_attribute)i))
            tx_line(out, "layout(location = %d) in vec4 vertex_%s;", location++, VARYINGS[i]);
    if (out->test->scene.draw_count > 1)
        tx_line(out, "invariant gl_Position;");
    tx_line(out, "void main() {");
    tx_line(out, "gl_Position = position;");
    if (out->api == TX_API_GLES && tx_scene_uses_depths(&out->test->scene))
        tx_line(out, "gl_Position.z = 2.0 * position.z - position.w;");
    for (int32_t i = 0; i < 3; i++)
        if (tx_draw_has(draw, (tx_attribute)i))
            tx_line(out, "%s = vertex_%s;", VARYINGS[i], VARYINGS[i]);
    tx_line(out, "}");
}

static tx_path glsl_float(const float value)
{
    const tx_path literal = tx_floats(&value, 1);
    return strpbrk(literal.text, ".e") ? literal : tx_path_format("%s.0", literal.text);
}

static tx_path gradients_of(const tx_draw *const draw, const char *const of, const char *const scale)
{
    static const char *const KINDS[] = {"", "Fine", "Coarse"};
    const char *const kind = KINDS[draw->derivatives];
    return tx_path_format("dFdx%s(%s)%s, dFdy%s(%s)%s", kind, of, scale, kind, of, scale);
}

static tx_path texel_of(const tx_draw *const draw)
{
    const tx_texture_type type = draw->maps[0].texture->type;
    const tx_path place = tx_path_format("p%s", FIRST[tx_texture_coords(type)]),
                  bias = glsl_float(draw->bias);
    if (draw->derivatives == TX_DERIVATIVES_ANY)
        return tx_path_format("texture(map, %s%s)", place.text,
                              draw->bias != 0 ? TX_PHRASE(", %s", bias.text) : "");
    return tx_path_format("textureGrad(map, %s, %s)", place.text,
                          gradients_of(draw, TX_PHRASE("p%s", FIRST[gradient_width(type)]),
                                       draw->bias != 0 ? TX_PHRASE(" * exp2(%s)", bias.text) : "")
                              .text);
}

static tx_path shading(const tx_listing *const out, const tx_draw *const draw)
{
    switch (draw->output) {
    case TX_OUTPUT_COORD:
        return (tx_path){"vec4(p, 1.0)"};
    case TX_OUTPUT_DERIVATIVES:
        return tx_path_format("vec4(%s)", gradients_of(draw, "p.xy", "").text);
    case TX_OUTPUT_LOD:
        return lod_query(out, TX_PHRASE("p%s", FIRST[gradient_width(draw->maps[0].texture->type)]));
    case TX_OUTPUT_DEPTH:
        return (tx_path){"vec4(gl_FragCoord.zzz, 1.0)"};
    case TX_OUTPUT_POSITION:
        return (tx_path){"vec4(within, dot(within - 0.5, within - 0.5), 1.0)"};
    default:
        break;
    }
    tx_path color = {"color"};
    if (location_of(draw) == TX_LOCATION_AT_OFFSET)
        color =
            tx_path_format("interpolateAtOffset(color, vec2(%s))", tx_floats(draw->location_offset, 2).text);
    if (location_of(draw) == TX_LOCATION_AT_SAMPLE)
        color = tx_path_format("interpolateAtSample(color, %d)", draw->location_sample);
    return tx_path_format("%s%s%s", color.text,
                          draw->maps[0].texture ? TX_PHRASE(" * %s", texel_of(draw).text) : "",
                          draw->maps[1].texture ? " * texture(second_map, coord2.xy)" : "");
}

static void write_scene_fragments(tx_listing *const out, const tx_draw *const draw)
{
    const bool dual = tx_draw_is_dual_source(draw), advanced = tx_blend_is_advanced(draw->blend);
    require(out, draw->output == TX_OUTPUT_LOD, "ARB_texture_query_lod", "EXT_texture_query_lod");
    require(out, draw->derivatives != TX_DERIVATIVES_ANY, "ARB_derivative_control", NULL);
    require(out, dual, NULL, "EXT_blend_func_extended");
    require(out, advanced, "KHR_blend_equation_advanced", "KHR_blend_equation_advanced");
    declare_varyings(out, draw, "in");
    for (int32_t m = 0; m < 2; m++)
        if (draw->maps[m].texture)
            declare_map(out, &draw->maps[m], m);
    if (advanced && out->api != TX_API_VULKAN)
        tx_line(out, "layout(blend_support_all_equations) out;");
    tx_line(out, "layout(location = 0%s) out vec4 result;", dual ? ", index = 0" : "");
    if (dual)
        tx_line(out, "layout(location = 0, index = 1) out vec4 second_result;");
    tx_line(out, "void main() {");
    if (tx_draw_has(draw, TX_ATTRIBUTE_COORD))
        tx_line(out, "vec3 p = coord.xyz%s;", draw->projective ? " / coord.w" : "");
    if (draw->output == TX_OUTPUT_POSITION)
        tx_line(out, "vec2 within = fract(gl_FragCoord.xy);");
    tx_line(out, "result = %s;", shading(out, draw).text);
    if (draw->alpha == TX_ALPHA_PREMULTIPLY)
        tx_line(out, "result.rgb *= result.a;");
    if (draw->alpha == TX_ALPHA_UNPREMULTIPLY)
        tx_line(out, "result.rgb = result.a == 0.0 ? vec3(0.0) : result.rgb / result.a;");
    if (dual)
        tx_line(out, "second_result = vec4(%s);", tx_floats(draw->blender.source1, 4).text);
    tx_line(out, "}");
}

void tx_write_glsl(tx_listing *const out, const tx_shader shader)
{
    const tx_case *const test = out->test;
    const bool vertex = shader.stage == TX_SHADER_VERTEX;
    write_version(out, shader);
    if (!shader.paints && test->kind == TX_CASE_SCENE)
        (vertex ? write_scene_vertices : write_scene_fragments)(out, &test->scene.draws[shader.draw]);
    else if (!shader.paints && shader.stage == test->stage)
        write_lookups(out, shader.stage);
    else if (vertex)
        write_cover(out);
    else
        write_relay(out, shader.paints);
}
