/* The oracle's arithmetic. */
#include "reference/tests/oracle.h"

#include <stdlib.h>

#define POOL 16384

static mpfr_t pool[POOL];
static int used, made;

void oracle_forget(void)
{
    used = 0;
}

static num fresh(void)
{
    if (used == POOL)
        abort();
    if (used == made)
        mpfr_init2(pool[made++], PRECISION);
    return pool[used++];
}

num of(double x)
{
    num r = fresh();
    mpfr_set_d(r, x, MPFR_RNDN);
    return r;
}

num binary(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), num a, num b)
{
    num r = fresh();
    operation(r, a, b, MPFR_RNDN);
    return r;
}

num unary(int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), num a)
{
    num r = fresh();
    operation(r, a, MPFR_RNDN);
    return r;
}

num add(num a, num b)
{
    return binary(mpfr_add, a, b);
}
num sub(num a, num b)
{
    return binary(mpfr_sub, a, b);
}
num mul(num a, num b)
{
    return binary(mpfr_mul, a, b);
}
num quo(num a, num b)
{
    return binary(mpfr_div, a, b);
}
num larger(num a, num b)
{
    return binary(mpfr_max, a, b);
}
num clamp(num x, double low, double high)
{
    return binary(mpfr_min, larger(x, of(low)), of(high));
}
long whole_part(num x)
{
    return mpfr_get_si(x, MPFR_RNDD);
}

/* Thirds and 255ths are not exact even here, so a true tie arrives a hair off. Dropping the last 64 bits
 * restores it. */
num settled(num x)
{
    MPFR_DECL_INIT(narrow, PRECISION - 64);
    mpfr_set(narrow, x, MPFR_RNDN);
    return unary(mpfr_set, narrow);
}

long nearest_even(num x)
{
    return mpfr_get_si(settled(x), MPFR_RNDN);
}
