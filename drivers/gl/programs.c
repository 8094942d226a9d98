/* GLSL programs, kept in the order of their last use so that cases reuse them. */
#include "drivers/gl/gl_device.h"
#include "util/embedded.h"

#include <stdio.h>
#include <stdlib.h>

/* Notes a feature in the shader's header, as an extension if it is not core. */
static bool enable(const tx_device *const device, FILE *const header, const int desktop, const int es,
                   const char *const extension)
{
    if (gl_has(device, desktop, es, NULL))
        return true;
    if (!gl_context_has_extension(extension))
        return false;
    fprintf(header, "#extension %s : require\n", extension);
    return true;
}

static tx_status write_scene_extensions(const tx_device *const device, const int32_t *const constants,
                                        const bool vertex, FILE *const header, tx_error *const error)
{
    if (constants[TX_CONSTANT_INTERPOLATION] == TX_INTERPOLATE_LINEAR &&
        !enable(device, header, 30, 0, "GL_NV_shader_noperspective_interpolation"))
        return TX_LACKS(error, "screen-linear interpolation");
    if (constants[TX_CONSTANT_LOCATION] > TX_LOCATION_CENTROID &&
        !enable(device, header, 40, 32,
                TX_GLES ? "GL_OES_shader_multisample_interpolation" : "GL_ARB_gpu_shader5"))
        return TX_LACKS(error, "interpolation at a sample or an offset");
    if (constants[TX_CONSTANT_SEPARATE_STAGES] &&
        !enable(device, header, 41, 31, "GL_ARB_separate_shader_objects"))
        return TX_LACKS(error, "separately linked stages");
    if (constants[TX_CONSTANT_DUAL_SOURCE] && !vertex &&
        !enable(device, header, 33, 0, "GL_EXT_blend_func_extended"))
        return TX_LACKS(error, "dual-source blending");
    if (constants[TX_CONSTANT_ADVANCED] && !vertex &&
        !enable(device, header, 0, 32, "GL_KHR_blend_equation_advanced"))
        return TX_LACKS(error, "GL_KHR_blend_equation_advanced");
    return TX_OK;
}

/* `reads` is whether this stage is the one that reads the maps. */
static tx_status write_extensions(const tx_device *const device, const tx_variant *const variant,
                                  const bool reads, FILE *const header, tx_error *const error)
{
    const int32_t *const constants = variant->constants;
    const bool gathers = reads && constants[TX_CONSTANT_OPERATION] == TX_OP_GATHER,
               queries = reads && constants[TX_CONSTANT_OPERATION] == TX_OP_QUERY_LOD;
    const bool counts = reads && constants[TX_CONSTANT_OPERATION] == TX_OP_QUERY_LEVELS,
               chooses = reads && constants[TX_CONSTANT_DERIVATIVES] != TX_DERIVATIVES_ANY;
    const char *const query = TX_GLES ? "GL_EXT_texture_query_lod" : "GL_ARB_texture_query_lod";
    if (constants[TX_CONSTANT_SHAPE] == TX_SHAPE_UNIFORM_INDEX &&
        !enable(device, header, 40, 32, TX_GLES ? "GL_EXT_gpu_shader5" : "GL_ARB_gpu_shader5"))
        return TX_LACKS(error, "a uniform index into an array of samplers");
    if (variant->type == TX_TEXTURE_CUBE_ARRAY &&
        !enable(device, header, 40, 32,
                TX_GLES ? "GL_EXT_texture_cube_map_array" : "GL_ARB_texture_cube_map_array"))
        return TX_LACKS(error, "cube arrays");
    if (counts && !enable(device, header, 43, 0, "GL_ARB_texture_query_levels"))
        return TX_LACKS(error, "the query of the level count");
    if (chooses && !enable(device, header, 45, 0, "GL_ARB_derivative_control"))
        return TX_LACKS(error, "a choice of fine or coarse derivatives");
    if (queries && !enable(device, header, 40, 0, query))
        return TX_LACKS(error, "the LOD query");
    const bool any_component = gathers && enable(device, header, 40, 31, "GL_ARB_gpu_shader5");
    if (gathers && !any_component &&
        (constants[TX_CONSTANT_COMPONENT] || constants[TX_CONSTANT_SAMPLED] == TX_SAMPLED_COMPARED ||
         !enable(device, header, 0, 0, "GL_ARB_texture_gather")))
        return TX_LACKS(error, "gathering component %d", constants[TX_CONSTANT_COMPONENT]);
    if (queries && !gl_has(device, 40, 0, NULL))
        fputs("#define textureQueryLod textureQueryLOD\n", header);
    fprintf(header,
            "#define CAN_GATHER %d\n#define CAN_QUERY %d\n#define CAN_CHOOSE_DERIVATIVES %d\n#define "
            "CAN_COUNT_LEVELS %d\n",
            gathers + any_component, queries, chooses, counts);
    return TX_OK;
}

