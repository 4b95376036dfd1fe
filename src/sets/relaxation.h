/*
 * relaxation.h
 *    Good multipliers for listed sets, from the master LP on a core of their columns.
 */
#ifndef MAXCOV_SETS_RELAXATION_H
#define MAXCOV_SETS_RELAXATION_H

#include "proof/listed/lagrangian.h"
#include "sets/master.h"

typedef struct McSetRelaxation
{
    const McSets *sets;
    bool *core;        /* for each column */
    double *amounts;   /* likewise */
    double *fractions; /* for each row */
    McMaster prices;   /* has only its prices and its value */

    McLagrangian lagrangian; /* loaded with the last round's multipliers */
    int64_t bound;           /* that they give */
    int rounds;
} McSetRelaxation;

/*
 * Starts around a choice whose last site adds `margin` for each unit that it spends. With `cover`
 * the LP is that of covering everything, for sets from mc_sets_for_cover().
 */
extern McSetRelaxation *mc_relaxation_create(const McSets *sets, const McChoice *choice,
                                             double margin, bool cover);

/* Accepts NULL. */
extern void mc_relaxation_destroy(McSetRelaxation *relaxation);

/* Takes some steps on the core, caps the ledger, and brings into the core the columns that hold too
 * much. */
extern void mc_relaxation_round(McSetRelaxation *relaxation, McLimits limits, McLedger *ledger);

/* A master for sets that were restricted from the relaxation's, which starts where that stands. */
extern McMaster mc_relaxation_master(const McSetRelaxation *relaxation, const McSets *restricted);

/* Sets a master's fractions from those of the rows that its sets were made from. */
extern void mc_master_inherit(McMaster *master, const McSets *sets, const McSets *parent,
                              const double *fractions);

#endif
