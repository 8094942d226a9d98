/* Framebuffers, draws and reading back. */
#include "drivers/gl/gl_device.h"

#include <stdlib.h>
#include <string.h>

static void set_enabled(const GLenum capability, const bool enabled)
{
    (enabled ? glEnable : glDisable)(capability);
}

static tx_status attach(const GLuint renderbuffer, const GLenum point, const GLenum format,
                        const int32_t size[2], const int32_t samples, tx_error *const error)
{
    GLint granted = 0;
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0, format, size[0], size[1]);
    TX_TRY(gl_check("making a renderbuffer", error));
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &granted);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
    return samples > 1 && granted != samples ? TX_LACKS(error, "exactly %d samples", samples) : TX_OK;
}

static GLint most_samples(const tx_device *const device, const GLenum format)
{
    GLint most = 0;
    if (!gl_has(device, 42, 30, "GL_ARB_internalformat_query"))
        return gl_integer(GL_MAX_SAMPLES);
    glGetInternalformativ(GL_RENDERBUFFER, format, GL_SAMPLES, 1, &most);
    return most;
}

/* NVIDIA offers sample counts that it declares not to conform, such as those made by supersampling. */
static bool samples_conform(const GLenum format, const int32_t samples)
{
    GLint conformant = GL_TRUE;
    if (epoxy_has_gl_extension("GL_NV_internalformat_sample_query"))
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

/* Leaves a cleared framebuffers[0] bound. */
static tx_status begin_target(const tx_device *const device, const tx_target *const target,
                              const bool has_depth, tx_error *const error)
{
    const GLenum format = gl_format_of(target->format).internal;
    TX_TRY(check_size(target->size, error));
    if (target->samples > 1 && (target->samples > most_samples(device, format) ||
                                (has_depth && target->samples > most_samples(device, GL_DEPTH_COMPONENT32F))))
        return TX_LACKS(error, "%d samples in %s", target->samples, tx_format_describe(target->format)->name);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[0]);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0);
    TX_TRY(
        attach(device->renderbuffers[0], GL_COLOR_ATTACHMENT0, format, target->size, target->samples, error));
    if (has_depth)
        TX_TRY(attach(device->renderbuffers[1], GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, target->size,
                      target->samples, error));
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
    glDepthMask(GL_TRUE);
    glClearBufferfv(GL_COLOR, 0, target->clear);
    if (has_depth)
        glClearBufferfv(GL_DEPTH, 0, &farthest);
    /* After a clear, Mesa 22.3 can keep the last framebuffer's height in gl_FragCoord, so that one case
     * spoils the next. Binding again renews it. */
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[1]);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[0]);
    return gl_check("clearing", error);
}

static void set_draw_state(const tx_draw *const draw)
{
    static const GLenum EQUATIONS[TX_BLEND_COUNT] = {
        GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
        GL_MIN,      GL_MAX,      GL_FUNC_ADD};
    const GLenum destination = draw->blend == TX_BLEND_OVER || draw->blend == TX_BLEND_STRAIGHT_OVER
                                   ? GL_ONE_MINUS_SRC_ALPHA
                                   : GL_ONE;
    set_enabled(GL_BLEND, draw->blend != TX_BLEND_NONE);
    glBlendEquation(EQUATIONS[draw->blend]);
    glBlendFuncSeparate(draw->blend == TX_BLEND_STRAIGHT_OVER ? GL_SRC_ALPHA : GL_ONE, destination, GL_ONE,
                        destination);
    set_enabled(GL_DEPTH_TEST, draw->depth.test);
    glDepthFunc(GL_NEVER + (GLenum)draw->depth.compare);
    glDepthMask(draw->depth.write);
    set_enabled(GL_CULL_FACE, draw->cull != TX_CULL_NONE);
    glCullFace(draw->cull == TX_CULL_CLOCKWISE ? GL_FRONT : GL_BACK);
    for (GLuint i = 0; i < 4; i++)
        (draw->vertex_count ? glEnableVertexAttribArray : glDisableVertexAttribArray)(i);
}

static tx_status dispatch_batch(const tx_device *const device, const tx_batch *const batch,
                                tx_image *const image, tx_error *const error)
{
    const GLsizeiptr size = (GLsizeiptr)tx_batch_output_bytes(batch);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, device->buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, size, NULL, GL_STREAM_READ);
    glDispatchCompute(TX_BATCH_COLUMNS / 64, (GLuint)batch->rows, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    const void *const results = glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, size, GL_MAP_READ_BIT);
    TX_TRY(gl_check("running the compute shader", error));
    tx_batch_unpack(batch, results, image);
    return glUnmapBuffer(GL_SHADER_STORAGE_BUFFER)
               ? TX_OK
               : TX_FAIL(error, TX_DEVICE_ERROR, "the results were lost while mapped");
}

