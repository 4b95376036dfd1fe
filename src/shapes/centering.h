/*
 * centering.h
 *    Giving a shape its final place and outline.
 */
#ifndef MAXCOV_SHAPES_CENTERING_H
#define MAXCOV_SHAPES_CENTERING_H

#include "shapes/scan.h"

/*
 * Moves a freely placed shape to the middle of the points it covers, of which it loses none.
 * Leaves in `scan` what it then covers on the exact level, sleeping cells included.
 */
extern void mc_center(const McShape *shape, McGrid *grid, McSite *site, McScan *scan);

/* The outline that holds all that the site covers. Overwrites `scan`. */
extern McOutline mc_outline(const McShape *shape, McGrid *grid, const McSite *site, McScan *scan);

#endif
