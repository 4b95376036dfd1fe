/*
 * svg.h
 *    maxcov_svg, for any type of shape. Include postgres.h first.
 */
#ifndef MAXCOV_PG_SVG_H
#define MAXCOV_PG_SVG_H

#include "fmgr.h"

#include "picture/picture.h"
#include "points/store/layout.h"

/*
 * Fills in a zeroed figure from an array element that is not NULL, or returns false if the shape
 * is empty. Vertices come from the context. The current memory context is reset after each call.
 */
typedef bool (*MaxcovFigureReader)(McContext *context, Datum datum, const McLayout *layout,
                                   McFigure *figure);

/* (points, shapes[], width int4) -> text; STRICT */
extern Datum maxcov_run_svg(FunctionCallInfo fcinfo, MaxcovFigureReader read_figure);

#endif
