/*
 * serialized.h
 *    Reads geometry and geography values. Include postgres.h first.
 */
#ifndef MAXCOV_POSTGIS_SERIALIZED_H
#define MAXCOV_POSTGIS_SERIALIZED_H

#include "pg/request.h"

/* Reads a POINT, or a MULTIPOINT of one. Returns false for an empty value of any type. */
extern bool maxcov_postgis_read_point(Datum datum, McVertex *point, int32 *srid);

/*
 * Reads a POLYGON without holes, leaving out the vertex that closes it, and returns the number of
 * vertices: 0 for an empty value of any type. The vertices come from the context.
 */
extern size_t maxcov_postgis_read_ring(McContext *context, Datum datum, McVertex **vertices,
                                       int32 *srid);

/* Reads any polygons, alone or in collections. An empty value of any type has none. */
extern void maxcov_postgis_read_region(MaxcovRegion *region, Datum datum);

#endif
