#include "selection.h"
#include "case_file.h"
#include "common.h"
#include "names.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool names_a_file(const tx_catalogue *const catalogue, const char *const word)
{
    struct stat about;
    if (tx_catalogue_find(catalogue, word))
        return false;
    return strchr(word, '/') || tx_path_ends_with(word, ".json") ||
           (stat(word, &about) == 0 && !S_ISDIR(about.st_mode));
}

static tx_status no_such_case(const tx_catalogue *const catalogue, const char *const word,
                              tx_error *const error)
{
    const char **const names = calloc(catalogue->count + 1, sizeof *names);
    bool is_prefix = false;
    for (size_t i = 0; names && i < catalogue->count; i++) {
        names[i] = catalogue->entries[i].name;
        is_prefix = is_prefix || (*word && strstr(names[i], word));
    }
    const char *const guess = names && !strpbrk(word, "*?[") ? tx_name_suggest(names, word) : NULL;
    free(names);
    if (is_prefix)
        return TX_FAIL(
            error, TX_INVALID,
            "no case or file is named \"%s\"; 'texact list \"*%s*\"' shows the names that contain it", word,
            word);
    if (guess)
        return TX_FAIL(error, TX_INVALID, "no case or file is named \"%s\"; did you mean %s?", word, guess);
    return TX_FAIL(error, TX_INVALID,
                   "no case or file matches \"%s\"; 'texact list --all' shows the catalogue", word);
}

static tx_status add_file(cli_selection *const selection, const char *const path, tx_error *const error)
{
    for (size_t i = 0; i < selection->count; i++)
        if (strcmp(selection->cases[i].path, path) == 0)
            return TX_OK;
    tx_case *const loaded = calloc(1, sizeof *loaded);
    if (!loaded)
        return TX_OUT_OF_MEMORY(error);
    selection->cases[selection->count++] = (cli_case){.name = loaded->name, .path = path, .loaded = loaded};
    return tx_case_read(path, loaded, error);
}

static tx_status gather(const char *const *const words, const size_t count, const cli_scope scope,
                        bool *const chosen, cli_selection *const out, tx_error *const error)
{
    const tx_catalogue *const catalogue = &out->catalogue;
    for (const char *const *word = words; word < words + count; word++) {
        if (names_a_file(catalogue, *word)) {
            TX_TRY(add_file(out, *word, error));
            continue;
        }
        bool matched = false;
        for (size_t i = 0; i < catalogue->count; i++)
            if (fnmatch(*word, catalogue->entries[i].name, 0) == 0)
                matched = chosen[i] = true;
        if (!matched)
            return no_such_case(catalogue, *word, error);
    }
    const bool core_only = scope == CLI_SCOPE_CORE || (scope == CLI_SCOPE_USUAL && count == 0);
    for (size_t i = 0; i < catalogue->count; i++) {
        const tx_entry *const entry = &catalogue->entries[i];
        if ((chosen[i] || count == 0) && (entry->core || !core_only))
            out->cases[out->count++] = (cli_case){.name = entry->name, .entry = entry};
    }
    return out->count
               ? TX_OK
               : TX_FAIL(error, TX_INVALID, "none of the cases named is in the core set; leave out --core");
}

static int compare_cases(const void *const a, const void *const b)
{
    return strcmp(((const cli_case *)a)->name, ((const cli_case *)b)->name);
}

tx_status cli_select(const char *const *const words, const size_t count, const cli_scope scope,
                     cli_selection *const out, tx_error *const error)
{
    *out = (cli_selection){0};
    TX_TRY(tx_catalogue_create(&out->catalogue, error));
    out->cases = calloc(out->catalogue.count + count, sizeof *out->cases);
    bool *const chosen = calloc(out->catalogue.count, sizeof *chosen);
    const tx_status status =
        out->cases && chosen ? gather(words, count, scope, chosen, out, error) : TX_OUT_OF_MEMORY(error);
    free(chosen);
    TX_TRY(status);
    qsort(out->cases, out->count, sizeof *out->cases, compare_cases);
    for (const cli_case *next = out->cases + 1; next < out->cases + out->count; next++)
        if (compare_cases(next - 1, next) == 0)
            return TX_FAIL(error, TX_INVALID,
                           "%s and %s both have a case named \"%s\"; give each its own \"name\"",
                           next[-1].path ? next[-1].path : "the catalogue",
                           next->path ? next->path : "the catalogue", next->name);
    return TX_OK;
}

void cli_selection_destroy(cli_selection *const selection)
{
    for (size_t i = 0; i < selection->count; i++) {
        if (selection->cases[i].loaded)
            tx_case_destroy(selection->cases[i].loaded);
        free(selection->cases[i].loaded);
    }
    free(selection->cases);
    tx_catalogue_destroy(&selection->catalogue);
    *selection = (cli_selection){0};
}

tx_status cli_selection_digest(const cli_selection *const selection, tx_digest *const out,
                               tx_error *const error)
{
    *out = (tx_digest){""};
    for (const cli_case *source = selection->cases; source < selection->cases + selection->count; source++) {
        tx_digest inputs = {""};
        char link[2 * sizeof inputs + TX_NAME_SIZE];
        if (source->loaded)
            TX_TRY(tx_digest_case(source->loaded, &inputs, error));
        *out = tx_digest_bytes(
            link, (size_t)snprintf(link, sizeof link, "%s %s %s", out->hex, source->name, inputs.hex));
    }
    return TX_OK;
}

tx_status cli_case_build(const cli_case *const source, tx_case *const out, tx_error *const error)
{
    return source->entry ? tx_entry_build(source->entry, out, error)
                         : tx_case_copy(source->loaded, out, error);
}

tx_status cli_load_case(const char *const word, tx_case *const out, tx_error *const error)
{
    cli_selection selection;
    *out = (tx_case){0};
    tx_status status = cli_select(&word, 1, CLI_SCOPE_ALL, &selection, error);
    if (status == TX_OK && selection.count > 1)
        status = TX_FAIL(error, TX_INVALID, "\"%s\" matches %zu cases; name one, such as %s", word,
                         selection.count, selection.cases[0].name);
    if (status == TX_OK && selection.cases[0].entry)
        status = tx_entry_build(selection.cases[0].entry, out, error);
    if (status == TX_OK && selection.cases[0].loaded) {
        *out = *selection.cases[0].loaded;
        *selection.cases[0].loaded = (tx_case){0};
    }
    cli_selection_destroy(&selection);
    return status;
}

cli_scope cli_scope_from(const cli_arguments *const arguments)
{
    if (cli_value(arguments, "core"))
        return CLI_SCOPE_CORE;
    return cli_value(arguments, "all") ? CLI_SCOPE_ALL : CLI_SCOPE_USUAL;
}
