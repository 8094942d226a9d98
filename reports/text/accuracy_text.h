/* Accuracy as tables. */
#ifndef TX_ACCURACY_TEXT_H
#define TX_ACCURACY_TEXT_H

#include "reports/results/accuracy_json.h"

/* Each measure's 99th percentile, for a terminal. Device names take `width` columns, and the rest 48. */
void tx_accuracy_print(FILE *stream, const tx_results *results, int width);

#define TX_ACCURACY_MARKDOWN_HEAD                                                                           \
    "\n| device | measure | unit | median | 99% | max | signed mean | values | strict bound | legal bound " \
    "| note |\n|---|---|---|--:|--:|--:|--:|--:|--:|--:|---|\n"

/* One device's rows under that head. */
void tx_accuracy_print_markdown(FILE *stream, const tx_results *results, size_t device, const char *label);

#endif
