/* Evidence for the judge: legal devices must never fail, and broken ones must always. */
#ifndef TX_SELFTEST_H
#define TX_SELFTEST_H

#include "conformance/catalogue/catalogue.h"
#include "conformance/diagnosis/diagnosis.h"
#include "conformance/model/model.h"

typedef struct tx_alarm_tally {
    size_t judged, alarms;
    char first_alarm[TX_NAME_SIZE];
} tx_alarm_tally;

/* Runs every legal model over the catalogue, or its core. `tallies` has one zeroed entry for each. */
tx_status tx_selftest_legal(const tx_catalogue *catalogue, bool core_only, int32_t threads,
                            tx_alarm_tally *tallies, tx_error *error);

/* How a diagnosis stands to the planted fault. */
typedef enum tx_naming {
    TX_NAMED_RIGHT,
    TX_NAMED_IN_TIE,
    TX_NOT_NAMED,
    TX_NAMED_WRONG,
    TX_NAMING_COUNT
} tx_naming;

typedef struct tx_catch {
    char by_case[2][TX_NAME_SIZE];   /* a core case that catches it under Vulkan's rules, and under GL's; or
                                        empty */
    size_t namings[TX_NAMING_COUNT]; /* over several failing cases */
    tx_naming worst;                 /* of those */
    char worst_case[TX_NAME_SIZE];
    tx_diagnosis diagnosis; /* of that case */
} tx_catch;

/* The profile whose envelope a fault must leave, under Vulkan's rules or GL's. */
tx_profile tx_catching_profile(const tx_planted_fault *planted, bool gl);

/* Runs the core set on each planted fault. `catches` has one zeroed entry for each. */
tx_status tx_selftest_faults(const tx_catalogue *catalogue, int32_t threads, tx_catch *catches,
                             tx_error *error);

#define TX_SENSITIVITY_ROWS 6

typedef struct tx_sensitivity {
    const char *what;
    double
        caught[3]; /* the mildest amount caught: strict, legal on 8-bit Vulkan, legal on GL; NaN for none */
} tx_sensitivity;

tx_status tx_selftest_sensitivity(const tx_catalogue *catalogue, int32_t threads,
                                  tx_sensitivity rows[TX_SENSITIVITY_ROWS], tx_error *error);

#endif
