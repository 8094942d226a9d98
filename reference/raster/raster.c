/* Walks a scene's triangles over a band of rows: coverage, depth test, shading, blend. */
#include "reference/batch/batch.h"
#include "reference/raster/band.h"

#include <string.h>

/* In pixels: more than any pipeline's snapping moves a vertex. */
#define SNAP_MARGIN 2

/* One triangle at one pixel. The masks have a bit a sample. */
typedef struct fragment {
    int32_t x, y;
    unsigned covered, alive;
    float depths[16];
} fragment;

/* Binary32 holds every code of a fixed-point buffer apart. */
static float stored_depth(const band *const rows, const double depth)
{
    const int32_t bits = rows->pipeline->depth_bits;
    const double top = bits ? ldexp(1, bits) - 1 : tx_depth_top_code(rows->target->depth_format);
    return (float)(top > 0 ? rint(depth * top) / top : depth);
}

static inline void test_samples(const band *const rows, const tx_depth_state *const depth,
                                const tx_triangle *const triangle, fragment *const pixel)
{
    pixel->covered = pixel->alive = 0;
    if (pixel->x >= rows->target->size[0] || pixel->y < rows->first_row || pixel->y >= rows->end_row)
        return;
    for (int32_t s = 0; s < rows->target->samples; s++) {
        int64_t edges[3];
        tx_triangle_edges(triangle, (int64_t)pixel->x * TX_SUBPIXELS + rows->sample_at[s][0],
                          (int64_t)pixel->y * TX_SUBPIXELS + rows->sample_at[s][1], edges);
        if (!tx_triangle_covers(triangle, edges))
            continue;
        pixel->covered |= 1U << s;
        pixel->depths[s] = depth->test ? stored_depth(rows, tx_triangle_depth(triangle, edges)) : 0;
        if (!depth->test || tx_compare_holds(depth->compare, pixel->depths[s],
                                             rows->depths[slot_of(rows, pixel->x, pixel->y) + s]))
            pixel->alive |= 1U << s;
    }
}

/* Where in the pixel its colour is interpolated, if the rest is at `shaded`. Vulkan
 * shaders-interpolation-decorations. */
static int64_t color_place(const band *const rows, const tx_draw *const draw, const unsigned covered,
                           const int64_t shaded[2], const int axis)
{
    const int32_t samples = rows->target->samples;
    if (draw->location == TX_LOCATION_AT_OFFSET)
        return rows->shade_at[axis] + (int64_t)rint((double)draw->location_offset[axis] * TX_SUBPIXELS);
    if (draw->location == TX_LOCATION_AT_SAMPLE)
        return rows->sample_at[draw->location_sample][axis];
    if (draw->location != TX_LOCATION_CENTROID || tx_draw_shades_samples(draw) ||
        covered == (1U << samples) - 1)
        return shaded[axis];
    return rows->sample_at[rows->pipeline->centroid_is_last ? 31 - __builtin_clz(covered)
                                                            : __builtin_ctz(covered)][axis];
}

static unsigned coverage_of_alpha(const band *const rows, const fragment *const pixel, const double alpha)
{
    const tx_pipeline *const pipeline = rows->pipeline;
    const double share = tx_clamp(tx_finite_value(alpha), 0, 1);
    const int32_t samples = rows->target->samples;
    const int32_t covered = pipeline->cover
                                ? pipeline->cover(pipeline->context, share, samples, pixel->x, pixel->y)
                                : (int32_t)rint(share * samples);
    return (1U << covered) - 1;
}

