/*
 * steps.h
 *    What the steps of the search for shapes share. Their table is in search.c.
 */
#ifndef MAXCOV_SOLVE_SEARCH_STEPS_H
#define MAXCOV_SOLVE_SEARCH_STEPS_H

#include "solve/cover/cover.h"
#include "solve/cover/cover_bound.h"
#include "solve/decompose/decompose.h"
#include "solve/dual/dual.h"
#include "solve/exact/exact.h"
#include "solve/primal/primal.h"

/* Rounds of column generation before its amounts are worth rounding. */
#define ROUNDS_BEFORE_PRIMAL 4

/* The kinds of step that may go next, as bits. At times one kind is plainly what is needed. */
enum
{
    MC_FOCUS_SINGLE = 1,
    MC_FOCUS_PRIMAL = 2,
    MC_FOCUS_DUAL = 4,
    MC_FOCUS_COMPLETE = 8,
    MC_FOCUS_PAPER = 16
};

/* The complete methods: listing, dividing the points, and branching. */
typedef struct McComplete
{
    McExact exact;
    McDecomposition *components, *grids;
    uint64_t allowance, grids_allowance; /* of their last steps */
    uint64_t listing_work;               /* for all the candidates; 0 if there are none to list */
    bool divisible;                      /* there may be several components */
    bool divided;                        /* they have been looked for */
    bool due;                            /* that was the last step, and another is to follow it */
    bool relaxed; /* they have ended, but on a placement that may not keep the rules */
} McComplete;

/* What a search under rules keeps for its aim. */
typedef struct McRuled
{
    McDual dual; /* with cliques of centres as rows */
    int rounds, checked_round;
    double best;         /* its least estimate of the bound so far */
    double checked;      /* the relaxation's value at the last check */
    double lowest;       /* that the bound may yet reach */
    int gaining_attempt; /* the last at a placement that gained much */
} McRuled;

/* The hunt for the fewest shapes. */
typedef struct McHunt
{
    bool on, proven;
    bool decides; /* it asks only whether the record's most shapes are enough */
    McAim ascent; /* at the least number that is not yet ruled out */
    McDual dual;  /* for that aim */
    McCover cover;
    McCoverBound bound;
} McHunt;

typedef struct McShapeSearch
{
    McScheduler scheduler;
    const McTerms *terms;
    McAim aim;
    McGoal wanted;   /* ends the search too */
    McStatus status; /* that the last step returned */
    unsigned focus;
    bool by_paper;

    int single_tries;
    int64_t heaviest; /* as for mc_gain_bound_step() */
    McPrimal primal;
    McDual dual, aside;
    McRuled ruled;
    McComplete complete;
    McHunt hunt;
    McPartSearch parts;
} McShapeSearch;

#define MC_SEARCH(scheduler) ((McShapeSearch *) (scheduler))

/* While the amounts cover more than is needed, no multipliers can prove this placement. */
static inline bool
mc_pool_is_over(const McColumnPool *pool, const McAim *aim)
{
    return pool && pool->master.lp.value > (double) mc_aim_need(aim);
}

/* The pool whose amounts say most about a good placement, or NULL. */
static inline const McColumnPool *
mc_leading_pool(const McShapeSearch *search)
{
    return search->ruled.rounds >= ROUNDS_BEFORE_PRIMAL ? search->ruled.dual.pool
                                                        : search->dual.pool;
}

static inline bool
mc_is_short_of_weight(const McShapeSearch *search)
{
    return mc_pool_is_over(mc_leading_pool(search), &search->aim);
}

/* ruled.c */
extern void mc_ruled_retarget(McRuled *ruled, bool close_by);
extern void mc_ruled_note_attempt(McShapeSearch *search, int64_t need_before);
extern bool mc_ruled_is_stuck(const McShapeSearch *search);
extern const McStepRow mc_spacing_row;

/* complete.c */
extern void mc_complete_start(McShapeSearch *search);
extern void mc_complete_release(McComplete *complete);
extern void mc_complete_conclude(McShapeSearch *search, McStatus status, bool heeds_spacing);
extern void mc_complete_regrid(McShapeSearch *search);
extern bool mc_complete_is_urgent(const McShapeSearch *search);
extern bool mc_complete_is_worthwhile(const McShapeSearch *search);
extern const McStepRow mc_listed_row, mc_dividing_row, mc_components_row, mc_branching_row,
    mc_shifting_row;

/* hunt.c */
extern void mc_hunt_release(McContext *context, McHunt *hunt);
extern bool mc_hunt_review(McShapeSearch *search, McGoal *goal);
extern bool mc_hunt_only_places(const McShapeSearch *search);
extern uint64_t mc_hunt_factor(const McShapeSearch *search);
extern const McStepRow mc_ascent_row, mc_cover_row, mc_cover_bound_row;

#endif
