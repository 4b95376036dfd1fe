/*
 * geodesic.h
 *    Distances and directions on a spheroid. Places are longitude and latitude in degrees.
 */
#ifndef MAXCOV_SHAPES_GEODESIC_H
#define MAXCOV_SHAPES_GEODESIC_H

#include "shapes/template.h"

typedef struct McSpheroid
{
    double equatorial_radius, polar_radius; /* flattened by at most 1/100; equal for a sphere */
} McSpheroid;

/*
 * The length of the shortest path, in metres: within 50 nm up to 10,000 km, and within 1% beyond.
 * If azimuth is not NULL it gets the path's direction at `from`, in radians clockwise from north.
 * At a pole, north is the direction in which the meridian of from.x arrives there.
 */
extern double mc_geodesic_distance(McSpheroid earth, McVertex from, McVertex to, double *azimuth);

/* Where a path of up to 10,000 km ends, with its longitude in [-180, 180]. */
extern McVertex mc_geodesic_travel(McSpheroid earth, McVertex from, double azimuth,
                                   double distance);

#endif
