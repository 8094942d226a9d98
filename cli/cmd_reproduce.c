#include "cli/options.h"
#include "conformance/diagnosis/blame.h"
#include "conformance/diagnosis/confirm.h"
#include "conformance/diagnosis/reduce.h"
#include "conformance/diagnosis/traits.h"
#include "reports/reproducer/reproducer.h"
#include "util/text/shell.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct job {
    const cli_arguments *arguments;
    tx_case test;
    tx_device_set set;
    tx_runner device, runner; /* the second runs a case as its program will */
    tx_known_bugs bugs;
    tx_verdict verdict;
    char cause[512];
    uint32_t rule; /* the clauses that a known bug or a confirmed cause breaks, or 0 */
    tx_trial trial;
    tx_bytes text;
} job;

/* A program that fails whatever the device's limit on the LOD bias is can be run on any device. */
static tx_status find_verdict(job *const self, tx_error *const error)
{
    tx_runner anywhere = self->device = tx_tested_device_runner(self->set.items);
    tx_verdict verdict;
    TX_TRY(tx_verdict_on(&self->device, &self->test, &self->verdict, error));
    if (self->verdict == TX_TIMED_OUT)
        anywhere = tx_tested_device_hasty_runner(self->set.items);
    anywhere.limits.max_lod_bias = 0;
    TX_TRY(tx_verdict_on(&anywhere, &self->test, &verdict, error));
    self->runner = self->device = verdict == self->verdict ? anywhere : self->device;
    return TX_OK;
}

static tx_status arrange_neighbours(job *const self, tx_error *const error)
{
    tx_verdict verdict;
    if (self->test.kind != TX_CASE_LOOKUP || self->verdict == TX_TIMED_OUT)
        return TX_OK;
    self->runner = tx_reproducer_runner(&self->device);
    TX_TRY(tx_verdict_on(&self->runner, &self->test, &verdict, error));
    return verdict == self->verdict ? TX_OK : tx_add_idle_lookup(&self->test, error);
}

/* A failure that is no known bug's must not slide into one. */
static tx_status shrink(job *const self, tx_error *const error)
{
    tx_known_bug matches[TX_MAX_KNOWN_BUGS];
    size_t count;
    tx_traits needs;
    const tx_runner own = tx_tested_device_runner(self->set.items);
    tx_case other;
    const tx_status blamed =
        tx_blame_known_bugs(&self->bugs, &own, &self->test, self->verdict, matches, &count, &other, error);
    if (other.lookups || other.scene.draws) {
        memcpy(other.name, self->test.name, sizeof other.name);
        tx_case_destroy(&self->test);
        self->test = other;
    }
    TX_TRY(blamed);
    const tx_runner filtered =
        tx_bug_filter_runner(&(tx_bug_filter){&self->bugs, &self->runner, self->verdict});
    const tx_runner *const device = count ? &self->runner : &filtered;
    if (self->verdict != TX_TIMED_OUT) {
        TX_TRY(tx_reduce(device, self->verdict, &self->test, error));
        TX_TRY(tx_clear_spare_texels(device, self->verdict, &self->test, error));
    }
    tx_needs_of(&self->test, &needs);
    TX_TRY(tx_blame_known_bugs(&self->bugs, &own, &self->test, self->verdict, matches, &count, NULL, error));
    self->rule = count == 1 ? TX_CLAUSE_BIT(matches->rule) : 0;
    if (count == 1)
        snprintf(self->cause, sizeof self->cause, "%s", matches->cause);
    else if (needs.words[1])
        snprintf(self->cause, sizeof self->cause,
                 "texact found a %s in a case that has only these settings:%.*s.",
                 tx_verdict_names[self->verdict], tx_imin((int)strlen(needs.words) - 1, 300), needs.words);
    return TX_OK;
}

/* EGL's devices have only numbers, and the other programs know their device's name. */
static tx_path command_for(const tx_found_device *const device)
{
    tx_path command = {""};
    const tx_api api = device->info.limits.api;
    for (size_t i = 0; i < TX_COUNT(device->location.environment); i++) {
        const char *const variable = device->location.environment[i], *const equals = strchr(variable, '=');
        if (equals)
            tx_shell_append_variable(TX_POSIX_SHELL, command.text, sizeof command.text,
                                     tx_path_format("%.*s", (int)(equals - variable), variable).text,
                                     equals + 1);
    }
    tx_shell_append_word(TX_POSIX_SHELL, command.text, sizeof command.text, "./bug");
    if ((api == TX_API_GL || api == TX_API_GLES) && !*device->location.environment[0] &&
        device->location.index)
        tx_text_append(command.text, sizeof command.text, " %d", device->location.index);
    return command;
}

