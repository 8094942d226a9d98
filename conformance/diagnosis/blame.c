#include "conformance/diagnosis/blame.h"

#include "conformance/case/state.h"
#include "conformance/diagnosis/plain_edits.h"
#include "conformance/diagnosis/traits.h"

#include <string.h>

/* Of the needs that are each taken away in turn. */
#define MOST_WAYS 6
/* A bug that is still there outweighs any number of changed traits. */
#define BUG_COST 1000

typedef struct inquiry {
    tx_known_bugs *bugs;
    const tx_runner *device;
    tx_verdict verdict;
    const char *kept; /* the file of a bug whose needs must stay, or NULL */
    char need[96];    /* one that must go, or empty */
    tx_traits traits; /* of the case that is being edited */
    tx_case best;     /* of its edits so far */
    size_t cost;      /* of that, or else of the case itself */
    tx_status status;
    tx_error *error;
} inquiry;

/* In every part that has the field, since a scene may need it gone from each draw. */
static bool set_everywhere(tx_case *const test, const size_t place, const size_t choice)
{
    const tx_state_part first = tx_case_part(test, place / 256);
    const tx_field *const field = &first.fields->rows[place % 256];
    for (size_t i = 0; i < tx_case_part_count(test); i++) {
        const tx_state_part part = tx_case_part(test, i);
        for (int32_t n = 0; n < field->count && part.holder && part.fields == first.fields; n++)
            tx_field_set(field, part.holder, n, choice == SIZE_MAX ? field->usual : (double)choice);
    }
    return true;
}

static bool drop_lookups(tx_case *const test, const size_t trait, const size_t unused)
{
    (void)unused;
    size_t kept = 0;
    for (size_t i = 0; i < test->lookup_count && test->kind == TX_CASE_LOOKUP; i++)
        if (!tx_lookup_has_trait(test, &test->lookups[i], trait))
            test->lookups[kept++] = test->lookups[i];
    const bool changed = kept && kept < test->lookup_count;
    test->lookup_count = kept;
    test->columns = 0;
    return changed;
}

/* SIZE_MAX if the case has lost the bug that must stay. */
static size_t cost_of(inquiry *const self, const tx_case *const test)
{
    tx_known_bug matches[TX_MAX_KNOWN_BUGS];
    size_t count = 0, kept = 0;
    if (self->status == TX_OK)
        self->status =
            tx_known_bugs_match(self->bugs, self->device, test, self->verdict, matches, &count, self->error);
    for (size_t i = 0; i < count; i++)
        kept += matches[i].file == self->kept;
    return self->kept && !kept ? SIZE_MAX : BUG_COST * (count - kept);
}

static void try_edit(inquiry *const self, const tx_case *const test, tx_edit *const change, const size_t a,
                     const size_t b)
{
    tx_case edited = {0};
    tx_traits traits;
    size_t cost = SIZE_MAX;
    if (self->status == TX_OK)
        self->status = tx_case_copy(test, &edited, self->error);
    if (self->status == TX_OK && change(&edited, a, b) && tx_case_survives_edit(&edited)) {
        tx_traits_of(&edited, &traits);
        if (!*self->need || !tx_traits_match(&traits, self->need))
            cost = cost_of(self, &edited);
        cost += cost < SIZE_MAX ? tx_traits_distance(&traits, &self->traits) : 0;
    }
    tx_case_destroy(cost < self->cost ? &self->best : &edited);
    if (cost < self->cost) {
        self->best = edited;
        self->cost = cost;
    }
}

/* A setting goes back to its default. A choice of which a bug needs the default takes the other values. */
static void try_settings(inquiry *const self, const tx_case *const test, const size_t index)
{
    const tx_state_part part = tx_case_part(test, index);
    for (size_t row = 0; row < part.fields->count && part.holder && test->kind != TX_CASE_PYRAMID; row++) {
        const tx_field *const field = &part.fields->rows[row];
        if (!tx_field_is_usual(field, part.holder))
            try_edit(self, test, set_everywhere, 256 * index + row, SIZE_MAX);
        if (tx_field_has_notable_default(field))
            for (size_t choice = 0; field->choices[choice]; choice++)
                try_edit(self, test, set_everywhere, 256 * index + row, choice);
    }
}

