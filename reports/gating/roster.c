#include "reports/gating/roster.h"

#include "conformance/files/digest.h"
#include "util/common.h"

#include <string.h>

#define LINE_COLUMNS 100

/* Each set holds those before it. */
typedef enum case_set { SMOKE, CORE, ALL, SET_COUNT } case_set;
static const char *const SET_NAMES[SET_COUNT] = {"smoke", "core", "all"};

typedef struct word {
    char text[256];
} word;

static word word_for(const char *const device, const char *const subject)
{
    word made;
    snprintf(made.text, sizeof made.text, "%s%s%.8s", device, *device ? "/" : "", subject);
    return made;
}

static tx_digest digest_of(const char *const name)
{
    return tx_digest_bytes(name, strlen(name));
}

/* SET_COUNT for a case file. */
static case_set smallest_set_of(const tx_entry *const entry)
{
    if (!entry)
        return SET_COUNT;
    if (entry->smoke)
        return SMOKE;
    return entry->core ? CORE : ALL;
}

static bool has_word(const json_t *const roster, const char *const device, const char *const subject)
{
    return json_object_get(roster, subject) || json_object_get(roster, word_for(device, subject).text);
}

static word set_name(const case_set set, const int32_t edition)
{
    word made;
    snprintf(made.text, sizeof made.text, edition > 1 ? "%s-%d" : "%s", SET_NAMES[set], edition);
    return made;
}

void tx_roster_read(json_t *const roster, const char *words)
{
    while (*words) {
        /* The commas are a spreadsheet's. */
        const size_t length = strcspn(words, " \t,");
        if (length)
            json_object_setn_new(roster, words, length, json_true());
        words += length ? length : 1;
    }
}

bool tx_roster_has(const json_t *const roster, const tx_catalogue *const catalogue, const char *const device,
                   const char *const name)
{
    if (json_object_size(roster) == 0)
        return false;
    const tx_entry *const entry = tx_catalogue_find(catalogue, name);
    for (case_set set = smallest_set_of(entry); set < SET_COUNT; set++)
        for (int32_t edition = entry->edition; edition <= catalogue->edition; edition++)
            if (has_word(roster, device, set_name(set, edition).text))
                return true;
    return has_word(roster, device, word_for("", digest_of(name).hex).text);
}

bool tx_roster_add(json_t *const roster, const tx_catalogue *const catalogue, const char *const device,
                   const char *const name)
{
    return !tx_roster_has(roster, catalogue, device, name) &&
           json_object_set_new(roster, word_for(device, digest_of(name).hex).text, json_true()) == 0;
}

void tx_roster_shorten(json_t *const roster, const tx_catalogue *const catalogue, const char *const device)
{
    const tx_entry *const end = catalogue->entries + catalogue->count;
    case_set incomplete = SET_COUNT;
    for (const tx_entry *entry = catalogue->entries; entry < end; entry++)
        if (smallest_set_of(entry) < incomplete && !tx_roster_has(roster, catalogue, device, entry->name))
            incomplete = smallest_set_of(entry);
    if (incomplete == SMOKE)
        return;
    const case_set complete = incomplete - 1;
    for (const tx_entry *entry = catalogue->entries; entry < end; entry++)
        if (smallest_set_of(entry) <= complete)
            json_object_del(roster, word_for(device, digest_of(entry->name).hex).text);
    const word newest = set_name(complete, catalogue->edition);
    for (case_set set = SMOKE; set <= complete; set++)
        for (int32_t edition = 1; edition <= catalogue->edition - (set == complete); edition++)
            json_object_del(roster, word_for(device, set_name(set, edition).text).text);
    if (!has_word(roster, device, newest.text))
        json_object_set_new(roster, word_for(device, newest.text).text, json_true());
}

void tx_roster_print(FILE *const stream, json_t *const roster)
{
    int column = 0;
    for (void *at = json_object_iter(roster); at; at = json_object_iter_next(roster, at)) {
        if (column == 0)
            column = fprintf(stream, "# " TX_ROSTER_KEY);
        column += fprintf(stream, " %s", json_object_iter_key(at));
        if (column >= LINE_COLUMNS || !json_object_iter_next(roster, at)) {
            fputc('\n', stream);
            column = 0;
        }
    }
}
