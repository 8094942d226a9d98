/* What the page does for the program. host.js passes each call on to the object that web/page gives it. */
#ifndef TX_OS_WEB_HOST_H
#define TX_OS_WEB_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* In a child, the channel to its parent. */
#define TX_HOST_PARENT 0

/* Starts a new instance of this program, beside the page. Returns the channel to it. */
int32_t tx_host_start(const char *const *arguments, int32_t count);

void tx_host_send(int32_t channel, const void *data, size_t size);
void tx_host_end_input(int32_t channel);

/* Returns how many bytes have been copied, which is 0 if none wait, or -1 if the other end has gone. With a
 * size of 0, it returns how many wait. */
int32_t tx_host_take(int32_t channel, void *data, size_t size);

/* Gives way to the browser until something has arrived, or for so long if that is not negative. */
void tx_host_wait(double seconds);

/* Ends a child, and returns whether it had crashed. */
bool tx_host_stop(int32_t channel, char *cause, size_t size);

bool tx_host_interrupted(void);
void tx_host_show_progress(size_t done, size_t total, size_t unexpected);
void tx_host_describe_system(char *text, size_t size);

#endif
