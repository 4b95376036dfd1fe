/*
 * pairs.c
 *    Pairs as a solver, and the questions about them.
 */
#include "sets/search.h"
#include "solve/engine.h"

/* Ten million pairs get the work that a million points do. */
#define PAIRS_A_POINT 10

typedef struct PairCall
{
    McSolver solver;
    McPairInstance instance;
    McSetSearch *search;
} PairCall;

static McStatus
most(McSolver *solver, size_t m, McGoal milestone, uint64_t deadline)
{
    return mc_set_search_most(((PairCall *) solver)->search, m, milestone, solver->terms->goal, 0,
                              deadline);
}

static McStatus
least(McSolver *solver, double eps, uint64_t deadline)
{
    return mc_set_search_least(((PairCall *) solver)->search, eps, deadline);
}

/* Greedy and its bounds come first, so that there is an answer even with no work to spare. */
static void
open_call(PairCall *call, McContext *context, const McPairRequest *request, McPairQuestion question)
{
    McPairInstance *instance = &call->instance;
    double points = (double) request->pairs.pair_count / PAIRS_A_POINT;
    uint64_t before = context->work;

    mc_pair_instance_open(instance, context, request, question);
    mc_start_clock(&instance->terms, request->effort, points, before);

    McRecord *record =
        mc_record_for_sets(instance->cover ? instance->cover : instance->sets, MC_NO_LIMITS);

    call->solver = (McSolver){&instance->terms, record, request->effort, points, most, least};
    call->search = mc_set_search_create(record, &instance->terms);
    mc_set_search_start(call->search);
}

static void
close_call(PairCall *call)
{
    mc_set_search_destroy(call->search);
    mc_record_destroy(call->solver.record);
    mc_pair_instance_close(&call->instance);
}

static McPairQuestion
most_weight(int64_t m, double budget)
{
    return (McPairQuestion){MC_MOST_WEIGHT, (size_t) MC_MIN(m, INT32_MAX), budget, 0};
}

McPairAnswer
mc_pairs_place(McContext *context, const McPairRequest *request, int64_t m, double budget)
{
    PairCall call;

    mc_check_count(context, "m", m);
    open_call(&call, context, request, most_weight(m, budget));
    if (!request->greedy)
        mc_ask_most(&call.solver);

    McPairAnswer answer = mc_pair_answer(&call.instance, call.solver.record, NULL);

    close_call(&call);
    return answer;
}

McCurve
mc_pairs_curve(McContext *context, const McPairRequest *request, int64_t max_m)
{
    PairCall call;

    mc_check_count(context, "max_m", max_m);
    open_call(&call, context, request, most_weight(max_m, INFINITY));

    McCurve curve = mc_ask_curve(&call.solver, max_m);

    close_call(&call);
    return curve;
}

static McPairAnswer
reach_share(McContext *context, const McPairRequest *request, McObjective objective, double share)
{
    PairCall call;
    McRecord *within = NULL;

    mc_check_share(context, share);
    open_call(&call, context, request, (McPairQuestion){objective, SIZE_MAX, INFINITY, share});
    mc_ask_least(&call.solver);
    if (objective == MC_LEAST_COST && !call.instance.cover)
    {
        McChoice choice = {0};

        mc_record_choice(call.solver.record, &choice);
        within = mc_record_for_sets(
            call.instance.sets, (McLimits){SIZE_MAX, mc_pair_budget_of(&call.instance, &choice)});
        mc_release(context, choice.sites);
        mc_set_search_cap(call.search, within);
    }

    McPairAnswer answer = mc_pair_answer(&call.instance, call.solver.record, within);

    if (within)
        mc_record_destroy(within);
    close_call(&call);
    return answer;
}

McPairAnswer
mc_pairs_fewest(McContext *context, const McPairRequest *request, double share)
{
    return reach_share(context, request, MC_FEWEST_SITES, share);
}

McPairAnswer
mc_pairs_cheapest(McContext *context, const McPairRequest *request, double share)
{
    return reach_share(context, request, MC_LEAST_COST, share);
}
