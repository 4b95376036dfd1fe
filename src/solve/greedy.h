/*
 * greedy.h
 *    Adding the shape that gains most, again and again.
 */
#ifndef MAXCOV_SOLVE_GREEDY_H
#define MAXCOV_SOLVE_GREEDY_H

#include "solve/cover.h"

/* As in McQuery. */
typedef struct McCare
{
    double tolerance, hope;
} McCare;

/* Adds shapes until there are m, or `enough` is covered, or none gains. Returns the last gain. */
extern int64_t mc_greedy_fill(McCover *cover, size_t m, int64_t enough, McCare care);

/* Takes each shape out in turn, and puts back the best one of the tiles around it. */
extern void mc_greedy_polish(McCover *cover, McCare care);

#endif
