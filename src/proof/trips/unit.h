/*
 * unit.h
 *    The largest decimal of which many figures are whole multiples, such as 0.25 or 100.
 *
 * Users' figures are mostly rounded decimals. Counted in their unit they add up exactly, so 0.1 and
 * 0.2 fit in 0.3, and a bound on their sum can be rounded to the next multiple.
 */
#ifndef MAXCOV_PROOF_TRIPS_UNIT_H
#define MAXCOV_PROOF_TRIPS_UNIT_H

#include <float.h>

#include "proof/goal.h"

/* A figure passes for a decimal within this fraction: it may be the product of two rounded ones. */
#define MC_DECIMAL_ROUNDING (4 * DBL_EPSILON)

/* With a larger count, any figure would pass. */
#define MC_DECIMAL_COUNT_MOST 0x1p44
#define MC_DECIMAL_POWER_MOST 1e9

typedef struct McUnit
{
    double power;    /* of ten, that makes every figure so far whole; 0 if none does */
    int64_t divisor; /* of those whole numbers; 0 while all are 0 */
    double largest;
} McUnit;

#define MC_ANY_UNIT ((McUnit){1, 0, 0})

/* Takes in a figure that is not negative. */
static inline void
mc_unit_add(McUnit *unit, double figure)
{
    unit->largest = MC_MAX(unit->largest, figure);
    while (unit->power > 0)
    {
        double count = figure * unit->power;

        if (unit->power > MC_DECIMAL_POWER_MOST ||
            unit->largest * unit->power > MC_DECIMAL_COUNT_MOST)
            break;

        int64_t whole = (int64_t) (count + 0.5);

        if (fabs(count - (double) whole) <= MC_DECIMAL_ROUNDING * count)
        {
            while (whole != 0 && unit->divisor != 1)
            {
                int64_t rest = unit->divisor % whole;

                unit->divisor = whole;
                whole = rest;
            }
            return;
        }
        unit->power *= 10;
        unit->divisor *= 10;
    }
    unit->power = 0;
}

/* 0 if there is none. */
static inline double
mc_unit_value(McUnit unit)
{
    return unit.power > 0 ? (double) unit.divisor / unit.power : 0;
}

/* How figures become whole numbers: times a power of ten if they have a unit, or else of two. */
typedef struct McCounting
{
    double power; /* 0 for a power of two */
    int exponent;
} McCounting;

/* For figures whose sums that matter are at most `total`. Those stay under 2^60. */
static inline McCounting
mc_counting(McUnit unit, double total)
{
    int exponent;

    (void) frexp(total, &exponent);
    return unit.power > 0 && total * unit.power < 0x1p52 ? (McCounting){unit.power, 0}
                                                         : (McCounting){0, 59 - exponent};
}

/* One of the figures. Without a unit it is rounded up, by at most a part in 2^58 of the total. */
static inline int64_t
mc_count_figure(McCounting counting, double figure)
{
    return counting.power > 0
               ? (int64_t) (figure * counting.power + 0.5)
               : MC_MAX((int64_t) ceil(ldexp(figure, counting.exponent)), figure > 0);
}

/* A limit on the sum of so many of them, no larger than the total. A sum that ties with it fits. */
static inline int64_t
mc_count_limit(McCounting counting, double limit, size_t figures)
{
    if (counting.power > 0)
        return (int64_t) (limit * counting.power * (1 + MC_DECIMAL_ROUNDING));
    return limit > 0 ? (int64_t) (ldexp(limit, counting.exponent) * (1 + MC_DECIMAL_ROUNDING)) +
                           (int64_t) figures
                     : 0;
}

static inline double
mc_figure_of_count(McCounting counting, int64_t count)
{
    return counting.power > 0 ? (double) count / counting.power
                              : ldexp((double) count, -counting.exponent);
}

#endif
