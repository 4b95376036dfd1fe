/*
 * svg.h
 *    maxcov_svg, for any type of shape. Include postgres.h first.
 */
#ifndef MAXCOV_PG_SVG_H
#define MAXCOV_PG_SVG_H

#include "fmgr.h"

#include "pg/region.h"
#include "picture/picture.h"
#include "points/store/layout.h"

/*
 * Completes a figure from an array element that is not NULL, or returns false if the shape
 * is empty. Vertices come from the context. The current memory context is reset after each call.
 */
typedef bool (*MaxcovFigureReader)(McContext *context, Datum datum, const McLayout *layout,
                                   McFigure *figure);

typedef struct MaxcovSceneReader
{
    MaxcovFigureReader read_figure;
    void (*read_region)(MaxcovRegion *region, Datum datum);
    McExtent (*read_extent)(McContext *context, Datum datum, Oid type, int32 srid);
} MaxcovSceneReader;

/* (points, shapes[], width int4 [, existing shapes[], region, extent, title text]) -> text */
extern Datum maxcov_run_svg(FunctionCallInfo fcinfo, const MaxcovSceneReader *reader);

#endif
