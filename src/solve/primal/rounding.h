/*
 * rounding.h
 *    Whole shapes from the relaxation's fractions.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_ROUNDING_H
#define MAXCOV_SOLVE_PRIMAL_ROUNDING_H

#include "oracle/oracle.h"

/* A solution of the linear relaxation: how much of each site it takes. */
typedef struct McFractional
{
    const McSites *list;
    const double *amounts;
    bool beats_goal; /* they cover so much that no multipliers can prove the present placement */
} McFractional;

/*
 * Draws about as many sites in each neighbourhood as the amounts there add up to. They overlap more
 * than they should, and are meant to be annealed.
 */
extern McSites mc_round_amounts(McContext *context, const McFractional *fractional,
                                uint64_t *random);

#endif
