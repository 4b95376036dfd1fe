/*
 * relaxation.h
 *    Good multipliers for listed sets, from the master LP on a core of their columns.
 */
#ifndef MAXCOV_SETS_RELAXATION_H
#define MAXCOV_SETS_RELAXATION_H

#include "proof/listed/set_bound.h"
#include "sets/master.h"

typedef struct McSetRelaxation
{
    const McSets *sets;
    bool *core;        /* for each column */
    double *amounts;   /* likewise */
    double *fractions; /* for each row */
    McMaster prices;   /* has only its prices and its value */

    McSetBound *priced; /* loaded with the last round's multipliers */
    int64_t bound;      /* that they give */
    int rounds;
} McSetRelaxation;

/* Starts around a choice whose last site adds `margin` for each unit that it spends. */
extern McSetRelaxation *mc_relaxation_create(const McSets *sets, const McChoice *choice,
                                             double margin);

/* Accepts NULL. */
extern void mc_relaxation_destroy(McSetRelaxation *relaxation);

/* Takes some steps on the core, caps the record, and brings into the core the columns that hold too
 * much. */
extern void mc_relaxation_round(McSetRelaxation *relaxation, McLimits limits, McRecord *record);

/* A master for sets that were restricted from the relaxation's, which starts where that stands. */
extern McMaster mc_relaxation_master(const McSetRelaxation *relaxation, const McSets *restricted);

/* Sets a master's fractions from those of the rows that its sets were made from. */
extern void mc_master_inherit(McMaster *master, const McSets *sets, const McSets *parent,
                              const double *fractions);

#endif
