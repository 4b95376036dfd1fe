/*
 * radius.h
 *    The smallest radius at which m circles cover a share: the continuous p-centre, with outliers.
 */
#ifndef MAXCOV_SOLVE_CIRCLES_RADIUS_H
#define MAXCOV_SOLVE_CIRCLES_RADIUS_H

#include "proof/radius/record.h"

/*
 * The request's shape must be a circle. Its radius and the method are ignored, and there must be no
 * spacing. Existing circles have the same radius as the new ones. Fails if no radius is enough.
 *
 * Some sums are taken in the order of the points, so only a stored set's answer is independent of
 * the rows' order. The caller releases the answer's shapes.
 */
extern McRadiusAnswer mc_smallest_radius(McContext *context, const McRequest *request, int64_t m,
                                         double share);

#endif
