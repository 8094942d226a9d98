/* Renders a scene band by band: clear, draw, resolve. */
#include "reference/math/fp_env.h"
#include "reference/raster/band.h"
#include "reference/stages/texel_vectors.h"

#include <stdlib.h>
#include <string.h>

#define BAND_BYTES (4 << 20) /* bounds memory whatever the target's size and sample count */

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

static void resolve_row(const band *const rows, const tx_texel_loader *const loader, const int32_t y,
                        float (*const out)[4])
{
    const tx_target *const target = rows->target;
    const tx_pipeline *const pipeline = rows->pipeline;
    const ptrdiff_t pixel_bytes = rows->slots * rows->texel_bytes;
    double scale[4];
    for (int32_t c = 0; c < 4; c++)
        scale[c] = tx_format_scale(target->format, c);
    for (int32_t x = rows->first_column; x < rows->end_column; x++) {
        uint8_t *const samples = rows->colors + slot_of(rows, x, y) * rows->texel_bytes;
        if (target->samples > 1 && pipeline->resolve)
            pipeline->resolve(pipeline->context, target->format, samples, rows->slots, samples);
        else if (rows->slots > 1 &&
                 memcmp(samples, samples + rows->texel_bytes, (size_t)(pixel_bytes - rows->texel_bytes)) != 0)
            tx_resolve_texel(target->format, samples, target->subsample_count ? target->subsamples : NULL,
                             rows->slots, samples);
        const rgba_single color =
            rgba_narrow(tx_load_units(loader->layout, loader, samples, 0) / rgba_load(scale)) + 0.0f;
        memcpy(out[x], &color, sizeof color);
        /* The loader does not tell an infinity from a NaN. */
        if (!isfinite(color[0] + color[1] + color[2] + color[3]))
            tx_texel_decode(target->format, samples, out[x]);
    }
}

tx_status tx_pipeline_render(const tx_pipeline *const pipeline, const tx_scene *const scene,
                             const tx_window *const window, tx_image *const image, tx_error *const error)
{
    TX_DEFAULT_FP_ENV;
    const int32_t first = window->first[1], count = window->size[1];
    TX_TRY(tx_scene_validate(scene, error));
    const tx_target *const target = &scene->target;
    if (!image || !image->pixels || image->width != target->size[0] || image->height != target->size[1])
        return TX_FAIL(error, TX_INVALID, "the image must have the target's size");
    if (first < 0 || count < 0 || count > image->height - first)
        return TX_FAIL(error, TX_INVALID, "%d rows from row %d do not fit in %d", count, first,
                       image->height);
    band rows = {.pipeline = pipeline,
                 .target = target,
                 .first_column = window->first[0],
                 .end_column = window->first[0] + window->size[0],
                 .slots = tx_imax(target->samples, target->subsample_count),
                 .texel_bytes = tx_format_describe(target->format)->bytes};
    const size_t row_slots = (size_t)image->width * (size_t)rows.slots;
    const int32_t height = tx_imin(
        image->height, tx_imax(2, (int32_t)(BAND_BYTES / (row_slots * (size_t)rows.texel_bytes)) & ~1));
    rows.colors = malloc(row_slots * (size_t)height * (size_t)rows.texel_bytes);
    rows.depths = malloc(row_slots * (size_t)height * sizeof *rows.depths);
    const tx_texel_loader loader = tx_texel_loader_for(target->format);
    const bool allocated = rows.colors && rows.depths;
    if (allocated)
        for (rows.first_row = first; rows.first_row < first + count; rows.first_row += height) {
            rows.end_row = tx_imin(rows.first_row + height, first + count);
            clear_band(&rows);
            tx_band_draw(&rows, scene);
            for (int32_t y = rows.first_row; y < rows.end_row; y++)
                resolve_row(&rows, &loader, y, image->pixels + (ptrdiff_t)y * image->width);
        }
    free(rows.colors);
    free(rows.depths);
    return allocated ? TX_OK : TX_OUT_OF_MEMORY(error);
}

tx_status tx_scene_render_rows(const tx_scene *const scene, const int32_t first, const int32_t count,
                               tx_image *const image, tx_error *const error)
{
    static const tx_pipeline EXACT = {0};
    return tx_pipeline_render(
        &EXACT, scene, &(const tx_window){{0, first}, {image ? image->width : 0, count}}, image, error);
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
