/*
 * steps.h
 *    What the steps of the search for trips share. Their table is in search.c.
 */
#ifndef MAXCOV_LOCATE_STEPS_H
#define MAXCOV_LOCATE_STEPS_H

#include "locate/ascent.h"
#include "locate/flow.h"
#include "locate/swaps.h"
#include "locate/task.h"
#include "proof/trips/as_pairs.h"
#include "sets/search.h"

/* Sets of sites that have been packed are remembered by a hash, in a table of this size. */
#define MC_PACKED_SETS 4096

typedef struct McTripSearch
{
    McScheduler scheduler;
    McTripRecord *record;
    McTripInstance *instance;
    McStatus status;
    McTripTask task;

    /* For a plain covering question. */
    McTripPairs *pairs;
    McSetSearch *sets;

    /* For any other. */
    McService *service;
    McFlow *flow; /* the same, if there are capacities */
    McTripBound *bound;
    McAscent *ascent;
    McTripPlan plan;
    uint64_t random;

    int rounds, attempts;
    bool stalled;         /* the multipliers have stopped improving */
    double worth;         /* of a site, in the last attempt */
    double missing_price; /* as in McSwaps */
    double progress;      /* by how much a round has lately raised the bound */
    uint64_t allowance;   /* of the last branching */

    uint64_t packing_work, packing_limit; /* on whole demands: so far, and for now */
    uint64_t packed[MC_PACKED_SETS];

    /* While branching: the multipliers at the first depths. */
    double *saved;
    size_t saved_capacity, last_depth;
    size_t settled_depth; /* at which the sites were last all decided; SIZE_MAX above that */
} McTripSearch;

#define MC_TRIP_SEARCH(scheduler) ((McTripSearch *) (scheduler))

/* plans.c */

/* Offers the record a plan with these sites. Whole demands get so many sweeps of annealing. */
extern void mc_offer_sites(McTripSearch *search, const bool *open, double sweeps);

/* The same for the sites of the bound's last evaluation. */
extern void mc_offer_lagrangian(McTripSearch *search);

/* Makes the service and a first plan, and tries for a better one. */
extern void mc_plans_start(McTripSearch *search);
extern void mc_plans_attempt(McScheduler *scheduler);

/* guide.c */
extern uint64_t mc_first_branching_work(const McTripInstance *instance);
extern void mc_branch_on_trips(McScheduler *scheduler);

#endif
