/*
 * placement.h
 *    A placement under construction, with how many of its shapes lie over each point of a level.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_PLACEMENT_H
#define MAXCOV_SOLVE_PRIMAL_PLACEMENT_H

#include "proof/problem.h"

typedef struct McPlacement
{
    const McProblem *problem;
    const McLevel *level;
    McSites list;
    McSiteIndex site_index; /* the same sites, if there is a spacing */
    int64_t covered;
    uint32_t *taken;    /* for each point */
    int64_t *uncovered; /* the weight left in each cell */
} McPlacement;

extern McPlacement mc_placement_create(const McProblem *problem, const McLevel *level,
                                       const McSite *sites, size_t count);
extern void mc_placement_release(McPlacement *placement);

/* Returns the gain. A site that breaks a rule is not added. */
extern int64_t mc_placement_add(McPlacement *placement, const McSite *site);

/* Returns the loss. The last shape takes the place of the one removed. */
extern int64_t mc_placement_remove(McPlacement *placement, size_t shape);

/* `before` is the scan of where the shape was, and is not the problem's scan. The index is left as
 * it is. */
extern void mc_placement_move(McPlacement *placement, size_t shape, const McScan *before,
                              const McSite *site);

/* The weight that only this shape covers. */
extern int64_t mc_placement_loss(McPlacement *placement, size_t shape);

/* Removes the shapes that cost least, until m are left and each of them is needed. */
extern void mc_placement_trim(McPlacement *placement, size_t m);

/* The weights that are not covered yet. */
static inline McWeighing
mc_placement_weighing(const McPlacement *placement)
{
    McWeighing weighing = mc_problem_weighing(placement->problem, placement->level, MC_INSIDE);

    weighing.taken = placement->taken;
    weighing.others = &placement->site_index;
    return weighing;
}

#endif
