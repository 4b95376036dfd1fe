/*
 * map.h
 *    From a place to the flat chart of a projection, and from there to a pixel.
 */
#ifndef MAXCOV_PICTURE_MAP_H
#define MAXCOV_PICTURE_MAP_H

#include "picture/globe.h"
#include "picture/picture.h"

typedef enum McProjection
{
    MC_MAP_PLANE,  /* none */
    MC_MAP_REGION, /* Lambert's azimuthal equal-area */
    MC_MAP_WORLD   /* Equal Earth */
} McProjection;

/* Pixels count from the map's top left corner. On the Earth, the chart is in metres. */
typedef struct McMap
{
    McProjection projection;
    McVertex origin;      /* the place at the middle of the projection */
    GlobeHorizon horizon; /* at the origin */

    McVertex middle; /* of the map, on the chart */
    double unit;     /* chart units in a pixel */
    double width, height;
} McMap;

extern void mc_map_project(McMap *map, McProjection projection, McVertex origin);

extern McVertex mc_map_chart(const McMap *map, McVertex place);

/* The inverse of mc_map_chart(), except for MC_MAP_WORLD. */
extern McVertex mc_map_place(const McMap *map, McVertex chart);

/* Always finite: what is very far off the map is moved nearer. */
extern McVertex mc_map_pixel(const McMap *map, McVertex place);

/* For MC_MAP_WORLD, by degrees east of the origin. Past 180 it runs on over the map's edge. */
extern McVertex mc_map_world_pixel(const McMap *map, double east, double latitude);

/* Whether a pixel is on the map or within `margin` of it. */
extern bool mc_map_shows(const McMap *map, McVertex pixel, double margin);

#endif
