/* A reproducer's shaders, for GL, GLES and Vulkan. */
#ifndef TX_REPRODUCER_GLSL_H
#define TX_REPRODUCER_GLSL_H

#include "reports/reproducer/data.h"

/* In Vulkan. */
enum { TX_BINDING_MAP, TX_BINDING_SECOND_MAP, TX_BINDING_SAMPLER, TX_BINDING_LOOKUPS, TX_BINDING_RESULTS };

typedef struct tx_shader {
    tx_shader_stage stage;
    bool paints; /* it fills a texture with one colour at a time */
    size_t draw;
} tx_shader;

/* As in "vertex2". */
tx_path tx_shader_name(const tx_case *test, tx_shader shader);

/* Calls `use` for each shader that the program has. */
void tx_each_shader(tx_listing *out, void (*use)(tx_listing *out, tx_shader shader));

void tx_write_glsl(tx_listing *out, tx_shader shader);

/* Of the array of samplers that holds the map, or 0 if it stands alone. */
static inline int32_t tx_array_length(const tx_case *const test)
{
    return test->path.slot || test->path.uniform_index ? test->path.slot + 2 : 0;
}

bool tx_draw_is_dual_source(const tx_draw *draw);

/* Whether it matters that GL's depths start at -1. */
bool tx_scene_uses_depths(const tx_scene *scene);

/* The GL adapter's lookups come from a 2D texture, and a driver may compile a read through a uniform index
 * for every sampler of the shader. */
static inline bool tx_has_bystander(const tx_listing *const out)
{
    return out->test->path.uniform_index && out->api != TX_API_VULKAN;
}

#endif
