/*
 * sample.h
 *    The set-cover bound, from a sample of the points with equal weights.
 *
 * If k shapes must leave t points of the sample out, they lose at least its t lightest weights.
 * With t = 1 that says that k shapes cannot cover everything, however light the last point is.
 */
#ifndef MAXCOV_PROOF_BOUNDS_SAMPLE_H
#define MAXCOV_PROOF_BOUNDS_SAMPLE_H

#include "proof/placements.h"

/* It must stay at one address. */
typedef MC_SEALED struct McSample
{
    McProblem problem;
    McRecord *record;  /* for that problem */
    int64_t unit;      /* each point's weight there */
    int64_t *lightest; /* the sums of 0, 1, 2, ... of the lightest true weights */
    const McProblem *whole;
} McSample;

/* The problem whose points are those flagged among the exact points, each with the same weight.
 * Destroy its grid. */
extern McProblem mc_sample_problem(const McProblem *whole, const bool *flags, int64_t unit);

/* The same, with a record like the whole's. At least one point must be flagged. */
extern McSample *mc_sample_create(const McRecord *record, const bool *flags, McMover mover);
extern void mc_sample_destroy(McSample *sample);

/* Caps the record of the whole with what the sample's record has come to. */
extern void mc_sample_conclude(const McSample *sample, McRecord *record);

#endif
