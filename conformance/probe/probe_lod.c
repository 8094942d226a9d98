/* The LOD offset and formula. */
#include "conformance/probe/session.h"

#define SIZE 256
#define ANGLES 72
#define SCALES 16 /* steps within one level */
#define SHEARED 384
#define OFFSET_STEPS 4096

static bool start_chain(tx_probe_session *const session, const size_t count)
{
    if (!tx_session_lookups(session,
                            &(const tx_texture_desc){TX_TEXTURE_2D, session->fine_format, {SIZE, SIZE}, 0},
                            tx_paint_level, count))
        return false;
    for (size_t i = 0; i < count; i++)
        session->test.lookups[i].coord[0] = session->test.lookups[i].coord[1] = 0.25f;
    return true;
}

/* The mean error over whole levels, where the shape of the weight curve cancels and only a truncation's
 * half step is left to take out. */
static void measure_offset(tx_probe_session *const session, json_t *const probe)
{
    if (!start_chain(session, OFFSET_STEPS))
        return;
    for (size_t i = 0; i < OFFSET_STEPS; i++)
        session->test.lookups[i].lod = 3 + 2 * ((float)i + 0.5f) / OFFSET_STEPS;
    if (!tx_session_run(session))
        return;
    const tx_precision precision = session->fit->paths[TX_SHADER_FRAGMENT][session->fine_format][0].mip;
    double sum = 0;
    for (size_t i = 0; i < OFFSET_STEPS; i++)
        sum += session->outcome.image.pixels[i][0] - tx_quantise(session->test.lookups[i].lod, precision);
    session->lod_offset = rint(sum / OFFSET_STEPS * 1024) / 1024;
    json_object_set_new(probe, "lod_offset", tx_figure(session->lod_offset));
    if (session->lod_offset != 0)
        session->fit->model.fault =
            (tx_fault){.kind = TX_FAULT_LOD_OFFSET, .which = TX_EVERY, .amount = session->lod_offset};
}

static double lod_of(const size_t i)
{
    return 3 + (double)(i % SCALES) / SCALES;
}

static void tabulate_errors(const tx_probe_session *const session, json_t *const lod)
{
    json_t *const by_angle = json_array(), *const by_scale = json_array();
    double least = INFINITY, most = -INFINITY;
    for (size_t angle = 0; angle < ANGLES; angle++) {
        double sum = 0;
        for (size_t i = angle * SCALES; i < (angle + 1) * SCALES; i++) {
            const double off = session->outcome.image.pixels[i][0] - lod_of(i);
            if (angle == 0)
                json_array_append_new(by_scale, tx_figure(off));
            sum += off;
            least = tx_min(least, off);
            most = tx_max(most, off);
        }
        json_array_append_new(by_angle, tx_figure(sum / SCALES));
    }
    json_object_set_new(lod, "min_error", tx_figure(least));
    json_object_set_new(lod, "max_error", tx_figure(most));
    json_object_set_new(lod, "error_by_angle", by_angle);
    json_object_set_new(lod, "error_by_scale", by_scale);
}

static tx_match fit_formula(tx_probe_session *const session)
{
    static const int32_t POWERS[] = {0, 1, 2, 4, 8};
    tx_model trial = session->fit->model;
    tx_match best = {0, INFINITY, INFINITY};
    trial.path =
        (tx_filter_path){.mip = session->fit->paths[TX_SHADER_FRAGMENT][session->fine_format][0].mip};
    TX_EACH_COMBINATION(at, TX_SCALE_RULE_COUNT, TX_COUNT(POWERS))
    {
        trial.scale_rule = (tx_scale_rule)at[0];
        trial.log_power = POWERS[at[1]];
        const tx_match match = tx_session_match(session, &trial);
        if (!(match.rms_error < best.rms_error))
            continue;
        best = match;
        session->fit->model.scale_rule = trial.scale_rule;
        session->fit->model.log_power = trial.log_power;
    }
    return best;
}

static void measure_formula(tx_probe_session *const session, json_t *const probe)
{
    const size_t regular = (size_t)ANGLES * SCALES;
    if (!start_chain(session, regular + SHEARED))
        return;
    tx_random random = {1};
    for (size_t i = 0; i < regular + SHEARED; i++) {
        tx_lookup *const lookup = &session->test.lookups[i];
        const size_t angle = i / SCALES;
        tx_session_set_gradients(session, lookup, exp2(lod_of(i)), exp2(lod_of(i)),
                                 360.0 * (double)angle / ANGLES);
        /* Only unequal, skewed gradients tell the longer one from the ellipse. */
        for (int k = 0; k < 4 && i >= regular; k++)
            (k < 2 ? lookup->ddx : lookup->ddy)[k % 2] = (float)(tx_random_range(&random, -16, 16) / SIZE);
    }
    if (!tx_session_run(session))
        return;
    const tx_match match = fit_formula(session);
    const tx_model *const model = &session->fit->model;
    json_t *const lod =
        json_pack("{s:s, s:i, s:o, s:b}", "formula", tx_scale_rule_names[model->scale_rule], "log_power",
                  model->log_power, "fit_error", tx_figure(match.max_error), "by_texact",
                  (session->outcome.own_stages & TX_STAGE_BIT(TX_STAGE_LOD)) != 0);
    tabulate_errors(session, lod);
    json_object_set_new(probe, "lod", lod);
}

static void measure_tie(tx_probe_session *const session, json_t *const probe)
{
    if (!start_chain(session, 16))
        return;
    session->test.map.sampler.mip = TX_MIP_NEAREST;
    session->test.lookups[0].lod = 2.5f;
    if (!tx_session_run(session))
        return;
    session->fit->model.ties_up = session->outcome.image.pixels[0][0] > 2.5f;
    json_object_set_new(probe, "mip_tie", json_string(session->fit->model.ties_up ? "up" : "down"));
}

void tx_probe_lod(tx_probe_session *const session, json_t *const probe)
{
    measure_offset(session, probe);
    measure_formula(session, probe);
    measure_tie(session, probe);
}
