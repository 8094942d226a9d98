#include "reports/reproducer/gl.h"

#include "conformance/case/names.h"
#include "reports/reproducer/program.h"
#include "util/text/text.h"

static void write_shader(tx_listing *const out, const tx_shader shader)
{
    tx_listing quoted = tx_begin_string(out, tx_shader_name(out->test, shader).text);
    tx_write_glsl(&quoted, shader);
    tx_end_string(&quoted);
}

static void begin_target(tx_listing *const out, const tx_target *const target)
{
    const tx_path size = tx_integers(target->size, 2);
    const int32_t samples = target->samples > 1 ? target->samples : 0;

    tx_line(out, "glBindFramebuffer(GL_FRAMEBUFFER, new_name(glGenFramebuffers));");
    tx_line(out, "attach(GL_COLOR_ATTACHMENT0, %s, %s, %d);",
            tx_gl_names_of(out->api, target->format).internal, size.text, samples);
    if (out->test->kind != TX_CASE_SCENE)
        return;
    const tx_format depth = tx_depth_format_of(&out->test->scene);
    if (depth != TX_FORMAT_COUNT) {
        tx_line(out, "attach(GL_DEPTH_ATTACHMENT, %s, %s, %d);", tx_gl_names_of(out->api, depth).internal,
                size.text, samples);
        tx_line(out, "glClear(GL_DEPTH_BUFFER_BIT);");
    }
    if (out->api == TX_API_GL && tx_scene_uses_depths(&out->test->scene))
        tx_line(out, "glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);");
    if (out->api == TX_API_GL && tx_format_describe(target->format)->encoding == TX_ENCODING_SRGB)
        tx_line(out, "glEnable(GL_FRAMEBUFFER_SRGB);");
    tx_line(out, "glDisable(GL_DITHER);");
    tx_line(out, "glClearBufferfv(GL_COLOR, 0, (const float[]){%s});", tx_floats(target->clear, 4).text);
}

/* What is expected holds only where the samples lie as they did. */
static void check_samples(tx_listing *const out, const int32_t samples)
{
    const tx_outcome *const outcome = out->subject->evidence->outcome;
    float positions[16][2];
    for (int32_t i = 0; i < samples; i++)
        tx_sample_position(samples, i, positions[i]);
    tx_line(out, "float positions[%d][2];", samples);
    tx_line(out, "for (int i = 0; i < %d; i++)", samples);
    tx_line(out, "    glGetMultisamplefv(GL_SAMPLE_POSITION, i, positions[i]);");
    tx_line(out, "const float usual_positions[] = {%s};",
            tx_floats(outcome->has_sample_positions ? (const float *)outcome->sample_positions
                                                    : (const float *)positions,
                      2 * samples)
                .text);
    tx_line(out,
            "need(!memcmp(positions, usual_positions, sizeof positions), \"the samples lie elsewhere\");");
}

static void enable(tx_listing *const out, const char *const name, const bool now, const bool before)
{
    if (now != before)
        tx_line(out, "gl%s(GL_%s);", now ? "Enable" : "Disable", name);
}

static tx_path factor_name(const tx_listing *const out, const tx_blend_factor factor)
{
    return tx_path_format("GL_%s%s", tx_upper(tx_blend_factor_names[factor]).text,
                          factor >= TX_FACTOR_SRC1_COLOR ? tx_gl_ext(out->api) : "");
}

static tx_path operation_name(const tx_blend_op op)
{
    return tx_path_format("GL_%s%s", op < TX_BLEND_OP_MIN ? "FUNC_" : "",
                          tx_upper(tx_blend_op_names[op]).text);
}

static void set_blending(tx_listing *const out, const tx_draw *const draw)
{
    const tx_blender blender = tx_draw_blender(draw);
    if (tx_blend_is_advanced(draw->blend)) {
        tx_line(out, "glBlendEquation(GL_%s_KHR);", tx_upper(tx_blend_names[draw->blend]).text);
        return;
    }
    tx_line(out, "glBlendEquationSeparate(%s, %s);", operation_name(blender.color.op).text,
            operation_name(blender.alpha.op).text);
    tx_line(out, "glBlendFuncSeparate(%s, %s, %s, %s);", factor_name(out, blender.color.src).text,
            factor_name(out, blender.color.dst).text, factor_name(out, blender.alpha.src).text,
            factor_name(out, blender.alpha.dst).text);
    if (draw->blend == TX_BLEND_EQUATIONS)
        tx_line(out, "glBlendColor(%s);", tx_floats(blender.constant, 4).text);
}

