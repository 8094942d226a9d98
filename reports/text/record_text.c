#include "reports/results/record.h"
#include "reports/results/results.h"

#include <stdlib.h>
#include <string.h>

static double figure(const json_t *const value)
{
    return json_is_string(value) ? strtod(json_string_value(value), NULL) : json_number_value(value);
}
static double figure_at(const json_t *const object, const char *const key)
{
    return figure(json_object_get(object, key));
}

static void print_worst(FILE *const stream, const json_t *const worst, const bool warns)
{
    static const char *const KEYS[] = {"result", "exact", "low", "high"};
    const size_t c = (size_t)figure_at(worst, "channel") % 4;
    double values[TX_COUNT(KEYS)];
    for (size_t i = 0; i < TX_COUNT(KEYS); i++)
        values[i] = figure(json_array_get(json_object_get(worst, KEYS[i]), c));
    fprintf(stream, "  pixel (%.0f, %.0f) %c is %.9g; ", figure_at(worst, "x"), figure_at(worst, "y"),
            "RGBA"[c], values[0]);
    const bool exact_applies = !json_is_false(json_object_get(worst, "exact_permitted"));
    if (exact_applies)
        fprintf(stream, "exact %.9g, ", values[1]);
    fprintf(stream, "%s %.9g to %.9g\n", warns ? "strict range" : "permitted", values[2], values[3]);
    if (!exact_applies)
        fputs("  the golden does not apply here: the range follows this device's own limits, sample "
              "positions or mip levels\n",
              stream);
    if (figure_at(worst, "other_ranges") > 0)
        fputs("  no other legal choice of texel, level, face or triangle gives this pixel either\n", stream);
}

void tx_record_print(FILE *const stream, const json_t *const record)
{
    const json_t *const diagnosis = json_object_get(record, "diagnosis"), *const shortfall = json_object_get(
                                                                              record, "shortfall");
    const char *const basis = tx_text_at(record, "basis");
    const bool warns = strcmp(tx_text_at(record, "status"), tx_verdict_names[TX_WARN]) == 0;
    fprintf(stream, "%s: %s on %s\n", tx_text_at(record, "status"), tx_text_at(record, "case"),
            tx_text_at(record, "device"));
    if (*tx_text_at(record, "message"))
        fprintf(stream, "  %s\n", tx_text_at(record, "message"));
    if (*tx_text_at(record, "regression"))
        fprintf(stream, "  against the baseline: %s\n", tx_text_at(record, "regression"));
    if (*tx_text_at(record, "instability"))
        fprintf(stream, "  on retry: %s\n", tx_text_at(record, "instability"));
    if (*tx_text_at(record, "driver_output"))
        fprintf(stream, "  the driver printed: %s\n", tx_text_at(record, "driver_output"));
    /* A device's limit can rule out the golden itself. */
    if (figure_at(record, "pixels_outside") > figure_at(record, "pixels_differing"))
        fprintf(stream, "  %.0f of %.0f pixels are outside the envelope\n",
                figure_at(record, "pixels_outside"), figure_at(record, "pixels"));
    else if (json_object_get(record, "pixels"))
        fprintf(stream, "  %.0f of %.0f pixels differ, %.0f %s; max %.0f ULP, max error %.3g\n",
                figure_at(record, "pixels_differing"), figure_at(record, "pixels"),
                figure_at(record, warns ? "pixels_outside_strict" : "pixels_outside"),
                warns ? "legal but outside the strict envelope" : "outside the envelope",
                figure_at(record, "max_ulp"), figure_at(record, "max_error"));
    if (figure_at(record, "pixels_undefined") > 0)
        fprintf(stream, "  %.0f pixels were not judged\n", figure_at(record, "pixels_undefined"));
    if (!diagnosis)
        return;
    print_worst(stream, json_object_get(record, "worst"), warns);
    if (*tx_text_at(diagnosis, "limit"))
        fprintf(stream, "  %s\n", tx_text_at(diagnosis, "limit"));
    if (shortfall)
        fprintf(stream, "  shortfall: %s\n", tx_text_at(shortfall, "text"));
    fprintf(stream, "  rule: %s%s%s\n  cause: %s", tx_text_at(record, "rule"), *basis ? "; basis: " : "",
            basis, tx_text_at(diagnosis, "cause"));
    if (figure_at(diagnosis, "share") > 0)
        fprintf(stream, " (explains %.0f%% of the deviating pixels)", 100 * figure_at(diagnosis, "share"));
    else if (*tx_text_at(diagnosis, "stage") && !warns)
        fputs(" (a guess, from so few pixels)", stream);
    if (figure_at(diagnosis, "confirmed") > 0)
        fprintf(stream, "\n  confirmed on %.0f more that it was not fitted to",
                figure_at(diagnosis, "confirmed"));
    fputc('\n', stream);
    if (json_object_get(record, "known_bug") &&
        !strstr(tx_text_at(json_object_get(record, "diagnosis"), "cause"),
                tx_text_at(json_object_get(record, "known_bug"), "cause")))
        fprintf(stream, "  known bug: %s\n", tx_text_at(json_object_get(record, "known_bug"), "cause"));
    if (*tx_text_at(record, "waiver"))
        fprintf(stream, "  waiver: %s\n", tx_text_at(record, "waiver"));
    if (*tx_text_at(diagnosis, "symptom"))
        fprintf(stream, "  symptom: %s\n", tx_text_at(diagnosis, "symptom"));
    if (*tx_text_at(diagnosis, "scope"))
        fprintf(stream, "  scope: %s\n", tx_text_at(diagnosis, "scope"));
}
