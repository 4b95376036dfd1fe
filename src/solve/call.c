/*
 * call.c
 *    Setting a call up, and its budget.
 */
#include "solve/call.h"

#include "base/digits.h"
#include "proof/bounds/single.h"
#include "solve/primal/centering.h"

/*
 * The work allowed at an effort of 1: about five seconds for a few points, and a minute for a
 * million. It grows as the root of the rows, since beyond that the search runs on merged points.
 */
#define BASE_WORK 5e9
#define WORK_FOR_A_MILLION 55e9

/*
 * Once the request is proven, the hunt for fewer shapes may take this much work, and this many
 * times the work so far. Both grow with the effort, up to a point, since infinite effort must still
 * end.
 */
#define EXTRA_WORK 3e8
#define EXTRA_WORK_FACTOR 2
#define EXTRA_EFFORT_MOST 30

void
mc_start_clock(const McTerms *terms, double effort, double rows, uint64_t before)
{
    McContext *context = terms->context;
    double work = effort * (BASE_WORK + WORK_FOR_A_MILLION * sqrt(rows / 1e6));

    mc_note_step(context, MC_STEP_PRESOLVE, context->work - before, 0, 0);

    /* Sorting took more or less work with the order of the rows, so the count starts here. */
    mc_work_settle(context, 0);
    context->work_limit = work < 0x1p63 ? (uint64_t) work : UINT64_MAX;
    context->progress_covered = terms->built;
    context->progress_bound = terms->total;
}

void
mc_limit_extra_work(McContext *context, double effort)
{
    double usual = EXTRA_WORK + EXTRA_WORK_FACTOR * (double) context->work;
    double limit = (double) context->work + usual * fmin(effort, EXTRA_EFFORT_MOST);

    context->work_limit = MC_MIN(context->work_limit, (uint64_t) fmin(limit, 0x1p63));
}

void
mc_check_share(McContext *context, double share)
{
    if (!(share >= 0 && share <= 1))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "share must be between 0 and 1, not %s",
                MC_DIGITS(share));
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
    mc_start_clock(&call->instance.terms, request->effort, (double) request->points.count, before);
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