/* A driver that gave no image is held to the exact one's envelope, in case it gives one elsewhere. */
static tx_status gather_evidence(job *const self, tx_error *const error)
{
    tx_trial *const trial = &self->trial;
    TX_TRY(tx_trial_run(&self->runner, &self->test, trial, error));
    if (trial->judgement.verdict != self->verdict)
        return TX_FAIL(error, TX_UNSUPPORTED,
                       "%s was a %s and then a %s, so no program would show it steadily", self->test.name,
                       tx_verdict_names[self->verdict], tx_verdict_names[trial->judgement.verdict]);
    if (self->verdict <= TX_FAIL)
        return TX_OK;
    TX_TRY(tx_case_exact(&self->test, 1, &trial->exact, error));
    TX_TRY(tx_case_exact(&self->test, 1, &trial->outcome.image, error));
    return tx_judge_evidence(&trial->evidence, &trial->judgement, error);
}

/* Only a cause that other data have borne out is worth a maintainer's time. */
static tx_status add_diagnosis(job *const self, tx_error *const error)
{
    const tx_trial *const trial = &self->trial;
    tx_diagnosis found;
    if (self->rule || self->verdict != TX_FAIL)
        return TX_OK;
    TX_TRY(tx_diagnose(&trial->evidence, &trial->judgement, &found, error));
    TX_TRY(tx_confirm_diagnosis(&self->device, &self->test, &trial->judgement, &found, error));
    if (found.confirmed < TX_LEAST_WITNESSES)
        return TX_OK;
    self->rule = tx_diagnosis_clauses(&found, &trial->judgement);
    tx_text_append(self->cause, sizeof self->cause, "%sThe cause that fits is this: %s.",
                   *self->cause ? " " : "", found.text);
    return TX_OK;
}

static tx_status reproduce(job *const self, tx_error *const error)
{
    const cli_arguments *const arguments = self->arguments;
    const char *const path = cli_value(arguments, "out");
    const bool as_it_is = cli_value(arguments, "no-reduce");
    bool strict = false;
    TX_TRY(cli_profile(arguments, &strict, error));
    if (path)
        TX_TRY(tx_output_check_early(arguments->guard, path, error));
    TX_TRY(cli_load_case(arguments, &self->test, error));
    TX_TRY(cli_one_device(arguments, &self->set, error));
    TX_TRY(tx_tested_device_check_live(self->set.items, error));
    const tx_found_device *const device = &self->set.items->found;
    TX_TRY(find_verdict(self, error));
    if (self->verdict < (as_it_is ? TX_PASS : strict ? TX_WARN : TX_FAIL))
        return TX_FAIL(error, TX_UNSUPPORTED, "%s is a %s on %s, so there is nothing to reproduce%s",
                       self->test.name, tx_verdict_names[self->verdict], device->id,
                       self->verdict == TX_WARN ? " without --profile strict" : "");
    TX_TRY(arrange_neighbours(self, error));
    if (!as_it_is)
        TX_TRY(shrink(self, error));
    TX_TRY(gather_evidence(self, error));
    TX_TRY(add_diagnosis(self, error));
    TX_TRY(tx_tested_device_check(self->set.items, error));
    if (self->rule)
        self->trial.judgement.clauses = self->rule;
    const tx_path command = command_for(device);
    const tx_reproducer subject = {.evidence = &self->trial.evidence,
                                   .judgement = &self->trial.judgement,
                                   .verdict = self->verdict,
                                   .profile = strict && self->verdict <= TX_WARN ? TX_PROFILE_STRICT
                                                                                 : TX_PROFILE_LEGAL,
                                   .device = &device->info,
                                   .cause = self->cause,
                                   .file = path ? tx_path_name(path) : "bug.c",
                                   .command = command.text};
    TX_TRY(tx_reproducer_write(&subject, &self->text, error));
    if (!path) {
        fwrite(self->text.data, 1, self->text.size, stdout);
        return TX_OK;
    }
    TX_TRY(tx_output_write(arguments->guard, path, &self->text, error));
    fprintf(stderr, "Wrote %s. Its first comment says how to build and run it.\n", path);
    return TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    job self = {.arguments = arguments};
    tx_error error;
    const tx_status status = reproduce(&self, &error);
    free(self.text.data);
    tx_trial_destroy(&self.trial);
    tx_known_bugs_destroy(&self.bugs);
    tx_device_set_destroy(&self.set);
    tx_case_destroy(&self.test);
    return cli_exit(status, &error);
}

const cli_command cli_reproduce = {
    .name = "reproduce",
    .operands = "CASE --device ID",
    .summary =
        "Writes a failure as a small C program that needs no texact.\nThe program exits with 1 where the "
        "bug shows, 0 where it does not, and 77 where it cannot run.",
    .example = "texact reproduce my-case.json --device gl:softpipe -o bug.c",
    .least = 1,
    .most = 1,
    .run = run,
    .options = {CLI_DEVICE_OPTION,
                {"out", "FILE", "where to write it (standard output)", 'o'},
                {"no-reduce", NULL, "write the case as it is, even if it passes", 0},
                {"profile", "NAME", "legal (the default), or strict, to reproduce a warning", 0},
                CLI_OVERWRITE_OPTION,
                CLI_DRIVER_OPTIONS,
                CLI_WORK_OPTION},
};
