/* Prints names from drivers and users so that they stay text in each kind of file. */
#ifndef TX_ESCAPE_H
#define TX_ESCAPE_H

#include <stdint.h>
#include <stdio.h>

void tx_print_xml(FILE *stream, const char *text);
void tx_print_markdown(FILE *stream, const char *text);

/* One field. Text that a spreadsheet would run as a formula gets an apostrophe first. */
void tx_print_csv(FILE *stream, const char *text);

/* For a terminal: control characters become '?'. */
void tx_print_plain(FILE *stream, const char *text);

/* A string that the caller frees, or NULL if memory runs out. */
char *tx_base64(const uint8_t *data, size_t size);

/* Pads a name to `width` columns. A longer one gets a line of its own. */
void tx_print_row_name(FILE *stream, const char *name, int width);

#endif
