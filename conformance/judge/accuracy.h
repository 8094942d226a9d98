/* How far legal results are from exact ones, each kind of error in its own unit. docs/accuracy.md defines
 * them. */
#ifndef TX_ACCURACY_H
#define TX_ACCURACY_H

#include "conformance/judge/distribution.h"
#include "conformance/judge/judge.h"

typedef enum tx_measure {
    TX_MEASURE_FILTER_UNORM8,
    TX_MEASURE_FILTER_FLOAT32,
    TX_MEASURE_LOD,
    TX_MEASURE_MIP_WEIGHT,
    TX_MEASURE_SRGB_DECODE,
    TX_MEASURE_INTERPOLATION,
    TX_MEASURE_BLEND_UNORM8,
    TX_MEASURE_COUNT
} tx_measure;

typedef struct tx_measure_info {
    const char *name, *unit, *title;
    const char *heading, *short_unit; /* of at most 7 letters */
} tx_measure_info;

extern const tx_measure_info tx_measures[TX_MEASURE_COUNT];

/* A case gives data for one measure at most. */
typedef struct tx_accuracy {
    tx_measure measure;
    tx_distribution errors;
} tx_accuracy;

/* Gives no errors for a failure, or where the stage measured was texact's own work. */
tx_status tx_accuracy_measure(const tx_evidence *evidence, const tx_judgement *judgement, tx_accuracy *out,
                              tx_error *error);

#endif
