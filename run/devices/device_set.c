#include "run/devices/device_set.h"

#include "conformance/case/names.h"
#include "conformance/files/json/json_out.h"
#include "drivers/host/device_id.h"
#include "drivers/host/environment.h"
#include "util/os/libc.h"
#include "util/os/regex.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define MODEL_PREFIX "model:"
#define REPLAY_PREFIX "replay:"

/* The work of choosing. `reasons` says why the current selector's devices were turned down. */
typedef struct choice {
    const tx_device_request *request;
    regex_t expected;
    tx_device_set *set;
    bool matched;
    char reasons[800];
} choice;

bool tx_is_hardware(const tx_device_info *const info)
{
    return !info->software && !info->simulated && !info->virtual_gpu;
}

static bool is_left_out(const choice *const self, const tx_found_device *const found, tx_error *const reason)
{
    const tx_device_info *const info = &found->info;
    const tx_path identity = tx_path_format("%s %s %s", found->id, info->renderer, info->driver);
    reason->message[0] = '\0';
    if (self->request->hardware_only && !tx_is_hardware(info))
        tx_error_set(reason, "%s is %s, which --require-hardware asks for", info->renderer,
                     info->software || info->simulated ? "not hardware"
                                                       : "a virtual GPU, not known to be hardware");
    else if (self->request->expected && regexec(&self->expected, identity.text, 0, NULL, 0) != 0)
        tx_error_set(reason, "\"%s\" does not match --expect-device \"%s\"", identity.text,
                     self->request->expected);
    return reason->message[0] != '\0';
}

static tx_status leave_out(tx_device_set *const set, const tx_left_out *const device, tx_error *const error)
{
    for (size_t i = 0; i < set->left_out_count; i++)
        if (strcmp(set->left_out[i].id, device->id) == 0)
            return TX_OK;
    tx_left_out *const grown = realloc(set->left_out, (set->left_out_count + 1) * sizeof *grown);
    if (!grown)
        return TX_OUT_OF_MEMORY(error);
    set->left_out = grown;
    grown[set->left_out_count++] = *device;
    return TX_OK;
}

static bool has_id(const tx_device_set *const set, const char *const id)
{
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->items[i].found.id, id) == 0)
            return true;
    return false;
}

static tx_status offer(choice *const self, const tx_tested_device *const device, tx_error *const error)
{
    tx_device_set *const set = self->set;
    tx_left_out refused = {.reason = device->found.unusable};
    snprintf(refused.id, sizeof refused.id, "%s", device->found.id);
    if (refused.reason.message[0] || is_left_out(self, &device->found, &refused.reason)) {
        tx_text_append(self->reasons, sizeof self->reasons, "; %s: %s", refused.id, refused.reason.message);
        return device->found.unusable.message[0] ? TX_OK : leave_out(set, &refused, error);
    }
    self->matched = true;
    if (has_id(set, device->found.id))
        return TX_OK;
    tx_tested_device *const grown = realloc(set->items, (set->count + 1) * sizeof *grown);
    if (!grown)
        return TX_OUT_OF_MEMORY(error);
    set->items = grown;
    grown[set->count++] = *device;
    return TX_OK;
}

static bool selects_models(const char *const selector)
{
    return strcmp(selector, "model") == 0 || strncmp(selector, MODEL_PREFIX, strlen(MODEL_PREFIX)) == 0;
}

static tx_tested_device model_device(const size_t index)
{
    tx_tested_device device = {.kind = TX_DEVICE_MODEL, .model = tx_model_at(index)};
    tx_device_info *const info = &device.found.info;
    *info = (tx_device_info){.driver = "texact " TX_VERSION,
                             .api_version = "simulated",
                             .simulated = true,
                             .limits = device.model.limits};
    snprintf(device.found.id, sizeof device.found.id, MODEL_PREFIX "%s", device.model.name);
    if (index < tx_legal_model_count)
        snprintf(info->renderer, sizeof info->renderer, "a simulated legal device");
    else
        tx_fault_describe(&device.model.fault, NULL, info->renderer, sizeof info->renderer);
    return device;
}

