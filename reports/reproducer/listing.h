/* The text of a reproducer, as it is written. */
#ifndef TX_LISTING_H
#define TX_LISTING_H

#include "reports/reproducer/reproducer.h"
#include "util/file.h"

typedef struct tx_listing {
    FILE *stream;
    const tx_reproducer *subject;
    const tx_case *test; /* of a pyramid, with only the lookup that is checked */
    tx_api api;
    size_t pixel;                /* that is checked: a lookup, or a place in the target */
    bool low_bits;               /* of a 32-bit integer */
    uint32_t unused_channels;    /* that the shader leaves out; bit 0 is red */
    int32_t depth;               /* in braces */
    const char *prefix, *suffix; /* of each line; NULL for none, and for a line feed */
    tx_status *status;           /* stays at the first error */
    tx_error *error;
} tx_listing;

/* Short text that lasts to the end of its statement. */
#define TX_PHRASE(...) tx_path_format(__VA_ARGS__).text

/* Indents by the braces that lines end and start with, and breaks a long line after a comma. */
void tx_line(tx_listing *out, const char *format, ...) TX_PRINTF(2, 3);
void tx_blank_line(tx_listing *out);

/* Declares a string. Its lines go to the listing that is returned, until tx_end_string. */
tx_listing tx_begin_string(const tx_listing *out, const char *name);
void tx_end_string(tx_listing *quoted);

/* Copies the section that follows "//@ NAME" in one of the .inc files. */
void tx_paste(tx_listing *out, const char *file, const char *name);

tx_path tx_upper(const char *word);

/* The shortest literals that give the same floats, with commas between. */
tx_path tx_floats(const float *values, int32_t count);
tx_path tx_integers(const int32_t *values, int32_t count);

/* Text from outside, which must not end its comment or its string. */
tx_path tx_in_comment(const char *text);
tx_path tx_in_string(const char *text);

#endif
