/*
 * goal.h
 *    What counts as proven, in the solver's whole weights.
 */
#ifndef MAXCOV_PROOF_GOAL_H
#define MAXCOV_PROOF_GOAL_H

#include <math.h>

#include "base/context.h"

/* No weight is larger, and two can be added without overflow. */
#define MC_HUGE ((int64_t) 3 << 60)

/* Of the 1e-9 that eps = 0 allows, the rest is left for turning weights back into doubles. */
#define MC_OPTIMUM_TOLERANCE 4e-10

/* Keeps "covered >= (1 - eps) * bound" true when the user works it out in doubles. */
#define MC_GOAL_SAFETY 1e-11

typedef struct McGoal
{
    double gap;        /* the fraction by which the bound may exceed the covered weight */
    int64_t uncertain; /* weight that existing shapes may or may not cover; added to every bound */
    bool has_ceiling;  /* the bound must instead come down to the ceiling, whatever is covered */
    int64_t ceiling;
} McGoal;

static inline McGoal
mc_goal(double eps, int64_t uncertain)
{
    double gap = eps / (1 - eps) * (1 - MC_GOAL_SAFETY) - MC_GOAL_SAFETY;

    return (McGoal){.gap = fmax(gap, MC_OPTIMUM_TOLERANCE), .uncertain = uncertain};
}

static inline McGoal
mc_goal_under(McGoal goal, int64_t ceiling)
{
    return (McGoal){goal.gap, goal.uncertain, true, ceiling};
}

/* The largest bound that proves this much covered weight good enough. */
static inline int64_t
mc_goal_bound(McGoal goal, int64_t covered)
{
    if (goal.has_ceiling)
        return goal.ceiling - goal.uncertain;
    return covered + (int64_t) fmin(goal.gap * (double) covered, (double) (MC_HUGE - covered)) -
           goal.uncertain;
}

/* A fraction of a weight, rounded down. Whatever the fraction, it is between 0 and the weight. */
static inline int64_t
mc_fraction_of(int64_t weight, double fraction)
{
    if (!(fraction > 0))
        return 0;
    return fraction < 1 ? MC_MIN((int64_t) (fraction * (double) weight), weight) : weight;
}

/* base + count * each, or MC_HUGE if that is less. */
static inline int64_t
mc_add_times(int64_t base, size_t count, int64_t each)
{
    int64_t product;

    return __builtin_mul_overflow(count, each, &product) || product > MC_HUGE - base
               ? MC_HUGE
               : base + product;
}

/* A sum of figures of either sign, for a bound from above: MC_HUGE stays, and is the most. */
static inline int64_t
mc_add_signed(int64_t first, int64_t second)
{
    return MC_MAX(first, second) >= MC_HUGE ? MC_HUGE
                                            : MC_MAX(MC_MIN(first + second, MC_HUGE), -MC_HUGE);
}

#endif
