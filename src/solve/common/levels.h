/*
 * levels.h
 *    A problem's points at each resolution that a step has wanted.
 */
#ifndef MAXCOV_SOLVE_COMMON_LEVELS_H
#define MAXCOV_SOLVE_COMMON_LEVELS_H

#include <math.h>

#include "proof/problem.h"

typedef struct McLevels McLevels;

extern McLevels *mc_levels_create(const McGrid *grid);
extern void mc_levels_destroy(McLevels *levels);

/* Points merged at this depth; or the exact level, if that would merge too few to be worth it. */
extern const McLevel *mc_levels_sketch(McLevels *levels, int depth);

/* The same for the coarsest fat points that add at most this fraction to a shape. */
extern const McLevel *mc_levels_fat(McLevels *levels, double loss);

/* About the fraction that fat points add to a shape: squares of side s widen it by 0.6 s all round.
 */
static inline double
mc_fat_loss(int depth)
{
    return ldexp(2.4, -depth);
}

/* The least depth that loses no more than this. */
extern int mc_fat_depth(double loss);

#endif
