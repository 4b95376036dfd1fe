/*
 * column_generation.h
 *    Looking for good multipliers, by column generation on one level.
 */
#ifndef MAXCOV_SOLVE_DUAL_COLUMN_GENERATION_H
#define MAXCOV_SOLVE_DUAL_COLUMN_GENERATION_H

#include "proof/bounds/multipliers.h"
#include "solve/dual/separation.h"

typedef struct McColumnPool
{
    const McProblem *problem;
    McMultipliers *multipliers; /* on the pool's own level */

    /* The master LP holds only the cells that some column has reached. */
    McMatrix matrix;
    McMaster master;
    uint32_t *offsets; /* each cell's first point there, or MC_NONE */
    McSites sites;     /* of the columns, in their order */
    uint8_t *idle;     /* for how many rounds each has been */
    size_t idle_capacity;
    McCliquePool cliques; /* in use if the master has cliques */

    double worth;    /* of a shape in the last round, of which tolerances are fractions */
    int rounds;      /* on this level, for this m */
    double estimate; /* of the bound that the present multipliers would give */
    double progress; /* by how much a round has lately lowered that */
} McColumnPool;

/* Starts around a placement, with an estimate of the price. */
extern McColumnPool *mc_pool_create(const McProblem *problem, const McLevel *level,
                                    const McSite *sites, size_t count, int64_t price);
extern void mc_pool_destroy(McColumnPool *pool);

/* Makes the master heed the problem's spacing. A clique gives up this part of its width. */
extern void mc_pool_heed_spacing(McColumnPool *pool, double loss);

/* What the bound pays to m shapes: their price, and the prices of the cliques. */
extern double mc_pool_paid(const McColumnPool *pool, size_t m);

/* Carries the columns and multipliers over to a finer level, and destroys the old pool. */
extern McColumnPool *mc_pool_refine(McColumnPool *old, const McLevel *level);

/*
 * Improves the multipliers, then looks for shapes that hold more than the price, and sets the
 * estimate. On the exact level that is a bound, and goes into the record.
 */
extern void mc_pool_round(McColumnPool *pool, McRecord *record, size_t m, double tolerance);

/* A copy of the present multipliers, on the pool's level or a finer one. */
extern McMultipliers *mc_pool_multipliers(const McColumnPool *pool, const McLevel *level);

/*
 * As mc_multipliers_price(), with bounds within a fraction `tolerance` of the truth or of the
 * price. With `admitting`, the shapes that it finds above the price become columns.
 */
extern bool mc_pool_price(McColumnPool *pool, McMultipliers *multipliers, double tolerance,
                          bool admitting);

#endif
