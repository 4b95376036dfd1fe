/*
 * scheduler.c
 *    Choosing the next step.
 *
 * Each kind of turn is charged its work times a factor that is small when it looks like the way to
 * the proof, and the kind charged least goes next. None is ever starved, and the complete methods
 * double their allowance each time, so with unlimited work the search ends proven.
 */
#include "solve/scheduler.h"

#include "solve/common/meter.h"
#include "solve/decompose/decompose.h"
#include "solve/dual/gain_bound.h"
#include "solve/exact/exact.h"
#include "solve/exact/single.h"
#include "solve/primal/centering.h"
#include "solve/primal/primal.h"
#include "solve/common/tuning.h"

/* With a narrower gap than this the relaxation's own usually decides, so branching starts early. */
#define NARROW_GAP 2e-3

/* Numbers of shapes within a twentieth are close by. A few first attempts are cheap to repeat. */
#define CLOSE_BY 20
#define CHEAP_ATTEMPTS 4

/* The complete methods look at every point, so they wait until the search has cost about as much.
 */
#define COMPLETE_WORK_A_POINT 2000
#define CHEAP_WORK 100000000

/* Their first allowance: enough for most tiny problems, and for a look at each point. */
#define FIRST_ALLOWANCE 4000000
#define FIRST_ALLOWANCE_A_POINT 1000

/* The first turn of the method 'shifting'; each is twice the last, and its findings are kept. */
#define FIRST_SHIFTING_TURN 10000000

/* Rounds of column generation before its amounts are worth rounding, and before it has stalled. */
#define ROUNDS_BEFORE_PRIMAL 4
#define ROUNDS_BEFORE_COMPLETE 24

/* Candidates are listed after so many. Most requests are proven by then. */
#define ROUNDS_BEFORE_LISTING 8

/* Attempts and rounds after which extents that stand in the way of the goal are taken to be the
 * cause. */
#define ATTEMPTS_WITH_EXTENTS 8
#define ROUNDS_WITH_EXTENTS 12

/* Attempts at a placement that keeps its spacing, once the bound can fall no further. */
#define ATTEMPTS_WITH_SPACING 16

struct McScheduler
{
    const McInstance *instance; /* NULL in a part */
    McAim aim;
    McStatus status;               /* that the last step returned */
    uint64_t charged[MC_TURN_ANY]; /* work, weighted by how little the turn promised */

    int single_tries;
    McPrimal primal;
    McDual dual;

    uint64_t allowance; /* of the last complete turn */
    bool divisible;     /* it may have several components */
    bool divided;       /* they have been looked for */
    bool relaxed;       /* the problem is solved, but only with some of its spacing ignored */
    McDecomposition *components, *grids;
    McExact exact;
    uint64_t listing_work; /* for all the candidates; 0 if there are none to list */
};

McScheduler *
mc_scheduler_create(const McInstance *instance, McRecord *record, McLevels *levels,
                    McAnnealer *annealer)
{
    McScheduler *scheduler = MC_NEW(record->problem->context, McScheduler, 1);

    *scheduler =
        (McScheduler){.instance = instance,
                      .aim = {.problem = record->problem, .record = record, .levels = levels},
                      .primal = {.annealer = annealer},
                      .divisible = true};
    if (mc_allowed_is_list(&record->problem->oracle->allowed) &&
        !mc_aim_has_extents(&scheduler->aim) && !mc_aim_is_tiny(&scheduler->aim) &&
        !mc_aim_is_spaced(&scheduler->aim) &&
        mc_wants(record->problem->context, MC_CANDIDATE_LIST, true))
        scheduler->listing_work = 1 + mc_listing_work(record->problem);
    return scheduler;
}

void
mc_scheduler_destroy(McScheduler *scheduler)
{
    mc_dual_release(&scheduler->dual);
    mc_exact_release(&scheduler->exact);
    mc_decomposition_destroy(scheduler->components);
    mc_decomposition_destroy(scheduler->grids);
    mc_release(scheduler->aim.problem->context, scheduler);
}

