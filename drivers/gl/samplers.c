/* Samplers, and binding them with their textures. */
#include "drivers/gl/gl_device.h"

#include <string.h>

static bool has_mirror_clamp(const tx_device *const device)
{
    return gl_has(device, 44, 0, "GL_ARB_texture_mirror_clamp_to_edge") ||
           gl_context_has_extension("GL_EXT_texture_mirror_clamp_to_edge") ||
           gl_context_has_extension("GL_EXT_texture_mirror_clamp");
}

static bool has_border(const tx_device *const device)
{
    return gl_has(device, 13, 32, "GL_OES_texture_border_clamp") ||
           gl_context_has_extension("GL_EXT_texture_border_clamp");
}

static tx_status check_size(const tx_texture *const texture, const GLenum target, tx_error *const error)
{
    const int32_t *const size = texture->levels[0].size;
    GLenum limit = texture->type == TX_TEXTURE_3D ? GL_MAX_3D_TEXTURE_SIZE : GL_MAX_TEXTURE_SIZE;
    if (tx_texture_is_cube(texture->type) || target == GL_TEXTURE_RECTANGLE)
        limit = target == GL_TEXTURE_RECTANGLE ? GL_MAX_RECTANGLE_TEXTURE_SIZE : GL_MAX_CUBE_MAP_TEXTURE_SIZE;
    if (tx_imax(size[0], size[1]) > gl_integer(limit) ||
        size[2] > gl_integer(texture->type == TX_TEXTURE_3D ? limit : GL_MAX_ARRAY_TEXTURE_LAYERS))
        return TX_LACKS(error, "textures of %d x %d x %d", size[0], size[1], size[2]);
    return TX_OK;
}

/* Its extensions for BC formats all have this rule. */
static tx_status check_for_webgl(const tx_texture *const texture, tx_error *const error)
{
    const tx_compression compression = tx_format_describe(texture->format)->compression;
    const int32_t *const size = texture->levels[0].size;
    if (tx_texture_is_swizzled(texture))
        return TX_LACKS(error, "swizzles");
    if (compression && compression < TX_COMPRESSION_ETC2 && (size[0] % 4 || size[1] % 4))
        return TX_LACKS(error, "BC textures whose sizes are not multiples of 4");
    for (int32_t k = 1; k < texture->level_count && compression && compression < TX_COMPRESSION_ETC2; k++)
        for (int axis = 0; axis < 2; axis++)
            if (texture->levels[k].size[axis] > 2 && texture->levels[k].size[axis] % 4)
                return TX_LACKS(error, "BC levels whose sizes are not 1, 2 or multiples of 4");
    return TX_OK;
}

static tx_status check_texture(const tx_device *const device, const tx_unit *const unit,
                               const tx_binding *const binding, tx_error *const error)
{
    const tx_texture *const texture = binding->texture;
    const tx_format_info *const info = tx_format_describe(texture->format);
    const bool linear = unit->generated || tx_binding_filters_linearly(binding);
    if (TX_GLES && binding->axes == 1)
        return TX_LACKS(error, "1d textures");
    if (texture->type == TX_TEXTURE_CUBE_ARRAY &&
        !gl_has(device, 40, 32, TX_GLES ? "GL_EXT_texture_cube_map_array" : "GL_ARB_texture_cube_map_array"))
        return TX_LACKS(error, "cube arrays");
    if (unit->sampler.unnormalized &&
        (TX_GLES || binding->axes == 1 || info->compression || binding->base > 0))
        return TX_LACKS(
            error, "unnormalized coordinates, except on an uncompressed rectangle texture of desktop GL");
    TX_TRY(check_size(texture, gl_target_of(unit), error));
    TX_TRY(gl_check_format(device, texture->format, texture->type, error));
    if (TX_WEBGL)
        TX_TRY(check_for_webgl(texture, error));
    TX_TRY(tx_check_depths(texture, error));
    if (info->depth && (unit->generated || (TX_GLES && linear && !unit->sampler.compare)))
        return TX_LACKS(error, "%s of depths", unit->generated ? "generating mipmaps" : "linear filtering");
    if (info->encoding == TX_ENCODING_FLOAT && !info->depth && linear &&
        !gl_has(device, 30, 0, "GL_OES_texture_float_linear"))
        return TX_LACKS(error, "GL_OES_texture_float_linear");
    return gl_check_path(device, unit, error);
}

static bool has_min_max(const tx_unit *const unit)
{
    GLint supported = gl_context_has_extension("GL_EXT_texture_filter_minmax");
    if (!supported && gl_context_has_extension("GL_ARB_texture_filter_minmax"))
        glGetInternalformativ(gl_target_of(unit), gl_format_of(unit->texture.format).internal,
                              GL_TEXTURE_REDUCTION_MODE_ARB, 1, &supported);
    return supported;
}

