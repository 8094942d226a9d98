#include "cli/options.h"
#include "conformance/files/cases/case_file.h"

#include "conformance/hunt/hunt.h"
#include "reports/text/bug_report.h"
#include "run/devices/worker_pool.h"
#include "util/os/system.h"
#include "util/progress.h"

#define USUAL_SECONDS 60
#define SECONDS_BETWEEN_NOTES 10

typedef struct job {
    const cli_arguments *arguments;
    const char *folder;
    tx_device_set set;
    tx_worker_pool *pool;
    tx_prefetcher prefetcher;
    tx_runner runner, hasty;
    tx_hunt hunt;
    size_t findings;
} job;

static tx_path finding_path(const job *const self, const char *const name, const char *const ending)
{
    return tx_path_format("%s/findings/%s.%s", self->folder, name, ending);
}

/* A finding must neither be lost nor cost the user an earlier one that they have worked on. */
static tx_path free_name(const job *const self, const char *const wanted)
{
    const tx_guard *const guard = self->arguments->guard;
    tx_path name = tx_path_format("%s", wanted);
    for (int number = 2; tx_output_check(guard, finding_path(self, name.text, "json").text, NULL) != TX_OK ||
                         tx_output_check(guard, finding_path(self, name.text, "txt").text, NULL) != TX_OK;
         number++)
        name = tx_path_format("%s-%d", wanted, number);
    return name;
}

static tx_status write_finding(job *const self, const tx_cause *const cause, tx_error *const error)
{
    const tx_guard *const guard = self->arguments->guard;
    const tx_found_device *const device = &self->set.items->found;
    const tx_path name = free_name(self, cause->example.name), path = finding_path(self, name.text, "json");
    tx_trial trial;
    const tx_bug_report report = {name.text, device->id, &device->info, cause, &trial};
    /* The reader will run it in a new process. */
    tx_tested_device_close(self->set.items, NULL);
    tx_status status = tx_trial_run(cause->verdict == TX_TIMED_OUT ? &self->hasty : &self->runner,
                                    &cause->example, &trial, error);
    if (status == TX_OK)
        status = tx_case_write(guard, path.text, &cause->example, error);
    if (status == TX_OK)
        status = tx_output_print(guard, finding_path(self, name.text, "txt").text, tx_bug_report_print,
                                 &report, error);
    tx_trial_destroy(&trial);
    TX_TRY(status);
    printf("%s: %s; %s\n", path.text, tx_verdict_names[cause->verdict], cause->text);
    fflush(stdout);
    self->findings++;
    return TX_OK;
}

static void print_counts(FILE *const stream, const job *const self)
{
    const size_t *const verdicts = self->hunt.verdicts;
    fprintf(stream,
            "%u cases: %zu pass, %zu warn, %zu skip, %zu fail, %zu died; %zu by known bugs, %zu findings\n",
            self->hunt.cases, verdicts[TX_PASS], verdicts[TX_WARN], verdicts[TX_SKIP], verdicts[TX_FAIL],
            verdicts[TX_CRASH] + verdicts[TX_TIMED_OUT], self->hunt.known, self->findings);
}

static tx_status hunt(job *const self, tx_error *const error)
{
    const cli_arguments *const arguments = self->arguments;
    int32_t seed = 1, cases = INT32_MAX, threads;
    double seconds = cli_value(arguments, "cases") ? INFINITY : USUAL_SECONDS;
    TX_TRY(cli_integer(arguments, "seed", 0, INT32_MAX, &seed, error));
    TX_TRY(cli_integer(arguments, "cases", 1, INT32_MAX, &cases, error));
    TX_TRY(cli_number(arguments, "seconds", 0.001, 1e9, &seconds, error));
    TX_TRY(cli_threads(arguments, &threads, error));
    TX_TRY(cli_required(arguments, "out", &self->folder, error));
    TX_TRY(cli_one_device(arguments, &self->set, error));
    TX_TRY(tx_tested_device_check_live(self->set.items, error));
    TX_TRY(tx_folder_make(tx_path_format("%s/findings", self->folder).text, error));
    TX_TRY(tx_worker_pool_create(self->set.items, threads, &self->pool, error));
    self->runner = tx_worker_pool_runner(self->pool);
    self->prefetcher = tx_worker_pool_prefetcher(self->pool);
    self->hasty = tx_tested_device_hasty_runner(self->set.items);
    self->hunt = (tx_hunt){.device = &self->runner,
                           .hasty = &self->hasty,
                           .prefetcher = &self->prefetcher,
                           .seed = (uint32_t)seed};

    /* The counts are a hunt's progress. How far one small image has been judged says nothing. */
    tx_progress_stop();
    const double start = tx_now();
    for (double noted = start; self->hunt.cases < (uint32_t)cases && tx_now() - start < seconds;) {
        const tx_cause *found;
        TX_TRY(tx_hunt_step(&self->hunt, &found, error));
        TX_TRY(tx_tested_device_check(self->set.items, error));
        if (found)
            TX_TRY(write_finding(self, found, error));
        if (tx_now() - noted < SECONDS_BETWEEN_NOTES)
            continue;
        noted = tx_now();
        print_counts(stderr, self);
    }
    print_counts(stdout, self);
    if (self->hunt.verdicts[TX_SKIP] == self->hunt.cases)
        return TX_FAIL(error, TX_UNSUPPORTED, "nothing was judged: %s skipped every case",
                       self->set.items->found.id);
    printf("To repeat this hunt exactly, use --seed %d --cases %u.\n", seed, self->hunt.cases);
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    job self = {.arguments = arguments};
    tx_error error;
    const tx_status status = hunt(&self, &error);
    tx_hunt_destroy(&self.hunt);
    tx_worker_pool_destroy(self.pool);
    tx_device_set_destroy(&self.set);
    return status == TX_OK && self.findings ? CLI_DEVIATION : cli_exit(status, &error);
}

const cli_command cli_hunt = {
    .name = "hunt",
    .operands = "--device ID --out DIR",
    .summary = "Judges random cases, to find bugs that no catalogue has.\nIt writes a small case and a "
               "report for each "
               "new cause of failure to DIR/findings, and then exits with 1. Known bugs are only counted.",
    .example = "texact hunt --device vulkan:llvmpipe --seconds 300 --out hunt",
    .run = run,
    .options = {CLI_DEVICE_OPTION,
                {"out", "DIR", "where to write the findings", 'o'},
                {"seed", "N", "which series of cases to draw (1)", 0},
                {"seconds", "S", "draw no case after this long (60, or no limit with --cases)", 0},
                {"cases", "N", "stop after this many", 0},
                CLI_THREADS_OPTION,
                CLI_OVERWRITE_OPTION,
                CLI_VALIDATE_OPTION,
                CLI_DRIVER_OPTIONS},
};
