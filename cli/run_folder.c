#include "run_folder.h"
#include "compare.h"
#include "findings.h"
#include "journal.h"
#include "json_out.h"
#include "record.h"
#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

/* Only variables that steer drivers are recorded: a CI job's others may be secrets. */
static json_t *driver_environment(void)
{
    static const char *const STEERING[] = {
        "VK_*",           "MESA_*",     "GALLIUM_*",       "GALLIVM_*",  "LP_*",   "LIBGL_*",   "SOFTPIPE_*",
        "ZINK_*",         "EGL_*",      "__EGL_*",         "__GL_*",     "__NV_*", "DRI_PRIME", "OCL_*",
        "OPENCL_*",       "POCL_*",     "RUSTICL_*",       "OCLGRIND_*", "RADV_*", "ACO_*",     "AMD_DEBUG",
        "AMD_VULKAN_ICD", "ANV_*",      "INTEL_DEBUG",     "NIR_*",      "TU_*",   "PAN_*",     "NVK_*",
        "DRAW_*",         "LD_PRELOAD", "LD_LIBRARY_PATH", "TEXACT_*"};
    json_t *const object = json_object();
    for (char **entry = environ; *entry; entry++) {
        char name[128];
        const char *const value = strchr(*entry, '=');
        snprintf(name, sizeof name, "%.*s", (int)strcspn(*entry, "="), *entry);
        const bool secret = strstr(name, "TOKEN") || strstr(name, "SECRET") || strstr(name, "PASSWORD") ||
                            strstr(name, "_KEY");
        for (size_t i = 0; i < TX_COUNT(STEERING) && value && !secret; i++)
            if (fnmatch(STEERING[i], name, 0) == 0)
                json_object_set_new(object, name, tx_json_text(value + 1));
    }
    return object;
}

json_t *cli_run_header(const cli_arguments *const arguments, const tx_manifest *const manifest,
                       const tx_digest *const selection, const size_t cases, const int32_t fraction,
                       const int32_t start, const bool strict)
{
    char started[32];
    struct tm now;
    strftime(started, sizeof started, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(const time_t){time(NULL)}, &now));
    return json_pack("{s:i, s:s, s:s, s:s, s:s, s:b, s:{s:s, s:I}, s:i, s:i, s:b, s:o, s:[]}", "format",
                     TX_RESULTS_FORMAT_VERSION, "texact", TX_VERSION, "manifest", manifest->digest.hex,
                     "started", started, "profile", strict ? "strict" : "legal", "validated",
                     cli_value(arguments, "validate") != NULL, "selection", "digest", selection->hex, "cases",
                     (json_int_t)cases, "fraction", fraction, "fraction_start", start, "complete", false,
                     "environment", driver_environment(), "devices");
}

void cli_header_add_devices(json_t *const header, const cli_device_set *const devices)
{
    for (const cli_device *device = devices->items; device < devices->items + devices->count; device++) {
        json_t *const record = tx_device_record(device->found.id, &device->found.info), *const added =
                                                                                            json_array();
        for (int i = 0; i < 2; i++)
            if (device->found.location.environment[i][0])
                json_array_append_new(added, tx_json_text(device->found.location.environment[i]));
        json_object_set_new(record, "environment_added", added);
        json_array_append_new(json_object_get(header, "devices"), record);
    }
    json_t *const unusable = json_array();
    for (const tx_found_device *found = devices->seen.devices;
         found < devices->seen.devices + devices->seen.count; found++)
        if (found->unusable.message[0])
            json_array_append_new(unusable, json_pack("{s:s, s:o}", "id", found->id, "reason",
                                                      tx_json_text(found->unusable.message)));
    json_object_set_new(header, "unusable", unusable);
}

