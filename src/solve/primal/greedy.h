/*
 * greedy.h
 *    Adding the shape that gains most, again and again.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_GREEDY_H
#define MAXCOV_SOLVE_PRIMAL_GREEDY_H

#include "solve/primal/placement.h"

/* As in McQuery. */
typedef struct McAccuracy
{
    double tolerance, optimism;
    bool cautious;
} McAccuracy;

static inline McQuery
mc_greedy_query(const McPlacement *placement, McAccuracy accuracy)
{
    return (McQuery){.weighing = mc_placement_weighing(placement),
                     .tolerance = accuracy.tolerance,
                     .optimism = accuracy.optimism,
                     .cautious = accuracy.cautious};
}

/* Adds shapes until there are m, or `enough` is covered, or none gains. Returns the last gain. */
extern int64_t mc_greedy_fill(McPlacement *placement, size_t m, int64_t enough,
                              McAccuracy accuracy);

#endif
