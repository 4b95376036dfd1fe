/*
 * recenter.h
 *    Moving circles towards their people, without losing any.
 */
#ifndef MAXCOV_SOLVE_CIRCLES_RECENTER_H
#define MAXCOV_SOLVE_CIRCLES_RECENTER_H

#include "proof/request.h"

typedef struct McRecentered
{
    McOutline outline;
    double load;                        /* the weight in reach to which it is the nearest centre */
    double mean_distance, max_distance; /* of that weight; 0 if there is none */
} McRecentered;

/*
 * Moves the request's candidates, and returns a row for each, which the caller releases. The shape
 * must be a circle. Ignores eps, the effort and the method. Sums are taken in the order of the
 * points, so only a stored set's answer is independent of the rows' order.
 *
 * Fails if a centre breaks a rule, and no allowed place is found that keeps its points. `labels`
 * is NULL, or has the centres' numbers for that message.
 */
extern McRecentered *mc_recenter(McContext *context, const McRequest *request, double margin,
                                 const int32_t *labels);

#endif