static void write_bodies(const tx_variant *const variant, const bool vertex, const bool reads,
                         FILE *const source)
{
    /* By whether the stage is the vertex one. */
    static const char *const BODIES[][2] = {[TX_PROGRAM_LOOKUP_FRAGMENT] = {"lookup_main.glsl", "cover.glsl"},
                                            [TX_PROGRAM_LOOKUP_COMPUTE] = {"lookup_main.glsl"},
                                            [TX_PROGRAM_LOOKUP_VERTEX] = {"relay.glsl", "lookup_main.glsl"},
                                            [TX_PROGRAM_SCENE] = {"scene_fragment.glsl", "scene_vertex.glsl"},
                                            [TX_PROGRAM_FILL] = {"fill.glsl", "cover.glsl"},
                                            [TX_PROGRAM_STORE] = {"store.glsl"}};
    const bool looks_up = reads && variant->kind != TX_PROGRAM_SCENE;
    const bool feeds =
        vertex && variant->kind == TX_PROGRAM_LOOKUP_FRAGMENT && variant->constants[TX_CONSTANT_SHAPE];
    const char *const files[] = {"preamble.glsl", reads ? "read.glsl" : NULL, looks_up ? "lookup.glsl" : NULL,
                                 looks_up ? "shape.glsl" : NULL,
                                 feeds ? "feed.glsl" : BODIES[variant->kind][vertex]};
    for (size_t i = 0; i < TX_COUNT(files); i++)
        if (files[i])
            fputs(tx_embedded_find(tx_gl_files, files[i])->data, source);
}

/* A vertex shader that is the same text for many programs is compiled once. */
static bool matters_to_vertices(const int constant)
{
    return constant == TX_CONSTANT_INTERPOLATION || constant == TX_CONSTANT_LOCATION ||
           constant == TX_CONSTANT_SHAPE || constant == TX_CONSTANT_COORDINATES ||
           constant == TX_CONSTANT_SEPARATE_STAGES;
}

static tx_status write_source(const tx_device *const device, const tx_variant *const variant,
                              const GLenum stage, FILE *const source, tx_error *const error)
{
#define CONSTANT_NAME(name) #name,
    static const char *const NAMES[] = {TX_CONSTANTS(CONSTANT_NAME)};
    const bool scene = variant->kind == TX_PROGRAM_SCENE, vertex = stage == GL_VERTEX_SHADER;
    const bool reads =
        variant->kind < TX_PROGRAM_FILL && vertex == (variant->kind == TX_PROGRAM_LOOKUP_VERTEX);
    char layout[GL_IMAGE_FORMAT_SIZE];
    fprintf(source, "#version %d0 %s\n", device->version, TX_GLES ? "es" : "core");
    TX_TRY(write_scene_extensions(device, variant->constants, vertex, source, error));
    TX_TRY(write_extensions(device, variant, reads, source, error));
    fprintf(source, "#define TYPE %d\n#define SCENE %d\n#define FRAGMENT %d\n#define VERTEX %d\n",
            (int)variant->type, scene, stage == GL_FRAGMENT_SHADER, vertex);
    fprintf(source, "#define AS_BITS %d\n", device->reads_bits);
    if (variant->kind == TX_PROGRAM_STORE &&
        gl_name_image_format((tx_format)variant->constants[TX_CONSTANT_STORED_FORMAT], layout))
        fprintf(source, "#define STORED layout(binding = 0, %s)\n", layout);
    for (int i = 0; i < TX_CONSTANT_COUNT; i++)
        fprintf(source, "#define %s %d\n", NAMES[i],
                reads || !vertex || matters_to_vertices(i) ? variant->constants[i] : 0);
    write_bodies(variant, vertex, reads, source);
    return TX_OK;
}

