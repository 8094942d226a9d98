#include "conformance/diagnosis/confirm.h"

#include "conformance/diagnosis/fresh_case.h"
#include "conformance/diagnosis/reduce.h"

#define MANY_WITNESSES 16

typedef struct inquiry {
    const tx_runner *device;
    const tx_case *test;
    const tx_judgement *judgement;
    uint64_t seed; /* of the next fresh case */
    tx_error *error;
} inquiry;

bool tx_diagnosis_needs_device(const tx_diagnosis *const diagnosis, const tx_verdict verdict)
{
    const tx_fault_fit *const fit = &diagnosis->fit;
    if (verdict == TX_FAIL)
        return fit->fault.kind || fit->witnesses < MANY_WITNESSES;
    return verdict == TX_WARN && fit->fault.kind && fit->witnesses < MANY_WITNESSES;
}

static bool is_judged(const tx_trial *const trial)
{
    return trial->judgement.verdict >= TX_PASS && trial->judgement.verdict <= TX_FAIL;
}

/* Checks the fit on a fresh case, or makes it there if it has no fault. */
static tx_status try_fresh(inquiry *const self, const bool new_texels, tx_fault_fit *const fit,
                           size_t *const explained)
{
    tx_case fresh;
    tx_trial trial = {0};
    *explained = 0;
    tx_status status = tx_fresh_case(self->test, self->judgement->worst.index, new_texels, self->seed++,
                                     &fresh, self->error);
    if (status == TX_OK)
        status = tx_trial_run(self->device, &fresh, &trial, self->error);
    if (status == TX_OK && is_judged(&trial) && fit->fault.kind) {
        trial.judgement.verdict = self->judgement->verdict;
        status = tx_check_fit(&trial.evidence, &trial.judgement, fit, explained, self->error);
    } else if (status == TX_OK && trial.judgement.verdict == self->judgement->verdict) {
        status = tx_fit_faults(&trial.evidence, &trial.judgement, fit, self->error);
    }
    tx_trial_destroy(&trial);
    tx_case_destroy(&fresh);
    return status == TX_UNSUPPORTED ? TX_OK : status;
}

/* New texels hide more of a fault among a device's legal errors, so they are for what is still open. */
static tx_status confirm(inquiry *const self, tx_fault_fit *const fit, size_t *const confirmed)
{
    *confirmed = 0;
    for (int new_texels = 0;
         new_texels < 2 && fit->fault.kind && (*confirmed < TX_LEAST_WITNESSES || fit->rival_count);
         new_texels++) {
        size_t explained;
        TX_TRY(try_fresh(self, new_texels, fit, &explained));
        *confirmed = fit->fault.kind ? *confirmed + explained : 0;
    }
    return TX_OK;
}

/* A cause that is found elsewhere must explain the case's own pixels too. */
static tx_status fit_again(inquiry *const self, const tx_trial *const own, tx_diagnosis *const diagnosis)
{
    tx_fault_fit fit = {0};
    size_t explained = 0, confirmed = 0;
    const size_t witnesses = diagnosis->fit.witnesses;
    for (int new_texels = 0; new_texels < 2 && !fit.fault.kind; new_texels++)
        TX_TRY(try_fresh(self, new_texels, &fit, &explained));
    if (fit.fault.kind)
        TX_TRY(tx_check_fit(&own->evidence, &own->judgement, &fit, &explained, self->error));
    if (2 * explained > witnesses)
        TX_TRY(confirm(self, &fit, &confirmed));
    if (confirmed < TX_LEAST_WITNESSES)
        fit = (tx_fault_fit){0};
    fit.witnesses = witnesses;
    fit.share = fit.fault.kind ? (double)explained / (double)witnesses : 0;
    TX_TRY(tx_diagnose_as(&own->evidence, &own->judgement, &fit, diagnosis, self->error));
    diagnosis->confirmed = fit.fault.kind ? confirmed : 0;
    return TX_OK;
}

tx_status tx_confirm_diagnosis(const tx_runner *const device, const tx_case *const test,
                               const tx_judgement *const judgement, tx_diagnosis *const diagnosis,
                               tx_error *const error)
{
    /* Like the probe's cases, these are none of the user's. */
    tx_case nameless = *test;
    nameless.name[0] = '\0';
    inquiry self = {device, &nameless, judgement, 1, error};
    const tx_fault_fit before = diagnosis->fit;
    TX_TRY(confirm(&self, &diagnosis->fit, &diagnosis->confirmed));
    /* The words may also name a slip in saving an image, which no device can be asked about. */
    if (diagnosis->fit.fault.kind != before.fault.kind || diagnosis->fit.rival_count != before.rival_count)
        tx_diagnosis_name_fit(diagnosis, test);
    if (diagnosis->has_stage)
        return TX_OK;
    tx_trial own;
    tx_status status = tx_trial_run(device, &nameless, &own, error);
    if (status == TX_OK && own.judgement.verdict == judgement->verdict)
        status = fit_again(&self, &own, diagnosis);
    tx_trial_destroy(&own);
    return status;
}
