/* Textures and samplers. */
#include "drivers/gl/gl_device.h"

#include <string.h>

gl_format gl_format_of(const tx_format format)
{
    static const gl_format FORMATS[TX_FORMAT_COUNT] = {
        [TX_FORMAT_R8] = {GL_R8, GL_RED, GL_UNSIGNED_BYTE},
        [TX_FORMAT_RG8] = {GL_RG8, GL_RG, GL_UNSIGNED_BYTE},
        [TX_FORMAT_RGBA8] = {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
        [TX_FORMAT_RGBA8_SNORM] = {GL_RGBA8_SNORM, GL_RGBA, GL_BYTE},
        [TX_FORMAT_SRGB8_A8] = {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE},
        [TX_FORMAT_RGB565] = {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
        [TX_FORMAT_RGB10_A2] = {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV},
        [TX_FORMAT_RGBA16] = {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT},
        [TX_FORMAT_RGBA16F] = {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT},
        [TX_FORMAT_R32F] = {GL_R32F, GL_RED, GL_FLOAT},
        [TX_FORMAT_RGBA32F] = {GL_RGBA32F, GL_RGBA, GL_FLOAT},
    };
    return FORMATS[format];
}

static const GLenum TARGETS[] = {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY,
                                 GL_TEXTURE_CUBE_MAP};

static bool has_mirror_clamp(const tx_device *const device)
{
    return gl_has(device, 44, 0, "GL_ARB_texture_mirror_clamp_to_edge") ||
           epoxy_has_gl_extension("GL_EXT_texture_mirror_clamp_to_edge") ||
           epoxy_has_gl_extension("GL_EXT_texture_mirror_clamp");
}

static bool has_border(const tx_device *const device)
{
    return gl_has(device, 13, 32, "GL_OES_texture_border_clamp") ||
           epoxy_has_gl_extension("GL_EXT_texture_border_clamp");
}

static tx_status check_texture(const tx_device *const device, const tx_binding *const binding,
                               const bool generate, tx_error *const error)
{
    static const GLenum LIMITS[] = {GL_MAX_TEXTURE_SIZE, GL_MAX_TEXTURE_SIZE, GL_MAX_3D_TEXTURE_SIZE,
                                    GL_MAX_TEXTURE_SIZE, GL_MAX_CUBE_MAP_TEXTURE_SIZE};
    const tx_texture *const texture = binding->texture;
    const tx_format_info *const info = tx_format_describe(texture->format);
    const int32_t *const size = texture->levels[0].size;
    if (TX_GLES && texture->type == TX_TEXTURE_1D)
        return TX_LACKS(error, "1d textures");
    if (tx_imax(size[0], size[1]) > gl_integer(LIMITS[texture->type]) ||
        size[2] >
            gl_integer(texture->type == TX_TEXTURE_3D ? GL_MAX_3D_TEXTURE_SIZE : GL_MAX_ARRAY_TEXTURE_LAYERS))
        return TX_LACKS(error, "textures of %d x %d x %d", size[0], size[1], size[2]);
    if (texture->format == TX_FORMAT_RGB565 && !gl_has(device, 41, 30, "GL_ARB_ES2_compatibility"))
        return TX_LACKS(error, "GL_ARB_ES2_compatibility, for rgb565");
    if (texture->format == TX_FORMAT_RGBA16 && !gl_has(device, 30, 0, "GL_EXT_texture_norm16"))
        return TX_LACKS(error, "GL_EXT_texture_norm16");
    if (info->encoding == TX_ENCODING_FLOAT && (generate || tx_binding_filters_linearly(binding)) &&
        !gl_has(device, 30, 0, "GL_OES_texture_float_linear"))
        return TX_LACKS(error, "GL_OES_texture_float_linear");
    if (generate && info->encoding == TX_ENCODING_SNORM && !gl_has(device, 31, 0, "GL_EXT_render_snorm"))
        return TX_LACKS(error, "GL_EXT_render_snorm");
    return TX_OK;
}

static tx_status check_sampler(const tx_device *const device, const tx_binding *const binding,
                               tx_error *const error)
{
    const tx_sampler *const sampler = &binding->sampler;
    if (tx_binding_uses_wrap(binding, TX_WRAP_MIRROR_CLAMP_TO_EDGE) && !has_mirror_clamp(device))
        return TX_LACKS(error, "mirror_clamp_to_edge");
    if (tx_binding_uses_wrap(binding, TX_WRAP_CLAMP_TO_BORDER) && !has_border(device))
        return TX_LACKS(error, "clamp_to_border");
    if (TX_GLES && sampler->lod_bias != 0)
        return TX_LACKS(error, "a sampler LOD bias");

    if (sampler->max_anisotropy > 1 && (!gl_has(device, 46, 0, "GL_EXT_texture_filter_anisotropic") ||
                                        sampler->max_anisotropy > gl_float(GL_MAX_TEXTURE_MAX_ANISOTROPY)))
        return TX_LACKS(error, "anisotropy of %g", sampler->max_anisotropy);
    return TX_OK;
}

static void upload_level(const tx_texture *const texture, const int32_t k)
{
    const gl_format format = gl_format_of(texture->format);
    const tx_level *const level = &texture->levels[k];
    const GLenum target = TARGETS[texture->type];
    const GLint internal = (GLint)format.internal;
    if (texture->type == TX_TEXTURE_1D) {
        glTexImage1D(target, k, internal, level->size[0], 0, format.layout, format.type, level->texels);
    } else if (texture->type == TX_TEXTURE_3D || texture->type == TX_TEXTURE_2D_ARRAY) {
        glTexImage3D(target, k, internal, level->size[0], level->size[1], level->size[2], 0, format.layout,
                     format.type, level->texels);
    } else {
        for (int32_t face = 0; face < level->size[2]; face++)
            glTexImage2D(texture->type == TX_TEXTURE_CUBE ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)face
                                                          : target,
                         k, internal, level->size[0], level->size[1], 0, format.layout, format.type,
                         tx_level_texel(texture, level, 0, 0, face));
    }
}

static void set_sampler(const tx_binding *const binding, const GLuint name)
{
    static const GLint MIN_FILTERS[3][2] = {{GL_NEAREST, GL_LINEAR},
                                            {GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST},
                                            {GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR}};
    static const GLint WRAPS[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER,
                                  GL_MIRROR_CLAMP_TO_EDGE};
    static const GLenum AXES[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    const tx_sampler *const state = &binding->sampler;
    /* A fetch above the base level is undefined unless the filter uses mips. */
    const tx_mip mip = binding->read.operation == TX_OP_FETCH ? TX_MIP_NEAREST : state->mip;
    glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, MIN_FILTERS[0][state->mag]);
    glSamplerParameteri(name, GL_TEXTURE_MIN_FILTER, MIN_FILTERS[mip][state->min]);
    for (int32_t i = 0; i < binding->axes; i++)
        if (state->wrap[i] <= TX_WRAP_CLAMP_TO_EDGE || tx_binding_uses_wrap(binding, state->wrap[i]))
            // NOLINTNEXTLINE(clang-analyzer-core.*): there are at most three axes
            glSamplerParameteri(name, AXES[i], WRAPS[state->wrap[i]]);
    if (tx_binding_uses_wrap(binding, TX_WRAP_CLAMP_TO_BORDER))
        glSamplerParameterfv(name, GL_TEXTURE_BORDER_COLOR, state->border);
    glSamplerParameterf(name, GL_TEXTURE_MIN_LOD, state->min_lod);
    glSamplerParameterf(name, GL_TEXTURE_MAX_LOD, state->max_lod);
    if (state->lod_bias != 0)
        glSamplerParameterf(name, GL_TEXTURE_LOD_BIAS, state->lod_bias);
    if (state->max_anisotropy > 1)
        glSamplerParameterf(name, GL_TEXTURE_MAX_ANISOTROPY, state->max_anisotropy);
}

tx_status gl_bind_units(tx_device *const device, const tx_program *const program, tx_error *const error)
{
    gl_release_units(device);
    const bool compute = program->variant.kind == TX_PROGRAM_LOOKUP_COMPUTE && gl_has(device, 43, 31, NULL);
    if (program->unit_count >
        gl_integer(compute ? GL_MAX_COMPUTE_TEXTURE_IMAGE_UNITS : GL_MAX_TEXTURE_IMAGE_UNITS))
        return TX_LACKS(error, "%d texture units (GL_MAX_%sTEXTURE_IMAGE_UNITS)", program->unit_count,
                        compute ? "COMPUTE_" : "");

    for (int32_t i = 0; i < program->unit_count; i++) {
        const tx_texture *const texture = &program->units[i].texture;
        const tx_binding binding =
            tx_binding_make(texture, &program->units[i].sampler, &program->units[i].read);
        const bool generate = program->units[i].generate;
        const GLenum target = TARGETS[texture->type];
        TX_TRY(check_texture(device, &binding, generate, error));
        TX_TRY(check_sampler(device, &binding, error));
        glActiveTexture(GL_TEXTURE0 + (GLenum)i);
        glGenTextures(1, &device->textures[i]);
        glBindTexture(target, device->textures[i]);
        for (int32_t k = 0; k < (generate ? 1 : texture->level_count); k++)
            upload_level(texture, k);
        glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, binding.base);
        glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, binding.last);
        if (generate)
            glGenerateMipmap(target);
        glGenSamplers(1, &device->samplers[i]);
        set_sampler(&binding, device->samplers[i]);
        glBindSampler((GLuint)i, device->samplers[i]);
    }
    return gl_check("making textures", error);
}

void gl_release_units(tx_device *const device)
{
    glDeleteTextures(TX_COUNT(device->textures), device->textures);
    glDeleteSamplers(TX_COUNT(device->samplers), device->samplers);
    memset(device->textures, 0, sizeof device->textures);
    memset(device->samplers, 0, sizeof device->samplers);
}