static tx_status draw_batch(const tx_device *const device, const tx_batch *const batch, tx_image *const image,
                            tx_error *const error)
{
    const tx_target target = {
        .size = {batch->size[0], batch->size[1]}, .format = TX_FORMAT_RGBA32F, .samples = 1};
    TX_TRY(begin_target(device, &target, false, error));
    set_draw_state(&(const tx_draw){0});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glReadPixels(0, 0, batch->size[0], batch->size[1], GL_RGBA, GL_FLOAT, batch->scratch);
    tx_batch_unpack(batch, batch->scratch, image);
    return gl_check("drawing the lookups", error);
}

static tx_status run_batch(tx_device *const device, const tx_program *const program,
                           const tx_batch *const batch, tx_image *const image, tx_error *const error)
{
    TX_TRY(gl_bind_units(device, program, error));
    TX_TRY(gl_use_program(device, program, error));
    return (program->variant.kind == TX_PROGRAM_LOOKUP_COMPUTE ? dispatch_batch : draw_batch)(device, batch,
                                                                                              image, error);
}

static tx_status run_lookups(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                             tx_error *const error)
{
    tx_program program;
    tx_program_for_lookups(test, &program);
    outcome->own_stages = program.own_stages;
    return tx_run_batches(device, test, &program, run_batch, &outcome->image, error);
}

static void upload_vertices(const tx_device *const device, const tx_draw *const draw)
{
    glBindBuffer(GL_ARRAY_BUFFER, device->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(draw->vertex_count * sizeof(tx_vertex)), draw->vertices,
                 GL_STREAM_DRAW);
    /* In ES the last vertex provokes. Repainting, unlike reordering, keeps the positions invariant. */
    for (size_t i = 0; TX_GLES && draw->interpolation == TX_INTERPOLATE_FLAT && i < draw->vertex_count;
         i += 3) {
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
    const tx_format format = scene->target.format;
    tx_program program;
    if (draw->blend != TX_BLEND_NONE && format == TX_FORMAT_RGBA32F &&
        !gl_has(device, 30, 0, "GL_EXT_float_blend"))
        return TX_LACKS(error, "GL_EXT_float_blend");
    tx_program_for_draw(draw, &program);
    TX_TRY(gl_bind_units(device, &program, error));
    TX_TRY(gl_use_program(device, &program, error));
    tx_program_note_stages(&program, index, outcome);
    upload_vertices(device, draw);
    set_draw_state(draw);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)draw->vertex_count);
    return gl_check("drawing", error);
}

static tx_status resolve(const tx_device *const device, const tx_target *const target,
                         tx_outcome *const outcome, tx_error *const error)
{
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

static tx_status read_target(const tx_target *const target, tx_image *const image, tx_error *const error)
{
    if (tx_format_describe(target->format)->bits[0] > 8) {
        glReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_FLOAT, image->pixels);
        return gl_check("reading pixels", error);
    }
    uint8_t *const codes = calloc(tx_image_pixel_count(image), 4);
    if (!codes)
        return TX_OUT_OF_MEMORY(error);
    /* With this on, some versions of GL decode sRGB as they read. */
    if (!TX_GLES)
        glDisable(GL_FRAMEBUFFER_SRGB);
    glReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, codes);
    if (!TX_GLES)
        glEnable(GL_FRAMEBUFFER_SRGB);
    tx_decode_pixels(target->format, codes, image);
    free(codes);
    return gl_check("reading pixels", error);
}

static tx_status run_scene(tx_device *const device, const tx_scene *const scene, tx_outcome *const outcome,
                           tx_error *const error)
{
    TX_TRY(begin_target(device, &scene->target, tx_scene_tests_depth(scene), error));
    for (size_t i = 0; i < scene->draw_count; i++)
        TX_TRY(run_draw(device, scene, i, outcome, error));
    if (scene->target.samples > 1)
        TX_TRY(resolve(device, &scene->target, outcome, error));
    return read_target(&scene->target, &outcome->image, error);
}

static tx_status gl_run(tx_device *const device, const tx_case *const test, tx_outcome *const outcome,
                        tx_error *const error)
{
    const tx_status status = test->kind == TX_CASE_SCENE ? run_scene(device, &test->scene, outcome, error)
                                                         : run_lookups(device, test, outcome, error);
    gl_release_units(device);
    if (device->complaint.message[0])
        return TX_FAIL(error, TX_DEVICE_ERROR, "%s", device->complaint.message);
    /* An error must not hide behind a skip, nor leak into the next case. */
    if (status == TX_OK || status == TX_UNSUPPORTED)
        TX_TRY(gl_check("finishing the case", error));
    return status;
}

const tx_adapter texact_adapter = {TX_ADAPTER_ABI, gl_open, gl_run, gl_close};
