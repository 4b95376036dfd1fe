/*
 * outlines.h
 *    The path of a figure or a region on a map.
 */
#ifndef MAXCOV_PICTURE_OUTLINES_H
#define MAXCOV_PICTURE_OUTLINES_H

#include "picture/map.h"
#include "picture/overlay.h"
#include "picture/page.h"

/* Writes a path's data. In the plane the figure must be a polygon. It runs over the map's edge. */
extern void mc_write_outline(McPage *page, const McMap *map, const McFigure *figure, McReach reach);

/* Fails on a vertex that is no place. */
extern void mc_draw_region(McPage *page, const McMap *map, const McRegion *region);

#endif
