#include "drivers/host/discovery.h"

#include "drivers/host/device_id.h"
#include "drivers/host/environment.h"
#include "util/common.h"
#include "util/file.h"
#include "util/os/libc.h"
#include "util/os/system.h"
#include "util/parallel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SEARCHES 64

/* How many devices in a row may die before their adapter has said how many it has. */
#define MAX_BLIND_TRIES 4

/* Drivers that a loader shows only when asked. Each is offered unless the user has set one of the variables
 * that choose that API's drivers. `device` is how the names of its devices begin. */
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
    {"opencl",
     "rusticl-",
     NULL,
     {"RUSTICL_ENABLE=radeonsi,r600,iris,nouveau,panfrost,asahi,freedreno,v3d,etnaviv", ""}},
};

/* `manifests` are the loader's files, one a driver. Setting the first variable to one of them loads that
 * alone. Windows has no such folders. */
static const struct loader {
    const char *adapter, *manifests, *variables[4];
} LOADERS[] = {
    {"gl",
     "/{etc,usr/local/share,usr/share}/glvnd/egl_vendor.d/*.json",
     {"__EGL_VENDOR_LIBRARY_FILENAMES", "__EGL_VENDOR_LIBRARY_DIRS", "GALLIUM_DRIVER",
      "MESA_LOADER_DRIVER_OVERRIDE"}},
    {"gles",
     "/{etc,usr/local/share,usr/share}/glvnd/egl_vendor.d/*.json",
     {"__EGL_VENDOR_LIBRARY_FILENAMES", "__EGL_VENDOR_LIBRARY_DIRS", "GALLIUM_DRIVER",
      "MESA_LOADER_DRIVER_OVERRIDE"}},
    {"vulkan",
     "{/etc,~/.local/share,/usr/local/share,/usr/share}/vulkan/icd.d/*.json",
     {"VK_ICD_FILENAMES", "VK_DRIVER_FILES", "VK_LOADER_DRIVERS_SELECT", "VK_LOADER_DRIVERS_DISABLE"}},
    {"opencl",
     "/etc/OpenCL/vendors/*.icd",
     {"OCL_ICD_VENDORS", "OCL_ICD_FILENAMES", "OPENCL_VENDOR_PATH", "RUSTICL_ENABLE"}},
};

/* One adapter in one environment. */
typedef struct search {
    char adapter[64];
    const char *only; /* how the names begin that an extra environment is for */
    tx_location location;
    tx_device_list found;
} search;

typedef struct searches {
    const tx_device_search *request;
    tx_driver_log *log;
    size_t count;
    search items[MAX_SEARCHES];
} searches;

/* Whether a selector could be for a device whose name begins so. */
static bool wanted(const tx_device_search *const request, const char *const adapter, const char *const device)
{
    char id[160];
    snprintf(id, sizeof id, "%s:%s", adapter, device);
    for (size_t i = 0; i < request->selector_count; i++) {
        const char *const selector = request->selectors[i];
        const size_t literal = strcspn(selector, "*?[");
        const bool glob_may_match = selector[literal] && strncasecmp(selector, id, literal) == 0;
        if (glob_may_match || strncasecmp(selector, id, strlen(id)) == 0 || tx_selector_matches(selector, id))
            return true;
    }
    return request->selector_count == 0;
}

/* NULL if the adapter has no loader that we know, or the user has chosen its drivers. */
static const struct loader *unrestricted_loader(const char *const adapter)
{
    for (const struct loader *loader = LOADERS; loader < LOADERS + TX_COUNT(LOADERS); loader++) {
        bool open = strcmp(loader->adapter, adapter) == 0;
        for (size_t i = 0; i < TX_COUNT(loader->variables); i++)
            open = open && !getenv(loader->variables[i]);
        if (open)
            return loader;
    }
    return NULL;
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
    tx_attempt attempt;
    TX_TRY(tx_worker_submit(worker, &test, error));
    tx_worker_collect(worker, &attempt);
    tx_image_destroy(&attempt.outcome.image);
    *error = attempt.cause;
    return attempt.status == TX_UNSUPPORTED ? TX_OK : attempt.status;
}

