#include "conformance/diagnosis/diagnosis.h"
#include "conformance/diagnosis/excerpt.h"
#include "conformance/diagnosis/hypotheses.h"
#include "conformance/diagnosis/observation.h"
#include "util/text/text.h"

#include <stdio.h>
#include <string.h>

#define FINALISTS 4
#define LEAST_SHARE 0.5

/* Two faults can be bent to fit more than one can, so they must account for nearly everything, and leave at
 * most this share of the error that one does. */
#define LEAST_SHARE_OF_TWO 0.9
#define MOST_RESIDUAL_OF_TWO 0.5

static const tx_fault NO_FAULT = {0};

typedef struct candidate {
    tx_fault fault;
    double residual;
} candidate;

typedef struct excerpts {
    tx_excerpt screening, searching, scoring;
} excerpts;

/* Here and below, the device is taken to have the `given` fault as well. */
static bool move_if_better(tx_excerpt *const part, const tx_fault *const given, const double step,
                           candidate *const best)
{
    /* A round figure gives way only to a clearly better one. */
    const double wanted = 0.97 * best->residual;
    candidate next = *best;
    next.fault.amount += step;
    next.residual = tx_excerpt_try_below(part, given, &next.fault, wanted);
    if (next.residual < wanted)
        *best = next;
    return next.residual < wanted;
}

static void refine(tx_excerpt *const part, const tx_fault *const given, candidate *const best)
{
    const double first_step = tx_fault_severity(&best->fault) / 2;
    for (int halvings = 0; halvings < 6; halvings++)
        for (int side = -1; side <= 1; side += 2) {
            const double step = side * ldexp(first_step, -halvings);
            if (!move_if_better(part, given, step, best))
                continue;
            move_if_better(part, given, step, best);
            break;
        }
}

/* Keeps the hypotheses that bring the pixels any nearer, in order, and returns how many. */
static size_t screen(tx_excerpt *const part, const tx_fault *const given, tx_fault *const hypotheses,
                     const size_t total)
{
    /* Sums in another order may differ in their last bits. */
    const double unexplained = (1 - 1e-9) * tx_excerpt_try(part, given, &NO_FAULT);
    size_t count = 0;
    for (size_t i = 0; i < total; i++)
        if (hypotheses[i].kind != given->kind &&
            tx_excerpt_try_below(part, given, &hypotheses[i], unexplained) < unexplained)
            hypotheses[count++] = hypotheses[i];
    return count;
}

/* Keeps the best hypothesis of each of the most promising kinds, in the order that breaks ties. */
static size_t shortlist(tx_excerpt *const part, const tx_fault *const given, const tx_fault *const hypotheses,
                        const size_t total, candidate finalists[FINALISTS])
{
    candidate best[TX_FAULT_KIND_COUNT];
    tx_fault_kind order[TX_FAULT_KIND_COUNT];
    size_t kinds = 0, count = 0;
    const double unexplained = tx_excerpt_try(part, given, &NO_FAULT);
    for (size_t i = 0; i < TX_FAULT_KIND_COUNT; i++)
        best[i] = (candidate){.residual = unexplained};

    for (const tx_fault *fault = hypotheses; fault < hypotheses + total; fault++) {
        const double wanted = 0.999 * best[fault->kind].residual,
                     residual = tx_excerpt_try_below(part, given, fault, wanted);
        if (residual >= wanted)
            continue;
        if (best[fault->kind].fault.kind == TX_FAULT_NONE)
            order[kinds++] = fault->kind;
        best[fault->kind] = (candidate){*fault, residual};
    }
    for (size_t i = 0; i < kinds; i++) {
        size_t ahead = 0;
        for (size_t k = 0; k < kinds; k++)
            ahead += best[order[k]].residual < best[order[i]].residual ||
                     (best[order[k]].residual == best[order[i]].residual && k < i);
        if (ahead < FINALISTS)
            finalists[count++] = best[order[i]];
    }
    for (size_t i = 0; i < count; i++)
        if (tx_fault_is_tunable(&finalists[i].fault))
            refine(part, given, &finalists[i]);
    return count;
}

static size_t find_finalists(excerpts *const parts, const tx_fault *const given,
                             candidate finalists[FINALISTS])
{
    tx_fault hypotheses[TX_MAX_HYPOTHESES];
    const size_t total = tx_hypotheses_for(parts->screening.evidence->test, hypotheses);
    return shortlist(&parts->searching, given, hypotheses,
                     screen(&parts->screening, given, hypotheses, total), finalists);
}

