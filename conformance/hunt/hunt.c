#include "conformance/hunt/hunt.h"

#include "conformance/hunt/random_case.h"
#include "util/text/text.h"

#include <stdlib.h>

/* Choosing a case with care takes a few milliseconds. That pays while few triples have met, and a device that
 * gets further than this is one that runs cases quickly. */
#define EARLY_CASES 10000
#define EARLY_DRAFTS 4

static const tx_runner *hasty_device(const tx_hunt *const hunt)
{
    return hunt->hasty ? hunt->hasty : hunt->device;
}

static void withdraw(const tx_hunt *const hunt, const tx_hunted_case *const hunted)
{
    if (hunt->prefetcher)
        hunt->prefetcher->withdraw(hunt->prefetcher->context, &hunted->test);
}

/* A case that is known to hang the device would cost a whole timeout and tell nothing, so it is skipped. */
static void drop_stalling_cases(const tx_hunt *const hunt)
{
    for (uint32_t i = hunt->cases; i < hunt->drawn; i++) {
        tx_hunted_case *const hunted = &hunt->upcoming[i % TX_HUNT_LOOKAHEAD];
        hunted->stalls = hunted->stalls || tx_causes_match(&hunt->causes, &hunted->test, TX_TIMED_OUT);
        if (hunted->stalls)
            withdraw(hunt, hunted);
    }
}

static tx_status draw(tx_hunt *const hunt, tx_error *const error)
{
    tx_hunted_case *const hunted = &hunt->upcoming[hunt->drawn % TX_HUNT_LOOKAHEAD];
    const int32_t drafts = hunt->drawn < EARLY_CASES ? EARLY_DRAFTS : 1;
    TX_TRY(tx_guided_case(hunt->seed, hunt->drawn, hunt->coverage, drafts, &hunted->test, &hunted->settings,
                          error));
    hunt->drawn++;
    tx_coverage_add(hunt->coverage, &hunted->settings);
    bool stalling;
    TX_TRY(tx_known_bugs_any(&hunt->bugs, hunt->device, &hunted->test, TX_TIMED_OUT, &stalling, error));
    hunted->stalls = stalling || tx_causes_match(&hunt->causes, &hunted->test, TX_TIMED_OUT);
    if (hunt->prefetcher && !hunted->stalls)
        hunt->prefetcher->announce(hunt->prefetcher->context, &hunted->test);
    return TX_OK;
}

static tx_status draw_ahead(tx_hunt *const hunt, tx_error *const error)
{
    if (!hunt->upcoming)
        hunt->upcoming = calloc(TX_HUNT_LOOKAHEAD, sizeof *hunt->upcoming);
    if (!hunt->coverage)
        hunt->coverage = tx_coverage_create();
    if (!hunt->upcoming || !hunt->coverage)
        return TX_OUT_OF_MEMORY(error);
    while (hunt->drawn - hunt->cases < TX_HUNT_LOOKAHEAD)
        TX_TRY(draw(hunt, error));
    return TX_OK;
}

static tx_status trace(tx_hunt *const hunt, const tx_case *const test, const tx_verdict verdict,
                       const tx_cause **const found, tx_error *const error)
{
    tx_cause *cause;
    hunt->causes.bugs = &hunt->bugs;
    TX_TRY(tx_causes_trace(&hunt->causes, hasty_device(hunt), test, verdict, &cause, error));
    hunt->known += !cause;
    if (!cause || cause->count > 1)
        return TX_OK;
    *found = cause;
    tx_text_append(cause->example.name, sizeof cause->example.name, ".reduced");
    /* Each step that a hang survives is a wait, and its settings are already the fewest. */
    const tx_runner filtered =
        tx_bug_filter_runner(&(tx_bug_filter){&hunt->bugs, hasty_device(hunt), verdict});
    return verdict == TX_TIMED_OUT ? TX_OK : tx_reduce(&filtered, verdict, &cause->example, error);
}

tx_status tx_hunt_step(tx_hunt *const hunt, const tx_cause **const found, tx_error *const error)
{
    *found = NULL;
    TX_TRY(draw_ahead(hunt, error));
    tx_hunted_case *const hunted = &hunt->upcoming[hunt->cases++ % TX_HUNT_LOOKAHEAD];
    tx_verdict verdict = TX_SKIP;
    tx_status status = hunted->stalls ? TX_OK : tx_verdict_on(hunt->device, &hunted->test, &verdict, error);
    withdraw(hunt, hunted);
    hunt->verdicts[verdict] += status == TX_OK;
    tx_coverage_record(hunt->coverage, &hunted->settings, hunted->stalls ? TX_TIMED_OUT : verdict);
    if (status == TX_OK && verdict >= TX_FAIL)
        status = trace(hunt, &hunted->test, verdict, found, error);
    if (verdict == TX_TIMED_OUT)
        drop_stalling_cases(hunt);
    tx_case_destroy(&hunted->test);
    return status;
}

void tx_hunt_destroy(tx_hunt *const hunt)
{
    /* The last come first, so that none is started while an earlier one is waited for. */
    for (; hunt->drawn > hunt->cases; hunt->drawn--) {
        tx_hunted_case *const hunted = &hunt->upcoming[(hunt->drawn - 1) % TX_HUNT_LOOKAHEAD];
        withdraw(hunt, hunted);
        tx_case_destroy(&hunted->test);
    }
    free(hunt->upcoming);
    free(hunt->coverage);
    hunt->upcoming = NULL;
    hunt->coverage = NULL;
    tx_causes_destroy(&hunt->causes);
    tx_known_bugs_destroy(&hunt->bugs);
}