static void write_samples(const band *const rows, const tx_draw *const draw, const fragment *const pixel,
                          unsigned samples, const double color[4])
{
    const tx_pipeline *const pipeline = rows->pipeline;
    const tx_format format = rows->target->format;
    if (draw->alpha_to_coverage)
        samples &= coverage_of_alpha(rows, pixel, color[3]);
    for (; samples; samples &= samples - 1) {
        const ptrdiff_t slot = slot_of(rows, pixel->x, pixel->y) + __builtin_ctz(samples);
        uint8_t *const texel = rows->colors + slot * rows->texel_bytes, before[16];
        if (draw->depth.test && draw->depth.write)
            rows->depths[slot] = pixel->depths[__builtin_ctz(samples)];
        if (draw->kept_channels)
            memcpy(before, texel, (size_t)rows->texel_bytes);
        if (pipeline->blend)
            pipeline->blend(pipeline->context, format, draw, color, texel);
        else
            tx_blend_texel(format, draw, color, texel);
        if (draw->kept_channels)
            tx_texel_copy_channels(format, draw->kept_channels, before, texel);
    }
}

/* Shades once, at `place` in each pixel, for the samples in `served`. */
static void shade_samples(const band *const rows, const tx_shader *const shader,
                          const tx_triangle *const triangle, const fragment pixels[4], const int64_t place[2],
                          const unsigned served)
{
    tx_quad quad = {.x = (int64_t)pixels->x * TX_SUBPIXELS + place[0],
                    .y = (int64_t)pixels->y * TX_SUBPIXELS + place[1]};
    for (int p = 0; p < 4; p++) {
        if (!(pixels[p].alive & served))
            continue;
        quad.mask |= 1U << p;
        if (shader->draw->location != TX_LOCATION_CENTER)
            for (int axis = 0; axis < 2; axis++)
                quad.color_shift[p][axis] =
                    color_place(rows, shader->draw, pixels[p].covered, place, axis) - place[axis];
    }
    if (!quad.mask)
        return;
    double colors[4][4];
    tx_shade_quad(shader, triangle, &quad, colors);
    for (int p = 0; p < 4; p++)
        if ((quad.mask >> p) & 1)
            write_samples(rows, shader->draw, &pixels[p], pixels[p].alive & served, colors[p]);
}

/* A draw's shader, and the quads that are waiting for it if a kernel can run it. */
typedef struct quad_queue {
    const tx_batch_kernels *kernels; /* or NULL */
    tx_batch_shader batched;
    tx_quad_batch batch;
    fragment pixels[4 * TX_BATCH_QUADS];
} quad_queue;

static inline void write_texel(const band *const rows, const tx_draw *const draw, const fragment *const pixel,
                               uint8_t texel[16])
{
    for (unsigned samples = pixel->alive; samples; samples &= samples - 1) {
        const ptrdiff_t slot = slot_of(rows, pixel->x, pixel->y) + __builtin_ctz(samples);
        if (draw->depth.test && draw->depth.write)
            rows->depths[slot] = pixel->depths[__builtin_ctz(samples)];
        if (draw->kept_channels)
            tx_texel_copy_channels(rows->target->format, draw->kept_channels,
                                   rows->colors + slot * rows->texel_bytes, texel);
        /* A constant size spares the call. */
        if (rows->texel_bytes == 4)
            memcpy(rows->colors + slot * 4, texel, 4);
        else
            memcpy(rows->colors + slot * rows->texel_bytes, texel, (size_t)rows->texel_bytes);
    }
}

/* Sets what each wanted pixel is blended onto, and stops wanting those whose samples differ. */
static void find_destinations(const band *const rows, quad_queue *const queue)
{
    for (uint64_t left = queue->batch.wanted; left; left &= left - 1) {
        const int i = __builtin_ctzll(left);
        const fragment *const pixel = &queue->pixels[i];
        const uint8_t *const samples = rows->colors + slot_of(rows, pixel->x, pixel->y) * rows->texel_bytes;
        queue->batch.under[i] = samples + __builtin_ctz(pixel->alive) * rows->texel_bytes;
        for (unsigned others = pixel->alive & (pixel->alive - 1); others; others &= others - 1)
            if (memcmp(queue->batch.under[i], samples + __builtin_ctz(others) * rows->texel_bytes,
                       (size_t)rows->texel_bytes) != 0)
                queue->batch.wanted &= ~((uint64_t)1 << i);
    }
}

