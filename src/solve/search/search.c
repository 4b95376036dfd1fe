/*
 * search.c
 *    The table of steps for shapes, and the steps that improve the placement and the bound.
 */
#include "solve/search/search.h"

#include "solve/dual/gain_bound.h"
#include "solve/exact/single.h"
#include "solve/primal/centering.h"
#include "solve/search/steps.h"

/* A few first attempts are cheap to repeat for another number of shapes. */
#define CHEAP_ATTEMPTS 4

/* After so many attempts and rounds, extents that stand in the goal's way are taken as the cause.
 */
#define ATTEMPTS_WITH_EXTENTS 8
#define ROUNDS_WITH_EXTENTS 12

/* After this much work, so are extents that take half of the gap and leave under this part of it.
 */
#define WORK_WITH_EXTENTS 1000000000
#define WORK_AN_EXTENT 3000
#define GAP_LEFT_BY_EXTENTS 0.2

static void
run_greedy(McScheduler *scheduler)
{
    mc_primal_start(&MC_SEARCH(scheduler)->primal, &MC_SEARCH(scheduler)->aim);
}

static McAim
wanted_aim(const McShapeSearch *search)
{
    McAim aim = search->aim;

    aim.goal = search->wanted;
    return aim;
}

/* A gain bound has nothing to build on, so it goes for a wanted goal that is easier at once. */
static McAim
easier_aim(const McShapeSearch *search)
{
    return search->wanted.gap > search->aim.goal.gap ? wanted_aim(search) : search->aim;
}

static void
run_gain_bound(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    McAim aim = easier_aim(search);

    mc_gain_bound_step(&aim, &search->heaviest);

    /* A bound counts the cells that a shape only touches. */
    aim.m = 1;
    if (mc_aim_has_extents(&aim))
        search->heaviest = MC_MAX(search->heaviest, mc_primal_touched(&aim));
}

/* On even weight this bound is the one that proves, but only once the shapes hardly overlap. */
static bool
gain_bound_is_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);
    McAim aim = easier_aim(search);

    return search->focus & (MC_FOCUS_PRIMAL | MC_FOCUS_DUAL) && !search->hunt.on &&
           mc_gain_bound_is_due(&aim, search->heaviest) &&
           mc_wants(scheduler->context, MC_GAIN_BOUNDS, true);
}

static uint64_t
gain_bound_price(const McScheduler *scheduler)
{
    (void) scheduler;
    return MC_PRICE_LIKELY;
}

static void
bound_by_gains(McShapeSearch *search)
{
    search->heaviest = 0;
    if (!mc_aim_is_met(&search->aim) && mc_uses(search->scheduler.context, MC_GAIN_BOUNDS))
        mc_schedule_now(&search->scheduler, MC_STEP_GAIN_BOUND, run_gain_bound);
}

static bool
single_is_ready(const McScheduler *scheduler)
{
    return MC_SEARCH(scheduler)->focus & MC_FOCUS_SINGLE;
}

static uint64_t
single_price(const McScheduler *scheduler)
{
    return MC_PRICE_LIKELY * mc_hunt_factor(MC_SEARCH(scheduler));
}

static void
run_single(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);

    mc_complete_conclude(
        search, mc_single_step(&search->aim, &search->single_tries, search->by_paper), true);
}

static bool
primal_is_ready(const McScheduler *scheduler)
{
    return MC_SEARCH(scheduler)->focus & MC_FOCUS_PRIMAL;
}

static uint64_t
primal_price(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);
    bool likely = mc_hunt_only_places(search) || mc_is_short_of_weight(search);

    return (likely ? MC_PRICE_LIKELY : MC_PRICE_POSSIBLE) * mc_hunt_factor(search);
}

/*
 * No bound can be below what the placement touches, nor below the relaxation, and one that is
 * barely above takes minutes. The relaxation counts cells by their middles, which is half way to
 * touching.
 */
static bool
is_blocked_by_cells(const McShapeSearch *search)
{
    const McAim *aim = &search->aim;

    if (!mc_aim_has_extents(aim) || search->primal.attempts < ATTEMPTS_WITH_EXTENTS ||
        !search->dual.pool || search->dual.rounds <= ROUNDS_WITH_EXTENTS ||
        mc_out_of_work(search->scheduler.context))
        return false;

    int64_t touched = mc_primal_touched(aim), covered = aim->record->covered[aim->m];
    double gap = (double) (mc_aim_need(aim) - covered), rim = (double) (touched - covered);
    double relaxed = search->dual.pool->master.lp.value - (double) covered + rim / 2;

    if (touched > mc_aim_need(aim))
        return true;
    return !search->hunt.on && !gain_bound_is_ready(&search->scheduler) &&
           aim->searched >= WORK_WITH_EXTENTS + WORK_AN_EXTENT * aim->problem->grid->exact.count &&
           rim > gap / 2 && fmax(rim, relaxed) > (1 - GAP_LEFT_BY_EXTENTS) * gap;
}

