#include "reports/results/record.h"

#include "conformance/case/names.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/json/json_out.h"
#include "reports/results/accuracy_json.h"
#include "util/text/text.h"

#include <string.h>

/* Only what the driver gave. */
static void add_identity(json_t *const record, const tx_device_info *const info)
{
    char uuid[2 * sizeof info->uuid + 1];
    for (size_t i = 0; i < sizeof info->uuid; i++)
        snprintf(uuid + 2 * i, 3, "%02x", info->uuid[i]);
    const char *const texts[][2] = {{"vendor", info->vendor},
                                    {"uuid", uuid[strspn(uuid, "0")] ? uuid : ""},
                                    {"pci_address", info->pci_address},
                                    {"driver_version", info->driver_version},
                                    {"conformance_version", info->conformance_version}};
    for (size_t i = 0; i < TX_COUNT(texts); i++)
        if (*texts[i][1])
            json_object_set_new(record, texts[i][0], tx_json_text(texts[i][1]));
    if (info->vendor_id)
        json_object_set_new(record, "vendor_id", json_sprintf("0x%04x", info->vendor_id));
    if (info->device_id)
        json_object_set_new(record, "device_id", json_sprintf("0x%04x", info->device_id));
}

json_t *tx_device_record(const char *const id, const tx_device_info *const info)
{
    const tx_limits *const limits = &info->limits;
    json_t *const record = json_pack(
        "{s:s, s:s, s:o, s:o, s:o, s:b, s:b, s:b, s:{s:i, s:i, s:i, s:o, s:b}}", "id", id, "api",
        tx_api_names[(unsigned)limits->api % TX_API_COUNT], "renderer", tx_json_text(info->renderer),
        "driver", tx_json_text(info->driver), "api_version", tx_json_text(info->api_version), "software",
        info->software, "simulated", info->simulated, "virtual", info->virtual_gpu, "limits", "subtexel_bits",
        limits->subtexel_bits, "mip_bits", limits->mip_bits, "subpixel_bits", limits->subpixel_bits,
        "max_lod_bias", tx_json_number(limits->max_lod_bias), "embedded_profile", limits->embedded_profile);
    if (limits->api == TX_API_VULKAN)
        json_object_update_new(json_object_get(record, "limits"),
                               json_pack("{s:b, s:b, s:b}", "min_max_of_red_only",
                                         limits->min_max_of_red_only, "swizzles_4444_black",
                                         limits->swizzles_4444_black, "resolves_srgb_linearly",
                                         limits->resolves_srgb_linearly));
    add_identity(record, info);
    return record;
}

tx_record tx_record_unjudged(const char *const name, const char *const device, const tx_verdict verdict,
                             const char *const message)
{
    tx_record record = {.name = name, .device = device, .verdict = verdict};
    tx_error_set(&record.message, "%s", message);
    return record;
}

tx_status tx_record_judged(const char *const device, const tx_evidence *const evidence,
                           const tx_judgement *const judgement, const tx_diagnosis *const diagnosis,
                           tx_record *const out, tx_error *const error)
{
    const tx_case *const test = evidence->test;
    if (judgement->verdict == TX_SKIP) {
        *out = tx_record_unjudged(
            test->name, device, TX_SKIP,
            evidence->quantised ? "no pixel was judged: each is undefined, or has a value that this file "
                                  "cannot hold; save the image as a 32-bit EXR"
                                : "a defined result: the API leaves every pixel of this case undefined");
        return TX_OK;
    }
    *out = (tx_record){.name = test->name,
                       .device = device,
                       .verdict = judgement->verdict,
                       .test = test,
                       .judgement = *judgement,
                       .extent = tx_extent_measure(evidence, judgement),
                       .own_stages = evidence->outcome->own_stages,
                       .diagnosed = diagnosis != NULL};
    out->judgement.classes = NULL;
    for (size_t i = 0; i < tx_case_map_count(test) && i < TX_NOTED_MAPS; i++)
        out->own_map_stages[i] = tx_outcome_map_stages(evidence->outcome, test, evidence->limits.api, i);
    if (diagnosis) {
        out->diagnosis = *diagnosis;
        tx_rule_name(evidence->limits.api, tx_diagnosis_clauses(diagnosis, judgement), out->rule,
                     sizeof out->rule);
    }
    return tx_digest_image(&evidence->outcome->image, &out->digest, error);
}

