/* What the three adapters share: mostly questions about a case's needs. */
#ifndef TX_SUPPORT_H
#define TX_SUPPORT_H

#include "util/common.h"

#include <texact/adapter.h>

#define TX_LACKS(error, ...) TX_FAIL(error, TX_UNSUPPORTED, __VA_ARGS__)

void tx_set_pci_address(tx_device_info *info, uint32_t domain, uint32_t bus, uint32_t device,
                        uint32_t function);

/* A texture with its sampler, and the levels that the two leave to be read. */
typedef struct tx_binding {
    const tx_texture *texture;
    tx_sampler sampler;
    tx_read read;
    int32_t axes, base, last;
} tx_binding;

/* `read` may be NULL. */
tx_binding tx_binding_make(const tx_texture *texture, const tx_sampler *sampler, const tx_read *read);

/* Whether a space-separated list holds the word. */
bool tx_list_has(const char *list, const char *word);

bool tx_binding_uses_wrap(const tx_binding *binding, tx_wrap wrap);
bool tx_binding_filters_linearly(const tx_binding *binding);
/* Whether the read names its own level, so that the sampler's mip filter must not hide any. */
bool tx_binding_names_levels(const tx_binding *binding);

/* TX_UNSUPPORTED for float depths outside [0, 1], which no API promises to keep. */
tx_status tx_check_depths(const tx_texture *texture, tx_error *error);

/* The border colour of an integer texture, as the bits of either kind of integer. */
void tx_integer_border(const tx_sampler *sampler, uint32_t out[4]);

/* Whether the draw blends with any factor from `first` to `last`. */
bool tx_draw_uses_factors(const tx_draw *draw, tx_blend_factor first, tx_blend_factor last);

/* Turns the low 16 bits of each integer, in `image`, and the high 16 into the image that the case asks for.
 */
void tx_join_integer_halves(const tx_case *test, const tx_image *high, tx_image *image);

bool tx_scene_tests_depth(const tx_scene *scene);

/* A rip-map from its base level on, as the grid of `count` levels that starts at `first`. */
typedef struct tx_rip_range {
    int32_t first[2], count[2];
} tx_rip_range;

tx_rip_range tx_binding_rip_range(const tx_binding *binding);
const tx_level *tx_rip_level(const tx_binding *binding, const tx_rip_range *range, int32_t i, int32_t j);

/* A lookup as shaders and kernels take it: three vec4, the last number being has_gradients. */
void tx_lookup_pack(const tx_lookup *lookup, float packed[12]);

/* Decodes tightly packed texels into the whole image. */
void tx_decode_pixels(tx_format format, const void *texels, tx_image *image);

/* For pixels that are codes of the format, spelt less exactly than they could be. */
void tx_snap_pixels(tx_format format, tx_image *image);

#endif
