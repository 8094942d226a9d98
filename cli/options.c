#include "cli/options.h"

#include "run/scheduling/memory.h"
#include "util/os/system.h"
#include "util/parallel.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

static void print_warning(void *const context, const char *const message)
{
    (void)context;
    fprintf(stderr, "texact: warning: %s\n", message);
}

const tx_warner cli_warner = {print_warning, NULL};

tx_status cli_profile(const cli_arguments *const arguments, bool *const strict, tx_error *const error)
{
    static const char *const PROFILES[] = {"legal", "strict", NULL};
    unsigned profile = 0;
    TX_TRY(cli_choice(arguments, "profile", PROFILES, &profile, error));
    *strict = profile == 1;
    return TX_OK;
}

tx_status cli_threads(const cli_arguments *const arguments, int32_t *const out, tx_error *const error)
{
    *out = tx_processor_count();
    return cli_integer(arguments, "threads", 1, 256, out, error);
}

static tx_status read_case_options(const cli_arguments *const arguments, tx_case_options *const out,
                                   tx_error *const error)
{
    const char *const limit = cli_value(arguments, "work-limit");
    const bool lifted = limit && strcmp(limit, "none") == 0;
    *out = (tx_case_options){.work_limit = lifted ? INFINITY : 0,
                             .warner = cli_warner,
                             .may_defer = true,
                             .guard = arguments->guard};
    return lifted ? TX_OK : cli_number(arguments, "work-limit", 1, INFINITY, &out->work_limit, error);
}

tx_status cli_selection_request(const cli_arguments *const arguments, const size_t skipped,
                                tx_selection_request *const out, tx_error *const error)
{
    *out = (tx_selection_request){.words = arguments->operands + skipped,
                                  .count = arguments->operand_count - skipped,
                                  .caselist = cli_value(arguments, "caselist"),
                                  .uses = cli_value(arguments, "uses"),
                                  .supports = cli_value(arguments, "supports")};
    if (cli_value(arguments, "all"))
        out->scope = TX_SCOPE_ALL;
    if (cli_value(arguments, "core"))
        out->scope = TX_SCOPE_CORE;
    if (cli_value(arguments, "smoke"))
        out->scope = TX_SCOPE_SMOKE;
    return read_case_options(arguments, &out->options, error);
}

tx_status cli_select(const cli_arguments *const arguments, const size_t skipped, tx_selection *const out,
                     tx_error *const error)
{
    tx_selection_request request;
    *out = (tx_selection){0};
    TX_TRY(cli_selection_request(arguments, skipped, &request, error));
    return tx_selection_create(&request, out, error);
}

tx_status cli_load_case(const cli_arguments *const arguments, tx_case *const out, tx_error *const error)
{
    tx_case_options options;
    *out = (tx_case){0};
    TX_TRY(read_case_options(arguments, &options, error));
    return tx_load_case(arguments->operands[0], &options, out, error);
}

tx_status cli_device_request(const cli_arguments *const arguments, tx_device_request *const out,
                             tx_error *const error)
{
    const char *const timeout = cli_value(arguments, "timeout");
    char *end = "";
    *out = (tx_device_request){.worker = cli_value(arguments, "worker"),
                               .warner = cli_warner,
                               .expected = cli_value(arguments, "expect-device"),
                               .hardware_only = cli_value(arguments, "require-hardware") != NULL,
                               .timeout = timeout ? strtod(timeout, &end) : 60,
                               .validate = cli_value(arguments, "validate") != NULL,
                               .shows_driver_output = cli_value(arguments, "driver-output") != NULL};
    if (*end || !(out->timeout > 0 && out->timeout < 1e9))
        return TX_FAIL(error, TX_INVALID, "--timeout takes a positive number of seconds, not \"%s\"",
                       timeout);
    return cli_values(arguments, "device", TX_MAX_SELECTORS, out->selectors, &out->selector_count, error);
}

tx_status cli_one_device(const cli_arguments *const arguments, tx_device_set *const out,
                         tx_error *const error)
{
    const char *selector;
    tx_device_request request;
    *out = (tx_device_set){0};
    TX_TRY(cli_required(arguments, "device", &selector, error));
    TX_TRY(cli_device_request(arguments, &request, error));
    TX_TRY(tx_device_set_create(&request, out, error));
    char ids[700] = "";
    for (size_t i = 0; i < out->count; i++)
        tx_text_append(ids, sizeof ids, " %s", out->items[i].found.id);
    return out->count == 1 ? TX_OK
                           : TX_FAIL(error, TX_INVALID, "%s takes one device; choose among:%s",
                                     arguments->command->name, ids);
}

static tx_status image_on(tx_tested_device *const device, const tx_case *const test, tx_image *const out,
                          tx_error *const error)
{
    const tx_runner runner = tx_tested_device_runner(device);
    tx_outcome outcome = {0};
    tx_status status = runner.run(runner.context, test, &outcome, error);
    *out = outcome.image;
    if (status == TX_OK)
        status = tx_tested_device_close(device, error);
    return status == TX_OK ? TX_OK
                           : TX_FAIL(error, status, "%s%s %s", device->found.id,
                                     status == TX_UNSUPPORTED ? " lacks" : ":", error->message);
}

static tx_status image_of(const cli_arguments *const arguments, const tx_case *const test,
                          tx_image *const out, tx_error *const error)
{
    int32_t threads;
    tx_device_set set;
    TX_TRY(cli_threads(arguments, &threads, error));
    TX_TRY(tx_check_memory(test, error));
    if (!cli_value(arguments, "device"))
        return tx_case_exact(test, threads, out, error);
    tx_status status = cli_one_device(arguments, &set, error);
    if (status == TX_OK)
        status = image_on(set.items, test, out, error);
    tx_device_set_destroy(&set);
    return status;
}

tx_status cli_image_of(const cli_arguments *const arguments, tx_case *const test, tx_image *const out,
                       tx_error *const error)
{
    *out = (tx_image){0};
    TX_TRY(cli_load_case(arguments, test, error));
    const tx_status status = image_of(arguments, test, out, error);
    return status == TX_NO_MEMORY ? TX_FAIL(error, status, "%s: %s", test->name, error->message) : status;
}
