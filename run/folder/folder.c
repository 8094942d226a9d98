#include "run/folder/folder.h"

#include "reports/comparison/report.h"
#include "reports/results/difference.h"
#include "reports/results/journal.h"
#include "reports/results/record_images.h"
#include "reports/text/findings.h"
#include "run/folder/header.h"

#include <errno.h>
#include <string.h>

#define REMEDY "move it, or choose another --out"
#define LOG_FILE "drivers.log"

/* The last two name the images, so they are the last to go. */
static const char *const FILES[] = {"summary.md",  "junit.xml",    "report.html",   LOG_FILE,
                                    "results.csv", "failures.csv", TX_RESULTS_FILE, TX_JOURNAL_FILE};

static tx_path path_in(const char *const folder, const char *const name)
{
    return tx_path_format("%s/%s", folder, name);
}

/* Does something with a file. `to` is its path in another folder, or NULL. */
typedef tx_status file_action(const tx_guard *guard, const char *path, const char *to, tx_error *error);

/* The results that a folder holds. They may have no header. */
typedef struct holding {
    const tx_guard *guard;
    tx_path folder;
    tx_results results;
} holding;

static tx_status act(const holding *const held, file_action *const action, const char *const to,
                     const char *const name, tx_error *const error)
{
    return action(held->guard, path_in(held->folder.text, name).text, to ? path_in(to, name).text : NULL,
                  error);
}

/* Folders of images go once they are empty. */
static tx_status for_each_file(const holding *const held, file_action *const action, const char *const to,
                               tx_error *const error)
{
    const tx_results *const results = &held->results;
    for (const tx_result *result = results->items; result < results->items + results->count; result++) {
        if (!tx_images_path_is_safe(result->images))
            continue;
        for (const char *const *file = tx_record_image_files; *file; file++)
            TX_TRY(act(held, action, to, path_in(result->images, *file).text, error));
        const tx_path images = path_in(held->folder.text, result->images);
        tx_folder_remove_if_empty(images.text);
        tx_folder_remove_if_empty(tx_path_beside(images.text, "").text);
        tx_folder_remove_if_empty(path_in(held->folder.text, "images").text);
    }
    for (size_t i = 0; i < TX_COUNT(FILES); i++)
        TX_TRY(act(held, action, to, FILES[i], error));
    return TX_OK;
}

static tx_status move_or_remove(const tx_guard *const guard, const char *const path, const char *const to,
                                tx_error *const error)
{
    return to ? tx_output_move(guard, path, to, error) : tx_output_remove(guard, path, error);
}

/* Removes them if `to` is NULL. Images that are not ours stay where they are. */
static tx_status move_results(const holding *const held, const char *const to, tx_error *const error)
{
    return for_each_file(held, move_or_remove, to, error);
}

static tx_status keep_and_adopt(const tx_guard *const guard, const char *const path, const char *const to,
                                tx_error *const error)
{
    if (tx_guard_is_input(guard, path) || tx_provenance_of(path) != TX_UNLISTED)
        return TX_OK;
    TX_TRY(tx_output_copy(NULL, path, to, error));
    return tx_output_adopt(path, error);
}

/* texact 0.1 wrote no ledger, and a CI system's artifact may have lost it. */
static bool lacks_ledger(const holding *const held)
{
    const char *const last =
        tx_file_exists(path_in(held->folder.text, TX_RESULTS_FILE).text) ? TX_RESULTS_FILE : "junit.xml";
    return held->results.header && tx_provenance_of(path_in(held->folder.text, last).text) == TX_UNLISTED;
}

static tx_status adopt_folder(const tx_run_folder *const folder, const holding *const held,
                              tx_error *const error)
{
    tx_path kept = path_in(folder->path, TX_KEPT_FOLDER);
    for (int number = 2; tx_file_exists(kept.text); number++)
        kept = tx_path_format("%s/" TX_KEPT_FOLDER "-%d", folder->path, number);
    TX_TRY(for_each_file(held, keep_and_adopt, kept.text, error));
    fprintf(stderr, "Nothing shows whether the results in %s have been edited, so a copy is kept in %s.\n",
            held->folder.text, kept.text);
    return TX_OK;
}

