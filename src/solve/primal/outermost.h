/*
 * outermost.h
 *    The covered points that can decide where a shape's middle is.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_OUTERMOST_H
#define MAXCOV_SOLVE_PRIMAL_OUTERMOST_H

#include "oracle/scan.h"

/* A shape that holds these rows holds all the scan's. The caller releases them. */
extern uint32_t *mc_outermost_rows(const McShape *shape, const McGrid *grid, const McSite *site,
                                   const McScan *scan, size_t *count);

#endif