/* Returns the winner's residual, or infinity. */
static double choose_winner(tx_excerpt *const part, const candidate *const finalists, const size_t count,
                            tx_diagnosis *const out)
{
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double residual = tx_excerpt_try(part, &NO_FAULT, &finalists[i].fault);
        const tx_fit_share share = tx_excerpt_score(part);
        if (share.net < LEAST_SHARE)
            continue;
        if (residual >= 0.98 * least) {
            if (residual <= least && share.explained >= out->share && !out->rival.kind)
                out->rival = finalists[i].fault;
            continue;
        }
        out->rival = NO_FAULT;
        least = residual;
        out->fault = finalists[i].fault;
        out->share = share.explained;
    }
    return least;
}

/* Looks for a partner for each finalist. `alone` is the residual of the best single fault. */
static void choose_pair(excerpts *const parts, const candidate *const finalists, const size_t count,
                        const double alone, tx_diagnosis *const out)
{
    double least = MOST_RESIDUAL_OF_TWO * alone;
    for (size_t i = 0; i < count; i++) {
        candidate partners[FINALISTS];
        const size_t found = find_finalists(parts, &finalists[i].fault, partners);
        for (const candidate *partner = partners; partner < partners + found; partner++) {
            /* The first one's amount was fitted with the other's error in the way. */
            candidate first = {finalists[i].fault, partner->residual};
            if (tx_fault_is_tunable(&first.fault))
                refine(&parts->searching, &partner->fault, &first);
            const double residual = tx_excerpt_try(&parts->scoring, &first.fault, &partner->fault);
            const tx_fit_share share = tx_excerpt_score(&parts->scoring);
            if (share.net < LEAST_SHARE_OF_TWO || residual >= 0.98 * least)
                continue;
            least = residual;
            *out = (tx_diagnosis){.fault = first.fault, .second = partner->fault, .share = share.explained};
        }
    }
}

static tx_status fit_faults(const tx_evidence *const evidence, const tx_judgement *const judgement,
                            tx_diagnosis *const out, tx_error *const error)
{
    excerpts parts = {tx_excerpt_of(evidence, judgement, TX_FOR_SCREENING, error),
                      tx_excerpt_of(evidence, judgement, TX_FOR_SEARCHING, error),
                      tx_excerpt_of(evidence, judgement, TX_FOR_SCORING, error)};
    candidate finalists[FINALISTS];
    const size_t count = find_finalists(&parts, &NO_FAULT, finalists);
    const double alone = choose_winner(&parts.scoring, finalists, count, out);
    if (judgement->verdict == TX_FAIL && out->share < LEAST_SHARE_OF_TWO)
        choose_pair(&parts, finalists, count, alone, out);
    const tx_status statuses[] = {tx_excerpt_destroy(&parts.screening), tx_excerpt_destroy(&parts.searching),
                                  tx_excerpt_destroy(&parts.scoring)};
    for (size_t i = 0; i < TX_COUNT(statuses); i++)
        TX_TRY(statuses[i]);
    return TX_OK;
}

/* A model says more than an observation, so it gives way only to one that accounts for clearly more. */
static void observe(const tx_evidence *const evidence, const tx_judgement *const judgement,
                    tx_diagnosis *const out)
{
    tx_observation seen = {0};
    if (out->share < 0.8)
        tx_observe(evidence, judgement, &seen);
    if (seen.names_cause) {
        *out = (tx_diagnosis){.share = seen.share, .has_stage = true, .stage = seen.stage};
        snprintf(out->text, sizeof out->text, "%s", seen.text);
        snprintf(out->group, sizeof out->group, "observed.%d", (int)seen.stage);
    } else if (!out->has_stage) {
        snprintf(out->symptom, sizeof out->symptom, "%s", seen.text);
    }
}

static void append_fault(const tx_fault *const fault, const tx_case *const test, const char *const joint,
                         tx_diagnosis *const out)
{
    char text[160];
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

tx_status tx_diagnose(const tx_evidence *const evidence, const tx_judgement *const judgement,
                      tx_diagnosis *const out, tx_error *const error)
{
    *out = (tx_diagnosis){0};
    TX_TRY(fit_faults(evidence, judgement, out, error));
    /* A pair is one cause, whichever of the two was found first. */
    if (out->second.kind && out->second.kind < out->fault.kind)
        *out = (tx_diagnosis){.fault = out->second, .second = out->fault, .share = out->share};
    out->has_stage = out->fault.kind != TX_FAULT_NONE;
    if (out->has_stage)
        out->stage = tx_fault_stage(&out->fault);
    tx_fault_describe(&out->fault, evidence->test, out->text, sizeof out->text);
    append_group(&out->fault, out);
    if (out->rival.kind)
        append_fault(&out->rival, evidence->test, TX_TIE_TEXT, out);
    if (out->second.kind) {
        append_fault(&out->second, evidence->test, "; and also ", out);
        append_group(&out->second, out);
    }
    observe(evidence, judgement, out);
    return TX_OK;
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