static tx_status check_sampler(const tx_device *const device, const tx_binding *const binding,
                               tx_error *const error)
{
    const tx_sampler *const sampler = &binding->sampler;
    if (tx_binding_uses_wrap(binding, TX_WRAP_MIRROR_CLAMP_TO_EDGE) && !has_mirror_clamp(device))
        return TX_LACKS(error, "mirror_clamp_to_edge");
    if (tx_binding_uses_wrap(binding, TX_WRAP_CLAMP_TO_BORDER) && !has_border(device))
        return TX_LACKS(error, "clamp_to_border");
    if (TX_GLES && sampler->separate_faces && tx_texture_is_cube(binding->texture->type))
        return TX_LACKS(error, "cubes that are not seamless");
    if (TX_GLES && sampler->lod_bias != 0)
        return TX_LACKS(error, "a sampler LOD bias");

    if (sampler->max_anisotropy > 1 && (!gl_has(device, 46, 0, "GL_EXT_texture_filter_anisotropic") ||
                                        sampler->max_anisotropy > gl_float(GL_MAX_TEXTURE_MAX_ANISOTROPY)))
        return TX_LACKS(error, "anisotropy of %g", sampler->max_anisotropy);
    return TX_OK;
}

/* A sampler object, or else the texture that is bound to the target. */
typedef struct holder {
    GLuint sampler;
    GLenum target;
} holder;

