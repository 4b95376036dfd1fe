/*
 * rounding.h
 *    Whole shapes from the relaxation's fractions.
 */
#ifndef MAXCOV_SOLVE_ROUNDING_H
#define MAXCOV_SOLVE_ROUNDING_H

#include "solve/relaxation.h"

/*
 * Draws about as many sites in each neighbourhood as the amounts there add up to. They overlap more
 * than they should, and are meant to be annealed.
 */
extern McSites mc_round_amounts(const McRelaxation *relaxation, uint64_t *random);

#endif
