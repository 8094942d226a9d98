#include "cli/command.h"
#include "conformance/case/names.h"
#include "drivers/host/worker.h"
#include "util/os/system.h"
#include "util/progress.h"

#include <errno.h>

#include <stdlib.h>
#include <string.h>

static const cli_command *const COMMANDS[] = {
    &cli_run,       &cli_devices, &cli_list,    &cli_show,   &cli_sample,  &cli_render,
    &cli_judge,     &cli_report,  &cli_diff,    &cli_merge,  &cli_probe,   &cli_reduce,
    &cli_reproduce, &cli_hunt,    &cli_pyramid, &cli_golden, &cli_selftest};

static void print_usage(FILE *const stream)
{
    fputs("Usage: texact COMMAND [ARGUMENT]...\n\nJudges how GPU drivers filter, interpolate and blend, "
          "against a bit-exact reference.\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < TX_COUNT(COMMANDS); i++)
        fprintf(stream, "  %-9s %.*s\n", COMMANDS[i]->name, (int)strcspn(COMMANDS[i]->summary, "\n"),
                COMMANDS[i]->summary);
    fputs("\n'texact COMMAND --help' says more, and 'texact --version' gives the version.\n"
          "Exit status: 0 as expected, 1 a deviation that gates, 2 bad input, 3 nothing "
          "judged.\n\nExample:\n  texact run --device vulkan --out results\n",
          stream);
}

static tx_status force_tier(tx_error *const error)
{
    const char *const wanted = getenv("TEXACT_TIER");
    if (!wanted || !*wanted)
        return TX_OK;
    for (tx_tier tier = 0; tier < TX_TIER_COUNT; tier++)
        if (strcmp(wanted, tx_tier_name(tier)) == 0 && tx_tier_force(tier, NULL) == TX_OK)
            return TX_OK;
    return TX_FAIL(
        error, TX_INVALID,
        "TEXACT_TIER=%s: the tiers are plain, vector, avx2 and avx512, and this processor's best is %s",
        wanted, tx_tier_name(tx_tier_current()));
}

static int choose_command(const int argc, char **const argv)
{
    for (int i = 1; i < argc; i++)
        if (strncmp(argv[i], "--deqp-", 7) == 0)
            return cli_deqp(argc, argv);
    const tx_path program = tx_program_word(argv[0]);
    if (argc == 1 && tx_started_from_desktop())
        return cli_desktop(program.text);
    const bool helps = argc > 2 && strcmp(argv[1], "help") == 0;
    const char *const word = argc > 1 ? argv[1 + helps] : "";
    const char *names[TX_COUNT(COMMANDS) + 1] = {0};
    for (size_t i = 0; i < TX_COUNT(COMMANDS); i++) {
        names[i] = COMMANDS[i]->name;
        if (strcmp(word, names[i]) == 0)
            return helps ? cli_dispatch(COMMANDS[i], program.text, 2, (char *[]){argv[2], "--help", NULL})
                         : cli_dispatch(COMMANDS[i], program.text, argc - 1, argv + 1);
    }
    if (strcmp(word, "--version") == 0)
        return puts("texact " TX_VERSION) < 0 ? CLI_BAD_INPUT : CLI_OK;
    if (argc == 1 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_usage(argc == 1 ? stderr : stdout);
        return argc == 1 ? CLI_BAD_INPUT : CLI_OK;
    }
    char advice[512];
    tx_name_advise(names, word, advice, sizeof advice);
    fprintf(stderr, "texact: unknown command \"%s\"; %s\n", word, advice);
    return CLI_BAD_INPUT;
}

int main(const int argc, char **const argv)
{
    if (argc > 1 && strcmp(argv[1], TX_WORKER_FLAG) == 0)
        return tx_worker_serve(argc - 2, argv + 2);
    tx_system_prepare();
    tx_error error;
    tx_progress_start();
    const int status =
        force_tier(&error) == TX_OK ? choose_command(argc, argv) : cli_exit(TX_INVALID, &error);
    tx_progress_stop();
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    fprintf(stderr, "texact: cannot write the output: %s\n", strerror(errno));
    return CLI_BAD_INPUT;
}
