/* The command line and output of a dEQP test binary, so that deqp-runner can drive texact. */
#include "cli/deqp_options.h"
#include "cli/options.h"
#include "conformance/case/names.h"
#include "reports/text/deqp_log.h"
#include "reports/text/escape.h"
#include "run/scheduling/assess.h"
#include "run/scheduling/questioning.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct session {
    const cli_arguments *arguments;
    tx_catalogue catalogue;
    json_t *names; /* of the cases to run */
    tx_manifest manifest;
    tx_device_request request;
    int32_t vulkan_index; /* from 1, or 0 */
    tx_device_set devices;
    tx_tested_device *device;
    tx_known_bugs bugs;
    tx_rerun_options rerun;
    FILE *log;
    bool lists, logs_images, stops_on_failure, failed;
} session;

static tx_status conclude(session *const self, const tx_deqp_entry *const entry, tx_error *const error)
{
    static const char *const GOOD[] = {"Pass", "QualityWarning", "NotSupported", NULL};
    printf("  %s (", entry->status);
    tx_print_plain(stdout, entry->detail);
    puts(")");
    fflush(stdout);
    self->failed = self->failed || tx_name_find(GOOD, entry->status) < 0;
    return self->log ? tx_deqp_log_add(self->log, entry, error) : TX_OK;
}

static tx_status conclude_record(session *const self, const tx_prepared_case *const prepared,
                                 const tx_attempt *const attempt, tx_record *const record,
                                 tx_error *const error)
{
    static const char *const STATUSES[TX_VERDICT_COUNT] = {"NotSupported", "Pass",  "QualityWarning",
                                                           "Fail",         "Crash", "Timeout"};
    const tx_verdict verdict = record->verdict;
    if (verdict >= TX_WARN)
        tx_record_set_rerun(record, &self->rerun, prepared->source, self->device);
    json_t *const json = tx_record_to_json(record);
    char *const text = json_dumps(json, JSON_REAL_PRECISION(9));
    tx_path detail = tx_path_format("%s", record->diagnosed    ? record->diagnosis.text
                                          : verdict == TX_PASS ? "inside the strict envelope"
                                                               : record->message.message);
    for (size_t i = 0; i < record->bug_count; i++)
        tx_text_append(detail.text, sizeof detail.text, "; known bug %s", tx_path_name(record->bugs[i].file));
    const tx_deqp_entry entry = {
        .name = record->name,
        .status = STATUSES[verdict == TX_WARN && self->rerun.strict ? TX_FAIL : verdict],
        .detail = detail.text,
        .text = text ? text : "",
        .rerun = record->rerun,
        .result = record->diagnosed && self->logs_images ? &attempt->outcome.image : NULL,
        .exact = &prepared->exact,
    };
    const tx_status status = conclude(self, &entry, error);
    free(text);
    json_decref(json);
    return status;
}

/* The runner knows only cases, so a crash in closing the device is the last case's. */
static tx_status judge_entry(session *const self, const tx_entry *const entry, const bool is_last,
                             tx_error *const error)
{
    const tx_case_source source = {.name = entry->name, .entry = entry};
    tx_prepared_case prepared;
    tx_attempt attempt = {0};
    tx_record record;
    tx_status status = tx_prepare_case(&source, &self->manifest, 1, &prepared, error);
    if (status == TX_OK) {
        tx_tested_device_submit(self->device, &prepared.test);
        tx_tested_device_collect(self->device, &attempt);
        status = tx_assess(&prepared, self->device, &attempt, &(const tx_assess_options){.diagnoses = true},
                           &(tx_costs){0}, &record, error);
    }
    if (status == TX_OK)
        status = tx_question_device(self->device, &self->bugs, &prepared.test, &record, error);
    if (status == TX_OK && is_last && tx_tested_device_close(self->device, NULL) != TX_OK)
        record = tx_record_of_failure(entry->name, self->device, &self->device->closing);
    if (status == TX_OK)
        status = conclude_record(self, &prepared, &attempt, &record, error);
    tx_image_destroy(&attempt.outcome.image);
    tx_prepared_case_destroy(&prepared);
    return status;
}

