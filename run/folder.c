#include "run/folder.h"

#include "conformance/files/authorship.h"
#include "reports/comparison/report.h"
#include "reports/results/journal.h"
#include "reports/results/record_images.h"
#include "reports/text/findings.h"
#include "run/header.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define REMEDY "move it, or choose another --out"
#define LOG_FILE "drivers.log"

/* The last two vouch for the CSV files, so they are the last to go. */
static const char *const FILES[] = {"summary.md",  "junit.xml",    "report.html",   LOG_FILE,
                                    "results.csv", "failures.csv", TX_RESULTS_FILE, TX_JOURNAL_FILE};

static tx_path path_in(const char *const folder, const char *const name)
{
    return tx_path_format("%s/%s", folder, name);
}

/* A CSV file has no room for a mark. It is ours if it lies beside our results and reads as deqp-runner's
 * lines. */
static bool is_our_csv(const char *const path, const tx_results *const beside)
{
    tx_bytes text;
    tx_baseline parsed;
    if (!beside->header || !tx_path_ends_with(path, ".csv") ||
        tx_file_read(path, TX_MAX_TEXT_BYTES, &text, NULL) != TX_OK)
        return false;
    const bool has_comment = text.data[0] == '#' || strstr((const char *)text.data, "\n#");
    if (tx_baseline_parse(path, (char *)text.data, &parsed, NULL) != TX_OK)
        return false;
    tx_baseline_destroy(&parsed);
    return !has_comment;
}

/* Reads what a folder holds, and fails if any of the names that we write is taken by something else. */
static tx_status inspect(const char *const folder, tx_results *const held, tx_error *const error)
{
    tx_error cause;
    if (tx_journal_recover(folder, held, &cause) != TX_OK ||
        (held->header && !json_object_get(held->header, "devices")))
        return TX_FAIL(error, TX_INVALID, "%s exists, and holds no results that texact can read; " REMEDY,
                       path_in(folder, tx_file_exists(path_in(folder, TX_JOURNAL_FILE).text)
                                           ? TX_JOURNAL_FILE
                                           : TX_RESULTS_FILE)
                           .text);
    const bool read_results = held->header && !tx_file_exists(path_in(folder, TX_JOURNAL_FILE).text);
    for (size_t i = 0; i < TX_COUNT(FILES); i++) {
        const tx_path file = path_in(folder, FILES[i]);
        if (!is_our_csv(file.text, held) && !(read_results && strcmp(FILES[i], TX_RESULTS_FILE) == 0))
            TX_TRY(tx_check_replaceable(file.text, REMEDY, error));
    }
    return TX_OK;
}

/* Moves a file to another folder, or removes it if `to` is NULL. */
static tx_status move_file(const char *const from, const char *const to, const char *const name,
                           tx_error *const error)
{
    const tx_path source = path_in(from, name), target = path_in(to ? to : "", name);
    if (!tx_file_exists(source.text))
        return TX_OK;
    if (to)
        TX_TRY(tx_folder_make(tx_path_beside(target.text, ".").text, error));
    if ((to ? rename(source.text, target.text) : unlink(source.text)) != 0)
        return TX_FAIL(error, TX_IO, "%s: cannot %s: %s", source.text, to ? "move" : "remove",
                       strerror(errno));
    return TX_OK;
}

/* Moves the files of the results that `from` holds, or removes them if `to` is NULL. Folders go only once
 * empty. */
static tx_status move_results(const char *const from, const char *const to, const tx_results *const held,
                              tx_error *const error)
{
    for (const tx_result *result = held->items; result < held->items + held->count; result++) {
        if (!tx_images_path_is_safe(result->images))
            continue;
        for (const char *const *file = tx_record_image_files; *file; file++)
            TX_TRY(move_file(from, to, path_in(result->images, *file).text, error));
        const tx_path images = path_in(from, result->images);
        rmdir(images.text);
        rmdir(tx_path_beside(images.text, "").text);
        rmdir(path_in(from, "images").text);
    }
    for (size_t i = 0; i < TX_COUNT(FILES); i++)
        TX_TRY(move_file(from, to, FILES[i], error));
    return TX_OK;
}

