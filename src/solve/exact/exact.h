/*
 * exact.h
 *    The step that lists columns and branches on them.
 */
#ifndef MAXCOV_SOLVE_EXACT_EXACT_H
#define MAXCOV_SOLVE_EXACT_EXACT_H

#include "proof/bounds/column_list.h"
#include "sets/master.h"
#include "solve/common/aim.h"
#include "solve/dual/column_generation.h"

/* All zero at first. It keeps the list of all columns, once there is one, for every m. */
typedef struct McExact
{
    McColumnList *list;
    McMaster master;
} McExact;

extern void mc_exact_release(McExact *exact);

/* Listing and branching each get the allowance. A pool's multipliers shorten the list. */
extern McStatus mc_exact_step(McExact *exact, const McAim *aim, McColumnPool *pool,
                              uint64_t allowance);

#endif