static bool is_listed(const search *const where, const tx_device_info *const info)
{
    return !where->only || strncmp(info->name, where->only, strlen(where->only)) == 0;
}

/* `count` becomes negative if the worker died before it knew. */
static void try_device(const tx_device_search *const request, const search *const where, int32_t *const count,
                       tx_found_device *const device)
{
    tx_worker worker;
    const tx_status status = tx_worker_start(&worker, &device->location, request->timeout, count,
                                             &device->info, &device->unusable);
    const char *const name = device->info.name;
    snprintf(device->id, sizeof device->id, "%s:%s", where->adapter, *name ? name : "unknown");
    tx_error cause;
    if (status != TX_OK && !device->unusable.message[0])
        tx_error_set(&device->unusable, "the adapter gave no reason");
    else if (status == TX_OK && (unsigned)device->info.limits.api >= TX_API_COUNT)
        tx_error_set(&device->unusable, "the adapter names no API to be judged by");
    else if (status == TX_OK && is_listed(where, &device->info) && wanted(request, where->adapter, name) &&
             try_one_lookup(&worker, &cause) != TX_OK)
        tx_error_set(&device->unusable, "on its first lookup, %s", cause.message);
    tx_worker_quote_output(&worker, &device->unusable);
    tx_worker_stop(&worker, NULL);
}

/* Sets *counted unless every try died before the adapter could count its devices. */
static tx_status list_devices(const tx_device_search *const request, search *const where,
                              const tx_location *const location, const int32_t blind_tries,
                              bool *const counted, tx_error *const error)
{
    *counted = false;
    for (int32_t i = 0, limit = blind_tries; i < tx_imin(limit, TX_MAX_DEVICES); i++) {
        tx_found_device device = {.location = *location, .system = tx_system_describe()};
        int32_t count;
        device.location.index = i;
        try_device(request, where, &count, &device);
        *counted = *counted || count >= 0;
        limit = count >= 0 ? count : limit;
        /* A blind try that dies too shows no new device. */
        if (is_listed(where, &device.info) && (i == 0 || (*counted && i < limit)))
            TX_TRY(append(&where->found, &device, error));
    }
    return TX_OK;
}

/* A loader starts all its drivers at once, so one that dies there hides the rest. They are then tried one by
 * one. */
static tx_status list_by_driver(const tx_device_search *const request, search *const where,
                                const struct loader *const loader, tx_error *const error)
{
    tx_paths files = tx_paths_matching(loader->manifests);
    tx_status status = TX_OK;

    for (size_t i = 0; i < files.count && status == TX_OK; i++) {
        tx_location location = where->location;
        bool counted;
        snprintf(location.environment[1], TX_PATH_SIZE, "%s=%s", loader->variables[0], files.items[i]);
        const size_t before = where->found.count;
        status = list_devices(request, where, &location, 1, &counted, error);
        if (where->found.count == before || where->found.devices[before].info.name[0])
            continue;
        /* Most drivers simply have no device here. */
        tx_error *const reason = &where->found.devices[before].unusable;
        if (counted && where->found.count == before + 1)
            where->found.count = before;
        else
            tx_error_set(reason, "%s: %s", files.items[i], reason->message);
    }
    tx_paths_destroy(&files);
    return status;
}

static tx_status run_search(void *const context, const size_t index, tx_error *const error)
{
    searches *const all = context;
    search *const where = &all->items[index];
    const struct loader *const loader = TX_ON_WINDOWS ? NULL : unrestricted_loader(where->adapter);
    bool counted;
    TX_TRY(
        list_devices(all->request, where, &where->location, loader ? 1 : MAX_BLIND_TRIES, &counted, error));
    return counted || !loader || where->location.environment[1][0]
               ? TX_OK
               : list_by_driver(all->request, where, loader, error);
}

