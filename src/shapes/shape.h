/*
 * shape.h
 *    A template made ready for one set of points. Code above src/shapes never asks which kind of
 *    shape it has.
 *
 * covers.h says what it means for a shape to cover a point.
 */
#ifndef MAXCOV_SHAPES_SHAPE_H
#define MAXCOV_SHAPES_SHAPE_H

#include "points/grid/frame.h"
#include "points/grid/level.h"
#include "shapes/metric.h"
#include "shapes/template.h"

/* Where a shape is. */
typedef struct McSite
{
    McVertex center;
    double at[3];      /* the centre, in the frame */
    int64_t candidate; /* its index, or -1 */
} McSite;

/* Sites, in a growing array. All zero is empty. */
typedef struct McSites
{
    McSite *sites;
    size_t count, capacity;
} McSites;

static inline void
mc_sites_add(McContext *context, McSites *list, const McSite *site)
{
    MC_RESERVE(context, list->sites, list->capacity, list->count + 1);
    list->sites[list->count++] = *site;
}

/* Two coordinates (u, v), in cells, for the centres near an anchor. */
typedef struct McProjection
{
    double anchor[3];
    McVertex home; /* the centre at (0, 0) */
    double half;   /* a tile's centres have |u| and |v| at most this */
    float band;    /* covers the kernels' rounding here */

    /* On the Earth: a plane that touches it, projected from its centre. */
    double origin[3], across[2][3];
} McProjection;

/* The centres of a projection within `half` of (u, v) along each axis. */
typedef struct McSquare
{
    double u, v, half;
} McSquare;

/*
 * One condition for covering a point from a centre (du, dv) off a square's middle:
 * x * du + y * dv <= limit, which within the square is true to `bend` either way.
 */
typedef struct McLine
{
    double x, y, limit, bend, slack;
} McLine;

typedef struct McShape McShape;

typedef struct McGeometry
{
    /* Sets a frame in which the shape is about a cell wide, and the metric in that frame. */
    void (*prepare)(McShape *shape, const McExtent *extent);

    /* Writes the conditions for covering a row, and returns how many. */
    size_t (*lines)(const McShape *shape, const McProjection *projection, McSquare square,
                    size_t row, McPredicate predicate, McLine *lines);

    /* The centre that leaves these points the widest margin. `start` covers them. */
    McVertex (*fit)(const McShape *shape, const McVertex *points, size_t count, McVertex start);

    /* The outline at a centre, grown as far as it takes to hold those points that it may. */
    McOutline (*outline)(const McShape *shape, McVertex center, const McVertex *points,
                         size_t count);

    /* The test for when the template brings none. NULL if outlines keep the slack. */
    bool (*contains)(const McShape *shape, const McOutline *outline, McVertex point);
} McGeometry;

/* Each is in the file of its name. */
extern const McGeometry mc_box_geometry, mc_circle_geometry, mc_polygon_geometry, mc_cap_geometry;

struct McShape
{
    McContext *context;
    const McView *view;
    McTemplate template;
    const McGeometry *geometry;

    /* Set by prepare(), for cells that are `zoom` times the shape's width. */
    double zoom;
    McFrame frame;
    McMetric metric;
    double radius;    /* no point of the shape is farther along an axis from its centre, in cells */
    double thickness; /* a square of this side lies in one shape, in cells */
    double metric_error;     /* how far the metric may be from the true shape, in cells */
    double coarseness[2][2]; /* for each axis: the slack that a unit of |x| and of |y| adds */
    McLine *sides;           /* a box's or polygon's, halo included, for a point at the centre */
    size_t side_count;
    McEdge *edges;
    McSector *sectors;

    double spread; /* the largest of any point, in cells */
    bool rigid;    /* it stands at given centres, where its outline never grows to hold a point */
};

/* The most conditions that covering one row can have. */
static inline size_t
mc_most_lines(const McTemplate *template)
{
    return template->kind == MC_POLYGON ? template->vertex_count : 4;
}

static inline McSite
mc_shape_site(const McShape *shape, McVertex center)
{
    McSite site = {.center = center, .candidate = -1};

    mc_frame_map(&shape->frame, center, site.at);
    return site;
}

/* False for a centre so far out that it has no cell. It then covers no point either. */
static inline bool
mc_site_is_mapped(const McSite *site)
{
    return fabs(site->at[0]) + fabs(site->at[1]) + fabs(site->at[2]) < 0x1p60;
}

/* The metric for a level's points, which may have spreads. */
static inline McMetric
mc_shape_metric(const McShape *shape, const McLevel *level)
{
    McMetric metric = level->spread[0] ? mc_metric_with_spreads(shape->metric) : shape->metric;

    if (level->spread[0] && level->kind == MC_LEVEL_EXACT)
        metric.edge_work = metric.edge_count;
    else if (metric.sectors)
        metric.gauge = MC_GAUGE_SECTORS;
    return metric;
}

#endif