static void set_state(tx_listing *const out, const tx_draw *const draw, const tx_draw *const before)
{
    const uint32_t kept = draw->kept_channels;
    enable(out, "BLEND", draw->blend, before->blend);
    if (draw->blend)
        set_blending(out, draw);
    if (kept != before->kept_channels)
        tx_line(out, "glColorMask(%d, %d, %d, %d);", !(kept & 1), !(kept & 2), !(kept & 4), !(kept & 8));
    enable(out, "DEPTH_TEST", draw->depth.test, before->depth.test);
    if (draw->depth.test) {
        tx_line(out, "glDepthFunc(%s);", tx_gl_comparison(draw->depth.compare));
        tx_line(out, "glDepthMask(GL_%s);", draw->depth.write ? "TRUE" : "FALSE");
    }
    enable(out, "CULL_FACE", draw->cull, before->cull);
    /* GL's y runs up, so its front is clockwise with row 0 on top. */
    if (draw->cull)
        tx_line(out, "glCullFace(GL_%s);", draw->cull == TX_CULL_CLOCKWISE ? "FRONT" : "BACK");
    enable(out, "SAMPLE_ALPHA_TO_COVERAGE", draw->alpha_to_coverage, before->alpha_to_coverage);
    enable(out, TX_PHRASE("DEPTH_CLAMP%s", tx_gl_ext(out->api)), draw->depth_clamp, before->depth_clamp);
    enable(out, "SAMPLE_SHADING", draw->sample_shading, before->sample_shading);
    if (draw->sample_shading)
        tx_line(out, "glMinSampleShading(1);");
    if (out->api == TX_API_GL && draw->interpolation == TX_INTERPOLATE_FLAT)
        tx_line(out, "glProvokingVertex(GL_%s_VERTEX_CONVENTION);", draw->provoking_last ? "LAST" : "FIRST");
}

static void write_draw(tx_listing *const out, const size_t index)
{
    const tx_draw *const draw = &out->test->scene.draws[index];
    const tx_path suffix = tx_draw_suffix(out->test, index);
    const char *const n = suffix.text;
    tx_blank_line(out);
    if (draw->maps[1].texture) {
        tx_line(out, "GLuint program%s = use_program(GL_VERTEX_SHADER, vertex%s, fragment%s);", n, n, n);
        tx_line(out, "glUniform1i(glGetUniformLocation(program%s, \"second_map\"), 1);", n);
    } else {
        tx_line(out, "use_program(GL_VERTEX_SHADER, vertex%s, fragment%s);", n, n);
    }
    for (int32_t m = 0; m < 2; m++)
        if (draw->maps[m].texture)
            tx_gl_write_binding(out, 2 * index + (size_t)m, m);
    set_state(out, draw, index ? draw - 1 : &(const tx_draw){0});
    tx_line(out, "use_vertices(vertices%s, sizeof vertices%s, %d);", n, n, tx_attribute_count(draw));
    if (!tx_blend_is_advanced(draw->blend)) {
        tx_line(out, "glDrawArrays(GL_TRIANGLES, 0, %zu);", draw->vertex_count);
        return;
    }
    tx_line(out, "for (int first = 0; first < %zu; first += 3) {", draw->vertex_count);
    tx_line(out, "eglGetProcAddress(\"glBlendBarrierKHR\")();");
    tx_line(out, "glDrawArrays(GL_TRIANGLES, first, 3);");
    tx_line(out, "}");
}

static void set_inputs(tx_listing *const out)
{
    const tx_case *const test = out->test;
    tx_input inputs[TX_MAX_INPUTS];
    tx_inputs_of(test, inputs);
    const bool computes = test->stage == TX_SHADER_COMPUTE;
    tx_line(out, "%suse_program(%s);", inputs->name || tx_array_length(test) ? "GLuint program = " : "",
            computes ? "GL_COMPUTE_SHADER, compute, NULL" : "GL_VERTEX_SHADER, vertex, fragment");
    for (const tx_input *input = inputs; input->name; input++) {
        tx_path values = {""};
        for (size_t i = 0; i < test->lookup_count; i++)
            tx_text_append(values.text, sizeof values.text, "%s%s", i ? ", " : "",
                           tx_input_value(input, &test->lookups[i]).text);
        tx_line(out, "glUniform%dfv(glGetUniformLocation(program, \"%s\"), %zu, (const float[]){%s});",
                input->width, input->name, test->lookup_count, values.text);
    }
    const int32_t units[TX_MAX_SLOT + 2] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    if (tx_array_length(test))
        tx_line(out, "glUniform1iv(glGetUniformLocation(program, \"map\"), %d, (const int[]){%s});",
                tx_array_length(test), tx_integers(units, tx_array_length(test)).text);
    if (test->path.uniform_index)
        tx_line(out, "glUniform1i(glGetUniformLocation(program, \"slot\"), %d);", test->path.slot);
    if (tx_has_bystander(out))
        tx_line(out, "glUniform1i(glGetUniformLocation(program, \"bystander\"), %d);", tx_array_length(test));
}

static void compute(tx_listing *const out, const tx_target *const target)
{
    tx_line(out, "glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, new_name(glGenBuffers));");
    tx_line(out, "glBufferData(GL_SHADER_STORAGE_BUFFER, %d, NULL, GL_STREAM_READ);", 16 * target->size[0]);
    tx_line(out, "glDispatchCompute(1, 1, 1);");
    tx_line(out, "glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);");
    tx_line(out, "const %s *pixels = glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, %d, GL_MAP_READ_BIT);",
            tx_word_type(target->format), 16 * target->size[0]);
}

