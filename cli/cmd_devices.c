#include "cli/options.h"
#include "conformance/files/json/json_out.h"
#include "reports/results/record.h"
#include "util/text/text.h"

#include <string.h>

static void show(const tx_found_device *const found, json_t *const list)
{
    const tx_device_info *const info = &found->info;
    const bool usable = !found->unusable.message[0];
    if (list) {
        json_t *const record = tx_device_record(found->id, info);
        if (found->system.text[0])
            json_object_set_new(record, "system", tx_json_text(found->system.text));
        json_object_set_new(record, "usable", json_boolean(usable));
        if (!usable)
            json_object_set_new(record, "reason", tx_json_text(found->unusable.message));
        json_array_append_new(list, record);
        return;
    }
    const char *const kind = info->simulated     ? "simulated"
                             : info->software    ? "software"
                             : info->virtual_gpu ? "virtual GPU"
                                                 : "hardware";
    const tx_path about = usable
                              ? tx_path_format("%s\n%s; %s", info->renderer, info->api_version, info->driver)
                              : tx_path_format("%s", found->unusable.message);
    printf("%s (%s)\n", found->id, usable ? kind : "unusable");
    for (const char *line = about.text; *line; line += strspn(line, "\n")) {
        tx_path shown = tx_path_format("%.*s", (int)strcspn(line, "\n"), line);
        line += strlen(shown.text);
        tx_text_sanitise(shown.text);
        fputs("    ", stdout);
        cli_print_wrapped(shown.text, 4, 4);
        if (found->info.simulated)
            break;
    }
}

static int run(const cli_arguments *const arguments)
{
    const bool models = cli_value(arguments, "models") != NULL;
    tx_device_request request;
    tx_device_set set = {0};
    tx_error error;
    tx_status status = cli_device_request(arguments, &request, &error);
    if (models)
        request.selectors[request.selector_count++] = "model:*";
    if (status == TX_OK)
        status = tx_device_set_create(&request, &set, &error);
    if (status == TX_OK || status == TX_UNSUPPORTED) {
        json_t *const list = cli_value(arguments, "json") ? json_array() : NULL;
        for (size_t i = 0; i < (models ? set.count : set.seen.count); i++)
            show(models ? &set.items[i].found : &set.seen.devices[i], list);
        json_t *const root = list ? json_pack("{s:i, s:o}", "format", 1, "devices", list) : NULL;
        if (root)
            tx_json_print(stdout, root);
        json_decref(root);
    }
    if (status == TX_UNSUPPORTED)
        status = TX_FAIL(&error, status, "no device is usable; install a GL, Vulkan or OpenCL driver");
    tx_device_set_destroy(&set);
    return cli_exit(status, &error);
}

const cli_command cli_devices = {
    .name = "devices",
    .operands = "",
    .summary = "Lists the devices, and why any is unusable.",
    .example = "texact devices --json",
    .run = run,
    .options = {{"json", NULL, "print JSON", 0},
                {"models", NULL, "list the simulated devices instead", 0},
                CLI_DRIVER_OPTIONS},
};
