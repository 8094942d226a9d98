#include "reports/text/probe_text.h"
#include "reports/results/results.h"
#include "reports/text/escape.h"

#include <string.h>

static double number(const json_t *const object, const char *const key)
{
    return json_number_value(json_object_get(object, key));
}
static double item(const json_t *const object, const char *const key, const size_t index)
{
    return json_number_value(json_array_get(json_object_get(object, key), index));
}
static const char *whose(const json_t *const part)
{
    return json_is_true(json_object_get(part, "by_texact")) ? " [texact's kernel]" : "";
}

static void print_precision(FILE *const stream, const json_t *const row, const char *const bits,
                            const char *const rounding)
{
    char cell[40] = "-";
    if (strcmp(tx_text_at(row, rounding), "none") == 0)
        snprintf(cell, sizeof cell, "%.0f or more", number(row, bits));
    else if (json_object_get(row, bits))
        snprintf(cell, sizeof cell, "%.0f, %s", number(row, bits), tx_text_at(row, rounding));
    fprintf(stream, " %-15s", cell);
}

static void print_filters(FILE *const stream, const json_t *const rows)
{
    fprintf(stream, "\n%-12s %-9s %-15s %-15s %-10s %s\n", "format", "stage", "sub-texel bits", "mip bits",
            "mip slope", "nearest switches at");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *const row = json_array_get(rows, i);
        fprintf(stream, "%-12s %-9s", tx_text_at(row, "format"), tx_text_at(row, "stage"));
        print_precision(stream, row, "subtexel_bits", "subtexel_rounding");
        print_precision(stream, row, "mip_bits", "mip_rounding");
        fprintf(stream, " %-10.2f %+g texel\n", number(row, "mip_slope"), number(row, "nearest_switch"));
    }
    fputc('\n', stream);
}

static void print_stages(FILE *const stream, const json_t *const probe)
{
    const json_t *const lod = json_object_get(probe, "lod"), *const raster = json_object_get(probe, "raster"),
                        *const srgb = json_object_get(probe, "srgb"),
                        *const blend = json_object_get(probe, "blend");
    if (lod) {
        fprintf(stream, "LOD formula    %s, ", tx_text_at(lod, "formula"));
        if (number(lod, "log_power") > 0)
            fprintf(stream, "log2 piecewise linear in its power %.0f", number(lod, "log_power"));
        else
            fputs("true log2", stream);
        fprintf(stream,
                " (fits within %.2g)%s\nLOD error      %+.3f to %+.3f from gradients; offset %+g; a tie goes "
                "%s\n",
                number(lod, "fit_error"), whose(lod), number(lod, "min_error"), number(lod, "max_error"),
                number(probe, "lod_offset"), tx_text_at(probe, "mip_tie"));
    }
    if (raster)
        fprintf(stream,
                "Rasteriser     %.0f sub-pixel bits, %s; %s fill rule (fits %.1f%%); %s derivatives%s\n",
                number(raster, "subpixel_bits"), tx_text_at(raster, "snap"), tx_text_at(raster, "fill_rule"),
                100 * number(raster, "fit_share"), tx_text_at(probe, "derivatives"), whose(raster));
    if (json_object_get(probe, "constant_drift_ulp"))
        fprintf(stream, "Interpolator   a constant attribute drifts by %.0f ULP at most%s\n",
                number(probe, "constant_drift_ulp"), whose(raster));
    if (json_object_get(probe, "gather_switch"))
        fprintf(stream, "Gather         switches at %+g texel\n", number(probe, "gather_switch"));
    if (srgb)
        fprintf(stream, "sRGB           decoded %s; max error %.2g, relative %.2g\n",
                tx_text_at(srgb, "order"), number(srgb, "max_error"), number(srgb, "max_relative_error"));
    if (blend)
        fprintf(stream,
                "Blend, rgba8   operands %s, store %s (fits %.1f%%); %.1f%% misrounded, by %.0f codes at "
                "most%s\n",
                tx_text_at(blend, "operands"), tx_text_at(blend, "store"), 100 * number(blend, "fit_share"),
                100 * number(blend, "misrounded"), number(blend, "max_codes"), whose(raster));
}

static void print_decoding(FILE *const stream, const json_t *const rows)
{
    if (json_array_size(rows))
        fprintf(stream, "\n%-22s %-11s %-9s %s\n", "decoding", "to 8 bits", "rounding",
                "error in 8-bit codes");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *const row = json_array_get(rows, i);
        fprintf(stream, "%-22s %-11s %-9s %+.2f to %+.2f\n", tx_text_at(row, "format"),
                json_is_true(json_object_get(row, "in_8_bits")) ? "yes" : "no", tx_text_at(row, "rounding"),
                number(row, "min_error"), number(row, "max_error"));
    }
}

static void print_anisotropy(FILE *const stream, const json_t *const rows)
{
    if (json_array_size(rows))
        fprintf(stream, "\n%-14s %-22s %-15s %-15s %s\n", "anisotropy", "ratio at 0, 20, 45 deg",
                "kept across", "left along", "RMS error");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *const row = json_array_get(rows, i);
        fprintf(stream, "%2.0fx %-10s %6.1f %6.1f %6.1f   %5.2f %5.2f     %5.2f %5.2f     %.3f\n",
                number(row, "degree"), tx_text_at(row, "gradients"), item(row, "ratio_by_angle", 0),
                item(row, "ratio_by_angle", 4), item(row, "ratio_by_angle", 9), item(row, "kept_across", 0),
                item(row, "kept_across", 1), item(row, "left_along", 0), item(row, "left_along", 1),
                number(row, "rms_error"));
    }
}

void tx_probe_print(FILE *const stream, const void *const probe)
{
    static const char *const LIMITS[][2] = {
        {"subtexel_bits", "sub-texel"}, {"mip_bits", "mip"}, {"subpixel_bits", "sub-pixel"}};
    const json_t *const device = json_object_get(probe, "device"),
                        *const advertised = json_object_get(probe, "advertised"),
                        *const predicted = json_object_get(probe, "predicted");
    fprintf(stream, "%s: ", tx_text_at(device, "id"));
    tx_print_plain(stream, tx_text_at(device, "renderer"));
    fputs("\nAdvertised bits:", stream);
    for (size_t i = 0; i < TX_COUNT(LIMITS); i++) {
        fprintf(stream, "%s %s ", i ? "," : "", LIMITS[i][1]);
        if (number(advertised, LIMITS[i][0]) > 0)
            fprintf(stream, "%.0f", number(advertised, LIMITS[i][0]));
        else
            fputs("not stated", stream);
    }
    fputc('\n', stream);
    print_filters(stream, json_object_get(probe, "filters"));
    print_stages(stream, probe);
    print_decoding(stream, json_object_get(probe, "decoding"));
    print_anisotropy(stream, json_object_get(probe, "anisotropy"));
    fputs("\nValues that the fitted model predicts bit for bit, on cases that it was not fitted to:\n",
          stream);
    for (size_t i = 0; i < json_array_size(predicted); i++) {
        const json_t *const row = json_array_get(predicted, i);
        fprintf(stream, "  %-15s %6.2f%%%s", tx_text_at(row, "group"), 100 * number(row, "share"),
                i % 4 == 3 || i + 1 == json_array_size(predicted) ? "\n" : "");
    }
}
