#include "reports/gating/gate.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

const char *const tx_gate_names[] = {"Pass",
                                     "Skip",
                                     "Warn",
                                     "Flake",
                                     "KnownFlake",
                                     "ExpectedFail",
                                     "Fail",
                                     "Crash",
                                     "Timeout",
                                     "Missing",
                                     "UnexpectedImprovement(Pass)",
                                     "UnexpectedImprovement(Skip)",
                                     "UnexpectedImprovement(Warn)",
                                     "UnexpectedImprovement(Fail)",
                                     NULL};

static tx_gate against_baseline(const tx_gate actual, const tx_gate listed)
{
    const bool died = listed == TX_GATE_CRASH || listed == TX_GATE_TIMEOUT;
    const bool was_bad = died || listed == TX_GATE_FAIL || listed == TX_GATE_MISSING;
    switch (actual) {
    case TX_GATE_FAIL:
        if (listed == TX_GATE_FAIL || listed == TX_GATE_EXPECTED_FAIL)
            return TX_GATE_EXPECTED_FAIL;
        return died ? TX_GATE_IMPROVED_TO_FAIL : actual;
    case TX_GATE_CRASH:
        return listed == TX_GATE_CRASH || listed == TX_GATE_EXPECTED_FAIL ? TX_GATE_EXPECTED_FAIL : actual;
    case TX_GATE_TIMEOUT:
        return listed == TX_GATE_TIMEOUT ? TX_GATE_EXPECTED_FAIL : actual;
    case TX_GATE_WARN:
        if (listed == TX_GATE_WARN)
            return TX_GATE_EXPECTED_FAIL;
        if (listed == TX_GATE_PASS)
            return TX_GATE_FAIL;
        return listed == TX_GATE_FAIL || listed == TX_GATE_CRASH ? TX_GATE_IMPROVED_TO_WARN : actual;
    case TX_GATE_SKIP:
        if (was_bad)
            return TX_GATE_IMPROVED_TO_SKIP;
        return listed == TX_GATE_SKIP || listed == TX_GATE_IMPROVED_TO_SKIP ? actual : TX_GATE_FAIL;
    default:
        return was_bad ? TX_GATE_IMPROVED_TO_PASS : actual;
    }
}

tx_gate tx_gate_decide(const tx_verdict verdict, const tx_expectation *const expected, const bool strict)
{
    static const tx_gate PLAIN[TX_VERDICT_COUNT] = {TX_GATE_SKIP, TX_GATE_PASS,  TX_GATE_WARN,
                                                    TX_GATE_FAIL, TX_GATE_CRASH, TX_GATE_TIMEOUT};
    const bool warning_listed = expected && expected->status == TX_GATE_WARN;
    const tx_gate actual = verdict == TX_WARN && strict && !warning_listed ? TX_GATE_FAIL : PLAIN[verdict];
    return expected ? against_baseline(actual, expected->status) : actual;
}

static tx_status add_baseline_file(tx_gating *const gating, const char *const path, const bool conditional,
                                   tx_error *const error)
{
    tx_baseline *const grown = realloc(gating->baselines, (gating->baseline_count + 1) * sizeof *grown);
    if (!grown)
        return TX_OUT_OF_MEMORY(error);
    gating->baselines = grown;
    tx_bytes text;
    TX_TRY(tx_text_read(path, &text, error));
    TX_TRY(tx_baseline_parse(path, (char *)text.data, &grown[gating->baseline_count], error));
    grown[gating->baseline_count++].conditional = conditional;
    return TX_OK;
}

tx_status tx_gating_add_baseline(tx_gating *const gating, const char *const path, tx_error *const error)
{
    tx_paths names;
    if (!tx_folder_list(path, &names))
        return add_baseline_file(gating, path, false, error);
    tx_status status = TX_OK;
    for (size_t i = 0; i < names.count && status == TX_OK; i++) {
        const tx_path file = tx_path_format("%s%s%s", path, *tx_path_name(path) ? "/" : "", names.items[i]);
        if (tx_path_ends_with(file.text, ".txt") || tx_path_ends_with(file.text, ".csv"))
            status = add_baseline_file(gating, file.text, true, error);
    }
    tx_paths_destroy(&names);
    return status;
}