/* Reads what a folder holds, and fails if any of the names that we write is taken by something else. Destroy
 * the results whatever this returns. */
static tx_status inspect(const tx_run_folder *const folder, const tx_path path, holding *const out,
                         tx_error *const error)
{
    const tx_path journal = path_in(path.text, TX_JOURNAL_FILE);
    *out = (holding){.guard = &folder->guard, .folder = path};
    tx_error cause;
    if (tx_journal_recover(path.text, &out->results, &cause) != TX_OK ||
        (out->results.header && !json_object_get(out->results.header, "devices")))
        return TX_FAIL(error, TX_INVALID, "%s exists, and holds no results that texact can read; " REMEDY,
                       tx_file_exists(journal.text) ? journal.text
                                                    : path_in(path.text, TX_RESULTS_FILE).text);
    if (lacks_ledger(out))
        TX_TRY(adopt_folder(folder, out, error));
    /* A journal grows until the moment of a kill, so it is ours if it reads as one. */
    if (out->results.header)
        TX_TRY(tx_output_adopt(journal.text, error));
    for (size_t i = 0; i < TX_COUNT(FILES); i++)
        TX_TRY(tx_output_check(&folder->guard, path_in(path.text, FILES[i]).text, error));
    return TX_OK;
}

static bool has_judged(const tx_results *const results)
{
    for (size_t i = 0; i < results->count; i++)
        if (results->items[i].verdict != TX_SKIP)
            return true;
    return false;
}

static tx_status rearrange(const tx_run_folder *const folder, const holding *const held,
                           const holding *const previous, tx_error *const error)
{
    const bool outranks = has_judged(&held->results) || (held->results.count && !previous->results.count);
    if (folder->keeps_results && (outranks || !previous->results.count))
        return TX_OK;
    if (outranks) {
        TX_TRY(move_results(previous, NULL, error));
        return move_results(held, previous->folder.text, error);
    }
    TX_TRY(move_results(held, NULL, error));
    if (!folder->keeps_results)
        return TX_OK;
    TX_TRY(move_results(previous, folder->path, error));
    tx_folder_remove_if_empty(previous->folder.text);
    return TX_OK;
}

static tx_status make_room(tx_run_folder *const folder, tx_error *const error)
{
    holding held, previous = {0};
    tx_status status = inspect(folder, tx_path_format("%s", folder->path), &held, error);
    if (status == TX_OK)
        status = inspect(folder, path_in(folder->path, TX_PREVIOUS_FOLDER), &previous, error);
    if (status == TX_OK)
        status = rearrange(folder, &held, &previous, error);
    folder->all_ours = status == TX_OK;
    tx_results_destroy(&held.results);
    tx_results_destroy(&previous.results);
    return status;
}

static tx_results without_results(const char *const message)
{
    const tx_results results = {
        .header = tx_header_create(&(const tx_run_description){.fraction = 1, .fraction_start = 1})};
    tx_header_set_error(results.header, message);
    return results;
}

/* A stale summary that cannot be rewritten, as on a full disk, must at least not stay. */
static void write_summaries(const tx_run_folder *const folder, const tx_results *const results)
{
    static tx_printer *const PRINTERS[] = {tx_summary_print_markdown, tx_results_print_junit};
    for (size_t i = 0; i < TX_COUNT(PRINTERS); i++) {
        const tx_path file = path_in(folder->path, FILES[i]);
        if (tx_output_print(&folder->guard, file.text, PRINTERS[i], results, NULL) != TX_OK)
            tx_output_remove(&folder->guard, file.text, NULL);
    }
    if (folder->all_ours)
        tx_output_remove(&folder->guard, path_in(folder->path, "report.html").text, NULL);
}

