#include "cli/options.h"
#include "conformance/files/json/json_out.h"

static int run(const cli_arguments *const arguments)
{
    tx_case test;
    tx_image image;
    tx_error error;
    const tx_status status = cli_image_of(arguments, &test, &image, &error);
    if (status == TX_OK)
        tx_json_print_values(stdout, &test, &image);
    tx_image_destroy(&image);
    tx_case_destroy(&test);
    return cli_exit(status, &error);
}

const cli_command cli_sample = {
    .name = "sample",
    .operands = "CASE",
    .summary = "Prints a case's values as JSON: exact, or a device's.",
    .example = "texact sample examples/two-texels.json --device vulkan:llvmpipe",
    .least = 1,
    .most = 1,
    .run = run,
    .options = {CLI_DEVICE_OPTION, CLI_DRIVER_OPTIONS, CLI_VALIDATE_OPTION, CLI_WORK_OPTION,
                CLI_THREADS_OPTION},
};
