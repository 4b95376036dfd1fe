/*
 * value.h
 *    Between a Datum of the composite type maxcov_pairs and the engine's pairs.
 */
#ifndef MAXCOV_PG_PAIRS_VALUE_H
#define MAXCOV_PG_PAIRS_VALUE_H

#include "fmgr.h"

#include "pairs/view.h"

#define MAXCOV_PAIRS_MEMORY_HINT "Collect fewer pairs, or raise maxcov.memory_limit."

/* Detoasts a value into the host's memory, and checks all of it. The context is a MaxcovHost's. */
extern McPairs maxcov_read_pairs(McContext *context, Datum datum);

/* A value of the function's result type, in the current memory context. It releases the pairs. */
extern Datum maxcov_make_pairs(McContext *context, FunctionCallInfo fcinfo, McPairs *pairs);

/* A one-dimensional array of fixed-size elements, in the current memory context. */
extern Datum maxcov_make_array(McContext *context, Oid type, const void *elements, size_t count,
                               size_t size);

#endif
