/*
 * relocate.h
 *    Moving one centre for the sake of the points that belong to it.
 *
 * The search sees a summary of those points. Its answer is checked against them all, and any that
 * it has let go of join the summary. A move so takes a few passes over the centre's points.
 */
#ifndef MAXCOV_SOLVE_CIRCLES_RELOCATE_H
#define MAXCOV_SOLVE_CIRCLES_RELOCATE_H

#include "shapes/distance/voronoi.h"
#include "solve/circles/weber.h"

/* Set the first four fields, and zero the rest. */
typedef struct McRelocator
{
    const McVoronoi *voronoi; /* grouped */
    const McShape *shape;
    McRules *rules;
    const McSiteIndex *others; /* the centres to keep clear of, or NULL */

    McTether *tethers;
    uint32_t *tether_rows;
    size_t tether_count, tether_capacity, row_capacity;
    McMass *masses;
    uint16_t *bins;
} McRelocator;

typedef struct McMove
{
    uint32_t owner;  /* of the points */
    McVertex center; /* where it stands; a move changes it */
    bool forced;     /* it may not stay, so any place that it may go to is better */

    /* A point within `inner` of the centre stays so. The others are its rim, and stay in `outer`.
     */
    double inner, outer;
    double tolerance;    /* as in McWeber */
    const bool *counted; /* NULL, or by row: whether its trip is among those to shorten */
} McMove;

/* Shortens the weighted sum of the trips. Returns whether it has moved the centre. */
extern bool mc_shorten_trips(McRelocator *relocator, McMove *move);

/* Brings the farthest point of the rim nearer, until it is within `inner`. Returns likewise. */
extern bool mc_shorten_reach(McRelocator *relocator, McMove *move);

/* The weighted sum of the trips to a place, with the weights as parts of the total. */
extern double mc_trips_to(const McRelocator *relocator, const McMove *move, McVertex center);

/* The least radius that covers all the owner's points from a place. */
extern double mc_reach_from(const McRelocator *relocator, uint32_t owner, McVertex center);

extern void mc_relocator_release(McRelocator *relocator);

#endif
