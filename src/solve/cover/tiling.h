/*
 * tiling.h
 *    Covering the points' bounding box by a tiling, as a start for covering the points.
 */
#ifndef MAXCOV_SOLVE_COVER_TILING_H
#define MAXCOV_SOLVE_COVER_TILING_H

#include "proof/placements.h"

/* Offers the tilings that need fewest shapes, if those are not many more than the record has room
 * for. */
extern void mc_offer_tilings(McRecord *record);

#endif
