#include "run/selection.h"
#include "conformance/case/names.h"
#include "conformance/diagnosis/traits.h"
#include "conformance/files/cases/picture_views.h"
#include "util/common.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

static bool names_a_file(const tx_catalogue *const catalogue, const char *const word)
{

    if (tx_catalogue_find(catalogue, word))
        return false;
    return tx_is_standard_input(word) || tx_path_name(word) != word || tx_path_ends_with(word, ".json") ||
           tx_names_picture(word) || (tx_file_exists(word) && tx_file_kind_of(word) != TX_FILE_FOLDER);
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

static tx_status add_picture(tx_selection *const selection, const char *const path,
                             const tx_case_options *const options, tx_error *const error)
{
    tx_case views[TX_PICTURE_VIEWS];
    TX_TRY(tx_picture_views_read(path, options, views, error));
    tx_status status = TX_OK;
    for (size_t i = 0; i < TX_PICTURE_VIEWS; i++) {
        tx_case *const loaded = malloc(sizeof *loaded);
        if (!loaded) {
            tx_case_destroy(&views[i]);
            status = TX_OUT_OF_MEMORY(error);
            continue;
        }
        *loaded = views[i];
        selection->cases[selection->count++] =
            (tx_case_source){.name = loaded->name, .path = path, .loaded = loaded};
    }
    return status;
}

static tx_status add_file(tx_selection *const selection, const char *const path,
                          const tx_case_options *const options, tx_error *const error)
{
    for (size_t i = 0; i < selection->count; i++)
        if (strcmp(selection->cases[i].path, path) == 0)
            return TX_OK;
    if (tx_names_picture(path))
        return add_picture(selection, path, options, error);
    tx_case *const loaded = calloc(1, sizeof *loaded);
    if (!loaded)
        return TX_OUT_OF_MEMORY(error);
    const tx_status status = tx_case_read(path, options, loaded, error);
    selection->cases[selection->count++] = (tx_case_source){.name = *loaded->name ? loaded->name : path,
                                                            .path = path,
                                                            .loaded = loaded,
                                                            .too_large = status == TX_NO_MEMORY};
    return status == TX_NO_MEMORY ? TX_OK : status;
}

static tx_status add_word(tx_selection *const selection, const char *const word,
                          const tx_case_options *const options, bool *const chosen, tx_error *const error)
{
    const tx_catalogue *const catalogue = &selection->catalogue;
    const tx_entry *const named = tx_catalogue_find(catalogue, word);
    if (names_a_file(catalogue, word))
        return add_file(selection, word, options, error);
    bool matched = named && (chosen[named - catalogue->entries] = true);
    if (!named)
        for (size_t i = 0; i < catalogue->count; i++)
            if (fnmatch(word, catalogue->entries[i].name, 0) == 0)
                matched = chosen[i] = true;
    return matched ? TX_OK : no_such_case(catalogue, word, error);
}

static tx_status add_caselist(tx_selection *const selection, const tx_selection_request *const request,
                              bool *const chosen, tx_error *const error)
{
    /* dEQP's own lists put this before each name. */
    static const char PREFIX[] = "TEST: ";
    tx_lines lines = {.rest = selection->caselist};
    bool empty = true;
    for (const char *line = tx_lines_next(&lines); line; line = tx_lines_next(&lines)) {
        const tx_status status =
            add_word(selection, line + (strncmp(line, PREFIX, strlen(PREFIX)) == 0 ? strlen(PREFIX) : 0),
                     &request->options, chosen, error);
        if (status != TX_OK)
            return TX_FAIL(error, status, "%s:%d: %s", request->caselist, lines.number, error->message);
        empty = false;
    }
    return empty ? TX_FAIL(error, TX_INVALID, "%s names no case", request->caselist) : TX_OK;
}

static tx_status gather(const tx_selection_request *const request, bool *const chosen,
                        tx_selection *const out, tx_error *const error)
{
    for (size_t i = 0; i < request->count; i++)
        TX_TRY(add_word(out, request->words[i], &request->options, chosen, error));
    if (request->caselist)
        TX_TRY(add_caselist(out, request, chosen, error));
    const bool none_named = request->count == 0 && !request->caselist;
    const bool core_only =
        request->scope == TX_SCOPE_CORE || (request->scope == TX_SCOPE_USUAL && none_named);
    for (size_t i = 0; i < out->catalogue.count; i++) {
        const tx_entry *const entry = &out->catalogue.entries[i];
        if ((chosen[i] || none_named) && (entry->core || !core_only) &&
            (entry->smoke || request->scope != TX_SCOPE_SMOKE))
            out->cases[out->count++] = (tx_case_source){.name = entry->name, .entry = entry};
    }
    const char *const set = request->scope == TX_SCOPE_SMOKE ? "smoke" : "core";
    return out->count ? TX_OK
                      : TX_FAIL(error, TX_INVALID, "none of the cases named is in the %s set; leave out --%s",
                                set, set);
}

static int compare_cases(const void *const a, const void *const b)
{
    return strcmp(((const tx_case_source *)a)->name, ((const tx_case_source *)b)->name);
}

static int compare_in_any_case(const void *const a, const void *const b)
{
    return strcasecmp(((const tx_case_source *)a)->name, ((const tx_case_source *)b)->name);
}

/* Files are named after cases, and Windows takes two names that differ only in capitals for one. */
static tx_status check_names_differ(const tx_selection *const selection, tx_error *const error)
{
    qsort(selection->cases, selection->count, sizeof *selection->cases, compare_in_any_case);
    for (const tx_case_source *next = selection->cases + 1; next < selection->cases + selection->count;
         next++)
        if (compare_in_any_case(next - 1, next) == 0)
            return TX_FAIL(
                error, TX_INVALID, "%s and %s both have a case named \"%s\"%s; give each its own \"name\"",
                next[-1].path ? next[-1].path : "the catalogue", next->path ? next->path : "the catalogue",
                next->name, compare_cases(next - 1, next) ? ", but for capitals" : "");
    return TX_OK;
}

static void destroy_source(const tx_case_source *const source)
{
    if (source->loaded)
        tx_case_destroy(source->loaded);
    free(source->loaded);
}

#define MOST_WORDS 64

/* The user's words, to find those that are misspelt. */
typedef struct vocabulary {
    tx_path text;
    const char *words[MOST_WORDS];
    bool met[MOST_WORDS];
    size_t count;
} vocabulary;

static void split_words(const tx_selection_request *const request, vocabulary *const out)
{
    *out = (vocabulary){.text = tx_path_format("%s %s", request->uses ? request->uses : "",
                                               request->supports ? request->supports : "")};
    char *rest;
    for (const char *word = strtok_r(out->text.text, " ", &rest); word && out->count < MOST_WORDS;
         word = strtok_r(NULL, " ", &rest)) {
        out->met[out->count] = strpbrk(word, "*?[") != NULL;
        out->words[out->count++] = word + (*word == '!');
    }
}

static bool is_wanted(const tx_selection_request *const request, const tx_case *const test,
                      vocabulary *const given)
{
    tx_traits traits, needs;
    tx_traits_of(test, &traits);
    tx_needs_of(test, &needs);
    for (size_t i = 0; i < given->count; i++)
        given->met[i] = given->met[i] || tx_traits_match(&traits, given->words[i]);
    return (!request->uses || tx_traits_match(&traits, request->uses)) &&
           (!request->supports || tx_needs_are_met(&needs, request->supports));
}

static tx_status select_by_needs(const tx_selection_request *const request, tx_selection *const selection,
                                 tx_error *const error)
{
    if (!request->uses && !request->supports)
        return TX_OK;
    vocabulary given;
    split_words(request, &given);
    size_t kept = 0;
    for (tx_case_source *source = selection->cases; source < selection->cases + selection->count; source++) {
        tx_case test;
        TX_TRY(tx_case_source_build(source, &test, error));
        if (is_wanted(request, &test, &given)) {
            const tx_case_source unwanted = selection->cases[kept];
            selection->cases[kept++] = *source;
            *source = unwanted;
        }
        tx_case_destroy(&test);
    }
    while (selection->count > kept)
        destroy_source(&selection->cases[--selection->count]);
    for (size_t i = 0; i < given.count; i++)
        if (!given.met[i])
            tx_warn(&request->options.warner, "none of these cases uses \"%s\"", given.words[i]);
    return kept ? TX_OK
                : TX_FAIL(error, TX_INVALID,
                          "no case is left by those words; 'texact list --needs' shows what each needs");
}

tx_status tx_selection_create(const tx_selection_request *const request, tx_selection *const out,
                              tx_error *const error)
{
    tx_bytes list = {0};
    *out = (tx_selection){0};
    if (request->caselist)
        TX_TRY(tx_text_read(request->caselist, &list, error));
    out->caselist = (char *)list.data;
    size_t lines = 1;
    for (const char *at = out->caselist; at && *at; at++)
        lines += *at == '\n' || *at == '\r';
    TX_TRY(tx_catalogue_create(&out->catalogue, error));
    out->cases =
        calloc(out->catalogue.count + (request->count + lines) * TX_PICTURE_VIEWS, sizeof *out->cases);
    bool *const chosen = calloc(out->catalogue.count, sizeof *chosen);
    const tx_status status =
        out->cases && chosen ? gather(request, chosen, out, error) : TX_OUT_OF_MEMORY(error);
    free(chosen);
    TX_TRY(status);
    TX_TRY(select_by_needs(request, out, error));
    TX_TRY(check_names_differ(out, error));
    qsort(out->cases, out->count, sizeof *out->cases, compare_cases);
    return TX_OK;
}

void tx_selection_destroy(tx_selection *const selection)
{
    for (size_t i = 0; i < selection->count; i++)
        destroy_source(&selection->cases[i]);
    free(selection->cases);
    free(selection->caselist);
    tx_catalogue_destroy(&selection->catalogue);
    *selection = (tx_selection){0};
}

tx_status tx_selection_digest(const tx_selection *const selection, tx_digest *const out,
                              tx_error *const error)
{
    *out = (tx_digest){""};
    for (const tx_case_source *source = selection->cases; source < selection->cases + selection->count;
         source++) {
        tx_digest inputs = {""};
        char link[2 * sizeof inputs + TX_NAME_SIZE];
        if (source->loaded && !source->too_large)
            TX_TRY(tx_digest_case(source->loaded, &inputs, error));
        *out = tx_digest_bytes(
            link, (size_t)snprintf(link, sizeof link, "%s %s %s", out->hex, source->name, inputs.hex));
    }
    return TX_OK;
}

tx_path tx_case_source_word(const tx_case_source *const source)
{
    if (!source->path)
        return tx_path_format("%s", source->name);
    /* It must not be read as an option or a comment. */
    const bool misleads = strchr("-# ", source->path[0]) && !tx_is_standard_input(source->path);
    return tx_path_format("%s%s", misleads ? "./" : "", source->path);
}

tx_status tx_case_source_build(const tx_case_source *const source, tx_case *const out, tx_error *const error)
{
    if (source->too_large)
        return TX_FAIL(error, TX_NO_MEMORY, "out of memory in reading %s", source->path);
    return source->entry ? tx_entry_build(source->entry, out, error)
                         : tx_case_copy(source->loaded, out, error);
}

tx_status tx_load_case(const char *const word, const tx_case_options *const options, tx_case *const out,
                       tx_error *const error)
{
    tx_selection selection;
    *out = (tx_case){0};
    tx_status status = tx_selection_create(
        &(const tx_selection_request){.words = &word, .count = 1, .scope = TX_SCOPE_ALL, .options = *options},
        &selection, error);
    if (status == TX_OK && tx_names_picture(word))
        status = TX_FAIL(
            error, TX_INVALID,
            "%s is a picture, and this needs one case; 'texact show %s --out DIR' writes its views as cases",
            word, word);
    if (status == TX_OK && selection.count > 1)
        status = TX_FAIL(error, TX_INVALID, "\"%s\" matches %zu cases; name one, such as %s", word,
                         selection.count, selection.cases[0].name);
    if (status == TX_OK && (selection.cases[0].entry || selection.cases[0].too_large))
        status = tx_case_source_build(selection.cases, out, error);
    if (status == TX_OK && selection.cases[0].loaded) {
        *out = *selection.cases[0].loaded;
        *selection.cases[0].loaded = (tx_case){0};
    }
    tx_selection_destroy(&selection);
    return status;
}
