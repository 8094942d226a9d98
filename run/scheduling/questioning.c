#include "run/scheduling/questioning.h"

#include "conformance/diagnosis/blame.h"
#include "conformance/diagnosis/confirm.h"

/* A model that leaves many pixels over may be a coincidence. */
bool tx_record_has_whole_cause(const tx_record *const record)
{
    return record->diagnosis.fit.share >= TX_WHOLE_SHARE;
}

static bool could_be_known(tx_known_bugs *const bugs, const tx_case *const test,
                           const tx_record *const record)
{
    return bugs && (record->verdict == TX_FAIL || record->verdict == TX_CRASH) &&
           tx_known_bugs_could_match(bugs, test, record->verdict);
}

static bool needs_confirming(const tx_record *const record)
{
    return record->diagnosed && tx_diagnosis_needs_device(&record->diagnosis, record->verdict);
}

bool tx_has_questions(tx_known_bugs *const bugs, const tx_case *const test, const tx_record *const record)
{
    return needs_confirming(record) || could_be_known(bugs, test, record);
}

/* What a recording or a folder of images lacks is a case that the device cannot run. */
static tx_status run_if_able(void *const context, const tx_case *const test, tx_outcome *const out,
                             tx_error *const error)
{
    tx_tested_device *const device = context;
    const tx_runner runner = tx_tested_device_runner(device);
    const tx_status status = runner.run(runner.context, test, out, error);
    return status == TX_INVALID && device->kind == TX_DEVICE_REPLAYED ? TX_UNSUPPORTED : status;
}

/* A known bug leads, unless one fault says the same in the case's own terms and other pixels have borne it
 * out. */
static void choose_cause(const tx_api api, tx_record *const record)
{
    const tx_diagnosis *const diagnosis = &record->diagnosis;
    uint32_t clauses = 0;
    for (size_t i = 0; i < record->bug_count; i++)
        clauses |= TX_CLAUSE_BIT(record->bugs[i].rule);
    if (record->verdict == TX_WARN && !diagnosis->has_stage)
        tx_record_name_freedoms(record);
    if (clauses && (!tx_record_has_whole_cause(record) || diagnosis->confirmed < TX_LEAST_WITNESSES ||
                    diagnosis->fit.second.kind || diagnosis->fit.rival_count))
        tx_record_blame_bugs(record);
    tx_rule_name(api, clauses ? clauses : tx_diagnosis_clauses(diagnosis, &record->judgement), record->rule,
                 sizeof record->rule);
}

tx_status tx_question_device(tx_tested_device *const device, tx_known_bugs *const bugs,
                             const tx_case *const test, tx_record *const record, tx_error *const error)
{
    const tx_runner runner = {run_if_able, device, device->found.info.limits};
    if (could_be_known(bugs, test, record))
        TX_TRY(tx_blame_known_bugs(bugs, &runner, test, record->verdict, record->bugs, &record->bug_count,
                                   NULL, error));
    if (needs_confirming(record) && (!record->bug_count || tx_record_has_whole_cause(record)))
        TX_TRY(tx_confirm_diagnosis(&runner, test, &record->judgement, &record->diagnosis, error));
    if (record->diagnosed)
        choose_cause(runner.limits.api, record);
    return TX_OK;
}
