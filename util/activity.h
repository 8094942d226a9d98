/* What long work the process is doing, for a program that wants to show it. Safe from any thread. */
#ifndef TX_ACTIVITY_H
#define TX_ACTIVITY_H

#include <stddef.h>

/* `what` must be static. It ends when `done` reaches `total`. With several at once, the latest is kept. */
void tx_activity_note(const char *what, size_t done, size_t total);

/* Writes "judging, 40%", or nothing. */
void tx_activity_describe(char *text, size_t size);

#endif
