#include "run/devices/device.h"

#include "drivers/host/device_id.h"
#include "util/os/system.h"

#include <string.h>

#define MAX_FAILED_STARTS 3
#define HASTY_SECONDS 4

static tx_status try_start(tx_tested_device *const device, tx_error *const error)
{
    int32_t count;
    tx_device_info info;
    TX_TRY(tx_worker_start(&device->worker, &device->found.location,
                           tx_max(device->timeout, TX_LEAST_START_SECONDS), &count, &info, error));
    device->worker.timeout = device->timeout;
    device->process_cases = 0;
    /* If a GPU has dropped off the bus, its index now belongs to another device. */
    if (tx_same_device(&info, &device->found.info))
        return TX_OK;
    tx_worker_stop(&device->worker, NULL);
    return TX_FAIL(error, TX_DEVICE_ERROR, "%.200s has taken its place", info.renderer);
}

static tx_status start(tx_tested_device *const device, tx_error *const error)
{
    tx_error cause = {"it has failed to start too many times"};
    for (; !device->worker.child.id && device->failed_starts < MAX_FAILED_STARTS; device->failed_starts++)
        try_start(device, &cause);
    if (!device->worker.child.id)
        return TX_FAIL(error, TX_DEVICE_ERROR, "the device is lost: %s", cause.message);
    device->failed_starts = 0;
    return TX_OK;
}

void tx_tested_device_submit(tx_tested_device *const device, const tx_case *const test)
{
    device->submitted = test;
    if (device->is_model)
        return;
    device->refusal = start(device, &device->refusal_cause);
    device->process_cases++;
    if (device->refusal == TX_OK)
        device->refusal = tx_worker_submit(&device->worker, test, &device->refusal_cause);
}

static void keep_output(const tx_tested_device *const device, tx_attempt *const attempt)
{
    if (attempt->status != TX_OK && attempt->status != TX_UNSUPPORTED)
        snprintf(attempt->driver_output, sizeof attempt->driver_output, "%s", device->worker.last_output);
}

void tx_tested_device_collect(tx_tested_device *const device, tx_attempt *const out)
{
    *out = (tx_attempt){.status = device->refusal};
    if (device->refusal != TX_OK) {
        out->cause = device->refusal_cause;
    } else if (device->is_model) {
        const double started = tx_now();
        out->status = tx_model_run(&device->model, device->submitted, &out->outcome, &out->cause);
        out->seconds = tx_now() - started;
    } else {
        out->status = tx_worker_collect(&device->worker, &out->outcome, &out->seconds, &out->cause);
        out->earlier_cases = device->process_cases - 1;
    }
    keep_output(device, out);
}

static tx_status report(const tx_attempt *const attempt, tx_error *const error)
{
    if (attempt->status == TX_OK)
        return TX_OK;
    return TX_FAIL(error, attempt->status, "%s%s%s", attempt->cause.message,
                   *attempt->driver_output ? "; it printed: " : "", attempt->driver_output);
}

static tx_status run_now(void *const device, const tx_case *const test, tx_outcome *const out,
                         tx_error *const error)
{
    tx_attempt attempt;
    tx_tested_device_submit(device, test);
    tx_tested_device_collect(device, &attempt);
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
    device->timeout = device->worker.timeout = tx_min(timeout, HASTY_SECONDS);
    const tx_status status = run_now(device, test, out, error);
    device->timeout = device->worker.timeout = timeout;
    return status;
}

tx_runner tx_tested_device_hasty_runner(tx_tested_device *const device)
{
    return (tx_runner){run_hastily, device, device->found.info.limits};
}

tx_status tx_tested_device_close(tx_tested_device *const device, tx_error *const error)
{
    tx_error cause;
    const tx_status status = tx_worker_stop(&device->worker, &cause);
    if (status != TX_OK && device->closing.status == TX_OK && !tx_interrupted()) {
        device->closing.status =
            TX_FAIL(&device->closing.cause, status, "while the device was being closed, %s", cause.message);
        keep_output(device, &device->closing);
    }
    return report(&device->closing, error);
}
