/* Framebuffers, draws and reading back. */
#include "drivers/gl/gl_device.h"

#include <stdlib.h>
#include <string.h>

static tx_status attach(const GLuint renderbuffer, const GLenum point, const GLenum format,
                        const int32_t size[2], const int32_t samples, tx_error *const error)
{
    GLint granted = 0;
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0, format, size[0], size[1]);
    /* A format that a texture can be rendered to in may still be none for a renderbuffer. */
    const GLenum refusal = glGetError();
    if (refusal == GL_INVALID_ENUM)
        return TX_LACKS(error, "renderbuffers in format 0x%04x", format);
    if (refusal != GL_NO_ERROR)
        return TX_FAIL(error, refusal == GL_OUT_OF_MEMORY ? TX_NO_MEMORY : TX_DEVICE_ERROR,
                       "GL error 0x%04x while making a renderbuffer", refusal);
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &granted);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
    return samples > 1 && granted != samples ? TX_LACKS(error, "exactly %d samples", samples) : TX_OK;
}

/* NVIDIA offers sample counts that it declares not to conform, such as those made by supersampling. */
static bool samples_conform(const GLenum format, const int32_t samples)
{
    GLint conformant = GL_TRUE;
    if (gl_context_has_extension("GL_NV_internalformat_sample_query"))
        glGetInternalformatSampleivNV(GL_RENDERBUFFER, format, samples, GL_CONFORMANT_NV, 1, &conformant);
    return conformant;
}

static tx_status check_size(const int32_t size[2], tx_error *const error)
{
    GLint viewport[2] = {0};
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    if (tx_imax(size[0], size[1]) > gl_integer(GL_MAX_RENDERBUFFER_SIZE))
        return TX_LACKS(error, "framebuffers of %d x %d (GL_MAX_RENDERBUFFER_SIZE)", size[0], size[1]);
    return size[0] > viewport[0] || size[1] > viewport[1]
               ? TX_LACKS(error, "viewports of %d x %d (GL_MAX_VIEWPORT_DIMS)", size[0], size[1])
               : TX_OK;
}

/* GL may give a renderbuffer more bits than its format names, and then blends at another precision. */
static tx_status check_bits(const tx_format format, const GLenum first_size, tx_error *const error)
{
    const tx_format_info *const info = tx_format_describe(format);
    for (int32_t c = 0; c < info->channels; c++) {
        GLint bits = 0;
        glGetRenderbufferParameteriv(GL_RENDERBUFFER, first_size + (GLenum)c, &bits);
        if (bits != info->bits[c])
            return TX_LACKS(error, "a target with exactly the bits of %s", info->name);
    }
    return TX_OK;
}

