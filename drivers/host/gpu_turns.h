/* One GPU shows as a device of each API, and a case that hangs it makes the system reset it for all of them.
 * So that only that case fails, such devices take turns, and each starts afresh after another has failed. */
#ifndef TX_GPU_TURNS_H
#define TX_GPU_TURNS_H

#include <texact/device.h>

typedef struct tx_gpu_turn {
    const tx_device_info *device;
    struct tx_gpu_turn *next;
} tx_gpu_turn;

/* Waits until no device that may be the same GPU has a turn. Returns how many turns such devices have failed.
 */
size_t tx_gpu_turn_take(tx_gpu_turn *turn, const tx_device_info *device);
void tx_gpu_turn_end(tx_gpu_turn *turn, bool failed);

#endif
