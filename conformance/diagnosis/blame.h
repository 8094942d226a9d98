/* Which known bugs are to blame for a failure. Having a bug's needs is not enough: the failure must go when
 * they do. */
#ifndef TX_BLAME_H
#define TX_BLAME_H

#include "conformance/diagnosis/known_bugs.h"

/* Lists the bugs that match the case and that the failure needs. It lists none if the case still gets the
 * verdict with the needs of all of them taken away. That case is then in `other`, unless that is NULL, for
 * the caller to destroy; otherwise `other` is zeroed. A timeout is only matched, since each experiment would
 * be a wait. */
tx_status tx_blame_known_bugs(tx_known_bugs *bugs, const tx_runner *device, const tx_case *failed,
                              tx_verdict verdict, tx_known_bug out[TX_MAX_KNOWN_BUGS], size_t *count,
                              tx_case *other, tx_error *error);

#endif
