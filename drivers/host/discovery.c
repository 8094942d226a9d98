#include "discovery.h"
#include "common.h"
#include "parallel.h"

#include <ctype.h>
#include <dirent.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_SEARCHES 64
#define MAX_DEVICES_PER_SEARCH 64

/* Software drivers that a loader shows only when asked. Each is offered unless the user has set one of
 * the variables that choose that API's drivers. */
static const struct extra {
    const char *adapter, *device, *needs_file, *environment[2];
} EXTRAS[] = {
    {"gl", "softpipe", NULL, {"GALLIUM_DRIVER=softpipe", "LIBGL_ALWAYS_SOFTWARE=1"}},
    {"gl", "zink", NULL, {"GALLIUM_DRIVER=zink", "LIBGL_ALWAYS_SOFTWARE=1"}},
    {"vulkan",
     "swiftshader",
     "/usr/lib/chromium/vk_swiftshader_icd.json",
     {"VK_ICD_FILENAMES=/usr/lib/chromium/vk_swiftshader_icd.json", ""}},
    {"opencl", "rusticl", NULL, {"RUSTICL_ENABLE=llvmpipe", ""}},
};

static const char *const RESTRICTIONS[][2] = {
    {"gl", "GALLIUM_DRIVER"},
    {"gl", "MESA_LOADER_DRIVER_OVERRIDE"},
    {"gl", "__EGL_VENDOR_LIBRARY_FILENAMES"},
    {"gl", "__EGL_VENDOR_LIBRARY_DIRS"},
    {"vulkan", "VK_ICD_FILENAMES"},
    {"vulkan", "VK_DRIVER_FILES"},
    {"vulkan", "VK_LOADER_DRIVERS_SELECT"},
    {"vulkan", "VK_LOADER_DRIVERS_DISABLE"},
    {"opencl", "OCL_ICD_VENDORS"},
    {"opencl", "OCL_ICD_FILENAMES"},
    {"opencl", "OPENCL_VENDOR_PATH"},
    {"opencl", "RUSTICL_ENABLE"},
};

/* One adapter in one environment. */
typedef struct search {
    char adapter[64];
    const char *only; /* the one device that an extra environment is for */
    tx_location location;
    tx_device_list found;
} search;

typedef struct searches {
    const tx_discovery *request;
    size_t count;
    search items[MAX_SEARCHES];
} searches;

bool tx_selector_matches(const char *const selector, const char *const id)
{
    const size_t length = strlen(selector);
    return (strncasecmp(selector, id, length) == 0 && id[length] == ':') ||
           fnmatch(selector, id, FNM_CASEFOLD) == 0;
}

/* Without a device's name: whether any device of the adapter could be wanted. */
static bool wanted(const tx_discovery *const request, const char *const adapter, const char *const device)
{
    char id[160];
    snprintf(id, sizeof id, "%s:%s", adapter, device ? device : "");
    for (size_t i = 0; i < request->selector_count; i++) {
        const char *const selector = request->selectors[i];
        const bool could_match =
            strncasecmp(selector, id, strlen(id)) == 0 || (!device && strpbrk(selector, "*?["));
        if (could_match || tx_selector_matches(selector, id))
            return true;
    }
    return request->selector_count == 0;
}

static tx_status append(tx_device_list *const list, const tx_found_device *const device,
                        tx_error *const error)
{
    tx_found_device *const grown = realloc(list->devices, (list->count + 1) * sizeof *grown);
    if (!grown)
        return TX_OUT_OF_MEMORY(error);
    list->devices = grown;
    grown[list->count++] = *device;
    return TX_OK;
}

/* Some drivers claim images and die on the first one. Whether the value is right is for a run to say. */
static tx_status try_one_lookup(tx_worker *const worker, tx_error *const error)
{
    uint8_t texel[4] = {0};
    tx_texture texture = {
        .type = TX_TEXTURE_2D, .format = TX_FORMAT_RGBA8, .level_count = 1, .levels = {{{1, 1, 1}, texel}}};
    tx_lookup lookups[16] = {0};
    const tx_case test = {.map = {&texture, tx_sampler_defaults()},
                          .lookups = lookups,
                          .lookup_count = TX_COUNT(lookups),
                          .columns = TX_COUNT(lookups)};
    tx_outcome outcome = {0};
    double seconds;
    TX_TRY(tx_worker_submit(worker, &test, error));
    const tx_status status = tx_worker_collect(worker, &outcome, &seconds, error);
    tx_image_destroy(&outcome.image);
    return status == TX_UNSUPPORTED ? TX_OK : status;
}

static void make_id(const search *const where, tx_found_device *const device)
{
    tx_device_info *const info = &device->info;
    info->renderer[sizeof info->renderer - 1] = info->driver[sizeof info->driver - 1] = '\0';
    info->name[sizeof info->name - 1] = info->api_version[sizeof info->api_version - 1] = '\0';
    for (char *letter = info->name; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && *letter != '_')
            *letter = '-';
    snprintf(device->id, sizeof device->id, "%s:%s", where->adapter, info->name[0] ? info->name : "unknown");
}

