/*
 * decompose.h
 *    The paper's scheme (section 4 and appendix B): divide the points, solve the parts, and deal
 * out the shapes.
 */
#ifndef MAXCOV_SOLVE_DECOMPOSE_DECOMPOSE_H
#define MAXCOV_SOLVE_DECOMPOSE_DECOMPOSE_H

#include "proof/bounds/shifting.h"
#include "solve/decompose/table.h"

typedef struct McDecomposition McDecomposition;

/* Finds the components. If `gap` is not 0, also plans the shifted grids that lose at most half of
 * it. */
extern McDecomposition *mc_decomposition_create(McRecord *record, double gap, McPartSearch search);

/* Accepts NULL. */
extern void mc_decomposition_destroy(McDecomposition *decomposition);

/* Its components and grids. */
extern const McShifting *mc_decomposition_plan(const McDecomposition *decomposition);

/* Works towards the aim until the deadline. */
extern McStatus mc_decomposition_step(McDecomposition *decomposition, const McAim *aim,
                                      uint64_t deadline);

#endif
