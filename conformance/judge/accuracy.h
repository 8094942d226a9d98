/* How far results are from exact ones, each kind of error in its own unit, on the cases of one fixed
 * experiment. docs/accuracy.md defines them. */
#ifndef TX_ACCURACY_H
#define TX_ACCURACY_H

#include "conformance/judge/distribution.h"
#include "conformance/judge/judge.h"

/* Figures compare only within one. Raise it when a measure or its cases change. */
#define TX_EXPERIMENT 1

typedef enum tx_measure {
    TX_MEASURE_POSITION,
    TX_MEASURE_FILTER_UNORM8,
    TX_MEASURE_FILTER_FLOAT16,
    TX_MEASURE_FILTER_FLOAT32,
    TX_MEASURE_SRGB_DECODE,
    TX_MEASURE_BC_DECODE,
    TX_MEASURE_LOD,
    TX_MEASURE_MIP_WEIGHT,
    TX_MEASURE_ANISOTROPY,
    TX_MEASURE_INTERPOLATION,
    TX_MEASURE_BLEND_UNORM8,
    TX_MEASURE_COUNT
} tx_measure;

typedef struct tx_measure_info {
    const char *name, *unit, *title;
    const char *heading, *short_unit; /* of at most 7 letters */
    size_t cases;
    tx_stage stage;
    int32_t channels; /* the first so many are measured */
    double scale;     /* from a difference of values to the unit */
} tx_measure_info;

extern const tx_measure_info tx_measures[TX_MEASURE_COUNT];

/* The measure that a catalogue case is for, or TX_MEASURE_COUNT. */
tx_measure tx_measure_of(const char *name);

typedef struct tx_accuracy {
    tx_measure measure;
    tx_distribution errors;
    double strict, legal; /* the largest errors that those envelopes hold */
} tx_accuracy;

/* For a case of the catalogue, whatever its verdict. It gives no errors unless the case is one of the
 * experiment's, nor where the stage was texact's own work or the pixels came through a coarse file. */
tx_status tx_accuracy_measure(const tx_evidence *evidence, tx_accuracy *out, tx_error *error);

#endif
