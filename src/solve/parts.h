/*
 * parts.h
 *    A problem divided into parts that are solved apart, each with its own shapes.
 */
#ifndef MAXCOV_SOLVE_PARTS_H
#define MAXCOV_SOLVE_PARTS_H

#include "solve/solver.h"

typedef struct McParts McParts;

/* The state of the divided problem, for m shapes. */
typedef struct McStanding
{
    int64_t covered, bound;
    bool stuck; /* extents, or points too close to a boundary, keep the parts from doing better */
} McStanding;

/*
 * Takes over `part_of`, which numbers each exact point's part from 0. `scope` is the parts' own.
 * At most `most` shapes will be asked for.
 */
extern McParts *mc_parts_create(McProblem *problem, uint32_t *part_of, size_t count, size_t most,
                                McScope scope);
extern void mc_parts_destroy(McParts *parts);

/* Offers each part the sites that cover a point of it first. */
extern void mc_parts_seed(McParts *parts, const McSite *sites, size_t count);

/*
 * Works until the bound meets the goal, for the parts' own placement or for one that covers
 * `covered`, or until the deadline. Overwrites `sites` with their placement.
 */
extern McStanding mc_parts_solve(McParts *parts, size_t m, McGoal goal, int64_t covered,
                                 uint64_t deadline, McSites *sites);

#endif
