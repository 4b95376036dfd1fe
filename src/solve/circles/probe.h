/*
 * probe.h
 *    Asking whether m circles of one radius cover the share.
 *
 * A probe is the hunt of maxcov_fewest, aimed at m and started from the best centres so far. What
 * it finds and what it rules out go into the record of radii.
 */
#ifndef MAXCOV_SOLVE_CIRCLES_PROBE_H
#define MAXCOV_SOLVE_CIRCLES_PROBE_H

#include "solve/circles/shrink.h"

/* What is kept from one radius to the next. */
typedef struct McRadiusSearch
{
    McRadiusRecord *record;
    McShrinker shrinker;
    bool *in_core; /* by row */
} McRadiusSearch;

/* Takes about so much work. Returns whether it is undecided, and more work could decide it. */
extern bool mc_probe_radius(McRadiusSearch *search, double radius, uint64_t work);

#endif
