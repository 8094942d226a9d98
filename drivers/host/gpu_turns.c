#include "drivers/host/gpu_turns.h"

#include "drivers/common/naming.h"
#include "drivers/host/device_id.h"
#include "util/os/threads.h"

#include <string.h>

static struct {
    tx_mutex lock;
    tx_condition ended;
    tx_gpu_turn *taken;
    struct {
        tx_device_info device;
        size_t count;
    } failures[TX_MAX_DEVICES];
    size_t failed_devices;
} turns = {.lock = TX_MUTEX_INIT, .ended = TX_CONDITION_INIT};

/* Not every API gives each of these. */
static bool may_share_gpu(const tx_device_info *const a, const tx_device_info *const b)
{
    if (a->software || b->software)
        return false;
    if (a->pci_address[0] && b->pci_address[0])
        return strcmp(a->pci_address, b->pci_address) == 0;
    if (tx_device_has_uuid(a) && tx_device_has_uuid(b) && a->limits.api == b->limits.api)
        return memcmp(a->uuid, b->uuid, sizeof a->uuid) == 0;
    return !a->vendor_id || !b->vendor_id || a->vendor_id == b->vendor_id;
}

static bool is_busy(const tx_device_info *const device)
{
    for (const tx_gpu_turn *other = turns.taken; other; other = other->next)
        if (may_share_gpu(device, other->device))
            return true;
    return false;
}

size_t tx_gpu_turn_take(tx_gpu_turn *const turn, const tx_device_info *const device)
{
    tx_mutex_lock(&turns.lock);
    while (is_busy(device))
        tx_condition_wait(&turns.ended, &turns.lock);
    *turn = (tx_gpu_turn){device, turns.taken};
    turns.taken = turn;
    size_t failures = 0;
    for (size_t i = 0; i < turns.failed_devices; i++)
        if (may_share_gpu(device, &turns.failures[i].device))
            failures += turns.failures[i].count;
    tx_mutex_unlock(&turns.lock);
    return failures;
}

static void count_failure(const tx_device_info *const device)
{
    size_t i = 0;
    while (i < turns.failed_devices && !tx_same_device(device, &turns.failures[i].device))
        i++;
    if (i == TX_MAX_DEVICES)
        return;
    turns.failed_devices += i == turns.failed_devices;
    turns.failures[i].device = *device;
    turns.failures[i].count++;
}

void tx_gpu_turn_end(tx_gpu_turn *const turn, const bool failed)
{
    tx_mutex_lock(&turns.lock);
    tx_gpu_turn **link = &turns.taken;
    while (*link != turn)
        link = &(*link)->next;
    *link = turn->next;
    if (failed)
        count_failure(turn->device);
    tx_condition_broadcast(&turns.ended);
    tx_mutex_unlock(&turns.lock);
}
