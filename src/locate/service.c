/*
 * service.c
 *    What the kinds of service share.
 */
#include "locate/service.h"

/* Beyond this many times the worst cost of average weight, a price would drown the distances. */
#define UNSERVED_PRICE_MOST 1e6

/* Starting afresh is quicker once more than this part of the open sites change. */
#define RESET_PART 0.3

/* Where all must be served, even the lightest demand costs more unserved than any plan does. */
static double
unserved_price(const McTripInstance *instance)
{
    double lightest = INFINITY, total = 0;

    if (!instance->travels || !mc_trips_require(instance))
        return instance->travels ? instance->penalty : 1;
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        lightest =
            instance->weights[demand] > 0 ? fmin(lightest, instance->weights[demand]) : lightest;
        total += instance->weights[demand];
        mc_work_at(instance->context, demand, 4);
    }
    return instance->worst > 0 && total > 0
               ? instance->longest +
                     2 * instance->worst / fmax(lightest, total / UNSERVED_PRICE_MOST)
               : 1;
}

McService *
mc_service_create(const McServiceKind *kind, const McTripInstance *instance, size_t size)
{
    McService *service = mc_allocate_zero(instance->context, 1, size);

    *service = (McService){kind, instance, mc_trip_plan_create(instance).open,
                           .unserved_price = unserved_price(instance)};
    return service;
}

void
mc_service_destroy(McService *service)
{
    if (!service)
        return;
    service->kind->release(service);
    mc_release(service->instance->context, service->open);
    mc_release(service->instance->context, service);
}

void
mc_service_set(McService *service, const bool *open)
{
    uint32_t sites = (uint32_t) service->instance->site_count, in = 0, out = 0;
    double changes = 0, count = 0;

    for (uint32_t site = 0; site < sites; site++)
    {
        changes += open[site] != service->open[site];
        count += open[site];
    }
    mc_work(service->instance->context, 2 * (uint64_t) sites);
    if (changes > 2 + RESET_PART * count)
    {
        mc_copy(service->instance->context, service->open, open, sites);
        service->kind->reset(service);
        return;
    }
    for (;;)
    {
        while (in < sites && open[in] <= service->open[in])
            in++;
        while (out < sites && open[out] >= service->open[out])
            out++;
        if (in == sites && out == sites)
            return;
        service->kind->swap(service, in < sites ? in : MC_NO_SITE_NUMBER,
                            out < sites ? out : MC_NO_SITE_NUMBER);
    }
}
