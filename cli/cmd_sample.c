#include "device.h"
#include "json_out.h"

static int run(const cli_arguments *const arguments)
{
    tx_case test;
    tx_image image;
    tx_error error;
    const tx_status status = cli_image_of(arguments, &test, &image, &error);
    if (status == TX_OK)
        tx_json_print_image(stdout, &image, test.kind == TX_CASE_SCENE);
    tx_image_destroy(&image);
    tx_case_destroy(&test);
    return cli_exit(status, &error);
}

const cli_command cli_sample = {
    "sample",
    "CASE",
    "Prints a case's values as JSON: exact, or a device's.",
    "texact sample examples/two-texels.json --device vulkan:llvmpipe",
    1,
    1,
    run,
    {CLI_DEVICE_OPTION, CLI_TIMEOUT_OPTION, CLI_VALIDATE_OPTION, CLI_THREADS_OPTION}};