static bool has_judged(const tx_results *const results)
{
    for (size_t i = 0; i < results->count; i++)
        if (results->items[i].verdict != TX_SKIP)
            return true;
    return false;
}

static tx_status rearrange(const tx_run_folder *const folder, const tx_results *const held,
                           const tx_results *const previous, tx_error *const error)
{
    const tx_path aside = path_in(folder->path, TX_PREVIOUS_FOLDER);
    const bool outranks = has_judged(held) || (held->count && !previous->count);
    if (folder->keeps_results && (outranks || !previous->count))
        return TX_OK;
    if (outranks) {
        TX_TRY(move_results(aside.text, NULL, previous, error));
        return move_results(folder->path, aside.text, held, error);
    }
    TX_TRY(move_results(folder->path, NULL, held, error));
    if (!folder->keeps_results)
        return TX_OK;
    TX_TRY(move_results(aside.text, folder->path, previous, error));
    rmdir(aside.text);
    return TX_OK;
}

static tx_status make_room(tx_run_folder *const folder, tx_error *const error)
{
    tx_results held = {0}, previous = {0};
    tx_status status = inspect(folder->path, &held, error);
    if (status == TX_OK)
        status = inspect(path_in(folder->path, TX_PREVIOUS_FOLDER).text, &previous, error);
    if (status == TX_OK)
        status = rearrange(folder, &held, &previous, error);
    folder->all_ours = status == TX_OK;
    tx_results_destroy(&held);
    tx_results_destroy(&previous);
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
        if (tx_file_is_replaceable(file.text) &&
            tx_file_print(file.text, PRINTERS[i], results, NULL) != TX_OK)
            unlink(file.text);
    }
    const tx_path report = path_in(folder->path, "report.html");
    if (folder->all_ours)
        unlink(report.text);
}

tx_status tx_run_folder_claim(const char *const path, const bool keeps_results, tx_run_folder *const out,
                              tx_error *const error)
{
    *out = (tx_run_folder){.path = path, .lock = -1, .keeps_results = keeps_results};
    TX_TRY(tx_folder_make(path, error));
    out->lock = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (out->lock < 0)
        return TX_FAIL(error, TX_IO, "%s: cannot open the folder: %s", path, strerror(errno));
    /* A file system without locks is no reason to stop. */
    if (flock(out->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return TX_FAIL(error, TX_INVALID, "%s: another run is writing here; choose another --out", path);
    out->locked = true;
    TX_TRY(make_room(out, error));
    tx_results none = without_results("the run is still going, or it was killed.");
    write_summaries(out, &none);
    tx_results_destroy(&none);
    return TX_OK;
}

void tx_run_folder_release(tx_run_folder *const folder)
{
    if (folder->path && folder->lock >= 0)
        close(folder->lock);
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
        tx_results_write(&none, folder->path, NULL);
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
    const tx_path aside = path_in(folder->path, TX_PREVIOUS_FOLDER);
    tx_results previous = {0};
    if (inspect(aside.text, &previous, NULL) == TX_OK &&
        move_results(aside.text, NULL, &previous, NULL) == TX_OK)
        rmdir(aside.text);
    tx_results_destroy(&previous);
}

tx_status tx_run_folder_conclude(const tx_run_folder *const folder, const tx_results *const results,
                                 const tx_driver_log *const log, const bool hurries, tx_error *const error)
{
    const tx_path report = path_in(folder->path, "report.html");
    char conclusion[1100];
    tx_summary_print(stdout, results);
    if (!tx_driver_log_is_empty(log))
        TX_TRY(tx_file_print(path_in(folder->path, LOG_FILE).text, print_log, log, error));
    if (!hurries)
        TX_TRY(tx_report_write(&(const tx_report_run){results, folder->path}, 1, report.text, error));
    TX_TRY(tx_results_write(results, folder->path, error));
    if (has_judged(results) && json_is_true(json_object_get(results->header, "complete")))
        drop_previous(folder);
    mention_previous(folder);
    tx_summary_conclusion(results, conclusion, sizeof conclusion);
    if (!hurries)
        printf("\nReport: %s", report.text);
    printf("\n%s\n", conclusion);
    return TX_OK;
}
