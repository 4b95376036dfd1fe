/*
 * fewest.c
 *    As few shapes as reach a target: a first placement that is enough, and then the hunt.
 *
 * Greedy reaches any target that can be reached, unless there are rules. Then it takes a search.
 */
#include "proof/answer.h"
#include "solve/call.h"
#include "solve/cover/tiling.h"
#include "solve/engine.h"
#include "solve/primal/greedy.h"

/* A weight that is added, as a share of all that is rounded down. */
static double
share_of(const McInstance *instance, int64_t added)
{
    const McTerms *terms = &instance->terms;

    return floor(1e9 * ((terms->built + mc_weight(terms, added)) / terms->total)) / 1e9;
}

static void
refuse_share(const McInstance *instance, int64_t most)
{
    mc_fail(instance->context, MC_FAULT_ARGUMENT,
            instance->request->candidates
                ? "Ask for a smaller share, or add candidates."
                : "Ask for a smaller share, or collect the points with a smaller cell_size.",
            "no number of shapes covers the share asked for: the most that they can cover is %.9g",
            share_of(instance, most));
}

static void
refuse_under_rules(const McInstance *instance, const McRecord *record, int64_t target)
{
    int64_t bound = mc_record_bound(record, record->most) + instance->terms.goal.uncertain;

    if (bound < target)
        mc_fail(instance->context, MC_FAULT_ARGUMENT,
                "Ask for a smaller share, or relax the rules.",
                "the share asked for is impossible under the rules: no shapes that keep them cover "
                "more than %.9g",
                fmin(share_of(instance, bound) + 1e-9, 1));
    mc_fail(
        instance->context, MC_FAULT_SIZE,
        mc_out_of_work(instance->context)
            ? "It may still be possible. Ask for a smaller share, relax the rules, or raise effort."
            : "It may still be possible. Ask for a smaller share, or relax the rules.",
        "a placement for the share asked for was not found under the rules: the best covers %.9g",
        share_of(instance, record->covered[record->most]));
}

static McSites
cover_greedily(McCall *call, int64_t target)
{
    const McProblem *problem = &call->instance.problem;
    McAccuracy accuracy = {0.02, GREEDY_OPTIMISM, false};
    McPlacement sketch = mc_placement_create(problem, mc_levels_sketch(call->levels, 5), NULL, 0);

    (void) mc_greedy_fill(&sketch, SIZE_MAX, target, accuracy);

    McPlacement placement =
        mc_placement_create(problem, &problem->grid->exact, sketch.list.sites, sketch.list.count);

    mc_placement_release(&sketch);
    (void) mc_greedy_fill(&placement, SIZE_MAX, target, accuracy);

    /* A hasty search can overlook what is left. */
    if (placement.covered < target)
        (void) mc_greedy_fill(&placement, SIZE_MAX, target,
                              (McAccuracy){.tolerance = accuracy.tolerance});
    if (placement.covered < target && !problem->oracle->allowed.rules)
        refuse_share(&call->instance, placement.covered);

    McSites sites = placement.list;

    placement.list = (McSites){0};
    mc_placement_release(&placement);
    return sites;
}

/* Searches with a shape for each point, until the target is reached or bounded. */
static void
search_under_rules(McCall *call, int64_t target, const McSites *sites)
{
    McContext *context = call->instance.context;
    McGoal goal = mc_goal_under(call->instance.terms.goal, MC_MAX(target - 1, 1));
    McRecord *record = mc_call_start(call, INT64_MAX);
    McStatus status = record->most > 0 ? MC_OPEN : MC_EXHAUSTED;

    (void) mc_record_offer(record, sites->sites, sites->count);
    if (record->most > 0)
        (void) mc_search_begin(call->search, record->most, goal);
    if (record->covered[record->most] < target &&
        mc_rules_spacing(call->instance.oracle.allowed.rules))
        mc_offer_tilings(record);
    while (status == MC_OPEN && record->covered[record->most] < target && !mc_out_of_work(context))
        status = mc_search_run(call->search, record->most, goal, context->work + 1);
    if (record->covered[record->most] < target)
        refuse_under_rules(&call->instance, record, target);
}

/* Returns what the record covers. Points that the outlines miss take more shapes. */
static int64_t
start_from(McCall *call, const McSites *sites)
{
    size_t needed = sites->count, most;
    McRecord *record;

    do
    {
        record = mc_call_start(call, (int64_t) (most = needed));
        needed = mc_record_offer(record, sites->sites, sites->count);
    } while (needed > most);
    return record->covered[record->most];
}

McAnswer
mc_fewest(McContext *context, const McRequest *request, double share)
{
    McCall call;

    mc_check_share(context, share);
    mc_call_open(&call, context, request, (McScreening){INT64_MAX, 0, true, false});

    /* The share may need the cells that existing shapes only touch. */
    if (call.instance.presolve.doubt > 0 &&
        mc_instance_target(&call.instance, share) > call.instance.problem.grid->weight.active)
    {
        mc_call_close(&call);
        mc_call_open(&call, context, request, (McScreening){INT64_MAX, 0, true, true});
    }

    uint64_t before = context->work;
    int64_t target = mc_instance_target(&call.instance, share);
    McSites sites = cover_greedily(&call, target);
    int64_t covered = start_from(&call, &sites);

    mc_note_step(context, MC_STEP_GREEDY, context->work - before,
                 mc_weight(&call.instance.terms, covered), 0);
    if (covered < target && !call.instance.oracle.allowed.rules)
        refuse_share(&call.instance, covered);
    if (covered < target)
        search_under_rules(&call, target, &sites);
    mc_release(context, sites.sites);
    mc_require_target(&call.instance, call.solver.record, target);
    mc_ask_least(&call.solver);

    McAnswer answer = mc_answer_fewest(&call.instance, call.solver.record);

    mc_call_close(&call);
    return answer;
}
