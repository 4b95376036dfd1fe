/*
 * sum.c
 *    Merging sums, and rounding them to doubles.
 */
#include "base/sum.h"

#include <math.h>

#define LOWEST_EXPONENT (-1074)

void
mc_sum_merge(McSum *sum, const McSum *other)
{
    McSum term = *other;

    if (term.place > sum->place)
        mc_sum_raise(sum, term.place);
    else
        mc_sum_raise(&term, sum->place);
    for (int i = 0; i < 3; i++)
        sum->digits[i] += term.digits[i];
    sum->inexact |= term.inexact;
}

/* Carries between the digits, which gives at most 128 bits, and rounds those once. */
static double
round_sum(const McSum *sum, bool upward)
{
    /* Fewer than 2^32 terms have each lost less than one unit of the last digit. */
    uint64_t lost = upward && sum->inexact;
    uint64_t middle = sum->digits[1] + (sum->digits[2] >> MC_DIGIT_BITS) + lost;
    uint64_t high = sum->digits[0] + (middle >> MC_DIGIT_BITS);
    uint64_t low = middle << MC_DIGIT_BITS | (sum->digits[2] & UINT32_MAX);
    int exponent = sum->place * MC_DIGIT_BITS + LOWEST_EXPONENT;

    if (high == 0)
    {
        high = low;
        low = 0;
        exponent -= 64;
    }
    if (high == 0)
        return 0;

    int zeros = __builtin_clzll(high);
    int spare = 63 - MC_FRACTION_BITS;
    uint64_t leading = high << zeros | (low >> 1) >> (63 - zeros);
    uint64_t mantissa = leading >> spare;
    uint64_t half = (uint64_t) 1 << (spare - 1);
    uint64_t rest = (leading & (2 * half - 1)) | (low << zeros != 0);

    if (upward)
        mantissa += rest != 0;
    else
        mantissa += rest > half || (rest == half && (sum->inexact || (mantissa & 1)));
    return ldexp((double) mantissa, exponent - zeros + spare);
}

double
mc_sum_value(const McSum *sum)
{
    return round_sum(sum, false);
}

double
mc_sum_above(const McSum *sum)
{
    return round_sum(sum, true);
}
