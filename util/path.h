/* Paths, as text. */
#ifndef TX_PATH_H
#define TX_PATH_H

#include "util/os/conventions.h"

#include <stdbool.h>
#include <stddef.h>
#include <texact/status.h>

#define TX_PATH_SIZE 4096

typedef struct tx_path {
    char text[TX_PATH_SIZE];
} tx_path;

/* A path too long to hold comes back as one that every system call refuses as too long. */
tx_path tx_path_format(const char *format, ...) TX_PRINTF(1, 2);

/* What follows the last folder. */
const char *tx_path_name(const char *path);

/* `name` if it is absolute, else `name` in the folder that holds `file`. */
tx_path tx_path_beside(const char *file, const char *name);

/* Whether the path ends with the suffix, in any letter case. */
bool tx_path_ends_with(const char *path, const char *suffix);

/* One path component, legal on every system, made from any name. Names that had to change get a hash, so they
 * stay distinct. */
tx_path tx_path_component(const char *name);

/* The same, of `most` bytes at most. */
tx_path tx_path_short_component(const char *name, size_t most);

typedef struct tx_paths {
    char **items;
    size_t count;
} tx_paths;

/* Adds a copy. Fails if there is no memory. */
bool tx_paths_add(tx_paths *paths, const char *path);
void tx_paths_destroy(tx_paths *paths);

#endif
