/* The ways of putting texels into a texture that the device itself has a part in, and views of the result. */
#include "drivers/gl/gl_device.h"

#define RESOLVED_SAMPLES 4

typedef struct filling {
    tx_device *device;
    const tx_unit *unit;
    GLuint name, source; /* the second has the same texels, for a copy or a blit */
    GLenum point;        /* of attachment */
} filling;

static void attach_slice(const GLenum point, const GLenum target, const GLuint name, const int32_t k,
                         const int32_t slice)
{
    if (target == GL_TEXTURE_1D)
        glFramebufferTexture1D(GL_DRAW_FRAMEBUFFER, point, target, name, k);
    else if (target == GL_TEXTURE_2D || target == GL_TEXTURE_RECTANGLE || target == GL_TEXTURE_CUBE_MAP)
        glFramebufferTexture2D(
            GL_DRAW_FRAMEBUFFER, point,
            target == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)slice : target, name, k);
    else
        glFramebufferTextureLayer(GL_DRAW_FRAMEBUFFER, point, name, k, slice);
}

static tx_status check_complete(const filling *const self, tx_error *const error)
{
    return glCheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
               ? TX_OK
               : TX_LACKS(error, "rendering to %s in this type of texture",
                          tx_format_describe(self->unit->texture.format)->name);
}

static void store(const filling *const self, const int32_t k, const int32_t slice)
{
    const tx_texture *const texture = &self->unit->texture;
    const int32_t *const size = texture->levels[k].size;
    glBindImageTexture(0, self->name, k, texture->type == TX_TEXTURE_3D, slice, GL_WRITE_ONLY,
                       gl_format_of(texture->format).internal);
    glDispatchCompute((GLuint)(size[0] + 7) / 8, (GLuint)(size[1] + 7) / 8, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

static tx_status run_program(const filling *const self, const tx_program *const program, const int32_t k,
                             const int32_t slice, tx_error *const error)
{
    GLuint picture;
    glGenTextures(1, &picture);
    tx_status status = gl_define_texture(&program->units[0], picture, true, error);
    if (status == TX_OK)
        status = gl_use_program(self->device, program, error);
    if (status == TX_OK && program->variant.kind == TX_PROGRAM_STORE)
        store(self, k, slice);
    else if (status == TX_OK)
        glDrawArrays(GL_TRIANGLES, 0, 3);
    glDeleteTextures(1, &picture);
    return status;
}

/* Into the framebuffer that is bound, unless it stores. */
static tx_status paint_slice(const filling *const self, const int32_t k, const int32_t slice,
                             tx_error *const error)
{
    const tx_texture *const texture = &self->unit->texture;
    tx_program program;
    tx_image picture;
    TX_TRY(tx_program_for_fill(texture, k, slice, &program, &picture, error));
    glViewport(0, 0, picture.width, picture.height);
    tx_status status = TX_OK;
    if (texture->fill == TX_FILLED_BY_CLEAR)
        glClearBufferfv(self->point == GL_DEPTH_ATTACHMENT ? GL_DEPTH : GL_COLOR, 0, picture.pixels[0]);
    else
        status = run_program(self, &program, k, slice, error);
    tx_image_destroy(&picture);
    return status;
}

static tx_status paint_samples(const filling *const self, const int32_t k, const int32_t slice,
                               tx_error *const error)
{
    const tx_texture *const texture = &self->unit->texture;
    const GLuint samples = self->device->renderbuffers[3];
    glBindRenderbuffer(GL_RENDERBUFFER, samples);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, RESOLVED_SAMPLES,
                                     gl_format_of(texture->format).internal, texture->levels[k].size[0],
                                     texture->levels[k].size[1]);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, self->point, GL_RENDERBUFFER, samples);
    TX_TRY(check_complete(self, error));
    return paint_slice(self, k, slice, error);
}

/* Gives the second framebuffer the texels, and blits or resolves them into the first. */
static tx_status blit_slice(const filling *const self, const int32_t k, const int32_t slice,
                            tx_error *const error)
{
    const int32_t *const size = self->unit->texture.levels[k].size;
    glBindFramebuffer(GL_FRAMEBUFFER, self->device->framebuffers[3]);
    if (self->source)
        attach_slice(self->point, gl_target_of(self->unit), self->source, k, slice);
    else
        TX_TRY(paint_samples(self, k, slice, error));
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, self->device->framebuffers[2]);
    /* The versions of GL differ in what a blit converts with this on. */
    if (!TX_GLES)
        glDisable(GL_FRAMEBUFFER_SRGB);
    glBlitFramebuffer(0, 0, size[0], size[1], 0, 0, size[0], size[1],
                      self->point == GL_DEPTH_ATTACHMENT ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    if (!TX_GLES)
        glEnable(GL_FRAMEBUFFER_SRGB);
    return TX_OK;
}