tx_status tx_run_folder_claim(const tx_guard *const guard, const char *const path, const bool keeps_results,
                              tx_run_folder *const out, tx_error *const error)
{
    *out = (tx_run_folder){.path = path,
                           .guard = {.inputs = guard->inputs, .remedy = REMEDY},

                           .keeps_results = keeps_results};
    TX_TRY(tx_folder_make(path, error));
    out->lock = tx_folder_lock(path);
    if (out->lock == TX_NO_HANDLE && errno == EWOULDBLOCK)
        return TX_FAIL(error, TX_INVALID, "%s: another run is writing here; choose another --out", path);
    if (out->lock == TX_NO_HANDLE)
        return TX_FAIL(error, TX_IO, "%s: cannot open the folder: %s", path, strerror(errno));
    out->locked = true;
    TX_TRY(make_room(out, error));
    tx_results none = without_results("the run is still going, or it was killed.");
    write_summaries(out, &none);
    tx_results_destroy(&none);
    return TX_OK;
}

void tx_run_folder_release(tx_run_folder *const folder)
{
    if (folder->locked)
        tx_handle_close(folder->lock);
    *folder = (tx_run_folder){0};
}

static void mention_previous(const tx_run_folder *const folder)
{
    const tx_path aside = path_in(folder->path, TX_PREVIOUS_FOLDER);
    if (tx_file_exists(path_in(aside.text, TX_RESULTS_FILE).text) ||
        tx_file_exists(path_in(aside.text, TX_JOURNAL_FILE).text))
        fprintf(stderr, "The results of the run before are in %s.\n", aside.text);
}

void tx_run_folder_fail(const tx_run_folder *const folder, const char *const message)
{
    if (!folder->locked)
        return;
    tx_results none = without_results(message);
    const bool is_bare = !tx_file_exists(path_in(folder->path, TX_RESULTS_FILE).text) &&
                         !tx_file_exists(path_in(folder->path, TX_JOURNAL_FILE).text);
    if (folder->all_ours && is_bare)
        tx_results_write(&folder->guard, &none, folder->path, NULL);
    write_summaries(folder, &none);
    tx_results_destroy(&none);
    mention_previous(folder);
}

static void print_log(FILE *const stream, const void *const log)
{
    fputs("texact: what the drivers printed\n", stream);
    tx_driver_log_print(stream, log);
}

static void drop_previous(const tx_run_folder *const folder)
{
    holding previous;
    if (inspect(folder, path_in(folder->path, TX_PREVIOUS_FOLDER), &previous, NULL) == TX_OK &&
        move_results(&previous, NULL, NULL) == TX_OK)
        tx_folder_remove_if_empty(previous.folder.text);
    tx_results_destroy(&previous.results);
}

tx_status tx_run_folder_drop_journal(const tx_run_folder *const folder, tx_error *const error)
{
    tx_guard forceful = folder->guard;
    forceful.overwrites = true;
    return tx_output_remove(&forceful, path_in(folder->path, TX_JOURNAL_FILE).text, error);
}

tx_status tx_run_folder_conclude(const tx_run_folder *const folder, const tx_results *const results,
                                 const tx_driver_log *const log, const bool hurries, tx_error *const error)
{
    const tx_path report = path_in(folder->path, "report.html");
    char conclusion[1100];
    tx_summary_print(stdout, results);
    if (!tx_driver_log_is_empty(log))
        TX_TRY(tx_output_print(&folder->guard, path_in(folder->path, LOG_FILE).text, print_log, log, error));
    if (!hurries) {
        const tx_run_files files = {.path = tx_path_format("%s", folder->path)};
        tx_print_device_differences(stdout, results, &files);
        TX_TRY(tx_report_write(
            &folder->guard, &(const tx_report_request){&(const tx_report_run){results, &files}, .count = 1},
            report.text, error));
    }
    TX_TRY(tx_results_write(&folder->guard, results, folder->path, error));
    if (has_judged(results) && json_is_true(json_object_get(results->header, "complete")))
        drop_previous(folder);
    mention_previous(folder);
    tx_summary_conclusion(results, conclusion, sizeof conclusion);
    if (!hurries)
        printf("\nReport: %s", report.text);
    printf("\n%s\n", conclusion);
    return TX_OK;
}
