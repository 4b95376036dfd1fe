/*
 * scheme.h
 *    The paper's scheme (section 4 and appendix B): divide the points, solve the parts, and share
 *    out the shapes.
 */
#ifndef MAXCOV_SOLVE_SCHEME_H
#define MAXCOV_SOLVE_SCHEME_H

#include "solve/parts.h"

typedef struct McScheme
{
    McContext *context;
    uint32_t *group_of; /* each exact point's group; no shape joins two groups */
    size_t group_count;

    /* Groups wider than `side` cells are cut by that many grids. Both are 0 if none is cut. */
    int64_t side;
    bool *wide;

    /* The grids are taken in turn, for one number of shapes. */
    size_t m;
    int64_t shift;
    double bound_sum;
    bool stuck; /* some grid's parts could not meet the goal */
    McParts *parts;
    int64_t seeded; /* what the placement that the parts were last offered covers */
} McScheme;

/* Finds the groups. With room for a loss, also plans the grids that lose at most half of it. */
extern McScheme *mc_scheme_create(McProblem *problem, double room);

/* Accepts NULL. */
extern void mc_scheme_destroy(McScheme *scheme);

/* Works towards the solver's aim until the deadline, and writes what it finds in its ledger. */
extern void mc_scheme_advance(McScheme *scheme, McSolver *solver, uint64_t deadline);

#endif
