/*
 * matrix.h
 *    Which points each of a list of shapes covers: a 0-1 matrix, stored by columns.
 */
#ifndef MAXCOV_PROOF_LISTED_MATRIX_H
#define MAXCOV_PROOF_LISTED_MATRIX_H

#include "base/context.h"

/* Consecutive points. In Morton order a shape is a few of these, so sums over it are cheap. */
typedef struct McRun
{
    uint32_t first, end;
} McRun;

typedef struct McColumn
{
    size_t first_run;
    uint32_t run_count;
    uint32_t site; /* the caller's number for it */
} McColumn;

/* Zero it and set the context. */
typedef struct McMatrix
{
    McContext *context;
    McColumn *columns;
    size_t column_count, column_capacity;
    McRun *runs;
    size_t run_count, run_capacity;
} McMatrix;

static inline const McRun *
mc_column_runs(const McMatrix *matrix, const McColumn *column)
{
    return matrix->runs + column->first_run;
}

/* Runs the next statement for each run of a column. */
#define MC_EACH_RUN(run, matrix, column)                                                           \
    for (const McRun *(run) = mc_column_runs(matrix, column), *end_ = (run) + (column)->run_count; \
         (run) < end_; (run)++)

/* Gives the last column some points, which must follow its others. */
static inline void
mc_matrix_add_run(McMatrix *matrix, McRun run)
{
    McColumn *column = &matrix->columns[matrix->column_count - 1];

    if (run.first == run.end)
        return;
    if (column->run_count > 0 && matrix->runs[matrix->run_count - 1].end == run.first)
    {
        matrix->runs[matrix->run_count - 1].end = run.end;
        return;
    }
    if (matrix->run_count == matrix->run_capacity)
        MC_RESERVE(matrix->context, matrix->runs, matrix->run_capacity, matrix->run_count + 1);
    matrix->runs[matrix->run_count++] = run;
    column->run_count++;
}

extern void mc_matrix_release(McMatrix *matrix);

/* Starts a column, with no points. */
extern void mc_matrix_add_column(McMatrix *matrix, uint32_t site);

/* Gives the last column the points first + i, for each bit i. They must follow its others. */
extern void mc_matrix_add_bits(McMatrix *matrix, size_t first, uint64_t bits);

#endif
