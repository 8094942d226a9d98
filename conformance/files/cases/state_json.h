/* The settings of conformance/case/state.h, to and from JSON. */
#ifndef TX_STATE_JSON_H
#define TX_STATE_JSON_H

#include "conformance/case/state.h"
#include "conformance/files/json/json_in.h"

/* Whether the node is an object whose keys are all the table's, or in the NULL-ended list. */
bool tx_node_has_fields(const tx_node *node, const tx_fields *fields, const char *const other_keys[]);

/* Both pass over the rows that have their own syntax. A key that is absent leaves its field alone. */
void tx_read_fields(const tx_node *node, const tx_fields *fields, void *holder);
void tx_write_fields(json_t *object, const tx_fields *fields, const void *holder);

#endif
