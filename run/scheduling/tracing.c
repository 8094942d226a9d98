#include "run/scheduling/tracing.h"

#include "conformance/files/cases/case_file.h"

#include "reports/results/record_images.h"
#include "util/os/system.h"
#include "util/text/text.h"

#include <string.h>

/* For each device. An experiment that has begun may take as long again. */
#define BUDGET_SECONDS 30
/* Each experiment runs the case some dozens of times. */
#define MOST_PIXELS (256 * 256)

typedef struct timed_device {
    const tx_runner *device;
    double deadline;
} timed_device;

/* A late case is skipped, which a search takes for an edit that did not work. */
static tx_status run_in_time(void *const context, const tx_case *const test, tx_outcome *const out,
                             tx_error *const error)
{
    const timed_device *const timed = context;
    if (tx_now() < timed->deadline && !tx_interrupted())
        return timed->device->run(timed->device->context, test, out, error);
    *out = (tx_outcome){0};
    return TX_FAIL(error, TX_UNSUPPORTED, "the time for experiments is spent");
}

static tx_status write_reduced(const tx_runner *const device, tx_cause *const cause,
                               const tx_run_folder *const folder, tx_record *const record,
                               tx_error *const error)
{
    const tx_path reduced = tx_path_format("%s/%s", record->images.text, TX_REDUCED_FILE);
    const tx_path path = tx_path_format("%s/%s", folder->path, reduced.text);
    /* People edit these where they lie, and a run can do without a new one. */
    if (tx_output_check(&folder->guard, path.text, NULL) != TX_OK)
        return TX_OK;
    TX_TRY(tx_reduce(device, TX_FAIL, &cause->example, error));
    tx_text_append(cause->example.name, sizeof cause->example.name, "%s.reduced", record->name);
    record->reduced = reduced;
    return tx_case_write(&folder->guard, path.text, &cause->example, error);
}

static void set_cause(tx_record *const record, const tx_cause *const cause)
{
    tx_diagnosis *const diagnosis = &record->diagnosis;
    const tx_path model = tx_path_format("%s", diagnosis->text);
    snprintf(diagnosis->text, sizeof diagnosis->text, "%s", cause->text);
    if (diagnosis->has_stage)
        tx_text_append(diagnosis->text, sizeof diagnosis->text, "; in part, %s", model.text);
    snprintf(diagnosis->group, sizeof diagnosis->group, "needs.%.16s",
             tx_digest_bytes(cause->needs.words, strlen(cause->needs.words)).hex);
    record->traced = true;
}

tx_status tx_trace_record(tx_tracing *const tracing, const tx_runner *const device,
                          const tx_run_folder *const folder, tx_record *const record, tx_error *const error)
{
    int32_t size[2];
    tx_case_image_size(record->test, size);
    const double start = tx_now();
    timed_device timed = {device, start + BUDGET_SECONDS};
    const tx_runner runner = {.run = run_in_time, .context = &timed, .limits = device->limits};
    /* Like the probe's cases, those of an experiment are none of the user's. */
    tx_case nameless = *record->test;
    nameless.name[0] = '\0';
    tx_cause *cause = tx_causes_match(&tracing->causes, &nameless, TX_FAIL);
    const tx_runner filtered = tx_bug_filter_runner(&(tx_bug_filter){tracing->causes.bugs, &runner, TX_FAIL});
    const size_t before = tracing->causes.count;
    if (tracing->seconds < BUDGET_SECONDS && (int64_t)size[0] * size[1] <= MOST_PIXELS)
        TX_TRY(tx_causes_trace(&tracing->causes, &runner, &nameless, TX_FAIL, &cause, error));
    if (cause)
        set_cause(record, cause);
    if (cause && tracing->causes.count > before && *record->images.text)
        TX_TRY(write_reduced(&filtered, cause, folder, record, error));
    tracing->seconds += tx_now() - start;
    return TX_OK;
}
