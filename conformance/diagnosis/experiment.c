#include "conformance/diagnosis/experiment.h"

#include "conformance/case/case_codec.h"
#include "conformance/case/state.h"
#include "conformance/diagnosis/observation.h"
#include "conformance/diagnosis/plain_edits.h"
#include "util/text/text.h"

#include <string.h>

#define MOST_VALUES_SHOWN 4

/* Each value that is tried may cost a driver a compile. A choice whose values would pass this is left as it
 * is. */
#define MOST_VALUES_TRIED 48

tx_status tx_find_needs(const tx_runner *const device, const tx_verdict verdict, tx_case *const test,
                        tx_traits *const needs, tx_error *const error)
{
    tx_search search = {device, verdict, test, TX_OK, error};
    /* One setting may hold another in place, as a comparison does a depth format. */
    for (int pass = 0; pass < 2; pass++) {
        tx_search_reset_settings(&search);
        for (size_t which = 0; which < tx_plain_edit_count(test); which++)
            tx_search_attempt(&search, tx_plain_edit, which, 0);
    }
    tx_needs_of(test, needs);
    return search.status;
}

/* A choice of a case: one element of a field, or all those from `first` to `end` together. */
typedef struct choice {
    size_t part;
    const tx_field *field;
    int32_t first, end;
} choice;

/* A value that the case cannot take is skipped. */
static tx_status verdict_with(const tx_runner *const device, const tx_case *const test,
                              const choice *const which, const int32_t value, tx_verdict *const verdict,
                              tx_error *const error)
{
    tx_case trial;
    TX_TRY(tx_case_copy(test, &trial, error));
    for (int32_t i = which->first; i < which->end; i++)
        tx_field_set(which->field, tx_case_part(&trial, which->part).holder, i, value);
    *verdict = TX_SKIP;
    const tx_status status =
        tx_case_survives_edit(&trial) ? tx_verdict_on(device, &trial, verdict, error) : TX_OK;
    tx_case_destroy(&trial);
    return status;
}

static tx_status widen_choice(const tx_runner *const device, const tx_verdict verdict,
                              const tx_case *const test, const choice *const which, int32_t *const runs,
                              tx_traits *const needs, tx_error *const error)
{
    const tx_field *const field = which->field;
    const int32_t own = (int32_t)tx_field_get(field, tx_case_part(test, which->part).holder, which->first);
    char word[80], values[400] = "";
    tx_traits traits;
    tx_traits_of(test, &traits);
    snprintf(word, sizeof word, "%s=%s", field->name, field->choices[own]);
    int32_t count = 0;
    while (field->choices[count])
        count++;
    if (!tx_traits_match(&traits, word) || *runs + count - 1 > MOST_VALUES_TRIED)
        return TX_OK;
    *runs += count - 1;
    bool needed = own != field->usual;
    for (int32_t value = 0; value < count; value++) {
        tx_verdict found = verdict;
        if (value != own)
            TX_TRY(verdict_with(device, test, which, value, &found, error));
        if (found == verdict)
            tx_text_append(values, sizeof values, "|%s", field->choices[value]);
        needed |= found == TX_PASS || found == TX_WARN;
    }
    if (needed)
        tx_needs_widen(needs, field->name, field->choices[own], values + 1);
    return TX_OK;
}

tx_status tx_widen_needs(const tx_runner *const device, const tx_verdict verdict, const tx_case *const test,
                         tx_traits *const needs, tx_error *const error)
{
    int32_t runs = 0;
    /* A pyramid's sampler only reads it back, and a case file cannot change it. */
    for (size_t index = 0; index < tx_case_part_count(test) && test->kind != TX_CASE_PYRAMID; index++) {
        const tx_state_part part = tx_case_part(test, index);
        if (part.holder)
            for (const tx_field *field = part.fields->rows; field < part.fields->rows + part.fields->count;
                 field++) {
                if (!field->choices || field->feature == TX_FEATURE_SWIZZLE)
                    continue;
                if (tx_field_is_usual(field, part.holder) && tx_field_has_notable_default(field))
                    TX_TRY(widen_choice(device, verdict, test, &(const choice){index, field, 0, field->count},
                                        &runs, needs, error));
                for (int32_t i = 0; i < field->count; i++)
                    if (tx_field_get(field, part.holder, i) != field->usual)
                        TX_TRY(widen_choice(device, verdict, test, &(const choice){index, field, i, i + 1},
                                            &runs, needs, error));
            }
    }
    return TX_OK;
}

/* A long list of values is cut short. */
static void append_needs(char *const text, const size_t size, const tx_traits *const needs)
{
    for (const char *word = needs->words + 1; *word; word += strcspn(word, " ") + 1) {
        const size_t length = strcspn(word, " ");
        size_t shown = length, values = 1;
        for (size_t i = 0; i < length; i++)
            if (word[i] == '|' && ++values == MOST_VALUES_SHOWN + 1)
                shown = i;
        tx_text_append(text, size, " %.*s", (int)shown, word);
        if (shown < length)
            tx_text_append(text, size, "|(%zu more)", values - MOST_VALUES_SHOWN);
    }
}

tx_status tx_describe_failure(const tx_runner *const device, const tx_case *const test,
                              const tx_traits *const needs, char *const text, const size_t size,
                              tx_error *const error)
{
    snprintf(text, size, "%s", needs->words[1] ? "it needs only:" : "it needs no setting at all");
    append_needs(text, size, needs);
    tx_trial trial;
    char seen[120] = "";
    const tx_status status = tx_trial_run(device, test, &trial, error);
    if (status == TX_OK && trial.judgement.verdict == TX_FAIL)
        tx_observe(&trial.evidence, &trial.judgement, seen, sizeof seen);
    if (*seen)
        tx_text_append(text, size, "; %s", seen);
    tx_trial_destroy(&trial);
    return status;
}
