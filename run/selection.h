/* From the cases that a user names to cases. */
#ifndef TX_SELECTION_H
#define TX_SELECTION_H

#include "conformance/catalogue/catalogue.h"
#include "conformance/files/cases/case_file.h"
#include "conformance/files/digest.h"

/* A catalogue entry, or a case file that is already read. */
typedef struct tx_case_source {
    const char *name;
    const tx_entry *entry;
    const char *path;
    tx_case *loaded;
    bool too_large; /* memory ran out in reading it, so that it has only its name */
} tx_case_source;

typedef struct tx_selection {
    tx_catalogue catalogue;
    tx_case_source *cases; /* sorted by name */
    size_t count;
    char *caselist; /* its text, which paths may point into */
} tx_selection;

typedef enum tx_scope { TX_SCOPE_USUAL, TX_SCOPE_ALL, TX_SCOPE_CORE, TX_SCOPE_SMOKE } tx_scope;

typedef struct tx_selection_request {
    /* Each is a glob over the catalogue or a case file, and must outlive the selection. With none it is the
     * core set, or everything under TX_SCOPE_ALL. */
    const char *const *words;
    size_t count;
    const char *caselist; /* a file of more words, one a line; or NULL */
    tx_scope scope;
    const char *uses, *supports; /* words for tx_traits_match and for tx_needs_are_met; or NULL */
    tx_case_options options;
} tx_selection_request;

/* Destroy the selection whatever this returns. */
tx_status tx_selection_create(const tx_selection_request *request, tx_selection *out, tx_error *error);
void tx_selection_destroy(tx_selection *selection);

/* Changes with any name, and with the contents of any case file. */
tx_status tx_selection_digest(const tx_selection *selection, tx_digest *out, tx_error *error);

/* The word that selects this case again, on a command line or in a case list. */
tx_path tx_case_source_word(const tx_case_source *source);

/* Each gives a case that the caller destroys. */
tx_status tx_case_source_build(const tx_case_source *source, tx_case *out, tx_error *error);
tx_status tx_load_case(const char *word, const tx_case_options *options, tx_case *out, tx_error *error);

#endif
