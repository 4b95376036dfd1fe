/*
 * meter.h
 *    Measuring the steps of a call, for its statistics and its progress report.
 */
#ifndef MAXCOV_SOLVE_COMMON_METER_H
#define MAXCOV_SOLVE_COMMON_METER_H

#include "proof/instance.h"
#include "solve/common/aim.h"

/* With no instance, as in a part of a problem, both do nothing. */
static inline McReading
mc_meter_read(const McInstance *instance, const McAim *aim)
{
    return instance ? mc_terms_read(&instance->terms, aim->record->covered[aim->m],
                                    mc_record_bound(aim->record, aim->m))
                    : (McReading){0};
}

/* Credits a step with all that has changed since the reading. */
static inline void
mc_meter_credit(const McInstance *instance, const McAim *aim, McStep step, McReading before)
{
    if (instance)
        mc_terms_credit(&instance->terms, step, before, mc_meter_read(instance, aim));
}

#endif
