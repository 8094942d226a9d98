#include "rules.h"
#include "common.h"

#include <stdio.h>

/* A device gets no more room by advertising less than its API's minimum of 4 bits. Nor is it held to more
 * than 8: no fixed-function unit needs them, and binary32 cannot always supply them. */
static double advertised_step(const int32_t bits)
{
    return ldexp(1, -tx_imin(8, tx_imax(4, bits)));
}

static tx_rules legal_rules(const tx_limits *const limits)
{
    tx_rules rules = {.api = limits->api,
                      .relative = 1e-5,
                      .linear_step = 0x1p-4,
                      .nearest_step = 0x1p-4,
                      .lod_step = 0x1p-4,
                      .log_error = 0.008,
                      .subpixel_step = advertised_step(limits->subpixel_bits),
                      .read_codes = 0.5,
                      .srgb_codes = 1,
                      .filter_codes = 1,
                      .store_codes = 1,
                      .operand_codes = 1,
                      .resolve_codes = 1.5};
    if (limits->api == TX_API_VULKAN) {
        rules.linear_step = rules.nearest_step = advertised_step(limits->subtexel_bits);
        rules.lod_step = advertised_step(limits->mip_bits);
    } else if (limits->api == TX_API_OPENCL) {
        rules.linear_step = 0x1p-7;
        rules.read_codes = 0;
        rules.srgb_codes = rules.filter_codes = 0.5;
        rules.store_codes = 0.6;
    }
    return rules;
}

static void tighten(tx_rules *const rules)
{
    rules->strict = true;
    rules->relative = 0x1p-22;
    rules->linear_step = rules->nearest_step = rules->subpixel_step = 0x1p-8;
    /* Hardware takes log2 from a piecewise-linear curve, whose worst error on rho squared is 0.043. */
    rules->log_error = tx_min(0.045, rules->log_error + rules->lod_step - 0x1p-8);
    rules->lod_step = 0x1p-8;
    rules->read_codes = 0;
    rules->srgb_codes = rules->filter_codes = rules->operand_codes = 0.5;
    rules->store_codes = 0.6;
    rules->resolve_codes = 1;
}

static void open_policies(tx_rules *const rules)
{
    if (rules->api != TX_API_VULKAN)
        rules->linear_step = rules->nearest_step = rules->lod_step = 0x1p-2;
    if (rules->api != TX_API_OPENCL)
        rules->read_codes = rules->srgb_codes = 8;
    rules->filter_codes = rules->resolve_codes = 8;
    rules->log_error = 0.125;
}

tx_rules tx_rules_for(const tx_limits *const limits, const uint32_t own_stages, const tx_profile profile)
{
    tx_rules rules = legal_rules(limits);
    if (profile == TX_PROFILE_STRICT)
        tighten(&rules);
    if (profile == TX_PROFILE_FORMULAS)
        open_policies(&rules);
    rules.own_stages = own_stages;
    if (tx_rules_own(&rules, TX_STAGE_LOD))
        rules.lod_step = rules.log_error = 0x1p-16;
    if (tx_rules_own(&rules, TX_STAGE_COVERAGE))
        rules.subpixel_step = 0x1p-8;
    return rules;
}

void tx_rule_name(const tx_api api, const uint32_t topics, char *const text, const size_t size)
{
    static const char *const SPECIFICATIONS[TX_API_COUNT] = {"Vulkan", "OpenGL 4.6", "OpenGL ES 3.2",
                                                             "OpenCL C"};
    /* A place left out is one that the API has no text for. */
    static const struct {
        const char *what, *where[TX_API_COUNT];
    } TOPICS[TX_TOPIC_COUNT] = {
        [TX_TOPIC_MIP_GENERATION] = {"mip generation",
                                     {"copies-imagescaling", "8.14.4", "8.14.4", "conversion-rules"}},
        [TX_TOPIC_RESOLVE] = {"sample positions and resolve",
                              {"primsrast-multisampling", "14.3.1", "multisampling"}},
        [TX_TOPIC_ANISOTROPY] = {"levels read under anisotropy", {"textures-scale-factor", "8.14"}},
        [TX_TOPIC_QUERY] = {"the LOD query", {"textures-lod-query", "GLSL textureQueryLod"}},
        [TX_TOPIC_BORDER] = {"border colour",
                             {"textures-border-replacement", "8.14.2", "8.14.2",
                              "determining-the-border-color-or-value"}},
        [TX_TOPIC_CUBE_EDGE] = {"seamless cube edges", {"textures-cubemapedge", "8.13.1", "8.13.1"}},
        [TX_TOPIC_GATHER] = {"texel gathering", {"textures-gather", "8.14.2", "8.14.2"}},
        [TX_TOPIC_DERIVATIVES] = {"derivatives",
                                  {"shaders-derivative-operations", "GLSL 8.14.1", "ESSL 8.14.1"}},
        [TX_TOPIC_SCALE] = {"LOD from gradients", {"textures-scale-factor", "8.14.1", "8.14.1"}},
        [TX_TOPIC_LEVEL] = {"level selection and filtering",
                            {"textures-image-level-selection", "8.14.3", "8.14.3"}},
        [TX_TOPIC_WRAP] = {"wrapping",
                           {"textures-wrapping-operation", "table 8.20", "table 8.21",
                            "addressing-and-filter-modes"}},
        [TX_TOPIC_FILTER] = {"linear filtering",
                             {"textures-texel-filtering", "8.14.2", "8.14.2", "addressing-and-filter-modes"}},
        [TX_TOPIC_CONVERSION] = {"texel selection and conversion",
                                 {"textures-unnormalized-to-integer", "8.14.2", "8.14.2",
                                  "conversion-rules"}},
        [TX_TOPIC_COVERAGE] = {"coverage at edges",
                               {"primsrast-polygons-basic", "14.6.1", "basic polygon rasterization"}},
        [TX_TOPIC_DEPTH] = {"the depth test", {"fragops-depth", "depth buffer test", "depth buffer test"}},
        [TX_TOPIC_BLEND] = {"blending", {"framebuffer-blending", "17.3.6", "15.1.5"}},
        [TX_TOPIC_CLIPPING] = {"clipping", {"vertexpostproc-clipping", "13.7", "primitive clipping"}},
        [TX_TOPIC_INTERPOLATION] = {"interpolation",
                                    {"primsrast-polygons-basic", "14.6.1", "basic polygon rasterization"}},
        [TX_TOPIC_STORE] = {"storing a colour", {"fundamentals-fpfixedconv", "2.3.5.2", "2.3.5.2"}},
    };
    const int topic = __builtin_ctz(topics | TX_TOPIC_BIT(TX_TOPIC_STORE));
    if (TOPICS[topic].where[api])
        snprintf(text, size, "%s (%s, %s)", TOPICS[topic].what, SPECIFICATIONS[api],
                 TOPICS[topic].where[api]);
    else
        snprintf(text, size, "%s (texact's own definition)", TOPICS[topic].what);
}
