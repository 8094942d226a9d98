/* What the parts of a Vulkan reproducer share. */
#ifndef TX_REPRODUCER_VULKAN_H
#define TX_REPRODUCER_VULKAN_H

#include "reports/reproducer/glsl.h"

tx_path tx_vulkan_format(tx_format format);

/* The word between VK_BORDER_COLOR_FLOAT_ or INT_ and the end of the name. */
const char *tx_vulkan_border(const tx_case *test, const tx_map *map);

bool tx_vulkan_swizzles_border(const tx_case *test, const tx_map *map);

/* Makes a map's image and sampler, and the array of descriptors that has its name. */
void tx_vulkan_write_texture(tx_listing *out, size_t map);

/* The shader's source in a comment, and then its SPIR-V as the array of its name. */
void tx_vulkan_write_shader(tx_listing *out, tx_shader shader);

#endif
