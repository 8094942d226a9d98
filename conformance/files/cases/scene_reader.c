/* The "target" and "draws" of a case file. */
#include "conformance/case/names.h"
#include "conformance/files/cases/blend_json.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/cases/state_json.h"
#include "conformance/files/cases/texture_reader.h"
#include "util/common.h"

#include <stdlib.h>

#define MAX_DRAWS 65536
#define MAX_VERTICES (3 << 20)

static void read_supersampling(const tx_node *const node, tx_target *const target)
{
    static const char *const KEYS[] = {"pattern", "count", "seed", "points", NULL};
    static const char *const POINT_KEYS[] = {"x", "y", "weight", NULL};
    if (!tx_node_is_object(node, KEYS))
        return;
    const tx_node points = tx_node_key(node, "points");
    if (points.value && json_object_size(node->value) > 1)
        tx_node_fail(node, "give either \"points\", or a \"pattern\" and a \"count\"");
    target->subsample_count = (int32_t)tx_node_length(&points, 1, TX_MAX_SUBSAMPLES);
    for (int32_t i = 0; i < target->subsample_count; i++) {
        const tx_node point = tx_node_item(&points, (size_t)i);
        tx_node_is_object(&point, POINT_KEYS);
        target->subsamples[i].x = tx_get_float(&point, "x", 0.5f);
        target->subsamples[i].y = tx_get_float(&point, "y", 0.5f);
        target->subsamples[i].weight = tx_get_float(&point, "weight", 1);
    }
    if (points.value)
        return;
    tx_node_required(node, "count");
    const tx_pattern pattern = tx_get_name(node, "pattern", tx_pattern_names, TX_PATTERN_GRID);
    const int32_t count = tx_get_int(node, "count", 1, TX_MAX_SUBSAMPLES, 1),
                  seed = tx_get_int(node, "seed", 0, INT32_MAX, 0);
    tx_error cause;
    tx_node_check(node, tx_target_set_pattern(target, pattern, count, (uint64_t)seed, &cause), &cause);
}

static void read_target(const tx_node *const node, tx_target *const target)
{
    static const char *const KEYS[] = {"size", "format", "supersample", NULL};
    if (!tx_node_has_fields(node, &tx_target_fields, KEYS))
        return;

    tx_node_required(node, "size");
    tx_get_ints(node, "size", 2, 2, target->size);
    target->format = tx_get_format(node, TX_FORMAT_RGBA32F);
    target->samples = 1;
    tx_read_fields(node, &tx_target_fields, target);
    const tx_node supersample = tx_node_key(node, "supersample");
    read_supersampling(&supersample, target);
}

static void read_vertex(const tx_node *const node, tx_vertex *const vertex)
{
    static const char *const KEYS[] = {"position", "color", "coord", "coord2", NULL};
    *vertex = (tx_vertex){.position = {0, 0, 0, 1}, .color = {1, 1, 1, 1}, .coord = {0, 0, 0, 1}};
    if (!tx_node_is_object(node, KEYS))
        return;
    tx_node_required(node, "position");
    tx_get_floats(node, "position", 2, 4, vertex->position);
    tx_get_floats(node, "color", 3, 4, vertex->color);
    tx_get_floats(node, "coord", 1, 4, vertex->coord);
    tx_get_floats(node, "coord2", 2, 2, vertex->coord2);
}

static void read_draw(const tx_node *const node, tx_draw *const draw)
{
    static const char *const KEYS[] = {"vertices", "texture",    "sampler", "texture2",   "sampler2",
                                       "depth",    "model",      "view",    "projection", "texgen",
                                       "blend",    "write_mask", NULL};
    static const char *const DEPTH_KEYS[] = {"compare", "write", NULL};
    if (!tx_node_has_fields(node, &tx_draw_fields, KEYS))
        return;
    const tx_node list = tx_node_required(node, "vertices"), depth = tx_node_key(node, "depth");
    const size_t count = tx_node_length(&list, 0, MAX_VERTICES);
    if (count % 3)
        tx_node_fail(&list, "has %zu vertices, but each triangle takes three", count);
    draw->vertices = count ? calloc(count, sizeof *draw->vertices) : NULL;
    if (count && !draw->vertices)
        tx_node_fail(&list, "out of memory");
    for (; draw->vertices && draw->vertex_count < count; draw->vertex_count++) {
        const tx_node item = tx_node_item(&list, draw->vertex_count);
        read_vertex(&item, &draw->vertices[draw->vertex_count]);
    }
    tx_read_transforms(node, draw->vertices, draw->vertex_count);
    tx_read_map(node, "texture", "sampler", &draw->maps[0]);
    tx_read_map(node, "texture2", "sampler2", &draw->maps[1]);
    tx_read_fields(node, &tx_draw_fields, draw);
    tx_read_blend(node, draw);
    draw->depth.test = tx_node_is_object(&depth, DEPTH_KEYS);
    if (draw->depth.test) {
        draw->depth.compare = tx_get_name(&depth, "compare", tx_compare_names, TX_COMPARE_LESS);
        draw->depth.write = tx_get_bool(&depth, "write", true);
    }
}

void tx_read_scene(const tx_node *const root, tx_scene *const out)
{
    const tx_node target = tx_node_required(root, "target"), list = tx_node_required(root, "draws");
    read_target(&target, &out->target);
    const size_t count = tx_node_length(&list, 0, MAX_DRAWS);
    out->draws = count ? calloc(count, sizeof *out->draws) : NULL;
    if (count && !out->draws)
        tx_node_fail(&list, "out of memory");
    for (; out->draws && out->draw_count < count && root->reader->status == TX_OK; out->draw_count++) {
        const tx_node item = tx_node_item(&list, out->draw_count);
        read_draw(&item, &out->draws[out->draw_count]);
    }
}
