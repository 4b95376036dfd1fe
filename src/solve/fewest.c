/*
 * fewest.c
 *    As few shapes as reach a target.
 *
 * Greedy gives a number that is enough. The search is then aimed at one shape fewer, until it
 * either reaches the target with those, and goes down again, or bounds them.
 */
#include "proof/answer.h"
#include "solve/call.h"
#include "solve/engine.h"
#include "solve/primal/greedy.h"

static void
refuse_share(const McInstance *instance, int64_t most)
{
    mc_fail(instance->context, MC_FAULT_ARGUMENT,
            instance->request->candidates
                ? "Ask for a smaller share, or add candidates."
                : "Ask for a smaller share, or collect the points with a smaller cell_size.",
            "no number of shapes covers the share asked for: the most that they can cover is %.9g",
            floor(1e9 * (instance->presolve.built + mc_weight(&instance->terms, most)) /
                  instance->request->points.total_weight) /
                1e9);
}

static McPlacement
cover_greedily(McCall *call, int64_t target)
{
    const McProblem *problem = &call->instance.problem;
    McAccuracy accuracy = {0.02, GREEDY_OPTIMISM};
    McPlacement sketch = mc_placement_create(problem, mc_levels_sketch(call->levels, 5), NULL, 0);

    (void) mc_greedy_fill(&sketch, SIZE_MAX, target, accuracy);

    McPlacement placement =
        mc_placement_create(problem, &problem->grid->exact, sketch.list.sites, sketch.list.count);

    mc_placement_release(&sketch);
    (void) mc_greedy_fill(&placement, SIZE_MAX, target, accuracy);

    /* A hasty search can overlook what is left. */
    if (placement.covered < target)
        (void) mc_greedy_fill(&placement, SIZE_MAX, target, (McAccuracy){accuracy.tolerance, 0});
    if (placement.covered < target)
        refuse_share(&call->instance, placement.covered);
    return placement;
}

/* Starts the search with a record whose last placement reaches the target. */
static void
start(McCall *call, int64_t target)
{
    McPlacement placement = cover_greedily(call, target);
    size_t needed = placement.list.count, most;

    /* Points that the outlines miss take more shapes. */
    do
    {
        mc_call_start(call, (int64_t) (most = needed));
        needed = mc_record_offer(call->record, placement.list.sites, placement.list.count);
    } while (needed > most);
    if (call->record->covered[call->record->most] < target)
        refuse_share(&call->instance, call->record->covered[call->record->most]);
    mc_placement_release(&placement);
}

static size_t
fewest_found(const McCall *call, int64_t target)
{
    return mc_record_first(call->record, call->record->covered, target);
}

/* Steps until one shape fewer than the fewest found is bounded by the goal's ceiling. */
static void
descend(McCall *call, McGoal goal, int64_t target, McTurn turn)
{
    for (size_t fewest;
         (fewest = fewest_found(call, target)) > 1 && !mc_out_of_work(call->instance.context);)
    {
        (void) mc_scheduler_aim(call->scheduler, fewest - 1, goal);
        if (fewest_found(call, target) < fewest)
            continue;
        if (mc_scheduler_status(call->scheduler) != MC_OPEN)
            return;
        mc_scheduler_take(call->scheduler, turn);
    }
}

/* Raises the least possible number. Each bound is a line, so this is Newton's method from below. */
static void
ascend(McCall *call, McGoal goal, int64_t target, uint64_t deadline)
{
    const McContext *context = call->instance.context;
    const McRecord *record = call->record;

    for (size_t least;
         (least = MC_MAX(mc_record_first(record, record->bounds, target - goal.doubtful), 1)) <
         fewest_found(call, target);)
    {
        (void) mc_scheduler_aim(call->scheduler, least, goal);
        for (int step = 0;
             step < ASCENDING_STEPS && mc_scheduler_status(call->scheduler) == MC_OPEN &&
             context->work < deadline && !mc_out_of_work(context);
             step++)
            mc_scheduler_take(call->scheduler, MC_TURN_DUAL);
        if (!mc_record_meets(record, goal, least))
            return;
    }
}

/* Proves the request, and then narrows the gap between the two numbers for a while longer. */
static size_t
find_fewest(McCall *call, int64_t target)
{
    McContext *context = call->instance.context;
    McGoal goal = call->instance.terms.goal;
    uint64_t limit = context->work_limit;

    goal.ceiling = MC_MAX(mc_goal_bound(goal, target) + goal.doubtful, 1);
    descend(call, goal, target, MC_TURN_ANY);

    double usual = mc_limit_extra_work(context, call->instance.request->effort);
    goal.ceiling = MC_MAX(target - 1, 1);
    ascend(call, goal, target, context->work + (uint64_t) (usual / 2));
    descend(call, goal, target,
            call->instance.problem.grid->exact.count > PROVABLE_POINTS ? MC_TURN_PRIMAL
                                                                       : MC_TURN_ANY);
    context->work_limit = limit;
    return fewest_found(call, target);
}

McAnswer
mc_fewest(McContext *context, const McRequest *request, double share)
{
    McCall call;

    mc_check_share(context, share);
    mc_call_open(&call, context, request, (McScreening){INT64_MAX, 0, true});

    int64_t target = mc_instance_target(&call.instance, share);

    start(&call, target);

    size_t fewest = find_fewest(&call, target);
    McAnswer answer = mc_answer(&call.instance, call.record, fewest);

    mc_judge_fewest(&call.instance, call.record, target, mc_instance_coverable(&call.instance),
                    &answer);
    mc_call_close(&call);
    return answer;
}
