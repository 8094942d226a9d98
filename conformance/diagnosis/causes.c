#include "conformance/diagnosis/causes.h"

#include <stdlib.h>

/* A failure with a cause's needs may have another cause. Experiments are slow, so they check this many and
 * then a dwindling share. Those on a hang are far slower, so it gets the fewest that will name it. */
#define ALWAYS_CONFIRMED 2

/* A cause that is a known bug explains only what that bug could. */
static tx_cause *match(const tx_causes *const causes, const tx_case *const failed, const tx_verdict verdict,
                       const bool could_be_known)
{
    tx_traits traits;
    tx_traits_of(failed, &traits);
    for (size_t i = 0; i < causes->count; i++) {
        tx_cause *const cause = &causes->items[i];
        if (cause->verdict == verdict && (could_be_known || !cause->known) &&
            tx_traits_match(&traits, cause->needs.words))
            return cause;
    }
    return NULL;
}

tx_cause *tx_causes_match(const tx_causes *const causes, const tx_case *const failed,
                          const tx_verdict verdict)
{
    return match(causes, failed, verdict, true);
}

/* Fills in the needs, and whether it is known. Making a case plain can lead it to the traits of a known bug,
 * so it is taken for one only if no case one choice away fails without them. */
static tx_status investigate(const tx_causes *const causes, const tx_runner *const device,
                             tx_cause *const cause, tx_error *const error)
{
    TX_TRY(tx_find_needs(device, cause->verdict, &cause->example, &cause->needs, error));
    TX_TRY(tx_known_bugs_any(causes->bugs, device, &cause->example, cause->verdict, &cause->known, error));
    if (!cause->known || cause->verdict == TX_TIMED_OUT)
        return TX_OK;
    const tx_runner filtered = tx_bug_filter_runner(&(tx_bug_filter){causes->bugs, device, cause->verdict});
    bool escaped;
    TX_TRY(tx_find_neighbour(&filtered, cause->verdict, &cause->example, &escaped, error));
    cause->known = !escaped;
    return escaped ? tx_find_needs(&filtered, cause->verdict, &cause->example, &cause->needs, error) : TX_OK;
}

/* Takes over the cause's example. */
static tx_status add(tx_causes *const causes, const tx_runner *const device, tx_cause *const cause,
                     tx_cause **const out, tx_error *const error)
{
    if (!cause->known && cause->verdict != TX_TIMED_OUT)
        TX_TRY(tx_widen_needs(device, cause->verdict, &cause->example, &cause->needs, error));
    TX_TRY(
        tx_describe_failure(device, &cause->example, &cause->needs, cause->text, sizeof cause->text, error));
    tx_cause *const items = realloc(causes->items, (causes->count + 1) * sizeof *items);
    if (!items)
        return TX_OUT_OF_MEMORY(error);
    causes->items = items;
    *out = &items[causes->count++];
    **out = *cause;
    cause->example = (tx_case){0};
    return TX_OK;
}

static bool is_due_for_confirmation(const tx_cause *const cause)
{
    return cause->verdict != TX_TIMED_OUT &&
           (cause->confirmed < ALWAYS_CONFIRMED || cause->count >= cause->confirmed * cause->confirmed * 2);
}

tx_status tx_causes_trace(tx_causes *const causes, const tx_runner *const device, const tx_case *const failed,
                          const tx_verdict verdict, tx_cause **const out, tx_error *const error)
{
    bool could_be_known;
    TX_TRY(tx_known_bugs_any(causes->bugs, device, failed, verdict, &could_be_known, error));
    *out = match(causes, failed, verdict, could_be_known);
    if (*out && !is_due_for_confirmation(*out)) {
        (*out)->count++;
        return TX_OK;
    }
    tx_cause cause = {.verdict = verdict};
    TX_TRY(tx_case_copy(failed, &cause.example, error));
    tx_status status = investigate(causes, device, &cause, error);
    *out = match(causes, &cause.example, verdict, cause.known);
    if (status == TX_OK && !*out)
        status = add(causes, device, &cause, out, error);
    tx_case_destroy(&cause.example);
    if (*out) {
        (*out)->count++;
        (*out)->confirmed++;
    }
    return status;
}

void tx_causes_destroy(tx_causes *const causes)
{
    for (size_t i = 0; i < causes->count; i++)
        tx_case_destroy(&causes->items[i].example);
    free(causes->items);
    *causes = (tx_causes){0};
}
