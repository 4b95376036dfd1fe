/*
 * sum.c
 *    Sums of weights that do not depend on the order of their terms.
 *
 * Bits are numbered from that of the smallest subnormal, and place p holds bits 32 p to 32 p + 31.
 */
#include "base/sum.h"

#include <math.h>
#include <string.h>

#define DIGIT_BITS 32
#define FRACTION_BITS 52
#define LOWEST_EXPONENT (-1074)

/* Moves the sum up to a higher place, dropping the digits that fall off its end. */
static void
raise_place(McSum *sum, int place)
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

void
mc_sum_add(McSum *sum, double weight)
{
    if (weight == 0)
        return;

    uint64_t bits;

    memcpy(&bits, &weight, sizeof bits);

    int exponent = (int) (bits >> FRACTION_BITS);
    int lowest_bit = exponent > 0 ? exponent - 1 : 0;
    uint64_t mantissa = bits - ((uint64_t) lowest_bit << FRACTION_BITS);
    int place = (lowest_bit + FRACTION_BITS) / DIGIT_BITS;

    if (place > sum->place)
        raise_place(sum, place);

    int shift = lowest_bit - (sum->place - 2) * DIGIT_BITS;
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
    sum->digits[1] += low >> DIGIT_BITS;
    sum->digits[2] += low & UINT32_MAX;
}

void
mc_sum_merge(McSum *sum, const McSum *other)
{
    McSum term = *other;

    if (term.place > sum->place)
        raise_place(sum, term.place);
    else
        raise_place(&term, sum->place);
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
    uint64_t middle = sum->digits[1] + (sum->digits[2] >> DIGIT_BITS) + lost;
    uint64_t high = sum->digits[0] + (middle >> DIGIT_BITS);
    uint64_t low = middle << DIGIT_BITS | (sum->digits[2] & UINT32_MAX);
    int exponent = sum->place * DIGIT_BITS + LOWEST_EXPONENT;

    if (high == 0)
    {
        high = low;
        low = 0;
        exponent -= 64;
    }
    if (high == 0)
        return 0;

    int zeros = __builtin_clzll(high);
    int spare = 63 - FRACTION_BITS;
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