static void
run_primal(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    const McAim *aim = &search->aim;
    const McColumnPool *pool = mc_leading_pool(search);
    int64_t need = mc_aim_need(aim);

    mc_primal_step(
        &search->primal, aim,
        pool ? &(McFractional){&pool->sites, pool->master.lp.amounts, mc_is_short_of_weight(search)}
             : NULL);
    mc_ruled_note_attempt(search, need);
    if (!is_blocked_by_cells(search))
        return;
    search->status = MC_EXHAUSTED;
    if (!search->hunt.on && search->dual.pool->rounds > 0 &&
        search->dual.pool->multipliers->level->kind != MC_LEVEL_EXACT)
        mc_dual_certify_anyway(&search->dual, aim);
}

static bool
dual_is_ready(const McScheduler *scheduler)
{
    return MC_SEARCH(scheduler)->focus & MC_FOCUS_DUAL;
}

static uint64_t
dual_price(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return (mc_pool_is_over(search->dual.pool, &search->aim) ? MC_PRICE_UNLIKELY
                                                             : MC_PRICE_LIKELY) *
           mc_hunt_factor(search);
}

static void
run_dual(McScheduler *scheduler)
{
    mc_dual_step(&MC_SEARCH(scheduler)->dual, &MC_SEARCH(scheduler)->aim);
}

/* A goal that is easier than the milestone is certified aside, which changes no later step. */
static bool
aside_is_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);
    McAim easier = wanted_aim(search);

    return search->wanted.gap > search->aim.goal.gap && mc_dual_is_ripe(&search->aside, &easier);
}

static void
run_aside(McScheduler *scheduler)
{
    McAim easier = wanted_aim(MC_SEARCH(scheduler));

    mc_dual_certify(&MC_SEARCH(scheduler)->aside, &easier, false);
}

static unsigned
focus_of(const McShapeSearch *search)
{
    const McDual *dual = &search->dual;

    if (search->complete.relaxed && !mc_allowed_is_list(&search->aim.problem->oracle->allowed))
        return MC_FOCUS_PRIMAL;
    if (search->aim.m == 1)
        return MC_FOCUS_SINGLE;
    if (search->by_paper)
        return MC_FOCUS_PAPER;
    if (mc_hunt_only_places(search))
        return MC_FOCUS_PRIMAL;
    if (mc_complete_is_urgent(search))
        return MC_FOCUS_COMPLETE;
    if (!dual->pool || dual->pool->rounds < ROUNDS_BEFORE_PRIMAL ||
        (dual->failures < 2 && mc_dual_is_ripe(dual, &search->aim)))
        return MC_FOCUS_DUAL;
    return MC_FOCUS_PRIMAL | MC_FOCUS_DUAL |
           (mc_complete_is_worthwhile(search) ? MC_FOCUS_COMPLETE : 0);
}

/* If m shapes have no placement yet, it makes a greedy one, which is never cut short. */
static void
aim_at(McShapeSearch *search, size_t m, McGoal goal)
{
    McContext *context = search->scheduler.context;
    McAim *aim = &search->aim;

    if (m != aim->m || goal.gap != aim->goal.gap || goal.ceiling != aim->goal.ceiling)
    {
        search->wanted = aim->goal = goal;
        search->status = MC_OPEN;
        search->complete.relaxed = false;
    }
    if (m == aim->m)
        return;

    /* What was learnt about the effort needed carries over to a number of shapes close by. */
    bool close_by = mc_aim_is_close(aim, m) && search->primal.attempts >= CHEAP_ATTEMPTS;
    uint64_t limit = context->work_limit;

    search->primal.attempts = close_by ? search->primal.attempts - 1 : 0;
    search->single_tries = 0;
    if (!close_by)
        search->complete.allowance = search->complete.grids_allowance = 0;
    mc_dual_retarget(&search->dual, close_by);
    mc_ruled_retarget(&search->ruled, close_by);
    if (!search->hunt.on)
        mc_schedule_afresh(&search->scheduler);
    aim->m = m;
    aim->searched = search->scheduler.searched = 0;
    if (m == 1 || mc_aim_margin(aim) > 0 || mc_aim_is_met(aim))
        return;
    context->work_limit = UINT64_MAX;
    mc_schedule_now(&search->scheduler, MC_STEP_GREEDY, run_greedy);
    bound_by_gains(search);
    context->work_limit = limit;
}

static McStatus
review(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    const McRecord *record = search->aim.record;
    McGoal goal;

    if (search->hunt.on && !mc_hunt_review(search, &goal))
        return MC_MET;
    if (search->hunt.on)
        aim_at(search, (size_t) MC_MIN(record->spent - 1, (int64_t) record->most), goal);
    else if (mc_aim_is_met(&search->aim) || mc_record_meets(record, search->wanted, search->aim.m))
        return MC_MET;
    search->aim.searched = scheduler->searched;
    search->aside.pool = search->dual.pool;
    search->aside.rounds = search->dual.rounds;
    search->focus = focus_of(search);
    return mc_ruled_is_stuck(search) ? MC_EXHAUSTED : search->status;
}

