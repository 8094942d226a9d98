/* The "texture" object of a case file. */
#ifndef TX_TEXTURE_READER_H
#define TX_TEXTURE_READER_H

#include "conformance/files/json/json_in.h"

/* Leaves *out alone if the node is absent. The caller destroys what it holds, even after a failure. Returns
 * whether a file asks for levels to be generated that cannot be. */
bool tx_read_texture(const tx_node *node, tx_texture **out);

/* object["format"], by either of its names. */
tx_format tx_get_format(const tx_node *object, tx_format fallback);

/* Each fills a level for each item of the list, which must not have more than the texture. */
void tx_read_levels(const tx_node *levels, const tx_texture *texture);
void tx_read_hex_levels(const tx_node *levels, tx_texture *texture);

#endif
