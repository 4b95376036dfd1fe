/*
 * statistics.h
 *    Where a call's work went, and what each kind of step achieved.
 */
#ifndef MAXCOV_BASE_STATISTICS_H
#define MAXCOV_BASE_STATISTICS_H

#include <stdint.h>

#include "base/techniques.h"

#define MC_EACH_STEP(X)                                                                            \
    X(MC_STEP_PRESOLVE, "sorting and presolve")                                                    \
    X(MC_STEP_PASS, "passes over the rows")                                                        \
    X(MC_STEP_SKETCH, "search on pixels")                                                          \
    X(MC_STEP_PIXEL_BOUND, "bound on pixels")                                                      \
    X(MC_STEP_GREEDY, "greedy")                                                                    \
    X(MC_STEP_GAIN_BOUND, "gain bound")                                                            \
    X(MC_STEP_SINGLE, "best single shape")                                                         \
    X(MC_STEP_PRIMAL, "local search")                                                              \
    X(MC_STEP_DUAL, "column generation")                                                           \
    X(MC_STEP_SPACING, "column generation with spacing")                                           \
    X(MC_STEP_BRANCHING, "branching")                                                              \
    X(MC_STEP_LISTED, "listed candidates")                                                         \
    X(MC_STEP_ROW_WEIGHTING, "row weighting")                                                      \
    X(MC_STEP_COVER_BOUND, "set-cover bound")                                                      \
    X(MC_STEP_COMPONENTS, "components")                                                            \
    X(MC_STEP_SHIFTING, "shifted grids")

#define MC_STEP_CONSTANT(constant, name) constant,

typedef enum McStep
{
    MC_EACH_STEP(MC_STEP_CONSTANT) MC_STEP_COUNT
} McStep;

typedef struct McStepStatistics
{
    uint64_t calls, work;
    double raised, lowered; /* the covered weight and the bound, in the user's weights */
} McStepStatistics;

typedef struct McStatistics
{
    McStepStatistics steps[MC_STEP_COUNT]; /* a step includes those that it takes in its parts */
    uint64_t uses[MC_TECHNIQUE_COUNT];
} McStatistics;

#endif
