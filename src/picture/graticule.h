/*
 * graticule.h
 *    The map's edge, and the lines of equal coordinate behind the data.
 */
#ifndef MAXCOV_PICTURE_GRATICULE_H
#define MAXCOV_PICTURE_GRATICULE_H

#include "picture/map.h"
#include "picture/page.h"

/* Writes the data of a closed path. */
extern void mc_draw_map_edge(McPage *page, const McMap *map);

extern void mc_draw_graticule(McPage *page, const McMap *map);

/* The lines' coordinates, along the bottom and the left. They go on top of the data. */
extern void mc_draw_graticule_labels(McPage *page, const McMap *map);

#endif
