/*
 * centering.h
 *    Moving a freely placed shape to the middle of its points.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_CENTERING_H
#define MAXCOV_SOLVE_PRIMAL_CENTERING_H

#include "proof/problem.h"

/* An McMover. It leaves the site where it is if the move would lose a point, unless the regions
 * forbid it there. */
extern bool mc_center(const McProblem *problem, McSite *site, const McScan *scan,
                      const McSiteIndex *others);

#endif
