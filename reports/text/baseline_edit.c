#include "reports/text/baseline_edit.h"

#include "reports/text/escape.h"
#include "util/os/libc.h"

#include <stdlib.h>
#include <string.h>

#define CAUSE_START "# cause:"
#define LACK_START " The device lacks "

static const char *cause_start(const tx_baseline_addition *const entry)
{
    return entry->is_lack ? CAUSE_START LACK_START : CAUSE_START " ";
}

/* Sizes alone come first, by line. Failures come before skips. */
static int compare_additions(const void *const left, const void *const right)
{
    const tx_baseline_addition *const a = left, *const b = right;
    if (!a->below != !b->below)
        return a->below ? -1 : 1;
    int order = a->below ? a->below - b->below : a->is_lack - b->is_lack;
    if (!order && !a->below)
        order = strcmp(a->cause, b->cause);
    if (!order)
        order = strcmp(a->device, b->device);
    return order ? order : strcmp(a->name, b->name);
}

/* Marks the addition as done. */
static void print_addition(FILE *const stream, tx_baseline_addition *const entry)
{
    const tx_entry_name name = tx_entry_name_on(entry->device, entry->name);
    const tx_extent *const extent = entry->extent;
    if (!entry->below) {
        tx_print_csv(stream, name.text);
        fprintf(stream, ",%s\n", tx_gate_names[entry->status]);
    }
    if (extent && extent->pixels > 0) {
        fprintf(stream, "# " TX_SIZE_KEY " %s=%.0f worst=%.5g rms=%.5g ",
                extent->verdict == TX_FAIL ? "wrong" : "imprecise", extent->pixels, extent->worst,
                extent->rms);
        if (entry->simd_bits)
            fprintf(stream, "simd=%d ", entry->simd_bits);
        fprintf(stream, "pattern=%s ", extent->pattern);
        tx_print_csv(stream, name.text);
        fputc('\n', stream);
    }
    entry->name = NULL;
}

static void print_entries_of_line(FILE *const stream, const tx_baseline_edit *const edit,
                                  const char *const line, const size_t length)
{
    for (tx_baseline_addition *entry = edit->additions; entry < edit->additions + edit->count; entry++) {
        if (!entry->name || entry->below)
            continue;
        const size_t start = strlen(cause_start(entry));
        if (length == start + strlen(entry->cause) && strncmp(line, cause_start(entry), start) == 0 &&
            strncmp(line + start, entry->cause, length - start) == 0)
            print_addition(stream, entry);
    }
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\r\n");
    if (line[0] == '\r' && line[1] == '\n')
        return line + 2;
    return *line ? line + 1 : line;
}

static bool is_comment_of(const char *line, const char *const key)
{
    line += strspn(line, " \t");
    return *line == '#' && strncasecmp(line + 1 + strspn(line + 1, " \t"), key, strlen(key)) == 0;
}

/* Whether the cause on this line had entries, and has lost them all. */
static bool is_orphaned(const tx_baseline_edit *const edit, const char *line, int32_t number)
{
    bool lost_some = false;
    for (line = next_line(line), number++; *line; line = next_line(line), number++) {
        if (is_comment_of(line, "cause:"))
            break;
        if (edit->fates[number] == TX_ENTRY_KEPT)
            return false;
        lost_some |= edit->fates[number] == TX_ENTRY_REMOVED;
    }
    return lost_some;
}

static bool is_dropped(const tx_baseline_edit *const edit, const char *const line, const int32_t number)
{
    return edit->fates[number] == TX_LINE_REMOVED || edit->fates[number] == TX_ENTRY_REMOVED ||
           is_comment_of(line, TX_ROSTER_KEY) ||
           (is_comment_of(line, "cause:") && is_orphaned(edit, line, number));
}

/* Returns whether the next line would follow a blank one, or start the file. */
static bool print_old_lines(FILE *const stream, const tx_baseline_edit *const edit)
{
    tx_baseline_addition *size = edit->additions;
    bool after_blank = true, in_gap = false;
    int32_t number = 1;
    for (const char *line = edit->text; *line; line = next_line(line), number++) {
        const size_t length = strcspn(line, "\r\n");
        in_gap = is_dropped(edit, line, number) || (in_gap && after_blank && length == 0);
        if (in_gap)
            continue;
        fprintf(stream, "%.*s\n", (int)length, line);
        after_blank = length == 0;
        for (; size < edit->additions + edit->count && size->below == number; size++)
            print_addition(stream, size);
        if (is_comment_of(line, "cause:"))
            print_entries_of_line(stream, edit, line, length);
    }
    return after_blank;
}

void tx_baseline_edit_print(FILE *const stream, const void *const subject)
{
    const tx_baseline_edit *const edit = subject;
    qsort(edit->additions, edit->count, sizeof *edit->additions, compare_additions);
    bool after_blank = print_old_lines(stream, edit);
    const tx_baseline_addition *last = NULL;
    for (tx_baseline_addition *entry = edit->additions; entry < edit->additions + edit->count; entry++) {
        if (!entry->name)
            continue;
        if (!last || last->is_lack != entry->is_lack || strcmp(last->cause, entry->cause) != 0) {
            fprintf(stream, "%s%s", after_blank ? "" : "\n", cause_start(entry));
            tx_print_plain(stream, entry->cause);
            fputc('\n', stream);
        }
        print_addition(stream, entry);
        last = entry;
        after_blank = false;
    }
    if (!after_blank && json_object_size(edit->roster))
        fputc('\n', stream);
    tx_roster_print(stream, edit->roster);
}
