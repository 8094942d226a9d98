#include "conformance/envelope/rules/clause.h"

#include <stdio.h>
#include <string.h>

/* A place left out is one that the API has no text for. */
static const struct {
    const char *what, *where[TX_API_COUNT];
} CLAUSES[TX_CLAUSE_COUNT] = {
    [TX_CLAUSE_MIP_GENERATION] = {"mip generation",
                                  {"copies-imagescaling", "8.14.4", "8.14.4", "conversion-rules"}},
    [TX_CLAUSE_RESOLVE] = {"sample positions and resolve",
                           {"primsrast-multisampling", "14.3.1", "multisampling"}},
    [TX_CLAUSE_ALPHA_TO_COVERAGE] = {"alpha to coverage", {"fragops-covg", "17.3.1", "alpha to coverage"}},
    [TX_CLAUSE_LOCATION] = {"where in the pixel a varying is taken",
                            {"shaders-interpolation-decorations", "GLSL 4.5", "ESSL 4.5"}},
    [TX_CLAUSE_ADVANCED_BLEND] = {"advanced blending",
                                  {"framebuffer-blend-advanced", "KHR_blend_equation_advanced", "15.1.5"}},
    [TX_CLAUSE_EXTENT] = {"size and level queries", {"textures-queries", "11.1.3.4", "11.1.3.4"}},
    [TX_CLAUSE_COMPARE] = {"depth comparison", {"textures-depth-compare-operation", "8.23.1", "8.20.1"}},
    [TX_CLAUSE_MIN_MAX] = {"min and max reduction",
                           {"textures-texel-filtering", "ARB_texture_filter_minmax",
                            "EXT_texture_filter_minmax"}},
    [TX_CLAUSE_SWIZZLE] = {"the swizzle", {"textures-component-swizzle", "15.2.1", "14.2.1"}},
    [TX_CLAUSE_COMPRESSION] = {"decoding compressed blocks",
                               {"appendix-compressedtex", "appendix D", "appendix C"}},
    [TX_CLAUSE_ANISOTROPY] = {"anisotropic filtering", {"textures-scale-factor", "8.14"}},
    [TX_CLAUSE_QUERY] = {"the LOD query", {"textures-lod-query", "GLSL textureQueryLod"}},
    [TX_CLAUSE_BORDER] = {"border colour",
                          {"textures-border-replacement", "8.14.2", "8.14.2",
                           "determining-the-border-color-or-value"}},
    [TX_CLAUSE_CUBE_EDGE] = {"seamless cube edges", {"textures-cubemapedge", "8.13.1", "8.13.1"}},
    [TX_CLAUSE_GATHER] = {"texel gathering", {"textures-gather", "8.14.2", "8.14.2"}},
    [TX_CLAUSE_DERIVATIVES] = {"derivatives",
                               {"shaders-derivative-operations", "GLSL 8.14.1", "ESSL 8.14.1"}},
    [TX_CLAUSE_SCALE] = {"LOD from gradients", {"textures-scale-factor", "8.14.1", "8.14.1"}},
    [TX_CLAUSE_LEVEL] = {"level selection and filtering",
                         {"textures-image-level-selection", "8.14.3", "8.14.3"}},
    [TX_CLAUSE_WRAP] = {"wrapping",
                        {"textures-wrapping-operation", "table 8.20", "table 8.21",
                         "addressing-and-filter-modes"}},
    [TX_CLAUSE_FILTER] = {"linear filtering",
                          {"textures-texel-filtering", "8.14.2", "8.14.2", "addressing-and-filter-modes"}},
    [TX_CLAUSE_CONVERSION] = {"texel selection and conversion",
                              {"textures-unnormalized-to-integer", "8.14.2", "8.14.2", "conversion-rules"}},
    [TX_CLAUSE_COVERAGE] = {"coverage at edges",
                            {"primsrast-polygons-basic", "14.6.1", "basic polygon rasterization"}},
    [TX_CLAUSE_DEPTH] = {"the depth test", {"fragops-depth", "depth buffer test", "depth buffer test"}},
    [TX_CLAUSE_BLEND] = {"blending", {"framebuffer-blending", "17.3.6", "15.1.5"}},
    [TX_CLAUSE_CLIPPING] = {"clipping", {"vertexpostproc-clipping", "13.7", "primitive clipping"}},
    [TX_CLAUSE_INTERPOLATION] = {"interpolation",
                                 {"primsrast-polygons-basic", "14.6.1", "basic polygon rasterization"}},
    [TX_CLAUSE_STORE] = {"storing a colour", {"fundamentals-fpfixedconv", "2.3.5.2", "2.3.5.2"}},
};

tx_clause tx_clause_about(const char *const what)
{
    tx_clause clause = 0;
    while (clause < TX_CLAUSE_COUNT && (!what || strcmp(CLAUSES[clause].what, what) != 0))
        clause++;
    return clause;
}

void tx_rule_name(const tx_api api, const uint32_t clauses, char *const text, const size_t size)
{
    static const char *const SPECIFICATIONS[TX_API_COUNT] = {"Vulkan", "OpenGL 4.6", "OpenGL ES 3.2",
                                                             "OpenCL C", "WebGL 2.0, by OpenGL ES 3.0"};
    const int clause = __builtin_ctz(clauses | TX_CLAUSE_BIT(TX_CLAUSE_STORE));
    /* Its sections have other numbers than those of OpenGL ES 3.2, and much the same titles. */
    if (api == TX_API_WEBGL && CLAUSES[clause].where[TX_API_GLES])
        snprintf(text, size, "%s (%s)", CLAUSES[clause].what, SPECIFICATIONS[api]);
    else if (CLAUSES[clause].where[api])
        snprintf(text, size, "%s (%s, %s)", CLAUSES[clause].what, SPECIFICATIONS[api],
                 CLAUSES[clause].where[api]);
    else
        snprintf(text, size, "%s (texact's own definition)", CLAUSES[clause].what);
}
