#include "judge.h"
#include "output_bounds.h"

#include <stdlib.h>
#include <string.h>

const char *const tx_verdict_names[] = {"skip", "pass", "warn", "fail", "crash", "timeout", NULL};

tx_verdict tx_verdict_of_failure(const tx_status status)
{
    if (status == TX_UNSUPPORTED)
        return TX_SKIP;
    return status == TX_TIMEOUT ? TX_TIMED_OUT : TX_CRASH;
}

/* Envelopes are made when first needed: most images never leave the strict one. */
typedef struct court {
    const tx_evidence *evidence;
    tx_envelope *envelopes[TX_PROFILE_FORMULAS + 1];
    tx_bounds bounds; /* of the last hearing */
    tx_status status;
    tx_error *error;
} court;

static tx_miss hear(court *const session, const tx_profile profile, const size_t pixel)
{
    const tx_evidence *const evidence = session->evidence;
    if (!session->envelopes[profile] && session->status == TX_OK)
        session->status = tx_envelope_create(evidence->test, &evidence->limits, evidence->outcome, profile,
                                             &session->envelopes[profile], session->error);
    if (session->envelopes[profile])
        tx_envelope_pixel(session->envelopes[profile], pixel, &session->bounds);
    else
        tx_bounds_give_up(&session->bounds);
    if (evidence->quantised) {
        const tx_rules rules = tx_rules_for(&evidence->limits, 0, profile);
        for (int32_t i = 0; i < session->bounds.count; i++)
            session->bounds.boxes[i] =
                tx_store_bounds(&rules, evidence->file_format, &session->bounds.boxes[i]);
    }
    return tx_bounds_miss(&session->bounds, evidence->outcome->image.pixels[pixel]);
}

static tx_status adjourn(court *const session)
{
    for (size_t i = 0; i < TX_COUNT(session->envelopes); i++)
        tx_envelope_destroy(&session->envelopes[i]);
    return session->status;
}

/* Like hear, but it leaves no bounds beyond whether they are undefined. */
static double distance_outside(court *const session, const tx_profile profile, const size_t pixel)
{
    const tx_evidence *const evidence = session->evidence;
    tx_envelope *const envelope = evidence->quantised ? NULL : session->envelopes[profile];
    const double distance = envelope ? tx_envelope_quick_distance(envelope, pixel) : -1;
    session->bounds.undefined = false;
    return distance >= 0 ? distance : hear(session, profile, pixel).distance;
}

/* Sorts the pixels into classes, and finds the farthest outside each of the two envelopes. The strict one
 * lies within the legal one, so either answer may settle a pixel: asking first the one that settled the last
 * keeps a wrong image as quick to judge as a right one. */
static void classify(court *const session, tx_judgement *const out, size_t farthest[2])
{
    const size_t count = tx_image_pixel_count(session->evidence->exact);
    double most[2] = {0, 0};
    tx_pixel_class class = TX_PIXEL_STRICT;
    for (size_t i = 0; i < count; i++) {
        const bool legal_first = class == TX_PIXEL_ILLEGAL;
        double distances[2] = {0, legal_first ? distance_outside(session, TX_PROFILE_LEGAL, i) : 0};
        if (distances[1] == 0)
            distances[0] = distance_outside(session, TX_PROFILE_STRICT, i);
        class = session->bounds.undefined ? TX_PIXEL_UNDEFINED : TX_PIXEL_STRICT;
        if (distances[0] > 0 && !legal_first)
            distances[1] = distance_outside(session, TX_PROFILE_LEGAL, i);
        for (int profile = 0; profile < 2; profile++) {
            if (distances[profile] > 0)
                class = profile ? TX_PIXEL_ILLEGAL : TX_PIXEL_LEGAL;
            if (distances[profile] <= most[profile])
                continue;
            most[profile] = distances[profile];
            farthest[profile] = i;
        }
        out->classes[i] = (uint8_t) class;
        out->counts[class]++;
    }
}

