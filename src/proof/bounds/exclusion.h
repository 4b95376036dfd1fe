/*
 * exclusion.h
 *    A bound from a spacing so wide that neighbouring tiles hold one centre between them.
 */
#ifndef MAXCOV_PROOF_BOUNDS_EXCLUSION_H
#define MAXCOV_PROOF_BOUNDS_EXCLUSION_H

#include "proof/placements.h"

/* Caps the record's entries, if the spacing is that wide. The tolerance is for each tile's best
 * shape. */
extern void mc_exclusion_bound(McRecord *record, double tolerance);

#endif
