/*
 * value.h
 *    Between a Datum of maxcov_points, or of a type that shares its format, and a collected set.
 */
#ifndef MAXCOV_PG_VALUE_H
#define MAXCOV_PG_VALUE_H

#include "fmgr.h"

#include "points/stored.h"

/*
 * Detoasts a value into the host's memory, counts it against the limit and checks every byte.
 * mc_stored_view() then gives its points. The context must be a MaxcovHost's.
 */
extern McStored maxcov_read_value(McContext *context, Datum datum);

/* A varlena in the current memory context with `size` bytes of data, counted against the limit. */
extern bytea *maxcov_new_value(McContext *context, size_t size);

#endif
