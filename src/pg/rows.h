/*
 * rows.h
 *    Rows whose columns are set by name, and functions that solve first and then return such rows.
 */
#ifndef MAXCOV_PG_ROWS_H
#define MAXCOV_PG_ROWS_H

#include "access/tupdesc.h"

#include "pg/arguments.h"

#define MAXCOV_MOST_COLUMNS 16

/* Set the columns, and zero the rest. */
typedef struct MaxcovRow
{
    TupleDesc columns;
    Datum values[MAXCOV_MOST_COLUMNS];
    bool nulls[MAXCOV_MOST_COLUMNS];
    int filled;
} MaxcovRow;

extern TupleDesc maxcov_result_columns(FunctionCallInfo fcinfo);

/* Sets a column to the value, or else to NULL. Does nothing if the function has no such column. */
extern void maxcov_put_if(MaxcovRow *row, const char *name, Datum value, bool is_known);
#define maxcov_put(row, name, value) maxcov_put_if(row, name, value, true)

/* Sets total_weight, upper_bound and proven. */
extern void maxcov_put_proof(MaxcovRow *row, const McProof *proof, double total_weight);

/* Fails unless every column has been set. */
extern Datum maxcov_finish_row(MaxcovRow *row);

/* `fill` makes the rows from the answer one at a time, and numbers them from 0. */
typedef struct MaxcovRows
{
    uint64 count;
    void (*fill)(MaxcovRow *row, const void *answer, uint64 number);
    const void *answer;
} MaxcovRows;

/* Checks the arguments and solves, in a memory context that lasts until the last row. */
typedef MaxcovRows (*MaxcovSolver)(const MaxcovCall *call);

/* The whole body of a set-returning function. */
extern Datum maxcov_next_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter,
                             MaxcovSolver solve);

/* Reports an unproven curve. The rows beyond its last entry take no memory. */
extern MaxcovRows maxcov_curve_rows(McContext *context, McCurve curve, int64 max_m, double eps,
                                    double total_weight);

#endif