static void *
start_part(void *annealer, McRecord *record, McGoal goal, bool divisible)
{
    McScheduler *part =
        mc_scheduler_create(NULL, record, mc_levels_create(record->problem->grid), annealer);

    part->divisible = divisible;
    (void) mc_scheduler_aim(part, 1, goal);
    mc_scheduler_take(part, MC_TURN_ANY);
    (void) mc_scheduler_aim(part, record->most, goal);
    return part;
}

static McStatus
run_part(void *part, size_t m, McGoal goal, uint64_t deadline)
{
    return mc_scheduler_run(part, m, goal, deadline);
}

static void
destroy_part(void *part)
{
    McLevels *levels = ((McScheduler *) part)->aim.levels;

    mc_scheduler_destroy(part);
    mc_levels_destroy(levels);
}

McPartSearch
mc_scheduler_for_parts(McAnnealer *annealer)
{
    return (McPartSearch){mc_center, start_part, run_part, destroy_part, annealer};
}

static McDecomposition *
decompose(McScheduler *scheduler, double gap)
{
    return mc_decomposition_create(scheduler->aim.record, gap,
                                   mc_scheduler_for_parts(scheduler->primal.annealer));
}

/* Keeps whichever of the two decompositions really divides the points. Only the whole is cut by
 * grids. */
static void
divide(McScheduler *scheduler)
{
    bool cut =
        scheduler->instance && mc_wants(scheduler->aim.problem->context, MC_SHIFTED_GRIDS, true);
    McDecomposition *decomposition = decompose(scheduler, cut ? scheduler->aim.goal.gap : 0);

    if (mc_decomposition_plan(decomposition)->side > 0)
    {
        scheduler->grids = decomposition;
        decomposition = decompose(scheduler, 0);
    }
    if (!scheduler->components && mc_decomposition_plan(decomposition)->component_count > 1)
        scheduler->components = decomposition;
    else
        mc_decomposition_destroy(decomposition);
}

/* While the amounts cover more than is needed, no multipliers can prove this placement. */
static bool
is_short_of_weight(const McScheduler *scheduler)
{
    const McColumnPool *pool = scheduler->dual.pool;

    return pool && pool->master.lp.value > (double) mc_aim_need(&scheduler->aim);
}

static McStatus
primal_step(McScheduler *scheduler)
{
    const McAim *aim = &scheduler->aim;
    const McColumnPool *pool = scheduler->dual.pool;

    mc_primal_step(
        &scheduler->primal, aim,
        pool ? &(McFractional){&pool->sites, pool->master.lp.amounts, is_short_of_weight(scheduler)}
             : NULL);
    if (scheduler->relaxed && !mc_allowed_is_list(&aim->problem->oracle->allowed))
        return scheduler->primal.attempts >= ATTEMPTS_WITH_SPACING ? MC_EXHAUSTED : MC_OPEN;
    return mc_aim_has_extents(aim) && scheduler->primal.attempts >= ATTEMPTS_WITH_EXTENTS &&
                   scheduler->dual.rounds > ROUNDS_WITH_EXTENTS &&
                   !mc_out_of_work(aim->problem->context) &&
                   mc_primal_touched(aim) > mc_aim_need(aim)
               ? MC_EXHAUSTED
               : MC_OPEN;
}

