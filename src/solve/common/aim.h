/*
 * aim.h
 *    What a search is working towards, as each of its steps sees it.
 *
 * A step reads the aim, keeps its own state, hands what it finds to src/proof, and returns a
 * status.
 */
#ifndef MAXCOV_SOLVE_COMMON_AIM_H
#define MAXCOV_SOLVE_COMMON_AIM_H

#include "proof/placements.h"
#include "schedule/scheduler.h"
#include "solve/common/levels.h"
#include "solve/common/tuning.h"

/* With a gap this wide, the first sketch can be coarse. */
#define WIDE_GAP 0.03

typedef struct McAim
{
    const McProblem *problem;
    McRecord *record;
    McLevels *levels;
    size_t m;
    McGoal goal;
    uint64_t searched; /* the work of the steps so far, for this m */
} McAim;

static inline bool
mc_aim_is_met(const McAim *aim)
{
    return mc_record_meets(aim->record, aim->goal, aim->m);
}

/* Whether another number of shapes is within a twentieth, so that what was learnt still holds. */
static inline bool
mc_aim_is_close(const McAim *aim, size_t m)
{
    return MC_MAX(m, aim->m) - MC_MIN(m, aim->m) <= m / 20;
}

/* The bound that would end the search now. */
static inline int64_t
mc_aim_need(const McAim *aim)
{
    return mc_goal_bound(aim->goal, aim->record->covered[aim->m]);
}

/* The fraction by which that exceeds the covered weight, up to 1. */
static inline double
mc_aim_gap(const McAim *aim)
{
    double covered = (double) aim->record->covered[aim->m];
    double gap = covered > 0 ? (double) mc_aim_need(aim) / covered - 1 : aim->goal.gap;

    return fmin(fmax(gap, 0), 1);
}

/* What the last shape adds: an estimate of the price of one more. */
static inline int64_t
mc_aim_margin(const McAim *aim)
{
    return aim->record->covered[aim->m] - aim->record->covered[aim->m - 1];
}

/* The depth of the first sketch. */
static inline int
mc_aim_depth(const McAim *aim)
{
    return aim->goal.gap > WIDE_GAP ? 3 : 4;
}

/* Whether to list every column and branch at once. */
static inline bool
mc_aim_is_tiny(const McAim *aim)
{
    return !mc_wants(aim->problem->context, MC_COLUMN_GENERATION,
                     aim->problem->grid->exact.count > TINY_POINTS);
}

static inline bool
mc_aim_is_spaced(const McAim *aim)
{
    return mc_rules_spacing(aim->problem->oracle->allowed.rules) != NULL;
}

/* Whether the points were merged into cells when they were collected. */
static inline bool
mc_aim_has_extents(const McAim *aim)
{
    return aim->problem->grid->source.view->extents != NULL;
}

#endif
