/* The command line, output and log of a dEQP test binary, so that deqp-runner can drive texact. */
#include "assess.h"
#include "escape.h"
#include "names.h"
#include "results.h"
#include "text.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

typedef struct session {
    int argc;
    char **argv;
    tx_catalogue catalogue;
    tx_manifest manifest;
    cli_device_set devices;
    cli_device *device;
    FILE *log;
    bool strict, failed;
} session;

/* Takes --name=value or --name value. Options that we do not ask for, such as a surface's size, are ignored.
 */
static const char *option(const session *const self, const char *const name, const char *const fallback)
{
    const size_t length = strlen(name);
    for (int i = self->argc - 1; i > 0; i--) {
        if (strncmp(self->argv[i], name, length) != 0)
            continue;
        if (self->argv[i][length] == '=')
            return self->argv[i] + length + 1;
        if (self->argv[i][length] == '\0' && i + 1 < self->argc)
            return self->argv[i + 1];
    }
    return fallback;
}

static void conclude(session *const self, const char *const name, const char *const status,
                     const char *const detail, const char *const text)
{
    printf("  %s (", status);
    tx_print_plain(stdout, detail);
    puts(")");
    fflush(stdout);
    self->failed = self->failed || (strcmp(status, "Pass") != 0 && strcmp(status, "QualityWarning") != 0 &&
                                    strcmp(status, "NotSupported") != 0);
    if (!self->log)
        return;
    fprintf(self->log,
            "\n#beginTestCaseResult %s\n<?xml version=\"1.0\"?>\n<TestCaseResult Version=\"0.3.4\" "
            "CaseType=\"SelfValidate\" CasePath=\"",
            name);
    tx_print_xml(self->log, name);
    fputs("\">\n <Text>", self->log);
    tx_print_xml(self->log, text);
    fprintf(self->log, "</Text>\n <Result StatusCode=\"%s\">", status);
    tx_print_xml(self->log, detail);
    fputs("</Result>\n</TestCaseResult>\n\n#endTestCaseResult\n", self->log);
    fflush(self->log);
}

static tx_status judge_entry(session *const self, const tx_entry *const entry, tx_error *const error)
{
    static const char *const STATUSES[TX_VERDICT_COUNT] = {"NotSupported", "Pass",  "QualityWarning",
                                                           "Fail",         "Crash", "Timeout"};
    const cli_case source = {.name = entry->name, .entry = entry};
    cli_prepared prepared;
    cli_attempt attempt = {0};
    json_t *record = NULL;
    tx_status status = cli_prepare(&source, &self->manifest, 1, &prepared, error);
    if (status == TX_OK) {
        cli_device_submit(self->device, &prepared.test);
        attempt.status = cli_device_collect(self->device, &attempt.outcome, &attempt.seconds, &attempt.cause);
        status = cli_assess(&prepared, self->device, &attempt, NULL, &(cli_costs){0}, &record, error);
    }
    if (status == TX_OK) {
        const int32_t verdict = tx_name_find(tx_verdict_names, tx_text_at(record, "status"));
        const char *const detail =
            verdict == TX_PASS ? "inside the strict envelope" : tx_text_at(record, "message");
        char *const text = json_dumps(record, JSON_REAL_PRECISION(9));
        conclude(self, entry->name, STATUSES[verdict == TX_WARN && self->strict ? TX_FAIL : verdict],
                 *detail ? detail : tx_text_at(json_object_get(record, "diagnosis"), "cause"),
                 text ? text : "");
        free(text);
    }
    json_decref(record);
    tx_image_destroy(&attempt.outcome.image);
    cli_prepared_destroy(&prepared);
    return status;
}

