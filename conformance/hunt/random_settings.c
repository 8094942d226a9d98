#include "conformance/hunt/random_settings.h"

#include "conformance/case/names.h"
#include "conformance/case/paths.h"
#include "util/common.h"

#include <string.h>

/* Of one choice, in one pass over the settings. */
#define MOST_VALUES_TRIED 6

static int32_t value_count(const tx_field *const field)
{
    int32_t count = field->type == TX_FIELD_FLAG;
    while (field->choices ? field->choices[count] != NULL
                          : count < TX_MAX_TRIAL_VALUES && field->trial_values[count] != 0)
        count++;
    return count;
}

static double value_at(const tx_field *const field, const int32_t index)
{
    return field->choices ? index : field->type == TX_FIELD_FLAG ? 1 : field->trial_values[index];
}

static void set_at_random(tx_draft *const draft, const tx_field *const field, void *const holder,
                          tx_random *const random)
{
    const int32_t count = value_count(field);
    if (count)
        for (int32_t i = 0; i < field->count; i++)
            tx_draft_set(draft, field, holder, i, value_at(field, tx_random_below(random, count)));
}

static bool is_named(const tx_field *const field, const char *const *names)
{
    while (*names && strcmp(field->name, *names) != 0)
        names++;
    return *names != NULL;
}

/* In eighths. A setting that hides others must not be in most cases. The operation is the caller's to choose.
 */
static int32_t chance_of(const tx_draft *const draft, const tx_field *const field)
{
    static const char *const RARE[] = {"output", "cull", "max_anisotropy", "stage", "derivatives", NULL};
    if (field->choices == tx_operation_names)
        return 0;
    if (field->feature == TX_FEATURE_BLEND_EQUATIONS)
        return 8;
    if (field->feature)
        return draft->basic ? 0 : 2;
    return field->choices && !is_named(field, RARE) ? 8 : 3;
}

void tx_shuffle_settings(tx_draft *const draft, tx_random *const random)
{
    /* A scene's samples come before what needs them, and a lookup's offset after its sampler. */
    const tx_case *const test = &draft->test;
    const size_t parts = tx_case_part_count(test);
    for (size_t index = 0; index < parts; index++) {
        const tx_state_part part =
            tx_case_part(test, test->kind == TX_CASE_SCENE ? index : parts - 1 - index);
        if (part.holder)
            for (const tx_field *field = part.fields->rows; field < part.fields->rows + part.fields->count;
                 field++) {
                if (tx_draft_may_use(draft, field) && tx_random_below(random, 8) < chance_of(draft, field))
                    set_at_random(draft, field, part.holder, random);
                /* This one value stands for all the combinations of factors. */
                if (field->choices == tx_blend_names && tx_random_below(random, 3) == 0)
                    tx_draft_set(draft, field, part.holder, 0, TX_BLEND_EQUATIONS);
            }
    }
}

typedef struct climb {
    tx_draft *draft;
    const tx_coverage *coverage;
    tx_random *random;
    tx_settings settings;
    int64_t gain;
    double worth;
} climb;

static double worth_of(const climb *const self, const tx_settings *const settings, const int64_t gain)
{
    /* What never passes is never covered, so its gain stays high, and the chance must outweigh it. */
    const double chance = tx_coverage_chance(self->coverage, settings);
    return (double)gain * chance * chance * tx_draft_sharpness(self->draft);
}

/* Takes the draft as it now is, unless it was worth more before. */
static bool keep_if_better(climb *const self)
{
    tx_settings settings;
    tx_draft_settings(self->draft, &settings);
    const int64_t gain = self->gain + tx_coverage_gain_change(self->coverage, &self->settings, &settings);
    /* The chance is slow to find, and can only lower the worth. */
    const double worth =
        (double)gain * tx_draft_sharpness(self->draft) <= self->worth ? 0 : worth_of(self, &settings, gain);
    if (worth <= self->worth)
        return false;
    self->settings = settings;
    self->gain = gain;
    self->worth = worth;
    return true;
}

static void improve_choice(climb *const self, const tx_field *const field, void *const holder,
                           const int32_t element)
{
    const int32_t count = value_count(field), first = tx_random_below(self->random, count);
    for (int32_t i = 0; i < tx_imin(count, MOST_VALUES_TRIED); i++) {
        const double before = tx_field_get(field, holder, element), value = (first + i) % count;
        const bool equations =
            field->choices == tx_blend_names && (before == TX_BLEND_EQUATIONS || value == TX_BLEND_EQUATIONS);
        if (value != before && !equations && tx_draft_set(self->draft, field, holder, element, value) &&
            !keep_if_better(self))
            tx_field_set(field, holder, element, before);
    }
}

/* Uses a field that is not used, or does without one that is. */
static void improve_use(climb *const self, const tx_field *const field, void *const holder)
{
    const bool used = !tx_field_is_usual(field, holder);
    double before[4] = {0};
    for (int32_t i = 0; i < field->count; i++) {
        before[i] = tx_field_get(field, holder, i);
        if (used)
            tx_draft_set(self->draft, field, holder, i, field->usual);
    }
    if (!used)
        set_at_random(self->draft, field, holder, self->random);
    const bool kept = keep_if_better(self);
    if (!kept)
        for (int32_t i = 0; i < field->count; i++)
            tx_field_set(field, holder, i, before[i]);
}

static void improve_field(climb *const self, const tx_field *const field, void *const holder)
{
    /* These hide other settings, which would then only seem to have been tried. Paths are left to chance too,
     * or a case would take them all at once. */
    static const char *const LEFT_TO_CHANCE[] = {"operation", "output", "cull", NULL};
    if (is_named(field, LEFT_TO_CHANCE) || !tx_field_is_a_setting(field) ||
        (field->feature && self->draft->basic) || field->feature & TX_PATH_FEATURES)
        return;
    for (int32_t i = 0; i < field->count && tx_field_counts_by_value(field); i++)
        improve_choice(self, field, holder, i);
    if (!tx_field_counts_by_value(field))
        improve_use(self, field, holder);
}

static void improve_lookups(climb *const self)
{
    tx_lookup_recipe *const recipe = &self->draft->recipe;
    for (tx_lods lods = TX_LODS_EXPLICIT; lods <= TX_LODS_BIASED; lods++) {
        const tx_lods before = recipe->lods;
        recipe->lods = lods;
        recipe->lods = keep_if_better(self) ? lods : before;
    }
    const tx_places before = recipe->places;
    recipe->places = before == TX_PLACES_FAR ? TX_PLACES_AROUND : TX_PLACES_FAR;
    if (!keep_if_better(self))
        recipe->places = before;
}

double tx_improve_settings(tx_draft *const draft, const tx_coverage *const coverage, tx_random *const random)
{
    climb self = {.draft = draft, .coverage = coverage, .random = random};
    tx_draft_settings(draft, &self.settings);
    self.gain = tx_coverage_gain(coverage, &self.settings);
    self.worth = worth_of(&self, &self.settings, self.gain);
    tx_state_part parts[TX_MAX_DRAFT_PARTS];
    const size_t count = tx_draft_parts(draft, parts);
    for (const tx_state_part *part = parts; part < parts + count; part++)
        for (size_t row = 0; row < part->fields->count; row++)
            improve_field(&self, &part->fields->rows[row], part->holder);
    if (draft->test.kind == TX_CASE_LOOKUP)
        improve_lookups(&self);
    return self.worth;
}
