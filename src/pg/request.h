/*
 * request.h
 *    Reading collected points and regions, and with them a whole request for the engine.
 */
#ifndef MAXCOV_PG_REQUEST_H
#define MAXCOV_PG_REQUEST_H

#include "pg/arguments.h"
#include "pg/value.h"
#include "points/store/stored.h"

/* The rings of an argument, which an adapter copies into the host's memory. */
typedef struct MaxcovRegion
{
    McContext *context;
    const char *name; /* of the argument */
    int32 srid;
    McRegion region;
    McVertex *vertices;
    McRing *rings;
    size_t vertex_count, vertex_capacity, ring_capacity;
} MaxcovRegion;

typedef struct MaxcovSites
{
    McVertex *centers; /* NULL only if the array is */
    int32 *subscripts;
    size_t count;
} MaxcovSites;

typedef struct MaxcovRequest
{
    /* NULL to read the argument "points". Otherwise it sets the layout and the engine's source. */
    bool (*open_source)(const MaxcovCall *call, struct MaxcovRequest *request);

    McRequest engine;
    McLayout layout;
    int32 *subscripts; /* of each of the engine's candidates in the caller's array */
    int32 *existing_subscripts;
} MaxcovRequest;

/* Detoasts the argument "points" and checks every byte, and that they are in the space, if given.
 */
extern McStored maxcov_read_points(const MaxcovCall *call, const McSpace *space);

/* An array of points. NULL and empty elements are skipped, as such rows are. */
extern MaxcovSites maxcov_read_sites(const MaxcovCall *call, const char *name,
                                     const McLayout *layout);

/* Returns room for a ring's vertices, of which there must be some. Fails beyond the limit. */
extern McVertex *maxcov_add_ring(MaxcovRegion *region, size_t count, bool hole);

/* Fails unless an argument, or an element of one, has the points' SRID. */
extern void maxcov_check_srid(const char *what, int32 own, int32 srid);

/* NULL if the argument is. */
extern const McRegion *maxcov_read_region(const MaxcovCall *call, const char *name, int32 srid);

/* Sends the notices for a shape or a site that does not suit points with this extent. */
extern void maxcov_check_extent(const MaxcovCall *call, const MaxcovRequest *request,
                                McExtent extent);

/*
 * Reads whichever of a request's arguments the function has; centers become the candidates.
 * Returns false if the points or the query are NULL. The request refers to the arguments, the
 * host's memory and the current memory context.
 */
extern bool maxcov_read_request(const MaxcovCall *call, MaxcovRequest *request);

#endif
