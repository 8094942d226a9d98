/* The fixed-function state of a draw. */
#include "drivers/gl/gl_device.h"

static bool has_sample_shading(const tx_device *const device)
{
    return gl_has(device, 40, 32, TX_GLES ? "GL_OES_sample_shading" : "GL_ARB_sample_shading");
}

static bool has_depth_clamp(const tx_device *const device)
{
    return gl_has(device, 32, 0, "GL_EXT_depth_clamp");
}

static bool is_constant(const tx_blend_factor factor, const tx_blend_factor kind)
{
    return factor == kind || factor == kind + 1;
}

/* WebGL 1.0, "Blending With Constant Color". */
static bool mixes_constants(const tx_draw *const draw)
{
    const tx_blender blender = tx_draw_blender(draw);
    const tx_blend_factor src = blender.color.src, dst = blender.color.dst;
    return (is_constant(src, TX_FACTOR_CONSTANT_COLOR) && is_constant(dst, TX_FACTOR_CONSTANT_ALPHA)) ||
           (is_constant(src, TX_FACTOR_CONSTANT_ALPHA) && is_constant(dst, TX_FACTOR_CONSTANT_COLOR));
}

/* What the shader needs is checked as it is written. */
tx_status gl_check_draw(const tx_device *const device, const tx_target *const target,
                        const tx_draw *const draw, tx_error *const error)
{
    if (draw->blend != TX_BLEND_NONE && tx_format_describe(target->format)->encoding == TX_ENCODING_FLOAT &&
        !gl_has(device, 30, 0, "GL_EXT_float_blend"))
        return TX_LACKS(error, "GL_EXT_float_blend");
    if (TX_WEBGL && mixes_constants(draw))
        return TX_LACKS(error, "the constant's colour and its alpha as the two factors");
    if (draw->sample_shading && !has_sample_shading(device))
        return TX_LACKS(error, "sample shading");
    return draw->depth_clamp && !has_depth_clamp(device) ? TX_LACKS(error, "depth clamp") : TX_OK;
}

static void set_enabled(const GLenum capability, const bool enabled)
{
    (enabled ? glEnable : glDisable)(capability);
}

static void set_blending(const tx_draw *const draw)
{
    static const GLenum FACTORS[TX_FACTOR_COUNT] = {GL_ZERO,
                                                    GL_ONE,
                                                    GL_SRC_COLOR,
                                                    GL_ONE_MINUS_SRC_COLOR,
                                                    GL_DST_COLOR,
                                                    GL_ONE_MINUS_DST_COLOR,
                                                    GL_SRC_ALPHA,
                                                    GL_ONE_MINUS_SRC_ALPHA,
                                                    GL_DST_ALPHA,
                                                    GL_ONE_MINUS_DST_ALPHA,
                                                    GL_CONSTANT_COLOR,
                                                    GL_ONE_MINUS_CONSTANT_COLOR,
                                                    GL_CONSTANT_ALPHA,
                                                    GL_ONE_MINUS_CONSTANT_ALPHA,
                                                    GL_SRC_ALPHA_SATURATE,
                                                    GL_SRC1_COLOR,
                                                    GL_ONE_MINUS_SRC1_COLOR,
                                                    GL_SRC1_ALPHA,
                                                    GL_ONE_MINUS_SRC1_ALPHA};
    static const GLenum OPERATIONS[TX_BLEND_OP_COUNT] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT,
                                                         GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};
    static const GLenum MODES[TX_BLEND_COUNT - TX_BLEND_MULTIPLY] = {
        GL_MULTIPLY_KHR,   GL_SCREEN_KHR,    GL_OVERLAY_KHR,        GL_DARKEN_KHR,    GL_LIGHTEN_KHR,
        GL_COLORDODGE_KHR, GL_COLORBURN_KHR, GL_HARDLIGHT_KHR,      GL_SOFTLIGHT_KHR, GL_DIFFERENCE_KHR,
        GL_EXCLUSION_KHR,  GL_HSL_HUE_KHR,   GL_HSL_SATURATION_KHR, GL_HSL_COLOR_KHR, GL_HSL_LUMINOSITY_KHR};
    const tx_blender blender = tx_draw_blender(draw);
    const uint32_t kept = draw->kept_channels;
    set_enabled(GL_BLEND, draw->blend != TX_BLEND_NONE);
    if (tx_blend_is_advanced(draw->blend))
        glBlendEquation(MODES[draw->blend - TX_BLEND_MULTIPLY]);
    else
        glBlendEquationSeparate(OPERATIONS[blender.color.op], OPERATIONS[blender.alpha.op]);
    glBlendFuncSeparate(FACTORS[blender.color.src], FACTORS[blender.color.dst], FACTORS[blender.alpha.src],
                        FACTORS[blender.alpha.dst]);
    glBlendColor(blender.constant[0], blender.constant[1], blender.constant[2], blender.constant[3]);
    glColorMask(!(kept & 1), !(kept & 2), !(kept & 4), !(kept & 8));
}

void gl_set_draw_state(const tx_device *const device, const tx_draw *const draw)
{
    set_blending(draw);
    set_enabled(GL_DEPTH_TEST, draw->depth.test);
    glDepthFunc(GL_NEVER + (GLenum)draw->depth.compare);
    glDepthMask(draw->depth.write);
    set_enabled(GL_CULL_FACE, draw->cull != TX_CULL_NONE);
    glCullFace(draw->cull == TX_CULL_CLOCKWISE ? GL_FRONT : GL_BACK);
    set_enabled(GL_SAMPLE_ALPHA_TO_COVERAGE, draw->alpha_to_coverage);
    if (has_depth_clamp(device))
        set_enabled(GL_DEPTH_CLAMP, draw->depth_clamp);
    if (has_sample_shading(device))
        set_enabled(GL_SAMPLE_SHADING, draw->sample_shading);
    if (draw->sample_shading)
        glMinSampleShading(1);
    if (!TX_GLES)
        glProvokingVertex(draw->provoking_last ? GL_LAST_VERTEX_CONVENTION : GL_FIRST_VERTEX_CONVENTION);
    for (GLuint i = 0; i < 4; i++)
        (draw->vertex_count ? glEnableVertexAttribArray : glDisableVertexAttribArray)(i);
}
