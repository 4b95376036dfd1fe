/*
 * svg.h
 *    The adapters' readers for maxcov_svg, which serve both types. Include postgres.h first.
 */
#ifndef MAXCOV_POSTGIS_SVG_H
#define MAXCOV_POSTGIS_SVG_H

#include "pg/adapter.h"

extern bool maxcov_postgis_read_figure(McContext *context, Datum datum, Oid type,
                                       const McLayout *layout, McFigure *figure);
extern McExtent maxcov_postgis_read_extent(McContext *context, Datum datum, Oid type, int32 srid);

#endif
