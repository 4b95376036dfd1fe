/*
 * covers.h
 *    The one definition of "covers", and the margins that the search and the bound keep around it.
 *
 * A shape covers the points that its outline contains, by the caller's own test. Only that is ever
 * counted as covered. A bound has to count all that any outline could contain, wherever it stands,
 * so the search works with a slightly larger shape: the hull of the template and its halo, and then
 * some slacks more.
 *
 * A slack is 1e-10 of the shape's size, plus an ulp or two of the coordinates at that place; on the
 * Earth it is a fixed length. The sizes are nested:
 *
 * - 0.5 slacks is the rounding of an outline's corners.
 * - 2 is the most that a free shape's outline grows, to hold points that rounding would lose.
 * - 2.5 is therefore as far out as anything that an outline contains.
 * - 3, give or take 0.3 for straightening its boundary, is the shape that every bound holds for.
 * - 4.5 is what a site claims: all that the search found there, wherever its centre rounds to.
 *
 * Points whose decimal coordinates fit a shape exactly need under 2 slacks, and so are covered. The
 * few that need more than 2 and under 4.5, or that are in the hull but fail the caller's test,
 * count in the bound alone. They can leave an answer unproven, but never a bound false.
 */
#ifndef MAXCOV_SHAPES_COVERS_H
#define MAXCOV_SHAPES_COVERS_H

#include <float.h>

#include "shapes/shape.h"

#define MC_GROWTH_SLACKS 2
#define MC_SEARCH_SLACKS 3
#define MC_BEND_SLACKS 0.3
#define MC_CLAIM_SLACKS 4.5

/* In the plane: a slack at this place, as a fraction of the shape's size along each axis. */
static inline McVertex
mc_shape_slack(const McShape *shape, McVertex place)
{
    const double(*coarseness)[2] = shape->coarseness;
    double x = fabs(place.x), y = fabs(place.y);

    return (McVertex){MC_SLACK + coarseness[0][0] * x + coarseness[0][1] * y,
                      MC_SLACK + coarseness[1][0] * x + coarseness[1][1] * y};
}

static inline McVertex
mc_row_slack(const McShape *shape, size_t row)
{
    const McPoint *point = &shape->view->points[row];

    return mc_shape_slack(shape, (McVertex){point->x, point->y});
}

/* How far, in cells, a claim near this place can be from what the frame and the metric say. */
extern double mc_shape_leeway(const McShape *shape, McVertex place);

/* The gap within which the kernels leave a point to mc_shape_claims(), or to a candidate's test. */
extern float mc_shape_band(const McShape *shape, McVertex center);

/* The gap within which they leave it to mc_shape_covers(). */
extern float mc_shape_outline_band(const McShape *shape, McVertex center);

/* Whether a freely placed site claims a row. Here and below, `lines` is scratch space. */
extern bool mc_shape_claims(const McShape *shape, McVertex center, size_t row,
                            McPredicate predicate, McLine *lines);

/* Whether a planar outline contains a point, by the template's test if it has one. */
extern bool mc_shape_contains(const McShape *shape, const McOutline *outline, McVertex point);

/* Whether an outline covers a row that the kernels have left undecided. */
extern bool mc_shape_covers(const McShape *shape, const McOutline *outline, size_t row,
                            McPredicate predicate, McLine *lines);

#endif
