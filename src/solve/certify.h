/*
 * certify.h
 *    The bound. If each point asks some part of its weight, then
 *
 *        best of m shapes <= (the weight not asked) + m * (the most that one shape is asked),
 *
 *    because a covered point's weight is at most what it does not ask plus what it asks of the
 *    shapes over it. All that a proof rests on is in this file and in the search of one tile.
 */
#ifndef MAXCOV_SOLVE_CERTIFY_H
#define MAXCOV_SOLVE_CERTIFY_H

#include "solve/ledger.h"

/* What the points of a level ask, and the most that a shape over each cell is asked. */
typedef struct McAsking
{
    McProblem *problem;
    const McLevel *level;
    int64_t *asked; /* NULL while each point asks all its weight */
    int64_t *cell_asked, *cell_peaks;
} McAsking;

/* Each point starts by asking all its weight. */
extern McAsking mc_asking_create(McProblem *problem, const McLevel *level);
extern void mc_asking_release(McAsking *asking);

/*
 * Sets what a cell's points ask. The shares are for its points on `coarse`, which is the asking's
 * level or one that this nests in. Without shares they ask everything.
 */
extern void mc_asking_set(McAsking *asking, uint32_t cell, const McLevel *coarse,
                          const double *shares);

typedef struct McPricing
{
    int64_t price; /* shapes that are asked more than this are reported */
    McQuery query; /* its floor, tolerance and hope */
    void (*report)(struct McPricing *pricing, const McFound *found);
    int repairs; /* how often a tile may have a shape above the floor brought down to the price */
} McPricing;

/*
 * Searches every tile and sets the peaks: bounds if the query has no hope, or else estimates.
 * Returns false, with peaks that mean nothing, if the work runs out.
 */
extern bool mc_asking_price(McAsking *asking, McPricing *pricing);

/* The bound for m shapes. If the peaks are bounds, pass a ledger to cap all its entries. */
extern int64_t mc_asking_bound(const McAsking *asking, size_t m, McLedger *ledger);

/* The price at which that bound is reached. */
extern int64_t mc_asking_best_price(const McAsking *asking, size_t m);

/* Scales down the cells whose peak is above the price. Returns the weight then not asked. */
extern int64_t mc_asking_level_off(McAsking *asking, int64_t price);

/*
 * Caps the ledger with the greedy algorithm's own bounds: the points that these sites cover ask
 * nothing, and the others all their weight.
 */
extern void mc_certify_gains(McProblem *problem, McLedger *ledger, const McSite *sites,
                             size_t count, McQuery query);

static inline McWeighing
mc_asking_weighing(const McAsking *asking)
{
    return (McWeighing){asking->problem->grid,
                        asking->level,
                        asking->asked ? asking->asked : asking->level->weights,
                        NULL,
                        MC_TOUCH,
                        false};
}

#endif