/* The bare word means the legal models; the planted faults must be asked for by name. */
static size_t models_offered(const char *const selector)
{
    return tx_legal_model_count + (strchr(selector, ':') ? tx_planted_fault_count : 0);
}

static tx_status offer_models(choice *const self, const char *const selector, tx_error *const error)
{
    for (size_t i = 0; i < models_offered(selector); i++) {
        const tx_tested_device device = model_device(i);
        if (tx_selector_matches(selector, device.found.id))
            TX_TRY(offer(self, &device, error));
    }
    return TX_OK;
}

static bool selects_recordings(const char *const selector)
{
    return strncmp(selector, REPLAY_PREFIX, strlen(REPLAY_PREFIX)) == 0;
}

/* A recording has its device's id, so that the same baseline holds for both. */
static tx_status offer_recordings(choice *const self, const char *const selector, tx_error *const error)
{
    tx_recordings *const all = &self->set->recordings;
    const size_t before = all->count;
    TX_TRY(tx_recordings_open(selector + strlen(REPLAY_PREFIX), NULL, &self->request->warner, all, error));
    for (size_t i = before; i < all->count; i++) {
        tx_tested_device device = {.found = *tx_recording_device(all->items[i]),
                                   .kind = TX_DEVICE_REPLAYED,
                                   .source = selector,
                                   .recording = all->items[i]};
        const tx_path id = tx_path_format("%s", device.found.id);
        for (int number = 2; has_id(self->set, device.found.id); number++)
            snprintf(device.found.id, sizeof device.found.id, "%.140s-replay-%d", id.text, number);
        json_object_update_missing(self->set->environment, tx_recording_environment(all->items[i]));
        TX_TRY(offer(self, &device, error));
    }
    return TX_OK;
}

/* A selector that matches no id takes the devices that it describes best. */
static tx_status offer_drivers(choice *const self, const char *const selector, tx_error *const error)
{
    const tx_device_list *const seen = &self->set->seen;
    const bool by_id = tx_list_has_id(seen, selector);
    tx_likeness best = TX_LIKE_WHAT_IS_BENEATH;
    if (!by_id)
        for (size_t i = 0; i < seen->count; i++)
            best = (tx_likeness)tx_imax((int32_t)best,
                                        (int32_t)tx_selector_likeness(selector, &seen->devices[i]));
    for (const tx_found_device *found = seen->devices; found < seen->devices + seen->count; found++) {
        const bool wanted =
            by_id ? tx_selector_matches(selector, found->id) : tx_selector_likeness(selector, found) == best;
        /* A driver that died before it gave its name may be the one that is meant. */
        const bool nameless =
            !found->info.name[0] && strncmp(selector, found->id, strcspn(found->id, ":") + 1) == 0;
        if (wanted || nameless)
            TX_TRY(
                offer(self,
                      &(const tx_tested_device){.found = *found,
                                                .kind = self->set->link ? TX_DEVICE_REMOTE : TX_DEVICE_LOCAL,
                                                .timeout = self->request->timeout,
                                                .source = self->request->worker,
                                                .link = self->set->link,
                                                .number = (uint32_t)(found - seen->devices)},
                      error));
    }
    return TX_OK;
}

/* The id that is nearest in spelling, or for a bare word, the API or the name. */
static tx_path suggestion(const tx_device_list *const seen, const char *const selector)
{
    const size_t count = selects_models(selector) ? models_offered(selector) : seen->count;
    char(*const words)[sizeof seen->devices->id] = calloc(count + 1, sizeof *words);
    const char **const names = calloc(2 * count + 1, sizeof *names), **next = names;
    for (size_t i = 0; words && names && i < count; i++) {
        snprintf(words[i], sizeof *words, "%s",
                 selects_models(selector) ? model_device(i).found.id : seen->devices[i].id);
        *next++ = words[i];
        if (strchr(selector, ':'))
            continue;
        char *const colon = strchr(words[i], ':');
        *next++ = strcmp(words[i], "vulkan:llvmpipe") == 0 ? "lavapipe" : colon + 1;
        *colon = '\0';
    }
    const char *const guess =
        words && names && !strpbrk(selector, "*?[") ? tx_name_suggest(names, selector) : NULL;
    const tx_path text = guess ? tx_path_format("; did you mean %s?", guess) : tx_path_format(";");
    free(words);
    free(names);
    return text;
}

