/* The sRGB curve, as functions and as tables in units. */
#include "reference/math/elementary.h"
#include "reference/math/fp_env.h"
#include "reference/stages/units.h"
#include "util/os/threads.h"

static tx_wide ratio(const double a, const double b)
{
    return tx_wide_divide(tx_widen(a), tx_widen(b));
}

static tx_wide srgb_curve(const tx_wide encoded)
{
    const tx_wide base =
        tx_wide_divide(tx_wide_add(tx_wide_scale(encoded, 1000), tx_widen(55)), tx_widen(1055));
    return tx_wide_exp2(tx_wide_multiply(tx_wide_log2(base), ratio(12, 5)));
}

double tx_srgb_to_linear(const double encoded)
{
    TX_DEFAULT_FP_ENV;
    const double x = tx_clamp(tx_fp_pin(encoded), 0, 1);
    if (!(x > 0.04045))
        return tx_fp_pin(x / 12.92);
    return tx_fp_pin(x == 1 ? 1 : tx_exp2(2.4 * tx_log2((x + 0.055) / 1.055)));
}

double tx_linear_to_srgb(const double linear)
{
    TX_DEFAULT_FP_ENV;
    const double x = tx_clamp(tx_fp_pin(linear), 0, 1);
    if (!(x >= 0.0031308))
        return tx_fp_pin(x * 12.92);
    return tx_fp_pin(x == 1 ? 1 : 1.055 * tx_exp2(tx_log2(x) / 2.4) - 0.055);
}

/* The units of every half of an 8-bit code. The odd entries are the thresholds for encoding. */
static double half_codes[2 * 255 + 1], codes[255 + 1];
static double bc1_red_blue[6 * 31 + 1], bc1_green[6 * 63 + 1];
/* The least code of the units that share an exponent and seven bits of fraction, from 4 up to 65536. */
#define GUESS_SHIFT (DBL_MANT_DIG - 1 - 7)
#define FIRST_GUESS ((uint64_t)(1023 + 2) << 7)
static uint8_t guesses[14 << 7];
static tx_once tables_once = TX_ONCE_INIT;

static void fill_table(double *const table, const size_t count)
{
    const double top = (double)count - 1;
    for (size_t i = 0; i < count; i++)
        table[i] = (double)i / top <= 0.04045
                       ? 2550 * (double)i / top
                       : tx_wide_scale(srgb_curve(ratio((double)i, top)), TX_SRGB_SCALE).hi;
}

/* Goes up from a code that is not too high. A tie goes to the even one. */
static uint8_t climb(size_t code, const double units)
{
    while (code < 255 &&
           (units > half_codes[2 * code + 1] || (units == half_codes[2 * code + 1] && code % 2)))
        code++;
    return (uint8_t)code;
}

static void fill_tables(void)
{
    fill_table(half_codes, TX_COUNT(half_codes));
    for (size_t i = 0; i < TX_COUNT(codes); i++)
        codes[i] = half_codes[2 * i];
    fill_table(bc1_red_blue, TX_COUNT(bc1_red_blue));
    fill_table(bc1_green, TX_COUNT(bc1_green));
    for (size_t i = 0; i < TX_COUNT(guesses); i++)
        guesses[i] = climb(i ? guesses[i - 1] : 0, ldexp((double)(128 + i % 128), (int)(i / 128) - 5));
}

const double *tx_srgb_table(const int32_t top)
{
    tx_call_once(&tables_once, fill_tables);
    return top == 255 ? codes : top < 255 ? bc1_red_blue : bc1_green;
}

double tx_srgb_units(const int32_t code, const int32_t top)
{
    return tx_srgb_table(top)[tx_imin(code, top)];
}

double tx_srgb_code(const double units)
{
    tx_call_once(&tables_once, fill_tables);
    const double confined = units > 4 ? tx_min(units, TX_SRGB_SCALE) : 4;
    uint64_t bits;
    memcpy(&bits, &confined, sizeof bits);
    return climb(guesses[(bits >> GUESS_SHIFT) - FIRST_GUESS], confined);
}