/* deqp-runner's expressions have \d and (?: ), which POSIX spells otherwise, and would silently misread. */
static void to_posix(const char *from, char *const to, const size_t size)
{
    to[0] = '\0';
    for (bool in_class = false; *from; from++) {
        if (from[0] == '\\' && from[1]) {
            from++;
            if (*from == 'd')
                tx_text_append(to, size, in_class ? "0-9" : "[0-9]");
            else if (*from == 'D' && !in_class)
                tx_text_append(to, size, "[^0-9]");
            else if (*from == 'w' && in_class)
                tx_text_append(to, size, "[:alnum:]_");
            else
                tx_text_append(to, size, in_class ? "%c" : "\\%c", *from);
            continue;
        }
        in_class = *from == '[' || (in_class && *from != ']');
        tx_text_append(to, size, "%c", *from);
        if (strncmp(from, "(?:", 3) == 0)
            from += 2;
    }
}

static tx_status add_pattern(tx_patterns *const patterns, const char *const path, const int32_t number,
                             const char *const line, tx_error *const error)
{
    char posix[8192], reason[128];
    if (strlen(line) > sizeof posix / 8)
        return TX_FAIL(error, TX_INVALID, "%s:%d: a pattern may have %zu bytes at most; split it", path,
                       number, sizeof posix / 8);
    regex_t *const grown = realloc(patterns->items, (patterns->count + 1) * sizeof *grown);
    if (!grown)
        return TX_OUT_OF_MEMORY(error);
    patterns->items = grown;
    to_posix(line, posix, sizeof posix);
    const int code = regcomp(&grown[patterns->count], posix, REG_EXTENDED);
    patterns->count += code == 0;
    if (code == 0)
        return TX_OK;
    regerror(code, NULL, reason, sizeof reason);
    return TX_FAIL(error, TX_INVALID,
                   "%s:%d: \"%.200s\" is not a regular expression (%s); write .* where a glob has *", path,
                   number, line, reason);
}

static bool ends_with_status(const char *const line)
{
    for (const char *comma = strchr(line, ','); comma; comma = strchr(comma + 1, ','))
        for (const char *const *name = tx_gate_names; *name; name++) {
            const char *const field = comma + 1 + strspn(comma + 1, " \t");
            if (strncmp(field, *name, strlen(*name)) == 0 && strchr(",", field[strlen(*name)]))
                return true;
        }
    return false;
}

tx_status tx_patterns_read(tx_patterns *const patterns, const char *const path, const tx_warner *const warner,
                           tx_error *const error)
{
    tx_bytes text;
    TX_TRY(tx_text_read(path, &text, error));
    tx_lines lines = {.rest = (char *)text.data};
    tx_status status = TX_OK;
    for (const char *line = tx_lines_next(&lines); line && status == TX_OK; line = tx_lines_next(&lines)) {
        if (ends_with_status(line))
            tx_warn(warner,
                    "%s:%d: \"%.200s\" looks like a line of a baseline, and will match no case; this file "
                    "takes a regular expression a line, with no status",
                    path, lines.number, line);
        status = add_pattern(patterns, path, lines.number, line, error);
    }
    free(text.data);
    return status;
}

static void patterns_destroy(const tx_patterns *const patterns)
{
    for (size_t i = 0; i < patterns->count; i++)
        regfree(&patterns->items[i]);
    free(patterns->items);
}

void tx_gating_destroy(tx_gating *const gating)
{
    for (size_t i = 0; i < gating->baseline_count; i++)
        tx_baseline_destroy(&gating->baselines[i]);
    free(gating->baselines);
    patterns_destroy(&gating->skips);
    patterns_destroy(&gating->flakes);
    *gating = (tx_gating){0};
}

