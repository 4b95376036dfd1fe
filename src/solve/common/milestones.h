/*
 * milestones.h
 *    The goals that a placement's search meets on the way to the one that was asked for.
 *
 * The steps aim at the milestone in hand, and the wanted goal only says when to stop. A request
 * for a smaller eps thus passes through the answer to a larger one, and cannot end below it.
 */
#ifndef MAXCOV_SOLVE_COMMON_MILESTONES_H
#define MAXCOV_SOLVE_COMMON_MILESTONES_H

#include "proof/goal.h"

/* The values of eps that people try in turn. Each costs the smaller ones a certifying pass. */
#define MILESTONES 0.05, 0.02, 0.01

static const double mc_milestones[] = {MILESTONES};

#define MC_MILESTONE_COUNT (sizeof mc_milestones / sizeof *mc_milestones)

/* The goal after one with this gap. Past the last milestone, or the wanted goal, it is that goal.
 */
static inline McGoal
mc_milestone_after(double gap, McGoal wanted)
{
    for (size_t i = 0; gap > wanted.gap && i < MC_MILESTONE_COUNT; i++)
        if (mc_goal(mc_milestones[i], 0).gap < gap)
            return mc_goal(mc_milestones[i], wanted.uncertain);
    return wanted;
}

/* Whether a goal is no tighter than the last milestone. */
static inline bool
mc_is_within_milestones(McGoal goal)
{
    return goal.gap >= mc_goal(mc_milestones[MC_MILESTONE_COUNT - 1], 0).gap;
}

static inline McGoal
mc_first_milestone(McGoal wanted)
{
    return mc_milestone_after(INFINITY, wanted);
}

#endif
