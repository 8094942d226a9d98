#include "conformance/hunt/coverage.h"

#include "util/common.h"

#include <stdlib.h>

/* Both tables are indexed by sums of hashes. A collision costs only a poorer choice of case. */
#define TRIPLE_SLOTS (1U << 22)
#define PAIR_SLOTS (1U << 18)

/* What a case adds to the count of each of its triples. */
#define TRIED 2
#define MOST_TRIED 12

/* A pair is taken to have passed this often before it is first tried, so that one failure condemns none. */
#define ASSUMED_PASSES 3

/* A pair that has been in this many skipped cases, and in no other, explains the next skip alone. */
#define SKIPS_TO_CONVICT 3

typedef struct pair_record {
    uint32_t passes, failures;
    uint32_t skips; /* that it may have caused; 0 once the device has run a case with it */
} pair_record;

struct tx_coverage {
    uint8_t triples[TRIPLE_SLOTS]; /* a pair is a triple with nothing for its third */
    pair_record pairs[PAIR_SLOTS]; /* a setting alone is a pair with itself */
};

tx_coverage *tx_coverage_create(void)
{
    return calloc(1, sizeof(tx_coverage));
}

/* Appends the settings that apply and that differ from `other`'s, or those that do not. */
static void select_settings(const tx_settings *const all, const tx_settings *const other,
                            const bool differing, tx_settings *const out)
{
    for (size_t i = 0; i < all->count; i++) {
        const tx_setting own = all->items[i], others = other->items[i];
        if (own.weight && differing == (own.id != others.id || own.weight != others.weight))
            out->items[out->count++] = own;
    }
}

static tx_settings applying(const tx_settings *const all)
{
    tx_settings list = {0};
    select_settings(all, all, false, &list);
    return list;
}

static int64_t novelty(const tx_coverage *const coverage, const uint32_t hash)
{
    return (1 << MOST_TRIED) >> tx_imin(coverage->triples[hash % TRIPLE_SLOTS] * 3 / 2, MOST_TRIED);
}

/* The settings that make triples, in order. Returns how many of the first `leading` are among them. */
static size_t select_used(const tx_settings *const list, const size_t leading, tx_settings *const out)
{
    size_t kept = 0;
    out->count = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].weight < TX_USED_WEIGHT)
            continue;
        out->items[out->count++] = list->items[i];
        kept += i < leading;
    }
    return kept;
}

/* Over the pairs and triples that have one of the first `leading` settings. */
static int64_t gain_of(const tx_coverage *const coverage, const tx_settings *const list, const size_t leading)
{
    /* A pair stands for every triple that it will be a part of. */
    enum { PAIR_WEIGHT = 16, TRIPLE_WEIGHT = TX_USED_WEIGHT * TX_USED_WEIGHT * TX_USED_WEIGHT };
    int64_t pairs = 0, triples = 0;
    for (const tx_setting *a = list->items; a < list->items + leading; a++)
        for (const tx_setting *b = a + 1; b < list->items + list->count; b++)
            pairs += novelty(coverage, a->id + b->id) * a->weight * b->weight;
    tx_settings used;
    const size_t used_leading = select_used(list, leading, &used);
    for (const tx_setting *a = used.items; a < used.items + used_leading; a++)
        for (const tx_setting *b = a + 1; b < used.items + used.count; b++)
            for (const tx_setting *c = b + 1; c < used.items + used.count; c++)
                triples += novelty(coverage, a->id + b->id + c->id);
    return PAIR_WEIGHT * pairs + TRIPLE_WEIGHT * triples;
}

int64_t tx_coverage_gain(const tx_coverage *const coverage, const tx_settings *const settings)
{
    const tx_settings list = applying(settings);
    return gain_of(coverage, &list, list.count);
}

static int64_t gain_beyond(const tx_coverage *const coverage, const tx_settings *const settings,
                           const tx_settings *const other)
{
    tx_settings list;
    list.count = 0;
    select_settings(settings, other, true, &list);
    const size_t differing = list.count;
    select_settings(settings, other, false, &list);
    return gain_of(coverage, &list, differing);
}

