/* Case files, as docs/cases.md defines them. */
#ifndef TX_CASE_FILE_H
#define TX_CASE_FILE_H

#include "conformance/files/json/json_in.h"

#define TX_CASE_FORMAT_VERSION 1

/* NULL stands for all zeros. */
typedef struct tx_case_options {
    double work_limit; /* see work.h; 0 for the usual one, and infinity for none */
    tx_warner warner;
    bool may_defer;        /* the decoding of a large compressed texture of which the case reads little */
    const tx_guard *guard; /* learns of each file that is read; may be NULL */
} tx_case_options;

/* Gives a finished case. Files that it names are looked for beside `path`. After TX_NO_MEMORY the case is
 * empty but for its name, as far as that is known. */
tx_status tx_case_read(const char *path, const tx_case_options *options, tx_case *out, tx_error *error);
tx_status tx_case_from_json(const char *path, json_t *json, const tx_case_options *options, tx_case *out,
                            tx_error *error);

/* A self-contained case file that reproduces the case bit for bit. NULL if memory runs out. */
json_t *tx_case_to_json(const tx_case *test);
json_t *tx_lookup_to_json(const tx_case *test, const tx_lookup *lookup);

/* The parts of the reader. Each reads from the object that holds its keys. */
void tx_read_map(const tx_node *holder, const char *texture_key, const char *sampler_key, tx_map *out);
void tx_read_scene(const tx_node *root, tx_scene *out);
void tx_read_transforms(const tx_node *draw, tx_vertex *vertices, size_t count);

/* How many numbers a case file gives for a coordinate, and for a gradient. */
static inline size_t tx_coord_length(const tx_texture_type type)
{
    return type == TX_TEXTURE_1D_ARRAY ? 2
                                       : (size_t)tx_texture_coords(type) + (type == TX_TEXTURE_CUBE_ARRAY);
}

/* A lookup's coordinate as a case file gives it. */
static inline void tx_lookup_coord(const tx_texture_type type, const tx_lookup *const lookup, float out[4])
{
    out[0] = lookup->coord[0];
    out[1] = lookup->coord[type == TX_TEXTURE_1D_ARRAY ? 2 : 1];
    out[2] = lookup->coord[2];
    out[3] = lookup->cube;
}

static inline size_t tx_gradient_length(const tx_texture_type type)
{
    return tx_texture_is_cube(type) ? 3 : (size_t)tx_texture_axes(type);
}

/* Each writes tx_case_to_json's form: to a stream, or to a file. */
tx_status tx_case_print(FILE *stream, const tx_case *test, tx_error *error);
tx_status tx_case_write(const tx_guard *guard, const char *path, const tx_case *test, tx_error *error);

#endif
