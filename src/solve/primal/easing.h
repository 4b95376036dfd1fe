/*
 * easing.h
 *    Giving a shape's points some margin where the rules forbid its best centre.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_EASING_H
#define MAXCOV_SOLVE_PRIMAL_EASING_H

#include "oracle/oracle.h"

typedef struct McEasing
{
    const McOracle *oracle;
    const McSiteIndex *others;
    const uint32_t *rows; /* the outermost that the site claims */
    size_t count;
} McEasing;

/* Returns an admitted site that holds the rows better, or else the site itself. */
extern McSite mc_ease(const McEasing *easing, const McSite *site, const McSite *best);

#endif
