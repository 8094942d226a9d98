#include "conformance/catalogue/scene_builder.h"

#include <stdlib.h>
#include <string.h>

tx_target *tx_build_target(tx_scene_builder *const builder, const int32_t width, const int32_t height,
                           const tx_format format)
{
    builder->test->scene.target = (tx_target){.size = {width, height}, .format = format, .samples = 1};
    return &builder->test->scene.target;
}

static tx_draw *current_draw(tx_scene_builder *const builder)
{
    const tx_scene *const scene = &builder->test->scene;
    return builder->status == TX_OK ? &scene->draws[scene->draw_count - 1] : &builder->spare;
}

tx_draw *tx_build_draw(tx_scene_builder *const builder, const tx_interpolation interpolation,
                       const tx_blend blend)
{
    tx_scene *const scene = &builder->test->scene;
    tx_draw *const grown = realloc(scene->draws, (scene->draw_count + 1) * sizeof *grown);
    if (grown) {
        scene->draws = grown;
        grown[scene->draw_count++] = (tx_draw){.interpolation = interpolation, .blend = blend};
    } else {
        builder->status = TX_OUT_OF_MEMORY(builder->error);
    }
    return current_draw(builder);
}

tx_map *tx_build_blank_map(tx_scene_builder *const builder, const int map, const tx_texture_desc *const desc)
{
    tx_map *const made = &current_draw(builder)->maps[map];
    made->sampler = tx_sampler_defaults();
    made->sampler.mag = made->sampler.min = TX_FILTER_LINEAR;
    made->sampler.mip = TX_MIP_LINEAR;
    if (builder->status == TX_OK)
        builder->status = tx_texture_create(desc, &made->texture, builder->error);
    return made;
}

tx_map *tx_build_map(tx_scene_builder *const builder, const int map, const tx_texture_desc *const desc,
                     const tx_texels texels)
{
    tx_map *const made = tx_build_blank_map(builder, map, desc);
    if (!made->texture)
        return made;
    tx_texture_fill(made->texture, texels, tx_random_bits(&builder->random));
    if (texels == TX_TEXELS_CHECKER)
        tx_texture_generate_mips(made->texture, TX_REDUCE_BOX, NULL);
    return made;
}

tx_vertex tx_vertex_at(const tx_scene_builder *const builder, const double x, const double y,
                       const double depth, const double w)
{
    const int32_t *const size = builder->test->scene.target.size;
    return (tx_vertex){.position = {tx_round_float((2 * x / size[0] - 1) * w),
                                    tx_round_float((2 * y / size[1] - 1) * w), tx_round_float(depth * w),
                                    (float)w},
                       .color = {1, 1, 1, 1},
                       .coord = {0, 0, 0, 1}};
}

void tx_paint(tx_scene_builder *const builder, tx_vertex *const vertex, const double low, const double high)
{
    for (int c = 0; c < 4; c++)
        vertex->color[c] = (float)tx_random_range(&builder->random, low, high);
}

void tx_build_triangle(tx_scene_builder *const builder, const tx_vertex corners[3])
{
    if (builder->status != TX_OK)
        return;
    tx_draw *const draw = current_draw(builder);
    const size_t triangles = draw->vertex_count / 3;
    if ((triangles & (triangles - 1)) == 0) {
        tx_vertex *const grown = realloc(draw->vertices, (2 * draw->vertex_count + 3) * sizeof *grown);
        if (!grown) {
            builder->status = TX_OUT_OF_MEMORY(builder->error);
            return;
        }
        draw->vertices = grown;
    }
    memcpy(draw->vertices + draw->vertex_count, corners, 3 * sizeof *corners);
    draw->vertex_count += 3;
}

void tx_build_quad(tx_scene_builder *const builder, const tx_vertex corners[4])
{
    tx_build_triangle(builder, corners);
    tx_build_triangle(builder, (const tx_vertex[3]){corners[0], corners[2], corners[3]});
}

void tx_build_rectangle(tx_scene_builder *const builder, const double box[4], const double depth,
                        const float color[4])
{
    tx_vertex corners[4];
    for (int i = 0; i < 4; i++) {
        const bool right = i == 1 || i == 2, bottom = i >= 2;
        corners[i] = tx_vertex_at(builder, box[right ? 2 : 0], box[bottom ? 3 : 1], depth, 1);
        corners[i].coord[0] = right;
        corners[i].coord[1] = bottom;
        memcpy(corners[i].color, color, sizeof corners[i].color);
    }
    tx_build_quad(builder, corners);
}