static void plan_module(searches *const all, const char *const folder, const char *const file)
{
    search plain = {.location = {.validate = all->request->validate, .log = all->log}};
    snprintf(plain.adapter, sizeof plain.adapter, "%.*s",
             (int)(strlen(file) - strlen("texact-" TX_MODULE_SUFFIX)), file + strlen("texact-"));
    snprintf(plain.location.module, sizeof plain.location.module, "%.3800s/%s", folder, file);
    for (size_t i = 0; i < all->count; i++)
        if (strcmp(all->items[i].adapter, plain.adapter) == 0)
            return;
    if (!wanted(all->request, plain.adapter, "") || all->count + 1 + TX_COUNT(EXTRAS) > MAX_SEARCHES)
        return;
    all->items[all->count++] = plain;
    for (const struct extra *extra = EXTRAS;
         extra < EXTRAS + TX_COUNT(EXTRAS) && unrestricted_loader(plain.adapter); extra++) {
        if (strcmp(extra->adapter, plain.adapter) != 0 ||
            !wanted(all->request, extra->adapter, extra->device) ||
            (extra->needs_file && !tx_file_exists(extra->needs_file)))
            continue;
        search *const added = &all->items[all->count++];
        *added = plain;
        added->only = extra->device;
        for (int i = 0; i < 2; i++)
            snprintf(added->location.environment[i], TX_PATH_SIZE, "%s", extra->environment[i]);
    }
}

static void plan_folder(searches *const all, const char *const folder)
{
    tx_paths names;
    tx_folder_list(folder, &names);
    for (size_t i = 0; i < names.count; i++)
        if (fnmatch("texact-?*" TX_MODULE_SUFFIX, names.items[i], 0) == 0)
            plan_module(all, folder, names.items[i]);
    tx_paths_destroy(&names);
}

/* Drops a device that an earlier search already showed. */
static tx_status merge(const search *const where, tx_device_list *const list, tx_error *const error)
{
    const size_t earlier = list->count;
    for (const tx_found_device *device = where->found.devices;
         device < where->found.devices + where->found.count; device++) {
        bool known = false;
        for (size_t i = 0; i < earlier; i++)
            known = known || (strcmp(list->devices[i].id, device->id) == 0 &&
                              tx_same_device(&list->devices[i].info, &device->info));
        if (!known)
            TX_TRY(append(list, device, error));
    }
    return TX_OK;
}

static tx_status search_all(const tx_device_search *const request, tx_driver_log *const log,
                            tx_device_list *const list, tx_error *const error)
{
    searches *const all = calloc(1, sizeof *all);
    if (!all)
        return TX_OUT_OF_MEMORY(error);
    all->request = request;
    all->log = log;
    plan_folder(all, tx_program_file("adapters", TX_INSTALLED_ADAPTERS).text);
    const char *const others = getenv("TEXACT_ADAPTER_PATH");
    for (const char *rest = others ? others : ""; *rest; rest += strspn(rest, TX_LIST_SEPARATOR)) {
        char folder[TX_PATH_SIZE];
        snprintf(folder, sizeof folder, "%.*s", (int)strcspn(rest, TX_LIST_SEPARATOR), rest);
        plan_folder(all, folder);
        rest += strcspn(rest, TX_LIST_SEPARATOR);
    }
    tx_status status = tx_parallel_for(tx_processor_count(), all->count, run_search, all, error);
    for (const search *where = all->items; where < all->items + all->count; where++) {
        if (status == TX_OK)
            status = merge(where, list, error);
        free(where->found.devices);
    }
    free(all);
    tx_tell_twins_apart(list);
    return status;
}

bool tx_list_has_id(const tx_device_list *const list, const char *const selector)
{
    for (size_t i = 0; i < list->count; i++)
        if (tx_selector_matches(selector, list->devices[i].id))
            return true;
    return false;
}

tx_status tx_discover(const tx_device_search *const request, tx_driver_log *const log,
                      tx_device_list *const out, tx_error *const error)
{
    *out = (tx_device_list){0};
    tx_driver_environment(out->environment, sizeof out->environment);
    TX_TRY(search_all(request, log, out, error));
    bool all_match = true;
    for (size_t i = 0; i < request->selector_count; i++)
        all_match = all_match && tx_list_has_id(out, request->selectors[i]);
    if (all_match)
        return TX_OK;
    out->count = 0;
    return search_all(&(const tx_device_search){.timeout = request->timeout, .validate = request->validate},
                      log, out, error);
}
