#include "record.h"
#include "case_file.h"
#include "digest.h"
#include "image_file.h"
#include "json_out.h"
#include "names.h"
#include "results.h"

#include <stdlib.h>

const char *const tx_record_image_files[] = {"device.png",  "device.exr",    "golden.exr", "difference.png",
                                             "outside.png", "permitted.exr", NULL};
const uint8_t tx_class_colors[TX_PIXEL_CLASS_COUNT][3] = {
    {0, 0, 0}, {86, 180, 233}, {230, 97, 0}, {128, 128, 128}};

json_t *tx_device_record(const char *const id, const tx_device_info *const info)
{
    const tx_limits *const limits = &info->limits;
    return json_pack("{s:s, s:s, s:o, s:o, s:o, s:b, s:b, s:{s:i, s:i, s:i}}", "id", id, "api",
                     tx_api_names[(unsigned)limits->api % TX_API_COUNT], "renderer",
                     tx_json_text(info->renderer), "driver", tx_json_text(info->driver), "api_version",
                     tx_json_text(info->api_version), "software", info->software, "simulated",
                     info->simulated, "limits", "subtexel_bits", limits->subtexel_bits, "mip_bits",
                     limits->mip_bits, "subpixel_bits", limits->subpixel_bits);
}

json_t *tx_record_unjudged(const char *const name, const char *const device, const tx_verdict verdict,
                           const char *const message)
{
    json_t *const record = json_pack("{s:s, s:s, s:s, s:b, s:i, s:i, s:i}", "case", name, "device", device,
                                     "status", tx_verdict_names[verdict], "bit_exact", false, "max_ulp", 0,
                                     "pixels_differing", 0, "pixels_outside", 0);
    if (message)
        json_object_set_new(record, "message", tx_json_text(message));
    return record;
}

static json_t *worst_json(const tx_evidence *const evidence, const tx_worst_pixel *const worst)
{
    const size_t width = (size_t)evidence->exact->width;
    float low[4], high[4];
    for (int c = 0; c < 4; c++) {
        low[c] = (float)worst->permitted.channel[c].low;
        high[c] = (float)worst->permitted.channel[c].high;
    }
    json_t *const json =
        json_pack("{s:I, s:I, s:i, s:o, s:o, s:o, s:o}", "x", (json_int_t)(worst->index % width), "y",
                  (json_int_t)(worst->index / width), "channel", worst->channel, "exact",
                  tx_json_floats(worst->exact, 4), "result", tx_json_floats(worst->result, 4), "low",
                  tx_json_floats(low, 4), "high", tx_json_floats(high, 4));
    if (evidence->test->kind != TX_CASE_SCENE)
        json_object_set_new(json, "lookup",
                            tx_lookup_to_json(evidence->test, &evidence->test->lookups[worst->index]));
    return json;
}

static json_t *stages_json(const uint32_t stages)
{
    json_t *const list = json_array();
    for (int stage = 0; stage < TX_STAGE_COUNT; stage++)
        if (stages & TX_STAGE_BIT(stage))
            json_array_append_new(list, json_string(tx_stage_names[stage]));
    return list;
}

static void set_count(json_t *const record, const char *const key, const size_t count)
{
    json_object_set_new(record, key, json_integer((json_int_t)count));
}

static void set_deviation(json_t *const record, const tx_deviation *const deviation)
{
    size_t buckets = TX_ULP_BUCKETS;
    while (buckets > 1 && deviation->histogram[buckets - 1] == 0)
        buckets--;
    json_t *const histogram = json_array();
    for (size_t i = 0; i < buckets; i++)
        json_array_append_new(histogram, json_integer(deviation->histogram[i]));
    json_object_set_new(record, "bit_exact", json_boolean(deviation->pixels_differing == 0));
    set_count(record, "max_ulp", (size_t)deviation->max_ulp);
    set_count(record, "pixels_differing", deviation->pixels_differing);
    json_object_set_new(record, "mean_ulp", tx_json_number(deviation->mean_ulp));
    json_object_set_new(record, "max_error", tx_json_number(deviation->max_error));
    json_object_set_new(record, "max_codes", tx_json_number(deviation->max_codes));
    json_object_set_new(record, "psnr", isfinite(deviation->psnr) ? json_real(deviation->psnr) : json_null());
    json_object_set_new(record, "ulp_histogram", histogram);
}

