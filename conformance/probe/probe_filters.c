/* Sub-texel and mip precision, where nearest switches, and sRGB. */
#include "conformance/probe/session.h"

#define SWEEP_BITS 12
#define SWEEP (1 << SWEEP_BITS)
#define NEAREST_SPAN 0.25 /* texels, centred on the edge */

static double swept(const size_t i)
{
    return ((double)i + 0.5) / SWEEP;
}

static void paint_edge(const int32_t level, const int32_t x, const int32_t y, double color[4])
{
    tx_paint_level(level + x, x, y, color);
}

/* The places where a rising sweep changes give its grid away, however the values themselves are rounded:
 * they lie on the grid if positions are truncated, and halfway between if they are rounded. */
static tx_precision find_precision(const tx_image *const sweep)
{
    double bias = 0;
    for (size_t i = 0; i < SWEEP; i++)
        bias += sweep->pixels[i][0] - swept(i);
    for (int32_t bits = 0; bits < SWEEP_BITS; bits++) {
        const size_t period = (size_t)SWEEP >> bits;
        bool on_grid = true, halfway = true;
        for (size_t i = 1; i < SWEEP; i++) {
            if (sweep->pixels[i][0] == sweep->pixels[i - 1][0])
                continue;
            on_grid = on_grid && i % period == 0;
            halfway = halfway && i % period == period / 2;
        }
        if (on_grid)
            return (tx_precision){bits, bias > 0 ? TX_ROUND_UP : TX_ROUND_DOWN};
        if (halfway)
            return (tx_precision){bits, TX_ROUND_NEAREST};
    }
    return (tx_precision){0, TX_ROUND_NONE};
}

static json_t *curve(const tx_image *const sweep, const size_t first, const size_t stride, const size_t count)
{
    json_t *const points = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(points, tx_figure(sweep->pixels[first + i * stride][0]));
    return points;
}

static void set_precision(json_t *const row, const char *const bits_key, const char *const rounding_key,
                          const tx_precision precision)
{
    json_object_set_new(row, bits_key,
                        json_integer(precision.rounding == TX_ROUND_NONE ? SWEEP_BITS : precision.bits));
    json_object_set_new(row, rounding_key, json_string(tx_rounding_names[precision.rounding]));
}

static bool start_sweep(tx_probe_session *const session, const tx_format format, const tx_shader_stage stage,
                        const int32_t levels)
{
    if (!tx_session_lookups(session, &(const tx_texture_desc){TX_TEXTURE_2D, format, {2, 2}, levels},
                            levels > 1 ? tx_paint_level : paint_edge, SWEEP))
        return false;
    session->test.stage = stage;
    if (levels == 1)
        session->test.map.sampler.mip = TX_MIP_NONE;
    return true;
}

static bool measure_weights(tx_probe_session *const session, const tx_format format,
                            const tx_shader_stage stage, tx_filter_path *const path, json_t *const row)
{
    if (!start_sweep(session, format, stage, 1))
        return false;
    for (size_t i = 0; i < SWEEP; i++)
        session->test.lookups[i].coord[0] = (float)((0.5 + swept(i)) / 2);
    if (!tx_session_run(session))
        return false;
    path->weights = find_precision(&session->outcome.image);
    set_precision(row, "subtexel_bits", "subtexel_rounding", path->weights);
    if (stage == TX_SHADER_FRAGMENT)
        json_object_set_new(row, "staircase", curve(&session->outcome.image, 0, 1, SWEEP / 32));
    return true;
}

/* How far from the middle of a sweep of NEAREST_SPAN a channel goes from 0 to 1, in texels. */
static double switch_offset(const tx_image *const sweep, const int channel)
{
    double below = 0;
    for (size_t i = 0; i < SWEEP; i++)
        below += sweep->pixels[i][channel] < 0.5f;
    return NEAREST_SPAN * (below / SWEEP - 0.5);
}

static void measure_nearest(tx_probe_session *const session, const tx_format format,
                            const tx_shader_stage stage, tx_filter_path *const path, json_t *const row)
{
    if (!start_sweep(session, format, stage, 1))
        return;
    session->test.map.sampler.mag = session->test.map.sampler.min = TX_FILTER_NEAREST;
    for (size_t i = 0; i < SWEEP; i++)
        session->test.lookups[i].coord[0] = (float)((1 + NEAREST_SPAN * (swept(i) - 0.5)) / 2);
    if (!tx_session_run(session))
        return;
    const double offset = switch_offset(&session->outcome.image, 0);
    json_object_set_new(row, "nearest_switch", tx_figure(offset));
    if (offset < 0)
        path->nearest = (tx_precision){(int32_t)lround(-log2(-offset)) - 1, TX_ROUND_NEAREST};
}