/* ES reads a target back in only one form. */
static tx_format readable_as(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (tx_format_is_float(format) || tx_format_is_integer(format))
        return tx_format_is_float(format) ? TX_FORMAT_RGBA32F : format;
    if (info->encoding == TX_ENCODING_SNORM)
        return info->bits[0] == 8 ? TX_FORMAT_RGBA8_SNORM : TX_FORMAT_R16G16B16A16_SNORM;
    return info->bits[0] == 16   ? TX_FORMAT_RGBA16
           : info->bits[0] == 10 ? TX_FORMAT_RGB10_A2
                                 : TX_FORMAT_RGBA8;
}

static void read_back(tx_listing *const out, const tx_target *const target, const tx_format form)
{
    const tx_path size = tx_integers(target->size, 2);
    const tx_gl_names names = tx_gl_names_of(out->api, form);
    const tx_encoding encoding = tx_format_describe(target->format)->encoding;
    tx_blank_line(out);
    if (target->samples > 1) {
        check_samples(out, target->samples);
        tx_line(out, "GLuint resolved = new_name(glGenFramebuffers);");
        tx_line(out, "glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);");
        tx_line(out, "attach(GL_COLOR_ATTACHMENT0, %s, %s, 0);",
                tx_gl_names_of(out->api, target->format).internal, size.text);
        tx_line(out, "glBlitFramebuffer(0, 0, %s, 0, 0, %s, GL_COLOR_BUFFER_BIT, GL_NEAREST);", size.text,
                size.text);
        tx_line(out, "glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);");
    }
    if (out->api == TX_API_GL && encoding == TX_ENCODING_SRGB)
        tx_line(out, "glDisable(GL_FRAMEBUFFER_SRGB);");
    if (out->api == TX_API_GL && encoding == TX_ENCODING_SNORM)
        tx_line(out, "glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);");
    tx_line(out, "static %s pixels[%d * %d * 4];", tx_word_type(form), target->size[0], target->size[1]);
    tx_line(out, "glReadPixels(0, 0, %s, %s, %s, pixels);", size.text, names.layout, names.type);
}

static bool is_resolved(const tx_texture *const texture)
{
    return texture->fill == TX_FILLED_BY_RESOLVE;
}

static void write_helpers(tx_listing *const out)
{
    const tx_case *const test = out->test;
    tx_each_shader(out, write_shader);
    tx_blank_line(out);
    tx_write_checker(out, TX_FORMAT_RGBA32F);
    tx_paste(out, "gl.inc", "context");
    if (test->stage != TX_SHADER_COMPUTE || tx_any_texture(test, is_resolved))
        tx_paste(out, "gl.inc", "attach");
    if (tx_any_texture(test, tx_is_drawn))
        tx_paste(out, "gl.inc", "paint");
    if (test->kind == TX_CASE_SCENE)
        tx_paste(out, "gl.inc", "vertices");
}

void tx_write_gl(tx_listing *const out)
{
    const tx_case *const test = out->test;
    const tx_target target = tx_target_of(test);
    const tx_format form = readable_as(target.format);
    const float bias_limit = out->subject->evidence->limits.max_lod_bias;
    write_helpers(out);
    tx_begin_main(out);
    tx_line(out, "start(argc, argv, EGL_OPENGL%s_API);", out->api == TX_API_GL ? "" : "_ES");
    if (bias_limit != 0) {
        tx_line(out, "float bias_limit;");
        tx_line(out, "glGetFloatv(GL_MAX_TEXTURE_LOD_BIAS, &bias_limit);");
        tx_line(out, "need(bias_limit == %s, \"the limit of the LOD bias differs\");",
                tx_floats(&bias_limit, 1).text);
    }
    tx_line(out, "glBindVertexArray(new_name(glGenVertexArrays));");
    tx_line(out, "glPixelStorei(GL_UNPACK_ALIGNMENT, 1);");
    tx_blank_line(out);
    for (size_t map = 0; map < tx_case_map_count(test); map++)
        if (tx_case_map(test, map)->texture)
            tx_gl_write_texture(out, map);
    if (test->kind != TX_CASE_SCENE) {
        tx_gl_write_binding(out, 0, test->path.slot);
        tx_blank_line(out);
        set_inputs(out);
    }
    (test->stage == TX_SHADER_COMPUTE ? compute : begin_target)(out, &target);
    if (test->kind != TX_CASE_SCENE && test->stage != TX_SHADER_COMPUTE)
        tx_line(out, "glDrawArrays(%s);",
                test->stage == TX_SHADER_VERTEX ? TX_PHRASE("GL_POINTS, 0, %zu", test->lookup_count)
                                                : "GL_TRIANGLES, 0, 3");
    for (size_t draw = 0; draw < test->scene.draw_count; draw++)
        write_draw(out, draw);
    if (test->stage != TX_SHADER_COMPUTE)
        read_back(out, &target, form);
    tx_line(out, "need(glGetError() == GL_NO_ERROR, \"the driver lacks a feature\");");
    tx_end_main(out, form);
}
