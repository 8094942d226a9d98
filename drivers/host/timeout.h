/* How long a worker is waited for. A driver that is ready to run, but gets no processor, has not hung. */
#ifndef TX_TIMEOUT_H
#define TX_TIMEOUT_H

#include <sys/types.h>
#include <texact/status.h>

/* Waits until the socket can be read, or gives TX_TIMEOUT at the deadline. The deadline moves by the time
 * that a crowded machine keeps the process waiting. */
tx_status tx_await_answer(pid_t process, int socket, double deadline);

#endif
