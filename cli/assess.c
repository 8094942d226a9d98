#include "assess.h"
#include "channel.h"
#include "exact.h"
#include "record.h"

#include <string.h>

tx_status cli_prepare(const cli_case *const source, const tx_manifest *const manifest, const int32_t threads,
                      cli_prepared *const out, tx_error *const error)
{
    *out = (cli_prepared){.source = source};
    TX_TRY(cli_case_build(source, &out->test, error));
    TX_TRY(tx_case_exact(&out->test, threads, &out->exact, error));
    if (!source->entry)
        return TX_OK;
    tx_manifest_row row;
    TX_TRY(tx_manifest_row_of(&out->test, &out->exact, &row, error));
    const char *const dispute = tx_manifest_dispute(manifest, &row);
    if (!dispute)
        return TX_OK;
    return TX_FAIL(
        error, TX_INVALID,
        "%s: %s, so this build's reference cannot be trusted to judge; 'texact golden check' says more",
        source->name, dispute);
}

void cli_prepared_destroy(cli_prepared *const prepared)
{
    tx_case_destroy(&prepared->test);
    tx_image_destroy(&prepared->exact);
}

static void charge(double *const account, double *const since)
{
    const double now = tx_now();
    *account += now - *since;
    *since = now;
}

static tx_status leave_images(const char *const folder, const char *const id,
                              const tx_evidence *const evidence, const tx_judgement *const judgement,
                              json_t *const record, tx_error *const error)
{
    tx_path device = tx_path_format("%s", id);
    device.text[strcspn(device.text, ":")] = '.';
    device = tx_path_component(device.text);
    const tx_path name = tx_path_component(evidence->test->name),
                  relative = tx_path_format("images/%s/%s", device.text, name.text);
    const tx_path whole = tx_path_format("%s/%s", folder, relative.text);
    json_object_set_new(record, "images", json_string(relative.text));
    return tx_record_images(whole.text, evidence, judgement, error);
}

tx_status cli_assess(const cli_prepared *const prepared, const cli_device *const device,
                     const cli_attempt *const attempt, const char *const folder, cli_costs *const costs,
                     json_t **const out, tx_error *const error)
{
    const char *const id = device->found.id, *const name = prepared->test.name;
    *out = NULL;
    if (attempt->status != TX_OK) {
        *out = tx_record_unjudged(name, id, tx_verdict_of_failure(attempt->status), attempt->cause.message);
        return *out ? TX_OK : TX_OUT_OF_MEMORY(error);
    }
    const tx_evidence evidence = {.test = &prepared->test,
                                  .exact = &prepared->exact,
                                  .outcome = &attempt->outcome,
                                  .limits = device->found.info.limits};
    tx_judgement judgement;
    tx_diagnosis diagnosis;
    double since = tx_now();
    TX_TRY(tx_judge(&evidence, &judgement, error));
    charge(&costs->judging, &since);
    const bool deviates = judgement.verdict >= TX_WARN,
               on_show = prepared->source->entry &&
                         strncmp(name, "texact.showcase.", strlen("texact.showcase.")) == 0;
    tx_status status = deviates ? tx_diagnose(&evidence, &judgement, &diagnosis, error) : TX_OK;
    charge(&costs->diagnosis, &since);
    if (status == TX_OK)
        status = tx_record_judged(id, &evidence, &judgement, deviates ? &diagnosis : NULL, out, error);
    if (status == TX_OK && folder && (deviates || on_show))
        status = leave_images(folder, id, &evidence, &judgement, *out, error);
    charge(&costs->files, &since);
    tx_judgement_destroy(&judgement);
    return status;
}
