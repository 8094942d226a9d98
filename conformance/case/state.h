/* The one description of a case's state. The reader and writer of case files, the codec, the reducer and
 * random cases all work from these tables, so a new setting is one row here and its arithmetic. */
#ifndef TX_STATE_H
#define TX_STATE_H

#include <texact/feature.h>

typedef enum tx_field_type { TX_FIELD_CHOICE, TX_FIELD_FLAG, TX_FIELD_INTEGER, TX_FIELD_REAL } tx_field_type;

#define TX_MAX_TRIAL_VALUES 6

typedef struct tx_field {
    const char *name; /* its key in a case file */
    size_t offset;    /* in the struct that its table describes */
    tx_field_type type;
    int32_t count;              /* of values: more than 1 for an array */
    const char *const *choices; /* ends with NULL */
    double usual;               /* the default */
    int32_t least, most;        /* of an integer */
    /* Numbers other than the default that are worth trying, ending with 0. */
    double trial_values[TX_MAX_TRIAL_VALUES];
    bool always_written;
    bool own_syntax; /* the reader and writer have code of their own for it */
    /* What an adapter must know of to meet any value but the default. A new row needs one. The order of the
     * rows is part of every case's fingerprint. */
    uint64_t feature;
} tx_field;

typedef struct tx_fields {
    const tx_field *rows;
    size_t count;
} tx_fields;

/* Of tx_texture, tx_sampler, a lookup case's tx_case, tx_target and tx_draw. */
extern const tx_fields tx_texture_fields, tx_sampler_fields, tx_lookup_case_fields, tx_target_fields,
    tx_draw_fields;

double tx_field_get(const tx_field *field, const void *holder, int32_t index);
void tx_field_set(const tx_field *field, void *holder, int32_t index, double value);
bool tx_field_is_usual(const tx_field *field, const void *holder);

/* Whether two structs of the table's kind agree in every row. */
bool tx_fields_equal(const tx_fields *fields, const void *a, const void *b);

/* One struct of a case, with its table. */
typedef struct tx_state_part {
    const tx_fields *fields;
    void *holder; /* NULL where a map has no texture */
} tx_state_part;

/* The parts come in a fixed order, which depends only on the kind of case and on its number of draws. */
size_t tx_case_part_count(const tx_case *test);
tx_state_part tx_case_part(const tx_case *test, size_t index);

/* Finishes a case that has been edited, and returns whether a device may still be given it. */
static inline bool tx_case_survives_edit(tx_case *const test)
{
    return tx_case_finish(test, NULL) == TX_OK && tx_case_check_portable(test, NULL) == TX_OK;
}

/* NULL in a scene that has none. */
static inline const tx_texture *tx_case_first_texture(const tx_case *const test)
{
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture)
            return tx_case_map(test, i)->texture;
    return NULL;
}

#endif