typedef struct source_request {
    const tx_device *device;
    const tx_variant *variant;
    GLenum stage;
    tx_status *status;
    tx_error *error;
} source_request;

static void print_source(FILE *const stream, const void *const subject)
{
    const source_request *const request = subject;
    *request->status =
        write_source(request->device, request->variant, request->stage, stream, request->error);
}

static tx_status attach_shader(const tx_device *const device, const tx_variant *const variant,
                               const GLenum stage, const GLuint program, GLuint *const out,
                               tx_error *const error)
{
    tx_bytes text;
    tx_status status = TX_OK;
    TX_TRY(tx_print_to_memory(print_source, &(const source_request){device, variant, stage, &status, error},
                              &text, error));
    if (status == TX_OK) {
        const GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &(const GLchar *){(const GLchar *)text.data}, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        *out = shader;
    }
    free(text.data);
    return status;
}

/* In a browser each question waits for another process, so the shaders are asked only if the link fails. */
static tx_status link_shaders(const GLuint program, const GLuint shaders[2], tx_error *const error)
{
    GLint done = GL_FALSE;
    char log[768] = "";
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &done);
    if (done)
        return TX_OK;
    for (int i = 0; i < 2 && shaders[i]; i++) {
        glGetShaderiv(shaders[i], GL_COMPILE_STATUS, &done);
        glGetShaderInfoLog(shaders[i], sizeof log, NULL, log);
        if (!done)
            return TX_FAIL(error, TX_DEVICE_ERROR, "a shader did not compile: %s", log);
    }
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return TX_FAIL(error, TX_DEVICE_ERROR, "a program did not link: %s", log);
}

/* `stages` ends with 0 if there is only one. */
static tx_status link_program(const tx_device *const device, const tx_variant *const variant,
                              const GLenum stages[2], GLuint *const program, tx_error *const error)
{
    GLuint shaders[2] = {0};
    tx_status status = TX_OK;
    *program = glCreateProgram();
    for (int i = 0; i < 2 && stages[i] && status == TX_OK; i++)
        status = attach_shader(device, variant, stages[i], *program, &shaders[i], error);
    if (status == TX_OK && variant->constants[TX_CONSTANT_SEPARATE_STAGES])
        glProgramParameteri(*program, GL_PROGRAM_SEPARABLE, GL_TRUE);
    if (status == TX_OK)
        status = link_shaders(*program, shaders, error);
    glDeleteShader(shaders[0]);
    glDeleteShader(shaders[1]);
    return status;
}

static tx_status build(const tx_device *const device, gl_program *const entry, tx_error *const error)
{
    const tx_variant *const variant = &entry->variant;
    if (tx_variant_computes(variant))
        return link_program(device, variant, (const GLenum[2]){GL_COMPUTE_SHADER}, entry->names, error);
    if (!variant->constants[TX_CONSTANT_SEPARATE_STAGES])
        return link_program(device, variant, (const GLenum[2]){GL_FRAGMENT_SHADER, GL_VERTEX_SHADER},
                            entry->names, error);
    TX_TRY(link_program(device, variant, (const GLenum[2]){GL_FRAGMENT_SHADER}, &entry->names[0], error));
    return link_program(device, variant, (const GLenum[2]){GL_VERTEX_SHADER}, &entry->names[1], error);
}

void gl_drop_programs(tx_device *const device, size_t kept)
{
    gl_program **link = &device->programs;
    for (; *link && kept; kept--)
        link = &(*link)->next;
    while (*link) {
        gl_program *const doomed = *link;
        *link = doomed->next;
        glDeleteProgram(doomed->names[0]);
        glDeleteProgram(doomed->names[1]);
        free(doomed);
    }
}

