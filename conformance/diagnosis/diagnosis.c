#include "conformance/diagnosis/diagnosis.h"

#include "conformance/diagnosis/observation.h"
#include "conformance/diagnosis/scope.h"
#include "util/text/text.h"

static void append_fault(const tx_fault *const fault, const tx_case *const test, const char *const joint,
                         tx_diagnosis *const out)
{
    char text[TX_FAULT_TEXT_SIZE];
    tx_fault_describe(fault, test, text, sizeof text);
    tx_text_append(out->text, sizeof out->text, "%s%s", joint, text);
}

static void append_group(const tx_fault *const fault, tx_diagnosis *const out)
{
    const bool by_axis = fault->kind == TX_FAULT_SHIFT || fault->kind == TX_FAULT_WRAP ||
                         fault->kind == TX_FAULT_VERTEX_SHIFT || fault->kind == TX_FAULT_FILTER;
    tx_text_append(out->group, sizeof out->group, "%s%d.%d.%d.%d.%g", *out->group ? "+" : "",
                   (int)fault->kind, by_axis ? 0 : fault->which, fault->from, fault->to,
                   copysign(fault->amount != 0, fault->amount));
}

void tx_diagnosis_name_fit(tx_diagnosis *const diagnosis, const tx_case *const test)
{
    const tx_fault_fit *const fit = &diagnosis->fit;
    diagnosis->has_stage = fit->fault.kind != TX_FAULT_NONE;
    diagnosis->stage = tx_fault_stage(&fit->fault, test);
    diagnosis->text[0] = diagnosis->group[0] = '\0';
    append_fault(&fit->fault, test, "", diagnosis);
    append_group(&fit->fault, diagnosis);
    for (size_t i = 0; i < fit->rival_count; i++)
        append_fault(&fit->rivals[i], test, i ? "; or " : TX_TIE_TEXT, diagnosis);
    if (fit->second.kind) {
        append_fault(&fit->second, test, "; and also ", diagnosis);
        append_group(&fit->second, diagnosis);
    }
}

tx_status tx_diagnose_as(const tx_evidence *const evidence, const tx_judgement *const judgement,
                         const tx_fault_fit *const fit, tx_diagnosis *const out, tx_error *const error)
{
    *out = (tx_diagnosis){.fit = *fit};
    tx_diagnosis_name_fit(out, evidence->test);
    if (!out->has_stage)
        tx_observe(evidence, judgement, out->symptom, sizeof out->symptom);
    if (judgement->verdict != TX_FAIL)
        return TX_OK;
    TX_TRY(tx_describe_limit(evidence, judgement, out->limit, sizeof out->limit, error));
    TX_TRY(tx_describe_channels(evidence, judgement, out->scope, sizeof out->scope, error));
    return out->fit.share < TX_WHOLE_SHARE
               ? tx_describe_parts(evidence, judgement, out->scope, sizeof out->scope, error)
               : TX_OK;
}

tx_status tx_diagnose(const tx_evidence *const evidence, const tx_judgement *const judgement,
                      tx_diagnosis *const out, tx_error *const error)
{
    tx_fault_fit fit;
    TX_TRY(tx_fit_faults(evidence, judgement, &fit, error));
    return tx_diagnose_as(evidence, judgement, &fit, out, error);
}

double tx_diagnosis_share(const tx_diagnosis *const diagnosis)
{
    return diagnosis->fit.witnesses + diagnosis->confirmed < TX_LEAST_WITNESSES ? 0 : diagnosis->fit.share;
}

uint32_t tx_diagnosis_clauses(const tx_diagnosis *const diagnosis, const tx_judgement *const judgement)
{
#define CLAUSE(name) TX_CLAUSE_BIT(TX_CLAUSE_##name)
    static const uint32_t BY_STAGE[TX_STAGE_COUNT] = {
        [TX_STAGE_ADDRESS] = CLAUSE(SWIZZLE) | CLAUSE(BORDER) | CLAUSE(CUBE_EDGE) | CLAUSE(GATHER) |
                             CLAUSE(WRAP) | CLAUSE(CONVERSION),
        [TX_STAGE_FILTER] =
            CLAUSE(COMPARE) | CLAUSE(MIN_MAX) | CLAUSE(COMPRESSION) | CLAUSE(FILTER) | CLAUSE(CONVERSION),
        [TX_STAGE_LOD] = CLAUSE(EXTENT) | CLAUSE(ANISOTROPY) | CLAUSE(QUERY) | CLAUSE(SCALE) | CLAUSE(LEVEL),
        [TX_STAGE_MIP_BLEND] = CLAUSE(LEVEL),
        [TX_STAGE_MIP_GENERATION] = CLAUSE(MIP_GENERATION),
        [TX_STAGE_COVERAGE] = CLAUSE(ALPHA_TO_COVERAGE) | CLAUSE(COVERAGE),
        [TX_STAGE_INTERPOLATION] = CLAUSE(LOCATION) | CLAUSE(DERIVATIVES) | CLAUSE(INTERPOLATION),
        [TX_STAGE_DEPTH] = CLAUSE(DEPTH),
        [TX_STAGE_BLEND] = CLAUSE(ADVANCED_BLEND) | CLAUSE(BLEND) | CLAUSE(STORE),
        [TX_STAGE_RESOLVE] = CLAUSE(RESOLVE),
    };
    if (!diagnosis->has_stage)
        return judgement->clauses;
    const uint32_t blamed = BY_STAGE[diagnosis->stage];
    /* Failing that, the stage's most general clause is its highest bit. */
    return judgement->clauses & blamed ? judgement->clauses & blamed : 1U << (31 - __builtin_clz(blamed));
}
