/*
 * program.h
 *    The linear relaxation over a list of shapes, solved by a first-order method.
 *
 * A column is a shape, taken to some amount. A point is covered to the sum of the amounts over it,
 * up to 1. Its dual is kept as a share: the part of its weight that it asks of each shape over it.
 * Nothing here need be trusted, since any shares between 0 and 1 give a valid bound.
 */
#ifndef MAXCOV_SOLVE_PROGRAM_H
#define MAXCOV_SOLVE_PROGRAM_H

#include "shapes/scan.h"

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
    double amount;
    double asked; /* the sum of weight times share over its points */
} McColumn;

/* Zero it and set the context. */
typedef struct McProgram
{
    McContext *context;

    size_t point_count, point_capacity;
    double *weights;
    double *shares;

    McColumn *columns;
    size_t column_count, column_capacity;
    McRun *runs;
    size_t run_count, run_capacity;

    double price;   /* of one more shape */
    double primal;  /* what the amounts cover: a lower bound on the relaxation */
    double unasked; /* the weight that the shares leave */
} McProgram;

extern void mc_program_release(McProgram *program);

/* Appends points, each with a share of 1. */
extern void mc_program_add_points(McProgram *program, const int64_t *weights, size_t count);

/* Starts a column, with no points and no amount. */
extern McColumn *mc_program_add_column(McProgram *program, uint32_t site);

/* Gives the last column the points first + i, for each bit i. They must follow its others. */
extern void mc_program_add_bits(McProgram *program, size_t first, uint64_t bits);

/* Sets each share so that the columns over it ask about the price. */
extern void mc_program_guess_shares(McProgram *program);

/* Moves the amounts of the first `columns` columns, and the shares, towards their optimum. */
extern void mc_program_iterate(McProgram *program, size_t columns, double m, int steps);

#endif
