/* Builds the catalogue's scenes. After a failure the calls do no harm, so recipes check nothing. */
#ifndef TX_SCENE_BUILDER_H
#define TX_SCENE_BUILDER_H

#include "conformance/catalogue/recipes.h"

struct tx_scene_builder {
    tx_case *test;
    tx_random random;
    tx_status status;
    tx_error *error;
    tx_draw spare; /* stands in for a draw that could not be made */
};

tx_target *tx_build_target(tx_scene_builder *builder, int32_t width, int32_t height, tx_format format);

/* Starts a draw, to which the calls below add. The pointer holds until the next draw. */
tx_draw *tx_build_draw(tx_scene_builder *builder, tx_interpolation interpolation, tx_blend blend);

/* Gives the draw a map with all its levels, read trilinearly. Checkers get box-filtered levels. */
tx_map *tx_build_map(tx_scene_builder *builder, int map, const tx_texture_desc *desc, tx_texels texels);
tx_map *tx_build_blank_map(tx_scene_builder *builder, int map, const tx_texture_desc *desc);

/* A white vertex at a position in pixels and a depth. On a target whose size is a power of two, with such
 * a w and sixteenths of a pixel, no device has any freedom in snapping it. */
tx_vertex tx_vertex_at(const tx_scene_builder *builder, double x, double y, double depth, double w);

/* Gives the vertex a random colour, with each channel in [low, high). */
void tx_paint(tx_scene_builder *builder, tx_vertex *vertex, double low, double high);

void tx_build_triangle(tx_scene_builder *builder, const tx_vertex corners[3]);

/* Two triangles, from corners in order around the quad. Both begin with the first. */
void tx_build_quad(tx_scene_builder *builder, const tx_vertex corners[4]);

/* `box` is left, top, right, bottom in pixels. Coordinates run from 0 to 1 across it. */
void tx_build_rectangle(tx_scene_builder *builder, const double box[4], double depth, const float color[4]);

#endif