/* Leaves a cleared framebuffers[0] bound. */
static tx_status begin_target(const tx_device *const device, const tx_target *const target,
                              const bool has_depth, tx_error *const error)
{
    const GLenum format = gl_format_of(target->format).internal;
    static const tx_format DEPTHS[] = {TX_FORMAT_D32_SFLOAT, TX_FORMAT_X8_D24_UNORM, TX_FORMAT_D16_UNORM};
    const GLenum depth_format = gl_format_of(DEPTHS[target->depth_format]).internal,
                 layout = gl_format_of(target->format).layout;
    if (layout == GL_BGRA || layout == GL_BGR)
        return TX_LACKS(error, "a choice of channel order for a target");
    TX_TRY(gl_check_renderable(device, target->format, error));
    if (gl_is_for_textures_only(target->format))
        return TX_LACKS(error, "renderbuffers in %s", tx_format_describe(target->format)->name);
    TX_TRY(check_size(target->size, error));
    if (target->samples > 1 && (target->samples > gl_most_samples(device, format) ||
                                (has_depth && target->samples > gl_most_samples(device, depth_format))))
        return TX_LACKS(error, "%d samples in %s", target->samples, tx_format_describe(target->format)->name);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[0]);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0);
    TX_TRY(
        attach(device->renderbuffers[0], GL_COLOR_ATTACHMENT0, format, target->size, target->samples, error));
    TX_TRY(check_bits(target->format, GL_RENDERBUFFER_RED_SIZE, error));
    if (has_depth) {
        TX_TRY(attach(device->renderbuffers[1], GL_DEPTH_ATTACHMENT, depth_format, target->size,
                      target->samples, error));
        TX_TRY(check_bits(DEPTHS[target->depth_format], GL_RENDERBUFFER_DEPTH_SIZE, error));
    }
    if (target->samples > 1 && !samples_conform(format, target->samples))
        return TX_LACKS(error, "a conformant mode of %d samples (GL_CONFORMANT_NV)", target->samples);
    const GLenum completeness = glCheckFramebufferStatus(GL_FRAMEBUFFER);
    /* A driver may refuse a combination of attachments that it offers singly, and large ones for want of
     * memory. */
    if (completeness == GL_FRAMEBUFFER_UNSUPPORTED)
        return TX_FAIL(error, TX_NO_MEMORY, "the driver refuses a framebuffer of required formats");
    if (completeness != GL_FRAMEBUFFER_COMPLETE)
        return TX_FAIL(error, TX_DEVICE_ERROR, "a required framebuffer format is incomplete (0x%04x)",
                       completeness);
    const GLfloat farthest = 1;
    glViewport(0, 0, target->size[0], target->size[1]);
    gl_set_draw_state(device, &(const tx_draw){.depth.write = true});
    if (tx_format_is_integer(target->format))
        glClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
    else
        glClearBufferfv(GL_COLOR, 0, target->clear);
    if (has_depth)
        glClearBufferfv(GL_DEPTH, 0, &farthest);
    /* After a clear, Mesa 22.3 can keep the last framebuffer's height in gl_FragCoord, so that one case
     * spoils the next. Binding again renews it. */
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[1]);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[0]);
    return gl_check("clearing", error);
}

static tx_status launch(tx_device *const device, const tx_program *const program, const tx_batch *const batch,
                        tx_error *const error)
{
    const bool points = tx_variant_draws_points(&program->variant);
    TX_TRY(gl_use_program(device, program, error));
    if (tx_variant_computes(&program->variant)) {
        glDispatchCompute(TX_BATCH_COLUMNS / 64, (GLuint)batch->rows, 1);
        glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT);
    } else {
        glDrawArrays(points ? GL_POINTS : GL_TRIANGLES, 0, points ? (GLsizei)batch->count : 3);
    }
    return TX_OK;
}

static tx_status look_up(tx_device *const device, const tx_program *const program,
                         const tx_batch *const batch, tx_error *const error)
{
    TX_TRY(launch(device, program, batch, error));
    if (!program->path.earlier_draw)
        return TX_OK;
    TX_TRY(gl_change_unit(device, program, error));
    return launch(device, program, batch, error);
}

static tx_status dispatch_batch(tx_device *const device, const tx_program *const program,
                                const tx_batch *const batch, tx_image *const image, tx_error *const error)
{
    const GLsizeiptr size = (GLsizeiptr)tx_batch_output_bytes(batch);
    if (!gl_has(device, 43, 31, NULL))
        return TX_LACKS(error, "compute shaders");
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, device->buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, size, NULL, GL_STREAM_READ);
    TX_TRY(look_up(device, program, batch, error));
    const void *const results = glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, size, GL_MAP_READ_BIT);
    TX_TRY(gl_check("running the compute shader", error));
    tx_batch_unpack(batch, results, image);
    return glUnmapBuffer(GL_SHADER_STORAGE_BUFFER)
               ? TX_OK
               : TX_FAIL(error, TX_DEVICE_ERROR, "the results were lost while mapped");
}

static tx_status draw_batch(tx_device *const device, const tx_program *const program,
                            const tx_batch *const batch, tx_image *const image, tx_error *const error)
{
    const tx_format format = device->reads_bits ? TX_FORMAT_R32G32B32A32_UINT : TX_FORMAT_RGBA32F;
    const tx_target target = {.size = {batch->size[0], batch->size[1]}, .format = format, .samples = 1};
    TX_TRY(begin_target(device, &target, false, error));
    TX_TRY(look_up(device, program, batch, error));
    glReadPixels(0, 0, batch->size[0], batch->size[1], gl_format_of(format).layout, gl_format_of(format).type,
                 batch->scratch);
    tx_batch_unpack(batch, batch->scratch, image);
    return gl_check("drawing the lookups", error);
}

