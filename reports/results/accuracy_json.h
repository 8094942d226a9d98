/* Accuracy in results.json. A record keeps its bins, so that a device's figures can always be made afresh. */
#ifndef TX_ACCURACY_JSON_H
#define TX_ACCURACY_JSON_H

#include "conformance/judge/accuracy.h"
#include "reports/results/results.h"

/* Sets a record's "accuracy", if there is any. */
void tx_json_set_accuracy(json_t *record, const tx_accuracy *accuracy);

/* Whether a run's figures are from this version's experiment. Older ones are of whatever cases happened to
 * pass. */
bool tx_accuracy_is_comparable(const tx_results *results);

/* A new object with a device's figures, by measure. A measure that lacks any of its cases has none, since the
 * rest could flatter it. */
json_t *tx_device_accuracy(const tx_results *results, size_t device);

/* A new object with the reason for each measure that has no figures. */
json_t *tx_device_unmeasured(const tx_results *results, size_t device);

/* One of the figures, such as "p99", or NaN if there is none. */
double tx_accuracy_figure(const json_t *accuracy, tx_measure measure, const char *key);

#endif
