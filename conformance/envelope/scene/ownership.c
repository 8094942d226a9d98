#include "conformance/envelope/scene/ownership.h"

static bool same_position(const tx_vertex *const a, const tx_vertex *const b)
{
    return a->position[0] == b->position[0] && a->position[1] == b->position[1] &&
           a->position[2] == b->position[2] && a->position[3] == b->position[3];
}

static bool meet_along(const tx_shape *const a, const int i, const tx_shape *const b, const int j)
{
    const tx_vertex *const a0 = &a->vertices[(i + 1) % 3], *const a1 = &a->vertices[(i + 2) % 3];
    const tx_vertex *const b0 = &b->vertices[(j + 1) % 3], *const b1 = &b->vertices[(j + 2) % 3];
    const bool same_ends =
        (same_position(a0, b0) && same_position(a1, b1)) || (same_position(a0, b1) && same_position(a1, b0));
    return same_ends && a->edges[i].x * b->edges[j].x + a->edges[i].y * b->edges[j].y < 0 && !a->fragile &&
           !b->fragile;
}

typedef struct uncertain_claims {
    size_t count;
    tx_claim *claims[TX_MAX_UNCERTAIN_CLAIMS];
    unsigned open[TX_MAX_UNCERTAIN_CLAIMS];  /* uncertain edges that no neighbour accounts for */
    uint64_t group[TX_MAX_UNCERTAIN_CLAIMS]; /* the claims joined to each by shared edges */
} uncertain_claims;

static void join(uncertain_claims *const all, const size_t earlier, const size_t later)
{
    for (int pair = 0; pair < 9; pair++) {
        const int i = pair / 3, j = pair % 3;
        if (!((all->open[earlier] >> i) & (all->open[later] >> j) & 1) ||
            !meet_along(all->claims[earlier]->shape, i, all->claims[later]->shape, j))
            continue;
        all->open[earlier] &= ~(1U << i);
        all->open[later] &= ~(1U << j);
        all->claims[later]->excludes |= all->claims[earlier]->bit;
        const uint64_t merged = all->group[earlier] | all->group[later];
        for (size_t k = 0; k < all->count; k++)
            if ((merged >> k) & 1)
                all->group[k] = merged;
    }
}

void tx_claims_relate(tx_claim *const claims, const size_t count)
{
    uncertain_claims all;
    all.count = 0;
    for (tx_claim *claim = claims; claim < claims + count && all.count < TX_MAX_UNCERTAIN_CLAIMS; claim++) {
        if (claim->coverage == TX_COVERED)
            continue;
        for (size_t k = 0; k < all.count && !claim->copies; k++)
            if (all.claims[k]->shape->twin == claim->shape->twin &&
                all.claims[k]->shape->draw->cull == claim->shape->draw->cull)
                claim->copies = all.claims[k]->bit;
        if (claim->copies)
            continue;
        const size_t index = all.count++;
        all.claims[index] = claim;
        all.open[index] = claim->coverage;
        all.group[index] = claim->bit = (uint64_t)1 << index;
        for (size_t k = 0; k < index; k++)
            join(&all, k, index);
    }
    /* A group with no edge left open surrounds the sample, so exactly one of it owns the sample. */
    for (size_t i = 0; i < all.count; i++) {
        bool closed = true;
        for (size_t k = 0; k < all.count; k++)
            closed = closed && !(((all.group[i] >> k) & 1) && all.open[k]);
        if (!closed)
            continue;
        const uint64_t earlier = all.group[i] & (all.claims[i]->bit - 1);
        all.claims[i]->shared = true;
        all.claims[i]->excludes |= earlier;
        if (all.group[i] >> i == 1)
            all.claims[i]->needs = earlier;
    }
}