/* Every step is taken, and measured, here. */
static void
step(McScheduler *scheduler, McStep kind)
{
    const McAim *aim = &scheduler->aim;
    McReading before = mc_meter_read(scheduler->instance, aim);
    uint64_t deadline = aim->problem->context->work + scheduler->allowance;
    McStatus status = MC_OPEN;

    switch (kind)
    {
        case MC_STEP_GREEDY:
            mc_primal_start(&scheduler->primal, aim);
            break;
        case MC_STEP_GAIN_BOUND:
            mc_gain_bound_step(aim);
            break;
        case MC_STEP_SINGLE:
            status = mc_single_step(aim, &scheduler->single_tries,
                                    scheduler->instance &&
                                        scheduler->instance->request->method == MC_METHOD_SHIFTING);
            break;
        case MC_STEP_PRIMAL:
            status = primal_step(scheduler);
            break;
        case MC_STEP_DUAL:
            mc_dual_step(&scheduler->dual, aim);
            break;
        case MC_STEP_BRANCHING:
            status =
                mc_exact_step(&scheduler->exact, aim, scheduler->dual.pool, scheduler->allowance);
            break;
        case MC_STEP_LISTED:
            status = mc_listed_step(&scheduler->exact, aim, scheduler->allowance);
            break;
        case MC_STEP_COMPONENTS:
            status = mc_decomposition_step(scheduler->components, aim, deadline);
            break;
        case MC_STEP_SHIFTING:
            status = mc_decomposition_step(scheduler->grids, aim, deadline);
            break;
        case MC_STEP_PRESOLVE:
            divide(scheduler);
            break;
        default:
            MC_FAIL_INTERNAL(aim->problem->context, "there is no step %d", (int) kind);
    }
    scheduler->status = status;
    mc_meter_credit(scheduler->instance, aim, kind, before);
}

McStatus
mc_scheduler_status(const McScheduler *scheduler)
{
    return mc_aim_is_met(&scheduler->aim) ? MC_MET : scheduler->status;
}

/* There has to be an answer, so these are never cut short. */
static void
start(McScheduler *scheduler)
{
    McContext *context = scheduler->aim.problem->context;
    uint64_t limit = context->work_limit;

    context->work_limit = UINT64_MAX;
    step(scheduler, MC_STEP_GREEDY);
    if (!mc_aim_is_met(&scheduler->aim) && mc_uses(context, MC_GAIN_BOUNDS))
        step(scheduler, MC_STEP_GAIN_BOUND);
    context->work_limit = limit;
}

const McAim *
mc_scheduler_aim(McScheduler *scheduler, size_t m, McGoal goal)
{
    McAim *aim = &scheduler->aim;

    if (m != aim->m || goal.gap != aim->goal.gap || goal.ceiling != aim->goal.ceiling)
    {
        aim->goal = goal;
        scheduler->status = MC_OPEN;
        scheduler->relaxed = false;
    }
    if (m == aim->m)
        return aim;

    /* What was learnt about the effort needed carries over to a number of shapes close by. */
    bool close_by = MC_MAX(m, aim->m) - MC_MIN(m, aim->m) <= m / CLOSE_BY &&
                    scheduler->primal.attempts >= CHEAP_ATTEMPTS;

    scheduler->primal.attempts = close_by ? scheduler->primal.attempts - 1 : 0;
    scheduler->allowance = close_by ? scheduler->allowance : 0;
    scheduler->single_tries = 0;
    mc_dual_retarget(&scheduler->dual, close_by);
    memset(scheduler->charged, 0, sizeof scheduler->charged);
    aim->m = m;
    aim->searched = 0;
    if (m > 1 && mc_aim_margin(aim) == 0 && !mc_aim_is_met(aim))
        start(scheduler);
    return aim;
}

static uint64_t
factor_of(const McScheduler *scheduler, McTurn turn)
{
    bool short_of_weight = is_short_of_weight(scheduler);

    if (turn == MC_TURN_COMPLETE)
        return mc_aim_gap(&scheduler->aim) < NARROW_GAP ? 1 : FACTOR_UNLIKELY;
    if (turn == MC_TURN_PRIMAL)
        return short_of_weight ? FACTOR_LIKELY : FACTOR_POSSIBLE;
    return short_of_weight ? FACTOR_UNLIKELY : FACTOR_LIKELY;
}

