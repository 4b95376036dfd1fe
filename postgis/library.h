/*
 * library.h
 *    What the companion asks of PostGIS itself. Include postgres.h first.
 */
#ifndef MAXCOV_POSTGIS_LIBRARY_H
#define MAXCOV_POSTGIS_LIBRARY_H

#include "points/store/layout.h"
#include "shapes/geodesic.h"

#define WGS84_RADIUS 6378137.0

extern Datum maxcov_postgis_make_point(McSpace space, McVertex point, int32 srid);

/* The ring is closed here if it is not already. */
extern Datum maxcov_postgis_make_polygon(McSpace space, const McVertex *ring, size_t count,
                                         int32 srid);

/* The units in which a size is seldom what was meant. */
typedef enum MaxcovUnits
{
    MAXCOV_OTHER_UNITS,
    MAXCOV_DEGREES,
    MAXCOV_WEB_MERCATOR
} MaxcovUnits;

extern MaxcovUnits maxcov_postgis_units(int32 srid);

/* The type geometry or geography. */
extern Oid maxcov_postgis_type(McSpace space);

/* What ST_Distance measures a geography on. Fails unless that is about the size of the Earth. */
extern McSpheroid maxcov_postgis_spheroid(int32 srid, bool use_spheroid);

#endif