static tx_status select_devices(choice *const self, const char *const selector, tx_error *const error)
{
    self->matched = false;
    self->reasons[0] = '\0';
    if (selects_recordings(selector))
        TX_TRY(offer_recordings(self, selector, error));
    else
        TX_TRY((selects_models(selector) ? offer_models : offer_drivers)(self, selector, error));
    if (self->matched)
        return TX_OK;
    return TX_FAIL(error, TX_UNSUPPORTED, "no usable device matches \"%s\"%s%s 'texact devices%s' lists them",
                   selector, self->reasons,
                   self->reasons[0] ? ";" : suggestion(&self->set->seen, selector).text,
                   selects_models(selector) ? " --models" : "");
}

static void note_environment(tx_device_set *const set)
{
    tx_lines lines = {.rest = set->seen.environment};
    for (char *line = tx_lines_next(&lines); line; line = tx_lines_next(&lines)) {
        char *const equals = strchr(line, '=');
        if (!equals)
            continue;
        *equals = '\0';
        json_object_set_new(set->environment, line, tx_json_text(equals + 1));
    }
}

static tx_status discover(const tx_device_request *const request, tx_device_set *const set,
                          tx_error *const error)
{
    tx_device_search search = {.timeout = tx_max(request->timeout, TX_LEAST_START_SECONDS),
                               .validate = request->validate};
    bool has_models = false;
    for (size_t i = 0; i < request->selector_count; i++) {
        const char *const selector = request->selectors[i];
        has_models |= selects_models(selector);
        if (!selects_models(selector) && !selects_recordings(selector))
            snprintf(search.selectors[search.selector_count++], TX_ID_SIZE, "%s", selector);
    }
    const bool wants_drivers = search.selector_count > 0 || request->selector_count == 0;
    if (wants_drivers && request->worker)
        TX_TRY(tx_link_open(request->worker, &search, set->log, &set->link, &set->seen, error));
    else if (wants_drivers)
        TX_TRY(tx_discover(&search, set->log, &set->seen, error));
    else if (has_models)
        tx_driver_environment(set->seen.environment, sizeof set->seen.environment);
    note_environment(set);
    return TX_OK;
}

static tx_status choose(choice *const self, tx_error *const error)
{
    const tx_device_request *const request = self->request;
    TX_TRY(discover(request, self->set, error));
    /* Recordings come last, so that a driver keeps its own id beside a recording of it. */
    for (int recorded = 0; recorded < 2; recorded++)
        for (size_t i = 0; i < request->selector_count; i++)
            if (selects_recordings(request->selectors[i]) == recorded)
                TX_TRY(select_devices(self, request->selectors[i], error));
    return request->selector_count ? TX_OK : select_devices(self, "*", error);
}

tx_status tx_device_set_create(const tx_device_request *const request, tx_device_set *const out,
                               tx_error *const error)
{
    choice self = {.request = request, .set = out};
    *out = (tx_device_set){.environment = json_object(),
                           .log = tx_driver_log_create(request->shows_driver_output)};
    if (request->expected &&
        regcomp(&self.expected, request->expected, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
        return TX_FAIL(error, TX_INVALID, "--expect-device: \"%s\" is not a regular expression",
                       request->expected);
    const tx_status status = choose(&self, error);
    if (request->expected)
        regfree(&self.expected);
    return status;
}

void tx_device_set_destroy(tx_device_set *const set)
{
    for (size_t i = 0; i < set->count; i++) {
        tx_worker_stop(&set->items[i].driver.worker, NULL);
        tx_recorder_destroy(&set->items[i].recorder);
    }
    tx_link_destroy(&set->link);
    tx_recordings_destroy(&set->recordings);
    json_decref(set->environment);
    free(set->items);
    free(set->seen.devices);
    free(set->left_out);
    tx_driver_log_destroy(&set->log);
    *set = (tx_device_set){0};
}
