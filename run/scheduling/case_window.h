/* Prepares each case once for all the threads that use it, and holds only a few at a time, which bounds
 * memory. The fastest thread may run that far ahead of the slowest. Thread-safe. */
#ifndef TX_CASE_WINDOW_H
#define TX_CASE_WINDOW_H

#include "run/scheduling/assess.h"

typedef struct tx_case_window tx_case_window;

/* It holds up to `size` cases. Each must be released once for each of `users`. NULL if memory runs out. */
tx_case_window *tx_case_window_create(const tx_case_source *const *cases, size_t count, size_t size,
                                      size_t users, const tx_manifest *manifest, int32_t threads);
void tx_case_window_destroy(tx_case_window **window);

/* Prepares a case if that needs no waiting for other threads. Returns whether it is ready. */
bool tx_case_window_try_prepare(tx_case_window *window, size_t index);
/* Gives NULL if preparing it failed, or, with TX_OK, if the window is closed. */
tx_status tx_case_window_acquire(tx_case_window *window, size_t index, const tx_prepared_case **out,
                                 tx_error *error);
void tx_case_window_release(tx_case_window *window, size_t index);

/* Ends all waiting, now and later. */
void tx_case_window_close(tx_case_window *window);
bool tx_case_window_is_closed(tx_case_window *window);

/* The time spent preparing. */
double tx_case_window_seconds(tx_case_window *window);

#endif
