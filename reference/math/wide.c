#include "reference/math/wide.h"

#include <string.h>

tx_wide tx_wide_divide(const tx_wide a, const tx_wide b)
{
    if (b.hi == 1 && b.lo == 0 && a.lo == 0)
        return tx_widen(a.hi + 0.0);
    const double first = a.hi / b.hi;
    if (!(fabs(first) < 0x1p900))
        return tx_widen(first);
    const tx_wide rest = tx_wide_subtract(a, tx_wide_scale(b, first));
    if (rest.hi == 0)
        return tx_widen(first + 0.0);
    const double second = rest.hi / b.hi;
    const double third = tx_wide_subtract(rest, tx_wide_scale(b, second)).hi / b.hi;
    return tx_wide_add(tx_two_sum(first, second), tx_widen(third));
}

tx_wide tx_wide_sqrt(const tx_wide x)
{
    if (x.hi <= 0)
        return tx_widen(0);
    const double root = sqrt(x.hi);
    return tx_two_sum(root, tx_wide_subtract(x, tx_two_product(root, root)).hi / (2 * root));
}

double tx_wide_narrow(const tx_wide x)
{
    uint64_t bits;
    memcpy(&bits, &x.hi, sizeof bits);
    if (x.lo == 0 || (bits & 1) || !isfinite(x.hi))
        return x.hi;
    bits = (x.lo > 0) == (x.hi > 0) ? bits + 1 : bits - 1;
    double odd;
    memcpy(&odd, &bits, sizeof odd);
    return odd;
}

static void sum_add(tx_sum *const sum, double value)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < sum->count; i++) {
        const tx_wide pair = tx_two_sum(value, sum->parts[i]);
        if (pair.lo != 0)
            sum->parts[kept++] = pair.lo;
        value = pair.hi;
    }
    if (kept == (int32_t)TX_COUNT(sum->parts)) {
        sum->parts[1] += sum->parts[0];
        memmove(sum->parts, sum->parts + 1, (size_t)--kept * sizeof sum->parts[0]);
    }
    sum->parts[kept] = value;
    sum->count = kept + (value != 0);
}

void tx_sum_add_product(tx_sum *const sum, const double value, const tx_wide *const factors,
                        const int32_t count)
{
    if (value == 0)
        return;
    if (!isfinite(value)) {
        double product = value;
        for (int32_t i = 0; i < count; i++) {
            if (factors[i].hi == 0)
                return;
            product *= factors[i].hi;
        }
        sum->non_finite += product;
        return;
    }
    if (count == 0) {
        sum_add(sum, value);
        return;
    }
    const double halves[2] = {factors->hi, factors->lo};
    for (int i = 0; i < 2 && halves[i] != 0; i++) {
        const tx_wide product = tx_two_product(value, halves[i]);
        tx_sum_add_product(sum, product.hi, factors + 1, count - 1);
        tx_sum_add_product(sum, product.lo, factors + 1, count - 1);
    }
}

tx_wide tx_sum_value(const tx_sum *const sum)
{
    if (sum->non_finite != 0)
        return tx_widen(sum->non_finite);
    tx_wide total = {0, 0};
    for (int32_t i = sum->count - 1; i >= 0; i--)
        total = tx_wide_add(total, tx_widen(sum->parts[i]));
    return total;
}

double tx_sum_divide(tx_sum *const sum, const tx_wide divisor)
{
    const double first = tx_wide_divide(tx_sum_value(sum), divisor).hi;
    if (!isfinite(first))
        return first;
    tx_sum_add_product(sum, -first, &divisor, 1);
    return tx_wide_narrow(tx_two_sum(first, tx_sum_value(sum).hi / divisor.hi));
}
