#include "reports/text/findings.h"

#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

const char *const tx_finding_titles[] = {"New failures",
                                         "Worse than the baseline says",
                                         "Changed on retry (list them in --flakes to accept that)",
                                         "Failures that match a known driver bug, but are in no baseline",
                                         "Better than the baseline says (update it)",
                                         "Flaky",
                                         "Known failures",
                                         "Legal, but outside the strict envelope"};

tx_totals tx_totals_of(const tx_results *const results, const size_t device)
{
    tx_totals totals = {0};
    for (const tx_result *result = results->items; result < results->items + results->count; result++) {
        if (result->device != device)
            continue;
        totals.verdicts[result->verdict]++;
        totals.all++;
        totals.judged += result->verdict >= TX_PASS && result->verdict <= TX_FAIL;
        totals.bit_exact += result->bit_exact;
        totals.known += result->gate == TX_GATE_EXPECTED_FAIL && result->verdict >= TX_FAIL;
        totals.red += tx_gate_is_red(result->gate);
        totals.seconds += result->seconds;
    }
    return totals;
}

int tx_exact_percent(const size_t exact, const size_t all)
{
    if (exact == 0 || exact == all)
        return exact ? 100 : 0;
    return (int)tx_clamp(floor(100 * (double)exact / (double)all + 0.5), 1, 99);
}

static tx_finding_kind kind_of(const tx_result *const result)
{
    if (tx_gate_is_red(result->gate) && *result->instability)
        return TX_FINDING_UNSTABLE;
    if (tx_gate_is_red(result->gate) && *result->regression)
        return TX_FINDING_WORSE;
    if (result->gate >= TX_GATE_IMPROVED_TO_PASS)
        return TX_FINDING_IMPROVED;
    if (tx_gate_is_red(result->gate))
        return *result->known_bug ? TX_FINDING_RECOGNISED : TX_FINDING_GATES;
    if (result->gate == TX_GATE_FLAKE || result->gate == TX_GATE_KNOWN_FLAKE)
        return TX_FINDING_FLAKY;
    if (result->gate == TX_GATE_EXPECTED_FAIL)
        return TX_FINDING_KNOWN;
    return result->verdict == TX_WARN ? TX_FINDING_WARNS : TX_FINDING_KIND_COUNT;
}

/* What outranks our guess at a cause, because someone traced it or it explains the gate. May be empty. */
static const char *traced_cause(const tx_finding *const finding)
{
    const tx_result *const example = finding->example;
    if (finding->kind == TX_FINDING_UNSTABLE)
        return example->instability;
    if (finding->kind == TX_FINDING_WORSE)
        return example->verdict == TX_SKIP ? "" : example->regression;
    return finding->kind == TX_FINDING_KNOWN && *example->known_cause ? example->known_cause
                                                                      : example->known_bug;
}

const char *tx_finding_key(const tx_finding *const finding)
{
    return *traced_cause(finding) ? traced_cause(finding) : finding->example->group;
}

static int compare_places(const tx_finding *const a, const tx_finding *const b)
{
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return (a->example->device > b->example->device) - (a->example->device < b->example->device);
}

static int compare_groups(const tx_finding *const a, const tx_finding *const b)
{
    const int order = compare_places(a, b);
    return order ? order : strcmp(tx_finding_key(a), tx_finding_key(b));
}

bool tx_finding_includes(const tx_finding *const finding, const tx_result *const result)
{
    return kind_of(result) == finding->kind &&
           compare_groups(finding, &(const tx_finding){.kind = finding->kind, .example = result}) == 0;
}

static int compare_wordings(const void *const left, const void *const right)
{
    const tx_finding *const a = left, *const b = right;
    int order = compare_groups(a, b);
    if (!order)
        order = strcmp(a->example->cause, b->example->cause);
    return order ? order : strcmp(a->example->name, b->example->name);
}

static int compare_sizes(const void *const left, const void *const right)
{
    const tx_finding *const a = left, *const b = right;
    const int order = compare_places(a, b);
    if (order)
        return order;
    return a->count != b->count ? (a->count < b->count) - (a->count > b->count) : compare_wordings(a, b);
}

