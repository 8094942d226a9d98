#include "conformance/diagnosis/known_bugs.h"

#include "conformance/diagnosis/traits.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/judge/judge.h"
#include "util/embedded.h"

#include <string.h>

/* The bugs are gross, and a driver's next version may round otherwise. */
#define SAME_VALUE 0.05

static const char *embedded_text(const char *const path)
{
    return tx_embedded_find(tx_bug_files, tx_path_name(path))->data;
}

/* 0 if there is no memory for the index, which costs only the labels. */
static size_t bug_count(tx_known_bugs *const bugs)
{
    if (!bugs->index)
        bugs->index = json_loads(embedded_text("index.json"), 0, NULL);
    return json_array_size(bugs->index) < TX_MAX_KNOWN_BUGS ? json_array_size(bugs->index)
                                                            : TX_MAX_KNOWN_BUGS;
}

static tx_verdict verdict_of(const json_t *const bug)
{
    return json_is_true(json_object_get(bug, "dies")) ? TX_CRASH : TX_FAIL;
}

/* Those of the bug's needs that the case has, or NULL. */
static const char *needs_met(const json_t *const bug, const tx_traits *const traits, const tx_verdict verdict)
{
    if (verdict != TX_TIMED_OUT && verdict != verdict_of(bug))
        return NULL;
    const json_t *const needs = json_object_get(bug, verdict == TX_TIMED_OUT ? "stalls" : "needs");
    for (size_t i = 0; i < json_array_size(needs); i++)
        if (tx_traits_match(traits, json_string_value(json_array_get(needs, i))))
            return json_string_value(json_array_get(needs, i));
    return NULL;
}

static bool has_wrong_value(json_t *const bug, const tx_image *const image)
{
    if (json_is_true(json_object_get(bug, "uninitialised")))
        return true;
    const tx_node node = {.reader = &(tx_reader){0}, .value = bug};
    const int32_t pixel = tx_get_int(&node, "pixel", 0, (int32_t)tx_image_pixel_count(image) - 1, 0);
    float wrong[4] = {0};
    tx_get_floats(&node, "wrong", 4, 4, wrong);
    for (int c = 0; c < 4; c++) {
        const float value = image->pixels[pixel][c];
        if (tx_ulp_distance(value, wrong[c]) && !(fabsf(value - wrong[c]) <= SAME_VALUE))
            return false;
    }
    return true;
}

static tx_status try_bug(json_t *const bug, const tx_runner *const device, bool *const present,
                         tx_error *const error)
{
    const char *const file = json_string_value(json_object_get(bug, "case"));
    json_t *json;
    tx_case test;
    tx_outcome outcome = {0};
    TX_TRY(tx_json_parse(file, embedded_text(file), &json, error));
    tx_status status = tx_case_from_json(file, json, NULL, &test, error);
    json_decref(json);
    TX_TRY(status);
    /* Like the probe's cases, it is none of the user's. */
    test.name[0] = '\0';
    const tx_status ran = device->run(device->context, &test, &outcome, NULL);
    *present = verdict_of(bug) == TX_CRASH && ran == TX_DEVICE_ERROR;
    if (verdict_of(bug) == TX_FAIL && ran == TX_OK && has_wrong_value(bug, &outcome.image))
        status = tx_judge_any_outside(
            &(const tx_evidence){.test = &test, .outcome = &outcome, .limits = device->limits},
            TX_PROFILE_LEGAL, present, error);
    tx_image_destroy(&outcome.image);
    tx_case_destroy(&test);
    return status;
}

bool tx_known_bugs_could_match(tx_known_bugs *const bugs, const tx_case *const failed,
                               const tx_verdict verdict)
{
    tx_traits traits;
    tx_traits_of(failed, &traits);
    for (size_t i = 0; i < bug_count(bugs); i++)
        if (bugs->states[i] != TX_BUG_ABSENT && needs_met(json_array_get(bugs->index, i), &traits, verdict))
            return true;
    return false;
}

tx_status tx_known_bugs_match(tx_known_bugs *const bugs, const tx_runner *const device,
                              const tx_case *const failed, const tx_verdict verdict,
                              tx_known_bug out[TX_MAX_KNOWN_BUGS], size_t *const count, tx_error *const error)
{
    tx_traits traits;
    tx_traits_of(failed, &traits);
    *count = 0;
    for (size_t i = 0; i < bug_count(bugs); i++) {
        json_t *const bug = json_array_get(bugs->index, i);
        const char *const needs = needs_met(bug, &traits, verdict);
        if (!needs)
            continue;
        if (bugs->states[i] == TX_BUG_UNTRIED) {
            bool present;
            TX_TRY(try_bug(bug, device, &present, error));
            bugs->states[i] = present ? TX_BUG_PRESENT : TX_BUG_ABSENT;
        }
        if (bugs->states[i] == TX_BUG_PRESENT)
            out[(*count)++] =
                (tx_known_bug){json_string_value(json_object_get(bug, "case")),
                               json_string_value(json_object_get(bug, "cause")), needs,
                               tx_clause_about(json_string_value(json_object_get(bug, "rule")))};
    }
    return TX_OK;
}

tx_status tx_known_bugs_any(tx_known_bugs *const bugs, const tx_runner *const device,
                            const tx_case *const failed, const tx_verdict verdict, bool *const any,
                            tx_error *const error)
{
    tx_known_bug matches[TX_MAX_KNOWN_BUGS];
    size_t count = 0;
    if (bugs)
        TX_TRY(tx_known_bugs_match(bugs, device, failed, verdict, matches, &count, error));
    *any = count > 0;
    return TX_OK;
}

static tx_status run_filtered(void *const context, const tx_case *const test, tx_outcome *const out,
                              tx_error *const error)
{
    const tx_bug_filter *const filtered = context;
    bool known;
    *out = (tx_outcome){0};
    TX_TRY(tx_known_bugs_any(filtered->bugs, filtered->device, test, filtered->verdict, &known, error));
    return known ? TX_FAIL(error, TX_UNSUPPORTED, "it could show a known bug")
                 : filtered->device->run(filtered->device->context, test, out, error);
}

tx_runner tx_bug_filter_runner(tx_bug_filter *const filtered)
{
    return (tx_runner){run_filtered, filtered, filtered->device->limits};
}

void tx_known_bugs_destroy(tx_known_bugs *const bugs)
{
    json_decref(bugs->index);
    *bugs = (tx_known_bugs){0};
}
