/* What a case will cost, known before any of it is spent. docs/cases.md gives the count. */
#ifndef TX_WORK_H
#define TX_WORK_H

#include <texact/case.h>

/* A 3840 x 2160 target with 16 samples, drawn over three times, is below this. */
#define TX_USUAL_WORK_LIMIT 1e9

/* In samples: those stored, those that each triangle's bounding box holds, and the reads of each lookup. */
double tx_case_work(const tx_case *test);

/* About the most bytes that computing, running and judging the case hold at once. */
double tx_case_memory(const tx_case *test);

#endif
