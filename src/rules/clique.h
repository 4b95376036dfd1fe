/*
 * clique.h
 *    Sets of centres in which any two clash, so that a placement has at most one centre in each.
 *
 * Take a convex polygon of offsets that all clash, symmetric about zero. It is the intersection of
 * some slabs. Two centres that are less than a slab's half width apart across every slab have an
 * offset in the polygon. So strips of those half widths intersect in a clique, wherever each strip
 * is put, and the search may choose that freely. For a distance, such cliques range from the disc
 * to the Reuleaux triangle. For shapes of few sides that may not overlap, they are all the cliques.
 */
#ifndef MAXCOV_RULES_CLIQUE_H
#define MAXCOV_RULES_CLIQUE_H

#include "rules/spacing.h"
#include "shapes/projection.h"

/* With so many strips, a circle's cliques are 0.5% narrower than they could be. */
#define MC_STRIPS 16

/* The directions and widths that all the cliques of a spacing share. Lengths are in cells. */
typedef struct McStrips
{
    const McSpacing *spacing;
    size_t count;
    double x[MC_STRIPS], y[MC_STRIPS]; /* unit normals */
    double half[MC_STRIPS];            /* half of each one's width; infinite past the count */
    double narrowest;                  /* of the halves */
    double radius; /* on the Earth, a clique ends this far from its anchor; otherwise infinite */
} McStrips;

typedef struct McClique
{
    McSite anchor;
    double across[2][3];       /* the axes of the plane in which the strips lie */
    double middles[MC_STRIPS]; /* from the anchor */
} McClique;

extern McStrips mc_strips_of(const McSpacing *spacing);

/* The clique whose strips all have their middle at this centre. */
extern McClique mc_clique_around(const McStrips *strips, McVertex center);

/* Where a place is across each strip, from the anchor. */
extern void mc_clique_measure(const McStrips *strips, const McClique *clique, const double at[3],
                              double across[MC_STRIPS]);

/* How far inside a clique a place is, or negative. It changes no faster than the place moves. */
extern double mc_clique_depth(const McStrips *strips, const McClique *clique, const double at[3]);

/* A place for each lane. None is farther than `spread` from the middle. */
typedef struct McPlaces
{
    double at[3][MC_LANES], middle[3], spread;
} McPlaces;

extern void mc_clique_depths(const McStrips *strips, const McClique *clique, const McPlaces *places,
                             double depths[MC_LANES]);

/* The most centres that keep the spacing in one tile, or 0 if that is very many. */
extern size_t mc_centers_a_tile(const McSpacing *spacing);

#endif