static McReading
read_record(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return mc_read_entry(search->aim.record, search->terms, search->aim.m);
}

static const McStepRow *const steps[] = {
    &(McStepRow){MC_STEP_DUAL, aside_is_ready, mc_price_free, run_aside},
    &(McStepRow){MC_STEP_GAIN_BOUND, gain_bound_is_ready, gain_bound_price, run_gain_bound},
    &mc_cover_bound_row,
    &mc_cover_row,
    &mc_ascent_row,
    &(McStepRow){MC_STEP_SINGLE, single_is_ready, single_price, run_single},
    &(McStepRow){MC_STEP_PRIMAL, primal_is_ready, primal_price, run_primal},
    &(McStepRow){MC_STEP_DUAL, dual_is_ready, dual_price, run_dual},
    &mc_spacing_row,
    &mc_listed_row,
    &mc_dividing_row,
    &mc_components_row,
    &mc_branching_row,
    &mc_shifting_row};

static const McStepTable table = {steps, sizeof steps / sizeof(McStepRow *), review, read_record};

McShapeSearch *
mc_search_create(const McTerms *terms, McRecord *record, McLevels *levels, McAnnealer *annealer)
{
    McShapeSearch *search = MC_NEW(record->context, McShapeSearch, 1);

    *search =
        (McShapeSearch){.scheduler = {record->context, &table, .reports = terms != NULL},
                        .terms = terms,
                        .aim = {.problem = record->problem, .record = record, .levels = levels},
                        .primal = {.annealer = annealer},
                        .parts = mc_search_for_parts(annealer)};
    mc_complete_start(search);
    return search;
}

void
mc_search_destroy(McShapeSearch *search)
{
    mc_dual_release(&search->dual);
    mc_dual_release(&search->ruled.dual);
    mc_complete_release(&search->complete);
    mc_hunt_release(search->scheduler.context, &search->hunt);
    mc_release(search->scheduler.context, search);
}

const McAim *
mc_search_begin(McShapeSearch *search, size_t m, McGoal goal)
{
    aim_at(search, m, goal);
    if (m == 1)
        mc_schedule_now(&search->scheduler, MC_STEP_SINGLE, run_single);
    return &search->aim;
}

McStatus
mc_search_run(McShapeSearch *search, size_t m, McGoal goal, uint64_t deadline)
{
    aim_at(search, m, goal);
    return mc_schedule(&search->scheduler, deadline);
}

/* What was sized for the last gap is made again. */
static void
tighten(McShapeSearch *search, McGoal goal)
{
    McDual *dual = &search->dual;

    aim_at(search, search->aim.m, goal);
    search->single_tries = dual->failures = search->ruled.dual.failures = 0;
    search->aside = (McDual){0};
    if (dual->pool && dual->pool->multipliers->level->depth < mc_aim_depth(&search->aim))
        mc_dual_refine(dual, &search->aim);
    mc_complete_regrid(search);
    if (search->aim.m > 1 && !mc_out_of_work(search->scheduler.context))
        bound_by_gains(search);
}

McStatus
mc_search_pursue(McShapeSearch *search, size_t m, McGoal milestone, uint64_t deadline)
{
    aim_at(search, m, search->aim.goal);
    if (milestone.gap != search->aim.goal.gap &&
        !mc_record_meets(search->aim.record, search->terms->goal, m))
        tighten(search, milestone);
    search->wanted = search->terms->goal;
    return mc_schedule(&search->scheduler, deadline);
}

McStatus
mc_search_hunt(McShapeSearch *search, uint64_t deadline)
{
    search->hunt.on = true;
    return mc_schedule(&search->scheduler, deadline);
}

McStatus
mc_search_decide(McShapeSearch *search, uint64_t deadline)
{
    search->hunt.decides = true;
    return mc_search_hunt(search, deadline);
}

void
mc_search_by_paper(McShapeSearch *search, size_t m, McGoal goal)
{
    search->by_paper = true;
    (void) mc_search_begin(search, m, goal);
    (void) mc_schedule(&search->scheduler, UINT64_MAX);
}

static void *
start_part(void *annealer, McRecord *record, McGoal goal, bool divisible)
{
    McShapeSearch *part =
        mc_search_create(NULL, record, mc_levels_create(record->problem->grid), annealer);

    part->complete.divisible = divisible;
    (void) mc_search_begin(part, 1, goal);
    aim_at(part, record->most, goal);
    return part;
}

static McStatus
run_part(void *part, size_t m, McGoal goal, uint64_t deadline)
{
    return mc_search_run(part, m, goal, deadline);
}

static void
destroy_part(void *part)
{
    McLevels *levels = MC_SEARCH(part)->aim.levels;

    mc_search_destroy(part);
    mc_levels_destroy(levels);
}

McPartSearch
mc_search_for_parts(McAnnealer *annealer)
{
    return (McPartSearch){mc_center, start_part, run_part, destroy_part, annealer};
}

McDual *
mc_search_dual(McShapeSearch *search)
{
    return &search->dual;
}
