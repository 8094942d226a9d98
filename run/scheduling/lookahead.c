#include "run/scheduling/lookahead.h"

#include "conformance/probe/probe.h"

/* At a millisecond each, enough for a round trip across an ocean. */
#define CASES_AHEAD 128

void tx_send_cases_ahead(const tx_plan *const plan, tx_device_job *const job,
                         const tx_tested_device *const device, const size_t index)
{
    if (device->kind != TX_DEVICE_REMOTE)
        return;
    for (; job->sent_ahead < plan->count && job->sent_ahead < index + CASES_AHEAD; job->sent_ahead++) {
        tx_case test;
        if (!tx_case_queue_is_waiting(job->queue, job->sent_ahead) ||
            tx_case_source_build(plan->cases[job->sent_ahead], &test, NULL) != TX_OK)
            continue;
        tx_link_send_ahead(device->link, device->number, device->timeout, &test);
        tx_case_destroy(&test);
    }
}

static tx_status rehearse(void *const context, const tx_case *const test, tx_outcome *const out,
                          tx_error *const error)
{
    const tx_tested_device *const device = context;
    tx_link_send_ahead(device->link, device->number, device->timeout, test);
    return tx_model_run(&(const tx_model){0}, test, out, error);
}

/* The probe chooses some cases by the answers to others, but asks most devices what it asks the exact one. */
void tx_send_probe_ahead(const tx_tested_device *const device)
{
    if (device->kind != TX_DEVICE_REMOTE)
        return;
    const tx_runner stand_in = {rehearse, (void *)device, device->found.info.limits};
    tx_fit fit;
    json_t *unused = NULL;
    tx_probe(&stand_in, false, &fit, &unused, NULL);
    json_decref(unused);
}
