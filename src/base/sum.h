/*
 * sum.h
 *    Sums of weights that do not depend on the order of their terms.
 *
 * A weight is cut into 32-bit digits at fixed binary places. A sum keeps the three places at and
 * below the top digit of its largest term, and never carries between them, so dropping a place
 * loses the same digits whenever it happens. Each term keeps at least 64 bits below the largest
 * term's leading one. A sum holds fewer than 2^32 terms; the caller counts them.
 *
 * Bits are numbered from that of the smallest subnormal, and place p holds bits 32 p to 32 p + 31.
 */
#ifndef MAXCOV_BASE_SUM_H
#define MAXCOV_BASE_SUM_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* All zero is the empty sum. */
typedef struct McSum
{
    uint64_t digits[3]; /* most significant first */
    uint16_t place;     /* which 32 bits digits[0] stands for */
    bool inexact;       /* some digit that was not zero has been dropped */
} McSum;

#define MC_DIGIT_BITS 32
#define MC_FRACTION_BITS 52

/* Moves the sum up to a higher place, dropping the digits that fall off its end. */
static inline void
mc_sum_raise(McSum *sum, int place)
{
    for (int step = 0; step < 3 && sum->place + step < place; step++)
    {
        sum->inexact |= sum->digits[2] != 0;
        sum->digits[2] = sum->digits[1];
        sum->digits[1] = sum->digits[0];
        sum->digits[0] = 0;
    }
    sum->place = (uint16_t) place;
}

/* The weight must be finite and not negative. */
static inline void
mc_sum_add(McSum *sum, double weight)
{
    if (weight == 0)
        return;

    uint64_t bits;

    memcpy(&bits, &weight, sizeof bits);

    int exponent = (int) (bits >> MC_FRACTION_BITS);
    int lowest_bit = exponent > 0 ? exponent - 1 : 0;
    uint64_t mantissa = bits - ((uint64_t) lowest_bit << MC_FRACTION_BITS);
    int place = (lowest_bit + MC_FRACTION_BITS) / MC_DIGIT_BITS;

    if (place > sum->place)
        mc_sum_raise(sum, place);

    int shift = lowest_bit - (sum->place - 2) * MC_DIGIT_BITS;
    uint64_t low;

    if (shift >= 0)
    {
        low = mantissa << shift;
        sum->digits[0] += (mantissa >> 1) >> (63 - shift);
    }
    else
    {
        int dropped = shift > -63 ? -shift : 63;

        low = mantissa >> dropped;
        sum->inexact |= low << dropped != mantissa;
    }
    sum->digits[1] += low >> MC_DIGIT_BITS;
    sum->digits[2] += low & UINT32_MAX;
}

extern void mc_sum_merge(McSum *sum, const McSum *other);

/* The nearest double, and one that is not below the true sum. Both are infinite on overflow. */
extern double mc_sum_value(const McSum *sum);
extern double mc_sum_above(const McSum *sum);

#endif
