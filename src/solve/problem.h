/*
 * problem.h
 *    A set of points to cover, at every resolution that has been asked for.
 */
#ifndef MAXCOV_SOLVE_PROBLEM_H
#define MAXCOV_SOLVE_PROBLEM_H

#include "points/level.h"
#include "points/tiles.h"
#include "shapes/nudge.h"
#include "shapes/search.h"

/* Fat points serve for a pass or two, so they must be at most this share of the exact points. */
#define MC_FAT_SHARE 0.35

/* What a problem shares with the parts that it is split into. Zero it, then set the first three. */
typedef struct McTools
{
    McContext *context;
    const McShape *shape;
    uint64_t limit; /* the work at which every solver gives up */

    McPatch patch;
    McScan scan, other_scan;
    McNudger *nudger;
} McTools;

typedef struct McProblem
{
    McContext *context;
    McTools *tools;
    McGrid *grid;
    McLevel *levels[2][MC_DEPTH_MOST + 1]; /* sketches, and fat points */
} McProblem;

/* Sites, in a growing array. All zero is empty. */
typedef struct McSites
{
    McSite *sites;
    size_t count, capacity;
} McSites;

extern void mc_tools_release(McTools *tools);

static inline bool
mc_tools_spent(const McTools *tools)
{
    return tools->context->work >= tools->limit;
}

/*
 * The grid keeps the tiles that can matter for at most `shapes` shapes. With `guessing` it leaves
 * out those that probably do not, and the solver's bounds then hold only for the rest.
 */
extern McProblem mc_problem_create(McTools *tools, const McSource *source, int64_t shapes,
                                   bool guessing);
extern void mc_problem_release(McProblem *problem);

/* Points merged at this depth; or the exact level, if that would merge too few to be worth it. */
extern const McLevel *mc_problem_level(McProblem *problem, McLevelKind kind, int depth);

/* About the share that fat points add to a shape: squares of side s widen it by 0.6 s all round. */
static inline double
mc_fat_loss(int depth)
{
    return ldexp(2.4, -depth);
}

/* The least depth whose loss is at most this share. */
extern int mc_fat_depth(double share);

static inline const McLevel *
mc_problem_fat_level(McProblem *problem, double share)
{
    return mc_problem_level(problem, MC_LEVEL_FAT, mc_fat_depth(share));
}

/* Leaves in the tools' scan what a site covers of the cells that are awake. */
static inline McScan *
mc_problem_scan(McProblem *problem, const McLevel *level, const McSite *site, McSense sense)
{
    mc_scan(problem->tools->shape, problem->grid, level, site, (McRule){.sense = sense},
            &problem->tools->scan);
    return &problem->tools->scan;
}

static inline void
mc_sites_add(McContext *context, McSites *list, const McSite *site)
{
    MC_RESERVE(context, list->sites, list->capacity, list->count + 1);
    list->sites[list->count++] = *site;
}

#endif
