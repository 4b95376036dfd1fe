/*
 * master.h
 *    The restricted master LP of column generation, solved by a first-order method.
 *
 * A column is taken to some amount, and the amounts add up to m. A point is covered to the sum of
 * the amounts over it, up to 1. Its dual value is its multiplier, kept as a fraction of its weight.
 * Nothing here is trusted, since any multipliers give a valid bound.
 */
#ifndef MAXCOV_SETS_MASTER_H
#define MAXCOV_SETS_MASTER_H

#include "proof/listed/branching.h"

/* In a cover, leaving a row out costs this many times its cheapest site, which branching may rule
 * out. */
#define COVER_PENALTY 4

/* Rows that each leave room for an amount of 1 among their columns. */
typedef struct McCliqueRows
{
    size_t count;
    size_t *starts; /* of each row's columns, and the end of the last */
    uint32_t *columns;
    double *prices; /* the dual values */
} McCliqueRows;

/* Zero it and set the first two, and `costs` if there are any. */
typedef struct McMaster
{
    McContext *context;
    const McMatrix *matrix;
    const int64_t *costs;  /* by site */
    McCliqueRows *cliques; /* or NULL. Their prices come off the loads */

    /*
     * For covering everything. The prices then stay as they are set, and the amounts add up to what
     * they must. The value is what is covered, plus the price of what the limits would leave over.
     */
    bool fixed_prices;

    McRelaxation lp;
    double cost_price; /* the dual value of the budget */
    double price;      /* the dual value of the limit on shapes: what one more is worth */
    double *loads;     /* the sum of the multipliers in each column, after mc_master_iterate() */
    size_t point_count, point_capacity, column_capacity;
} McMaster;

extern void mc_master_release(McMaster *master);

/* Appends points, each with a fraction of 1. */
extern void mc_master_add_points(McMaster *master, const int64_t *weights, size_t count);

/* Takes in the matrix's last `count` columns. */
extern void mc_master_add_columns(McMaster *master, size_t count, double amount);

/* Sets each fraction so that the columns over its point hold about the price. */
extern void mc_master_warm_start(McMaster *master);

/* Moves the amounts of the first `columns` columns, and the fractions, towards their optimum. */
extern void mc_master_iterate(McMaster *master, size_t columns, McLimits limits, int steps);

/* A master for all the rows and columns of some sets, with no amounts. */
extern McMaster mc_master_for(const McSets *sets);

/* For branching on its matrix. */
extern McGuide mc_master_guide(McMaster *master);

/* The load at which a site pays for itself. */
static inline double
mc_master_charge(const McMaster *master, uint32_t site)
{
    return master->price + (master->costs ? master->cost_price * (double) master->costs[site] : 0);
}

#endif
