/* The formulas in MPFR, written apart from the reference and calling none of it. */
#ifndef TX_ORACLE_H
#define TX_ORACLE_H

#include <mpfr.h>
#include <stdbool.h>
#include <stdint.h>
#include <texact/texact.h>

/* A number that lives until oracle_forget. */
typedef mpfr_ptr num;

#define PRECISION 512

void oracle_forget(void);
num unary(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), num a);
num binary(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), num a, num b);
num larger(num a, num b);
num settled(num x);
num of(double x);
num add(num a, num b);
num sub(num a, num b);
num mul(num a, num b);
num quo(num a, num b);
num clamp(num x, double low, double high);
long whole_part(num x);
long nearest_even(num x);

typedef struct oracle_format {
    int channels;
    int top[4]; /* the code of 1, or 0 for floats */
    bool is_signed, srgb, half, depth;
    bool integer;         /* then `top` is the greatest value */
    int fraction_bits[3]; /* of unsigned floats */
} oracle_format;

/* Every uncompressed format but the shared exponent and 32-bit integers, which test_wide_formats.c builds
 * from these. The others have no channels. */
extern const oracle_format ORACLE_FORMATS[TX_FORMAT_COUNT];

/* The formats that it knows and that can be filtered, in turn. */
tx_format oracle_format_at(int index);

num oracle_decode(tx_format format, int channel, float stored);
float oracle_encode(tx_format format, int channel, num linear);

/* Stored values, four a texel. */
typedef struct oracle_texture {
    tx_texture_type type;
    tx_format format;
    int levels;
    int size[8][3];
    float *stored[8];
} oracle_texture;

typedef struct oracle_lookup {
    num coord[3];
    num gradient[2][3]; /* NULL for an explicit LOD */
    num lod, bias, cube, reference;
} oracle_lookup;

oracle_lookup oracle_lookup_of(const tx_lookup *lookup);

void oracle_sample(const oracle_texture *texture, const tx_sampler *sampler, const tx_read *read,
                   const oracle_lookup *lookup, num out[4]);

/* For a 2D texture, of which rip[j][i] is halved i times in u and j times in v. */
void oracle_sample_rip(const oracle_texture rip[8][8], const int counts[2], const tx_sampler *sampler,
                       const oracle_lookup *lookup, num out[4]);

#endif