int64_t tx_coverage_gain_change(const tx_coverage *const coverage, const tx_settings *const before,
                                const tx_settings *const after)
{
    return gain_beyond(coverage, after, before) - gain_beyond(coverage, before, after);
}

static uint32_t pair_slot(const tx_settings *const list, const size_t a, const size_t b)
{
    return (list->items[a].id + list->items[b].id) % PAIR_SLOTS;
}

static bool has_run(const pair_record *const pair)
{
    return pair->passes || pair->failures;
}

double tx_coverage_chance(const tx_coverage *const coverage, const tx_settings *const settings)
{
    const tx_settings list = applying(settings);
    /* Each cause of a skip counts, so that doing without one of two is a gain. Failures blame many pairs at
     * once. */
    double runs = 1, passes = 1;
    for (size_t a = 0; a < list.count; a++)
        for (size_t b = a; b < list.count; b++) {
            const pair_record *const pair = &coverage->pairs[pair_slot(&list, a, b)];
            const double passed = pair->passes + ASSUMED_PASSES;
            if (pair->skips > 1)
                runs /= pair->skips;
            if (2 * pair->failures > passed)
                passes = tx_min(passes, 1.5 * passed / (passed + pair->failures));
        }
    return runs * passes;
}

static void count_triple(tx_coverage *const coverage, const uint32_t hash, const int32_t change)
{
    uint8_t *const count = &coverage->triples[hash % TRIPLE_SLOTS];
    *count = (uint8_t)tx_imin(tx_imax(*count + change, 0), UINT8_MAX);
}

static void count_triples(tx_coverage *const coverage, const tx_settings *const list, const int32_t change)
{
    for (const tx_setting *a = list->items; a < list->items + list->count; a++)
        for (const tx_setting *b = a + 1; b < list->items + list->count; b++)
            count_triple(coverage, a->id + b->id, change);
    tx_settings used;
    select_used(list, 0, &used);
    for (const tx_setting *a = used.items; a < used.items + used.count; a++)
        for (const tx_setting *b = a + 1; b < used.items + used.count; b++)
            for (const tx_setting *c = b + 1; c < used.items + used.count; c++)
                count_triple(coverage, a->id + b->id + c->id, change);
}

void tx_coverage_add(tx_coverage *const coverage, const tx_settings *const settings)
{
    const tx_settings list = applying(settings);
    count_triples(coverage, &list, TRIED);
}

/* Returns whether the cause of the skip was known already. */
static bool blame_skip(tx_coverage *const coverage, const tx_settings *const list)
{
    pair_record *likeliest = NULL;
    bool lone_suspects = false;
    for (size_t a = 0; a < list->count; a++) {
        lone_suspects = lone_suspects || !has_run(&coverage->pairs[pair_slot(list, a, a)]);
        for (size_t b = a; b < list->count; b++) {
            pair_record *const pair = &coverage->pairs[pair_slot(list, a, b)];
            likeliest = !likeliest || pair->skips > likeliest->skips ? pair : likeliest;
        }
    }
    if (likeliest && likeliest->skips >= SKIPS_TO_CONVICT) {
        likeliest->skips++;
        return true;
    }
    for (size_t a = 0; a < list->count; a++)
        for (size_t b = a; b < (lone_suspects ? a + 1 : list->count); b++) {
            pair_record *const pair = &coverage->pairs[pair_slot(list, a, b)];
            pair->skips += !has_run(pair);
        }
    return false;
}

void tx_coverage_record(tx_coverage *const coverage, const tx_settings *const settings,
                        const tx_verdict verdict)
{
    const tx_settings list = applying(settings);
    if (verdict != TX_SKIP)
        for (size_t a = 0; a < list.count; a++)
            for (size_t b = a; b < list.count; b++) {
                pair_record *const pair = &coverage->pairs[pair_slot(&list, a, b)];
                pair->passes += verdict < TX_FAIL;
                pair->failures += verdict >= TX_FAIL;
                pair->skips = 0;
            }
    /* An unknown cause may be one of the triples, which must not be chosen for ever. */
    if (verdict == TX_SKIP || verdict >= TX_FAIL)
        count_triples(coverage, &list,
                      verdict == TX_SKIP && blame_skip(coverage, &list) ? -TRIED : -TRIED / 2);
}
