#include "cli/options.h"
#include "conformance/selftest/selftest.h"

#include <stdlib.h>

typedef struct job {
    tx_catalogue catalogue;
    int32_t threads;
    bool verbose, failed;
} job;

static tx_status test_legal_devices(job *const self, const bool core_only, tx_error *const error)
{
    tx_alarm_tally *const tallies = calloc(tx_legal_model_count, sizeof *tallies);
    const tx_status status =
        tallies ? tx_selftest_legal(&self->catalogue, core_only, self->threads, tallies, error)
                : TX_OUT_OF_MEMORY(error);
    size_t judged = 0, alarms = 0;
    if (status == TX_OK)
        for (size_t i = 0; i < tx_legal_model_count; i++) {
            judged += tallies[i].judged;
            alarms += tallies[i].alarms;
            if (tallies[i].alarms)
                printf("  FALSE ALARM: model:%s fails %zu cases, such as %s\n", tx_legal_models[i].name,
                       tallies[i].alarms, tallies[i].first_alarm);
            else if (self->verbose)
                printf("  model:%s fails none of %zu cases\n", tx_legal_models[i].name, tallies[i].judged);
        }
    if (status == TX_OK)
        printf("False alarms: %zu in %zu verdicts on %zu legal devices (%s)\n", alarms, judged,
               tx_legal_model_count, core_only ? "core set" : "whole catalogue");
    self->failed = self->failed || alarms;
    free(tallies);
    return status;
}

static tx_status test_faults(job *const self, tx_error *const error)
{
    tx_catch *const catches = calloc(tx_planted_fault_count, sizeof *catches);
    const tx_status status = catches ? tx_selftest_faults(&self->catalogue, self->threads, catches, error)
                                     : TX_OUT_OF_MEMORY(error);
    const size_t total = tx_planted_fault_count;
    size_t caught[2][2] = {{0}}; /* under Vulkan's rules and GL's; by profile */
    size_t namings[TX_NAMING_COUNT] = {0};
    if (status == TX_OK)
        for (size_t i = 0; i < total; i++) {
            const tx_planted_fault *const planted = &tx_planted_faults[i];
            for (int gl = 0; gl < 2; gl++) {
                const tx_profile profile = tx_catching_profile(planted, gl);
                const bool missed = !catches[i].by_case[gl][0];
                caught[gl][profile] += !missed;
                self->failed = self->failed || missed;
                if (missed)
                    printf("  MISSED: model:fault-%s stays inside the %s envelope under %s rules\n",
                           planted->name, profile == TX_PROFILE_LEGAL ? "legal" : "strict",
                           gl ? "GL's" : "Vulkan's");
            }
            for (tx_naming naming = 0; naming < TX_NAMING_COUNT; naming++)
                namings[naming] += catches[i].namings[naming];
            if (catches[i].by_case[0][0] && (self->verbose || catches[i].worst == TX_NAMED_WRONG))
                printf("  model:fault-%s shows in %s; %s: %s\n", planted->name, catches[i].worst_case,
                       catches[i].worst == TX_NAMED_WRONG ? "WRONG CAUSE" : "diagnosed",
                       catches[i].diagnosis.text);
        }
    if (status == TX_OK)
        for (int gl = 0; gl < 2; gl++)
            printf("Faults caught by the core set under %s rules: %zu of %zu (%zu fail, %zu warn)\n",
                   gl ? "GL's" : "Vulkan's", caught[gl][0] + caught[gl][1], total,
                   caught[gl][TX_PROFILE_LEGAL], caught[gl][TX_PROFILE_STRICT]);
    if (status == TX_OK)
        printf("Their causes: %zu right, %zu in a tie, %zu unexplained, %zu wrong\n", namings[TX_NAMED_RIGHT],
               namings[TX_NAMED_IN_TIE], namings[TX_NOT_NAMED], namings[TX_NAMED_WRONG]);
    self->failed =
        self->failed || namings[TX_NAMED_WRONG] || 10 * namings[TX_NOT_NAMED] > namings[TX_NAMED_RIGHT];
    free(catches);
    return status;
}

static tx_status test_sensitivity(const job *const self, tx_error *const error)
{
    tx_sensitivity rows[TX_SENSITIVITY_ROWS];
    TX_TRY(tx_selftest_sensitivity(&self->catalogue, self->threads, rows, error));
    printf("\n%-32s %8s %14s %8s\n", "Mildest fault caught", "strict", "legal, Vulkan", "legal, GL");
    for (const tx_sensitivity *row = rows; row < rows + TX_SENSITIVITY_ROWS; row++)
        printf("%-32s %8g %14g %9g\n", row->what, fabs(row->caught[0]), fabs(row->caught[1]),
               fabs(row->caught[2]));
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    job self = {.verbose = cli_value(arguments, "verbose") != NULL};
    tx_error error;
    setvbuf(stdout, NULL, _IOLBF, 0);
    tx_status status = cli_threads(arguments, &self.threads, &error);
    if (status == TX_OK)
        status = tx_catalogue_create(&self.catalogue, &error);
    if (status == TX_OK)
        status = test_legal_devices(&self, cli_value(arguments, "core") != NULL, &error);
    if (status == TX_OK)
        status = test_faults(&self, &error);
    if (status == TX_OK)
        status = test_sensitivity(&self, &error);
    tx_catalogue_destroy(&self.catalogue);
    return status == TX_OK && self.failed ? CLI_DEVIATION : cli_exit(status, &error);
}

const cli_command cli_selftest = {
    .name = "selftest",
    .operands = "",
    .summary = "Tests the judge on simulated legal and broken devices.\nExits 1 on a false alarm, a missed "
               "fault, a wrong cause, or many that are unexplained.",
    .example = "texact selftest --core",
    .run = run,
    .options = {{"core", NULL, "run the legal devices on the core set only, which is quicker", 0},
                {"verbose", NULL, "print a line for every device and fault", 'v'},
                CLI_THREADS_OPTION},
};