static void word(tx_finding *const finding)
{
    const tx_result *const example = finding->example;
    if (*traced_cause(finding))
        snprintf(finding->text, sizeof finding->text, "%s", traced_cause(finding));
    else if (strcmp(example->cause, "unexplained") == 0)
        snprintf(finding->text, sizeof finding->text, "unexplained, in %s", example->group);
    else if (example->verdict == TX_SKIP)
        snprintf(finding->text, sizeof finding->text, "used to run, but now skipped for lack of %s",
                 example->cause);
    else
        snprintf(finding->text, sizeof finding->text, "%s",
                 *example->cause ? example->cause : tx_verdict_names[example->verdict]);
}

typedef struct span {
    size_t count;
    double least, most;
} span;

static void widen(span *const self, const double size)
{
    self->least = self->count ? tx_min(self->least, size) : size;
    self->most = self->count++ ? tx_max(self->most, size) : size;
}

static void print_span(const span *const self, char *const text, const size_t size)
{
    char ends[2][16];
    snprintf(ends[0], sizeof ends[0], "%.2g", self->least);
    snprintf(ends[1], sizeof ends[1], "%.2g", self->most);
    tx_text_append(text, size, strcmp(ends[0], ends[1]) ? "%s to %s" : "%s", ends[0], ends[1]);
}

/* In bits if many of the members lack the same precision, and otherwise as values. */
static void describe_sizes(tx_finding *const finding, const tx_finding *const members)
{
    const tx_finding *const end = members + finding->count;
    const tx_result *lacking = finding->example;
    for (const tx_finding *member = members; member < end && !*lacking->precision; member++)
        lacking = member->example;
    span values = {0}, bits = {0};
    for (const tx_finding *member = members; member < end; member++) {
        if (member->example->max_error > 0)
            widen(&values, member->example->max_error);
        if (*lacking->precision && strcmp(member->example->precision, lacking->precision) == 0)
            widen(&bits, member->example->bits);
    }
    char *const text = finding->sizes;
    if (finding->count == 1 && *lacking->shortfall) {
        tx_text_append(text, sizeof finding->sizes, "%s", lacking->shortfall);
    } else if (3 * bits.count >= finding->count) {
        tx_text_append(text, sizeof finding->sizes, "%s is ", lacking->precision);
        print_span(&bits, text, sizeof finding->sizes);
        tx_text_append(text, sizeof finding->sizes, " bits%s",
                       lacking->shortfall + strcspn(lacking->shortfall, ";"));
    } else if (values.count) {
        tx_text_append(text, sizeof finding->sizes, "off by ");
        print_span(&values, text, sizeof finding->sizes);
    }
}

tx_finding *tx_findings_of(const tx_results *const results, size_t *const count)
{
    size_t singles = 0;
    *count = 0;
    for (size_t i = 0; i < results->count; i++)
        singles += kind_of(&results->items[i]) != TX_FINDING_KIND_COUNT;
    tx_finding *const list = calloc(singles + 1, sizeof *list);
    if (!list)
        return NULL;
    for (size_t i = 0, next = 0; i < results->count; i++)
        if (kind_of(&results->items[i]) != TX_FINDING_KIND_COUNT)
            list[next++] = (tx_finding){.kind = kind_of(&results->items[i]), .example = &results->items[i]};
    qsort(list, singles, sizeof *list, compare_wordings);
    for (size_t first = 0, end = 0; first < singles; first = end) {
        size_t commonest = first, most = 0;
        for (size_t run = first; end < singles && compare_groups(&list[first], &list[end]) == 0; end++) {
            if (strcmp(list[run].example->cause, list[end].example->cause) != 0)
                run = end;
            if (end - run + 1 <= most)
                continue;
            most = end - run + 1;
            commonest = run;
        }
        tx_finding whole = list[commonest];
        whole.count = end - first;
        word(&whole);
        describe_sizes(&whole, list + first);
        list[(*count)++] = whole;
    }
    qsort(list, *count, sizeof *list, compare_sizes);
    return list;
}
