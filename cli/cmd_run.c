#include "channel.h"
#include "journal.h"
#include "json_out.h"
#include "record.h"
#include "run_folder.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct job {
    const cli_arguments *arguments;
    cli_selection selection;
    tx_manifest manifest;
    tx_gating gating;
    cli_device_set devices;
    cli_plan plan;
    tx_results results;
    int lock;
} job;

static volatile sig_atomic_t caught_signal;

static void on_signal(const int number)
{
    caught_signal = number;
    tx_channels_interrupt();
}

static tx_status read_gating(const cli_arguments *const arguments, tx_gating *const gating,
                             tx_error *const error)
{
    TX_TRY(cli_profile(arguments, &gating->strict, error));
    gating->retries = (cli_value(arguments, "baseline") || cli_value(arguments, "flakes")) &&
                      !cli_value(arguments, "no-retry");
    for (size_t i = 0; cli_nth_value(arguments, "baseline", i); i++)
        TX_TRY(tx_gating_add_baseline(gating, cli_nth_value(arguments, "baseline", i), error));
    for (size_t i = 0; cli_nth_value(arguments, "skips", i); i++)
        TX_TRY(tx_patterns_read(&gating->skips, cli_nth_value(arguments, "skips", i), error));
    for (size_t i = 0; cli_nth_value(arguments, "flakes", i); i++)
        TX_TRY(tx_patterns_read(&gating->flakes, cli_nth_value(arguments, "flakes", i), error));
    return TX_OK;
}

/* Reads and checks all that the user gave, before any driver is started or any file is touched. */
static tx_status make_plan(job *const self, tx_error *const error)
{
    const cli_arguments *const arguments = self->arguments;
    cli_plan *const plan = &self->plan;
    int32_t fraction = 1, start = 1;
    double timeout;
    tx_digest digest;
    const tx_path goldens = cli_golden_folder();
    TX_TRY(cli_timeout(arguments, &timeout, error));
    TX_TRY(cli_threads(arguments, &plan->threads, error));
    TX_TRY(cli_integer(arguments, "fraction", 1, 1000000, &fraction, error));
    TX_TRY(cli_integer(arguments, "fraction-start", 1, fraction, &start, error));
    TX_TRY(read_gating(arguments, &self->gating, error));
    TX_TRY(cli_select(arguments->operands, arguments->operand_count, cli_scope_from(arguments),
                      &self->selection, error));
    TX_TRY(cli_selection_digest(&self->selection, &digest, error));
    TX_TRY(tx_manifest_read(goldens.text, &self->manifest, error));
    plan->cases = calloc(self->selection.count, sizeof(const cli_case *));
    self->results.header = cli_run_header(arguments, &self->manifest, &digest, self->selection.count,
                                          fraction, start, self->gating.strict);
    if (!plan->cases || !self->results.header)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = (size_t)start - 1; i < self->selection.count; i += (size_t)fraction)
        plan->cases[plan->count++] = &self->selection.cases[i];
    plan->folder = cli_value(arguments, "out") ? cli_value(arguments, "out") : "texact-results";
    plan->probes = start == 1 && !cli_value(arguments, "no-probe");
    return TX_OK;
}

