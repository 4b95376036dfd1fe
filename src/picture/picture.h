/*
 * picture.h
 *    Draws a scene of points and shapes as an SVG map.
 */
#ifndef MAXCOV_PICTURE_PICTURE_H
#define MAXCOV_PICTURE_PICTURE_H

#include "base/context.h"
#include "points/view.h"
#include "rules/region.h"
#include "shapes/geodesic.h"

/* A shape to draw: a polygon, or a circle if it has no vertices. All its numbers are finite. */
typedef struct McFigure
{
    size_t number;    /* its label, unless it has a name */
    const char *name; /* NULL, or valid UTF-8 */
    bool existing;
    McVertex site; /* if the scene has sites */

    const McVertex *vertices; /* on the Earth, joined by great circles */
    size_t vertex_count;

    McVertex center;
    double radius;
    McSpheroid earth; /* on the Earth, what the radius is measured on */

    double fuzz; /* points this near count as inside; on the Earth, for circles only */
} McFigure;

#define MC_UNSERVED SIZE_MAX

typedef struct McScene
{
    McView points;
    uint64_t rows; /* how many were collected into the points */
    const McFigure *figures;
    size_t figure_count;
    size_t existing_count; /* they are the last of the figures */
    bool on_earth;         /* coordinates are longitude and latitude, and lengths are metres */
    int width;             /* in pixels */

    /* Figures may stand for sites, which are marked. Without shapes they have the radius 0. */
    bool has_sites, has_shapes;

    /*
     * NULL, if a point is covered by any figure that holds it. Or for each point the index of the
     * site that serves it, or MC_UNSERVED.
     */
    const size_t *served_by;

    /* Each may be NULL. */
    const McRegion *region;
    const McExtent *extent; /* what to show; on the Earth, longitudes may be beyond 180 */
    const char *title;      /* in valid UTF-8 */
} McScene;

static inline const char *
mc_figure_noun(const McFigure *figure)
{
    return figure->existing ? "existing shape" : "shape";
}

/* For a site with no shape. Any Earth will do for a radius of 0. */
static inline McFigure
mc_bare_figure(McVertex site)
{
    return (McFigure){.center = site, .earth = {6371000, 6371000}};
}

/* Writes four vertices, counterclockwise. */
static inline void
mc_extent_corners(McExtent box, McVertex *corners)
{
    corners[0] = (McVertex){box.low_x, box.low_y};
    corners[1] = (McVertex){box.high_x, box.low_y};
    corners[2] = (McVertex){box.high_x, box.high_y};
    corners[3] = (McVertex){box.low_x, box.high_y};
}

/*
 * Returns the document, in ASCII, for the caller to release with mc_release(). Its length grows
 * with the figures but not with the points. Only its lines depend on the points' order.
 */
extern char *mc_picture(McContext *context, const McScene *scene);

#endif
