/* A run's results, and results.json as docs/results.md defines it. */
#ifndef TX_RESULTS_H
#define TX_RESULTS_H

#include "conformance/files/json/json_in.h"
#include "reports/gating/gate.h"

#define TX_RESULTS_FORMAT_VERSION 1
#define TX_RESULTS_FILE "results.json"
/* The message of a case that was not run because the user said so. */
#define TX_LISTED_SKIP "listed in --skips"

/* What summaries need of one result. The whole record stays as text, so that keys from any version survive.
 */
typedef struct tx_result {
    char *json; /* owns all the strings below as well */
    const char *name, *digest, *images;
    const char *cause;                    /* the diagnosis, or why there is no image; may be empty */
    const char *group;                    /* equal for results with one cause */
    const char *known_cause;              /* the baseline's */
    const char *known_bug;                /* the cause of the bugs that it was seen to match */
    const char *shortfall;                /* a warning's two figures; may be empty */
    const char *precision;                /* that a warning has too few `bits` of; may be empty */
    const char *format, *freedoms;        /* may be empty */
    const char *regression, *instability; /* as in a tx_record; may be empty */
    size_t device;                        /* its place in the header's list */
    tx_verdict verdict;
    tx_gate gate;
    tx_extent extent;
    bool bit_exact, kept;
    double bits, max_ulp, max_error, max_codes, pixels_differing, pixels_outside, seconds;
} tx_result;

typedef struct tx_results {
    json_t *header; /* all of the file but "results" */
    tx_result *items;
    size_t count, capacity;
} tx_results;

/* Copies a record, whose device must be in the header. `path` names its source in messages. */
tx_status tx_results_add(tx_results *results, const char *path, json_t *record, tx_error *error);

/* By case, then device. tx_results_find needs it. */
void tx_results_sort(tx_results *results);
const tx_result *tx_results_find(const tx_results *results, const char *name, size_t device);

/* `path` is a run's folder, or the file in it. The results come sorted. */
tx_status tx_results_read(const char *path, tx_results *out, tx_error *error);
tx_status tx_results_from_json(const char *path, json_t *json, tx_results *out, tx_error *error);
tx_path tx_results_folder(const char *path);
void tx_results_destroy(tx_results *results);

size_t tx_results_device_count(const tx_results *results);
json_t *tx_results_device(const tx_results *results, size_t device);

/* The device with this id, or the count if there is none. */
size_t tx_results_device_index(const tx_results *results, const char *id);

/* A string in an object, or "" if it is absent. */
const char *tx_text_at(const json_t *object, const char *key);

/* A record as JSON, which the caller releases. */
json_t *tx_result_record(const tx_result *result);

/* 0, 1 or 3, as a run exits. */
int tx_results_exit_status(const tx_results *results);
bool tx_results_judge_any(const tx_results *results);

/* Writes results.json, results.csv, failures.csv, junit.xml and summary.md. */
tx_status tx_results_write(const tx_guard *guard, const tx_results *results, const char *folder,
                           tx_error *error);
/* A tx_printer. */
void tx_results_print_junit(FILE *stream, const void *results);

/* "simulated", "software", "virtual" or "hardware". */
const char *tx_device_nature(const json_t *device);

#endif
