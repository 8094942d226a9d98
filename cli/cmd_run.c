#include "cli/options.h"
#include "run/run.h"
#include "util/os/system.h"

#include <stdlib.h>

static const char *folder_of(const cli_arguments *const arguments)
{
    return cli_value(arguments, "out") ? cli_value(arguments, "out") : "texact-results";
}

static tx_status read_paths(const cli_arguments *const arguments, const char *const name,
                            tx_path_list *const out, tx_error *const error)
{
    return cli_values(arguments, name, TX_COUNT(out->paths), out->paths, &out->count, error);
}

static tx_status read_request(const cli_arguments *const arguments, tx_run_request *const out,
                              tx_error *const error)
{
    *out = (tx_run_request){
        .goldens = cli_golden_folder(),
        .folder = folder_of(arguments),
        .baseline_to_write = cli_value(arguments, "write-baseline"),
        .recording_to_write = cli_value(arguments, "record"),
        .rerun = {.program = arguments->program, .work_limit = cli_value(arguments, "work-limit")},
        .fraction = 1,
        .fraction_start = 1,
        .resumes = cli_value(arguments, "resume") != NULL,
        .retries = !cli_value(arguments, "no-retry"),
        .probes = !cli_value(arguments, "no-probe"),
        .diagnoses = !cli_value(arguments, "no-diagnosis"),
        .keeps_images = cli_value(arguments, "keep-images") != NULL,
        .starting = tx_catch_interrupts};
    TX_TRY(cli_selection_request(arguments, 0, &out->cases, error));
    TX_TRY(cli_device_request(arguments, &out->devices, error));
    TX_TRY(cli_profile(arguments, &out->rerun.strict, error));
    TX_TRY(cli_threads(arguments, &out->threads, error));
    TX_TRY(cli_integer(arguments, "fraction", 1, 1000000, &out->fraction, error));
    TX_TRY(cli_integer(arguments, "fraction-start", 1, out->fraction, &out->fraction_start, error));
    TX_TRY(cli_integer(arguments, "most-images", 1, INT32_MAX, &out->most_images, error));
    TX_TRY(read_paths(arguments, "baseline", &out->baselines, error));
    TX_TRY(read_paths(arguments, "skips", &out->skips, error));
    return read_paths(arguments, "flakes", &out->flakes, error);
}

static void refused(const cli_arguments *const arguments, const char *const message)
{
    tx_run_refused(arguments->guard, folder_of(arguments), cli_value(arguments, "resume") != NULL, message);
}

static int run(const cli_arguments *const arguments)
{
    tx_run_request request;
    tx_run_ending ending;
    tx_error error;
    if (read_request(arguments, &request, &error) != TX_OK) {
        refused(arguments, error.message);
        return cli_exit(TX_INVALID, &error);
    }

    const tx_status status = tx_run(&request, &ending, &error);
    /* A baseline makes a skip red, but a driver that runs nothing does not show the regression. */
    const bool unjudged = cli_value(arguments, "bisect") && !ending.judged;
    const int by_results = status != TX_OK ? cli_exit(status, &error)
                           : unjudged      ? CLI_NOTHING_JUDGED
                                           : ending.exit_status;
    const int exit_status =
        tx_interrupted() && (!ending.complete || ending.abandoned) ? 128 + tx_interrupt_signal() : by_results;
    if (ending.abandoned) {
        fflush(stdout);
        tx_exit_at_once(exit_status);
    }
    return exit_status;
}

const cli_command cli_run = {
    .name = "run",
    .operands = "[GLOB or FILE]...",
    .summary = "Runs cases on devices and judges them.\nA file may be a case, or a picture or texture to run "
               "in standard views. With no case named it runs the core set, and with no "
               "device named it uses them all.",
    .example = "texact run 'texact.wrap.2d.*' --device vulkan --out results",
    .most = SIZE_MAX,
    .takes_globs = true,
    .run = run,
    .refused = refused,
    .options = {
        {"out", "DIR", "the folder for the results (texact-results)", 'o'},
        {"device", "ID",
         "a device, an API such as vulkan, a driver such as radv, a glob, model:NAME or replay:PATH; "
         "repeatable",
         0},
        CLI_SET_OPTIONS,
        {"record", "DIR", "also keep what the devices return, to judge again with --device replay:DIR", 0},
        CLI_PROFILE_OPTION,
        {"baseline", "PATH",
         "expected failures: a file, or a folder of files that name their driver; repeatable", 0},
        {"skips", "FILE", "regular expressions for cases not to run; repeatable", 0},
        {"flakes", "FILE", "regular expressions for cases whose failures do not gate; repeatable", 0},
        {"write-baseline", "FILE", "bring a baseline up to date with this run, or start one", 0},
        {"no-retry", NULL,
         "with a baseline or flakes, do not run an unexpected result again to see whether it is steady", 0},
        CLI_NARROWING_OPTIONS,
        {"fraction", "N", "run every Nth case", 0},
        {"fraction-start", "K", "starting with the Kth, from 1", 0},
        {"resume", NULL, "keep the results already in the folder, and run the rest", 0},
        {"bisect", NULL,
         "exit with 125 where nothing could be judged, so that 'git bisect run' skips the commit", 0},
        {"no-probe", NULL, "do not measure the devices for the report; a run of one case never does", 0},
        {"no-diagnosis", NULL,
         "give verdicts only, without causes or images, which is quicker on a very broken driver", 0},
        {"keep-images", NULL,
         "keep the images of catalogue cases that pass too, and say why they are not exact, to compare "
         "devices",
         0},
        {"most-images", "N", "keep the images of N results at most, of which half may be warnings", 0},
        CLI_DRIVER_OPTIONS,
        CLI_VALIDATE_OPTION,
        CLI_WORK_OPTION,
        CLI_THREADS_OPTION}};
