#include "run/devices/device.h"

#include "util/os/system.h"

#define HASTY_SECONDS 4

void tx_tested_device_submit(tx_tested_device *const device, const tx_case *const test)
{
    device->submitted = test;
    if (device->kind == TX_DEVICE_LOCAL)
        tx_driver_submit(&device->driver, &device->found, test, device->timeout);
}

static void run_model(const tx_model *const model, const tx_case *const test, tx_attempt *const out)
{
    const double started = tx_now();
    *out = (tx_attempt){0};
    out->status = tx_model_run(model, test, &out->outcome, &out->cause);
    out->seconds = tx_now() - started;
}

static void collect(tx_tested_device *const device, const tx_case_role role, tx_attempt *const out)
{
    const tx_case *const test = device->submitted;
    switch (device->kind) {
    case TX_DEVICE_LOCAL:
        tx_driver_collect(&device->driver, out);
        break;
    case TX_DEVICE_REMOTE:
        tx_link_run(device->link, device->number, device->timeout, test, out);
        break;
    case TX_DEVICE_MODEL:
        run_model(&device->model, test, out);
        break;
    case TX_DEVICE_REPLAYED:
        tx_recording_answer(device->recording, test, role, out);
        break;
    }
    /* A case that the user cut short did not time out. */
    if (device->recorder && tx_is_devices_doing(out->status) && (out->status == TX_OK || !tx_interrupted()))
        tx_recorder_add(device->recorder, test, role, out);
}

void tx_tested_device_collect(tx_tested_device *const device, tx_attempt *const out)
{
    collect(device, TX_CASE_OF_RUN, out);
}

static tx_status report(const tx_attempt *const attempt, tx_error *const error)
{
    if (attempt->status == TX_OK)
        return TX_OK;
    return TX_FAIL(error, attempt->status, "%s%s%s", attempt->cause.message,
                   *attempt->driver_output ? "; it printed: " : "", attempt->driver_output);
}

static tx_status run_now(void *const context, const tx_case *const test, tx_outcome *const out,
                         tx_error *const error)
{
    tx_tested_device *const device = context;
    tx_attempt attempt;
    if (device->most_cases && device->driver.process_cases >= device->most_cases)
        tx_worker_stop(&device->driver.worker, NULL);
    tx_tested_device_submit(device, test);
    collect(device, TX_CASE_OF_INQUIRY, &attempt);
    *out = attempt.outcome;
    return report(&attempt, error);
}

tx_runner tx_tested_device_runner(tx_tested_device *const device)
{
    return (tx_runner){run_now, device, device->found.info.limits};
}

static tx_status run_hastily(void *const context, const tx_case *const test, tx_outcome *const out,
                             tx_error *const error)
{
    tx_tested_device *const device = context;
    const double timeout = device->timeout;
    device->timeout = tx_min(timeout, HASTY_SECONDS);
    const tx_status status = run_now(device, test, out, error);
    device->timeout = timeout;
    return status;
}

tx_runner tx_tested_device_hasty_runner(tx_tested_device *const device)
{
    return (tx_runner){run_hastily, device, device->found.info.limits};
}

tx_status tx_tested_device_check(const tx_tested_device *const device, tx_error *const error)
{
    if (device->recorder)
        TX_TRY(tx_recorder_check(device->recorder, error));
    return device->kind == TX_DEVICE_REMOTE ? tx_link_check(device->link, error) : TX_OK;
}

tx_status tx_tested_device_check_live(const tx_tested_device *const device, tx_error *const error)
{
    if (device->kind != TX_DEVICE_REPLAYED)
        return TX_OK;
    return TX_FAIL(error, TX_INVALID, "%s is a recording, and this needs a device that can run new cases",
                   device->source);
}

tx_status tx_tested_device_close(tx_tested_device *const device, tx_error *const error)
{
    tx_attempt closing = {0};
    if (device->kind == TX_DEVICE_LOCAL)
        tx_driver_close(&device->driver, device->timeout, &closing);
    if (device->kind == TX_DEVICE_REMOTE)
        tx_link_run(device->link, device->number, device->timeout, NULL, &closing);
    if (device->kind == TX_DEVICE_REPLAYED)
        tx_recording_answer(device->recording, NULL, TX_CASE_OF_RUN, &closing);
    if (device->closing.status == TX_OK && !tx_interrupted()) {
        device->closing = closing;
        if (device->recorder && closing.status != TX_OK && tx_is_devices_doing(closing.status))
            tx_recorder_add(device->recorder, NULL, TX_CASE_OF_RUN, &closing);
    }
    return report(&device->closing, error);
}
