/* Writing JSON that people can read and diff. */
#ifndef TX_JSON_OUT_H
#define TX_JSON_OUT_H

#include "util/file.h"

#include <jansson.h>
#include <texact/case.h>

/* A number, or "nan", "inf" or "-inf". */
json_t *tx_json_number(double value);
json_t *tx_json_floats(const float *values, size_t count);

/* A string from any bytes: see tx_text_sanitise. */
json_t *tx_json_text(const char *text);

/* A tx_printer for a json_t. Lists of numbers and the items of lists each keep to one line, and reals get
 * nine digits at most, which restores any binary32 value. */
void tx_json_print(FILE *stream, const void *json);

/* Prints {"values": [...]}, with "size" before it if asked. */
void tx_json_print_image(FILE *stream, const tx_image *image, bool with_size);

/* The same for a case's image, with an integer format's values whole. */
void tx_json_print_values(FILE *stream, const tx_case *test, const tx_image *image);

#endif
