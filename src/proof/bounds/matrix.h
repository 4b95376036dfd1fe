/*
 * matrix.h
 *    Which points each of a list of shapes covers: a 0-1 matrix, stored by columns.
 */
#ifndef MAXCOV_PROOF_BOUNDS_MATRIX_H
#define MAXCOV_PROOF_BOUNDS_MATRIX_H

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

/* Where the linear relaxation over a matrix stands. A proof relies on none of it. */
typedef struct McRelaxation
{
    double *weights;   /* of each point */
    double *fractions; /* of each point: its multiplier over its weight */
    double *amounts;   /* of each column */
    double value;      /* what the amounts cover: a lower bound on the relaxation */
} McRelaxation;

extern void mc_matrix_release(McMatrix *matrix);

/* Starts a column, with no points. */
extern void mc_matrix_add_column(McMatrix *matrix, uint32_t site);

/* Gives the last column the points first + i, for each bit i. They must follow its others. */
extern void mc_matrix_add_bits(McMatrix *matrix, size_t first, uint64_t bits);

#endif