static tx_status run_batch(tx_device *const device, const tx_program *const program,
                           const tx_batch *const batch, tx_image *const image, tx_error *const error)
{
    TX_TRY(gl_bind_units(device, program, error));
    return (tx_variant_computes(&program->variant) ? dispatch_batch : draw_batch)(device, program, batch,
                                                                                  image, error);
}

static tx_status run_lookups(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                             tx_error *const error)
{
    tx_program program;
    TX_TRY(tx_program_for_lookups(test, &program, error));
    outcome->own_stages = program.own_stages;
    return tx_run_batches(device, test, &program, run_batch, &outcome->image, error);
}

static void upload_vertices(const tx_device *const device, const tx_draw *const draw)
{
    glBindBuffer(GL_ARRAY_BUFFER, device->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(draw->vertex_count * sizeof(tx_vertex)), draw->vertices,
                 GL_STREAM_DRAW);
    /* In ES the last vertex provokes. Repainting, unlike reordering, keeps the positions invariant. */
    if (TX_GLES && draw->interpolation == TX_INTERPOLATE_FLAT && !draw->provoking_last)
        for (size_t i = 0; i < draw->vertex_count; i += 3) {
            tx_vertex last = draw->vertices[i];
            memcpy(last.position, draw->vertices[i + 2].position, sizeof last.position);
            glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)((i + 2) * sizeof last), sizeof last, &last);
        }
    for (uintptr_t i = 0; i < 4; i++)
        glVertexAttribPointer((GLuint)i, 4, GL_FLOAT, GL_FALSE, sizeof(tx_vertex),
                              // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset so
                              (const void *)(i * sizeof(float[4])));
}

static tx_status run_draw(tx_device *const device, const tx_scene *const scene, const size_t index,
                          tx_outcome *const outcome, tx_error *const error)
{
    const tx_draw *const draw = &scene->draws[index];

    tx_program program;
    TX_TRY(gl_check_draw(device, &scene->target, draw, error));
    tx_program_for_draw(draw, &program);
    TX_TRY(gl_bind_units(device, &program, error));
    TX_TRY(gl_use_program(device, &program, error));
    tx_program_note_stages(&program, index, outcome);
    upload_vertices(device, draw);
    gl_set_draw_state(device, draw);
    /* Unless an advanced mode is coherent, it may touch a sample only once between barriers. */
    const bool apart = tx_blend_is_advanced(draw->blend) &&
                       !gl_context_has_extension("GL_KHR_blend_equation_advanced_coherent");
    if (apart)
        for (size_t v = 0; v < draw->vertex_count; v += 3) {
            (gl_has(device, 0, 32, NULL) ? glBlendBarrier : glBlendBarrierKHR)();
            glDrawArrays(GL_TRIANGLES, (GLint)v, 3);
        }
    if (!apart)
        glDrawArrays(GL_TRIANGLES, 0, (GLsizei)draw->vertex_count);
    return gl_check("drawing", error);
}

static tx_status resolve(const tx_device *const device, const tx_target *const target,
                         tx_outcome *const outcome, tx_error *const error)
{
    gl_set_draw_state(device, &(const tx_draw){0});
    outcome->has_sample_positions = gl_has(device, 32, 31, NULL);
    for (GLuint i = 0; outcome->has_sample_positions && i < (GLuint)target->samples; i++)
        glGetMultisamplefv(GL_SAMPLE_POSITION, i, outcome->sample_positions[i]);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[1]);
    TX_TRY(attach(device->renderbuffers[2], GL_COLOR_ATTACHMENT0, gl_format_of(target->format).internal,
                  target->size, 1, error));
    glBindFramebuffer(GL_READ_FRAMEBUFFER, device->framebuffers[0]);
    glBlitFramebuffer(0, 0, target->size[0], target->size[1], 0, 0, target->size[0], target->size[1],
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[1]);
    return gl_check("resolving", error);
}

