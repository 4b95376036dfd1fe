/*
 * template.h
 *    The shape that a caller asks for, and a copy of it put somewhere.
 */
#ifndef MAXCOV_SHAPES_TEMPLATE_H
#define MAXCOV_SHAPES_TEMPLATE_H

#include "shapes/convex.h"

/* Keeps a size's reciprocal, and its sum with any coordinate, finite. */
#define MC_SIZE_LEAST 1e-290
#define MC_SIZE_MOST 1e290

/* In metres. The slack on the Earth is a fixed length, and must stay a small part of the radius. */
#define MC_MIN_CAP_RADIUS 1e-3

/* In metres. A larger circle on the Earth no longer fits the flat projection that the search uses.
 */
#define MC_MAX_CAP_RADIUS 3.0e6

/* The fraction of a shape's size that is left to rounding: see covers.h. */
#define MC_SLACK 1e-10

typedef enum McKind
{
    MC_BOX,
    MC_CIRCLE,
    MC_POLYGON,
    MC_CAP /* a circle on the Earth */
} McKind;

/* A shape in its place. */
typedef struct McOutline
{
    McVertex center;
    McExtent box;  /* MC_BOX: the corners */
    double radius; /* MC_CIRCLE, MC_CAP */
    double scale;  /* MC_POLYGON: 1, or a hair more; see mc_outline_vertices() */
} McOutline;

typedef struct McTemplate
{
    McKind kind;
    double width, height; /* MC_BOX */
    double radius;        /* MC_CIRCLE; MC_CAP, in metres along the surface */

    /* MC_POLYGON: either way round, closed or not. Its centre is its centroid. */
    const McVertex *vertices;
    size_t vertex_count;
    double rounding; /* how far the position at which it was given may have moved a vertex */

    /* MC_CAP: the Earth's semi-axes in metres, equal for a sphere. */
    double equatorial_radius, polar_radius;

    /*
     * The caller's own test of a point against a planar outline, or NULL. It has the last word on
     * points within `fuzz` of the boundary, or within rounding of it, so that the caller's recount
     * gives the weights reported.
     */
    bool (*contains)(const struct McTemplate *shape, const McOutline *outline, McVertex point);
    void *contains_data;
    double fuzz;

    /*
     * For a polygon that has fuzz: points, in the coordinates of `vertices`, whose convex hull
     * holds all that the test accepts. None is farther than `fuzz` from the polygon.
     */
    const McVertex *halo;
    size_t halo_count;
} McTemplate;

/* Fails unless the sizes are positive and finite and a polygon is convex. */
extern void mc_template_check(McContext *context, const McTemplate *shape);

/* Writes a placed polygon's vertex_count vertices, in the template's order. */
extern void mc_outline_vertices(const McTemplate *shape, const McOutline *outline,
                                McVertex *vertices);

#endif
