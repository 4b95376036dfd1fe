/*
 * centering.h
 *    Giving a shape its final place and outline.
 */
#ifndef MAXCOV_SHAPES_CENTERING_H
#define MAXCOV_SHAPES_CENTERING_H

#include "shapes/scan.h"

/* Leaves in `scan` the exact points that a site claims, sleeping cells included. */
extern void mc_scan_claims(const McShape *shape, McGrid *grid, const McSite *site, McScan *scan);

/*
 * Moves a freely placed shape to the middle of the points it claims, of which it loses none.
 * Leaves `scan` as mc_scan_claims() does.
 */
extern void mc_center(const McShape *shape, McGrid *grid, McSite *site, McScan *scan);

/*
 * The outline for a site, given the scan of its claims. The scan is left with what the outline
 * covers as `inside`, and with the claimed points that it could not be grown to as `near`.
 */
extern McOutline mc_outline(const McShape *shape, McGrid *grid, const McSite *site, McScan *scan);

/* A site moved towards a row that it claims, just far enough to be sure of covering it. */
extern McSite mc_site_towards(const McShape *shape, const McSite *site, size_t row);

#endif
