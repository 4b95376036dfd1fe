/*
 * outline.h
 *    From what a site claims to an outline, and to what that covers. See shapes/covers.h.
 */
#ifndef MAXCOV_ORACLE_OUTLINE_H
#define MAXCOV_ORACLE_OUTLINE_H

#include "oracle/scan.h"

/* Points near a shape's boundary, in the user's coordinates. All zero is empty. */
typedef struct McRim
{
    McVertex *vertices;
    size_t count, capacity;
} McRim;

/* Adds a row's point, or the corners of its extent. */
extern void mc_rim_add(const McShape *shape, McRim *rim, size_t row);

/* Makes the order of the points, which come from this scan, independent of the rows'. */
extern void mc_rim_sort(const McGrid *grid, const McScan *scan, McRim *rim);

/* Leaves in `scan` the exact points that a site claims, inactive cells included. */
extern void mc_scan_claims(const McOracle *oracle, McGrid *grid, const McSite *site, McScan *scan);

/*
 * The outline for a site, given the scan of its claims. The scan is left with what the outline
 * covers as `inside`, and with the claimed points that it could not be grown to as `near`.
 */
extern McOutline mc_outline(const McOracle *oracle, McGrid *grid, const McSite *site, McScan *scan);

/* A site moved towards a row that it claims, just far enough to be sure of covering it. */
extern McSite mc_site_towards(const McShape *shape, const McSite *site, size_t row);

#endif