static tx_status check_expected(const cli_arguments *const arguments, const tx_found_device *const found,
                                tx_error *const error)
{
    const char *const pattern = cli_value(arguments, "expect-device");
    if (cli_value(arguments, "require-hardware") && (found->info.software || found->info.simulated))
        return TX_FAIL(error, TX_UNSUPPORTED, "%s (%s) is not hardware, which --require-hardware asks for",
                       found->id, found->info.renderer);
    if (!pattern)
        return TX_OK;
    regex_t expression;
    if (regcomp(&expression, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
        return TX_FAIL(error, TX_INVALID, "--expect-device: \"%s\" is not a regular expression", pattern);
    const tx_path identity = tx_path_format("%s %s %s", found->id, found->info.renderer, found->info.driver);
    const bool matches = regexec(&expression, identity.text, 0, NULL, 0) == 0;
    regfree(&expression);
    return matches ? TX_OK
                   : TX_FAIL(error, TX_UNSUPPORTED,
                             "the device is \"%s\", which does not match --expect-device \"%s\"",
                             identity.text, pattern);
}

static void announce(const job *const self)
{
    const cli_device_set *const devices = &self->devices;
    for (const tx_found_device *found = devices->seen.devices;
         found < devices->seen.devices + devices->seen.count; found++)
        if (found->unusable.message[0])
            fprintf(stderr, "Not using %s: %s\n", found->id, found->unusable.message);
    for (const cli_device *device = devices->items; device < devices->items + devices->count; device++)
        for (const tx_baseline *baseline = self->gating.baselines;
             baseline < self->gating.baselines + self->gating.baseline_count; baseline++)
            if (tx_baseline_holds_for(baseline, device->found.id, device->found.info.driver))
                printf("Baseline for %s: %s\n", device->found.id, baseline->path);
    fflush(stdout);
    fprintf(stderr, "Running %zu case%s on %zu device%s.\n", self->plan.count,
            self->plan.count == 1 ? "" : "s", devices->count, devices->count == 1 ? "" : "s");
}

static tx_status find_devices(job *const self, tx_error *const error)
{
    const tx_status status = cli_devices_from(self->arguments, &self->devices, error);
    cli_header_add_devices(self->results.header, &self->devices);
    TX_TRY(status);
    for (size_t i = 0; i < self->devices.count; i++)
        TX_TRY(check_expected(self->arguments, &self->devices.items[i].found, error));
    return TX_OK;
}

static tx_status run_cases(job *const self, tx_error *const error)
{
    cli_costs costs = {0};
    const double started = tx_now();
    TX_TRY(tx_journal_open(self->plan.folder, &self->results, &self->plan.journal, error));
    announce(self);
    /* A second Ctrl-C kills at once, and the journal still has all that was done. */
    const struct sigaction once = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &once, NULL);
    sigaction(SIGTERM, &once, NULL);
    const tx_status status = cli_execute(&self->plan, &self->results, &costs, error);
    close(self->plan.journal);
    json_object_set_new(self->results.header, "seconds",
                        json_pack("{s:f, s:f, s:f, s:f, s:f}", "wall", tx_now() - started, "reference",
                                  costs.reference, "judging", costs.judging, "diagnosis", costs.diagnosis,
                                  "files", costs.files));
    return status;
}

static bool note_missing(job *const self)
{
    bool complete = true;
    tx_results_sort(&self->results);
    for (size_t device = 0; device < tx_results_device_count(&self->results); device++) {
        json_t *const missing = json_array();
        for (size_t i = 0; i < self->plan.count; i++)
            if (!tx_results_find(&self->results, self->plan.cases[i]->name, device))
                json_array_append_new(missing, json_string(self->plan.cases[i]->name));
        if (json_array_size(missing))
            json_object_set(tx_results_device(&self->results, device), "missing", missing);
        complete = complete && json_array_size(missing) == 0;
        json_decref(missing);
    }
    return complete;
}

/* Leaves the files however the run ended, and returns the first thing that went wrong. */
static tx_status finish(job *const self, const tx_status status, tx_error *const error)
{
    const bool complete = note_missing(self) && status == TX_OK;
    json_object_set_new(self->results.header, "complete", json_boolean(complete));
    if (status != TX_OK)
        json_object_set_new(self->results.header, "error", tx_json_text(error->message));
    if (self->results.count == 1) {
        json_t *const record = tx_result_record(self->results.items);
        tx_record_print(stdout, record);
        putchar('\n');
        json_decref(record);
    }
    const tx_status written = cli_conclude(&self->results, self->plan.folder, status == TX_OK ? error : NULL);
    TX_TRY(status);
    TX_TRY(written);
    const tx_path journal = tx_path_format("%s/" TX_JOURNAL_FILE, self->plan.folder);
    const char *const baseline = cli_value(self->arguments, "write-baseline");
    if (complete)
        unlink(journal.text);
    return complete && baseline ? tx_results_write_baseline(&self->results, &self->gating, baseline, error)
                                : TX_OK;
}

static tx_status perform(job *const self, tx_error *const error)
{
    const bool resumes = cli_value(self->arguments, "resume") != NULL;
    TX_TRY(make_plan(self, error));
    TX_TRY(cli_claim_folder(self->plan.folder, &self->lock, error));
    const tx_status found = find_devices(self, error);
    /* A mistyped option, or a device that is away just now, must not cost the results so far. */
    if (found == TX_INVALID || (found != TX_OK && resumes))
        return found;
    TX_TRY(resumes ? cli_resume(&self->plan, &self->results, error)
                   : cli_clear_folder(self->plan.folder, error));
    return finish(self, found == TX_OK ? run_cases(self, error) : found, error);
}

static int run(const cli_arguments *const arguments)
{
    job self = {.arguments = arguments, .lock = -1};
    self.plan = (cli_plan){
        .arguments = arguments, .devices = &self.devices, .manifest = &self.manifest, .gating = &self.gating};
    tx_error error;
    const tx_status status = perform(&self, &error);
    const bool complete = json_is_true(json_object_get(self.results.header, "complete"));
    const int exit_status =
        status == TX_OK ? tx_results_exit_status(&self.results) : cli_exit(status, &error);
    if (self.lock >= 0)
        close(self.lock);
    free(self.plan.cases);
    tx_results_destroy(&self.results);
    cli_device_set_destroy(&self.devices);
    tx_gating_destroy(&self.gating);
    tx_manifest_destroy(&self.manifest);
    cli_selection_destroy(&self.selection);
    return caught_signal && !complete ? 128 + caught_signal : exit_status;
}

const cli_command cli_run = {
    "run",
    "[GLOB or FILE]...",
    "Runs cases on devices and judges them.\nWith no case named it runs the core set, and with no device "
    "named it uses them all.",
    "texact run 'texact.wrap.2d.*' --device vulkan --out results",
    0,
    SIZE_MAX,
    run,
    {{"out", "DIR", "the folder for the results (texact-results)", 'o'},
     {"device", "ID", "a device, an API such as vulkan, a glob, or model:NAME; repeatable", 0},
     {"all", NULL, "run the whole catalogue", 0},
     {"core", NULL, "keep only core cases among those that the globs match", 0},
     {"profile", "NAME", "legal (the default), or strict, where a warning gates too", 0},
     {"baseline", "PATH",
      "expected failures: a file, or a folder of files that name their driver; repeatable", 0},
     {"skips", "FILE", "regular expressions for cases not to run; repeatable", 0},
     {"flakes", "FILE", "regular expressions for cases whose failures do not gate; repeatable", 0},
     {"write-baseline", "FILE", "write this run's failures as a baseline", 0},
     {"no-retry", NULL, "with a baseline or flakes, do not run an unexpected result again", 0},
     {"expect-device", "REGEX", "exit 3 unless each device's id, renderer and driver match", 0},
     {"require-hardware", NULL, "exit 3 if a device is a software driver", 0},
     {"fraction", "N", "run every Nth case", 0},
     {"fraction-start", "K", "starting with the Kth, from 1", 0},
     {"resume", NULL, "keep the results already in the folder, and run the rest", 0},
     {"no-probe", NULL, "do not measure the devices for the report", 0},
     CLI_TIMEOUT_OPTION,
     CLI_VALIDATE_OPTION,
     CLI_THREADS_OPTION}};