static tx_status run_case(session *const self, const char *const name, const bool is_last,
                          tx_error *const error)
{
    static const char *const INFO[] = {"texact.info.renderer", "texact.info.version",
                                       "texact.info.extensions", NULL};
    const tx_device_info *const device = &self->device->found.info;
    const char *const facts[] = {device->renderer, device->driver, device->api_version};
    const tx_entry *const entry = tx_catalogue_find(&self->catalogue, name);
    const int32_t fact = tx_name_find(INFO, name);
    tx_error cause = {"no such case"};
    printf("\nTest case '%s'..\n", name);
    fflush(stdout);
    if (fact >= 0)
        return conclude(
            self,
            &(const tx_deqp_entry){.name = name, .status = "Pass", .detail = "Pass", .text = facts[fact]},
            error);
    if (entry && judge_entry(self, entry, is_last, &cause) == TX_OK)
        return TX_OK;
    return conclude(
        self,
        &(const tx_deqp_entry){
            .name = name, .status = "InternalError", .detail = cause.message, .text = cause.message},
        error);
}

/* A pattern that matches nothing stays, to be reported as no such case. */
static void add_pattern(session *const self, const char *const pattern)
{
    const size_t before = json_array_size(self->names);
    for (size_t i = 0; i < self->catalogue.count && strchr(pattern, '*'); i++)
        if (fnmatch(pattern, self->catalogue.entries[i].name, 0) == 0)
            json_array_append_new(self->names, json_string(self->catalogue.entries[i].name));
    if (json_array_size(self->names) == before)
        json_array_append_new(self->names, json_string_nocheck(pattern));
}

/* Names separated by line ends or commas, or dEQP's tree form: {texact{group{one,two}}}. */
static void add_list(session *const self, const char *text)
{
    char name[TX_NAME_SIZE] = "";
    size_t ends[TX_MAX_NESTING] = {0}, depth = 0;
    for (; *text; text += *text != '\0') {
        const size_t length = strcspn(text, text[0] == '#' ? "\r\n" : "{},\r\n");
        char part[TX_NAME_SIZE];
        snprintf(part, sizeof part, "%.*s", text[0] == '#' ? 0 : (int)tx_min((double)length, TX_NAME_SIZE),
                 text);
        text += length;
        name[ends[depth]] = '\0';
        const char *const word = tx_text_trim(part);
        tx_text_append(name, sizeof name, "%s%s", word, *text == '{' && *word ? "." : "");
        if (*text == '{' && depth + 1 < TX_COUNT(ends))
            ends[++depth] = strlen(name);
        else if (*word)
            add_pattern(self, name);
        if (*text == '}' && depth > 0)
            depth--;
    }
}

static tx_status apply_fraction(session *const self, const char *const text, tx_error *const error)
{
    char *end;
    const long own = strtol(text, &end, 10), parts = *end == ',' ? strtol(end + 1, &end, 10) : 0;
    if (*end || own < 0 || own >= parts)
        return TX_FAIL(error, TX_INVALID, "--deqp-fraction takes K,N with K from 0 to N - 1, not \"%s\"",
                       text);
    for (size_t i = json_array_size(self->names); i-- > 0;)
        if (i % (size_t)parts != (size_t)own)
            json_array_remove(self->names, i);
    return TX_OK;
}

static tx_status read_names(session *const self, tx_error *const error)
{
    const cli_arguments *const arguments = self->arguments;
    const char *const one = cli_value(arguments, "deqp-case"),
                      *const list = cli_value(arguments, "deqp-caselist"),
                      *const file = cli_value(arguments, "deqp-caselist-file"),
                      *const input = cli_value(arguments, "deqp-stdin-caselist"),
                      *const fraction = cli_value(arguments, "deqp-fraction");
    tx_bytes text = {0};
    if (!!one + !!list + !!file + !!input > 1)
        return TX_FAIL(
            error, TX_INVALID,
            "give only one of --deqp-case, --deqp-caselist, --deqp-caselist-file and --deqp-stdin-caselist");
    TX_TRY(tx_catalogue_create(&self->catalogue, error));
    if (file || input)
        TX_TRY(tx_text_read(file ? file : "-", &text, error));
    add_list(self, text.data ? (const char *)text.data : one ? one : list ? list : "*");
    free(text.data);
    if (json_array_size(self->names) == 0)
        return TX_FAIL(error, TX_INVALID, "the case list is empty");
    return fraction ? apply_fraction(self, fraction, error) : TX_OK;
}

