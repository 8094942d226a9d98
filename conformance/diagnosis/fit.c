#include "conformance/diagnosis/fit.h"

#include "conformance/diagnosis/excerpt.h"
#include "conformance/diagnosis/hypotheses.h"

#include <string.h>

#define FINALISTS 4

/* A fault that explains less may only resemble the true one. */
#define LEAST_SHARE 0.8

/* Two faults can be bent to fit more than one can, so they must account for nearly everything, in many
 * pixels, and leave at most this share of the error that one does. */
#define LEAST_SHARE_OF_TWO 0.9
#define LEAST_WITNESSES_OF_TWO 12
#define MOST_RESIDUAL_OF_TWO 0.5

/* What binary32's rounding adds to a pixel's residual. */
#define ROUNDING 1e-3

static const tx_fault NO_FAULT = {0};

typedef struct candidate {
    tx_fault fault;
    double residual;
} candidate;

typedef struct excerpts {
    tx_excerpt screening, searching, scoring;
    tx_fault hypotheses[TX_MAX_HYPOTHESES]; /* those that the last screening left */
    size_t count;
} excerpts;

/* Here and below, the device is taken to have the `given` fault as well. */
static bool move_if_better(tx_excerpt *const part, const tx_fault *const given, const double step,
                           candidate *const best)
{
    /* A round figure gives way only to a clearly better one. */
    const double wanted = 0.97 * best->residual;
    candidate next = *best;
    next.fault.amount += step;
    /* That would be another fault, or none. */
    if (next.fault.amount * best->fault.amount <= 0)
        return false;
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
        if (tx_fault_is_tunable(&finalists[i].fault) && part->deviating >= TX_LEAST_WITNESSES)
            refine(part, given, &finalists[i]);
    return count;
}

static size_t find_finalists(excerpts *const parts, const tx_fault *const given,
                             candidate finalists[FINALISTS])
{
    const size_t total = tx_hypotheses_for(parts->screening.evidence->test, parts->hypotheses);
    parts->count = screen(&parts->screening, given, parts->hypotheses, total);
    return shortlist(&parts->searching, given, parts->hypotheses, parts->count, finalists);
}

static double share_of(const tx_fit_score score, const double count)
{
    return count / tx_max(score.deviating, 1);
}

static double net_share(const tx_fit_score score)
{
    return share_of(score, score.explained - score.spoilt);
}

/* Returns the winner's residual, or infinity. */
static double choose_winner(tx_excerpt *const part, const candidate *const finalists, const size_t count,
                            tx_fault_fit *const out)
{
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double residual = tx_excerpt_try(part, &NO_FAULT, &finalists[i].fault);
        const tx_fit_score score = tx_excerpt_score(part);
        if (net_share(score) < LEAST_SHARE || residual >= 0.98 * least)
            continue;
        least = residual;
        out->fault = finalists[i].fault;
        out->share = share_of(score, score.explained);
    }
    return least;
}

/* Whether one of the fit's faults says the same, or the same of every axis, or with another measured amount.
 */
static bool is_said(const tx_fault_fit *const fit, const tx_fault *const fault, const tx_case *const test)
{
    char texts[2][TX_FAULT_TEXT_SIZE];
    tx_fault_describe(fault, test, texts[0], sizeof texts[0]);
    for (size_t i = 0; i <= fit->rival_count; i++) {
        const tx_fault *const said = i ? &fit->rivals[i - 1] : &fit->fault;
        tx_fault_describe(said, test, texts[1], sizeof texts[1]);
        if (strcmp(texts[0], texts[1]) == 0 ||
            (said->kind == fault->kind && said->from == fault->from && said->to == fault->to &&
             (said->which == TX_EVERY || fault->which == TX_EVERY || said->which == fault->which) &&
             (said->amount == fault->amount || tx_fault_is_tunable(fault))))
            return true;
    }
    return false;
}

static double tie_limit(const tx_excerpt *const part, const double residual)
{
    return 1.02 * residual + ROUNDING * (double)part->count;
}