/* Shades the waiting quads, with the plain code for any pixel that the kernel is not sure of. */
static void flush_quads(const band *const rows, const tx_triangle *const triangle, quad_queue *const queue)
{
    const tx_shader *const shader = queue->batched.shader;
    uint8_t texels[4 * TX_BATCH_QUADS][16];
    const uint64_t alive = queue->batch.wanted;
    if (shader->draw->blend != TX_BLEND_NONE)
        find_destinations(rows, queue);
    const uint64_t sure = queue->kernels->shade(&queue->batched, triangle, &queue->batch, texels),
                   unsure = alive & ~sure;
    for (uint64_t left = sure; left; left &= left - 1) {
        fragment *const pixel = &queue->pixels[__builtin_ctzll(left)];
        write_texel(rows, shader->draw, pixel, texels[__builtin_ctzll(left)]);
        pixel->alive = 0;
    }
    for (size_t first = 0; first < 4 * queue->batch.count && unsure; first += 4)
        if ((unsure >> first) & 15)
            shade_samples(rows, shader, triangle, queue->pixels + first, rows->shade_at, ~0U);
    queue->batch.count = queue->batch.wanted = 0;
}

static void draw_quad(const band *const rows, const tx_triangle *const triangle, const int32_t x,
                      const int32_t y, quad_queue *const queue)
{
    const tx_shader *const shader = queue->batched.shader;
    tx_quad_batch *const batch = &queue->batch;
    fragment *const pixels = queue->pixels + 4 * batch->count;
    uint64_t alive = 0;
    for (int p = 0; p < 4; p++) {
        pixels[p].x = x + (p & 1);
        pixels[p].y = y + (p >> 1);
        test_samples(rows, &shader->draw->depth, triangle, &pixels[p]);
        alive |= (uint64_t)(pixels[p].alive != 0) << p;
    }
    if (!alive)
        return;
    if (queue->kernels) {
        batch->at[batch->count][0] = (int64_t)x * TX_SUBPIXELS + rows->shade_at[0];
        batch->at[batch->count][1] = (int64_t)y * TX_SUBPIXELS + rows->shade_at[1];
        batch->wanted |= alive << 4 * batch->count;
        if (++batch->count == TX_BATCH_QUADS)
            flush_quads(rows, triangle, queue);
    } else if (!tx_draw_shades_samples(shader->draw)) {
        shade_samples(rows, shader, triangle, pixels, rows->shade_at, ~0U);
    } else {
        for (int32_t s = 0; s < rows->target->samples; s++)
            shade_samples(rows, shader, triangle, pixels, rows->sample_at[s], 1U << s);
    }
}

/* Narrows a span of columns to those where the two rows from `y` on can be inside every edge. */
static void trim_columns(const tx_triangle *const triangle, const int32_t y, int64_t columns[2])
{
    for (int i = 0; i < 3; i++) {
        const int64_t *const edge = triangle->edge[i];
        if (edge[0] == 0)
            continue;
        /* Where the edge crosses the top or the bottom of the rows, whichever is farther out. */
        const int64_t row = (int64_t)(edge[1] > 0 ? y + 2 : y) * TX_SUBPIXELS,
                      crossing = -(edge[1] * row + edge[2]) / (edge[0] * TX_SUBPIXELS);
        if (edge[0] > 0 && crossing - 1 > columns[0])
            columns[0] = (crossing - 1) & ~1;
        if (edge[0] < 0 && crossing < columns[1])
            columns[1] = crossing;
    }
}

static void draw_triangle(const band *const rows, const tx_triangle *const triangle, quad_queue *const queue)
{
    /* A sample on a pixel's near edge can still touch a triangle that ends there. */
    const int32_t left = tx_imax(rows->first_column, (int32_t)(triangle->low[0] / TX_SUBPIXELS) - 1) & ~1;
    const int32_t top = tx_imax(rows->first_row, (int32_t)(triangle->low[1] / TX_SUBPIXELS) - 1) & ~1;
    const int32_t right = tx_imin(rows->end_column - 1, (int32_t)(triangle->high[0] / TX_SUBPIXELS));
    const int32_t bottom = tx_imin(rows->end_row - 1, (int32_t)(triangle->high[1] / TX_SUBPIXELS));
    for (int32_t y = top; y <= bottom; y += 2) {
        int64_t columns[2] = {left, right};
        trim_columns(triangle, y, columns);
        for (int64_t x = columns[0]; x <= columns[1]; x += 2)
            draw_quad(rows, triangle, (int32_t)x, y, queue);
    }
    if (queue->batch.count)
        flush_quads(rows, triangle, queue);
}

