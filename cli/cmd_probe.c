#include "cli/options.h"
#include "conformance/files/json/json_out.h"
#include "conformance/probe/probe.h"
#include "reports/results/record.h"
#include "reports/text/probe_text.h"

static tx_status probe(const cli_arguments *const arguments, tx_tested_device *const device,
                       json_t **const out, tx_error *const error)
{
    const tx_runner runner = tx_tested_device_runner(device);
    tx_fit fit;
    tx_catalogue catalogue;
    json_t *predicted = NULL;
    TX_TRY(tx_probe(&runner, true, &fit, out, error));
    TX_TRY(tx_tested_device_check(device, error));
    if (json_array_size(json_object_get(*out, "filters")) == 0)
        return TX_FAIL(error, TX_UNSUPPORTED, "%s could make none of the measurements", device->found.id);
    TX_TRY(tx_catalogue_create(&catalogue, error));
    const tx_status status =
        tx_fit_validate(&runner, &fit, &catalogue, cli_value(arguments, "core") != NULL, &predicted, error);
    tx_catalogue_destroy(&catalogue);
    json_object_set_new(*out, "predicted", predicted);
    json_object_set_new(*out, "format", json_integer(1));
    json_object_set_new(*out, "device", tx_device_record(device->found.id, &device->found.info));
    return status == TX_OK ? tx_tested_device_check(device, error) : status;
}

static int run(const cli_arguments *const arguments)
{
    tx_device_set set;
    tx_error error;
    json_t *json = NULL;
    tx_status status = cli_one_device(arguments, &set, &error);
    if (status == TX_OK)
        status = probe(arguments, set.items, &json, &error);
    if (status == TX_OK)
        (cli_value(arguments, "json") ? tx_json_print : tx_probe_print)(stdout, json);
    if (status == TX_OK)
        status = tx_tested_device_close(set.items, &error);
    json_decref(json);
    tx_device_set_destroy(&set);
    return cli_exit(status, &error);
}

const cli_command cli_probe = {
    .name = "probe",
    .operands = "--device ID",
    .summary = "Measures how a device filters, and fits a model to it.",
    .example = "texact probe --device gl:llvmpipe",
    .run = run,
    .options = {CLI_DEVICE_OPTION,
                {"json", NULL, "print JSON, curves included", 0},
                {"core", NULL, "test the fitted model on the whole core set, not on a sample", 0},
                CLI_DRIVER_OPTIONS},
};
