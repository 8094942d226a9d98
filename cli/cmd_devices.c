#include "device.h"
#include "escape.h"
#include "json_out.h"
#include "record.h"

#include <string.h>

static void show(const tx_found_device *const found, json_t *const list)
{
    const tx_device_info *const info = &found->info;
    const bool usable = !found->unusable.message[0];
    if (list) {
        json_t *const record = tx_device_record(found->id, info);
        json_object_set_new(record, "usable", json_boolean(usable));
        if (!usable)
            json_object_set_new(record, "reason", tx_json_text(found->unusable.message));
        json_array_append_new(list, record);
        return;
    }
    const tx_path about = !usable ? tx_path_format("unusable: %s", found->unusable.message)
                          : info->simulated
                              ? tx_path_format("simulated: %s", info->renderer)
                              : tx_path_format("%s; %s; %s%s", info->api_version, info->renderer,
                                               info->driver, info->software ? "; software" : "");
    printf("%-*s ", info->simulated ? 34 : 20, found->id);
    tx_print_plain(stdout, about.text);
    putchar('\n');
}

static int run(const cli_arguments *const arguments)
{
    const bool models = cli_value(arguments, "models") != NULL;
    cli_device_set set;
    tx_error error;
    tx_status status = models ? cli_find_devices((const char *const[]){"model:*"}, 1, 0, false, &set, &error)
                              : cli_devices_from(arguments, &set, &error);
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
    cli_device_set_destroy(&set);
    return cli_exit(status, &error);
}

const cli_command cli_devices = {"devices",
                                 "",
                                 "Lists the devices, and why any is unusable.",
                                 "texact devices --json",
                                 0,
                                 0,
                                 run,
                                 {{"json", NULL, "print JSON", 0},
                                  {"models", NULL, "list the simulated devices instead", 0},
                                  CLI_TIMEOUT_OPTION}};
