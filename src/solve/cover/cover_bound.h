/*
 * cover_bound.h
 *    Raising the number of shapes that it takes to cover everything.
 */
#ifndef MAXCOV_SOLVE_COVER_COVER_BOUND_H
#define MAXCOV_SOLVE_COVER_COVER_BOUND_H

#include "proof/bounds/sample.h"
#include "solve/dual/column_generation.h"

/* All zero at first. */
typedef struct McCoverBound
{
    McSample *sample;
    McColumnPool *pool;
    int depth;  /* at which the sample was last thinned */
    double gap; /* between the LP and its bound, as a fraction of the count */
} McCoverBound;

extern void mc_cover_bound_release(McCoverBound *bound);

/*
 * Takes one round of column generation on a sample, and caps the record. `hard` flags exact points
 * that should be in the sample. The record must have a placement that covers nearly everything.
 */
extern void mc_cover_bound_step(McCoverBound *bound, McRecord *record, const bool *hard);

#endif