/* Gather moves on to the next pair of texels at a texel's centre, or earlier if it rounds the position. */
static void measure_gather(tx_probe_session *const session, json_t *const probe)
{
    if (!start_sweep(session, TX_FORMAT_RGBA8, TX_SHADER_FRAGMENT, 1))
        return;
    session->test.read.operation = TX_OP_GATHER;
    for (size_t i = 0; i < SWEEP; i++)
        session->test.lookups[i].coord[0] = (float)((0.5 + NEAREST_SPAN * (swept(i) - 0.5)) / 2);
    if (tx_session_run(session))
        json_object_set_new(probe, "gather_switch", tx_figure(switch_offset(&session->outcome.image, 1)));
}

static void measure_mip(tx_probe_session *const session, const tx_format format, const tx_shader_stage stage,
                        tx_filter_path *const path, json_t *const row)
{
    if (!start_sweep(session, format, stage, 2))
        return;
    for (size_t i = 0; i < SWEEP; i++)
        session->test.lookups[i] = (tx_lookup){.coord = {0.25f, 0.25f}, .lod = (float)swept(i)};
    if (!tx_session_run(session))
        return;
    const tx_image *const sweep = &session->outcome.image;
    /* A weight that is too steep by k spends 1/k of the sweep between its ends. */
    double between = 0;
    for (size_t i = 0; i < SWEEP; i++)
        between += sweep->pixels[i][0] >= 0.12f && sweep->pixels[i][0] < 0.87f;
    path->mip = find_precision(sweep);
    set_precision(row, "mip_bits", "mip_rounding", path->mip);
    json_object_set_new(row, "mip_slope", tx_figure(rint(75.0 * SWEEP / between) / 100));
    if (stage == TX_SHADER_FRAGMENT)
        json_object_set_new(row, "mip_curve", curve(sweep, SWEEP / 128, SWEEP / 64, 64));
}

static void paint_codes(const int32_t level, const int32_t x, const int32_t y, double color[4])
{
    (void)level;
    color[0] = color[1] = color[2] = color[3] = y ? x % 2 : tx_srgb_to_linear(x / 255.0);
}

static void measure_srgb(tx_probe_session *const session, json_t *const probe)
{
    if (!tx_session_lookups(session, &(const tx_texture_desc){TX_TEXTURE_2D, TX_FORMAT_SRGB8_A8, {256, 2}, 1},
                            paint_codes, 257))
        return;
    for (size_t i = 0; i < 256; i++)
        session->test.lookups[i] = (tx_lookup){.coord = {((float)i + 0.5f) / 256, 0.25f}};
    session->test.lookups[256] = (tx_lookup){.coord = {1.0f / 256, 0.75f}};
    if (!tx_session_run(session))
        return;
    double absolute = 0, relative = 0;
    for (int i = 1; i < 256; i++) {
        const double wanted = tx_srgb_to_linear(i / 255.0),
                     off = fabs(session->outcome.image.pixels[i][0] - wanted);
        absolute = tx_max(absolute, off);
        relative = tx_max(relative, off / wanted);
    }
    /* Halfway from black to white is 0.5 in linear light, and 0.214 if the codes were averaged. */
    session->fit->model.srgb_late = session->outcome.image.pixels[256][0] < 0.35f;
    json_object_set_new(probe, "srgb",
                        json_pack("{s:s, s:o, s:o}", "order",
                                  session->fit->model.srgb_late ? "after_filtering" : "before_filtering",
                                  "max_error", tx_json_number(absolute), "max_relative_error",
                                  tx_json_number(relative)));
}

void tx_probe_filters(tx_probe_session *const session, json_t *const probe)
{
    json_t *const rows = json_array();
    json_object_set_new(probe, "filters", rows);
    TX_EACH_COMBINATION(at, TX_BASIC_FORMATS, 2)
    {
        const tx_format format = (tx_format)at[0];
        const tx_shader_stage stage = (tx_shader_stage)at[1];
        if (!session->thorough && format != TX_FORMAT_RGBA8 && format != TX_FORMAT_RGBA32F)
            continue;
        json_t *const row =
            json_pack("{s:s, s:s}", "format", tx_format_name(format), "stage", tx_shader_stage_names[stage]);
        tx_filter_path path = {0};
        if (measure_weights(session, format, stage, &path, row)) {
            if (format == TX_FORMAT_RGBA32F)
                session->fine_format = format;
            measure_nearest(session, format, stage, &path, row);
            measure_mip(session, format, stage, &path, row);
            json_array_append(rows, row);
        }
        json_decref(row);
        for (int wrap = 0; wrap < TX_WRAP_COUNT; wrap++)
            session->fit->paths[stage][format][wrap] = path;
    }
    measure_gather(session, probe);
    measure_srgb(session, probe);
}
