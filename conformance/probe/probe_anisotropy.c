/* How good a device's anisotropic filter is. No API sets a bar, so nothing here gates. */
#include "conformance/probe/session.h"
#include "reference/math/elementary.h"

#define SIZE 128
#define ANGLES 72
#define PLACES 8 /* lookups at each angle */
#define MAJOR 32.0
#define PERIOD 8 /* texels, of the stripes */

/* Red varies along u and green along v; blue and alpha along the two diagonals. */
static void paint_stripes(const int32_t level, const int32_t x, const int32_t y, double color[4])
{
    (void)level;
    const int32_t phases[4] = {x, y, x + y, x - y};
    for (int c = 0; c < 4; c++)
        color[c] = 0.5 + 0.5 * tx_sin(360.0 * phases[c] / PERIOD);
}

static bool run_footprints(tx_probe_session *const session, tx_painter *const paint, const int32_t degree,
                           const bool implicit)
{
    if (!tx_session_lookups(session,
                            &(const tx_texture_desc){TX_TEXTURE_2D, session->fine_format, {SIZE, SIZE}, 0},
                            paint, (size_t)ANGLES * PLACES))
        return false;
    tx_case *const test = &session->test;
    if (paint == paint_stripes)
        tx_texture_generate_mips(test->map.texture, TX_REDUCE_BOX, NULL);
    test->map.sampler.max_anisotropy = (float)degree;
    test->map.sampler.wrap[0] = test->map.sampler.wrap[1] = TX_WRAP_REPEAT;
    test->implicit = implicit;
    for (int32_t i = 0; i < ANGLES * PLACES; i++) {
        const int32_t angle = i / PLACES, place = paint == paint_stripes ? i % PLACES : 0;
        test->lookups[i] = (tx_lookup){
            .coord = {(float)(40.3 + place) / SIZE, (float)(50.7 + 2 * place + 0.37 * place) / SIZE}};
        tx_session_set_gradients(session, &test->lookups[i], MAJOR, MAJOR / 16, 360.0 * angle / ANGLES);
    }
    return tx_session_run(session);
}

/* The amplitude of a channel over the lookups at one angle, as a share of the stripes' own. */
static double contrast(const tx_image *const image, const int32_t angle, const int channel)
{
    double squares = 0;
    for (int32_t i = angle * PLACES; i < (angle + 1) * PLACES; i++)
        squares += (image->pixels[i][channel] - 0.5) * (image->pixels[i][channel] - 0.5);
    return sqrt(8 * squares / PLACES);
}

static void measure_quality(tx_probe_session *const session, json_t *const row)
{
    const tx_case *const test = &session->test;
    const tx_image *const image = &session->outcome.image;
    tx_sampler truth_sampler = test->map.sampler;
    truth_sampler.footprint = TX_FOOTPRINT_INTEGRAL;
    tx_image truth;
    if (session->status == TX_OK)
        session->status = tx_image_create(&truth, image->width, 1, session->error);
    if (session->status != TX_OK)
        return;
    /* The stripes repeat every 90 degrees. */
    const size_t count = test->lookup_count / 4;
    session->status = tx_sample(test->map.texture, &truth_sampler, NULL, test->lookups, count, truth.pixels,
                                session->error);
    double squares = 0;
    for (size_t i = 0; i < 4 * count; i++)
        squares += pow(image->pixels[i / 4][i % 4] - truth.pixels[i / 4][i % 4], 2);
    json_object_set_new(row, "rms_error", tx_figure(sqrt(squares / (4 * (double)count))));
    json_object_set_new(
        row, "kept_across",
        json_pack("[o, o]", tx_figure(contrast(image, 0, 1) / contrast(&truth, 0, 1)),
                  tx_figure(contrast(image, ANGLES / 8, 3) / contrast(&truth, ANGLES / 8, 3))));
    json_object_set_new(
        row, "left_along",
        json_pack("[o, o]", tx_figure(contrast(image, 0, 0)), tx_figure(contrast(image, ANGLES / 8, 2))));
    tx_image_destroy(&truth);
}

void tx_probe_anisotropy(tx_probe_session *const session, json_t *const probe)
{
    json_t *const rows = json_array();
    json_object_set_new(probe, "anisotropy", rows);
    TX_EACH_COMBINATION(at, 4, 2)
    {
        const int32_t degree = 2 << at[0];
        if ((!session->thorough && degree < 16) || !run_footprints(session, tx_paint_level, degree, at[1]))
            continue;
        json_t *const ratios = json_array();
        for (size_t angle = 0; angle < ANGLES; angle++)
            json_array_append_new(ratios,
                                  tx_figure(MAJOR / exp2(session->outcome.image.pixels[angle * PLACES][0] -
                                                         session->lod_offset)));
        json_t *const row = json_pack("{s:i, s:s, s:o}", "degree", degree, "gradients",
                                      at[1] ? "implicit" : "explicit", "ratio_by_angle", ratios);
        if (run_footprints(session, paint_stripes, degree, at[1]))
            measure_quality(session, row);
        json_array_append_new(rows, row);
    }
}
