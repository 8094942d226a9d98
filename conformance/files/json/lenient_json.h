/* JSON as people and Python write it. */
#ifndef TX_LENIENT_JSON_H
#define TX_LENIENT_JSON_H

/* Gives strict JSON with the same lines: comments and trailing commas become spaces, and bare NaN and
 * Infinity get quotes. -0 and integers too long for 64 bits become reals. The caller frees it; NULL if memory
 * runs out. */
char *tx_json_make_strict(const char *text);

#endif
