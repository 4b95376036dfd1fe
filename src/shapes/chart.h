/*
 * chart.h
 *    Flat coordinates for the centres near a tile or a site.
 */
#ifndef MAXCOV_SHAPES_CHART_H
#define MAXCOV_SHAPES_CHART_H

#include "points/grid/cell_map.h"
#include "shapes/covers.h"

/* A centre moves at most this much faster than its chart coordinates, on a flattened Earth. */
#define MC_CHART_STRETCH 1.02

static inline double
mc_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

extern McChart mc_chart_of_tile(const McShape *shape, McAddress tile);
extern McChart mc_chart_of_site(const McShape *shape, const McSite *site);

extern McVertex mc_chart_center(const McShape *shape, const McChart *chart, double u, double v);

static inline McSite
mc_chart_site(const McShape *shape, const McChart *chart, double u, double v)
{
    return mc_shape_site(shape, mc_chart_center(shape, chart, u, v));
}

/* The free site that is this part of the way from one site to a place. */
extern McSite mc_site_between(const McShape *shape, const McSite *from, McVertex to, double part);

/* The most that a centre in the square moves, for each unit that its chart coordinates do. */
extern double mc_chart_stretch(const McShape *shape, McSquare square);

/* Puts each lane at a centre, measured from the anchor. */
extern void mc_chart_lanes(const McShape *shape, const McChart *chart, const double u[MC_LANES],
                           const double v[MC_LANES], McLanes *lanes);

#endif
