/* Texture objects, and uploads into them. */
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

typedef struct upload {
    const tx_unit *unit;
    bool defines; /* the level too, which the patch is all of */
} upload;

/* Of one face, if the texture is a cube. */
static void put_texels(const upload *const self, const tx_patch *const patch, const GLenum target,
                       const void *const from)
{
    const tx_format format = self->unit->texture.format;
    const gl_format form = gl_format_of(format);
    const GLint internal = (GLint)form.internal, k = patch->level;
    const bool solid =
        target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY;
    const int32_t *const at = patch->origin, *const size = patch->size,
                         y = target == GL_TEXTURE_1D_ARRAY ? 2 : 1;
    const GLsizei length = (GLsizei)tx_level_stored_size(
        format, &(const tx_level){.size = {size[0], size[1], solid ? size[2] : 1}});
    if (target == GL_TEXTURE_1D && self->defines)
        glTexImage1D(target, k, internal, size[0], 0, form.layout, form.type, from);
    else if (target == GL_TEXTURE_1D)
        glTexSubImage1D(target, k, at[0], size[0], form.layout, form.type, from);
    else if (solid && form.type && self->defines)
        glTexImage3D(target, k, internal, size[0], size[1], size[2], 0, form.layout, form.type, from);
    else if (solid && form.type)
        glTexSubImage3D(target, k, at[0], at[1], at[2], size[0], size[1], size[2], form.layout, form.type,
                        from);
    else if (solid && self->defines)
        glCompressedTexImage3D(target, k, form.internal, size[0], size[1], size[2], 0, length, from);
    else if (solid)
        glCompressedTexSubImage3D(target, k, at[0], at[1], at[2], size[0], size[1], size[2], form.internal,
                                  length, from);
    else if (form.type && self->defines)
        glTexImage2D(target, k, internal, size[0], size[y], 0, form.layout, form.type, from);
    else if (form.type)
        glTexSubImage2D(target, k, at[0], at[y], size[0], size[y], form.layout, form.type, from);
    else if (self->defines)
        glCompressedTexImage2D(target, k, form.internal, size[0], size[1], 0, length, from);
    else
        glCompressedTexSubImage2D(target, k, at[0], at[1], size[0], size[1], form.internal, length, from);
}

/* `from` is an address, or an offset in the buffer that is bound. */
static void put_faces(const upload *const self, const tx_patch *const patch, const uintptr_t from)
{
    const GLenum target = gl_target_of(self->unit);
    const bool cube = target == GL_TEXTURE_CUBE_MAP;
    for (int32_t face = 0; face < (cube ? patch->size[2] : 1); face++)
        put_texels(self, patch,
                   cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)(patch->origin[2] + face) : target,
                   // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset so
                   (const void *)(from + (size_t)face * patch->slice_pitch));
}

/* Zeros put the conventions back. */
static void set_margins(const tx_patch *const patch, const tx_format_info *const info)
{
    glPixelStorei(GL_UNPACK_ROW_LENGTH, patch->row_length);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, patch->image_height);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, patch->skipped[0]);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, patch->skipped[1]);
    if (TX_GLES || !info->compression)
        return;
    const bool used = patch->row_length;
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, used * info->block[0]);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, used * info->block[1]);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_DEPTH, used);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, used * info->block_bytes);
}

static void unpack(const upload *const self, const tx_patch *const patch, const void *const bytes)
{
    const tx_texel_path *const path = &self->unit->texture.path;
    const tx_format_info *const info = tx_format_describe(self->unit->texture.format);
    GLuint buffer = 0;
    if (path->through_buffer) {
        glGenBuffers(1, &buffer);
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
        glBufferData(GL_PIXEL_UNPACK_BUFFER, (GLsizeiptr)patch->byte_count, bytes, GL_STREAM_DRAW);
    }
    if (path->margin)
        set_margins(patch, info);
    if (path->row_alignment)
        glPixelStorei(GL_UNPACK_ALIGNMENT, path->row_alignment);
    put_faces(self, patch, (buffer ? 0 : (uintptr_t)bytes) + patch->start);
    if (path->row_alignment)
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    if (path->margin)
        set_margins(&(const tx_patch){0}, info);
    if (buffer) {
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
        glDeleteBuffers(1, &buffer);
    }
}

