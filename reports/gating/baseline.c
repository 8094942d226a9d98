/* Reads lines of name,Status[,duration]. */
#include "conformance/case/names.h"
#include "conformance/files/text.h"
#include "reports/gating/gate.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Cuts the next CSV field out of *rest, which becomes NULL after the last. */
static char *next_field(char **const rest)
{
    if (!*rest)
        return NULL;
    char *const field = *rest + strspn(*rest, " \t"), *to = field, *from = field;
    /* Spaces between quotes belong to the field. */
    const bool trims = *field != '"';
    for (bool quoted = *from == '"' && from++; *from && (quoted || *from != ','); from++) {
        if (quoted && *from == '"')
            quoted = *++from == '"';
        if (!quoted && (!*from || *from == ','))
            break;
        *to++ = *from;
    }
    *rest = *from ? from + 1 : NULL;
    *to = '\0';
    return trims ? tx_text_trim(field) : field;
}

static void read_comment(char *const comment, tx_baseline *const baseline, const char **const cause)
{
    static const char *const KEYS[] = {"device:", "driver:", "cause:"};
    const char **const targets[] = {&baseline->device, &baseline->driver, cause};
    for (size_t i = 0; i < TX_COUNT(KEYS); i++)
        if (strncasecmp(comment, KEYS[i], strlen(KEYS[i])) == 0)
            *targets[i] = tx_text_trim(comment + strlen(KEYS[i]));
}

static tx_status read_entry(const tx_baseline *const baseline, char *line, tx_expectation *const entry,
                            tx_error *const error)
{
    const char *const name = next_field(&line), *const status = next_field(&line);
    if (!status || !*name)
        return TX_FAIL(error, TX_INVALID,
                       "%s:%d: expected name,Status with a comma between, such as \"texact.some.case,Fail\"",
                       baseline->path, entry->line);
    const int32_t found = tx_name_find(tx_gate_names, status);
    if (found < 0) {
        char advice[512];
        tx_name_advise(tx_gate_names, status, advice, sizeof advice);
        return TX_FAIL(error, TX_INVALID, "%s:%d: unknown status \"%.60s\"; %s", baseline->path, entry->line,
                       status, advice);
    }
    /* The apostrophe is how our CSV keeps a spreadsheet from running a name as a formula. */
    entry->name = name + (name[0] == '\'' && name[1] && strchr("=+-@'", name[1]));
    entry->status = (tx_gate)found;
    return TX_OK;
}

static int compare_entries(const void *const left, const void *const right)
{
    const tx_expectation *const a = left, *const b = right;
    const int order = strcmp(a->name, b->name);
    return order ? order : a->line - b->line;
}

/* A spreadsheet quotes a comment that has a comma. A case's name may start so too, but then a status follows.
 */
static bool is_comment(const char *const line)
{
    const char *const after = strrchr(line, '"');
    return line[0] == '#' || (strncmp(line, "\"# ", 3) == 0 && !after[1 + strspn(after + 1, ", \t")]);
}

static tx_status read_entries(tx_baseline *const baseline, tx_error *const error)
{
    tx_lines lines = {.rest = baseline->text, .with_comments = true};
    const char *cause = NULL;
    for (char *line = tx_lines_next(&lines); line; line = tx_lines_next(&lines)) {
        /* A spreadsheet saves an empty row as commas. */
        if (is_comment(line))
            read_comment(tx_text_trim(strchr(line, '#') + 1), baseline, &cause);
        else if (line[strspn(line, ",")]) {
            tx_expectation *const entry = &baseline->entries[baseline->count++];
            *entry = (tx_expectation){.cause = cause, .line = lines.number};
            TX_TRY(read_entry(baseline, line, entry, error));
        }
    }
    qsort(baseline->entries, baseline->count, sizeof *baseline->entries, compare_entries);
    for (const tx_expectation *entry = baseline->entries + 1; entry < baseline->entries + baseline->count;
         entry++)
        if (strcmp(entry[-1].name, entry->name) == 0)
            return TX_FAIL(error, TX_INVALID,
                           "%s:%d: duplicate: %.200s is already listed on line %d; keep one", baseline->path,
                           entry->line, entry->name, entry[-1].line);
    return TX_OK;
}

tx_status tx_baseline_parse(const char *const path, char *const text, tx_baseline *const out,
                            tx_error *const error)
{
    size_t lines = 1;
    for (const char *at = text; *at; at++)
        lines += *at == '\n' || *at == '\r';
    *out = (tx_baseline){.path = strdup(path), .text = text, .entries = calloc(lines, sizeof *out->entries)};
    const tx_status status = out->path && out->entries ? read_entries(out, error) : TX_OUT_OF_MEMORY(error);
    if (status != TX_OK)
        tx_baseline_destroy(out);
    return status;
}

void tx_baseline_destroy(tx_baseline *const baseline)
{
    free(baseline->path);
    free(baseline->text);
    free(baseline->entries);
    *baseline = (tx_baseline){0};
}

bool tx_baseline_holds_for(const tx_baseline *const baseline, const char *const device,
                           const char *const driver)
{
    if (!baseline->conditional)
        return true;
    return (!baseline->device || fnmatch(baseline->device, device, 0) == 0) &&
           (!baseline->driver || fnmatch(baseline->driver, driver, 0) == 0);
}
