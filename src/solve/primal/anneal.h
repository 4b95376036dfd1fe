/*
 * anneal.h
 *    Simulated annealing: the shapes jostle like a cooling liquid, and settle into a packing.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_ANNEAL_H
#define MAXCOV_SOLVE_PRIMAL_ANNEAL_H

#include "solve/primal/nudge.h"
#include "solve/primal/placement.h"

/* What annealing keeps between calls. All zero at first; one serves a request and all its parts. */
typedef struct McAnnealer
{
    McNudger *nudger;
    McScan scan;
} McAnnealer;

extern void mc_annealer_release(McContext *context, McAnnealer *annealer);

/* Temperatures are fractions of what a typical shape alone covers. */
typedef struct McSchedule
{
    size_t sweeps; /* each nudges every shape once */
    double hottest, coldest;
} McSchedule;

/* May leave the placement worse. Stops early if the work runs out. */
extern void mc_anneal(McAnnealer *annealer, McPlacement *placement, McSchedule schedule);

#endif
