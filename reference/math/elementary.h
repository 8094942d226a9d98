/* Elementary functions built from IEEE operations alone, because libm's differ between machines. */
#ifndef TX_ELEMENTARY_H
#define TX_ELEMENTARY_H

#include "reference/math/wide.h"

/* Both need a positive, normal x and are exact at powers of two. The first is within 2^-50 of the truth,
 * plus its own rounding; the second within about 2^-100. */
double tx_log2(double x);
tx_wide tx_wide_log2(tx_wide x);

/* The greatest gap between log2 and the straight line through its powers of two, which devices use for it. */
#define TX_STRAIGHT_LINE_LOG_ERROR 0.0861

/* Need |x| < 1000. */
double tx_exp2(double x);
tx_wide tx_wide_exp2(tx_wide x);

/* In degrees, and exact at right angles. */
double tx_sin(double degrees);
double tx_cos(double degrees);
double tx_atan2(double y, double x);

#endif
