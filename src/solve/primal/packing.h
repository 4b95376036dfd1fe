/*
 * packing.h
 *    Starting from a lattice, where the weight is so even that annealing alone leaves faults in the
 * packing.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_PACKING_H
#define MAXCOV_SOLVE_PRIMAL_PACKING_H

#include "solve/common/aim.h"

/* How far the lattices have been tried, for one number of shapes. */
typedef struct McPackings
{
    size_t m;
    int densities;
    size_t covered; /* the most of the patch that one has covered */
    bool finished;
} McPackings;

/* Tries the next density, and more until the deadline. */
extern void mc_offer_packings(McPackings *packings, const McAim *aim, uint64_t deadline);

#endif
