#include "bench.h"
#include "deviation.h"
#include "elementary.h"

#include <stdlib.h>

void tx_bench_clear(tx_bench *const bench)
{
    tx_case_destroy(&bench->test);
    tx_image_destroy(&bench->outcome.image);
}

bool tx_bench_lookups(tx_bench *const bench, const tx_texture_desc *const desc, tx_painter *const paint,
                      const size_t count)
{
    tx_case *const test = &bench->test;
    tx_bench_clear(bench);
    if (bench->status == TX_OK)
        bench->status = tx_texture_create(desc, &test->map.texture, bench->error);
    test->lookups = calloc(count, sizeof *test->lookups);
    if (!test->lookups)
        bench->status = TX_OUT_OF_MEMORY(bench->error);
    if (bench->status != TX_OK)
        return false;
    test->lookup_count = count;
    test->map.sampler = tx_mipped_recipe(TX_TEXTURE_2D, desc->format, TX_SIZE_POT, TX_LODS_ZERO).sampler;
    test->map.sampler.wrap[0] = test->map.sampler.wrap[1] = TX_WRAP_CLAMP_TO_EDGE;
    const tx_texture *const texture = test->map.texture;
    for (int32_t k = 0; k < texture->level_count; k++) {
        const tx_level *const level = &texture->levels[k];
        for (int32_t i = 0; i < level->size[0] * level->size[1]; i++) {
            double color[4];
            paint(k, i % level->size[0], i / level->size[0], color);
            tx_texel_encode(texture->format, color,
                            tx_level_texel(texture, level, i % level->size[0], i / level->size[0], 0));
        }
    }
    return true;
}

bool tx_bench_entry(tx_bench *const bench, const tx_entry *const entry)
{
    tx_bench_clear(bench);
    if (bench->status == TX_OK)
        bench->status = tx_entry_build(entry, &bench->test, bench->error);
    return bench->status == TX_OK;
}

bool tx_bench_run(tx_bench *const bench)
{
    tx_image_destroy(&bench->outcome.image);
    if (bench->status == TX_OK)
        bench->status = tx_case_finish(&bench->test, bench->error);
    return bench->status == TX_OK &&
           bench->device->run(bench->device->context, &bench->test, &bench->outcome, NULL) == TX_OK;
}

tx_match tx_bench_match(tx_bench *const bench, const tx_model *const model)
{
    tx_outcome predicted = {0};
    if (bench->status == TX_OK)
        bench->status = tx_model_run(model, &bench->test, &predicted, bench->error);
    if (bench->status != TX_OK)
        return (tx_match){0, INFINITY, INFINITY};
    const tx_deviation deviation =
        tx_deviation_measure(&predicted.image, &bench->outcome.image, TX_FORMAT_RGBA32F, NULL, 0);
    const tx_match match = {deviation.histogram[0] / (4.0 * (double)tx_image_pixel_count(&predicted.image)),
                            pow(10, -deviation.psnr / 20), deviation.max_error};
    tx_image_destroy(&predicted.image);
    return match;
}

void tx_paint_level(const int32_t level, const int32_t x, const int32_t y, double color[4])
{
    (void)x;
    (void)y;
    color[0] = color[1] = color[2] = color[3] = level;
}

void tx_bench_aim(const tx_bench *const bench, tx_lookup *const lookup, const double major,
                  const double minor, const double angle)
{
    const double size = bench->test.map.texture->levels[0].size[0], cosine = tx_cos(angle) / size,
                 sine = tx_sin(angle) / size;
    lookup->has_gradients = 1;
    lookup->ddx[0] = (float)(major * cosine);
    lookup->ddx[1] = (float)(major * sine);
    lookup->ddy[0] = (float)(-minor * sine);
    lookup->ddy[1] = (float)(minor * cosine);
}

json_t *tx_figure(const double value)
{
    return isfinite(value) ? json_real(rint(value * 1e6) / 1e6 + 0.0) : json_null();
}

static json_t *advertised(const int32_t bits)
{
    return bits ? json_integer(bits) : json_null();
}

tx_status tx_probe(const tx_runner *const device, const bool thorough, tx_fit *const fit, json_t **const out,
                   tx_error *const error)
{
    const tx_limits *const limits = &device->limits;
    *fit = (tx_fit){.model = {.name = "fitted", .limits = *limits, .float_varyings = true}};
    tx_bench bench = {
        .device = device, .thorough = thorough, .fit = fit, .fine_format = TX_FORMAT_RGBA16F, .error = error};
    *out = json_pack("{s:{s:o, s:o, s:o}}", "advertised", "subtexel_bits", advertised(limits->subtexel_bits),
                     "mip_bits", advertised(limits->mip_bits), "subpixel_bits",
                     advertised(limits->subpixel_bits));
    tx_probe_filters(&bench, *out);
    tx_probe_lod(&bench, *out);
    tx_probe_anisotropy(&bench, *out);
    tx_probe_pipeline(&bench, *out);
    if (thorough)
        tx_fit_arithmetic(&bench, *out);
    tx_bench_clear(&bench);
    if (bench.status == TX_OK)
        return TX_OK;
    json_decref(*out);
    *out = NULL;
    return bench.status;
}
