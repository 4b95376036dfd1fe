/*
 * place.c
 *    Placing m shapes, by each of the methods, and the curve for all m.
 */
#include "solve/place.h"

#include "solve/call.h"
#include "solve/dual/gain_bound.h"
#include "solve/engine.h"
#include "solve/primal/greedy.h"

/* Annealing can strand a shape or two where they add little: up to one in so many. */
#define SHAPES_A_STRAGGLER 20

/* The method 'greedy' finds each shape to a quarter of the gap, and no worse than this. */
#define CLASSIC_GREEDY_TOLERANCE 0.01

/* The classic algorithm, on the exact points, with the best of the bounds that its gains give. */
static void
place_greedily(McCall *call)
{
    McInstance *instance = &call->instance;
    McRecord *record = call->solver.record;
    McAim aim = {&instance->problem, record, call->levels, record->most, instance->terms.goal, 0};
    McPlacement placement = mc_placement_create(aim.problem, &aim.problem->grid->exact, NULL, 0);
    McQuery query = {.tolerance = fmin(aim.goal.gap / 4, CLASSIC_GREEDY_TOLERANCE)};
    uint64_t before = instance->context->work;

    instance->context->work_limit = UINT64_MAX;
    (void) mc_greedy_fill(&placement, aim.m, MC_HUGE, (McAccuracy){.tolerance = query.tolerance});
    (void) mc_record_offer(record, placement.list.sites, placement.list.count);
    mc_placement_release(&placement);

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
    mc_gain_bound(&aim, sites, prefix, query);
    mc_note_step(instance->context, MC_STEP_GREEDY, instance->context->work - before,
                 mc_weight(&instance->terms, record->covered[aim.m]), 0);
}

typedef struct Placing
{
    McCall call;
    int64_t m;
} Placing;

static McStatus pursue(McSolver *solver, size_t m, McGoal milestone, uint64_t deadline);

/* Opens the call, and makes the first placement. */
static McRecord *
start(Placing *placing, McContext *context, const McRequest *request, bool pruning)
{
    McCall *call = &placing->call;

    mc_call_open(call, context, request,
                 (McScreening){placing->m, pruning ? PRUNING_FRACTION : 0, true, false});

    McRecord *record = mc_call_start(call, placing->m);

    call->solver.most = pursue;
    if (record->most > 0 && request->method == MC_METHOD_AUTO)
        (void) mc_search_begin(call->search, record->most,
                               mc_first_milestone(call->instance.terms.goal));
    return record;
}

/* Replaces a call that pruned too much by one that prunes nothing, and keeps what it has found. */
static void
start_again(Placing *placing)
{
    McCall *call = &placing->call;
    McContext *context = call->instance.context;
    const McRequest *request = call->instance.request;
    McRecord *old = call->solver.record;
    uint64_t work = context->work;

    mc_note_use(context, MC_RESTART);
    call->solver.record = NULL;
    mc_call_close(call);
    mc_record_inherit(start(placing, context, request, false), old);
    mc_record_destroy(old);
    mc_work(context, work);
}

/* Whether the last shapes, stragglers apart, add more than any tile that was pruned. */
static bool
pruning_looks_right(const McRecord *record)
{
    size_t last = record->most - (record->most + SHAPES_A_STRAGGLER / 2) / SHAPES_A_STRAGGLER;

    return record->covered[last] - record->covered[last - 1] > record->pruned;
}

/* Starts again if the pruned tiles spoil the proof, and for any goal past the last milestone. */
static McStatus
pursue(McSolver *solver, size_t m, McGoal milestone, uint64_t deadline)
{
    McCall *call = (McCall *) solver;

    if (solver->record->pruned > 0 && (m == 1 || mc_is_within_milestones(milestone)))
    {
        McStatus status = mc_search_pursue(call->search, m, milestone, deadline);

        if (status != MC_MET || mc_record_proves(solver->record, milestone) ||
            mc_record_proves(solver->record, solver->terms->goal))
            return mc_call_explain(call, status);
    }
    if (solver->record->pruned > 0)
        start_again((Placing *) solver);
    return mc_call_explain(
        call, mc_search_pursue(call->search, solver->record->most, milestone, deadline));
}

/*
 * Sorting the rows is most of the cost of a large request, so it starts without the tiles that are
 * probably too light. The proof then allows for shapes in those, which costs nothing if they were.
 */
McAnswer
mc_place_points(McContext *context, const McRequest *request, int64_t m, McStream *stream)
{
    Placing placing = {.m = m};
    McCall *call = &placing.call;

    McRecord *record =
        start(&placing, context, request,
              request->method == MC_METHOD_AUTO &&
                  mc_wants(context, MC_PRUNED_TILES, request->points.count >= PRUNING_ROWS));

    if (record->most > 0 && record->pruned > 0)
    {
        mc_note_use(context, MC_PRUNED_TILES);
        if (record->most != (size_t) m || !pruning_looks_right(record))
            start_again(&placing);
    }
    if (request->method == MC_METHOD_AUTO)
        mc_ask_most(&call->solver);
    else if (record->most > 0 && request->method == MC_METHOD_GREEDY)
        place_greedily(call);
    else if (record->most > 0)
        mc_search_by_paper(call->search, record->most, call->instance.terms.goal);

    McAnswer answer = {0};

    if (stream)
        answer.proof.verdict = mc_stream_offer(stream, &call->instance, call->solver.record);
    else
        answer = mc_answer(&call->instance, call->solver.record, (size_t) m);
    mc_call_close(call);
    return answer;
}

McCurve
mc_curve(McContext *context, const McRequest *request, int64_t max_m)
{
    McCall call;

    mc_check_count(context, "max_m", max_m);
    mc_call_open(&call, context, request, (McScreening){max_m, 0, true, false});

    size_t most = mc_call_start(&call, max_m)->most;

    if (most > 0)
        (void) mc_search_begin(call.search, most, call.instance.terms.goal);

    McCurve curve = mc_ask_curve(&call.solver, max_m);

    mc_call_close(&call);
    return curve;
}
