/* Texture objects, and the ways of putting texels into them. */
#include "drivers/gl/gl_device.h"

#include <stdlib.h>
#include <string.h>

GLenum gl_target_of(const tx_unit *const unit)
{
    static const GLenum TARGETS[TX_TEXTURE_TYPE_COUNT] = {GL_TEXTURE_1D,
                                                          GL_TEXTURE_2D,
                                                          GL_TEXTURE_3D,
                                                          GL_TEXTURE_2D_ARRAY,
                                                          GL_TEXTURE_CUBE_MAP,
                                                          GL_TEXTURE_1D_ARRAY,
                                                          GL_TEXTURE_CUBE_MAP_ARRAY};
    return unit->sampler.unnormalized ? GL_TEXTURE_RECTANGLE : TARGETS[unit->texture.type];
}

static int32_t levels_of(const tx_unit *const unit)
{
    return unit->sampler.unnormalized ? 1 : unit->texture.level_count;
}

/* NULL bytes leave the level without contents. */
static void define_level(const tx_unit *const unit, const int32_t k, const uint8_t *const bytes)
{
    const tx_texture *const texture = &unit->texture;
    const gl_format form = gl_format_of(texture->format);
    const int32_t *const size = texture->levels[k].size;
    const GLenum target = gl_target_of(unit);
    const GLint internal = (GLint)form.internal;
    const GLsizei faces = target == GL_TEXTURE_CUBE_MAP ? 6 : 1,
                  length = (GLsizei)tx_level_stored_size(texture->format, &texture->levels[k]) / faces;
    const bool solid =
        target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY;
    for (GLsizei face = 0; face < faces; face++) {
        const GLenum part = faces > 1 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)face : target;
        const uint8_t *const from = bytes ? bytes + (ptrdiff_t)face * length : NULL;
        if (target == GL_TEXTURE_1D)
            glTexImage1D(part, k, internal, size[0], 0, form.layout, form.type, from);
        else if (solid && form.type)
            glTexImage3D(part, k, internal, size[0], size[1], size[2], 0, form.layout, form.type, from);
        else if (solid)
            glCompressedTexImage3D(part, k, form.internal, size[0], size[1], size[2], 0, length, from);
        else if (form.type)
            glTexImage2D(part, k, internal, size[0], size[target == GL_TEXTURE_1D_ARRAY ? 2 : 1], 0,
                         form.layout, form.type, from);
        else
            glCompressedTexImage2D(part, k, form.internal, size[0], size[1], 0, length, from);
    }
}

/* GL takes 24 bits of depth as a fraction of 32. */
static tx_status upload_wide_depths(const tx_unit *const unit, const int32_t k, tx_error *const error)
{
    const size_t count = tx_level_texel_count(&unit->texture.levels[k]);
    uint32_t *const depths = malloc(count * sizeof *depths);
    if (!depths)
        return TX_OUT_OF_MEMORY(error);
    memcpy(depths, unit->texture.levels[k].texels, count * sizeof *depths);
    for (size_t i = 0; i < count; i++)
        depths[i] = depths[i] << 8 | (depths[i] >> 16 & 0xff);
    define_level(unit, k, (const uint8_t *)depths);
    free(depths);
    return TX_OK;
}

/* Leaves the texture bound, and complete without a sampler. */
static tx_status define(const tx_unit *const unit, const GLuint name, const bool upload,
                        tx_error *const error)
{
    const GLenum target = gl_target_of(unit);
    glBindTexture(target, name);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER,
                    levels_of(unit) > 1 ? GL_NEAREST_MIPMAP_NEAREST : GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, levels_of(unit) - 1);
    for (int32_t k = 0; k < levels_of(unit) - unit->generated; k++) {
        if (upload && unit->texture.format == TX_FORMAT_X8_D24_UNORM)
            TX_TRY(upload_wide_depths(unit, k, error));
        else
            define_level(unit, k, upload ? tx_level_stored(&unit->texture, k) : NULL);
    }
    return TX_OK;
}

