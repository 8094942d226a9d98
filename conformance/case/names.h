/* The words for each enumeration in case names, case files and results. Each list ends with NULL. */
#ifndef TX_NAMES_H
#define TX_NAMES_H

#include <texact/device.h>

extern const char *const tx_type_names[], *const tx_filter_names[], *const tx_mip_names[],
                                                                        *const tx_wrap_names[];
extern const char *const tx_level_order_names[], *const tx_image_format_names[], *const tx_varyings_names[];
extern const char *const tx_channel_use_names[], *const tx_control_flow_names[];
extern const char *const tx_coordinate_source_names[], *const tx_sampler_binding_names[];
extern const char *const tx_read_precision_names[], *const tx_earlier_draw_names[];
extern const char *const tx_lod_formula_names[], *const tx_rip_rule_names[], *const tx_footprint_names[];
extern const char *const tx_operation_names[], *const tx_shader_stage_names[], *const tx_reduction_names[];
extern const char *const tx_interpolation_names[], *const tx_blend_names[], *const tx_compare_names[],
                                                                                *const tx_cull_names[];
extern const char *const tx_output_names[], *const tx_derivatives_names[], *const tx_alpha_names[];
extern const char *const tx_pattern_names[], *const tx_texgen_names[], *const tx_api_names[],
                                                                           *const tx_stage_names[];

extern const char *const tx_swizzle_names[], *const tx_filling_names[], *const tx_tap_compare_names[],
                                                                            *const tx_tap_reduction_names[];
extern const char *const tx_blend_factor_names[],
    *const tx_blend_op_names[], *const tx_location_names[], *const tx_depth_format_names[];

/* By its own name or Vulkan's, in any letter case. TX_FORMAT_COUNT if there is none. */
tx_format tx_format_find(const char *word);

/* The format that `word` is probably a slip for, or NULL. */
const char *tx_format_suggest(const char *word);

/* The index of `word` in any letter case, or -1. */
int32_t tx_name_find(const char *const names[], const char *word);

/* The name that `word` is probably a slip for, or NULL. */
const char *tx_name_suggest(const char *const names[], const char *word);

/* Writes "did you mean X? Use one of: a, b, c", without the question if nothing is close. */
void tx_name_advise(const char *const names[], const char *word, char *advice, size_t size);

#endif
