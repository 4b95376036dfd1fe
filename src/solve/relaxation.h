/*
 * relaxation.h
 *    Looking for good shares, by column generation on one level.
 */
#ifndef MAXCOV_SOLVE_RELAXATION_H
#define MAXCOV_SOLVE_RELAXATION_H

#include "solve/certify.h"
#include "solve/program.h"

typedef struct McRelaxation
{
    McProblem *problem;
    McAsking asking; /* on the relaxation's own level */

    /* The program holds only the cells that some column has reached. */
    McProgram program;
    uint32_t *offsets; /* each cell's first point there, or MC_NONE */
    McSites sites;     /* of the columns, in their order */

    int rounds;      /* on this level, for this m */
    double estimate; /* of the bound that the present shares would give */
} McRelaxation;

/* Starts around a placement, with a guess at the price. */
extern McRelaxation *mc_relaxation_create(McProblem *problem, const McLevel *level,
                                          const McSite *sites, size_t count, int64_t price);
extern void mc_relaxation_destroy(McRelaxation *relaxation);

/* Carries the columns and shares over to a finer level, and destroys the old relaxation. */
extern McRelaxation *mc_relaxation_refine(McRelaxation *old, const McLevel *level);

extern void mc_relaxation_add(McRelaxation *relaxation, const McSite *site);

/*
 * Improves the shares, then looks for shapes that are asked too much, and sets the estimate. On the
 * exact level that is a bound, and goes into the ledger.
 */
extern void mc_relaxation_round(McRelaxation *relaxation, McLedger *ledger, size_t m,
                                double tolerance);

/* The present shares, on the relaxation's level or a finer one. */
extern McAsking mc_relaxation_asking(const McRelaxation *relaxation, const McLevel *level);

/* As mc_asking_price(), with bounds within a share `tolerance` of the truth or of the price. */
extern bool mc_relaxation_certify(McRelaxation *relaxation, McAsking *asking, double tolerance);

#endif
