/* Reads lines of name,Status[,duration], and the comments in which texact says more than deqp-runner can. */
#include "conformance/case/names.h"
#include "reports/gating/gate.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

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

/* The apostrophe is how our CSV keeps a spreadsheet from running a name as a formula. */
static const char *without_guard(const char *const name)
{
    return name + (name[0] == '\'' && name[1] && strchr("=+-@'", name[1]));
}

/* Moves *text past the key and the spaces around it, if it starts so. */
static bool skip_key(char **const text, const char *const key)
{
    char *const start = *text + strspn(*text, " \t");
    if (strncasecmp(start, key, strlen(key)) != 0)
        return false;
    *text = tx_text_trim(start + strlen(key));
    return true;
}

static double read_figure(char **const text, const char *const key)
{
    return skip_key(text, key) ? strtod(*text, text) : NAN;
}

/* As in "wrong=104 worst=0.31 rms=0.12 simd=256 pattern=LETTERS NAME". Any other text is a person's comment.
 */
static tx_status read_size(tx_baseline *const baseline, char *text, const int32_t line, tx_error *const error)
{
    const bool fails = skip_key(&text, "wrong=");
    if (!fails && !skip_key(&text, "imprecise="))
        return TX_OK;
    tx_extent extent = {.verdict = fails ? TX_FAIL : TX_WARN, .pixels = read_figure(&text, "")};
    extent.worst = read_figure(&text, "worst=");
    extent.rms = read_figure(&text, "rms=");
    const double simd_bits = skip_key(&text, "simd=") ? read_figure(&text, "") : 0;
    if (skip_key(&text, "pattern="))
        snprintf(extent.pattern, sizeof extent.pattern, "%s", text);
    text += strlen(extent.pattern);
    if (!tx_extent_is_valid(&extent) || !(simd_bits >= 0 && simd_bits <= INT16_MAX) || !*text ||
        !strchr(" \t", *text))
        return TX_FAIL(
            error, TX_INVALID,
            "%s:%d: this size is damaged; delete the line, and --write-baseline will write it anew",
            baseline->path, line);
    baseline->sizes[baseline->size_count++] =
        (tx_known_size){without_guard(next_field(&text)), extent, (int32_t)simd_bits, line};
    return TX_OK;
}

static tx_status read_comment(tx_baseline *const baseline, char *comment, const int32_t line,
                              const char **const cause, tx_error *const error)
{
    if (skip_key(&comment, "device:"))
        baseline->device = comment;
    else if (skip_key(&comment, "driver:"))
        baseline->driver = comment;
    else if (skip_key(&comment, "cause:"))
        *cause = comment;
    else if (skip_key(&comment, TX_ROSTER_KEY))
        tx_roster_read(baseline->roster, comment);
    else if (skip_key(&comment, TX_SIZE_KEY))
        return read_size(baseline, comment, line, error);
    return TX_OK;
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
    entry->name = without_guard(name);
    entry->status = (tx_gate)found;
    return TX_OK;
}

static int compare_entries(const void *const left, const void *const right)
{
    const tx_expectation *const a = left, *const b = right;
    const int order = strcmp(a->name, b->name);
    return order ? order : a->line - b->line;
}

static int compare_sizes(const void *const a, const void *const b)
{
    return strcmp(((const tx_known_size *)a)->name, ((const tx_known_size *)b)->name);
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
            TX_TRY(read_comment(baseline, strchr(line, '#') + 1, lines.number, &cause, error));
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
    qsort(baseline->sizes, baseline->size_count, sizeof *baseline->sizes, compare_sizes);
    for (size_t i = 1; i < baseline->size_count; i++)
        if (compare_sizes(&baseline->sizes[i - 1], &baseline->sizes[i]) == 0)
            return TX_FAIL(error, TX_INVALID, "%s:%d: duplicate: %.200s has a size on line %d too; keep one",
                           baseline->path, baseline->sizes[i].line, baseline->sizes[i].name,
                           baseline->sizes[i - 1].line);
    return TX_OK;
}

tx_status tx_baseline_parse(const char *const path, char *const text, tx_baseline *const out,
                            tx_error *const error)
{
    size_t lines = 1;
    for (const char *at = text; *at; at++)
        lines += *at == '\n' || *at == '\r';
    *out = (tx_baseline){.path = strdup(path),
                         .text = text,
                         .entries = calloc(lines, sizeof *out->entries),
                         .sizes = calloc(lines, sizeof *out->sizes),
                         .roster = json_object()};
    const bool allocated = out->path && out->entries && out->sizes && out->roster;
    const tx_status status = allocated ? read_entries(out, error) : TX_OUT_OF_MEMORY(error);
    if (status != TX_OK)
        tx_baseline_destroy(out);
    return status;
}

void tx_baseline_destroy(tx_baseline *const baseline)
{
    free(baseline->path);
    free(baseline->text);
    free(baseline->entries);
    free(baseline->sizes);
    json_decref(baseline->roster);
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

tx_entry_name tx_entry_name_on(const char *const device, const char *const name)
{
    tx_entry_name made;
    snprintf(made.text, sizeof made.text, "%s%s%s", device, *device ? "/" : "", name);
    return made;
}

static int compare_with_entry(const void *const name, const void *const entry)
{
    return strcmp(name, ((const tx_expectation *)entry)->name);
}

const tx_expectation *tx_baseline_entry(const tx_baseline *const baseline, const char *const name)
{
    return bsearch(name, baseline->entries, baseline->count, sizeof *baseline->entries, compare_with_entry);
}

const tx_known_size *tx_baseline_size(const tx_baseline *const baseline, const char *const name)
{
    const tx_known_size key = {.name = name};
    return bsearch(&key, baseline->sizes, baseline->size_count, sizeof key, compare_sizes);
}

const tx_known_size *tx_baseline_size_on(const tx_baseline *const baseline, const char *const device,
                                         const char *const name)
{
    const tx_known_size *const own = tx_baseline_size(baseline, tx_entry_name_on(device, name).text);
    return own ? own : tx_baseline_size(baseline, name);
}

int32_t tx_simd_bits_of(const char *const renderer)
{
    const char *const end = strstr(renderer, " bits)");
    const char *digits = end;
    while (digits && digits > renderer && isdigit((unsigned char)digits[-1]))
        digits--;
    return digits && end - digits <= 4 ? (int32_t)strtol(digits, NULL, 10) : 0;
}

tx_extent_change tx_known_size_compare(const tx_known_size *const size, const tx_extent *const extent,
                                       const char *const renderer)
{
    const int32_t bits = tx_simd_bits_of(renderer);
    return tx_extent_compare(&size->extent, extent, bits && size->simd_bits && bits != size->simd_bits);
}
