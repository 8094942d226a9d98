#include "conformance/diagnosis/causes.h"

#include "conformance/diagnosis/blame.h"

#include <stdlib.h>
#include <string.h>

/* A failure with a cause's needs may have another cause. Experiments are slow, so they check this many and
 * then a dwindling share. Those on a hang are far slower, so it gets the fewest that will name it. */
#define ALWAYS_CONFIRMED 2

tx_cause *tx_causes_match(const tx_causes *const causes, const tx_case *const failed,
                          const tx_verdict verdict)
{
    tx_traits traits;
    tx_traits_of(failed, &traits);
    for (size_t i = 0; i < causes->count; i++)
        if (causes->items[i].verdict == verdict && tx_traits_match(&traits, causes->items[i].needs.words))
            return &causes->items[i];
    return NULL;
}

/* Takes over the cause's example. */
static tx_status add(tx_causes *const causes, const tx_runner *const device, tx_cause *const cause,
                     tx_cause **const out, tx_error *const error)
{
    if (cause->verdict != TX_TIMED_OUT)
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

/* Making a case plain must not lead it into a known bug. */
static tx_status investigate(tx_causes *const causes, const tx_runner *const device, tx_cause *const cause,
                             tx_cause **const out, tx_error *const error)
{
    const tx_runner filtered = tx_bug_filter_runner(&(tx_bug_filter){causes->bugs, device, cause->verdict});
    TX_TRY(tx_find_needs(&filtered, cause->verdict, &cause->example, &cause->needs, error));
    *out = tx_causes_match(causes, &cause->example, cause->verdict);
    if (!*out)
        TX_TRY(add(causes, &filtered, cause, out, error));
    (*out)->confirmed++;
    return TX_OK;
}

tx_status tx_causes_trace(tx_causes *const causes, const tx_runner *const device, const tx_case *const failed,
                          const tx_verdict verdict, tx_cause **const out, tx_error *const error)
{
    tx_known_bug blamed[TX_MAX_KNOWN_BUGS];
    size_t count = 0;
    tx_cause cause = {.verdict = verdict};
    tx_status status = causes->bugs ? tx_blame_known_bugs(causes->bugs, device, failed, verdict, blamed,
                                                          &count, &cause.example, error)
                                    : TX_OK;
    const bool was_edited = cause.example.lookups || cause.example.scene.draws;
    *out = count ? NULL : tx_causes_match(causes, was_edited ? &cause.example : failed, verdict);
    if (status == TX_OK && !count && (!*out || is_due_for_confirmation(*out))) {
        status = was_edited ? TX_OK : tx_case_copy(failed, &cause.example, error);
        memcpy(cause.example.name, failed->name, sizeof failed->name);
        if (status == TX_OK)
            status = investigate(causes, device, &cause, out, error);
    }
    tx_case_destroy(&cause.example);
    if (*out)
        (*out)->count++;
    return status;
}

void tx_causes_destroy(tx_causes *const causes)
{
    for (size_t i = 0; i < causes->count; i++)
        tx_case_destroy(&causes->items[i].example);
    free(causes->items);
    *causes = (tx_causes){0};
}
