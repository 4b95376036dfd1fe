/*
 * meter.c
 *    Readings of the record, and their differences.
 */
#include "solve/common/meter.h"

McReading
mc_meter_read(const McInstance *instance, const McAim *aim)
{
    if (!instance)
        return (McReading){0};

    McContext *context = instance->context;

    context->progress_covered =
        instance->presolve.built + mc_weight(instance, aim->record->covered[aim->m]);
    context->progress_bound = fmin(instance->presolve.built_at_most +
                                       mc_weight(instance, mc_record_bound(aim->record, aim->m)),
                                   instance->request->points.total_weight);
    return (McReading){context->work, context->progress_covered, context->progress_bound};
}

void
mc_meter_credit(const McInstance *instance, const McAim *aim, McStep step, McReading before)
{
    McReading after = mc_meter_read(instance, aim);

    if (instance)
        mc_note_step(instance->context, step, after.work - before.work,
                     after.covered - before.covered, before.bound - after.bound);
}
