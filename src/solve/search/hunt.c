/*
 * hunt.c
 *    The steps that join the search when it seeks as few shapes as reach a target.
 *
 * The usual steps aim at one shape fewer than is known to be enough, until they either reach the
 * target with those, and go down again, or bound them. The ascent bounds the least number that is
 * not yet ruled out. When nearly everything is to be covered, the last light points decide the
 * number, and the steps of solve/cover take turns with these.
 */
#include "solve/cover/tiling.h"
#include "solve/search/steps.h"

/* Once no more than this fraction of the weight may be left out, the steps for covers join in. */
#define NEARLY_ALL 0.02

/* With more points, the usual steps seldom help to cover everything. */
#define EXACT_COVER_POINTS 400

/* The cover bound has settled once it is this close to its LP. */
#define SETTLED_COVER_GAP 0.005

/* With more points the hunt is unlikely to prove its number the least, and only places. */
#define PROVABLE_POINTS 2000

void
mc_hunt_release(McContext *context, McHunt *hunt)
{
    mc_dual_release(&hunt->dual);
    mc_cover_release(context, &hunt->cover);
    mc_cover_bound_release(&hunt->bound);
}

/* Whether so little may be left out that single points matter more than weight does. */
static bool
is_nearly_all(const McShapeSearch *search)
{
    int64_t all = search->aim.problem->grid->weight.active;

    return search->hunt.on && mc_wants(search->scheduler.context, MC_SHAPE_ROW_WEIGHTING,
                                       (double) (all - search->aim.record->target.weight) <=
                                           NEARLY_ALL * (double) all);
}

static bool
is_everything(const McShapeSearch *search)
{
    return search->aim.record->target.weight >= search->aim.problem->grid->weight.active;
}

/* The goal that shows some number of shapes to fall short of the target. */
static McGoal
falling_short(const McShapeSearch *search)
{
    return mc_goal_under(search->terms->goal, MC_MAX(search->aim.record->target.weight - 1, 1));
}

/* Returns whether the hunt goes on, and if so sets the goal for one shape fewer. */
bool
mc_hunt_review(McShapeSearch *search, McGoal *goal)
{
    McRecord *record = search->aim.record;
    McGoal wanted = search->terms->goal;
    int64_t allowed = mc_goal_bound(wanted, record->target.weight);

    if (!search->hunt.ascent.record && is_nearly_all(search) && record->spent > 1)
        mc_offer_tilings(record);
    search->hunt.ascent.record = record;
    *goal = falling_short(search);
    if (search->hunt.decides)
        return record->spent == MC_HUGE && record->least <= (int64_t) record->most;
    if (record->spent <= MC_MAX(record->least, 1))
        return false;
    if (!search->hunt.proven && mc_record_proves_spending(record, search->terms))
    {
        search->hunt.proven = true;
        mc_schedule_afresh(&search->scheduler);
    }
    if (!search->hunt.proven && allowed < record->target.coverable)
        *goal = mc_goal_under(wanted, MC_MAX(allowed + wanted.uncertain, 1));
    return true;
}

bool
mc_hunt_only_places(const McShapeSearch *search)
{
    return search->hunt.on && !search->hunt.decides &&
           search->aim.problem->grid->exact.count > PROVABLE_POINTS &&
           search->aim.goal.ceiling < search->aim.record->target.weight;
}

/* What the prices of the usual steps are multiplied by. Those below are doubled to match. */
uint64_t
mc_hunt_factor(const McShapeSearch *search)
{
    McTarget target = search->aim.record->target;

    if (is_nearly_all(search) && search->aim.problem->grid->exact.count > EXACT_COVER_POINTS)
        return target.weight < target.coverable ? MC_PRICE_POSSIBLE : MC_PRICE_REMOTE;
    return MC_PRICE_LIKELY;
}

static bool
ascent_is_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return (search->hunt.proven || is_nearly_all(search)) && !is_everything(search) &&
           search->aim.m > 1 && !search->hunt.decides;
}

static uint64_t
ascent_price(const McScheduler *scheduler)
{
    (void) scheduler;
    return 2 * MC_PRICE_UNLIKELY;
}

static void
run_ascent(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    McAim *aim = &search->hunt.ascent;
    size_t m = (size_t) MC_MAX(aim->record->least, 2);
    uint64_t before = scheduler->context->work;

    if (m != aim->m)
    {
        mc_dual_retarget(&search->hunt.dual, mc_aim_is_close(aim, m));
        *aim = (McAim){search->aim.problem,   aim->record,  search->aim.levels, m,
                       falling_short(search), aim->searched};
    }
    mc_dual_step(&search->hunt.dual, aim);
    aim->searched += scheduler->context->work - before;
}

static bool
cover_is_ready(const McScheduler *scheduler)
{
    return is_nearly_all(MC_SEARCH(scheduler)) && !mc_aim_is_spaced(&MC_SEARCH(scheduler)->aim);
}

static uint64_t
cover_price(const McScheduler *scheduler)
{
    (void) scheduler;
    return 2 * MC_PRICE_LIKELY;
}

static void
run_cover(McScheduler *scheduler)
{
    McRecord *record = MC_SEARCH(scheduler)->aim.record;

    mc_note_use(scheduler->context, MC_SHAPE_ROW_WEIGHTING);
    mc_cover_step(&MC_SEARCH(scheduler)->hunt.cover, record, record->target.weight);
}

static bool
cover_bound_is_ready(const McScheduler *scheduler)
{
    return MC_SEARCH(scheduler)->hunt.cover.sampled && is_everything(MC_SEARCH(scheduler));
}

static uint64_t
cover_bound_price(const McScheduler *scheduler)
{
    return MC_SEARCH(scheduler)->hunt.bound.gap < SETTLED_COVER_GAP ? 2 * MC_PRICE_REMOTE
                                                                    : 2 * MC_PRICE_POSSIBLE;
}

static void
run_cover_bound(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);

    mc_note_use(scheduler->context, MC_COVER_BOUND);
    mc_cover_bound_step(&search->hunt.bound, search->aim.record, search->hunt.cover.sampled);
}

const McStepRow mc_ascent_row = {MC_STEP_DUAL, ascent_is_ready, ascent_price, run_ascent};
const McStepRow mc_cover_row = {MC_STEP_ROW_WEIGHTING, cover_is_ready, cover_price, run_cover};
const McStepRow mc_cover_bound_row = {MC_STEP_COVER_BOUND, cover_bound_is_ready, cover_bound_price,
                                      run_cover_bound};
