#include "cli/command.h"
#include "util/file.h"
#include "util/os/system.h"
#include "util/progress.h"

static int run_smoke_set(const char *const program)
{
    /* Explorer takes only the program out of a zip that it is started in. */
    if (!tx_file_exists(cli_golden_folder().text)) {
        puts("texact needs the files that come with it. Extract the whole zip first, and start it from "
             "there.");
        return CLI_BAD_INPUT;
    }
    puts("texact is testing how this computer's graphics drivers filter and blend. Ctrl-C stops it.");
    tx_path folder = tx_path_beside(tx_program_path().text, "texact-results");
    const tx_path report = tx_path_format("%s/report.html", folder.text);
    char *words[] = {"run", "--smoke", "--out", folder.text, NULL};
    const int status = cli_dispatch(&cli_run, program, TX_COUNT(words) - 1, words);
    if (status <= CLI_DEVIATION && !tx_open_document(report.text))
        puts("Open the report in a browser to see the results.");
    return status;
}

int cli_desktop(const char *const program)
{
    const int status = run_smoke_set(program);
    tx_progress_stop();
    printf("\nFor more tests, open PowerShell in this folder and type: %s --help\nPress Enter to close this "
           "window.\n",
           program);
    fflush(stdout);
    getchar();
    return status;
}
