#include "drivers/host/driver.h"

#include "drivers/host/device_id.h"
#include "util/common.h"
#include "util/os/threads.h"

#include <string.h>

#define MAX_FAILED_STARTS 3

/* Before each start. A GPU is gone for some seconds while the system resets it. */
static const double RECOVERY_SECONDS[MAX_FAILED_STARTS] = {0, 3, 10};

static tx_status try_start(tx_driver *const driver, const tx_found_device *const device, const double timeout,
                           tx_error *const error)
{
    int32_t count;
    tx_device_info info;
    TX_TRY(tx_worker_start(&driver->worker, &device->location, tx_max(timeout, TX_LEAST_START_SECONDS),
                           &count, &info, error));
    driver->process_cases = 0;
    /* If a GPU has dropped off the bus, its index now belongs to another device. */
    if (tx_same_device(&info, &device->info))
        return TX_OK;
    tx_worker_stop(&driver->worker, NULL);
    return TX_FAIL(error, TX_DEVICE_ERROR, "%.200s has taken its place", info.renderer);
}

static void pause_for(const double seconds)
{
    tx_mutex lock = TX_MUTEX_INIT;
    tx_condition never = TX_CONDITION_INIT;
    tx_mutex_lock(&lock);
    for (const double end = tx_now() + seconds; tx_now() < end && !tx_interrupted();)
        tx_condition_wait_for(&never, &lock, 0.1);
    tx_mutex_unlock(&lock);
}

static tx_status start(tx_driver *const driver, const tx_found_device *const device, const double timeout,
                       tx_error *const error)
{
    tx_error cause = {"it has failed to start too many times"};
    for (; !driver->worker.child.id && driver->failed_starts < MAX_FAILED_STARTS; driver->failed_starts++) {
        if (!device->info.software)
            pause_for(RECOVERY_SECONDS[driver->failed_starts]);
        try_start(driver, device, timeout, &cause);
    }
    if (!driver->worker.child.id)
        return TX_FAIL(error, TX_DEVICE_ERROR, "the device is lost: %s", cause.message);
    driver->failed_starts = 0;
    return TX_OK;
}

/* A process that has lived through a reset of its GPU would fail through no fault of its own. */
static void take_turn(tx_driver *const driver)
{
    const size_t failures = tx_gpu_turn_take(&driver->turn, &driver->device->info);
    if (failures != driver->gpu_failures)
        tx_worker_stop(&driver->worker, NULL);
    driver->gpu_failures = failures;
}

void tx_driver_submit(tx_driver *const driver, const tx_found_device *const device, const tx_case *const test,
                      const double timeout)
{
    driver->device = device;
    take_turn(driver);
    driver->refusal = start(driver, device, timeout, &driver->refusal_cause);
    driver->process_cases++;
    driver->worker.timeout = timeout;
    if (driver->refusal == TX_OK)
        driver->refusal = tx_worker_submit(&driver->worker, test, &driver->refusal_cause);
}

static void keep_output(const tx_driver *const driver, tx_attempt *const attempt)
{
    if (attempt->status != TX_OK && attempt->status != TX_UNSUPPORTED)
        memcpy(attempt->driver_output, driver->worker.last_output, sizeof attempt->driver_output);
}

void tx_driver_collect(tx_driver *const driver, tx_attempt *const out)
{
    if (driver->refusal == TX_OK) {
        tx_worker_collect(&driver->worker, out);
        out->earlier_cases = driver->process_cases - 1;
    } else {
        *out = (tx_attempt){.status = driver->refusal, .cause = driver->refusal_cause};
    }
    const bool failed = out->status == TX_DEVICE_ERROR || out->status == TX_TIMEOUT;
    tx_gpu_turn_end(&driver->turn, failed && driver->refusal == TX_OK);
    keep_output(driver, out);
}

void tx_driver_close(tx_driver *const driver, const double timeout, tx_attempt *const out)
{
    *out = (tx_attempt){0};
    if (!driver->worker.child.id)
        return;
    tx_error cause;
    take_turn(driver);
    driver->worker.timeout = timeout;
    out->status = tx_worker_stop(&driver->worker, &cause);
    tx_gpu_turn_end(&driver->turn, out->status != TX_OK);
    if (out->status != TX_OK)
        tx_error_set(&out->cause, "while the device was being closed, %s", cause.message);
    keep_output(driver, out);
}
