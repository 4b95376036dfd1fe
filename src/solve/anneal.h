/*
 * anneal.h
 *    Simulated annealing: the shapes jostle like a cooling liquid, and settle into a packing.
 */
#ifndef MAXCOV_SOLVE_ANNEAL_H
#define MAXCOV_SOLVE_ANNEAL_H

#include "solve/cover.h"

/* Temperatures are shares of what a typical shape alone covers. */
typedef struct McSchedule
{
    size_t sweeps; /* each nudges every shape once */
    double hottest, coldest;
} McSchedule;

/* May leave the cover worse. Stops early if the work runs out. */
extern void mc_anneal(McCover *cover, McSchedule schedule);

#endif