/* Where more faults fit than can be named, the pixels point to none. */
static void find_rivals(excerpts *const parts, const candidate *const finalists, const size_t count,
                        const double least, tx_fault_fit *const out)
{
    const double near =
        tie_limit(&parts->searching, tx_excerpt_try(&parts->searching, &NO_FAULT, &out->fault));
    for (size_t i = 0; i < count + parts->count && out->fault.kind; i++) {
        const tx_fault *const fault = i < count ? &finalists[i].fault : &parts->hypotheses[i - count];
        if (tx_excerpt_try_below(&parts->searching, &NO_FAULT, fault, near) >= near ||
            is_said(out, fault, parts->scoring.evidence->test) ||
            tx_excerpt_try(&parts->scoring, &NO_FAULT, fault) > tie_limit(&parts->scoring, least))
            continue;
        const tx_fit_score score = tx_excerpt_score(&parts->scoring);
        if (share_of(score, score.explained) < out->share - 0.02)
            continue;
        if (out->rival_count == TX_MOST_RIVALS)
            *out = (tx_fault_fit){0};
        else
            out->rivals[out->rival_count++] = *fault;
    }
}

/* Looks for a partner for each finalist. `alone` is the residual of the best single fault. */
static void choose_pair(excerpts *const parts, const candidate *const finalists, const size_t count,
                        const double alone, tx_fault_fit *const out)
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
            const tx_fit_score score = tx_excerpt_score(&parts->scoring);
            if (net_share(score) < LEAST_SHARE_OF_TWO || residual >= 0.98 * least)
                continue;
            least = residual;
            /* A pair is one cause, whichever of the two was found first. */
            const bool in_order = first.fault.kind < partner->fault.kind;
            *out = (tx_fault_fit){.fault = in_order ? first.fault : partner->fault,
                                  .second = in_order ? partner->fault : first.fault,
                                  .share = share_of(score, score.explained)};
        }
    }
}

tx_status tx_fit_faults(const tx_evidence *const evidence, const tx_judgement *const judgement,
                        tx_fault_fit *const out, tx_error *const error)
{
    excerpts parts = {tx_excerpt_of(evidence, judgement, TX_FOR_SCREENING, error),
                      tx_excerpt_of(evidence, judgement, TX_FOR_SEARCHING, error),
                      tx_excerpt_of(evidence, judgement, TX_FOR_SCORING, error), .count = 0};
    *out = (tx_fault_fit){0};
    candidate finalists[FINALISTS];
    const size_t count = find_finalists(&parts, &NO_FAULT, finalists);
    const double alone = choose_winner(&parts.scoring, finalists, count, out);
    const bool wants_two = judgement->verdict == TX_FAIL && out->share < LEAST_SHARE_OF_TWO &&
                           parts.scoring.deviating >= LEAST_WITNESSES_OF_TWO;
    if (out->fault.kind)
        find_rivals(&parts, finalists, count, alone, out);
    if (wants_two)
        choose_pair(&parts, finalists, count, alone, out);
    out->witnesses = parts.scoring.deviating;
    const tx_status statuses[] = {tx_excerpt_destroy(&parts.screening), tx_excerpt_destroy(&parts.searching),
                                  tx_excerpt_destroy(&parts.scoring)};
    for (size_t i = 0; i < TX_COUNT(statuses); i++)
        TX_TRY(statuses[i]);
    return TX_OK;
}

tx_status tx_check_fit(const tx_evidence *const evidence, const tx_judgement *const judgement,
                       tx_fault_fit *const fit, size_t *const explained, tx_error *const error)
{
    tx_excerpt part = tx_excerpt_of(evidence, judgement, TX_FOR_SCORING, error);
    const tx_fault_fit tried = *fit;
    double residuals[1 + TX_MOST_RIVALS], least = INFINITY;
    size_t counts[1 + TX_MOST_RIVALS];
    for (size_t i = 0; i <= tried.rival_count; i++) {
        residuals[i] = tx_excerpt_try(&part, i ? &tried.rivals[i - 1] : &tried.fault, &tried.second);
        const tx_fit_score score = tx_excerpt_score(&part);
        const double against = score.deviating - score.explained + score.spoilt;
        counts[i] = (size_t)score.explained;
        if (against >= tx_min(TX_LEAST_WITNESSES, (double)part.count) && net_share(score) < LEAST_SHARE)
            residuals[i] = INFINITY;
        least = tx_min(least, residuals[i]);
    }
    *fit = (tx_fault_fit){.witnesses = tried.witnesses};
    *explained = 0;
    for (size_t i = 0; i <= tried.rival_count && least < INFINITY; i++) {
        const tx_fault *const fault = i ? &tried.rivals[i - 1] : &tried.fault;
        if (residuals[i] > tie_limit(&part, least))
            continue;
        if (fit->fault.kind) {
            fit->rivals[fit->rival_count++] = *fault;
            continue;
        }
        *fit = (tx_fault_fit){*fault, tried.second, .share = tried.share, .witnesses = tried.witnesses};
        *explained = counts[i];
    }
    return tx_excerpt_destroy(&part);
}