tx_status cli_claim_folder(const char *const folder, int *const lock, tx_error *const error)
{
    TX_TRY(tx_folder_make(folder, error));
    *lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*lock < 0)
        return TX_FAIL(error, TX_IO, "%s: cannot open the folder: %s", folder, strerror(errno));
    /* A file system without locks is no reason to stop. */
    if (flock(*lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return TX_FAIL(error, TX_INVALID, "%s: another run is writing here; choose another --out", folder);
    return TX_OK;
}

static void remove_file(const char *const folder, const char *const name)
{
    const tx_path path = tx_path_format("%s/%s", folder, name);
    remove(path.text);
}

tx_status cli_clear_folder(const char *const folder, tx_error *const error)
{
    static const char *const FILES[] = {TX_RESULTS_FILE, TX_JOURNAL_FILE, "results.csv", "failures.csv",
                                        "junit.xml",     "summary.md",    "report.html"};
    tx_results old;
    tx_error cause;
    if (tx_journal_recover(folder, &old, &cause) != TX_OK)
        return TX_FAIL(
            error, TX_INVALID,
            "%s holds results that texact cannot read, and will not replace (%s); choose another --out",
            folder, cause.message);
    for (const tx_result *result = old.items; result < old.items + old.count; result++) {
        if (!tx_images_path_is_safe(result->images))
            continue;
        const tx_path images = tx_path_format("%s/%s", folder, result->images),
                      device = tx_path_beside(images.text, "");
        for (const char *const *file = tx_record_image_files; *file; file++)
            remove_file(images.text, *file);
        rmdir(images.text);
        rmdir(device.text);
    }
    for (size_t i = 0; i < TX_COUNT(FILES) && old.header; i++)
        remove_file(folder, FILES[i]);
    tx_results_destroy(&old);
    return TX_OK;
}

static tx_status adopt(const cli_plan *const plan, const tx_results *const old, tx_results *const results,
                       tx_error *const error)
{
    const char *conflict = tx_results_conflict(results->header, old->header);
    if (!json_equal(json_object_get(results->header, "fraction_start"),
                    json_object_get(old->header, "fraction_start")))
        conflict = "another --fraction-start";
    if (!json_equal(json_object_get(results->header, "environment"),
                    json_object_get(old->header, "environment")))
        conflict = "other driver variables";
    if (conflict)
        return TX_FAIL(error, TX_INVALID,
                       "%s: cannot resume: that run had %s; repeat its command, or leave out --resume",
                       plan->folder, conflict);
    for (size_t device = 0; device < tx_results_device_count(old); device++) {
        json_t *const probe = json_object_get(tx_results_device(old, device), "probe");
        if (probe)
            json_object_set(tx_results_device(results, device), "probe", probe);
    }
    for (const tx_result *result = old->items; result < old->items + old->count; result++) {
        /* The skips may have changed since. */
        if (strcmp(result->cause, CLI_LISTED_SKIP) == 0)
            continue;
        json_t *const record = tx_result_record(result);
        cli_apply_gate(plan->gating, &plan->devices->items[result->device], record);
        const tx_status status = tx_results_add(results, plan->folder, record, error);
        json_decref(record);
        TX_TRY(status);
    }
    fprintf(stderr, "Resuming after %zu results.\n", results->count);
    return TX_OK;
}

tx_status cli_resume(const cli_plan *const plan, tx_results *const results, tx_error *const error)
{
    tx_results old;
    TX_TRY(tx_journal_recover(plan->folder, &old, error));
    const tx_status status = old.count ? adopt(plan, &old, results, error) : TX_OK;
    tx_results_destroy(&old);
    return status;
}

tx_status cli_conclude(const tx_results *const results, const char *const folder, tx_error *const error)
{
    const tx_path report = tx_path_format("%s/report.html", folder);
    char conclusion[1100];
    tx_summary_print(stdout, results);
    TX_TRY(tx_results_write(results, folder, error));
    TX_TRY(tx_report_write(&(const tx_report_run){results, folder}, 1, report.text, error));
    tx_summary_conclusion(results, conclusion, sizeof conclusion);
    printf("\nReport: %s\n%s\n", report.text, conclusion);
    return TX_OK;
}