/* Listed candidates have a whole search of their own, which does all that the other turns do. */
static bool
prefers_list(const McScheduler *scheduler)
{
    return scheduler->exact.search ||
           (scheduler->listing_work > 0 && scheduler->allowance == 0 &&
            scheduler->aim.searched + CHEAP_WORK >= scheduler->listing_work &&
            (mc_aim_gap(&scheduler->aim) < NARROW_GAP ||
             scheduler->dual.rounds >= ROUNDS_BEFORE_LISTING));
}

static McTurn
choose_turn(const McScheduler *scheduler)
{
    const McAim *aim = &scheduler->aim;
    const McDual *dual = &scheduler->dual;
    const uint64_t *charged = scheduler->charged;
    bool narrow = mc_aim_gap(aim) < NARROW_GAP;
    uint64_t patience = narrow || is_short_of_weight(scheduler) ? 1 : PATIENCE;
    bool affordable = aim->searched + CHEAP_WORK >=
                      patience * COMPLETE_WORK_A_POINT * aim->problem->grid->exact.count;

    if (scheduler->relaxed && !mc_allowed_is_list(&aim->problem->oracle->allowed))
        return MC_TURN_PRIMAL;
    if (mc_aim_is_tiny(aim) || prefers_list(scheduler) ||
        (narrow && affordable && !scheduler->divided))
        return MC_TURN_COMPLETE;
    if (!dual->pool || dual->pool->rounds < ROUNDS_BEFORE_PRIMAL ||
        (dual->failures < 2 && mc_dual_is_ripe(dual, aim)))
        return MC_TURN_DUAL;

    McTurn turn = charged[MC_TURN_PRIMAL] <= charged[MC_TURN_DUAL] ? MC_TURN_PRIMAL : MC_TURN_DUAL;
    bool complete = affordable && dual->rounds >= ROUNDS_BEFORE_COMPLETE / (narrow ? 4 : 1);

    return complete && charged[MC_TURN_COMPLETE] < charged[turn] ? MC_TURN_COMPLETE : turn;
}

/* Only branching among candidates heeds all the spacing. When any other method ends, the search
 * goes on. */
static void
take_complete_step(McScheduler *scheduler, McStep kind)
{
    step(scheduler, kind);
    if (scheduler->status != MC_EXHAUSTED || !mc_aim_is_spaced(&scheduler->aim) ||
        (kind == MC_STEP_BRANCHING && mc_allowed_is_list(&scheduler->aim.problem->oracle->allowed)))
        return;
    scheduler->relaxed = true;
    scheduler->status = MC_OPEN;
}

static void
take_complete_turn(McScheduler *scheduler)
{
    const McProblem *problem = scheduler->aim.problem;
    size_t points = problem->grid->exact.count;
    bool listing = prefers_list(scheduler), first = !scheduler->exact.search;

    scheduler->allowance = scheduler->allowance
                               ? mc_capped_work(2 * scheduler->allowance)
                               : FIRST_ALLOWANCE + FIRST_ALLOWANCE_A_POINT * points +
                                     (listing ? 4 * scheduler->listing_work : 0);
    if (listing)
        step(scheduler, MC_STEP_LISTED);
    if (listing && (first || mc_scheduler_status(scheduler) != MC_OPEN))
        return;
    if (!scheduler->divided && scheduler->divisible &&
        mc_wants(problem->context, MC_COMPONENTS, points > TINY_POINTS))
        step(scheduler, MC_STEP_PRESOLVE);
    scheduler->divided = true;
    if (scheduler->components && !scheduler->relaxed &&
        (!listing || mc_aim_gap(&scheduler->aim) < NARROW_GAP))
        take_complete_step(scheduler, MC_STEP_COMPONENTS);
    else if (!listing && (scheduler->dual.pool || points <= 4 * TINY_POINTS))
        take_complete_step(scheduler, MC_STEP_BRANCHING);
    if (!listing && scheduler->grids && !scheduler->relaxed &&
        mc_scheduler_status(scheduler) == MC_OPEN)
        take_complete_step(scheduler, MC_STEP_SHIFTING);
}

