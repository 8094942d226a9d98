#include "conformance/probe/session.h"
#include "conformance/judge/deviation.h"
#include "reference/math/elementary.h"

#include <stdlib.h>
#include <string.h>

void tx_session_clear(tx_probe_session *const session)
{
    tx_case_destroy(&session->test);
    tx_image_destroy(&session->outcome.image);
}

bool tx_session_lookups(tx_probe_session *const session, const tx_texture_desc *const desc,
                        tx_painter *const paint, const size_t count)
{
    tx_case *const test = &session->test;
    tx_session_clear(session);
    if (session->status == TX_OK)
        session->status = tx_texture_create(desc, &test->map.texture, session->error);
    test->lookups = calloc(count, sizeof *test->lookups);
    if (!test->lookups)
        session->status = TX_OUT_OF_MEMORY(session->error);
    if (session->status != TX_OK)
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

bool tx_session_entry(tx_probe_session *const session, const tx_entry *const entry)
{
    tx_session_clear(session);
    if (session->status == TX_OK)
        session->status = tx_entry_build(entry, &session->test, session->error);
    return session->status == TX_OK;
}

bool tx_session_run(tx_probe_session *const session)
{
    tx_image_destroy(&session->outcome.image);
    if (session->status == TX_OK)
        session->status = tx_case_finish(&session->test, session->error);
    return session->status == TX_OK &&
           session->device->run(session->device->context, &session->test, &session->outcome, NULL) == TX_OK;
}

tx_match tx_session_match(tx_probe_session *const session, const tx_model *const model)
{
    tx_outcome predicted = {0};
    if (session->status == TX_OK)
        session->status = tx_model_run(model, &session->test, &predicted, session->error);
    if (session->status != TX_OK)
        return (tx_match){0, INFINITY, INFINITY};
    const tx_deviation deviation =
        tx_deviation_measure(&predicted.image, &session->outcome.image, TX_FORMAT_RGBA32F, NULL, 0);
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

void tx_session_set_gradients(const tx_probe_session *const session, tx_lookup *const lookup,
                              const double major, const double minor, const double angle)
{
    const double size = session->test.map.texture->levels[0].size[0], cosine = tx_cos(angle) / size,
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
