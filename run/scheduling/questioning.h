/* What a device is asked about a result that has just been judged: whether a known bug is to blame, and
 * whether the diagnosis holds on other data. */
#ifndef TX_QUESTIONING_H
#define TX_QUESTIONING_H

#include "reports/results/record.h"
#include "run/devices/device.h"

/* `bugs` is NULL if none is to be blamed. */
bool tx_has_questions(tx_known_bugs *bugs, const tx_case *test, const tx_record *record);

/* The device must be idle if there are any. */
tx_status tx_question_device(tx_tested_device *device, tx_known_bugs *bugs, const tx_case *test,
                             tx_record *record, tx_error *error);

/* Whether a model's fit is good enough to lead, ahead of a known bug or of experiments. */
bool tx_record_has_whole_cause(const tx_record *record);

#endif
