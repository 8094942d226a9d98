/* From the strings that a driver reports to a short name that says what is underneath. */
#ifndef TX_NAMING_H
#define TX_NAMING_H

#include <texact/device.h>

/* Fills info->name from info->renderer, and sets info->software and info->virtual_gpu where that shows them.
 * Names info->vendor from the vendor id, if it is empty. */
void tx_name_device(tx_device_info *info);

/* Adds a driver's name before or after info->name, unless that already has it. */
void tx_prefix_name(tx_device_info *info, const char *word);
void tx_suffix_name(tx_device_info *info, const char *word);

/* "zink", "angle" and the like if the renderer translates to another driver; else NULL. */
const char *tx_layer_of(const char *renderer);

/* "Intel(R) UHD Graphics 620 (KBL GT2)" becomes "intel-uhd-graphics-620". Brackets hold versions, and are
 * dropped unless asked for. */
void tx_slug(const char *text, bool with_brackets, char *slug, size_t size);

/* Whether the text has the phrase, in any letter case, and not as a part of a longer word. */
bool tx_mentions(const char *text, const char *phrase);

bool tx_device_has_uuid(const tx_device_info *info);

#endif
