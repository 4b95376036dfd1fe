/*
 * packing.h
 *    Starting from a lattice, where the weight is so even that annealing alone leaves faults in the
 * packing.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_PACKING_H
#define MAXCOV_SOLVE_PRIMAL_PACKING_H

#include "solve/common/aim.h"

/* Offers the lattices that cover most, each cut down or filled up to m shapes. */
extern void mc_offer_packings(const McAim *aim);

#endif