static tx_status find_program(tx_device *const device, const tx_variant *const variant,
                              const gl_program **const out, tx_error *const error)
{
    for (gl_program **link = &device->programs; *link; link = &(*link)->next) {
        gl_program *const found = *link;
        if (memcmp(&found->variant, variant, sizeof *variant) != 0)
            continue;
        *link = found->next;
        found->next = device->programs;
        *out = device->programs = found;
        return TX_OK;
    }
    gl_drop_programs(device, TX_MOST_KEPT_PROGRAMS);
    gl_program *const entry = malloc(sizeof *entry);
    if (!entry)
        return TX_OUT_OF_MEMORY(error);
    *entry = (gl_program){.variant = *variant, .next = device->programs};
    const tx_status status = build(device, entry, error);
    if (status != TX_OK) {
        glDeleteProgram(entry->names[0]);
        glDeleteProgram(entry->names[1]);
        free(entry);
        return status;
    }
    *out = device->programs = entry;
    return TX_OK;
}

static tx_status check_offsets(const tx_device *const device, const tx_read *const read,
                               tx_error *const error)
{
    const bool gather = read->operation == TX_OP_GATHER && gl_has(device, 40, 31, "GL_ARB_texture_gather");
    for (int i = 0; i < 3; i++)
        if (read->offset[i] && (read->offset[i] < gl_integer(gather ? GL_MIN_PROGRAM_TEXTURE_GATHER_OFFSET
                                                                    : GL_MIN_PROGRAM_TEXEL_OFFSET) ||
                                read->offset[i] > gl_integer(gather ? GL_MAX_PROGRAM_TEXTURE_GATHER_OFFSET
                                                                    : GL_MAX_PROGRAM_TEXEL_OFFSET)))
            return TX_LACKS(error, "a texel offset of %d", read->offset[i]);
    return TX_OK;
}

static void set_uniforms(const tx_device *const device, const tx_program *const program, const GLuint name)
{
    static const char *const OTHERS[TX_OTHER_TEXTURES] = {"other_3d", "other_cube", "other_array",
                                                          "other_integers"};
    GLint units[TX_MAX_MAPS];
    for (GLint i = 0; i < TX_MAX_MAPS; i++)
        units[i] = i;
    tx_params params = program->params;
    params.remap_depth = !device->clip_control;
    glUseProgram(name);
    glUniform4fv(glGetUniformLocation(name, "params"), sizeof params / sizeof(GLfloat[4]),
                 (const GLfloat *)&params);
    glUniform1iv(glGetUniformLocation(name, "maps"), program->map_count, units);
    glUniform1i(glGetUniformLocation(name, "second_map"),
                program->variant.kind >= TX_PROGRAM_FILL ? GL_SPARE_UNIT : program->map_count);
    for (GLint i = 0; i < TX_OTHER_TEXTURES && tx_variant_has_other_textures(&program->variant); i++)
        glUniform1i(glGetUniformLocation(name, OTHERS[i]), program->map_count + 1 + i);
}

static void join_stages(tx_device *const device, const gl_program *const stages)
{
    if (!device->pipeline)
        glGenProgramPipelines(1, &device->pipeline);

    glUseProgramStages(device->pipeline, GL_FRAGMENT_SHADER_BIT, stages->names[0]);
    glUseProgramStages(device->pipeline, GL_VERTEX_SHADER_BIT, stages->names[1]);
    /* Only now, or Mesa would hold the new stage against the last pipeline's other one. */
    glUseProgram(0);
    glBindProgramPipeline(device->pipeline);
}

tx_status gl_use_program(tx_device *const device, const tx_program *const program, tx_error *const error)
{
    const gl_program *found;
    TX_TRY(check_offsets(device, &program->read, error));
    TX_TRY(find_program(device, &program->variant, &found, error));
    set_uniforms(device, program, found->names[0]);
    if (found->names[1]) {
        set_uniforms(device, program, found->names[1]);
        join_stages(device, found);
    }
    return gl_check("setting uniforms", error);
}
