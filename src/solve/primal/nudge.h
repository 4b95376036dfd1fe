/*
 * nudge.h
 *    One random step of a shape, biased towards more weight.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_NUDGE_H
#define MAXCOV_SOLVE_PRIMAL_NUDGE_H

#include "oracle/tile_tree.h"
#include "oracle/scan.h"

/* Random numbers are drawn once, and each step reads a run of them from a random place. */
#define MC_DRAWS 1024

/* Release `spots` and the zone's obstacles when done. */
typedef struct McNudger
{
    const McOracle *oracle;
    const McShape *shape;
    uint64_t random;
    float moves[2][MC_DRAWS + MC_LANES]; /* uniform in the unit circle */
    float noise[MC_DRAWS + MC_LANES];    /* Gumbel, so that the best noisy weight is a Gibbs draw */
    McZone zone;
    McSpot *spots;
    size_t count, capacity;
} McNudger;

typedef struct McNudge
{
    float reach;        /* the farthest that the shape may go, in cells */
    double temperature; /* a loss of this much weight makes a place e times less likely */
} McNudge;

extern void mc_nudger_start(McNudger *nudger, const McOracle *oracle, uint64_t seed);

/* Candidates may be too sparse for a short reach. Returns the reach to use. */
extern float mc_nudger_reach(McNudger *nudger, float wanted);

/*
 * `scan` is of the site, with the reach as its skin. The weighing's `taken` counts the shapes over
 * each point, this one included; its `others` do not include it. Returns whether the site has
 * changed.
 */
extern bool mc_nudge(McNudger *nudger, const McWeighing *weighing, const McScan *scan,
                     McNudge nudge, McSite *site);

#endif