/* A cheap test that spares the set-up of most triangles when few pixels are drawn. */
static bool is_clear_of_band(const band *const rows, const tx_vertex vertices[3])
{
    const int32_t first[2] = {rows->first_column, rows->first_row},
                  end[2] = {rows->end_column, rows->end_row};
    unsigned beyond = 15;
    for (const tx_vertex *vertex = vertices; vertex < vertices + 3; vertex++) {
        unsigned sides = 0;
        for (int i = 0; i < 2 && vertex->position[3] > 0; i++) {
            const double at =
                ((double)vertex->position[i] / vertex->position[3] + 1) * rows->target->size[i] / 2;
            sides |= (unsigned)((at < first[i] - SNAP_MARGIN) | (at > end[i] + SNAP_MARGIN) << 1) << 2 * i;
        }
        beyond &= sides;
    }
    return beyond != 0;
}

static void draw_pass(const band *const rows, const tx_scene *const scene)
{
    quad_queue queue;
    queue.batch.count = queue.batch.wanted = 0;
    queue.batched.target = rows->target->format;
    queue.batched.target_loader = tx_texel_loader_for(rows->target->format);
    for (const tx_draw *draw = scene->draws; draw != scene->draws + scene->draw_count; draw++) {
        const tx_shader shader = tx_shader_make(rows->pipeline, draw);
        queue.kernels = tx_kernels_for_draw(&shader);
        queue.batched.shader = &shader;
        for (int m = 0; m < 2 && queue.kernels; m++)
            if (draw->maps[m].texture)
                queue.batched.loaders[m] = tx_texel_loader_for(draw->maps[m].texture->format);
        for (size_t v = 0; v < draw->vertex_count; v += 3) {
            if (is_clear_of_band(rows, draw->vertices + v))
                continue;
            tx_polygon polygon;
            tx_clip_triangle(draw->vertices + v, draw, rows->pipeline->guard_band ? TX_GUARD_BAND : 1,
                             &polygon);
            for (int32_t i = 2; i < polygon.count; i++) {
                const tx_clip_vertex *const fan[3] = {&polygon.vertices[0], &polygon.vertices[i - 1],
                                                      &polygon.vertices[i]};
                tx_triangle triangle;
                if (tx_triangle_setup(rows->pipeline, rows->target, draw, fan, &triangle))
                    draw_triangle(rows, &triangle, &queue);
            }
        }
    }
}

static void snap_point(const float point[2], int64_t out[2])
{
    for (int i = 0; i < 2; i++)
        out[i] = (int64_t)tx_min(rint((double)point[i] * TX_SUBPIXELS), TX_SUBPIXELS - 1);
}

void tx_band_draw(band *const rows, const tx_scene *const scene)
{
    const tx_target *const target = rows->target;
    for (int32_t s = 0; s < target->samples; s++) {
        float standard[2];
        tx_sample_position(target->samples, s, standard);
        snap_point(rows->pipeline->sample_positions && target->samples > 1
                       ? rows->pipeline->sample_positions[s]
                       : standard,
                   rows->sample_at[s]);
    }
    rows->shade_at[0] = rows->shade_at[1] = TX_SUBPIXELS / 2;
    for (int32_t pass = 0; pass < tx_imax(1, target->subsample_count); pass++) {
        rows->first_slot = pass;
        if (target->subsample_count) {
            snap_point((const float[2]){target->subsamples[pass].x, target->subsamples[pass].y},
                       rows->shade_at);
            memcpy(rows->sample_at[0], rows->shade_at, sizeof rows->shade_at);
        }
        draw_pass(rows, scene);
    }
    rows->first_slot = 0;
}
