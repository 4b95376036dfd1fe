/*
 * curve.c
 *    Every number of shapes at once.
 *
 * One placement serves all its prefixes, and one set of multipliers bounds every m, so solving for
 * one m proves its neighbours too. Only the m that are still unproven get a turn, and turns double,
 * so that a hard one cannot use up the work of the easy ones.
 */
#include "proof/verdict.h"
#include "solve/call.h"
#include "solve/engine.h"
#include "solve/common/tuning.h"

/* Returns whether some m is left that more work could prove. */
static bool
take_turns(McCall *call, uint64_t turn, McStatus *statuses)
{
    McContext *context = call->instance.context;
    McGoal goal = call->instance.terms.goal;
    bool open = false;

    for (size_t m = call->record->most; m > 0 && !mc_out_of_work(context); m--)
    {
        mc_work(context, 10);
        if (statuses[m] != MC_OPEN || mc_record_meets(call->record, goal, m))
            continue;
        if (!mc_record_meets(call->record, goal, m - m / CURVE_AHEAD))
            (void) mc_scheduler_run(call->scheduler, m - m / CURVE_AHEAD, goal,
                                    context->work + turn);
        statuses[m] = mc_scheduler_run(call->scheduler, m, goal, context->work + turn);
        if (statuses[m] != MC_OPEN)
            continue;

        /* Its neighbours are as hard, and gain from the work done here. They wait for later turns.
         */
        open = true;
        m -= m / CURVE_AHEAD;
    }
    return open;
}

McCurve
mc_curve(McContext *context, const McRequest *request, int64_t max_m)
{
    McCall call;

    mc_check_count(context, "max_m", max_m);
    mc_call_open(&call, context, request, (McScreening){max_m, 0, true});
    mc_call_start(&call, max_m);

    size_t most = call.record->most;
    McStatus *statuses = MC_NEW_ZERO(context, McStatus, most + 1);
    uint64_t turn =
        CURVE_TURN + CURVE_TURN_A_POINT * (uint64_t) call.instance.problem.grid->exact.count;

    if (most > 0)
        (void) mc_scheduler_aim(call.scheduler, most, call.instance.terms.goal);
    if (most == 1)
        mc_scheduler_take(call.scheduler, MC_TURN_ANY);
    while (take_turns(&call, turn, statuses))
        turn = mc_capped_work(2 * turn);

    McCurve curve = {NULL, max_m > 0 ? MC_MAX(most, 1) : 0};

    curve.entries = MC_NEW(context, McProof, curve.count);
    for (size_t i = 0; i < curve.count; i++)
    {
        curve.entries[i] = mc_judge_entry(&call.instance, call.record, i + 1, NULL);
        mc_work(context, 50);
    }
    mc_release(context, statuses);
    mc_call_close(&call);
    return curve;
}
