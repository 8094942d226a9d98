/* The two files of a recording that are not images. docs/recordings.md defines them. */
#ifndef TX_ENTRIES_H
#define TX_ENTRIES_H

#include "conformance/files/digest.h"
#include "conformance/files/warning.h"
#include "drivers/host/attempt.h"
#include "drivers/host/discovery.h"

#include <jansson.h>

#define TX_RECORDING_FORMAT_VERSION 1
#define TX_RECORDING_FILE "recording.json"
#define TX_ENTRIES_FILE "cases.jsonl"
#define TX_MOST_RECORDED_TEXT ((size_t)64 << 20)

/* An inquiry is a case of the probe, of a known bug or of an experiment. It is known by its inputs alone. */
typedef enum tx_case_role { TX_CASE_OF_RUN, TX_CASE_OF_INQUIRY } tx_case_role;

/* Where an entry's image is, without its ending. */
tx_path tx_entry_stem(const json_t *entry);

/* `name` is NULL for an inquiry, and `inputs` for the closing of the device. */
json_t *tx_entry_of(const char *name, const tx_digest *inputs, const tx_attempt *attempt);

/* All but the image, of an entry that has been parsed. */
void tx_entry_to_attempt(json_t *entry, tx_attempt *out);

/* Each parser frees its text. */

/* Puts each entry in an object, under its stem. Of two for one case, the later holds. */
tx_status tx_entries_parse(const char *path, tx_bytes *text, json_t *entries, tx_error *error);

/* Changes what the text gives of the device, and adds to the environment. */
tx_status tx_description_parse(const char *path, tx_bytes *text, const tx_warner *warner,
                               tx_found_device *device, json_t *environment, tx_error *error);
json_t *tx_description_of(const tx_found_device *device, json_t *environment);

#endif
