/* A draw's "blend" and "write_mask". */
#ifndef TX_BLEND_JSON_H
#define TX_BLEND_JSON_H

#include "conformance/files/json/json_in.h"

void tx_read_blend(const tx_node *node, tx_draw *draw);
void tx_write_blend(json_t *object, const tx_draw *draw);

#endif