void
mc_scheduler_take(McScheduler *scheduler, McTurn turn)
{
    McContext *context = scheduler->aim.problem->context;
    uint64_t before = context->work;

    turn = turn == MC_TURN_ANY ? choose_turn(scheduler) : turn;

    uint64_t factor = factor_of(scheduler, turn);

    if (scheduler->aim.m == 1)
        step(scheduler, MC_STEP_SINGLE);
    else if (turn == MC_TURN_COMPLETE)
        take_complete_turn(scheduler);
    else
        step(scheduler, turn == MC_TURN_PRIMAL ? MC_STEP_PRIMAL : MC_STEP_DUAL);
    mc_work(context, 100);
    scheduler->aim.searched += context->work - before;
    scheduler->charged[turn] += factor * (context->work - before);
}

static bool
goes_on(const McScheduler *scheduler)
{
    return mc_scheduler_status(scheduler) == MC_OPEN &&
           !mc_out_of_work(scheduler->aim.problem->context);
}

McStatus
mc_scheduler_run(McScheduler *scheduler, size_t m, McGoal goal, uint64_t deadline)
{
    (void) mc_scheduler_aim(scheduler, m, goal);
    while (goes_on(scheduler) && scheduler->aim.problem->context->work < deadline)
        mc_scheduler_take(scheduler, MC_TURN_ANY);
    return mc_scheduler_status(scheduler);
}

/* What was sized for the last gap is made again. */
static void
tighten(McScheduler *scheduler, McGoal goal)
{
    if (goal.gap == scheduler->aim.goal.gap)
        return;
    (void) mc_scheduler_aim(scheduler, scheduler->aim.m, goal);
    scheduler->single_tries = scheduler->dual.failures = 0;
    if (scheduler->dual.pool &&
        scheduler->dual.pool->multipliers->level->depth < mc_aim_depth(&scheduler->aim))
        mc_dual_refine(&scheduler->dual, &scheduler->aim);
    if (scheduler->grids)
    {
        mc_decomposition_destroy(scheduler->grids);
        scheduler->grids = NULL;
        divide(scheduler);
    }
    if (scheduler->aim.m > 1 && goes_on(scheduler) &&
        mc_uses(scheduler->aim.problem->context, MC_GAIN_BOUNDS))
        step(scheduler, MC_STEP_GAIN_BOUND);
}

bool
mc_scheduler_pursue(McScheduler *scheduler, McGoal milestone, McGoal wanted)
{
    McAim *aim = &scheduler->aim;
    McDual aside = {0};

    if (!mc_record_meets(aim->record, wanted, aim->m))
        tighten(scheduler, milestone);
    while (goes_on(scheduler) && !mc_record_meets(aim->record, wanted, aim->m))
    {
        McAim easier = {aim->problem, aim->record, aim->levels, aim->m, wanted, aim->searched};
        McReading before = mc_meter_read(scheduler->instance, aim);

        if (wanted.gap > milestone.gap && mc_dual_certify_aside(&scheduler->dual, &aside, &easier))
            mc_meter_credit(scheduler->instance, aim, MC_STEP_DUAL, before);
        else
            mc_scheduler_take(scheduler, MC_TURN_ANY);
    }
    return mc_record_meets(aim->record, wanted, aim->m) || mc_aim_is_met(aim);
}

void
mc_scheduler_run_shifting(McScheduler *scheduler, size_t m, McGoal goal)
{
    (void) mc_scheduler_aim(scheduler, m, goal);
    if (m > 1 && goes_on(scheduler))
        scheduler->grids = decompose(scheduler, goal.gap);
    for (scheduler->allowance = FIRST_SHIFTING_TURN; goes_on(scheduler);
         scheduler->allowance = mc_capped_work(2 * scheduler->allowance))
        step(scheduler, m == 1 ? MC_STEP_SINGLE : MC_STEP_SHIFTING);
}

McDual *
mc_scheduler_dual(McScheduler *scheduler)
{
    return &scheduler->dual;
}
