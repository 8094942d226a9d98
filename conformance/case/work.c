#include "conformance/case/work.h"

#include "util/common.h"

/* The exact image, the device's in two processes, and the permitted ranges. */
#define IMAGES_HELD 5

/* The case, and its copies on the way to a worker. */
#define TEXTURES_HELD 3

static double reads_per_lookup(const tx_map *const map)
{
    static const double BY_FOOTPRINT[] = {
        [TX_FOOTPRINT_SUMMED_AREA] = 4, [TX_FOOTPRINT_EWA] = 64, [TX_FOOTPRINT_INTEGRAL] = 1024};
    if (!map->texture)
        return 1;
    return map->sampler.footprint == TX_FOOTPRINT_ASSEMBLY ? map->sampler.max_anisotropy
                                                           : BY_FOOTPRINT[map->sampler.footprint];
}

/* The share of the target that a triangle's bounding box takes. One that reaches behind the eye may take it
 * all. */
static double share_of_target(const tx_vertex triangle[3])
{
    double share = 1;
    for (int axis = 0; axis < 2; axis++) {
        double low = 1, high = -1;
        for (int i = 0; i < 3; i++) {
            const float *const position = triangle[i].position;
            if (!(position[3] > 0))
                return 1;
            const double place = tx_clamp(position[axis] / position[3], -1, 1);
            low = tx_min(low, place);
            high = tx_max(high, place);
        }
        share *= (high - low) / 2;
    }
    return share;
}

double tx_case_work(const tx_case *const test)
{
    if (test->kind != TX_CASE_SCENE)
        return (double)test->lookup_count * reads_per_lookup(&test->map);
    const tx_target *const target = &test->scene.target;
    const double pixels = (double)target->size[0] * target->size[1];
    double work = pixels * target->samples;
    for (const tx_draw *draw = test->scene.draws; draw < test->scene.draws + test->scene.draw_count; draw++) {
        const double per_pixel = tx_max(
            target->samples, tx_max(reads_per_lookup(&draw->maps[0]), reads_per_lookup(&draw->maps[1])));
        for (size_t v = 0; v < draw->vertex_count; v += 3)
            work += 1 + share_of_target(&draw->vertices[v]) * pixels * per_pixel;
    }
    return work * tx_imax(1, target->subsample_count);
}

static double level_bytes(const tx_texture *const texture, const tx_level *const level)
{
    if (texture->deferred)
        return (double)tx_level_stored_size(texture->format, level);
    return (double)tx_level_texel_count(level) * tx_format_describe(texture->format)->bytes;
}

double tx_case_memory(const tx_case *const test)
{
    int32_t size[2];
    tx_case_image_size(test, size);
    double bytes = IMAGES_HELD * (double)size[0] * size[1] * sizeof(float[4]);
    for (size_t i = 0; i < tx_case_map_count(test); i++) {
        const tx_texture *const texture = tx_case_map(test, i)->texture;
        if (texture)
            for (int32_t k = 0; k < texture->level_count; k++)
                bytes += TEXTURES_HELD * level_bytes(texture, &texture->levels[k]);
    }
    return bytes;
}