static tx_status fill_by_copy(const tx_unit *const unit, const GLuint name, tx_error *const error)
{
    const GLenum target = gl_target_of(unit);
    GLuint source;
    glGenTextures(1, &source);
    const tx_status status = define(unit, source, true, error);
    if (status == TX_OK)
        for (int32_t k = 0; k < levels_of(unit); k++) {
            const int32_t *const size = unit->texture.levels[k].size;
            glCopyImageSubData(source, target, k, 0, 0, 0, name, target, k, 0, 0, 0, size[0], size[1],
                               size[2]);
        }
    glDeleteTextures(1, &source);
    return status;
}

static void attach_slice(const GLenum point, const GLenum target, const GLuint name, const int32_t k,
                         const int32_t slice)
{
    if (target == GL_TEXTURE_1D)
        glFramebufferTexture1D(GL_FRAMEBUFFER, point, target, name, k);
    else if (target == GL_TEXTURE_2D || target == GL_TEXTURE_RECTANGLE || target == GL_TEXTURE_CUBE_MAP)
        glFramebufferTexture2D(
            GL_FRAMEBUFFER, point,
            target == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)slice : target, name, k);
    else
        glFramebufferTextureLayer(GL_FRAMEBUFFER, point, name, k, slice);
}

/* Into the framebuffer that is bound. */
static tx_status paint_slice(tx_device *const device, const tx_texture *const texture, const int32_t k,
                             const int32_t slice, tx_error *const error)
{
    const bool depth = tx_format_describe(texture->format)->depth;
    tx_program program;
    tx_image picture;
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return TX_LACKS(error, "rendering to %s in this type of texture",
                        tx_format_describe(texture->format)->name);
    TX_TRY(tx_program_for_fill(texture, k, slice, &program, &picture, error));
    gl_set_draw_state(device, &(const tx_draw){.depth = {depth, true, TX_COMPARE_ALWAYS}});
    glViewport(0, 0, picture.width, picture.height);
    tx_status status = TX_OK;
    if (texture->fill == TX_FILLED_BY_CLEAR) {
        glClearBufferfv(depth ? GL_DEPTH : GL_COLOR, 0, picture.pixels[0]);
    } else {
        GLuint source;
        glGenTextures(1, &source);
        status = define(&program.units[0], source, true, error);
        if (status == TX_OK)
            status = gl_use_program(device, &program, error);
        glDrawArrays(GL_TRIANGLES, 0, status == TX_OK ? 3 : 0);
        glDeleteTextures(1, &source);
    }
    tx_image_destroy(&picture);
    return status;
}

static tx_status fill_as_target(tx_device *const device, const tx_unit *const unit, const GLuint name,
                                tx_error *const error)
{
    const GLenum point =
        tx_format_describe(unit->texture.format)->depth ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0;
    const GLenum buffer = point == GL_DEPTH_ATTACHMENT ? GL_NONE : point, usual = GL_COLOR_ATTACHMENT0;
    const GLint drawn = gl_integer(GL_DRAW_FRAMEBUFFER_BINDING);
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    glBindFramebuffer(GL_FRAMEBUFFER, device->framebuffers[2]);
    glDrawBuffers(1, &buffer);
    glReadBuffer(buffer);
    tx_status status = TX_OK;
    for (int32_t k = 0; k < levels_of(unit); k++)
        for (int32_t slice = 0; slice < unit->texture.levels[k].size[2] && status == TX_OK; slice++) {
            attach_slice(point, gl_target_of(unit), name, k, slice);
            status = paint_slice(device, &unit->texture, k, slice, error);
        }
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, 0);
    glDrawBuffers(1, &usual);
    glReadBuffer(usual);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)drawn);
    glViewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    return status;
}

tx_status gl_make_texture(tx_device *const device, const tx_unit *const unit, const GLuint name,
                          tx_error *const error)
{
    const tx_filling fill = unit->texture.fill;
    glActiveTexture(GL_TEXTURE0);
    TX_TRY(define(unit, name, fill == TX_FILLED_BY_UPLOAD, error));
    if (unit->generated) {
        glTexParameteri(gl_target_of(unit), GL_TEXTURE_BASE_LEVEL,
                        unit->texture.level_count - 1 - unit->generated);
        glGenerateMipmap(gl_target_of(unit));
    }
    if (fill == TX_FILLED_BY_UPLOAD)
        return TX_OK;
    return fill == TX_FILLED_BY_COPY ? fill_by_copy(unit, name, error)
                                     : fill_as_target(device, unit, name, error);
}
