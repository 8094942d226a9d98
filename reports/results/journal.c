#include "reports/results/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>

static void print_journal(FILE *const stream, const void *const subject)
{
    const tx_results *const results = subject;
    json_dumpf(results->header, stream, JSON_COMPACT);
    fputc('\n', stream);
    for (size_t i = 0; i < results->count; i++)
        fprintf(stream, "%s\n", results->items[i].json);
}

tx_status tx_journal_open(const char *const folder, const tx_results *const results, int *const out,
                          tx_error *const error)
{
    const tx_path path = tx_path_format("%s/" TX_JOURNAL_FILE, folder);
    TX_TRY(tx_file_print(path.text, print_journal, results, error));
    *out = open(path.text, O_WRONLY | O_APPEND | O_CLOEXEC);
    return *out >= 0 ? TX_OK : TX_FAIL(error, TX_IO, "%s: cannot write: %s", path.text, strerror(errno));
}

tx_status tx_journal_append(const int journal, const tx_result *const result, tx_error *const error)
{
    const struct iovec parts[2] = {{result->json, strlen(result->json)}, {"\n", 1}};
    const ssize_t written = writev(journal, parts, 2);
    if (written == (ssize_t)parts[0].iov_len + 1)
        return TX_OK;
    return TX_FAIL(error, TX_IO, TX_JOURNAL_FILE ": cannot write: %s",
                   strerror(written < 0 ? errno : ENOSPC));
}

tx_status tx_journal_recover(const char *const folder, tx_results *const out, tx_error *const error)
{
    const tx_path path = tx_path_format("%s/" TX_JOURNAL_FILE, folder),
                  finished = tx_path_format("%s/" TX_RESULTS_FILE, folder);
    *out = (tx_results){0};
    if (!tx_file_exists(path.text))
        return tx_file_exists(finished.text) ? tx_results_read(folder, out, error) : TX_OK;
    tx_bytes text;
    TX_TRY(tx_file_read(path.text, TX_MAX_TEXT_BYTES, &text, error));
    tx_status status = TX_OK;
    /* A line without its end was cut off by the kill, and its case is simply run again. */
    for (char *line = (char *)text.data, *end = strchr(line, '\n'); end && status == TX_OK;
         line = end + 1, end = strchr(line, '\n')) {
        json_t *json;
        *end = '\0';
        status = tx_json_parse(path.text, line, &json, error);
        if (status == TX_OK && out->header)
            status = tx_results_add(out, path.text, json, error);
        if (!out->header)
            out->header = json_incref(json);
        json_decref(json);
    }
    free(text.data);
    tx_results_sort(out);
    if (status != TX_OK)
        tx_results_destroy(out);
    return status;
}
