/* Walks a scene's triangles over a band of rows: coverage, depth test, blend, resolve. */
#include "reference/src/fp_env.h"
#include "reference/stages/pipeline.h"
#include "reference/stages/units.h"

#include <stdlib.h>
#include <string.h>

#define BAND_BYTES (4 << 20) /* bounds memory whatever the target's size and sample count */
#define GUARD_BAND 16

typedef struct band {
    const tx_pipeline *pipeline;
    const tx_target *target;
    int32_t first_row, end_row;
    int32_t slots; /* samples or subsamples stored per pixel */
    ptrdiff_t texel_bytes;
    uint8_t *colors;
    float *depths;
    /* The current pass shades at one point and tests `samples` points, stored from first_slot on. */
    int32_t first_slot;
    int64_t shade_at[2], sample_at[16][2];
} band;

static ptrdiff_t slot_of(const band *const rows, const int32_t x, const int32_t y)
{
    return ((ptrdiff_t)(y - rows->first_row) * rows->target->size[0] + x) * rows->slots + rows->first_slot;
}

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

static void test_samples(const band *const rows, const tx_depth_state *const depth,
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
    const double dither =
        rows->pipeline->dithers_coverage ? (pixel->x % 2 + 2 * (pixel->y % 2) - 1.5) / 4 : 0;
    return (1U << (int)rint(tx_clamp(tx_finite_value(alpha), 0, 1) * rows->target->samples + dither)) - 1;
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
        for (int axis = 0; axis < 2 && shader->draw->location != TX_LOCATION_CENTER; axis++)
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

static void draw_quad(const band *const rows, const tx_shader *const shader,
                      const tx_triangle *const triangle, const int32_t x, const int32_t y)
{
    fragment pixels[4];
    for (int p = 0; p < 4; p++) {
        pixels[p].x = x + (p & 1);
        pixels[p].y = y + (p >> 1);
        test_samples(rows, &shader->draw->depth, triangle, &pixels[p]);
    }
    if (!tx_draw_shades_samples(shader->draw))
        shade_samples(rows, shader, triangle, pixels, rows->shade_at, ~0U);
    for (int32_t s = 0; s < rows->target->samples && tx_draw_shades_samples(shader->draw); s++)
        shade_samples(rows, shader, triangle, pixels, rows->sample_at[s], 1U << s);
}

static void draw_triangle(const band *const rows, const tx_shader *const shader,
                          const tx_triangle *const triangle)
{
    /* A sample on a pixel's near edge can still touch a triangle that ends there. */
    const int32_t left = tx_imax(0, (int32_t)(triangle->low[0] / TX_SUBPIXELS) - 1) & ~1;
    const int32_t top = tx_imax(rows->first_row, (int32_t)(triangle->low[1] / TX_SUBPIXELS) - 1) & ~1;
    const int32_t right = tx_imin(rows->target->size[0] - 1, (int32_t)(triangle->high[0] / TX_SUBPIXELS));
    const int32_t bottom = tx_imin(rows->end_row - 1, (int32_t)(triangle->high[1] / TX_SUBPIXELS));
    for (int32_t y = top; y <= bottom; y += 2)
        for (int32_t x = left; x <= right; x += 2)
            draw_quad(rows, shader, triangle, x, y);
}

static void draw_pass(const band *const rows, const tx_scene *const scene)
{
    for (const tx_draw *draw = scene->draws; draw != scene->draws + scene->draw_count; draw++) {
        const tx_shader shader = tx_shader_make(rows->pipeline, draw);
        for (size_t v = 0; v < draw->vertex_count; v += 3) {
            tx_polygon polygon;
            tx_clip_triangle(draw->vertices + v, draw, rows->pipeline->guard_band ? GUARD_BAND : 1, &polygon);
            for (int32_t i = 2; i < polygon.count; i++) {
                const tx_clip_vertex *const fan[3] = {&polygon.vertices[0], &polygon.vertices[i - 1],
                                                      &polygon.vertices[i]};
                tx_triangle triangle;
                if (tx_triangle_setup(rows->pipeline, rows->target, draw, fan, &triangle))
                    draw_triangle(rows, &shader, &triangle);
            }
        }
    }
}

static void snap_point(const float point[2], int64_t out[2])
{
    for (int i = 0; i < 2; i++)
        out[i] = (int64_t)tx_min(rint((double)point[i] * TX_SUBPIXELS), TX_SUBPIXELS - 1);
}

static void draw_band(band *const rows, const tx_scene *const scene)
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

static void clear_band(const band *const rows)
{
    const float *const clear = rows->target->clear;
    tx_texel_encode(rows->target->format, (const double[4]){clear[0], clear[1], clear[2], clear[3]},
                    rows->colors);
    const ptrdiff_t slots = slot_of(rows, 0, rows->end_row);
    for (ptrdiff_t i = 0; i < slots; i++)
        rows->depths[i] = 1;
    for (ptrdiff_t done = 1; done < slots; done *= 2)
        memcpy(rows->colors + done * rows->texel_bytes, rows->colors,
               (size_t)((done < slots - done ? done : slots - done) * rows->texel_bytes));
}

static void resolve_band(const band *const rows, tx_image *const image)
{
    const tx_target *const target = rows->target;
    const tx_pipeline *const pipeline = rows->pipeline;
    const ptrdiff_t first = (ptrdiff_t)rows->first_row * image->width,
                    end = (ptrdiff_t)rows->end_row * image->width;
    const ptrdiff_t pixel_bytes = rows->slots * rows->texel_bytes;
    double scale[4], units[4];
    for (int32_t c = 0; c < 4; c++)
        scale[c] = tx_format_scale(target->format, c);
    for (ptrdiff_t i = first; i < end; i++) {
        uint8_t *const samples = rows->colors + (i - first) * pixel_bytes;
        if (target->samples > 1 && pipeline->resolve)
            pipeline->resolve(pipeline->context, target->format, samples, rows->slots, samples);
        else if (rows->slots > 1 &&
                 memcmp(samples, samples + rows->texel_bytes, (size_t)(pixel_bytes - rows->texel_bytes)) != 0)
            tx_resolve_texel(target->format, samples, target->subsample_count ? target->subsamples : NULL,
                             rows->slots, samples);
        tx_texel_load_units(target->format, samples, units);
        for (int c = 0; c < 4; c++)
            image->pixels[i][c] = tx_round_float(units[c] / scale[c]);
    }
}

tx_status tx_pipeline_render(const tx_pipeline *const pipeline, const tx_scene *const scene,
                             const int32_t first, const int32_t count, tx_image *const image,
                             tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    TX_TRY(tx_scene_validate(scene, error));
    const tx_target *const target = &scene->target;
    if (!image || !image->pixels || image->width != target->size[0] || image->height != target->size[1])
        return TX_FAIL(error, TX_INVALID, "the image must have the target's size");
    if (first < 0 || count < 0 || count > image->height - first)
        return TX_FAIL(error, TX_INVALID, "%d rows from row %d do not fit in %d", count, first,
                       image->height);
    band rows = {.pipeline = pipeline,
                 .target = target,
                 .slots = tx_imax(target->samples, target->subsample_count),
                 .texel_bytes = tx_format_describe(target->format)->bytes};
    const size_t row_slots = (size_t)image->width * (size_t)rows.slots;
    const int32_t height = tx_imin(
        image->height, tx_imax(2, (int32_t)(BAND_BYTES / (row_slots * (size_t)rows.texel_bytes)) & ~1));
    rows.colors = malloc(row_slots * (size_t)height * (size_t)rows.texel_bytes);
    rows.depths = malloc(row_slots * (size_t)height * sizeof *rows.depths);
    const bool allocated = rows.colors && rows.depths;
    for (rows.first_row = first; allocated && rows.first_row < first + count; rows.first_row += height) {
        rows.end_row = tx_imin(rows.first_row + height, first + count);
        clear_band(&rows);
        draw_band(&rows, scene);
        resolve_band(&rows, image);
    }
    free(rows.colors);
    free(rows.depths);
    return allocated ? TX_OK : TX_OUT_OF_MEMORY(error);
}

tx_status tx_scene_render_rows(const tx_scene *const scene, const int32_t first, const int32_t count,
                               tx_image *const image, tx_error *const error)
{
    static const tx_pipeline EXACT = {0};
    return tx_pipeline_render(&EXACT, scene, first, count, image, error);
}

tx_status tx_scene_render(const tx_scene *const scene, tx_image *const out, tx_error *const error)
{
    if (out)
        *out = (tx_image){0};
    TX_TRY(tx_scene_validate(scene, error));
    TX_TRY(tx_image_create(out, scene->target.size[0], scene->target.size[1], error));
    const tx_status status = tx_scene_render_rows(scene, 0, scene->target.size[1], out, error);
    if (status != TX_OK)
        tx_image_destroy(out);
    return status;
}
