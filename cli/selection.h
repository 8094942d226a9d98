/* From the cases that a user names to cases. */
#ifndef TX_SELECTION_H
#define TX_SELECTION_H

#include "catalogue.h"
#include "command.h"
#include "digest.h"

/* A catalogue entry, or a case file that is already read. */
typedef struct cli_case {
    const char *name;
    const tx_entry *entry;
    const char *path;
    tx_case *loaded;
} cli_case;

typedef struct cli_selection {
    tx_catalogue catalogue;
    cli_case *cases; /* sorted by name */
    size_t count;
} cli_selection;

typedef enum cli_scope { CLI_SCOPE_USUAL, CLI_SCOPE_ALL, CLI_SCOPE_CORE } cli_scope;

/* From --all and --core. */
cli_scope cli_scope_from(const cli_arguments *arguments);

/* Each word is a glob over the catalogue or a case file, and must outlive the selection. With no word it
 * is the core set, or everything under CLI_SCOPE_ALL. Destroy the selection whatever this returns. */
tx_status cli_select(const char *const *words, size_t count, cli_scope scope, cli_selection *out,
                     tx_error *error);
void cli_selection_destroy(cli_selection *selection);

/* Changes with any name, and with the contents of any case file. */
tx_status cli_selection_digest(const cli_selection *selection, tx_digest *out, tx_error *error);

/* Each gives a case that the caller destroys. */
tx_status cli_case_build(const cli_case *source, tx_case *out, tx_error *error);
tx_status cli_load_case(const char *word, tx_case *out, tx_error *error);

#endif
