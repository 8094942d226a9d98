/* Derivatives, snapping, the fill rule and blending, each found by trying every model of it. */
#include "conformance/judge/deviation.h"
#include "conformance/probe/session.h"
#include "reference/stages/pipeline.h"

static void receding(tx_scene_builder *const builder, const int32_t choice[4])
{
    (void)choice;
    tx_build_target(builder, 16, 16, TX_FORMAT_RGBA32F);
    tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE)->output = TX_OUTPUT_DERIVATIVES;
    tx_vertex corners[3] = {tx_vertex_at(builder, 0, 0, 0.5, 1), tx_vertex_at(builder, 16, 0, 0.5, 4),
                            tx_vertex_at(builder, 0, 15.75, 0.5, 2)};
    corners[1].coord[0] = corners[2].coord[1] = 1;
    tx_build_triangle(builder, corners);
}

/* Squares whose corners lie ever closer to samples, from an eighth of a pixel down to exactly on them. */
static void near_samples(tx_scene_builder *const builder, const int32_t choice[4])
{
    (void)choice;
    tx_build_target(builder, 64, 64, TX_FORMAT_RGBA8);
    tx_build_draw(builder, TX_INTERPOLATE_FLAT, TX_BLEND_NONE);
    for (int cell = 0; cell < 256; cell++) {
        double box[4];
        for (int side = 0; side < 4; side++) {
            const double miss =
                cell % 9 == 8 ? 0 : ldexp(tx_random_range(&builder->random, -1, 1), -3 - cell % 9);
            const int place = side % 2 ? cell / 16 : cell % 16;
            box[side] = 4 * place + (side < 2 ? 0.5 : 2.5) + rint(miss * 4096) / 4096;
        }
        tx_build_rectangle(builder, box, 0.5, (const float[4]){1, 1, 1, 1});
    }
}

static void layered(tx_scene_builder *const builder, const int32_t choice[4])
{
    (void)choice;
    tx_build_target(builder, 16, 16, TX_FORMAT_RGBA8);
    for (int layer = 0; layer < 2; layer++) {
        tx_build_draw(builder, TX_INTERPOLATE_FLAT, layer ? TX_BLEND_OVER : TX_BLEND_NONE);
        for (int cell = 0; cell < 256; cell++) {
            const int x = cell % 16, y = cell / 16;
            tx_vertex paint;
            tx_paint(builder, &paint, 0, 1);
            for (int c = 0; c < 3 && layer; c++)
                paint.color[c] *= paint.color[3];
            tx_build_rectangle(builder, (const double[4]){x, y, x + 1, y + 1}, 0.5, paint.color);
        }
    }
}

#define CONSTANT_ATTRIBUTE 0.7f

static void constant_attribute(tx_scene_builder *const builder, const int32_t choice[4])
{
    (void)choice;
    tx_build_target(builder, 64, 64, TX_FORMAT_RGBA32F)->clear[0] = CONSTANT_ATTRIBUTE;
    tx_build_draw(builder, TX_INTERPOLATE_PERSPECTIVE, TX_BLEND_NONE);
    tx_vertex corners[3] = {tx_vertex_at(builder, 1, 2, 0.5, 1), tx_vertex_at(builder, 63, 5, 0.5, 2),
                            tx_vertex_at(builder, 9, 62, 0.5, 4)};
    for (int i = 0; i < 3; i++)
        corners[i].color[0] = CONSTANT_ATTRIBUTE;
    tx_build_triangle(builder, corners);
}

static void measure_drift(tx_probe_session *const session, json_t *const probe)
{
    if (!tx_session_entry(session, &(const tx_entry){.name = "probe", .scene = constant_attribute}) ||
        !tx_session_run(session))
        return;
    double most = 0;
    for (size_t i = 0; i < tx_image_pixel_count(&session->outcome.image); i++)
        most = tx_max(most, tx_ulp_distance(session->outcome.image.pixels[i][0], CONSTANT_ATTRIBUTE));
    json_object_set_new(probe, "constant_drift_ulp", json_integer((json_int_t)most));
}

/* Sets one combination of a stage's parameters. */
typedef void tuner(tx_model *model, const int32_t at[3]);

static bool fit_stage(tx_probe_session *const session, tx_scene_recipe *const recipe, tuner *const tune,
                      const int32_t lengths[3], tx_match *const best)
{
    if (!tx_session_entry(session, &(const tx_entry){.name = "probe", .scene = recipe}) ||
        !tx_session_run(session))
        return false;
    *best = (tx_match){0, INFINITY, INFINITY};
    TX_EACH_COMBINATION(at, lengths[0], lengths[1], lengths[2])
    {
        tx_model trial = session->fit->model;
        tune(&trial, at);
        const tx_match match = tx_session_match(session, &trial);
        if (!(match.rms_error < best->rms_error))
            continue;
        *best = match;
        session->fit->model = trial;
    }
    return true;
}

static void tune_derivatives(tx_model *const model, const int32_t at[3])
{
    model->coarse = at[0] > 0;
    model->coarse_pixel = tx_imax(0, at[0] - 1);
}

static void tune_raster(tx_model *const model, const int32_t at[3])
{
    model->subpixel_bits = 8 - at[0];
    model->snap_truncates = at[1];
    model->fill_rule = (tx_fill_rule)at[2];
}

static void tune_blend(tx_model *const model, const int32_t at[3])
{
    model->blend_operands = (tx_rounding)at[0];
    model->store_truncates = at[1];
}

void tx_probe_pipeline(tx_probe_session *const session, json_t *const probe)
{
    const tx_model *const model = &session->fit->model;
    tx_match match;
    measure_drift(session, probe);
    if (fit_stage(session, near_samples, tune_raster, (const int32_t[3]){5, 2, 4}, &match))
        json_object_set_new(probe, "raster",
                            json_pack("{s:i, s:s, s:s, s:o, s:b}", "subpixel_bits", model->subpixel_bits,
                                      "snap", model->snap_truncates ? "down" : "nearest", "fill_rule",
                                      tx_fill_rule_names[model->fill_rule], "fit_share",
                                      tx_figure(match.share), "by_texact",
                                      (session->outcome.own_stages & TX_STAGE_BIT(TX_STAGE_COVERAGE)) != 0));
    if (fit_stage(session, receding, tune_derivatives, (const int32_t[3]){5, 1, 1}, &match))
        json_object_set_new(probe, "derivatives",
                            json_string(match.max_error > 1e-4 ? "neither"
                                        : model->coarse        ? "coarse"
                                                               : "fine"));
    if (!fit_stage(session, layered, tune_blend, (const int32_t[3]){3, 2, 1}, &match))
        return;
    const tx_match exact = tx_session_match(session, &(const tx_model){0});
    json_object_set_new(probe, "blend",
                        json_pack("{s:s, s:s, s:o, s:o, s:o}", "operands",
                                  model->blend_operands == TX_ROUND_NONE   ? "float"
                                  : model->blend_operands == TX_ROUND_DOWN ? "8_bits_truncated"
                                                                           : "8_bits_rounded",
                                  "store", model->store_truncates ? "down" : "nearest", "fit_share",
                                  tx_figure(match.share), "misrounded", tx_figure(1 - exact.share),
                                  "max_codes", tx_figure(rint(255 * exact.max_error))));
}
