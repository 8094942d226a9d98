#include "device.h"
#include "channel.h"
#include "exact.h"
#include "selection.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>

#define MODEL_PREFIX "model:"
#define MAX_FAILED_STARTS 3
#define MAX_SELECTORS 256

/* A short --timeout is meant for cases. Starting a driver and its compiler may take longer. */
#define LEAST_START_SECONDS 30

static tx_status add_device(cli_device_set *const set, const cli_device *const device, tx_error *const error)
{
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->items[i].found.id, device->found.id) == 0)
            return TX_OK;
    cli_device *const grown = realloc(set->items, (set->count + 1) * sizeof *grown);
    if (!grown)
        return TX_OUT_OF_MEMORY(error);
    set->items = grown;
    grown[set->count++] = *device;
    return TX_OK;
}

static bool selects_models(const char *const selector)
{
    return strcmp(selector, "model") == 0 || strncmp(selector, MODEL_PREFIX, strlen(MODEL_PREFIX)) == 0;
}

/* The bare word means the legal models; the planted faults must be asked for by name. */
static tx_status add_models(cli_device_set *const set, const char *const selector, bool *const matched,
                            tx_error *const error)
{
    for (size_t i = 0; i < tx_legal_model_count + (strchr(selector, ':') ? tx_planted_fault_count : 0); i++) {
        cli_device device = {.is_model = true, .model = tx_model_at(i)};
        tx_device_info *const info = &device.found.info;
        *info = (tx_device_info){.driver = "texact " TX_VERSION,
                                 .api_version = "simulated",
                                 .simulated = true,
                                 .limits = device.model.limits};
        snprintf(device.found.id, sizeof device.found.id, MODEL_PREFIX "%s", device.model.name);
        if (i < tx_legal_model_count)
            snprintf(info->renderer, sizeof info->renderer, "a simulated legal device");
        else
            tx_fault_describe(&device.model.fault, NULL, info->renderer, sizeof info->renderer);
        if (!tx_selector_matches(selector, device.found.id))
            continue;
        *matched = true;
        TX_TRY(add_device(set, &device, error));
    }
    return TX_OK;
}

static tx_status add_matches(cli_device_set *const set, const char *const selector, const double timeout,
                             tx_error *const error)
{
    bool matched = false;
    char reasons[700] = "";
    if (selects_models(selector))
        TX_TRY(add_models(set, selector, &matched, error));
    for (const tx_found_device *found = set->seen.devices; found < set->seen.devices + set->seen.count;
         found++) {
        const bool wanted = tx_selector_matches(selector, found->id),
                   nameless =
                       !found->info.name[0] && strncmp(selector, found->id, strcspn(found->id, ":") + 1) == 0;
        if ((wanted || nameless) && found->unusable.message[0])
            tx_text_append(reasons, sizeof reasons, "; %s: %s", found->id, found->unusable.message);
        if (!wanted || found->unusable.message[0])
            continue;
        matched = true;
        TX_TRY(add_device(set, &(const cli_device){.found = *found, .timeout = timeout}, error));
    }
    if (matched)
        return TX_OK;
    return TX_FAIL(error, TX_UNSUPPORTED, "no usable device matches \"%s\"%s; 'texact devices%s' lists them",
                   selector, reasons, selects_models(selector) ? " --models" : "");
}

tx_status cli_find_devices(const char *const *const selectors, const size_t count, const double timeout,
                           const bool validate, cli_device_set *const out, tx_error *const error)
{
    const char *const extra = getenv("TEXACT_ADAPTER_PATH");
    const tx_path own = cli_adapter_folder(),
                  folders = tx_path_format("%s%s%s", own.text, extra ? ":" : "", extra ? extra : "");
    bool only_models = count > 0;
    for (size_t i = 0; i < count; i++)
        only_models = only_models && selects_models(selectors[i]);
    *out = (cli_device_set){0};
    if (!only_models)
        TX_TRY(tx_discover(&(const tx_discovery){folders.text, selectors, count,
                                                 tx_max(timeout, LEAST_START_SECONDS), validate},
                           &out->seen, error));
    for (size_t i = 0; i < count; i++)
        TX_TRY(add_matches(out, selectors[i], timeout, error));
    return count ? TX_OK : add_matches(out, "*", timeout, error);
}

