/*
 * divisor.h
 *    The greatest common divisor of many whole numbers.
 */
#ifndef MAXCOV_BASE_DIVISOR_H
#define MAXCOV_BASE_DIVISOR_H

#include "base/context.h"

/* Of numbers that are not negative, given the union of their bits; 1 if all are 0. */
static inline int64_t
mc_common_divisor(McContext *context, const int64_t *numbers, size_t count, int64_t bits)
{
    int64_t divisor = 0;

    /* Most lists reach their lowest bit at once. */
    for (size_t i = 0; i < count && divisor != (bits & -bits); i++)
    {
        for (int64_t other = numbers[i]; other != 0;)
        {
            int64_t rest = divisor % other;

            divisor = other;
            other = rest;
        }
        mc_work_at(context, i, 10);
    }
    return MC_MAX(divisor, 1);
}

#endif
