/*
 * call.c
 *    Setting a call about shapes up, as a solver.
 */
#include "solve/call.h"

#include "proof/bounds/single.h"
#include "solve/primal/centering.h"

McStatus
mc_call_explain(McCall *call, McStatus status)
{
    McTerms *terms = &call->instance.terms;

    if (status == MC_EXHAUSTED && terms->stalled == MC_TOO_CLOSE &&
        mc_search_is_crowded(call->search))
        terms->stalled = MC_TOO_CROWDED;
    return status;
}

static McStatus
most(McSolver *solver, size_t m, McGoal milestone, uint64_t deadline)
{
    McCall *call = (McCall *) solver;

    return mc_call_explain(call, mc_search_pursue(call->search, m, milestone, deadline));
}

/* The hunt sees for itself when its request is proven. */
static McStatus
least(McSolver *solver, double eps, uint64_t deadline)
{
    McCall *call = (McCall *) solver;

    (void) eps;
    return mc_call_explain(call, mc_search_hunt(call->search, deadline));
}

void
mc_call_open(McCall *call, McContext *context, const McRequest *request, McScreening screening)
{
    uint64_t before = context->work;

    *call = (McCall){.solver = {&call->instance.terms, NULL, request->effort, 0, most, least}};
    mc_instance_open(&call->instance, context, request, screening);
    call->solver.points = (double) call->instance.problem.grid->exact.count;
    call->levels = mc_levels_create(call->instance.problem.grid);
    mc_start_clock(&call->instance.terms, request->effort, (double) request->points.count, before);
}

static void
stop(McCall *call)
{
    if (call->search)
        mc_search_destroy(call->search);
    if (call->solver.record)
        mc_record_destroy(call->solver.record);
}

McRecord *
mc_call_start(McCall *call, int64_t shapes)
{
    stop(call);

    McRecord *record = call->solver.record = mc_record_create(
        &call->instance.problem, (size_t) MC_MIN((uint64_t) shapes, SIZE_MAX), mc_center);

    mc_single_bound_by_tiles(record);
    call->search = mc_search_create(&call->instance.terms, record, call->levels, &call->annealer);
    return record;
}

void
mc_call_close(McCall *call)
{
    stop(call);
    mc_annealer_release(call->instance.context, &call->annealer);
    mc_levels_destroy(call->levels);
    mc_instance_close(&call->instance);
}