tx_status cli_devices_from(const cli_arguments *const arguments, cli_device_set *const out,
                           tx_error *const error)
{
    const char *selectors[MAX_SELECTORS];
    size_t count = 0;
    double timeout;
    *out = (cli_device_set){0};
    TX_TRY(cli_timeout(arguments, &timeout, error));
    if (cli_nth_value(arguments, "device", MAX_SELECTORS))
        return TX_FAIL(error, TX_INVALID, "--device may be given %d times at most; use a glob",
                       MAX_SELECTORS);
    for (; cli_nth_value(arguments, "device", count); count++)
        selectors[count] = cli_nth_value(arguments, "device", count);
    return cli_find_devices(selectors, count, timeout, cli_value(arguments, "validate") != NULL, out, error);
}

tx_status cli_one_device_from(const cli_arguments *const arguments, cli_device_set *const out,
                              tx_error *const error)
{
    const char *selector;
    *out = (cli_device_set){0};
    TX_TRY(cli_required(arguments, "device", &selector, error));
    TX_TRY(cli_devices_from(arguments, out, error));
    char ids[700] = "";
    for (size_t i = 0; i < out->count; i++)
        tx_text_append(ids, sizeof ids, " %s", out->items[i].found.id);
    return out->count == 1 ? TX_OK
                           : TX_FAIL(error, TX_INVALID, "%s takes one device; choose among:%s",
                                     arguments->command->name, ids);
}

void cli_device_set_destroy(cli_device_set *const set)
{
    for (size_t i = 0; i < set->count; i++)
        tx_worker_stop(&set->items[i].worker);
    free(set->items);
    free(set->seen.devices);
    *set = (cli_device_set){0};
}

static tx_status try_start(cli_device *const device, tx_error *const error)
{
    int32_t count;
    tx_device_info info;
    TX_TRY(tx_worker_start(&device->worker, &device->found.location,
                           tx_max(device->timeout, LEAST_START_SECONDS), &count, &info, error));
    device->worker.timeout = device->timeout;
    /* If a GPU has dropped off the bus, its index now belongs to another device. */
    if (strncmp(info.renderer, device->found.info.renderer, sizeof info.renderer - 1) == 0)
        return TX_OK;
    tx_worker_stop(&device->worker);
    return TX_FAIL(error, TX_DEVICE_ERROR, "%.200s has taken its place", info.renderer);
}

static tx_status start(cli_device *const device, tx_error *const error)
{
    tx_error cause = {"it has failed to start too many times"};
    for (; !device->worker.process && device->failed_starts < MAX_FAILED_STARTS; device->failed_starts++)
        try_start(device, &cause);
    if (!device->worker.process)
        return TX_FAIL(error, TX_DEVICE_ERROR, "the device is lost: %s", cause.message);
    device->failed_starts = 0;
    return TX_OK;
}

void cli_device_submit(cli_device *const device, const tx_case *const test)
{
    device->submitted = test;
    if (device->is_model)
        return;
    device->refusal = start(device, &device->refusal_cause);
    if (device->refusal == TX_OK)
        device->refusal = tx_worker_submit(&device->worker, test, &device->refusal_cause);
}

tx_status cli_device_collect(cli_device *const device, tx_outcome *const outcome, double *const seconds,
                             tx_error *const error)
{
    *outcome = (tx_outcome){0};
    *seconds = 0;
    if (device->refusal != TX_OK)
        return TX_FAIL(error, device->refusal, "%s", device->refusal_cause.message);
    if (!device->is_model)
        return tx_worker_collect(&device->worker, outcome, seconds, error);
    const double started = tx_now();
    const tx_status status = tx_model_run(&device->model, device->submitted, outcome, error);
    *seconds = tx_now() - started;
    return status;
}

static tx_status run_now(void *const device, const tx_case *const test, tx_outcome *const out,
                         tx_error *const error)
{
    double seconds;
    cli_device_submit(device, test);
    return cli_device_collect(device, out, &seconds, error);
}

tx_runner cli_device_runner(cli_device *const device)
{
    return (tx_runner){run_now, device, device->found.info.limits};
}

tx_status cli_image_of(const cli_arguments *const arguments, tx_case *const test, tx_image *const out,
                       tx_error *const error)
{
    int32_t threads;
    *test = (tx_case){0};
    *out = (tx_image){0};
    TX_TRY(cli_threads(arguments, &threads, error));
    TX_TRY(cli_load_case(arguments->operands[0], test, error));
    if (!cli_value(arguments, "device"))
        return tx_case_exact(test, threads, out, error);
    cli_device_set set;
    tx_outcome outcome = {0};
    tx_status status = cli_one_device_from(arguments, &set, error);
    if (status == TX_OK) {
        status = run_now(set.items, test, &outcome, error);
        if (status != TX_OK)
            tx_error_set(error, "%s%s %s", set.items->found.id, status == TX_UNSUPPORTED ? " lacks" : ":",
                         error->message);
    }
    *out = outcome.image;
    cli_device_set_destroy(&set);
    return status;
}