/* Makes the smallest edit that leaves the case fewer bugs to meet, and returns whether there was one. */
static bool step_away(inquiry *const self, tx_case *const test)
{
    const size_t before = self->cost = cost_of(self, test);
    tx_traits_of(test, &self->traits);
    for (size_t trait = 0; trait < TX_LOOKUP_TRAIT_COUNT; trait++)
        try_edit(self, test, drop_lookups, trait, 0);
    for (size_t index = 0; index < tx_case_part_count(test); index++)
        try_settings(self, test, index);
    for (size_t which = 0; which < tx_plain_edit_count(test); which++)
        try_edit(self, test, tx_plain_edit, which, 0);
    if (self->cost == before)
        return false;
    tx_case_destroy(test);
    *test = self->best;
    self->best = (tx_case){0};
    return true;
}

typedef enum finding { INSEPARABLE, CURED, STILL_FAILS } finding;

/* Takes away the needs of every bug but the one that is kept. The caller destroys `out`. */
static finding without_bugs(inquiry *const self, const tx_case *const failed, tx_case *const out)
{
    tx_verdict verdict = TX_SKIP;
    *out = (tx_case){0};
    if (self->status == TX_OK)
        self->status = tx_case_copy(failed, out, self->error);
    /* Like the probe's cases, it is none of the user's. */
    out->name[0] = '\0';
    while (self->status == TX_OK && cost_of(self, out) > 0) {
        if (!step_away(self, out))
            return INSEPARABLE;
        self->need[0] = '\0';
    }
    if (self->status == TX_OK)
        self->status = tx_verdict_on(self->device, out, &verdict, self->error);
    return verdict == self->verdict                   ? STILL_FAILS
           : verdict == TX_PASS || verdict == TX_WARN ? CURED
                                                      : INSEPARABLE;
}

/* Another bug may share one of the needs, so each is tried as the one to go. */
static bool fails_without(inquiry *const self, const tx_case *const failed, const char *needs,
                          tx_case *const out)
{
    for (size_t way = 0; way < MOST_WAYS && *needs; way++, needs += strspn(needs, " ")) {
        snprintf(self->need, sizeof self->need, "%.*s", (int)strcspn(needs, " "), needs);
        needs += strcspn(needs, " ");
        if (without_bugs(self, failed, out) == STILL_FAILS)
            return true;
        tx_case_destroy(out);
    }
    return false;
}

/* A bug is cleared if the case passes with that bug alone. If that clears all, they are at fault together. */
static void drop_innocent(inquiry *const self, const tx_case *const failed, tx_known_bug *const bugs,
                          size_t *const count)
{
    size_t left = 0;
    self->need[0] = '\0';
    for (size_t i = 0; i < *count; i++) {
        tx_case alone;
        self->kept = bugs[i].file;
        if (without_bugs(self, failed, &alone) != CURED)
            bugs[left++] = bugs[i];
        tx_case_destroy(&alone);
    }
    *count = left ? left : *count;
}

tx_status tx_blame_known_bugs(tx_known_bugs *const bugs, const tx_runner *const device,
                              const tx_case *const failed, const tx_verdict verdict,
                              tx_known_bug out[TX_MAX_KNOWN_BUGS], size_t *const count, tx_case *const other,
                              tx_error *const error)
{
    inquiry self = {.bugs = bugs, .device = device, .verdict = verdict, .error = error};
    tx_case edited = {0};
    self.status = tx_known_bugs_match(bugs, device, failed, verdict, out, count, error);
    if (self.status == TX_OK && *count && verdict != TX_TIMED_OUT) {
        if (fails_without(&self, failed, out[0].needs, &edited))
            *count = 0;
        else if (*count > 1)
            drop_innocent(&self, failed, out, count);
    }
    if (other)
        *other = edited;
    else
        tx_case_destroy(&edited);
    return self.status;
}
