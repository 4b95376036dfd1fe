/*
 * library.h
 *    What the companion asks of PostGIS itself. Include postgres.h first.
 */
#ifndef MAXCOV_POSTGIS_LIBRARY_H
#define MAXCOV_POSTGIS_LIBRARY_H

#include "points/store/layout.h"
#include "shapes/geodesic.h"

extern Datum maxcov_postgis_make_point(McSpace space, McVertex point, int32 srid);

/* The ring is closed here if it is not already. */
extern Datum maxcov_postgis_make_polygon(McSpace space, const McVertex *ring, size_t count,
                                         int32 srid);

extern bool maxcov_postgis_is_in_degrees(int32 srid);

/* What ST_Distance measures a geography on. Fails unless that is about the size of the Earth. */
extern McSpheroid maxcov_postgis_spheroid(int32 srid, bool use_spheroid);

#endif
