/*
 * spacing.h
 *    The rules `min_distance` and `overlap`: whether two centres clash.
 */
#ifndef MAXCOV_RULES_SPACING_H
#define MAXCOV_RULES_SPACING_H

#include "rules/region.h"
#include "shapes/shape.h"

/* Two convex shapes overlap if their centres are within the shape's width across every side. */
typedef struct McSlab
{
    McVertex normal;
    double width;
    double stretch; /* the most that a cell can be along the normal */
} McSlab;

typedef struct McSpacing
{
    const McShape *shape;
    double distance;  /* two circles that may not overlap are a distance too */
    double stretch;   /* the longest that a cell can be */
    double chords[2]; /* on the Earth: the least and the most that the distance's chord can be */
    McSlab *slabs;
    size_t slab_count;
    double reach; /* in cells: centres that are farther apart along an axis never clash. It may be
                     infinite */
} McSpacing;

/* NULL if there is no such rule. Fails if the distance is out of range. */
extern McSpacing *mc_spacing_create(const McShape *shape, double distance, bool disjoint);

/* Accepts NULL. */
extern void mc_spacing_destroy(McSpacing *spacing);

/* Centres that are too near by no more than a slack do not clash. */
extern bool mc_spacing_clash(const McSpacing *spacing, const McSite *a, const McSite *b);

/* For centres whose difference is within `radius` of this, in cells. If MC_BEYOND, they all clash.
 */
extern McSide mc_spacing_judge(const McSpacing *spacing, const double offset[3], double radius);

#endif