static tx_status read_switch(const session *const self, const char *const name, bool *const value,
                             tx_error *const error)
{
    static const char *const STATES[] = {"disable", "enable", NULL};
    unsigned state = *value;
    TX_TRY(cli_choice(self->arguments, name, STATES, &state, error));
    *value = state;
    return TX_OK;
}

static tx_status read_options(session *const self, tx_error *const error)
{
    static const char *const MODES[] = {"execute", "stdout-caselist", NULL};
    const cli_arguments *const arguments = self->arguments;
    tx_device_request *const request = &self->request;
    const char *const from_environment = getenv("TEXACT_DEVICE");
    unsigned mode = 0;
    TX_TRY(cli_choice(arguments, "deqp-runmode", MODES, &mode, error));
    self->lists = mode == 1;
    TX_TRY(cli_profile(arguments, &self->rerun.strict, error));
    TX_TRY(cli_device_request(arguments, request, error));
    TX_TRY(cli_integer(arguments, "deqp-vk-device-id", 1, TX_MAX_DEVICES, &self->vulkan_index, error));
    TX_TRY(read_switch(self, "deqp-validation", &request->validate, error));
    TX_TRY(read_switch(self, "deqp-log-images", &self->logs_images, error));
    TX_TRY(read_switch(self, "deqp-terminate-on-fail", &self->stops_on_failure, error));
    if (request->selector_count == 0 && from_environment && *from_environment)
        request->selectors[request->selector_count++] = from_environment;
    if (request->selector_count == 0 && self->vulkan_index)
        request->selectors[request->selector_count++] = "vulkan";
    return read_names(self, error);
}

/* Left to us, it is hardware before a virtual GPU, that before software, and that before a simulation. */
static int preference(const session *const self, const tx_found_device *const found)
{
    const bool has_index = strncmp(found->id, "vulkan:", strlen("vulkan:")) == 0 &&
                           !found->location.environment[0][0] &&
                           found->location.index + 1 == self->vulkan_index;
    if (self->vulkan_index && !has_index)
        return 0;
    return found->info.simulated ? 1 : found->info.software ? 2 : found->info.virtual_gpu ? 3 : 4;
}

static tx_status open_device(session *const self, tx_error *const error)
{
    int best = 0;
    TX_TRY(tx_device_set_create(&self->request, &self->devices, error));
    for (tx_tested_device *device = self->devices.items; device < self->devices.items + self->devices.count;
         device++) {
        if (preference(self, &device->found) > best) {
            best = preference(self, &device->found);
            self->device = device;
        }
    }
    if (!self->device)
        return TX_FAIL(
            error, TX_UNSUPPORTED,
            "--deqp-vk-device-id=%d: that is none of the usable Vulkan devices that were asked for",
            self->vulkan_index);
    printf("texact " TX_VERSION " on %s\n", self->device->found.id);
    return TX_OK;
}

/* A runner kills programs while they log, and gives one log's name to any dEQP binary. So a log that is in no
 * ledger may go too. */
static tx_status check_log(const cli_arguments *const arguments, const char *const path,
                           tx_error *const error)
{
    const tx_guard guard = {.inputs = arguments->guard->inputs,
                            .remedy = "move it, or choose another --deqp-log-filename"};
    return (tx_is_deqp_log(path) ? tx_output_check_early : tx_output_check)(&guard, path, error);
}

