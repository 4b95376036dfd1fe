/*
 * questions.c
 *    The most weight, the curve and the least spending, each written once, and the work they get.
 */
#include "solve/questions.h"

#include "base/digits.h"

/*
 * The work allowed at an effort of 1: about five seconds for a few points, and a minute for a
 * million. It grows as the root of the rows, since beyond that the search runs on merged points.
 */
#define BASE_WORK 5e9
#define WORK_FOR_A_MILLION 55e9

/*
 * Once the request is proven, the hunt for fewer shapes may take this much work, and this many
 * times the work so far. Both grow with the effort, up to a point, since infinite effort must still
 * end.
 */
#define EXTRA_WORK 3e8
#define EXTRA_WORK_FACTOR 2
#define EXTRA_EFFORT_MOST 30

/* A curve's first turn: enough for most requests, with the work a point that certifying takes. */
#define CURVE_TURN 200000000
#define CURVE_TURN_A_POINT 1000

/* A bound serves numbers on both sides of its own, so it is sought this part below the next one. */
#define CURVE_AHEAD 8

/*
 * The values of eps that people try in turn. The steps aim at the milestone in hand, and the wanted
 * goal only says when to stop. A request for a smaller eps thus passes through the answer to a
 * larger one, and cannot end below it. Each costs the smaller ones a certifying pass.
 */
static const double milestones[] = {0.05, 0.02, 0.01};

#define MILESTONE_COUNT (sizeof milestones / sizeof *milestones)

double
mc_work_allowed(double effort, double points)
{
    return effort * (BASE_WORK + WORK_FOR_A_MILLION * sqrt(points / 1e6));
}

void
mc_start_clock(const McTerms *terms, double effort, double points, uint64_t before)
{
    McContext *context = terms->context;
    double work = mc_work_allowed(effort, points);

    mc_note_step(context, MC_STEP_PRESOLVE, context->work - before, 0, 0);

    /* Sorting took more or less work with the order of the rows, so the count starts here. */
    mc_work_settle(context, 0);
    context->work_limit = work < 0x1p63 ? (uint64_t) work : UINT64_MAX;
    if (context->progress_held)
        return;
    context->progress_covered = terms->built;
    context->progress_bound = terms->total;
}

static void
limit_extra_work(McContext *context, double effort)
{
    double usual = EXTRA_WORK + EXTRA_WORK_FACTOR * (double) context->work;
    double limit = (double) context->work + usual * fmin(effort, EXTRA_EFFORT_MOST);

    context->work_limit = MC_MIN(context->work_limit, (uint64_t) fmin(limit, 0x1p63));
}

void
mc_check_share(McContext *context, double share)
{
    if (!(share >= 0 && share <= 1))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "share must be between 0 and 1, not %s",
                MC_DIGITS(share));
}

void
mc_check_count(McContext *context, const char *name, int64_t count)
{
    if (count < 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "%s must not be negative, but is %lld", name,
                (long long) count);
}

/* The goal after one with this gap. Past the last milestone, or the wanted goal, it is that goal.
 */
static McGoal
milestone_after(double gap, McGoal wanted)
{
    for (size_t i = 0; gap > wanted.gap && i < MILESTONE_COUNT; i++)
        if (mc_goal(milestones[i], 0).gap < gap)
            return mc_goal(milestones[i], wanted.uncertain);
    return wanted;
}

McGoal
mc_first_milestone(McGoal wanted)
{
    return milestone_after(INFINITY, wanted);
}

bool
mc_is_within_milestones(McGoal goal)
{
    return goal.gap >= mc_goal(milestones[MILESTONE_COUNT - 1], 0).gap;
}

void
mc_ask_most(McSolver *solver)
{
    McGoal wanted = solver->terms->goal, goal = {.gap = INFINITY};

    while (goal.gap != wanted.gap && solver->record->most > 0 &&
           !mc_record_proves(solver->record, wanted) && !mc_out_of_work(solver->terms->context))
    {
        goal = milestone_after(goal.gap, wanted);
        (void) solver->most(solver, solver->record->most, goal, UINT64_MAX);
    }
}

/* Proves the request, and then narrows the gap for a while longer. */
void
mc_ask_least(McSolver *solver)
{
    const McTerms *terms = solver->terms;
    McContext *context = terms->context;
    uint64_t limit = context->work_limit;
    McStatus status = MC_OPEN;

    while (status == MC_OPEN && !mc_out_of_work(context) &&
           !mc_record_proves_spending(solver->record, terms))
        status = solver->least(solver, terms->eps, context->work + 1);
    limit_extra_work(context, solver->effort);
    (void) solver->least(solver, 0, UINT64_MAX);
    context->work_limit = limit;
}

/* Gives each unproven m a turn. Returns whether one is left that more work could prove. */
static bool
take_turns(McSolver *solver, uint64_t turn, McStatus *statuses)
{
    McContext *context = solver->terms->context;
    McGoal goal = solver->terms->goal;
    bool open = false;

    for (size_t m = solver->record->most; m > 0 && !mc_out_of_work(context); m--)
    {
        mc_work(context, 10);
        if (statuses[m] != MC_OPEN || mc_record_meets(solver->record, goal, m))
            continue;
        if (!mc_record_meets(solver->record, goal, m - m / CURVE_AHEAD))
            (void) solver->most(solver, m - m / CURVE_AHEAD, goal, context->work + turn);
        statuses[m] = solver->most(solver, m, goal, context->work + turn);
        if (statuses[m] != MC_OPEN)
            continue;

        /* Its neighbours are as hard, and gain from this work. They wait for later turns. */
        open = true;
        m -= m / CURVE_AHEAD;
    }
    return open;
}

/*
 * One choice of sites serves all its prefixes, and one set of multipliers bounds every m, so
 * solving for one m proves its neighbours too. Turns double, so that a hard m cannot use up the
 * work of the easy ones.
 */
McCurve
mc_ask_curve(McSolver *solver, int64_t max_m)
{
    McContext *context = solver->terms->context;
    size_t most = solver->record->most;
    McStatus *statuses = MC_NEW_ZERO(context, McStatus, most + 1);
    uint64_t turn = CURVE_TURN + CURVE_TURN_A_POINT * (uint64_t) solver->points;
    McCurve curve = {NULL, max_m > 0 ? MC_MAX(most, 1) : 0};

    while (take_turns(solver, turn, statuses))
        turn = mc_capped_work(2 * turn);
    mc_release(context, statuses);
    curve.entries = MC_NEW(context, McProof, curve.count);
    for (size_t i = 0; i < curve.count; i++)
    {
        curve.entries[i] = mc_record_judge(solver->record, solver->terms, i + 1);
        mc_work(context, 50);
    }
    return curve;
}
