/* Verdicts on pixels that some other program made. */
#ifndef TEXACT_JUDGE_H
#define TEXACT_JUDGE_H

#include <texact/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In order of gravity. docs/envelopes.md defines them. The last two are for a device that gave no image. */
typedef enum tx_verdict {
    TX_SKIP,
    TX_PASS,
    TX_WARN,
    TX_FAIL,
    TX_CRASH,
    TX_TIMED_OUT,
    TX_VERDICT_COUNT
} tx_verdict;

/* "skip", "pass" and so on; NULL for any other value. */
const char *tx_verdict_name(tx_verdict verdict);

/* Only the library makes these, so it may add fields at the end. */
typedef struct tx_assessment {
    tx_verdict verdict; /* TX_SKIP if the API leaves every pixel undefined */
    bool against_spec;  /* a failure breaks a rule of the specification, and not only a tolerance of the
                           official suite */

    /* Deviations from the exact image. */
    size_t pixels, pixels_differing;
    size_t pixels_outside, pixels_outside_strict; /* the two envelopes */
    double max_error;
    double max_ulp;   /* in steps of binary32 */
    double max_codes; /* in steps of the case's format */

    /* The pixel farthest outside its envelope, or for a pass, farthest from the exact value. */
    int32_t worst_x, worst_y, worst_channel;
    double worst_exact, worst_result, worst_low, worst_high;

    /* Empty unless the verdict is TX_WARN or TX_FAIL. */
    char cause[256]; /* "unexplained" if no known fault fits */
    char rule[160];  /* with its place in the specification */

    /* By which the official suite excuses the failure on some hardware. Static, or NULL. */
    const char *waiver;
} tx_assessment;

/* Judges outcome->image, which must have the size of tx_case_image_size, by the rules of limits->api. The
 * rest of the outcome may be zero. The case must be finished. Gives TX_UNSUPPORTED if it has state that no
 * API can express. Thread-safe; keeps no pointer. On failure *out is NULL. */
tx_status tx_judge(const tx_case *test, const tx_outcome *outcome, const tx_limits *limits,
                   tx_assessment **out, tx_error *error);

/* Frees *assessment and clears it. Accepts an empty handle. */
void tx_assessment_destroy(tx_assessment **assessment);

#ifdef __cplusplus
}
#endif
#endif
