/* How far an image is from the exact one, whatever the rules allow. */
#ifndef TX_DEVIATION_H
#define TX_DEVIATION_H

#include <texact/format.h>
#include <texact/image.h>

#define TX_ULP_BUCKETS 33

typedef struct tx_deviation {
    size_t pixels_differing;
    double max_ulp, mean_ulp; /* steps between binary32 values; the mean is over all channels */
    double max_error;
    double max_codes;   /* of the case's format; for floats, ULP of that format */
    double psnr;        /* in dB against a peak of 1; infinite if nothing differs */
    size_t worst_pixel; /* of the greatest absolute error */
    int32_t worst_channel;
    uint32_t histogram[TX_ULP_BUCKETS]; /* values by bit length of their ULP distance */
} tx_deviation;

/* Zeros of either sign are 0 apart, as are two NaNs; a NaN and a number are as far apart as can be. */
uint32_t tx_ulp_distance(float a, float b);

/* For a format that is not of floats. An absent channel counts as the last. */
double tx_codes_in_one(tx_format format, int32_t channel);

/* Measures the pixels whose `skipped` byte is not `skip_value`. */
tx_deviation tx_deviation_measure(const tx_image *exact, const tx_image *result, tx_format format,
                                  const uint8_t *skipped, uint8_t skip_value);

#endif
