/*
 * call.c
 *    Setting a call up, and its budget.
 */
#include "solve/call.h"

#include "proof/bounds/single.h"
#include "solve/primal/centering.h"
#include "solve/common/tuning.h"

uint64_t
mc_work_allowed(double effort, size_t rows)
{
    double work = effort * (BASE_WORK + WORK_FOR_A_MILLION * sqrt((double) rows / 1e6));

    return work < 0x1p63 ? (uint64_t) work : UINT64_MAX;
}

void
mc_check_count(McContext *context, const char *name, int64_t count)
{
    if (count < 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "%s must not be negative, but is %lld", name,
                (long long) count);
}

void
mc_call_open(McCall *call, McContext *context, const McRequest *request, McScreening screening)
{
    uint64_t before = context->work;

    *call = (McCall){0};
    mc_instance_open(&call->instance, context, request, screening);
    call->levels = mc_levels_create(call->instance.problem.grid);
    mc_note_step(context, MC_STEP_PRESOLVE, context->work - before, 0, 0);

    /* Sorting took more or less work with the order of the rows, so the count starts here. */
    mc_work_settle(context, 0);
    context->work_limit = mc_work_allowed(request->effort, request->points.count);
    context->progress_covered = call->instance.presolve.built;
    context->progress_bound = request->points.total_weight;
}

static void
stop(McCall *call)
{
    if (call->scheduler)
        mc_scheduler_destroy(call->scheduler);
    if (call->record)
        mc_record_destroy(call->record);
}

void
mc_call_start(McCall *call, int64_t most)
{
    stop(call);
    call->record =
        mc_record_create(&call->instance.problem, (size_t) MC_MIN(most, INT32_MAX), mc_center);
    mc_single_bound_by_tiles(call->record);
    call->scheduler =
        mc_scheduler_create(&call->instance, call->record, call->levels, &call->annealer);
}

void
mc_call_close(McCall *call)
{
    stop(call);
    mc_annealer_release(call->instance.context, &call->annealer);
    mc_levels_destroy(call->levels);
    mc_instance_close(&call->instance);
}
