/*
 * answer.c
 *    Where the bound and the verdict for trips are made.
 */
#define MC_TRUSTED
#include "proof/trips/answer.h"

/* Two recounts of one cost differ by less than this fraction. */
#define RECOUNT_ROUNDING (32 * DBL_EPSILON)

/* Closes the idle sites that may be closed, and lists the others. */
static void
list_idle_sites(const McTripInstance *instance, McTripPlan *plan, McLocation *location)
{
    McContext *context = instance->context;
    bool *serves = MC_NEW_ZERO(context, bool, instance->site_count);
    McUsage usage = mc_usage_create(instance->model, MC_NO_LIMITS);
    size_t idle = 0;

    for (int64_t i = 0; i < location->count; i++)
    {
        if (location->rows[i].site != MC_NOBODY)
            serves[location->rows[i].site] = true;
        mc_work_at(context, (size_t) i, 2);
    }
    for (uint32_t site = 0; site < instance->site_count; site++)
        if (plan->open[site] && !instance->request->existing[site])
            mc_usage_change(&usage, site, true);
    for (uint32_t site = 0; site < instance->site_count; site++)
    {
        bool needed = serves[site] || instance->request->existing[site];

        MC_EACH_ROW(row, instance->model, site)
        needed |= instance->model->resources[row].least > 0 && usage.left[row].least == 0;
        if (plan->open[site] && !needed)
            mc_usage_change(&usage, site, plan->open[site] = false);
        idle += plan->open[site] && !serves[site];
        mc_work(context, 10);
    }
    location->rows =
        mc_resize(context, location->rows, (size_t) location->count + idle, sizeof *location->rows);
    for (int32_t site = 0; site < instance->trips.site_count; site++)
        if (plan->open[site] && !serves[site])
            location->rows[location->count++] = (McAssignment){site, MC_NOBODY, 0, 0};
    mc_usage_release(&usage);
    mc_release(context, serves);
}

McLocation
mc_trip_answer(const McTripRecord *record)
{
    const McTripInstance *instance = record->instance;
    McContext *context = instance->context;
    McLocation location = {0};
    McTripPlan plan = mc_trip_plan_create(instance);

    mc_trip_plan_copy(instance, &plan, &record->best);
    (void) mc_trip_plan_recount(instance, &plan, &location);
    list_idle_sites(instance, &plan, &location);

    double cost = mc_trip_plan_recount(instance, &plan, NULL), least = record->least;
    double rounding = RECOUNT_ROUNDING * fabs(cost), gap = instance->goal.gap;

    if (isinf(cost) || least - cost > rounding)
        MC_FAIL_INTERNAL(context, "a plan costs %.17g, but %.17g is said to be needed", cost,
                         least);

    /* Within that, they are two roundings of one sum. */
    least = cost - least <= rounding ? cost : least;
    location.objective = instance->model->sense == MC_MAXIMIZE ? 0 - cost : cost;
    location.bound = instance->model->sense == MC_MAXIMIZE ? 0 - least : least + 0.0;

    double low = fmin(location.objective, location.bound),
           high = fmax(location.objective, location.bound);

    location.ratio = high > 0 ? low / high : 1;
    location.verdict = high <= low * (1 + gap) + rounding ? MC_PROVEN : MC_OUT_OF_WORK;
    mc_trip_plan_release(context, &plan);
    return location;
}

void
mc_probe_conclude(const McTripRecord *probe, McTripRecord *record)
{
    const McTripInstance *own = probe->instance, *whole = record->instance;
    double next = INFINITY;

    if (!own->is_probe || own->request != whole->request || whole->is_probe ||
        whole->request->goal != MC_GOAL_CENTER)
        MC_FAIL_INTERNAL(own->context, "a probe is for another question");
    if (isfinite(probe->cost) && isinf(mc_trip_offer(record, &probe->best)))
        MC_FAIL_INTERNAL(own->context, "a probe's plan does not answer its question");
    if (isfinite(probe->cost) || !mc_trip_is_settled(probe))
        return;
    for (size_t demand = 0; demand < own->demand_count; demand++)
    {
        if (own->ends[demand] < whole->ends[demand])
            next = fmin(next, own->trips.distances[own->ends[demand]]);
        mc_work_at(own->context, demand, 5);
    }
    mc_trip_raise_least(record, next);
}
