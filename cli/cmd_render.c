#include "cli/options.h"
#include "conformance/files/images/image_file.h"

static tx_status render(const cli_arguments *const arguments, tx_case *const test, tx_image *const image,
                        tx_error *const error)
{
    const char *path;
    TX_TRY(cli_required(arguments, "out", &path, error));
    TX_TRY(tx_image_check_suffix(path, error));
    TX_TRY(tx_output_check_early(arguments->guard, path, error));
    TX_TRY(cli_image_of(arguments, test, image, error));
    return tx_image_write(arguments->guard, path, image,
                          test->kind == TX_CASE_SCENE ? test->scene.target.format : TX_FORMAT_RGBA8, error);
}

static int run(const cli_arguments *const arguments)
{
    tx_case test = {0};
    tx_image image = {0};
    tx_error error;
    const tx_status status = render(arguments, &test, &image, &error);
    tx_image_destroy(&image);
    tx_case_destroy(&test);
    return cli_exit(status, &error);
}

const cli_command cli_render = {
    .name = "render",
    .operands = "CASE -o FILE",
    .summary = "Writes a case's image: exact, or a device's.",
    .example = "texact render texact.showcase.room -o room.png",
    .least = 1,
    .most = 1,
    .run = run,
    .options = {{"out", "FILE", "ending in .png (8 bits), or .exr, .npy or .json (every bit)", 'o'},
                CLI_DEVICE_OPTION,
                CLI_DRIVER_OPTIONS,
                CLI_VALIDATE_OPTION,
                CLI_OVERWRITE_OPTION,
                CLI_WORK_OPTION,
                CLI_THREADS_OPTION},
};
