/*
 * place.c
 *    Placing m shapes, by each of the methods.
 */
#include "proof/answer.h"
#include "solve/call.h"
#include "solve/common/meter.h"
#include "solve/common/milestones.h"
#include "solve/dual/gain_bound.h"
#include "solve/engine.h"
#include "solve/primal/greedy.h"
#include "solve/common/tuning.h"

/* Annealing can strand a shape or two where they add little: up to one in so many. */
#define SHAPES_A_STRAGGLER 20

/* The method 'greedy' finds each shape to a quarter of the gap, and no worse than this. */
#define CLASSIC_GREEDY_TOLERANCE 0.01

/* The classic algorithm, on the exact points, with the best of the bounds that its gains give. */
static void
place_greedily(McCall *call)
{
    McInstance *instance = &call->instance;
    McRecord *record = call->record;
    McAim aim = {&instance->problem, record, call->levels, record->most, instance->terms.goal, 0};
    McReading before = mc_meter_read(instance, &aim);
    McPlacement placement = mc_placement_create(aim.problem, &aim.problem->grid->exact, NULL, 0);
    McQuery query = {.tolerance = fmin(aim.goal.gap / 4, CLASSIC_GREEDY_TOLERANCE)};

    instance->context->work_limit = UINT64_MAX;
    (void) mc_greedy_fill(&placement, aim.m, MC_HUGE, (McAccuracy){query.tolerance, 0});
    (void) mc_record_offer(record, placement.list.sites, placement.list.count);
    mc_placement_release(&placement);
    mc_meter_credit(instance, &aim, MC_STEP_GREEDY, before);

    const McSite *sites;
    size_t count = mc_record_sites(record, aim.m, &sites), prefix = 0;
    int64_t least = MC_HUGE;

    for (size_t k = 0; k <= count && k < aim.m; k++)
    {
        int64_t gain = record->covered[k + 1] - record->covered[k];

        if (mc_add_times(record->covered[k], aim.m, gain) < least)
        {
            least = mc_add_times(record->covered[k], aim.m, gain);
            prefix = k;
            query.floor = gain;
        }
    }
    before = mc_meter_read(instance, &aim);
    mc_gain_bound(&aim, sites, prefix, query);
    mc_meter_credit(instance, &aim, MC_STEP_GAIN_BOUND, before);
}

/* Opens the call, and makes the first placement: even with no work to spare there has to be one. */
static void
start(McCall *call, McContext *context, const McRequest *request, int64_t m, bool pruning)
{
    mc_call_open(call, context, request, (McScreening){m, pruning ? PRUNING_FRACTION : 0, true});
    mc_call_start(call, m);
    if (call->record->most == 0 || request->method == MC_METHOD_GREEDY)
        return;

    McGoal goal = call->instance.terms.goal;

    if (request->method == MC_METHOD_AUTO)
        goal = mc_first_milestone(goal);
    if (mc_scheduler_aim(call->scheduler, call->record->most, goal)->m == 1)
        mc_scheduler_take(call->scheduler, MC_TURN_ANY);
}

/* Replaces a call that pruned too much by one that prunes nothing, and keeps what it has found. */
static void
start_again(McCall *call, int64_t m)
{
    McContext *context = call->instance.context;
    const McRequest *request = call->instance.request;
    McRecord *old = call->record;
    uint64_t work = context->work;

    mc_note_use(context, MC_RESTART);
    call->record = NULL;
    mc_call_close(call);
    start(call, context, request, m, false);
    mc_record_inherit(call->record, old);
    mc_record_destroy(old);
    mc_work(context, work);
}

/* Whether the last shapes, stragglers apart, add more than any tile that was pruned. */
static bool
pruning_looks_right(const McRecord *record)
{
    size_t last = record->most - (record->most + SHAPES_A_STRAGGLER / 2) / SHAPES_A_STRAGGLER;

    return record->covered[last] - record->covered[last - 1] > record->problem->grid->tiles.pruned;
}

/* Whether the record meets a goal even if shapes are in the tiles that were pruned. */
static bool
proves(const McRecord *record, McGoal goal)
{
    return mc_record_bound(record, record->most) <=
           mc_goal_bound(goal, record->covered[record->most]);
}

/* Starts again if the pruned tiles spoil the proof, and for any goal past the last milestone. */
static void
pursue(McCall *call, int64_t m, McGoal milestone)
{
    McGoal wanted = call->instance.terms.goal;
    bool pruned = call->record->problem->grid->tiles.pruned > 0;

    if (pruned && (m == 1 || mc_is_within_milestones(milestone)))
    {
        bool met = mc_scheduler_pursue(call->scheduler, milestone, wanted);

        if (!met || proves(call->record, milestone) || proves(call->record, wanted))
            return;
    }
    if (pruned)
        start_again(call, m);
    (void) mc_scheduler_pursue(call->scheduler, milestone, wanted);
}

/*
 * Sorting the rows is most of the cost of a large request, so it starts without the tiles that are
 * probably too light. The proof then allows for shapes in those, which costs nothing if they were.
 */
static void
place_automatically(McCall *call, McContext *context, const McRequest *request, int64_t m)
{
    start(call, context, request, m,
          mc_wants(context, MC_PRUNED_TILES, request->points.count >= PRUNING_ROWS));
    if (call->record->most == 0)
        return;
    if (call->record->problem->grid->tiles.pruned > 0)
    {
        mc_note_use(context, MC_PRUNED_TILES);
        if (call->record->most != (size_t) m || !pruning_looks_right(call->record))
            start_again(call, m);
    }

    McGoal wanted = call->instance.terms.goal;

    for (McGoal goal = {.gap = INFINITY};
         goal.gap != wanted.gap && !proves(call->record, wanted) && !mc_out_of_work(context);)
        pursue(call, m, goal = mc_milestone_after(goal.gap, wanted));
}

McAnswer
mc_place(McContext *context, const McRequest *request, int64_t m)
{
    McCall call;

    mc_check_count(context, "m", m);
    if (request->method == MC_METHOD_AUTO)
        place_automatically(&call, context, request, m);
    else
        start(&call, context, request, m, false);
    if (call.record->most > 0 && request->method == MC_METHOD_GREEDY)
        place_greedily(&call);
    else if (call.record->most > 0 && request->method == MC_METHOD_SHIFTING)
        mc_scheduler_run_shifting(call.scheduler, call.record->most, call.instance.terms.goal);

    McAnswer answer = mc_answer(&call.instance, call.record, (size_t) m);

    mc_call_close(&call);
    return answer;
}
