/* The filter's arithmetic, and how well the whole fit predicts cases that it has not seen. */
#include "conformance/probe/session.h"
#include "util/os/libc.h"

#include <stdio.h>
#include <string.h>

#define FIT_LOOKUPS 96
#define QUICK_CASES_PER_GROUP 2

static tx_match fit_path(tx_probe_session *const session, tx_filter_path *const path)
{
    const tx_precision weights[2] = {path->weights, {0, TX_ROUND_NONE}};
    tx_model trial = session->fit->model;
    tx_match best = {-1, INFINITY, INFINITY};
    trial.path = *path;
    TX_EACH_COMBINATION(at, weights[0].rounding == TX_ROUND_NONE ? 1 : 2, TX_ARITHMETIC_COUNT, 2, 2, 2)
    {
        trial.path.weights = weights[at[0]];
        trial.path.arithmetic = (tx_arithmetic)at[1];
        trial.path.float_position = at[2];
        trial.path.wraps_first = at[3];
        trial.path.reciprocal = at[4];
        const tx_match match = tx_session_match(session, &trial);
        if (match.share < best.share || (match.share == best.share && match.rms_error >= best.rms_error))
            continue;
        best = match;
        *path = trial.path;
    }
    /* A mode that leaves the fixed-point path for the weights leaves it for the levels too. */
    if (path->weights.rounding != weights[0].rounding)
        path->mip = weights[1];
    return best;
}

void tx_fit_arithmetic(tx_probe_session *const session, json_t *const probe)
{
    json_t *const rows = json_array();
    json_object_set_new(probe, "arithmetic", rows);
    TX_EACH_COMBINATION(at, TX_BASIC_FORMATS, TX_WRAP_COUNT)
    {
        tx_entry entry = {.name = "fit", .lookups = tx_recipe(TX_TEXTURE_2D, (tx_format)at[0], TX_SIZE_NPOT)};
        tx_recipe_filter(&entry.lookups, TX_FILTER_LINEAR);
        tx_recipe_wrap(&entry.lookups, (tx_wrap)at[1]);
        if (!tx_session_entry(session, &entry))
            return;
        session->test.lookup_count = FIT_LOOKUPS;
        if (!tx_session_run(session))
            continue;
        tx_filter_path *const path = &session->fit->paths[TX_SHADER_FRAGMENT][at[0]][at[1]],
                              *const compute = &session->fit->paths[TX_SHADER_COMPUTE][at[0]][at[1]];
        const bool same_in_compute =
            compute->weights.bits == path->weights.bits && compute->mip.bits == path->mip.bits;
        const tx_match match = fit_path(session, path);
        if (same_in_compute)
            *compute = *path;
        json_array_append_new(
            rows, json_pack("{s:s, s:s, s:s, s:o, s:b, s:b, s:b, s:o}", "format",
                            tx_format_name((tx_format)at[0]), "wrap", tx_wrap_names[at[1]], "arithmetic",
                            tx_arithmetic_names[path->arithmetic], "weight_bits",
                            path->weights.rounding == TX_ROUND_NONE ? json_null()
                                                                    : json_integer(path->weights.bits),
                            "float_position", path->float_position, "wraps_first", path->wraps_first,
                            "reciprocal", path->reciprocal, "fit_share", tx_figure(match.share)));
    }
}

/* The probe measures only the basic formats. */
static tx_format measured_like(const tx_format format)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (format < TX_BASIC_FORMATS)
        return format;
    if (info->encoding == TX_ENCODING_UNORM && (info->bits[0] <= 8 || info->compression))
        return TX_FORMAT_RGBA8;
    return info->encoding == TX_ENCODING_SRGB ? TX_FORMAT_SRGB8_A8 : TX_FORMAT_RGBA32F;
}

tx_model tx_fit_model_for(const tx_fit *const fit, const tx_case *const test)
{
    tx_model model = fit->model;
    for (size_t i = tx_case_map_count(test); i-- > 0;) {
        const tx_map *const map = tx_case_map(test, i);
        if (!map->texture)
            continue;
        /* With unlike modes, the most general path must serve all axes. */
        const tx_filter_path *const paths =
            fit->paths[test->stage == TX_SHADER_COMPUTE][measured_like(map->texture->format)];
        model.path = paths[map->sampler.wrap[0]];
        for (int32_t axis = 1; axis < tx_texture_axes(map->texture->type); axis++)
            if (model.path.weights.rounding != TX_ROUND_NONE)
                model.path = paths[map->sampler.wrap[axis]];
    }
    return model;
}

/* Adds a case's values to its group's [cases, values, values predicted]. */
static void tally(json_t *const groups, const char *const group, const double values, const double share)
{
    if (!json_object_get(groups, group))
        json_object_set_new(groups, group, json_pack("[f, f, f]", 0.0, 0.0, 0.0));
    const double more[3] = {1, values, values * share};
    for (size_t i = 0; i < 3; i++) {
        json_t *const sum = json_array_get(json_object_get(groups, group), i);
        json_real_set(sum, json_real_value(sum) + more[i]);
    }
}

static bool is_plain_bilinear(const char *const name)
{
    return fnmatch("texact.wrap.2d.repeat.linear.rgba8.*", name, 0) == 0 ||
           fnmatch("texact.wrap.2d.clamp_to_edge.linear.rgba8.*", name, 0) == 0;
}

tx_status tx_fit_validate(const tx_runner *const device, const tx_fit *const fit,
                          const tx_catalogue *const catalogue, const bool whole_core, json_t **const out,
                          tx_error *const error)
{
    tx_probe_session session = {.device = device, .error = error};
    json_t *const groups = json_object();
    for (const tx_entry *entry = catalogue->entries; entry < catalogue->entries + catalogue->count; entry++) {
        char group[64];
        const char *const start = strchr(entry->name, '.') + 1;
        snprintf(group, sizeof group, "%.*s", (int)strcspn(start, "."), start);
        const bool enough = !whole_core && json_real_value(json_array_get(json_object_get(groups, group),
                                                                          0)) >= QUICK_CASES_PER_GROUP;
        const bool sampled = entry->core && !enough && strcmp(group, "showcase") != 0,
                   plain = is_plain_bilinear(entry->name);
        if ((!sampled && !plain) || !tx_session_entry(&session, entry) || !tx_session_run(&session))
            continue;
        const tx_model model = tx_fit_model_for(fit, &session.test);
        const double values = 4 * (double)tx_image_pixel_count(&session.outcome.image),
                     share = tx_session_match(&session, &model).share;
        if (plain)
            tally(groups, "rgba8_bilinear", values, share);
        if (sampled)
            tally(groups, group, values, share);
    }
    tx_session_clear(&session);
    *out = json_array();
    for (void *at = json_object_iter(groups); at; at = json_object_iter_next(groups, at)) {
        double cases, values, predicted;
        json_unpack(json_object_iter_value(at), "[f, f, f]", &cases, &values, &predicted);
        json_array_append_new(*out, json_pack("{s:s, s:i, s:o}", "group", json_object_iter_key(at), "cases",
                                              (int)cases, "share", tx_figure(predicted / values)));
    }
    json_decref(groups);
    return session.status;
}
