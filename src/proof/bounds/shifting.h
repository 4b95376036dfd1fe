/*
 * shifting.h
 *    Dividing a problem into components that no shape joins, and cutting the wide ones by shifted
 *    grids: section 4.1 of the paper.
 */
#ifndef MAXCOV_PROOF_BOUNDS_SHIFTING_H
#define MAXCOV_PROOF_BOUNDS_SHIFTING_H

#include "proof/bounds/parts.h"

typedef MC_SEALED struct McShifting
{
    McRecord *record;
    uint32_t *component_of; /* each exact point's */
    size_t component_count;

    /* Components wider than `side` cells are cut by that many grids. It is 0 if none is cut. */
    int64_t side;
    bool *wide;

    /* The grids are taken in turn, for one number of shapes. */
    size_t m;
    int64_t shift;
    double bound_sum;
    McParts *parts; /* of the present grid, or NULL */
} McShifting;

/* Finds the components. If `gap` is not 0, also plans grids that lose at most half of it. */
extern McShifting *mc_shifting_create(McRecord *record, double gap);
extern void mc_shifting_destroy(McShifting *shifting);

/* The grids' optima average at least this fraction of the true one. */
extern double mc_shifting_kept(const McShifting *shifting);

/* Goes back to the first grid. */
extern void mc_shifting_restart(McShifting *shifting, size_t m);

/* Makes the parts of the present grid. */
extern void mc_shifting_divide(McShifting *shifting);

/*
 * Accepts the bound that the parts were last dealt. With no grids that caps the record. Otherwise
 * it destroys the parts and moves to the next grid, and the last grid caps the record.
 */
extern void mc_shifting_accept(McShifting *shifting);

#endif