static void run_case(session *const self, const char *const name)
{
    static const char *const INFO[] = {"texact.info.renderer", "texact.info.version",
                                       "texact.info.extensions", NULL};
    const tx_found_device *const found = &self->device->found;
    const tx_entry *const entry = tx_catalogue_find(&self->catalogue, name);
    const int32_t info = tx_name_find(INFO, name);
    tx_error error = {"no such case"};
    printf("\nTest case '%s'..\n", name);
    fflush(stdout);
    if (info >= 0)
        conclude(
            self, name, "Pass", "Pass",
            (const char *const[]){found->info.renderer, found->info.driver, found->info.api_version}[info]);
    else if (!entry || judge_entry(self, entry, &error) != TX_OK)
        conclude(self, name, "InternalError", error.message, error.message);
}

static void run_pattern(session *const self, const char *const pattern)
{
    if (!strchr(pattern, '*'))
        run_case(self, pattern);
    for (size_t i = 0; i < self->catalogue.count && strchr(pattern, '*'); i++)
        if (fnmatch(pattern, self->catalogue.entries[i].name, 0) == 0)
            run_case(self, self->catalogue.entries[i].name);
}

/* Names separated by line ends or commas, or dEQP's tree form: {texact{group{one,two}}}. */
static void run_list(session *const self, const char *text)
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
            run_pattern(self, name);
        if (*text == '}' && depth > 0)
            depth--;
    }
}

static tx_status open_device(session *const self, tx_error *const error)
{
    const char *const selector = option(self, "--device", getenv("TEXACT_DEVICE"));
    const double timeout = strtod(option(self, "--timeout", "60"), NULL);
    TX_TRY(cli_find_devices(&selector, selector != NULL, timeout > 0 ? timeout : 60, false, &self->devices,
                            error));
    /* Left to us, it is the first piece of hardware, or else the first device. */
    self->device = self->devices.items;
    for (size_t i = self->devices.count; i-- > 0;)
        if (!self->devices.items[i].found.info.software)
            self->device = &self->devices.items[i];
    printf("texact " TX_VERSION " on %s\n", self->device->found.id);
    return TX_OK;
}

static tx_status serve(session *const self, tx_error *const error)
{
    const char *const log = option(self, "--deqp-log-filename", NULL), *const file = option(
                                                                           self, "--deqp-caselist-file",
                                                                           NULL);
    const tx_path goldens = cli_golden_folder();
    TX_TRY(tx_catalogue_create(&self->catalogue, error));
    if (strcmp(option(self, "--deqp-runmode", ""), "stdout-caselist") == 0) {
        for (size_t i = 0; i < self->catalogue.count; i++)
            printf("TEST: %s\n", self->catalogue.entries[i].name);
        return TX_OK;
    }
    TX_TRY(tx_manifest_read(goldens.text, &self->manifest, error));
    TX_TRY(open_device(self, error));
    self->strict = strcmp(option(self, "--profile", ""), "strict") == 0;
    self->log = log ? fopen(log, "we") : NULL;
    if (log && !self->log)
        return TX_FAIL(error, TX_IO, "%s: cannot write: %s", log, strerror(errno));
    if (self->log)
        fputs("#sessionInfo releaseName texact-" TX_VERSION "\n#beginSession\n", self->log);
    tx_bytes list = {0};
    if (file)
        TX_TRY(tx_text_read(file, &list, error));
    run_list(self, file ? (const char *)list.data
                        : option(self, "--deqp-case", option(self, "--deqp-caselist", "*")));
    free(list.data);
    if (self->log)
        fputs("\n#endSession\n", self->log);
    puts("\nDONE!");
    return TX_OK;
}

int cli_deqp(const int argc, char **const argv)
{
    session self = {.argc = argc, .argv = argv};
    tx_error error;
    tx_status status = serve(&self, &error);
    if (self.log && (ferror(self.log) | fclose(self.log)) != 0 && status == TX_OK)
        status = TX_FAIL(&error, TX_IO, "cannot write the log: %s", strerror(errno));
    cli_device_set_destroy(&self.devices);
    tx_manifest_destroy(&self.manifest);
    tx_catalogue_destroy(&self.catalogue);
    /* Any other status would make the runner blame the last case. */
    return cli_exit(status, &error) != CLI_OK || self.failed;
}