tx_status tx_record_judged(const char *const device, const tx_evidence *const evidence,
                           const tx_judgement *const judgement, const tx_diagnosis *const diagnosis,
                           json_t **const out, tx_error *const error)
{
    tx_digest digest;
    TX_TRY(tx_digest_image(&evidence->outcome->image, &digest, error));
    const bool judged = judgement->verdict != TX_SKIP;
    json_t *const record = *out = tx_record_unjudged(
        evidence->test->name, device, judgement->verdict,
        judged ? NULL : "a defined result: the API leaves every pixel of this case undefined");
    if (!record)
        return TX_OUT_OF_MEMORY(error);
    if (!judged)
        return TX_OK;
    const size_t *const counts = judgement->counts;
    set_deviation(record, &judgement->deviation);
    set_count(record, "pixels", tx_image_pixel_count(evidence->exact));
    set_count(record, "pixels_outside", counts[TX_PIXEL_ILLEGAL]);
    set_count(record, "pixels_outside_strict", counts[TX_PIXEL_ILLEGAL] + counts[TX_PIXEL_LEGAL]);
    set_count(record, "pixels_undefined", counts[TX_PIXEL_UNDEFINED]);
    const uint32_t stages = tx_case_stages(evidence->test), own = evidence->outcome->own_stages;
    json_object_set_new(
        record, "stages",
        json_pack("{s:o, s:o}", "driver", stages_json(stages & ~own), "texact", stages_json(stages & own)));
    json_object_set_new(record, "digest", json_string(digest.hex));
    if (judgement->deviation.pixels_differing || judgement->verdict != TX_PASS)
        json_object_set_new(record, "worst", worst_json(evidence, &judgement->worst));
    if (judgement->verdict == TX_FAIL)
        json_object_set_new(record, "basis", json_string(judgement->against_spec ? "spec" : "policy"));
    if (!diagnosis)
        return TX_OK;
    const bool explained = diagnosis->fault.kind != TX_FAULT_NONE;
    char rule[160];
    tx_rule_name(evidence->limits.api, tx_diagnosis_topics(diagnosis, judgement), rule, sizeof rule);
    json_object_set_new(record, "rule", json_string(rule));
    json_object_set_new(record, "diagnosis",
                        json_pack("{s:s, s:s?, s:f, s:s}", "cause", diagnosis->text, "stage",
                                  explained ? tx_stage_names[tx_fault_stage(&diagnosis->fault)] : NULL,
                                  "share", rint(diagnosis->share * 1000) / 1000, "group",
                                  explained ? diagnosis->group : rule));
    return TX_OK;
}

static tx_status write_image(const char *const folder, const size_t which, const tx_image *const image,
                             const tx_format format, tx_error *const error)
{
    const tx_path path = tx_path_format("%s/%s", folder, tx_record_image_files[which]);
    return tx_image_write(path.text, image, format, error);
}