/* ES reads a target back in only one form, which may be wider than its own. */
static tx_format readable_as(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (tx_format_is_float(format) || info->bits[0] == 10)
        return tx_format_is_float(format) ? TX_FORMAT_RGBA32F : TX_FORMAT_RGB10_A2;
    if (info->encoding == TX_ENCODING_SNORM)
        return info->bits[0] == 8 ? TX_FORMAT_RGBA8_SNORM : TX_FORMAT_R16G16B16A16_SNORM;
    return info->bits[0] == 16                  ? TX_FORMAT_RGBA16
           : info->encoding == TX_ENCODING_SRGB ? TX_FORMAT_SRGB8_A8
                                                : TX_FORMAT_RGBA8;
}

static tx_status read_target(const tx_target *const target, tx_image *const image, tx_error *const error)
{
    const tx_format form = readable_as(target->format);
    uint8_t *const texels = calloc(tx_image_pixel_count(image), (size_t)tx_format_describe(form)->bytes);
    if (!texels)
        return TX_OUT_OF_MEMORY(error);
    /* With this on, some versions of GL decode sRGB as they read. */
    if (!TX_GLES)
        glDisable(GL_FRAMEBUFFER_SRGB);
    glReadPixels(0, 0, image->width, image->height, GL_RGBA, gl_format_of(form).type, texels);
    if (!TX_GLES)
        glEnable(GL_FRAMEBUFFER_SRGB);
    tx_decode_pixels(form, texels, image);
    free(texels);
    if (tx_format_describe(target->format)->bits[0] < 8)
        tx_snap_pixels(target->format, image);
    return gl_check("reading pixels", error);
}

static tx_status run_scene(tx_device *const device, const tx_scene *const scene, tx_outcome *const outcome,
                           tx_error *const error)
{
    if (TX_GLES && tx_format_describe(scene->target.format)->encoding == TX_ENCODING_SNORM)
        return TX_LACKS(error, "glClampColor, without which negative colours may be read back as 0");
    TX_TRY(gl_check_readable(device, scene->target.format, error));
    TX_TRY(begin_target(device, &scene->target, tx_scene_tests_depth(scene), error));
    for (size_t i = 0; i < scene->draw_count; i++)
        TX_TRY(run_draw(device, scene, i, outcome, error));
    if (scene->target.samples > 1)
        TX_TRY(resolve(device, &scene->target, outcome, error));
    return read_target(&scene->target, &outcome->image, error);
}

static tx_status run_case(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                          tx_error *const error)
{
    const tx_status status = test->kind == TX_CASE_SCENE ? run_scene(device, &test->scene, outcome, error)
                                                         : run_lookups(device, test, outcome, error);

    gl_release_units(device);
    TX_TRY(gl_check_reset(device, error));
    if (device->complaint.message[0])
        return TX_FAIL(error, TX_DEVICE_ERROR, "%s", device->complaint.message);
    /* An error must not hide behind a skip, nor leak into the next case. */
    if (status == TX_OK || status == TX_UNSUPPORTED)
        TX_TRY(gl_check("finishing the case", error));
    return status;
}

/* A browser takes contexts away as it likes, from a tab in the background above all. That is no case's fault.
 */
static tx_status gl_run(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                        tx_error *const error)
{
    if (TX_WEBGL && gl_check_reset(device, NULL) != TX_OK)
        TX_TRY(gl_reopen(device, error));
    const tx_status status = run_case(device, test, outcome, error);
    if (!gl_context_is_in_background() || gl_check_reset(device, NULL) == TX_OK)
        return status;
    TX_TRY(gl_reopen(device, error));
    return run_case(device, test, outcome, error);
}

const tx_adapter texact_adapter = {TX_ADAPTER_ABI, gl_open, gl_run, gl_close};
const uint64_t texact_adapter_features = TX_GRAPHICS_FEATURES;
const bool texact_adapter_uploads_blocks = true;
