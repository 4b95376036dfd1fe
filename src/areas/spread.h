/*
 * spread.h
 *    Spreading a polygon's weight evenly over the cells of a set.
 *
 * Each cell that the polygon enters gets the extent of the polygon's part of it, and weight in
 * proportion to that part's area. A shape that holds the extent then holds all that weight, and one
 * that misses it holds none, so whatever is proven of the cells is true of the polygon.
 */
#ifndef MAXCOV_AREAS_SPREAD_H
#define MAXCOV_AREAS_SPREAD_H

#include "points/store/set.h"
#include "rules/region.h"
#include "shapes/geodesic.h"

/* The size of all the polygons that a set has been given, in cells. All zero but `earth` at first.
 */
typedef struct McAreaTally
{
    McSpheroid earth; /* matters only on geography */
    double area, length, rings;
    McExtent extent;
    bool too_many_cells; /* the set lacks some polygons, and mc_check_tally() will fail */
} McAreaTally;

/*
 * The set must have a cell size, the area a ring, and the weight must be finite and not negative.
 * Where parts of the area overlap, each has its share.
 *
 * Once the cells are too many, the polygons are only measured, so that the error can name a size
 * that suits them all.
 */
extern void mc_spread_area(McContext *context, McSet *set, McAreaTally *tally, const McRegion *area,
                           double weight);

/* Must be called before the set is used. */
extern void mc_check_tally(McContext *context, const McLayout *layout, const McAreaTally *tally);

#endif
