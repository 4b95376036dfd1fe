/*
 * sum.h
 *    Sums of weights that do not depend on the order of their terms.
 *
 * A weight is cut into 32-bit digits at fixed binary places. A sum keeps the three places at and
 * below the top digit of its largest term, and never carries between them, so dropping a place
 * loses the same digits whenever it happens. Each term keeps at least 64 bits below the largest
 * term's leading one. A sum holds fewer than 2^32 terms; the caller counts them.
 */
#ifndef MAXCOV_BASE_SUM_H
#define MAXCOV_BASE_SUM_H

#include <stdbool.h>
#include <stdint.h>

/* All zero is the empty sum. */
typedef struct McSum
{
    uint64_t digits[3]; /* most significant first */
    uint16_t place;     /* which 32 bits digits[0] stands for */
    bool inexact;       /* some digit that was not zero has been dropped */
} McSum;

/* The weight must be finite and not negative. */
extern void mc_sum_add(McSum *sum, double weight);
extern void mc_sum_merge(McSum *sum, const McSum *other);

/* The nearest double, and one that is not below the true sum. Both are infinite on overflow. */
extern double mc_sum_value(const McSum *sum);
extern double mc_sum_above(const McSum *sum);

#endif
