#include "conformance/diagnosis/mishandling.h"

#include <stdio.h>
#include <stdlib.h>
#include <texact/judge.h>

const char *tx_verdict_name(const tx_verdict verdict)
{
    return (unsigned)verdict < TX_VERDICT_COUNT ? tx_verdict_names[verdict] : NULL;
}

static void summarise(const tx_image *const image, const tx_judgement *const judgement,
                      tx_assessment *const out)
{
    const tx_worst_pixel *const worst = &judgement->worst;
    *out = (tx_assessment){.verdict = judgement->verdict,
                           .against_spec = judgement->against_spec,
                           .waiver = judgement->waiver,
                           .pixels = tx_image_pixel_count(image),
                           .pixels_differing = judgement->deviation.pixels_differing,
                           .pixels_outside = judgement->counts[TX_PIXEL_ILLEGAL],
                           .pixels_outside_strict =
                               judgement->counts[TX_PIXEL_ILLEGAL] + judgement->counts[TX_PIXEL_LEGAL],
                           .max_error = judgement->deviation.max_error,
                           .max_ulp = judgement->deviation.max_ulp,
                           .max_codes = judgement->deviation.max_codes,
                           .worst_x = (int32_t)(worst->index % (size_t)image->width),
                           .worst_y = (int32_t)(worst->index / (size_t)image->width),
                           .worst_channel = worst->channel,
                           .worst_exact = worst->exact[worst->channel],
                           .worst_result = worst->result[worst->channel],
                           .worst_low = worst->permitted.channel[worst->channel].low,
                           .worst_high = worst->permitted.channel[worst->channel].high};
}

static tx_status explain(const tx_evidence *const evidence, const tx_judgement *const judgement,
                         tx_assessment *const out, tx_error *const error)
{
    tx_diagnosis diagnosis;
    TX_TRY(tx_diagnose_file(evidence, judgement, &diagnosis, error));
    snprintf(out->cause, sizeof out->cause, "%.255s", diagnosis.text);
    tx_rule_name(evidence->limits.api, tx_diagnosis_clauses(&diagnosis, judgement), out->rule,
                 sizeof out->rule);
    return TX_OK;
}

static tx_status assess(const tx_evidence *const evidence, tx_assessment *const out, tx_error *const error)
{
    tx_judgement judgement;
    TX_TRY(tx_judge_evidence(evidence, &judgement, error));
    summarise(evidence->exact, &judgement, out);
    const tx_status status = judgement.verdict >= TX_WARN ? explain(evidence, &judgement, out, error) : TX_OK;
    tx_judgement_destroy(&judgement);
    return status;
}

tx_status tx_judge(const tx_case *const test, const tx_outcome *const outcome, const tx_limits *const limits,
                   tx_assessment **const out, tx_error *const error)
{
    if (out)
        *out = NULL;
    if (!test || !outcome || !outcome->image.pixels || !limits || !out)
        return TX_FAIL(error, TX_INVALID,
                       "judging needs a case, an outcome with an image, limits and a handle");
    if ((unsigned)limits->api >= TX_API_COUNT)
        return TX_FAIL(error, TX_INVALID, "the limits name no API to be judged by");
    tx_image exact;
    TX_TRY(tx_case_exact(test, 1, &exact, error));
    const tx_evidence evidence = {.test = test,
                                  .exact = &exact,
                                  .outcome = outcome,
                                  .limits = *limits,
                                  .file_format = TX_FORMAT_RGBA32F};
    *out = malloc(sizeof **out);
    const tx_status status = *out ? assess(&evidence, *out, error) : TX_OUT_OF_MEMORY(error);
    tx_image_destroy(&exact);
    if (status != TX_OK)
        tx_assessment_destroy(out);
    return status;
}

void tx_assessment_destroy(tx_assessment **const assessment)
{
    free(*assessment);
    *assessment = NULL;
}