static void describe_worst(court *const session, const size_t farthest[2], tx_judgement *const out)
{
    const tx_evidence *const evidence = session->evidence;
    const tx_profile profile = out->verdict == TX_WARN ? TX_PROFILE_STRICT : TX_PROFILE_LEGAL;
    tx_worst_pixel *const worst = &out->worst;
    worst->index = out->verdict >= TX_WARN ? farthest[profile] : out->deviation.worst_pixel;
    const tx_miss miss = hear(session, profile, worst->index);
    worst->channel = out->verdict >= TX_WARN ? miss.channel : out->deviation.worst_channel;
    worst->permitted = session->bounds.boxes[miss.box];
    memcpy(worst->exact, evidence->exact->pixels[worst->index], sizeof worst->exact);
    memcpy(worst->result, evidence->outcome->image.pixels[worst->index], sizeof worst->result);
    out->topics = session->bounds.topics;
    if (out->verdict != TX_FAIL)
        return;
    /* For these two GL states no rule at all, so no distance makes them a breach of it. */
    const uint32_t unruled = evidence->limits.api == TX_API_VULKAN
                                 ? 0
                                 : TX_TOPIC_BIT(TX_TOPIC_ANISOTROPY) | TX_TOPIC_BIT(TX_TOPIC_MIP_GENERATION);
    out->against_spec =
        !(session->bounds.topics & unruled) && hear(session, TX_PROFILE_FORMULAS, worst->index).distance > 0;
}

tx_status tx_judge(const tx_evidence *const evidence, tx_judgement *const out, tx_error *const error)
{
    const tx_image *const exact = evidence->exact, *const result = &evidence->outcome->image;
    *out = (tx_judgement){0};
    if (result->width != exact->width || result->height != exact->height)
        return TX_FAIL(error, TX_INVALID, "the image is %d x %d, but the case's is %d x %d", result->width,
                       result->height, exact->width, exact->height);
    TX_TRY(tx_case_check_portable(evidence->test, error));
    out->classes = malloc(tx_image_pixel_count(exact));
    if (!out->classes)
        return TX_OUT_OF_MEMORY(error);
    court session = {.evidence = evidence, .error = error};
    size_t farthest[2] = {0, 0};
    classify(&session, out, farthest);
    if (out->counts[TX_PIXEL_ILLEGAL])
        out->verdict = TX_FAIL;
    else if (out->counts[TX_PIXEL_LEGAL])
        out->verdict = TX_WARN;
    else
        out->verdict = out->counts[TX_PIXEL_STRICT] ? TX_PASS : TX_SKIP;
    out->deviation =
        tx_deviation_measure(exact, result, tx_case_format(evidence->test), out->classes, TX_PIXEL_UNDEFINED);
    describe_worst(&session, farthest, out);
    if (adjourn(&session) != TX_OK)
        tx_judgement_destroy(out);
    return session.status;
}

void tx_judgement_destroy(tx_judgement *const judgement)
{
    free(judgement->classes);
    judgement->classes = NULL;
}

tx_status tx_judge_any_outside(const tx_evidence *const evidence, const tx_profile profile,
                               bool *const outside, tx_error *const error)
{
    court session = {.evidence = evidence, .error = error};
    *outside = false;
    for (size_t i = 0; i < tx_image_pixel_count(&evidence->outcome->image) && !*outside; i++)
        *outside = distance_outside(&session, profile, i) > 0;
    return adjourn(&session);
}

tx_status tx_judge_permitted(const tx_evidence *const evidence, tx_image *const out, tx_error *const error)
{
    const tx_image *const result = &evidence->outcome->image;
    const size_t count = tx_image_pixel_count(result);
    court session = {.evidence = evidence, .error = error};
    TX_TRY(tx_image_create(out, result->width, 2 * result->height, error));
    for (size_t i = 0; i < count; i++) {
        const tx_box *const box = &session.bounds.boxes[hear(&session, TX_PROFILE_LEGAL, i).box];
        for (int c = 0; c < 4; c++) {
            out->pixels[i][c] = (float)box->channel[c].low;
            out->pixels[count + i][c] = (float)box->channel[c].high;
        }
    }
    if (adjourn(&session) != TX_OK)
        tx_image_destroy(out);
    return session.status;
}
