/*
 * nearest.c
 *    Service by the nearest open site, for the goals with travel and no capacities.
 *
 * This is fast interchange (Whitaker): with each demand's two nearest open sites known, one pass
 * over a closed site's trips prices its swap with every open one.
 */
#include "locate/service.h"

/* Where there is no site, the distance is the price of going unserved. */
typedef struct Demand
{
    double first, second, weight;
    uint32_t first_site, second_site;
} Demand;

typedef struct Nearest
{
    McService service;
    Demand *demands;
    double *losses;    /* of closing each site */
    double *reliefs;   /* by how much the site that is considered lessens those */
    uint32_t *touched; /* the sites that have a relief */
    size_t touched_count;
} Nearest;

/* Adds a demand to the totals, or with a sign of -1 takes it off. */
static inline void
count(Nearest *nearest, size_t number, int sign)
{
    const Demand *demand = &nearest->demands[number];

    nearest->service.cost += sign * demand->weight * demand->first;
    if (demand->first_site == MC_NO_SITE_NUMBER)
        nearest->service.unserved += sign * nearest->service.instance->sizes[number];
    else
        nearest->losses[demand->first_site] +=
            sign * demand->weight * (demand->second - demand->first);
}

static void
find_two(Nearest *nearest, size_t number)
{
    const McTripInstance *instance = nearest->service.instance;
    Demand demand = {nearest->service.unserved_price, nearest->service.unserved_price,
                     instance->weights[number], MC_NO_SITE_NUMBER, MC_NO_SITE_NUMBER};
    int32_t start = mc_first_trip(&instance->trips, (int32_t) number), trip = start;

    for (; trip < instance->ends[number] && demand.second_site == MC_NO_SITE_NUMBER; trip++)
    {
        uint32_t site = (uint32_t) instance->trips.sites[trip];
        bool first = demand.first_site == MC_NO_SITE_NUMBER;

        if (!nearest->service.open[site])
            continue;
        *(first ? &demand.first : &demand.second) = instance->trips.distances[trip];
        *(first ? &demand.first_site : &demand.second_site) = site;
    }
    nearest->demands[number] = demand;
    count(nearest, number, 1);
    mc_work(instance->context, 30 + (uint64_t) (trip - start));
}

static void
reset(McService *service)
{
    Nearest *nearest = (Nearest *) service;

    service->cost = 0;
    service->unserved = 0;
    mc_fill(service->instance->context, nearest->losses, 0,
            service->instance->site_count * sizeof(double));
    for (size_t demand = 0; demand < service->instance->demand_count; demand++)
        find_two(nearest, demand);
}

static void
toggle(Nearest *nearest, uint32_t site)
{
    if (site == MC_NO_SITE_NUMBER)
        return;

    bool opening = nearest->service.open[site] = !nearest->service.open[site];

    MC_EACH_SLOT(slot, nearest->service.instance, site)
    {
        const Demand *demand = &nearest->demands[slot->demand];

        if (opening ? slot->distance <= demand->second
                    : demand->first_site == site || demand->second_site == site)
        {
            count(nearest, (size_t) slot->demand, -1);
            find_two(nearest, (size_t) slot->demand);
        }
    }
    mc_work_on_slots(nearest->service.instance, site, 2);
}

static void
swap(McService *service, uint32_t in, uint32_t out)
{
    toggle((Nearest *) service, in);
    toggle((Nearest *) service, out);
}

static double
loss(McService *service, uint32_t out)
{
    return ((Nearest *) service)->losses[out] - ((Nearest *) service)->reliefs[out];
}

static double
consider(McService *service, uint32_t in)
{
    Nearest *nearest = (Nearest *) service;
    const McTripInstance *instance = service->instance;
    double gain = 0, least = INFINITY;

    while (nearest->touched_count > 0)
        nearest->reliefs[nearest->touched[--nearest->touched_count]] = 0;
    service->rival_count = 0;
    if (in == MC_NO_SITE_NUMBER)
        return 0;
    MC_EACH_SLOT(slot, instance, in)
    {
        const Demand *demand = &nearest->demands[slot->demand];

        if (slot->distance >= demand->second)
            continue;

        double distance = MC_MAX(slot->distance, demand->first);
        double relief = demand->weight * (demand->second - distance);

        gain += demand->weight * (distance == slot->distance ? 0 : distance - slot->distance);
        if (!(relief > 0) || demand->first_site == MC_NO_SITE_NUMBER)
            continue;
        if (nearest->reliefs[demand->first_site] == 0)
            nearest->touched[nearest->touched_count++] = demand->first_site;
        nearest->reliefs[demand->first_site] += relief;
    }
    mc_work_on_slots(instance, in, 3);

    /* Each that is cheaper to close than all before it goes to the front. */
    for (size_t i = 0; i < nearest->touched_count; i++)
    {
        uint32_t site = nearest->touched[i];
        double own = loss(service, site) - instance->charges[site];

        if (own < least && !instance->request->existing[site])
        {
            least = own;
            nearest->touched[i] = nearest->touched[0];
            nearest->touched[0] = site;
        }
    }
    for (size_t i = 0; i < nearest->touched_count && service->rival_count < MC_RIVALS_MOST / 2; i++)
        mc_service_add_rival(service, nearest->touched[i]);
    return gain;
}

static void
release(McService *service)
{
    mc_release(service->instance->context, ((Nearest *) service)->demands);
    mc_release(service->instance->context, ((Nearest *) service)->losses);
    mc_release(service->instance->context, ((Nearest *) service)->touched);
}

McService *
mc_nearest_create(const McTripInstance *instance)
{
    static const McServiceKind kind = {reset, swap, NULL, consider, loss, release};
    Nearest *nearest = (Nearest *) mc_service_create(&kind, instance, sizeof(Nearest));

    nearest->demands = MC_NEW(instance->context, Demand, instance->demand_count);
    nearest->losses = MC_NEW_ZERO(instance->context, double, 2 * instance->site_count);
    nearest->reliefs = nearest->losses + instance->site_count;
    nearest->touched = MC_NEW(instance->context, uint32_t, instance->site_count);
    reset(&nearest->service);
    return &nearest->service;
}
