#include "conformance/hunt/hunt.h"

#include "conformance/files/text.h"
#include "conformance/hunt/random_case.h"

static const tx_runner *hasty_device(const tx_hunt *const hunt)
{
    return hunt->hasty ? hunt->hasty : hunt->device;
}

/* A case that is known to hang the device would cost a whole timeout and tell nothing, so it is skipped. */
static tx_status verdict_of(tx_hunt *const hunt, const tx_case *const test, tx_verdict *const verdict,
                            tx_error *const error)
{
    tx_known_bug bugs[TX_MAX_KNOWN_BUGS];
    size_t stalling;
    *verdict = TX_SKIP;
    TX_TRY(tx_known_bugs_match(&hunt->bugs, hunt->device, test, TX_TIMED_OUT, bugs, &stalling, error));
    if (stalling || tx_causes_match(&hunt->causes, test, TX_TIMED_OUT))
        return TX_OK;
    return tx_verdict_on(hunt->device, test, verdict, error);
}

static tx_status trace(tx_hunt *const hunt, const tx_case *const test, const tx_verdict verdict,
                       const tx_cause **const found, tx_error *const error)
{
    tx_cause *cause;
    hunt->causes.bugs = &hunt->bugs;
    TX_TRY(tx_causes_trace(&hunt->causes, hasty_device(hunt), test, verdict, &cause, error));
    hunt->known += cause->known;
    if (cause->count > 1 || cause->known)
        return TX_OK;
    *found = cause;
    tx_text_append(cause->example.name, sizeof cause->example.name, ".reduced");
    /* Each step that a hang survives is a wait, and its settings are already the fewest. */
    return verdict == TX_TIMED_OUT ? TX_OK : tx_reduce(hasty_device(hunt), verdict, &cause->example, error);
}

tx_status tx_hunt_step(tx_hunt *const hunt, const tx_cause **const found, tx_error *const error)
{
    tx_case test;
    tx_verdict verdict;
    *found = NULL;
    TX_TRY(tx_random_case(hunt->seed, hunt->cases++, &test, error));
    tx_status status = verdict_of(hunt, &test, &verdict, error);
    hunt->verdicts[verdict] += status == TX_OK;
    if (status == TX_OK && verdict >= TX_FAIL)
        status = trace(hunt, &test, verdict, found, error);
    tx_case_destroy(&test);
    return status;
}

void tx_hunt_destroy(tx_hunt *const hunt)
{
    tx_causes_destroy(&hunt->causes);
    tx_known_bugs_destroy(&hunt->bugs);
}