bool tx_patterns_match(const tx_patterns *const patterns, const char *const device, const char *const name)
{
    const tx_entry_name qualified = tx_entry_name_on(device, name);
    for (size_t i = 0; i < patterns->count; i++) {
        regmatch_t found = {0};
        if (regexec(&patterns->items[i], name, 0, NULL, 0) == 0)
            return true;
        /* A word that merely occurs in a device's id must not silence the whole device. */
        if (regexec(&patterns->items[i], qualified.text, 1, &found, 0) == 0 &&
            (size_t)found.rm_eo > strlen(device))
            return true;
    }
    return false;
}

/* What the baselines record of a case on a device. */
typedef struct recorded {
    const tx_expectation *entry; /* or NULL */
    const tx_known_size *size;   /* or NULL */
    bool covered;
} recorded;

static recorded look_up(const tx_gating *const gating, const tx_gate_subject *const subject)
{
    const tx_entry_name qualified = tx_entry_name_on(subject->device, subject->name);
    const char *const names[] = {qualified.text, subject->name};
    recorded found = {0};
    /* An entry for this device alone, in any file, overrides one for all. */
    for (size_t n = 0; n < TX_COUNT(names); n++)
        for (size_t i = 0; i < gating->baseline_count; i++) {
            const tx_baseline *const baseline = &gating->baselines[i];
            if (!tx_baseline_holds_for(baseline, subject->device, subject->driver))
                continue;
            found.entry = tx_baseline_entry(baseline, names[n]);
            if (found.entry) {
                found.size = tx_baseline_size_on(baseline, subject->device, subject->name);
                return found;
            }
            found.covered |=
                tx_roster_has(baseline->roster, gating->catalogue, subject->device, subject->name);
        }
    return found;
}

static void hold_to_size(const tx_known_size *const size, const tx_gate_subject *const subject,
                         tx_gated *const gated)
{
    const tx_extent_change change = tx_known_size_compare(size, &subject->extent, subject->renderer);
    if (change == TX_EXTENT_SAME && gated->gate == TX_GATE_IMPROVED_TO_PASS)
        gated->gate = TX_GATE_PASS;
    if (change == TX_EXTENT_SAME && gated->gate == TX_GATE_IMPROVED_TO_WARN)
        gated->gate = TX_GATE_WARN;
    if (change == TX_EXTENT_SAME || change == TX_EXTENT_SHRUNK || gated->gate != TX_GATE_EXPECTED_FAIL)
        return;
    char was[90], now[90];
    tx_extent_describe(&size->extent, was, sizeof was);
    tx_extent_describe(&subject->extent, now, sizeof now);
    snprintf(gated->regression, sizeof gated->regression, "%s: it was %s, and is now %s",
             change == TX_EXTENT_GROWN ? "a known failure has grown"
                                       : "a known failure has become another fault",
             was, now);
    gated->gate = TX_GATE_FAIL;
}

tx_gated tx_gating_apply(const tx_gating *const gating, const tx_gate_subject *const subject)
{
    const bool skipped = subject->verdict == TX_SKIP;
    if (skipped && tx_patterns_match(&gating->skips, subject->device, subject->name))
        return (tx_gated){.gate = TX_GATE_SKIP};
    const recorded known = look_up(gating, subject);
    tx_gated gated = {.gate = tx_gate_decide(subject->verdict, known.entry, gating->strict)};
    if (skipped && !known.entry && known.covered)
        gated.gate = TX_GATE_FAIL;
    if (skipped && tx_gate_is_red(gated.gate))
        strcpy(gated.regression, "it used to run, and is now skipped");
    if (subject->verdict == TX_WARN && known.entry && known.entry->status == TX_GATE_PASS)
        strcpy(gated.regression, "it used to pass, and is now only legal");
    if (known.size)
        hold_to_size(known.size, subject, &gated);
    if (gated.gate == TX_GATE_EXPECTED_FAIL && known.entry)
        gated.known_cause = known.entry->cause;
    if (tx_gate_is_red(gated.gate) && tx_patterns_match(&gating->flakes, subject->device, subject->name))
        gated.gate = TX_GATE_KNOWN_FLAKE;
    return gated;
}

const char *tx_entry_case_name(const char *const listed)
{
    const size_t device = strcspn(listed, "/");
    return listed[device] && memchr(listed, ':', device) ? listed + device + 1 : listed;
}
