/*
 * shrink.h
 *    Placements for the smallest radius that need no search: the heaviest places, and shrunk
 * covers.
 */
#ifndef MAXCOV_SOLVE_CIRCLES_SHRINK_H
#define MAXCOV_SOLVE_CIRCLES_SHRINK_H

#include "proof/radius/record.h"
#include "solve/circles/relocate.h"

typedef struct McShrinker
{
    McRadiusRecord *record;
    McRelocator relocator;
    McPlaceTree candidates;
    McNumbers near;
} McShrinker;

extern McShrinker mc_shrinker_create(McRadiusRecord *record);
extern void mc_shrinker_release(McShrinker *shrinker);

/* Offers the centres, and then moves each to the middle of its points for as long as that helps. */
extern void mc_shrink(McShrinker *shrinker, const McSite *sites, size_t count);

/* The same for the centres that have just been offered, and that need this radius. */
extern void mc_shrink_offer(McShrinker *shrinker, double radius);

/* Offers centres on the heaviest places that can have one. If the radius can be 0, these give it.
 */
extern void mc_offer_heaviest(McShrinker *shrinker);

#endif