static tx_status fill_level(const filling *const self, const int32_t k, tx_error *const error)
{
    const tx_filling fill = self->unit->texture.fill;
    const GLenum target = gl_target_of(self->unit);
    const int32_t *const size = self->unit->texture.levels[k].size;
    if (fill == TX_FILLED_BY_COPY) {
        glCopyImageSubData(self->source, target, k, 0, 0, 0, self->name, target, k, 0, 0, 0, size[0], size[1],
                           size[2]);
        return TX_OK;
    }
    for (int32_t slice = 0; slice < size[2]; slice++) {
        if (fill != TX_FILLED_BY_STORES) {
            attach_slice(self->point, target, self->name, k, slice);
            TX_TRY(check_complete(self, error));
        }
        const bool blits = fill == TX_FILLED_BY_BLIT || fill == TX_FILLED_BY_RESOLVE;
        TX_TRY(blits ? blit_slice(self, k, slice, error) : paint_slice(self, k, slice, error));
    }
    return TX_OK;
}

/* Empties the two framebuffers that fill, and leaves the first bound. */
static void aim_framebuffers(const filling *const self, const GLenum buffer)
{
    for (int i = 3; i >= 2; i--) {
        glBindFramebuffer(GL_FRAMEBUFFER, self->device->framebuffers[i]);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, self->point, GL_RENDERBUFFER, 0);
        glDrawBuffers(1, &buffer);
        glReadBuffer(buffer);
    }
}

static tx_status make_source(filling *const self, tx_error *const error)
{
    tx_unit source = *self->unit;
    source.texture.level_count = tx_unit_given_levels(self->unit);
    source.generated = 0;
    glGenTextures(1, &self->source);
    return gl_define_texture(&source, self->source, true, error);
}

/* It keeps the framebuffer and the viewport. */
static tx_status fill_on_device(tx_device *const device, const tx_unit *const unit, const GLuint name,
                                tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const bool depth = tx_format_describe(texture->format)->depth;
    filling self = {device, unit, name, 0, depth ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0};
    const GLint drawn = gl_integer(GL_DRAW_FRAMEBUFFER_BINDING), count = tx_unit_given_levels(unit);
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    aim_framebuffers(&self, depth ? GL_NONE : self.point);
    gl_set_draw_state(device, &(const tx_draw){.depth = {depth, true, TX_COMPARE_ALWAYS}});
    tx_status status = texture->fill == TX_FILLED_BY_COPY || texture->fill == TX_FILLED_BY_BLIT
                           ? make_source(&self, error)
                           : TX_OK;
    for (int32_t n = 0; n < count && status == TX_OK; n++)
        status = fill_level(&self, tx_nth_level(texture, count, n), error);
    aim_framebuffers(&self, GL_COLOR_ATTACHMENT0);
    glDeleteTextures(1, &self.source);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)drawn);
    glViewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    return status;
}

/* Makes the texture too, if it has no name yet. */
static tx_status fill_image(tx_device *const device, const tx_unit *const unit, GLuint *const name,
                            tx_error *const error)
{
    const bool uploads = unit->decoy || unit->texture.fill == TX_FILLED_BY_UPLOAD;
    const GLenum target = gl_target_of(unit);
    if (*name) {
        glBindTexture(target, *name);
        TX_TRY(uploads ? gl_upload(unit, error) : TX_OK);
    } else {
        glGenTextures(1, name);
        TX_TRY(gl_define_texture(unit, *name, uploads, error));
    }
    if (!uploads)
        TX_TRY(fill_on_device(device, unit, *name, error));
    if (unit->generated) {
        glBindTexture(target, *name);
        glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, tx_unit_given_levels(unit) - 1);
        glGenerateMipmap(target);
    }
    return TX_OK;
}

tx_status gl_fill_texture(tx_device *const device, const tx_unit *const unit, const int32_t index,
                          tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const bool view = tx_texture_is_view(texture);
    tx_unit image;
    tx_texture *owned;
    TX_TRY(tx_unit_under_view(unit, &image, &owned, error));
    /* A rectangle texture has no more. */
    if (unit->sampler.unnormalized)
        image.texture.level_count = 1;
    glActiveTexture(GL_TEXTURE0 + GL_SPARE_UNIT);
    const tx_status status =
        fill_image(device, &image, view ? &device->images[index] : &device->textures[index], error);
    tx_texture_destroy(&owned);
    if (status != TX_OK || !view || device->textures[index])
        return status;
    glGenTextures(1, &device->textures[index]);
    glTextureView(device->textures[index], gl_target_of(unit), device->images[index],
                  gl_format_of(texture->format).internal, 0, (GLuint)image.texture.level_count,
                  (GLuint)texture->path.first_layer,
                  texture->type == TX_TEXTURE_3D ? 1 : (GLuint)texture->levels[0].size[2]);
    return TX_OK;
}