#define SET(where, kind, name, value)                                         \
    ((where).sampler ? glSamplerParameter##kind((where).sampler, name, value) \
                     : glTexParameter##kind((where).target, name, value))

static void set_integer(const holder where, const GLenum name, const GLint value)
{
    SET(where, i, name, value);
}

static void set_real(const holder where, const GLenum name, const GLfloat value)
{
    SET(where, f, name, value);
}

static void set_border(const tx_binding *const binding, const holder where)
{
    const tx_encoding encoding = tx_format_describe(binding->texture->format)->encoding;
    GLuint integers[4];
    tx_integer_border(&binding->sampler, integers);
    if (encoding == TX_ENCODING_UINT)
        SET(where, Iuiv, GL_TEXTURE_BORDER_COLOR, integers);
    else if (encoding == TX_ENCODING_SINT)
        SET(where, Iiv, GL_TEXTURE_BORDER_COLOR, (const GLint *)integers);
    else
        SET(where, fv, GL_TEXTURE_BORDER_COLOR, binding->sampler.border);
}

static void set_sampler(const tx_binding *const binding, const holder where)
{
    static const GLint MIN_FILTERS[3][2] = {{GL_NEAREST, GL_LINEAR},
                                            {GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST},
                                            {GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR}};
    static const GLint WRAPS[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER,
                                  GL_MIRROR_CLAMP_TO_EDGE};
    static const GLenum AXES[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    const tx_sampler *const state = &binding->sampler;
    /* A fetch above the base level is undefined unless the filter uses mips. */
    const tx_mip mip = tx_binding_names_levels(binding) ? TX_MIP_NEAREST
                       : state->unnormalized            ? TX_MIP_NONE
                                                        : state->mip;
    set_integer(where, GL_TEXTURE_MAG_FILTER, MIN_FILTERS[0][state->mag]);
    set_integer(where, GL_TEXTURE_MIN_FILTER, MIN_FILTERS[mip][state->min]);
    for (int32_t i = 0; i < binding->axes; i++)
        if (state->wrap[i] <= TX_WRAP_CLAMP_TO_EDGE || tx_binding_uses_wrap(binding, state->wrap[i]))
            // NOLINTNEXTLINE(clang-analyzer-core.*): there are at most three axes
            set_integer(where, AXES[i], WRAPS[state->wrap[i]]);
    if (tx_binding_uses_wrap(binding, TX_WRAP_CLAMP_TO_BORDER))
        set_border(binding, where);
    if (state->compare) {
        set_integer(where, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        set_integer(where, GL_TEXTURE_COMPARE_FUNC, GL_NEVER + (GLint)state->compare - TX_TAP_COMPARE_NEVER);
    }
    if (state->reduction)
        set_integer(where, GL_TEXTURE_REDUCTION_MODE_ARB, state->reduction == TX_TAPS_MIN ? GL_MIN : GL_MAX);
    set_real(where, GL_TEXTURE_MIN_LOD, state->min_lod);
    set_real(where, GL_TEXTURE_MAX_LOD, state->max_lod);
    if (state->lod_bias != 0)
        set_real(where, GL_TEXTURE_LOD_BIAS, state->lod_bias);
    if (state->max_anisotropy > 1)
        set_real(where, GL_TEXTURE_MAX_ANISOTROPY, state->max_anisotropy);
}

static void set_view(const tx_binding *const binding, const GLenum target)
{
    static const GLint SOURCES[] = {0, GL_ZERO, GL_ONE, GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA};
    for (GLenum c = 0; c < 4; c++)
        if (binding->texture->swizzle[c])
            glTexParameteri(target, GL_TEXTURE_SWIZZLE_R + c, SOURCES[binding->texture->swizzle[c]]);
    if (target == GL_TEXTURE_RECTANGLE)
        return;
    glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, binding->base);
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, binding->last);
}

static tx_status check_unit_count(const tx_device *const device, const tx_program *const program,
                                  tx_error *const error)
{
    const bool compute = program->variant.kind == TX_PROGRAM_LOOKUP_COMPUTE && gl_has(device, 43, 31, NULL),
               vertex = program->variant.kind == TX_PROGRAM_LOOKUP_VERTEX;
    if (program->unit_count > gl_integer(compute  ? GL_MAX_COMPUTE_TEXTURE_IMAGE_UNITS
                                         : vertex ? GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS
                                                  : GL_MAX_TEXTURE_IMAGE_UNITS))
        return TX_LACKS(error, "%d texture units (GL_MAX_%sTEXTURE_IMAGE_UNITS)", program->unit_count,
                        compute  ? "COMPUTE_"
                        : vertex ? "VERTEX_"
                                 : "");
    return TX_OK;
}

static tx_status check_unit(const tx_device *const device, const tx_unit *const unit, tx_error *const error)
{
    const tx_binding binding = tx_binding_make(&unit->texture, &unit->sampler, &unit->read);
    TX_TRY(check_texture(device, unit, &binding, error));
    TX_TRY(check_sampler(device, &binding, error));
    return unit->sampler.reduction && !has_min_max(unit)
               ? TX_LACKS(error, "min and max reduction of this format")
               : TX_OK;
}

/* Of a unit that is bound. One that shares its image leaves the image's state alone. */
static void set_state(const tx_device *const device, const tx_unit *const unit, const int32_t index)
{
    const tx_binding binding = tx_binding_make(&unit->texture, &unit->sampler, &unit->read);
    glActiveTexture(GL_TEXTURE0 + (GLenum)index);
    if (!unit->shares_image)
        set_view(&binding, gl_target_of(unit));
    set_sampler(&binding, (holder){device->samplers[index], gl_target_of(unit)});
}

tx_status gl_bind_units(tx_device *const device, const tx_program *const program, tx_error *const error)
{
    const int32_t own = program->path.slot;
    gl_release_units(device);
    TX_TRY(check_unit_count(device, program, error));
    for (int32_t i = 0; i < program->unit_count; i++) {
        const tx_unit unit = tx_program_first_unit(program, i);
        TX_TRY(check_unit(device, &program->units[i], error));
        if (!unit.shares_image)
            TX_TRY(gl_fill_texture(device, &unit, i, error));
    }
    for (int32_t i = 0; i < program->unit_count; i++) {
        const tx_unit unit = tx_program_first_unit(program, i);
        glActiveTexture(GL_TEXTURE0 + (GLenum)i);
        glBindTexture(gl_target_of(&unit), device->textures[unit.shares_image ? own : i]);
        if (i != own || program->path.sampler_binding != TX_SAMPLER_IN_TEXTURE)
            glGenSamplers(1, &device->samplers[i]);
        set_state(device, &unit, i);
        glBindSampler((GLuint)i, device->samplers[i]);
    }
    /* No other cube has a seam that is read, so one switch serves the whole draw. */
    if (!TX_GLES && program->map_count && tx_texture_is_cube(program->units[own].texture.type))
        (program->units[own].sampler.separate_faces ? glDisable : glEnable)(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    return gl_check("making textures", error);
}

tx_status gl_change_unit(tx_device *const device, const tx_program *const program, tx_error *const error)
{
    const int32_t own = program->path.slot;
    const tx_unit *const unit = &program->units[own];
    if (program->path.earlier_draw == TX_DRAWN_WITH_OTHER_STATE) {
        set_state(device, unit, own);
        return gl_check("changing a texture's state", error);
    }
    /* A level can be a target or a copy's only while it is in the range of a complete texture. */
    if (unit->texture.fill != TX_FILLED_BY_UPLOAD) {
        tx_unit whole = *unit;
        whole.sampler = tx_sampler_defaults();
        glActiveTexture(GL_TEXTURE0 + (GLenum)own);
        const tx_binding binding = tx_binding_make(&whole.texture, &whole.sampler, NULL);
        set_view(&binding, gl_target_of(unit));
    }
    TX_TRY(gl_fill_texture(device, unit, own, error));
    if (unit->texture.fill != TX_FILLED_BY_UPLOAD) {
        set_state(device, unit, own);
        gl_set_draw_state(device, &(const tx_draw){0});
    }
    return gl_check("filling a texture again", error);
}

void gl_release_units(tx_device *const device)
{
    /* NVIDIA reports a shadow program that is current without its textures, even at a clear. */
    glUseProgram(0);
    if (device->pipeline)
        glBindProgramPipeline(0);
    glDeleteTextures(TX_COUNT(device->images), device->images);
    glDeleteTextures(TX_COUNT(device->textures), device->textures);
    glDeleteSamplers(TX_COUNT(device->samplers), device->samplers);
    memset(device->images, 0, sizeof device->images);
    memset(device->textures, 0, sizeof device->textures);
    memset(device->samplers, 0, sizeof device->samplers);
}