static tx_status upload_patch(void *const context, const tx_patch *const patch, tx_error *const error)
{
    const upload *const self = context;
    if (self->unit->texture.format != TX_FORMAT_X8_D24_UNORM) {
        unpack(self, patch, patch->bytes);
        return TX_OK;
    }
    /* GL takes 24 bits of depth as a fraction of 32. */
    uint32_t *const depths = malloc(patch->byte_count);
    if (!depths)
        return TX_OUT_OF_MEMORY(error);
    memcpy(depths, patch->bytes, patch->byte_count);
    for (size_t i = 0; i < patch->byte_count / sizeof *depths; i++)
        depths[i] = depths[i] << 8 | (depths[i] >> 16 & 0xff);
    unpack(self, patch, depths);
    free(depths);
    return TX_OK;
}

static tx_status upload_levels(upload self, tx_error *const error)
{
    const int32_t count = tx_unit_given_levels(self.unit);
    for (int32_t n = 0; n < count; n++)
        TX_TRY(tx_each_patch(self.unit, tx_nth_level(&self.unit->texture, count, n), TX_ROWS_OF_BYTES,
                             upload_patch, &self, error));
    return TX_OK;
}

tx_status gl_upload(const tx_unit *const unit, tx_error *const error)
{
    return upload_levels((upload){unit, false}, error);
}

static void define_immutably(const tx_unit *const unit)
{
    const GLenum target = gl_target_of(unit), internal = gl_format_of(unit->texture.format).internal;
    const int32_t *const size = unit->texture.levels[0].size, levels = unit->texture.level_count;
    if (target == GL_TEXTURE_1D)
        glTexStorage1D(target, levels, internal, size[0]);
    else if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY)
        glTexStorage3D(target, levels, internal, size[0], size[1], size[2]);
    else
        glTexStorage2D(target, levels, internal, size[0], size[target == GL_TEXTURE_1D_ARRAY ? 2 : 1]);
}

static void define_without_texels(const tx_unit *const unit)
{
    for (int32_t n = 0; n < unit->texture.level_count; n++) {
        tx_patch whole = {.level = tx_nth_level(&unit->texture, unit->texture.level_count, n)};
        memcpy(whole.size, unit->texture.levels[whole.level].size, sizeof whole.size);
        put_faces(&(const upload){unit, true}, &whole, 0);
    }
}

/* So that a part or a resolve which is lost reads alike in every run. */
static tx_status define_with_decoys(tx_unit unit, tx_error *const error)
{
    unit.decoy = true;
    unit.generated = 0;
    unit.texture.path = (tx_texel_path){.level_order = unit.texture.path.level_order};
    return upload_levels((upload){&unit, true}, error);
}

tx_status gl_define_texture(const tx_unit *const unit, const GLuint name, const bool with_texels,
                            tx_error *const error)
{
    const tx_texture *const texture = &unit->texture;
    const GLenum target = gl_target_of(unit);
    glBindTexture(target, name);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER,
                    texture->level_count > 1 ? GL_NEAREST_MIPMAP_NEAREST : GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, texture->level_count - 1);
    /* Views, and images in ES, must be of immutable textures. */
    if (tx_texture_is_view(texture) || texture->fill == TX_FILLED_BY_STORES)
        define_immutably(unit);
    else if (with_texels && !texture->path.rectangles)
        return upload_levels((upload){unit, true}, error);
    else if (with_texels || texture->fill == TX_FILLED_BY_RESOLVE)
        TX_TRY(define_with_decoys(*unit, error));
    else
        define_without_texels(unit);
    return with_texels ? gl_upload(unit, error) : TX_OK;
}
