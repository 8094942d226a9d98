/* What the catalogue's tables are written with. */
#ifndef TX_RECIPES_H
#define TX_RECIPES_H

#include "conformance/case/names.h"
#include "conformance/catalogue/catalogue.h"
#include "util/common.h"
#include "util/random.h"

/* Each adds "texact." and the formatted name. */
void tx_add_lookups(tx_catalogue *catalogue, const tx_lookup_recipe *recipe, bool core, const char *format,
                    ...) TX_PRINTF(4, 5);
void tx_add_scene(tx_catalogue *catalogue, tx_scene_recipe *recipe, const int32_t choice[4], bool core,
                  const char *format, ...) TX_PRINTF(5, 6);

#define TX_CHOICE(...) ((const int32_t[4]){__VA_ARGS__})

/* Steps through the cross-product of axes of the given lengths, the last fastest. Start from zeros. */
bool tx_next_combination(int32_t *at, const int32_t *lengths, size_t axes);

/* Runs the body with `at` at each combination. */
#define TX_EACH_COMBINATION(at, ...)                                    \
    for (int32_t at[8] = {0, 0, 0, 0, 0, 0, 0, 0}, more = 1; more;      \
         more = tx_next_combination(at, (const int32_t[]){__VA_ARGS__}, \
                                    TX_COUNT(((const int32_t[]){__VA_ARGS__}))))

typedef enum tx_size_class {
    TX_SIZE_POT,
    TX_SIZE_NPOT,
    TX_SIZE_THIN,
    TX_SIZE_ONE,
    TX_SIZE_CLASS_COUNT
} tx_size_class;

extern const char *const tx_size_names[], *const tx_lods_names[];

/* Noise with one level, nearest and repeat, read inside at LOD 0. */
tx_lookup_recipe tx_recipe(tx_texture_type type, tx_format format, tx_size_class size);

/* The same at a size with four levels or more, all of which it has, read trilinearly. */
tx_lookup_recipe tx_mipped_recipe(tx_texture_type type, tx_format format, tx_size_class size, tx_lods lods);

void tx_recipe_filter(tx_lookup_recipe *recipe, tx_filter filter);
void tx_recipe_wrap(tx_lookup_recipe *recipe, tx_wrap wrap);
const char *tx_format_name(tx_format format);

/* The official suite excuses some hardware from the corners of binary32 cubes. So in the core set only the
 * cases about seams may read them. */
bool tx_recipe_reads_float_corners(const tx_lookup_recipe *recipe);

tx_status tx_make_lookup_case(const tx_lookup_recipe *recipe, tx_random *random, tx_case *out,
                              tx_error *error);

void tx_add_addressing_cases(tx_catalogue *catalogue);
void tx_add_level_cases(tx_catalogue *catalogue);
void tx_add_pyramid_cases(tx_catalogue *catalogue);
void tx_add_triangle_cases(tx_catalogue *catalogue);
void tx_add_output_cases(tx_catalogue *catalogue);
void tx_add_format_cases(tx_catalogue *catalogue);
void tx_add_view_cases(tx_catalogue *catalogue);
void tx_add_blender_cases(tx_catalogue *catalogue);
void tx_add_fragment_cases(tx_catalogue *catalogue);
void tx_add_showcase_cases(tx_catalogue *catalogue);
void tx_add_web_cases(tx_catalogue *catalogue);
void tx_add_accuracy_cases(tx_catalogue *catalogue);
void tx_add_texel_path_cases(tx_catalogue *catalogue);
void tx_add_shader_path_cases(tx_catalogue *catalogue);
void tx_add_lone_cases(tx_catalogue *catalogue);
void tx_add_blend_constant_cases(tx_catalogue *catalogue);

#endif
