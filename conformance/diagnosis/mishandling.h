/* Images that reach us as files, from renderers that we do not drive. */
#ifndef TX_MISHANDLING_H
#define TX_MISHANDLING_H

#include "conformance/diagnosis/diagnosis.h"

/* Given evidence->file_format, decides whether the file has rounded what the case produces. */
void tx_evidence_note_file(tx_evidence *evidence);

/* tx_diagnose, after first looking for mistakes in saving the image: a flip, swapped channels, the wrong
 * gamma.
 */
tx_status tx_diagnose_file(const tx_evidence *evidence, const tx_judgement *judgement, tx_diagnosis *out,
                           tx_error *error);

#endif
