/* One case's result on one device, and its form in results.json. */
#ifndef TX_RECORD_H
#define TX_RECORD_H

#include "conformance/diagnosis/diagnosis.h"
#include "conformance/diagnosis/freedoms.h"
#include "conformance/diagnosis/known_bugs.h"
#include "conformance/files/digest.h"
#include "conformance/judge/accuracy.h"
#include "reports/gating/gate.h"
#include "util/file.h"

#include <jansson.h>

/* The name of a result that no case has: the driver died or hung while its device was being closed. */
#define TX_CLOSING_CASE "texact.device.close"

/* All pointers are borrowed. */
typedef struct tx_record {
    const char *name, *device;
    tx_verdict verdict;

    /* Of a case without an image. */
    tx_error message;
    char driver_output[400];

    /* Of a judged one. */
    const tx_case *test;    /* NULL for any other */
    tx_judgement judgement; /* without its classes */
    tx_digest digest;
    tx_extent extent;
    uint32_t own_stages, own_map_stages[TX_NOTED_MAPS];
    bool diagnosed;
    tx_diagnosis diagnosis;
    bool traced;     /* by experiments on the device, whose outcome is the diagnosis's text */
    tx_path reduced; /* a small case file with the same cause, within the run's folder */
    tx_accuracy accuracy;
    tx_taken_freedoms freedoms;
    bool kept; /* its images were kept to be compared, whatever its verdict */
    char rule[160];
    tx_known_bug bugs[TX_MAX_KNOWN_BUGS];
    size_t bug_count;
    tx_path images; /* their folder, within the run's */

    /* Of a part of a run. */
    bool in_run;
    double seconds;
    char rerun[2 * TX_PATH_SIZE];
    bool retried;
    tx_verdict retry;
    char instability[200]; /* how the result changed on retry; empty if it did not */
    tx_gated gated;
} tx_record;

/* For a case with no image: skipped, crashed or timed out. */
tx_record tx_record_unjudged(const char *name, const char *device, tx_verdict verdict, const char *message);
/* `diagnosis` is NULL for a pass. */
tx_status tx_record_judged(const char *device, const tx_evidence *evidence, const tx_judgement *judgement,
                           const tx_diagnosis *diagnosis, tx_record *out, tx_error *error);

/* Makes its freedoms, if it has any, the diagnosis of a warning. */
void tx_record_name_freedoms(tx_record *record);

/* Makes its known bugs the diagnosis. */
void tx_record_blame_bugs(tx_record *record);

/* Each is NULL if memory runs out. */
json_t *tx_record_to_json(const tx_record *record);
json_t *tx_device_record(const char *id, const tx_device_info *info);

/* Replaces the gate of a stored record. */
void tx_json_set_gating(json_t *json, const tx_gated *gated);

/* Prints a stored record for a person: the verdict, the figures, the worst pixel and the cause. */
void tx_record_print(FILE *stream, const json_t *record);

#endif
