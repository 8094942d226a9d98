/* Accuracy in results.json. A record keeps its bins, so that a device's figures can always be made afresh. */
#ifndef TX_ACCURACY_JSON_H
#define TX_ACCURACY_JSON_H

#include "conformance/judge/accuracy.h"
#include "reports/results/results.h"

/* Sets a record's "accuracy", if there is any. */
void tx_json_set_accuracy(json_t *record, const tx_accuracy *accuracy);

/* A new object with the figures of all of a device's results, by measure. It is empty for older results. */
json_t *tx_device_accuracy(const tx_results *results, size_t device);

/* One of those figures, such as "p99", or NaN if there is none. */
double tx_accuracy_figure(const json_t *accuracy, tx_measure measure, const char *key);

#endif
