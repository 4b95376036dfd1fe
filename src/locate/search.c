/*
 * search.c
 *    The table of steps for trips. A plain covering question has one: the search for listed sets.
 */
#include "locate/search.h"

#include "locate/steps.h"
#include "proof/trips/obstacles.h"

/* Steps of the ascent in a round, and the pace that it starts at, and starts again at. */
#define ROUND_STEPS 20
#define FIRST_PACE 0.1

/* Rounds before the amounts are worth rounding. */
#define ROUNDS_BEFORE_OTHERS 2

/* The ascent has stalled once so many more rounds like the last would not close the gap. */
#define ROUNDS_FORESEEN 30

/* Branching seldom ends while the gap is more than this part of what a site is worth. */
#define SITES_IN_GAP_MOST 1.0
#define PATIENCE 10

/* The listed sets run for a part of the work so far, and for long enough to repay the recount. */
#define SLICES 4
#define SLICE_WORK_A_TRIP 50

static bool
sets_are_ready(const McScheduler *scheduler)
{
    return MC_TRIP_SEARCH(scheduler)->sets != NULL;
}

static uint64_t
likely(const McScheduler *scheduler)
{
    (void) scheduler;
    return MC_PRICE_LIKELY;
}

static void
run_sets(McScheduler *scheduler)
{
    McTripSearch *search = MC_TRIP_SEARCH(scheduler);
    const McRecord *record = search->pairs->record;
    McGoal goal = search->instance->goal;
    uint64_t deadline = scheduler->context->work + 1 + scheduler->searched / SLICES +
                        SLICE_WORK_A_TRIP * search->instance->trip_count;
    McStatus status =
        record->objective == MC_MOST_WEIGHT
            ? mc_set_search_most(search->sets, record->most, goal, goal, 0, deadline)
            : mc_set_search_least(search->sets,
                                  search->instance->is_probe ? 0 : mc_trip_eps(search->instance),
                                  deadline);

    mc_trip_pairs_conclude(search->pairs);
    search->status = status == MC_OPEN ? MC_OPEN : MC_EXHAUSTED;
}

static bool
dual_is_ready(const McScheduler *scheduler)
{
    return MC_TRIP_SEARCH(scheduler)->ascent != NULL;
}

static uint64_t
dual_price(const McScheduler *scheduler)
{
    return MC_TRIP_SEARCH(scheduler)->stalled ? MC_PRICE_UNLIKELY : MC_PRICE_LIKELY;
}

static void
run_dual(McScheduler *scheduler)
{
    McTripSearch *search = MC_TRIP_SEARCH(scheduler);
    McAscent *ascent = search->ascent;
    double before = ascent->value;
    bool goes_on = mc_ascent_run(ascent, ROUND_STEPS);

    search->progress += (ascent->value - before - search->progress) / (search->rounds++ ? 2 : 1);
    search->stalled = !goes_on || !(ROUNDS_FORESEEN * search->progress >
                                    mc_trip_need(search->record) - ascent->value);
    if (!goes_on)
        mc_ascent_restart(ascent, FIRST_PACE);
    if (!search->flow || search->stalled)
        mc_offer_lagrangian(search);
}

static bool
primal_is_ready(const McScheduler *scheduler)
{
    return MC_TRIP_SEARCH(scheduler)->rounds >= ROUNDS_BEFORE_OTHERS;
}

static uint64_t
primal_price(const McScheduler *scheduler)
{
    return MC_TRIP_SEARCH(scheduler)->stalled ? MC_PRICE_LIKELY : MC_PRICE_POSSIBLE;
}

/* With a wider gap, branching waits until the other steps have had many times its work. */
static bool
branching_is_ready(const McScheduler *scheduler)
{
    const McTripSearch *search = MC_TRIP_SEARCH(scheduler);
    double gap = mc_trip_need(search->record) - search->record->least;

    return search->stalled && search->attempts > 0 &&
           (gap < SITES_IN_GAP_MOST * search->worth ||
            scheduler->searched / PATIENCE >
                MC_MAX(search->allowance, mc_first_branching_work(search->instance)));
}

static McStatus
review(McScheduler *scheduler)
{
    const McTripSearch *search = MC_TRIP_SEARCH(scheduler);

    return mc_trip_is_settled(search->record) ? MC_MET : search->status;
}

static McReading
read_record(const McScheduler *scheduler)
{
    const McTripRecord *record = MC_TRIP_SEARCH(scheduler)->record;
    double sign = record->instance->model->sense == MC_MAXIMIZE ? -1 : 1;

    /* What a probe finds is no figure of the user's. */
    if (record->instance->is_probe)
        return (McReading){scheduler->context->progress_covered,
                           scheduler->context->progress_bound};
    return (McReading){isinf(record->cost) ? NAN : sign * record->cost, sign * record->least};
}

static const McStepRow *const steps[] = {
    &(McStepRow){MC_STEP_LISTED, sets_are_ready, likely, run_sets},
    &(McStepRow){MC_STEP_DUAL, dual_is_ready, dual_price, run_dual},
    &(McStepRow){MC_STEP_PRIMAL, primal_is_ready, primal_price, mc_plans_attempt},
    &(McStepRow){MC_STEP_BRANCHING, branching_is_ready, likely, mc_branch_on_trips}};

static const McStepTable table = {steps, sizeof steps / sizeof(McStepRow *), review, read_record};

static void
start(McScheduler *scheduler)
{
    McTripSearch *search = MC_TRIP_SEARCH(scheduler);

    if (mc_trips_are_pairs(search->instance))
    {
        mc_note_use(scheduler->context, MC_TRIPS_AS_PAIRS);
        search->pairs = mc_trip_pairs_create(search->record);
        search->sets = mc_set_search_create(search->pairs->record, NULL);
        mc_set_search_start(search->sets);
        mc_trip_pairs_conclude(search->pairs);
        return;
    }
    mc_plans_start(search);
    if (mc_trip_is_settled(search->record))
        return;
    search->bound = mc_trip_bound_create(search->record);
    search->ascent = mc_ascent_create(search->bound, search->service->open, search->worth);
    mc_ascent_restart(search->ascent, FIRST_PACE);

    /* With no site to choose, this only evaluates the existing ones. */
    if (search->bound->lagrangian.columns == 0)
        mc_branch_on_trips(scheduler);
}

McStatus
mc_search_trips(McTripRecord *record, McTripTask task)
{
    McContext *context = record->instance->context;
    uint64_t limit = context->work_limit;

    mc_check_obstacles(record, task.refusing);
    if (mc_trip_is_settled(record))
        return MC_MET;

    McTripSearch *search = MC_NEW_ZERO(context, McTripSearch, 1);

    search->scheduler = (McScheduler){context, &table, .reports = true};
    search->record = record;
    search->instance = record->instance;
    search->task = task;
    context->work_limit = UINT64_MAX;
    mc_schedule_now(&search->scheduler, MC_STEP_GREEDY, start);
    context->work_limit = limit;

    McStatus status = mc_schedule(&search->scheduler, task.deadline);

    mc_set_search_destroy(search->sets);
    if (search->pairs)
        mc_trip_pairs_destroy(search->pairs);
    mc_ascent_destroy(search->ascent);
    if (search->bound)
        mc_trip_bound_destroy(search->bound);
    mc_service_destroy(search->service);
    mc_trip_plan_release(context, &search->plan);
    mc_release(context, search);
    return status;
}
