/*
 * pushing.h
 *    The shortest move that takes a free centre off a place that one rule forbids.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_PUSHING_H
#define MAXCOV_SOLVE_PRIMAL_PUSHING_H

#include "rules/rules.h"

/* How far to push: this part of the way to where two sites just touch, and then so many cells. */
typedef struct McPush
{
    double part, beyond;
} McPush;

/* Moves a site away from one that it clashes with. */
extern McSite mc_push_away(const McSpacing *spacing, const McSite *site, const McSite *from,
                           McPush push);

/* Moves a site to about the nearest place that the regions allow, if one is within a cell or so. */
extern bool mc_push_into_regions(const McRegionRule *rule, McSite *site);

#endif