static json_t *worst_json(const tx_case *const test, const tx_worst_pixel *const worst)
{
    int32_t size[2];
    tx_case_image_size(test, size);
    const size_t width = (size_t)size[0];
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
    if (!worst->exact_permitted)
        json_object_set_new(json, "exact_permitted", json_false());
    if (worst->other_boxes)
        json_object_set_new(json, "other_ranges", json_integer(worst->other_boxes));
    if (test->kind != TX_CASE_SCENE)
        json_object_set_new(json, "lookup",
                            tx_lookup_to_json(test, &test->lookups[worst->index % test->lookup_count]));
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

static void set_text(json_t *const json, const char *const key, const char *const text)
{
    if (text && *text)
        json_object_set_new(json, key, tx_json_text(text));
}

/* Maps are listed only where they differ. */
static json_t *owners_json(const tx_record *const record)
{
    const uint32_t stages = tx_case_stages(record->test), own = record->own_stages;
    json_t *const json = json_pack("{s:o, s:o}", "driver", stages_json(stages & ~own), "texact",
                                   stages_json(stages & own)),
                  *const maps = json_array();
    const uint32_t of_maps = stages & (TX_STAGE_BIT(TX_STAGE_MIP_GENERATION) - 1);
    for (size_t i = 0; i < tx_case_map_count(record->test) && i < TX_NOTED_MAPS; i++) {
        if (!tx_case_map(record->test, i)->texture)
            continue;
        json_array_append_new(maps, json_pack("{s:I, s:I, s:o}", "draw", (json_int_t)i / 2, "map",
                                              (json_int_t)i % 2, "texact",
                                              stages_json(of_maps & record->own_map_stages[i])));
        if (of_maps & (record->own_map_stages[i] ^ own))
            json_object_set(json, "maps", maps);
    }
    json_decref(maps);
    return json;
}

static void set_judgement(json_t *const json, const tx_record *const record)
{
    const tx_judgement *const judgement = &record->judgement;
    const size_t *const counts = judgement->counts;
    int32_t size[2];
    tx_case_image_size(record->test, size);
    set_deviation(json, &judgement->deviation);
    tx_json_set_accuracy(json, &record->accuracy);
    set_count(json, "pixels", (size_t)size[0] * (size_t)size[1]);
    set_count(json, "pixels_outside", counts[TX_PIXEL_ILLEGAL]);
    set_count(json, "pixels_outside_strict", counts[TX_PIXEL_ILLEGAL] + counts[TX_PIXEL_LEGAL]);
    set_count(json, "pixels_undefined", counts[TX_PIXEL_UNDEFINED]);
    json_object_set_new(json, "stages", owners_json(record));
    set_text(json, "digest", record->digest.hex);
    set_text(json, "format", tx_format_describe(tx_case_format(record->test))->name);
    set_text(json, "freedoms", record->freedoms.text);
    if (record->kept)
        json_object_set_new(json, "kept", json_true());
    if (judgement->deviation.pixels_differing || judgement->verdict != TX_PASS)
        json_object_set_new(json, "worst", worst_json(record->test, &judgement->worst));
    if (judgement->verdict == TX_FAIL)
        set_text(json, "basis", judgement->against_spec ? "spec" : "policy");
    set_text(json, "waiver", judgement->waiver);
    const tx_extent *const extent = &record->extent;
    if (extent->pixels > 0)
        json_object_set_new(json, "extent",
                            json_pack("{s:I, s:o, s:f, s:s}", "pixels", (json_int_t)extent->pixels, "worst",
                                      tx_json_number(extent->worst), "rms", extent->rms, "pattern",
                                      extent->pattern));
    const tx_shortfall *const shortfall = &judgement->shortfall;
    if (judgement->verdict == TX_WARN)
        json_object_set_new(json, "shortfall",
                            json_pack("{s:s, s:s, s:o, s:o, s:s, s:s}", "measure", shortfall->measure, "unit",
                                      shortfall->unit, "achieved", tx_json_number(shortfall->achieved),
                                      "expected", tx_json_number(shortfall->expected), "of",
                                      shortfall->of_advertised ? "advertised" : "hardware", "text",
                                      shortfall->text));
}

static void set_diagnosis(json_t *const json, const tx_record *const record)
{
    const tx_diagnosis *const diagnosis = &record->diagnosis;
    const bool explained = diagnosis->has_stage;
    set_text(json, "rule", record->rule);
    json_object_set_new(json, "diagnosis",
                        json_pack("{s:s, s:s?, s:f, s:s}", "cause", diagnosis->text, "stage",
                                  explained ? tx_stage_names[diagnosis->stage] : NULL, "share",
                                  rint(tx_diagnosis_share(diagnosis) * 1000) / 1000, "group",
                                  explained || record->traced ? diagnosis->group : record->rule));
    json_t *const own = json_object_get(json, "diagnosis");
    if (diagnosis->confirmed)
        set_count(own, "confirmed", diagnosis->confirmed);
    set_text(own, "symptom", diagnosis->symptom);
    set_text(own, "scope", diagnosis->scope);
    set_text(own, "limit", diagnosis->limit);
    set_text(own, "reduced", record->reduced.text);
}

void tx_record_name_freedoms(tx_record *const record)
{
    const tx_taken_freedoms *const found = &record->freedoms;
    tx_diagnosis *const diagnosis = &record->diagnosis;
    if (!*found->text)
        return;
    *diagnosis = (tx_diagnosis){.has_stage = true, .stage = found->stage};
    snprintf(diagnosis->text, sizeof diagnosis->text, "%s", found->text);
    snprintf(diagnosis->group, sizeof diagnosis->group, "freedom.%s", found->kind);
}

void tx_record_blame_bugs(tx_record *const record)
{
    tx_diagnosis *const diagnosis = &record->diagnosis;
    diagnosis->fit = (tx_fault_fit){0};
    diagnosis->confirmed = 0;
    diagnosis->has_stage = false;
    diagnosis->text[0] = '\0';
    for (size_t i = 0; i < record->bug_count; i++)
        tx_text_append(diagnosis->text, sizeof diagnosis->text, "%sthe known bug \"%s\"", i ? "; or " : "",
                       record->bugs[i].cause);
    snprintf(diagnosis->group, sizeof diagnosis->group, "bugs.%.16s",
             tx_digest_bytes(diagnosis->text, strlen(diagnosis->text)).hex);
    record->traced = true;
}

static void set_known_bugs(json_t *const json, const tx_record *const record)
{
    char causes[1024] = "";
    json_t *const files = json_array();
    for (size_t i = 0; i < record->bug_count; i++) {
        tx_text_append(causes, sizeof causes, "%s%s", i ? " " : "", record->bugs[i].cause);
        json_array_append_new(files, json_sprintf("examples/bugs/%s", record->bugs[i].file));
    }
    json_object_set_new(json, "known_bug", json_pack("{s:s, s:o}", "cause", causes, "cases", files));
}

void tx_json_set_gating(json_t *const json, const tx_gated *const gated)
{
    set_text(json, "gate", tx_gate_names[gated->gate]);
    json_object_del(json, "known_cause");
    set_text(json, "known_cause", gated->known_cause);
    json_object_del(json, "regression");
    set_text(json, "regression", gated->regression);
}

json_t *tx_record_to_json(const tx_record *const record)
{
    json_t *const json = json_pack("{s:s, s:s, s:s, s:b, s:i, s:i, s:i}", "case", record->name, "device",
                                   record->device, "status", tx_verdict_names[record->verdict], "bit_exact",
                                   false, "max_ulp", 0, "pixels_differing", 0, "pixels_outside", 0);
    set_text(json, "message", record->message.message);
    set_text(json, "driver_output", record->driver_output);
    if (record->test)
        set_judgement(json, record);
    if (record->diagnosed)
        set_diagnosis(json, record);
    if (record->bug_count)
        set_known_bugs(json, record);
    set_text(json, "images", record->images.text);
    if (!record->in_run)
        return json;
    json_object_set_new(json, "seconds", json_real(rint(record->seconds * 1e6) / 1e6));
    set_text(json, "rerun", record->rerun);
    if (record->retried)
        set_text(json, "retry", tx_verdict_names[record->retry]);
    set_text(json, "instability", record->instability);
    tx_json_set_gating(json, &record->gated);
    return json;
}
