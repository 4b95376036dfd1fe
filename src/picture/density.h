/*
 * density.h
 *    The points' weight, gathered into cells of a few pixels and drawn.
 */
#ifndef MAXCOV_PICTURE_DENSITY_H
#define MAXCOV_PICTURE_DENSITY_H

#include "picture/map.h"
#include "picture/page.h"

#define MC_SHADES 6

typedef struct McDensity
{
    double covered, uncovered; /* weights, on the map or off it */
    double by_existing;        /* the part of `covered` that needs no new shape */
    size_t points_off_map;

    struct McDensityCell *cells; /* by row; each has a covered and an uncovered part */
    size_t columns, rows;

    /* Few points are drawn as dots, whose area is their weight. Many are drawn as shaded cells. */
    bool dotted;
    double heaviest, largest_radius; /* of a dot */
    double thresholds[MC_SHADES];    /* the least weight of each shade */
    int shade_count;
} McDensity;

/* The caller releases the cells with mc_release(). */
extern McDensity mc_gather_density(McContext *context, const McScene *scene, const McMap *map);

extern void mc_draw_density(McPage *page, const McDensity *density);

/* Draws a key that ends at `right`, with its text on that baseline. */
extern void mc_draw_density_key(McPage *page, const McDensity *density, McVertex right);

#endif
