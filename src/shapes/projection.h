/*
 * projection.h
 *    Flat coordinates for the centres near a tile or a site.
 */
#ifndef MAXCOV_SHAPES_PROJECTION_H
#define MAXCOV_SHAPES_PROJECTION_H

#include "points/grid/cell_map.h"
#include "shapes/covers.h"

/* A centre moves at most this much faster than its projection coordinates, on a flattened Earth. */
#define MC_PROJECTION_STRETCH 1.02

static inline double
mc_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double
mc_square_between(const double a[3], const double b[3])
{
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
           (a[2] - b[2]) * (a[2] - b[2]);
}

extern McProjection mc_projection_of_tile(const McShape *shape, McAddress tile);
extern McProjection mc_projection_of_site(const McShape *shape, const McSite *site);

extern McVertex mc_projection_center(const McShape *shape, const McProjection *projection, double u,
                                     double v);

static inline McSite
mc_projection_site(const McShape *shape, const McProjection *projection, double u, double v)
{
    return mc_shape_site(shape, mc_projection_center(shape, projection, u, v));
}

/* The free site that is this part of the way from one site to a place. */
extern McSite mc_site_between(const McShape *shape, const McSite *from, McVertex to, double part);

/* The most that a centre in the square moves, for each unit that its projection coordinates do. */
extern double mc_projection_stretch(const McShape *shape, McSquare square);

/* Puts each lane at a centre, measured from the anchor. */
extern void mc_projection_lanes(const McShape *shape, const McProjection *projection,
                                const double u[MC_LANES], const double v[MC_LANES], McLanes *lanes);

#endif