/* The difference is scaled so that the largest is white; an error in alpha shows as grey. */
static tx_status write_maps(const char *const folder, const tx_evidence *const evidence,
                            const tx_judgement *const judgement, tx_image *const scratch,
                            tx_error *const error)
{
    const double largest =
        isfinite(judgement->deviation.max_error) ? tx_max(judgement->deviation.max_error, FLT_MIN) : 1;
    for (size_t i = 0; i < tx_image_pixel_count(scratch); i++) {
        float off[4];
        for (int c = 0; c < 4; c++) {
            const float exact = evidence->exact->pixels[i][c], result = evidence->outcome->image.pixels[i][c];
            off[c] = tx_ulp_distance(exact, result) ? fminf(1, (float)(fabsf(result - exact) / largest)) : 0;
        }
        for (int c = 0; c < 4; c++)
            scratch->pixels[i][c] = c == 3 ? 1 : fmaxf(off[c], off[3]);
    }
    TX_TRY(write_image(folder, 3, scratch, TX_FORMAT_RGBA8, error));
    for (size_t i = 0; i < tx_image_pixel_count(scratch); i++)
        for (int c = 0; c < 3; c++)
            scratch->pixels[i][c] = (float)tx_class_colors[judgement->classes[i]][c] / 255;
    return write_image(folder, 4, scratch, TX_FORMAT_RGBA8, error);
}

tx_status tx_record_images(const char *const folder, const tx_evidence *const evidence,
                           const tx_judgement *const judgement, tx_error *const error)
{
    const tx_image *const result = &evidence->outcome->image;
    TX_TRY(write_image(
        folder, 0, result,
        tx_case_format(evidence->test) == TX_FORMAT_SRGB8_A8 ? TX_FORMAT_SRGB8_A8 : TX_FORMAT_RGBA8, error));
    TX_TRY(write_image(folder, 1, result, TX_FORMAT_RGBA32F, error));
    TX_TRY(write_image(folder, 2, evidence->exact, TX_FORMAT_RGBA32F, error));
    tx_image permitted;
    TX_TRY(tx_judge_permitted(evidence, &permitted, error));
    tx_status status = write_image(folder, 5, &permitted, TX_FORMAT_RGBA32F, error);
    permitted.height = result->height;
    if (status == TX_OK)
        status = write_maps(folder, evidence, judgement, &permitted, error);
    tx_image_destroy(&permitted);
    return status;
}

static double figure(const json_t *const value)
{
    return json_is_string(value) ? strtod(json_string_value(value), NULL) : json_number_value(value);
}
static double figure_at(const json_t *const object, const char *const key)
{
    return figure(json_object_get(object, key));
}

void tx_record_print(FILE *const stream, const json_t *const record)
{
    const json_t *const worst = json_object_get(record, "worst"), *const diagnosis =
                                                                      json_object_get(record, "diagnosis");
    const char *const basis = tx_text_at(record, "basis");
    fprintf(stream, "%s: %s on %s\n", tx_text_at(record, "status"), tx_text_at(record, "case"),
            tx_text_at(record, "device"));
    if (*tx_text_at(record, "message"))
        fprintf(stream, "  %s\n", tx_text_at(record, "message"));
    if (json_object_get(record, "pixels"))
        fprintf(stream,
                "  %.0f of %.0f pixels differ, %.0f outside the envelope; max %.0f ULP, max error %.3g\n",
                figure_at(record, "pixels_differing"), figure_at(record, "pixels"),
                figure_at(record, "pixels_outside"), figure_at(record, "max_ulp"),
                figure_at(record, "max_error"));
    if (!diagnosis)
        return;
    const size_t c = (size_t)figure_at(worst, "channel") % 4;
    fprintf(stream, "  pixel (%.0f, %.0f) %c is %.9g; exact %.9g, permitted %.9g to %.9g\n",
            figure_at(worst, "x"), figure_at(worst, "y"), "RGBA"[c],
            figure(json_array_get(json_object_get(worst, "result"), c)),
            figure(json_array_get(json_object_get(worst, "exact"), c)),
            figure(json_array_get(json_object_get(worst, "low"), c)),
            figure(json_array_get(json_object_get(worst, "high"), c)));
    fprintf(stream, "  rule: %s%s%s\n  cause: %s", tx_text_at(record, "rule"), *basis ? "; basis: " : "",
            basis, tx_text_at(diagnosis, "cause"));
    if (figure_at(diagnosis, "share") > 0)
        fprintf(stream, " (explains %.0f%% of the deviating pixels)", 100 * figure_at(diagnosis, "share"));
    fputc('\n', stream);
}
