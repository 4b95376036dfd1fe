/*
 * voronoi.h
 *    The nearest centre to each point that has weight, kept from one set of centres to the next.
 */
#ifndef MAXCOV_SHAPES_DISTANCE_VORONOI_H
#define MAXCOV_SHAPES_DISTANCE_VORONOI_H

#include "shapes/distance/tree.h"

typedef struct McVoronoi
{
    McContext *context;
    const McView *view;
    McEmbedding embedding;

    /* By row. */
    McVector *vectors;
    double *spreads;   /* NULL, or the radius of the disc that the solver takes a cell for */
    uint32_t *owners;  /* MC_NO_PLACE for a row with no weight; the caller may set more to that */
    double *distances; /* to the owner */

    /* After mc_voronoi_group(): centre i has members[starts[i]] up to members[starts[i + 1]]. */
    uint32_t *starts, *members;

    /* The centres. */
    const McVertex *centers;
    McPlaceTree tree;
    McNumbers rivals;
} McVoronoi;

extern McVoronoi mc_voronoi_create(McContext *context, const McView *view, McEmbedding embedding);
extern void mc_voronoi_release(McVoronoi *voronoi);

/* Sets the owners and distances by chords. It refers to the centres, of which there must be one. */
extern void mc_voronoi_assign(McVoronoi *voronoi, const McVertex *centers, size_t count);

/* Makes the owner and the distance of a row that has one exact. */
extern void mc_voronoi_refine(McVoronoi *voronoi, size_t row);

extern void mc_voronoi_group(McVoronoi *voronoi);

static inline double
mc_voronoi_spread(const McVoronoi *voronoi, size_t row)
{
    return voronoi->spreads ? voronoi->spreads[row] : 0;
}

/* The radius that a circle around a row's owner needs to cover it. */
static inline double
mc_voronoi_reach(const McVoronoi *voronoi, size_t row)
{
    return voronoi->distances[row] + mc_voronoi_spread(voronoi, row);
}

static inline McVertex
mc_voronoi_place(const McVoronoi *voronoi, size_t row)
{
    return (McVertex){voronoi->view->points[row].x, voronoi->view->points[row].y};
}

/* Whether a circle with no radius, at a row's owner, covers it. */
static inline bool
mc_voronoi_is_at_owner(const McVoronoi *voronoi, size_t row)
{
    McVertex center = voronoi->centers[voronoi->owners[row]],
             place = mc_voronoi_place(voronoi, row);

    return center.x == place.x && center.y == place.y && mc_voronoi_spread(voronoi, row) == 0;
}

#endif
