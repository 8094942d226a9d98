#include "drivers/host/channel.h"
#include "util/common.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <sys/socket.h>
#include <time.h>

double tx_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static atomic_bool interrupted;

void tx_channels_interrupt(void)
{
    interrupted = true;
}
bool tx_channels_interrupted(void)
{
    return interrupted;
}

static tx_status exchange(const int socket, uint8_t *data, size_t size, const bool sending,
                          const double deadline)
{
    while (size) {
        const ssize_t moved = sending ? send(socket, data, size, MSG_DONTWAIT | MSG_NOSIGNAL)
                                      : recv(socket, data, size, MSG_DONTWAIT);
        if (moved > 0) {
            data += moved;
            size -= (size_t)moved;
            continue;
        }
        if (moved == 0 || (errno != EAGAIN && errno != EINTR))
            return TX_DEVICE_ERROR;
        const double left = deadline == TX_NO_DEADLINE ? 3600 : deadline - tx_now();
        if (left <= 0 || interrupted)
            return TX_TIMEOUT;
        poll(&(struct pollfd){socket, sending ? POLLOUT : POLLIN, 0}, 1,
             (int)(1000 * tx_min(left, deadline == TX_NO_DEADLINE ? left : 0.1)) + 1);
    }
    return TX_OK;
}

tx_status tx_channel_send(const int socket, const void *const data, const size_t size, const double deadline)
{
    return exchange(socket, (uint8_t *)data, size, true, deadline);
}
tx_status tx_channel_receive(const int socket, void *const data, const size_t size, const double deadline)
{
    return exchange(socket, data, size, false, deadline);
}