static tx_status run_cases(session *const self, tx_error *const error)
{
    const char *const log = cli_value(self->arguments, "deqp-log-filename");
    const size_t count = json_array_size(self->names);
    TX_TRY(tx_manifest_read(cli_golden_folder().text, &self->manifest, error));
    TX_TRY(open_device(self, error));
    if (log)
        TX_TRY(tx_output_disown(log, error));
    self->log = log ? tx_file_open(log, "wb") : NULL;
    if (log && !self->log)
        return TX_FAIL(error, TX_IO, "%s: cannot write: %s", log, strerror(errno));
    if (self->log)
        tx_deqp_log_begin(self->log);
    for (size_t i = 0; i < count && !(self->failed && self->stops_on_failure); i++)
        TX_TRY(run_case(self, json_string_value(json_array_get(self->names, i)), i + 1 == count, error));
    if (self->log)
        tx_deqp_log_end(self->log);
    puts("\nDONE!");
    return tx_tested_device_close(self->device, error);
}

static int run(const cli_arguments *const arguments)
{
    session self = {.arguments = arguments,
                    .names = json_array(),
                    .rerun.program = arguments->program,
                    .logs_images = true};
    const char *const log = cli_value(arguments, "deqp-log-filename");
    tx_error error;
    tx_status status = read_options(&self, &error);
    if (status == TX_OK && log && !self.lists)
        status = check_log(arguments, log, &error);
    const bool understood = status == TX_OK;
    if (understood)
        for (size_t i = 0; self.lists && i < json_array_size(self.names); i++)
            printf("TEST: %s\n", json_string_value(json_array_get(self.names, i)));
    if (understood && !self.lists)
        status = run_cases(&self, &error);
    if (self.log && (ferror(self.log) | fclose(self.log)) != 0 && status == TX_OK)
        status = TX_FAIL(&error, TX_IO, "cannot write the log: %s", strerror(errno));
    if (self.log && status == TX_OK)
        status = tx_output_adopt(log, &error);
    tx_known_bugs_destroy(&self.bugs);
    tx_device_set_destroy(&self.devices);
    tx_manifest_destroy(&self.manifest);
    tx_catalogue_destroy(&self.catalogue);
    json_decref(self.names);
    const int exit_status = cli_exit(status, &error);
    /* Once cases may have run, any status but 0 and 1 would make the runner blame the last. */
    return understood ? exit_status != CLI_OK || self.failed : exit_status;
}

static const cli_command DEQP = {
    .name = "--deqp-case=NAME",
    .operands = "",
    .summary = "Answers as a dEQP test binary does.\nOptions of dEQP that cannot change what is judged are "
               "ignored, and any other is refused.",
    .example = "texact --deqp-case='texact.wrap.2d.*' --device gl:softpipe",
    .run = run,
    .options = {{"deqp-case", "GLOB", "the cases to run", 'n'},
                {"deqp-caselist", "LIST", "the same as a list, or in dEQP's tree form", 0},
                {"deqp-caselist-file", "FILE", "the same from a file", 0},
                {"deqp-stdin-caselist", NULL, "the same from standard input", 0},
                {"deqp-fraction", "K,N", "run every Nth of them, starting with the Kth from 0", 0},
                {"deqp-runmode", "MODE", "execute (the default), or stdout-caselist", 0},
                {"deqp-log-filename", "FILE", "where to write the log", 0},
                {"deqp-log-images", "STATE", "enable (the default) or disable", 0},
                {"deqp-terminate-on-fail", "STATE", "enable, or disable (the default)", 0},
                {"deqp-validation", "STATE", "enable is the same as --validate", 0},
                {"deqp-vk-device-id", "N", "the Vulkan device, counting from 1", 0},
                CLI_DEVICE_OPTION,
                CLI_NARROWING_OPTIONS,
                CLI_PROFILE_OPTION,
                CLI_DRIVER_OPTIONS,
                CLI_VALIDATE_OPTION},
};

int cli_deqp(const int argc, char **const argv)
{
    return cli_dispatch(&DEQP, argv[0], cli_drop_harmless_deqp_options(argc, argv), argv);
}
