/* Text as people save it, and names that must stay text. */
#ifndef TX_TEXT_H
#define TX_TEXT_H

#include "util/file.h"

/* Replaces NUL-terminated bytes by UTF-8 without a byte-order mark. UTF-16 and UTF-32 are recognised by
 * theirs. On failure the bytes are freed. */
tx_status tx_text_decode(const char *path, tx_bytes *text, tx_error *error);

/* tx_file_read, then tx_text_decode. */
tx_status tx_text_read(const char *path, tx_bytes *out, tx_error *error);

/* Splits text in place at LF, CRLF or CR. Start from {text}. */
typedef struct tx_lines {
    char *rest;
    bool with_comments;
    int32_t number; /* of the line last returned, from 1 */
} tx_lines;

/* The next line that is not blank (nor a # comment, unless asked), trimmed; NULL at the end. */
char *tx_lines_next(tx_lines *lines);

char *tx_text_trim(char *text);

/* Replaces control characters and broken UTF-8 by '?', in place. */
void tx_text_sanitise(char *text);

/* Appends to a string in a buffer of `size` bytes, cutting what does not fit. */
void tx_text_append(char *text, size_t size, const char *format, ...) TX_PRINTF(3, 4);

/* Whether tx_text_sanitise would leave it as it is. */
bool tx_text_is_printable(const char *text);

#endif