static tx_status run_search(void *const context, const size_t index, tx_error *const error)
{
    searches *const all = context;
    search *const where = &all->items[index];
    for (int32_t i = 0, count = 1; i < tx_imin(count, MAX_DEVICES_PER_SEARCH); i++) {
        tx_found_device device = {.location = where->location};
        tx_worker worker;
        device.location.index = i;
        const bool opened = tx_worker_start(&worker, &device.location, all->request->timeout, &count,
                                            &device.info, &device.unusable) == TX_OK;
        make_id(where, &device);
        const bool listed = !where->only || strcmp(device.info.name, where->only) == 0;
        tx_error cause;
        if (opened && (unsigned)device.info.limits.api >= TX_API_COUNT)
            tx_error_set(&device.unusable, "the adapter names no API to be judged by");
        else if (opened && listed && wanted(all->request, where->adapter, device.info.name) &&
                 try_one_lookup(&worker, &cause) != TX_OK)
            tx_error_set(&device.unusable, "on its first lookup, %s", cause.message);
        if (!opened && !device.unusable.message[0])
            tx_error_set(&device.unusable, "the adapter gave no reason");
        tx_worker_stop(&worker);
        if (listed)
            TX_TRY(append(&where->found, &device, error));
    }
    return TX_OK;
}

static bool restricted(const char *const adapter)
{
    for (size_t i = 0; i < TX_COUNT(RESTRICTIONS); i++)
        if (strcmp(RESTRICTIONS[i][0], adapter) == 0 && getenv(RESTRICTIONS[i][1]))
            return true;
    return false;
}

static void plan_module(searches *const all, const char *const folder, const char *const file)
{
    search plain = {.location.validate = all->request->validate};
    snprintf(plain.adapter, sizeof plain.adapter, "%.*s", (int)(strlen(file) - strlen("texact-.so")),
             file + strlen("texact-"));
    snprintf(plain.location.module, sizeof plain.location.module, "%.3800s/%s", folder, file);
    for (size_t i = 0; i < all->count; i++)
        if (strcmp(all->items[i].adapter, plain.adapter) == 0)
            return;
    if (!wanted(all->request, plain.adapter, NULL) || all->count + 1 + TX_COUNT(EXTRAS) > MAX_SEARCHES)
        return;
    all->items[all->count++] = plain;
    for (const struct extra *extra = EXTRAS; extra < EXTRAS + TX_COUNT(EXTRAS) && !restricted(plain.adapter);
         extra++) {
        if (strcmp(extra->adapter, plain.adapter) != 0 ||
            !wanted(all->request, extra->adapter, extra->device) ||
            (extra->needs_file && access(extra->needs_file, R_OK) != 0))
            continue;
        search *const added = &all->items[all->count++];
        *added = plain;
        added->only = extra->device;
        for (int i = 0; i < 2; i++)
            snprintf(added->location.environment[i], PATH_MAX, "%s", extra->environment[i]);
    }
}

static void plan_folder(searches *const all, const char *const folder)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (fnmatch("texact-?*.so", entries[i]->d_name, 0) == 0)
            plan_module(all, folder, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
}

/* A second device of the same name becomes name-2. An extra that the loader already showed is dropped. */
static tx_status merge(const search *const where, tx_found_device device, tx_device_list *const list,
                       tx_error *const error)
{
    int32_t namesakes = 0;
    for (size_t i = 0; i < list->count; i++) {
        const tx_found_device *const known = &list->devices[i];
        if (strcmp(known->location.module, device.location.module) != 0 ||
            strcmp(known->info.name, device.info.name) != 0)
            continue;
        if (where->only && strcmp(known->info.renderer, device.info.renderer) == 0)
            return TX_OK;
        namesakes++;
    }
    if (namesakes)
        snprintf(device.id + strlen(device.id), sizeof device.id - strlen(device.id), "-%d", namesakes + 1);
    return append(list, &device, error);
}

tx_status tx_discover(const tx_discovery *const request, tx_device_list *const list, tx_error *const error)
{
    searches *const all = calloc(1, sizeof *all);
    if (!all)
        return TX_OUT_OF_MEMORY(error);
    all->request = request;
    for (const char *rest = request->folders; *rest; rest += strspn(rest, ":")) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s", (int)strcspn(rest, ":"), rest);
        plan_folder(all, folder);
        rest += strcspn(rest, ":");
    }
    tx_status status = tx_parallel_for(tx_processor_count(), all->count, run_search, all, error);
    for (const search *where = all->items; where < all->items + all->count; where++) {
        for (size_t i = 0; i < where->found.count && status == TX_OK; i++)
            status = merge(where, where->found.devices[i], list, error);
        free(where->found.devices);
    }
    free(all);
    return status;
}
