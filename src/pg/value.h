/*
 * value.h
 *    Between a Datum of maxcov_points, or of a type that shares its format, and a collected set.
 */
#ifndef MAXCOV_PG_VALUE_H
#define MAXCOV_PG_VALUE_H

#include "fmgr.h"
#include "utils/array.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "points/store/stored.h"

/* Detoasts into the host's memory, counted against the limit. The context is a MaxcovHost's. */
extern struct varlena *maxcov_detoast(McContext *context, Datum datum);

/* The same for an argument that must be a one-dimensional array. */
extern ArrayType *maxcov_read_list(McContext *context, Datum datum, const char *name);

/* Detoasts a value likewise and checks every byte. mc_stored_view() then gives its points. */
extern McStored maxcov_read_value(McContext *context, Datum datum);

/* Fails unless the value's points are of the type that the caller was declared for. */
extern void maxcov_check_space(const McStored *stored, McSpace space);

/* A varlena in the current memory context with `size` bytes of data, counted against the limit. */
extern bytea *maxcov_new_value(McContext *context, size_t size);

/* A collected type's input (cstring) and receive (internal) functions; both STRICT. */
extern Datum maxcov_run_points_in(FunctionCallInfo fcinfo, McSpace space);
extern Datum maxcov_run_points_recv(FunctionCallInfo fcinfo, McSpace space);

#endif
