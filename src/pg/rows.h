/*
 * rows.h
 *    Functions that solve on their first call, and return a row on each.
 */
#ifndef MAXCOV_PG_ROWS_H
#define MAXCOV_PG_ROWS_H

#include "fmgr.h"

#include "access/htup.h"
#include "access/tupdesc.h"

#include "pg/host.h"
#include "solve/engine.h"

#define MAXCOV_CURVE_COLUMNS 5

/* solve() returns the number of rows, and make_row() counts them from 0. */
typedef struct MaxcovRoutine
{
    int columns;
    size_t size; /* of its own state, which starts with a MaxcovCall and otherwise as zeros */
    uint64 (*solve)(FunctionCallInfo fcinfo, void *call);
    HeapTuple (*make_row)(const void *call, TupleDesc columns, uint64 row);
} MaxcovRoutine;

/* Lives, with the host's memory, until the last row or the end of the query. */
typedef struct MaxcovCall
{
    MaxcovHost host;
    const struct MaxcovAdapter *adapter;
    McCurve curve;
    double total_weight;
} MaxcovCall;

extern Datum maxcov_next_row(FunctionCallInfo fcinfo, const struct MaxcovAdapter *adapter,
                             const MaxcovRoutine *routine);

/* The rows beyond the curve's last entry are made as they are asked for, and take no memory. */
extern HeapTuple maxcov_make_curve_row(const void *call, TupleDesc columns, uint64 row);

#endif
