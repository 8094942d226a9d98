#include "drivers/host/device_id.h"

#include "drivers/common/naming.h"
#include "util/common.h"
#include "util/os/libc.h"

#include <stdio.h>
#include <string.h>

bool tx_same_device(const tx_device_info *const a, const tx_device_info *const b)
{
    return strcmp(a->name, b->name) == 0 && strcmp(a->renderer, b->renderer) == 0 &&
           strcmp(a->pci_address, b->pci_address) == 0 && memcmp(a->uuid, b->uuid, sizeof a->uuid) == 0;
}

typedef enum mark { BY_ADDRESS, BY_UUID } mark;

typedef struct suffix {
    char text[40]; /* empty if the device does not say */
} suffix;

static suffix suffix_of(const tx_device_info *const info, const mark kind)
{
    suffix result = {""};
    if (kind == BY_ADDRESS && info->pci_address[0])
        snprintf(result.text, sizeof result.text, "pci-%s", info->pci_address);
    for (size_t i = 0; kind == BY_UUID && tx_device_has_uuid(info) && i < sizeof info->uuid; i++)
        snprintf(result.text + 2 * i, 3, "%02x", info->uuid[i]);
    for (char *letter = strpbrk(result.text, ":."); letter; letter = strpbrk(letter, ":."))
        *letter = '-';
    return result;
}

static bool all_differ(tx_found_device *const *const twins, const size_t count, const mark kind)
{
    for (size_t i = 0; i < count; i++) {
        const suffix own = suffix_of(&twins[i]->info, kind);
        for (size_t k = 0; k < count; k++)
            if (!own.text[0] || (k != i && strcmp(own.text, suffix_of(&twins[k]->info, kind).text) == 0))
                return false;
    }
    return true;
}

void tx_tell_twins_apart(tx_device_list *const list)
{
    for (size_t first = 0; first < list->count; first++) {
        tx_found_device *twins[TX_MAX_DEVICES];
        size_t count = 0;
        for (size_t i = first; i < list->count && count < TX_COUNT(twins); i++)
            if (strcmp(list->devices[i].id, list->devices[first].id) == 0)
                twins[count++] = &list->devices[i];
        const bool by_address = all_differ(twins, count, BY_ADDRESS),
                   by_uuid = all_differ(twins, count, BY_UUID);
        for (size_t i = 0; i < count && count > 1; i++) {
            const size_t length = strlen(twins[i]->id), room = sizeof twins[i]->id - length;
            if (by_address || by_uuid)
                snprintf(twins[i]->id + length, room, "-%s",
                         suffix_of(&twins[i]->info, by_address ? BY_ADDRESS : BY_UUID).text);
            else if (i > 0)
                snprintf(twins[i]->id + length, room, "-%zu", i + 1);
        }
    }
}

bool tx_selector_matches(const char *const selector, const char *const id)
{
    const size_t length = strlen(selector);
    return (strncasecmp(selector, id, length) == 0 && id[length] == ':') ||
           fnmatch(selector, id, FNM_CASEFOLD) == 0;
}

static bool has_all_words(const char *const text, const char *const words)
{
    char wanted[160], *rest = NULL;
    tx_slug(words, true, wanted, sizeof wanted);
    for (const char *word = strtok_r(wanted, "-", &rest); word; word = strtok_r(NULL, "-", &rest))
        if (!tx_mentions(text, word))
            return false;
    return wanted[0] != '\0';
}

tx_likeness tx_selector_likeness(const char *const selector, const tx_found_device *const device)
{
    /* Drivers that people know by a name that they do not report. */
    static const char *const NICKNAMES[][2] = {
        {"lavapipe", "vulkan:llvmpipe"}, {"lvp", "vulkan:llvmpipe"}, {"warp", "*microsoft-basic-render*"}};
    const tx_device_info *const info = &device->info;
    const char *const colon = strchr(selector, ':'), *const words = colon ? colon + 1 : selector;
    if (strpbrk(selector, "*?[") || strncasecmp(selector, device->id, (size_t)(words - selector)) != 0)
        return TX_UNLIKE;
    for (size_t i = 0; i < TX_COUNT(NICKNAMES); i++)
        if (strcasecmp(words, NICKNAMES[i][0]) == 0)
            return fnmatch(NICKNAMES[i][1], device->id, 0) == 0 ? TX_LIKE_NAME : TX_UNLIKE;
    if (strcasecmp(words, info->name) == 0)
        return TX_LIKE_NAME;
    char description[1024];
    snprintf(description, sizeof description, "%s %s %s %s %s %s", strchr(device->id, ':') + 1,
             info->renderer, info->driver, info->vendor, suffix_of(info, BY_ADDRESS).text,
             suffix_of(info, BY_UUID).text);
    if (!has_all_words(description, words))
        return TX_UNLIKE;
    const char *const layer = tx_layer_of(info->renderer);
    if (!layer || tx_mentions(words, layer))
        return TX_LIKE_DESCRIPTION;
    /* "gl:llvmpipe" in a script must not quietly become ANGLE on llvmpipe. */
    return colon ? TX_UNLIKE : TX_LIKE_WHAT_IS_BENEATH;
}
