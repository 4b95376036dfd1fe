/*
 * ascent.h
 *    Improving the multipliers of the bound for trips, by the volume algorithm.
 */
#ifndef MAXCOV_LOCATE_ASCENT_H
#define MAXCOV_LOCATE_ASCENT_H

#include "proof/trips/bound.h"

typedef struct McAscent
{
    McTripBound *bound;
    double *center, value; /* the best multipliers so far, and their bound */
    double *trial, *direction;
    double *scales; /* how far each multiplier moves for a unit of slope */
    double top;     /* that no demand's multiplier gains by passing */

    /* Averages of the Lagrangian's choices, which approach those of the linear relaxation. */
    double *amounts;
    float *taken; /* for whole demands */

    double pace, memory;
    int failures;
} McAscent;

/* The multipliers start from some open sites, and about what one of those is worth. */
extern McAscent *mc_ascent_create(McTripBound *bound, const bool *open, double worth);

/* With the same multipliers, to be restarted. */
extern McAscent *mc_ascent_copy(const McAscent *other);

/* Accepts NULL. */
extern void mc_ascent_destroy(McAscent *ascent);

/* Evaluates the centre, and forgets the steps so far. This is needed whenever the node has changed.
 */
extern void mc_ascent_restart(McAscent *ascent, double pace);

/* Takes so many steps, or fewer if the record's need is met or no step can help; then returns
 * false. */
extern bool mc_ascent_run(McAscent *ascent, int steps);

#endif
