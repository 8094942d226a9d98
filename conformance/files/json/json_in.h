/* Reading JSON with messages that name the file, the place and the fix. The first mistake is kept and
 * later calls do no harm, so a reader checks the status only before it relies on what it has read. */
#ifndef TX_JSON_IN_H
#define TX_JSON_IN_H

#include "conformance/files/output.h"
#include "conformance/files/warning.h"

#include <jansson.h>

#define TX_MAX_NESTING 64

typedef struct tx_reader {
    const char *path;
    tx_status status;
    tx_error *error;
    tx_warner warner;
    const tx_guard *guard;   /* may be NULL */
    double work, work_limit; /* spent on the textures so far; 0 is no limit */
} tx_reader;

typedef struct tx_node {
    tx_reader *reader;
    json_t *value;                /* NULL if absent, or null */
    const struct tx_node *parent; /* must outlive this node */
    const char *key;              /* NULL for an array's item */
    size_t index;
} tx_node;

/* Parse UTF-8 text, or a file in any Unicode encoding. lenient_json.h says what they forgive. */
tx_status tx_json_parse(const char *path, const char *text, json_t **out, tx_error *error);
tx_status tx_json_read(const char *path, json_t **out, tx_error *error);

void tx_node_fail(const tx_node *node, const char *format, ...) TX_PRINTF(2, 3);

void tx_node_warn(const tx_node *node, const char *message);

/* Fails if so much more work would pass the limit. */
tx_status tx_check_work(const tx_reader *reader, double work, tx_error *error);

/* Adds to the reader's work, and fails at the node if that passes the limit. */
void tx_charge_work(const tx_node *node, double work);

/* Records a failed call's message at the node. Returns whether all is still well. */
bool tx_node_check(const tx_node *node, tx_status status, const tx_error *cause);

tx_node tx_node_key(const tx_node *object, const char *key);
tx_node tx_node_required(const tx_node *object, const char *key);
tx_node tx_node_item(const tx_node *array, size_t index);

/* Whether the node is present and an object with no key outside the NULL-ended list. */
bool tx_node_is_object(const tx_node *node, const char *const keys[]);

/* The same check as a warning, for files to which a later version may add keys. */
void tx_node_warn_of_other_keys(const tx_node *node, const char *const keys[]);

/* The length of a list of `least` to `most` items; 0 if it is absent or wrong. */
size_t tx_node_length(const tx_node *node, size_t least, size_t most);

/* Rounds a number, "nan", "inf", "-inf" or a hex float such as "0x1.8p-3" to binary32. */
float tx_node_float(const tx_node *node, float fallback);

/* Each reads object[key], or gives the fallback if it is absent. */
float tx_get_float(const tx_node *object, const char *key, float fallback);
int32_t tx_get_int(const tx_node *object, const char *key, int32_t least, int32_t most, int32_t fallback);
bool tx_get_bool(const tx_node *object, const char *key, bool fallback);
const char *tx_get_string(const tx_node *object, const char *key, const char *fallback);
unsigned tx_get_name(const tx_node *object, const char *key, const char *const names[], unsigned fallback);
unsigned tx_node_name(const tx_node *node, const char *const names[], unsigned fallback);

/* Each reads a list of `least` to `most` numbers, leaves the rest of `out` alone and returns how many. */
size_t tx_get_floats(const tx_node *object, const char *key, size_t least, size_t most, float *out);
size_t tx_get_ints(const tx_node *object, const char *key, size_t least, size_t most, int32_t *out);

/* Checks the "format" key of one of our files against the newest version that this build reads. */
void tx_check_format_version(const tx_node *root, int32_t newest);

#endif
