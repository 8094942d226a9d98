#include "reports/results/journal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void print_journal(FILE *const stream, const void *const subject)
{
    const tx_results *const results = subject;
    json_dumpf(results->header, stream, JSON_COMPACT);
    fputc('\n', stream);
    for (size_t i = 0; i < results->count; i++)
        fprintf(stream, "%s\n", results->items[i].json);
}

tx_status tx_journal_open(const char *const folder, const tx_results *const results, FILE **const out,
                          tx_error *const error)
{
    const tx_path path = tx_path_format("%s/" TX_JOURNAL_FILE, folder);
    TX_TRY(tx_file_print(path.text, print_journal, results, error));
    *out = tx_file_open(path.text, "ab");
    return *out ? TX_OK : TX_FAIL(error, TX_IO, "%s: cannot write: %s", path.text, strerror(errno));
}

tx_status tx_journal_append(FILE *const journal, const tx_result *const result, tx_error *const error)
{
    if (fprintf(journal, "%s\n", result->json) > 0 && fflush(journal) == 0)
        return TX_OK;
    return TX_FAIL(error, TX_IO, TX_JOURNAL_FILE ": cannot write: %s", strerror(errno));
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
