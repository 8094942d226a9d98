/* The built-in cases, and case files. Each function that gives a case gives a finished one, which the caller
 * destroys. */
#ifndef TEXACT_CATALOGUE_H
#define TEXACT_CATALOGUE_H

#include <texact/case.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A list of recipes, sorted by name. Once open it may be read from many threads. */
typedef struct tx_catalogue tx_catalogue;

tx_status tx_catalogue_open(tx_catalogue **out, tx_error *error);
/* Frees *catalogue and clears it. Accepts an empty handle. */
void tx_catalogue_close(tx_catalogue **catalogue);

size_t tx_catalogue_count(const tx_catalogue *catalogue);
/* The name lives as long as the catalogue. NULL, false and TX_INVALID for an index past the end. */
const char *tx_catalogue_name(const tx_catalogue *catalogue, size_t index);
bool tx_catalogue_is_core(const tx_catalogue *catalogue, size_t index);
tx_status tx_catalogue_build(const tx_catalogue *catalogue, size_t index, tx_case *out, tx_error *error);

/* The catalogue's case of that name, or else the case file at that path. */
tx_status tx_case_load(const char *name, tx_case *out, tx_error *error);

#ifdef __cplusplus
}
#endif
#endif
