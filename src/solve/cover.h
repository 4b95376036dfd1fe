/*
 * cover.h
 *    A placement under construction, with how many of its shapes lie over each point of a level.
 */
#ifndef MAXCOV_SOLVE_COVER_H
#define MAXCOV_SOLVE_COVER_H

#include "solve/problem.h"

typedef struct McCover
{
    McProblem *problem;
    const McLevel *level;
    McSites list;
    int64_t covered;
    uint32_t *taken;    /* for each point */
    int64_t *uncovered; /* the weight left in each cell */
} McCover;

extern McCover mc_cover_create(McProblem *problem, const McLevel *level, const McSite *sites,
                               size_t count);
extern void mc_cover_release(McCover *cover);

/* Returns the gain. */
extern int64_t mc_cover_add(McCover *cover, const McSite *site);

/* Returns the loss. The last shape takes the place of the one removed. */
extern int64_t mc_cover_remove(McCover *cover, size_t shape);

/* `before` is the scan of where the shape was, and is not the tools' first scan. */
extern void mc_cover_move(McCover *cover, size_t shape, const McScan *before, const McSite *site);

/* The weight that only this shape covers. */
extern int64_t mc_cover_loss(McCover *cover, size_t shape);

/* Removes the shapes that cost least, until m are left and each of them is needed. */
extern void mc_cover_trim(McCover *cover, size_t m);

/* The weights that are not covered yet. */
static inline McWeighing
mc_cover_weighing(const McCover *cover)
{
    return (McWeighing){cover->problem->grid, cover->level, cover->level->weights,
                        cover->taken,         MC_INSIDE,    false};
}

#endif
