/*
 * counts.c
 *    Service by the number of open sites in reach, for the goals with no travel and no capacities.
 */
#include "base/random.h"
#include "locate/service.h"

/* Demands of a closed site that are asked for an open one to swap it with. */
#define RIVAL_DRAWS 3

typedef struct Counts
{
    McService service;
    uint32_t *counts; /* of each demand's open sites, and the one that is considered */
    uint32_t considered;
    double *steps; /* the part of a demand that one more site serves, after so many */
} Counts;

/* Changes the counts of a site's demands by 1 or -1. Returns the weight that this gains or loses.
 */
static double
change(Counts *counts, uint32_t site, int sign, bool lasting)
{
    const McTripInstance *instance = counts->service.instance;
    uint32_t last = (uint32_t) instance->request->times - 1;
    double weight = 0;

    if (site == MC_NO_SITE_NUMBER)
        return 0;
    MC_EACH_SLOT(slot, instance, site)
    {
        uint32_t others =
            sign > 0 ? counts->counts[slot->demand]++ : --counts->counts[slot->demand];

        weight += instance->weights[slot->demand] * counts->steps[others];
        if (lasting && others == last)
            counts->service.unserved -= sign * instance->sizes[slot->demand];
    }
    mc_work_on_slots(instance, site, 2);
    if (lasting)
    {
        counts->service.cost -= sign * weight;
        counts->service.open[site] = sign > 0;
    }
    return weight;
}

static double
consider(McService *service, uint32_t in)
{
    Counts *counts = (Counts *) service;
    const McTripInstance *instance = service->instance;
    size_t degree = in == MC_NO_SITE_NUMBER ? 0 : instance->starts[in + 1] - instance->starts[in];

    (void) change(counts, counts->considered, -1, false);
    service->rival_count = 0;
    for (int draw = 0; degree > 0 && draw < RIVAL_DRAWS; draw++)
    {
        size_t demand =
            (size_t) instance->slots[instance->starts[in] + mc_random(&service->random) % degree]
                .demand;
        uint64_t skipped = mc_random(&service->random) % MC_MAX(counts->counts[demand], 1);

        MC_EACH_TRIP(trip, instance, demand)
        if (service->open[instance->trips.sites[trip]] && skipped-- == 0)
        {
            mc_service_add_rival(service, (uint32_t) instance->trips.sites[trip]);
            break;
        }
        mc_work_on_trips(instance, demand);
    }
    return change(counts, counts->considered = in, 1, false);
}

static double
loss(McService *service, uint32_t out)
{
    const Counts *counts = (Counts *) service;
    double weight = 0;

    MC_EACH_SLOT(slot, service->instance, out)
    weight +=
        service->instance->weights[slot->demand] * counts->steps[counts->counts[slot->demand] - 1];
    mc_work_on_slots(service->instance, out, 1);
    return weight;
}

static void
swap(McService *service, uint32_t in, uint32_t out)
{
    (void) consider(service, MC_NO_SITE_NUMBER);
    (void) change((Counts *) service, in, 1, true);
    (void) change((Counts *) service, out, -1, true);
}

static void
reset(McService *service)
{
    Counts *counts = (Counts *) service;
    const McTripInstance *instance = service->instance;

    counts->considered = MC_NO_SITE_NUMBER;
    service->cost = 0;
    service->unserved = instance->total;
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        counts->counts[demand] = 0;
        service->cost += instance->weights[demand];
        mc_work_at(instance->context, demand, 2);
    }
    for (uint32_t site = 0; site < instance->site_count; site++)
        if (service->open[site])
            (void) change(counts, site, 1, true);
}

static void
release(McService *service)
{
    mc_release(service->instance->context, ((Counts *) service)->counts);
    mc_release(service->instance->context, ((Counts *) service)->steps);
}

/* Where every demand must have all its sites, each of them is a step on the way. */
McService *
mc_counts_create(const McTripInstance *instance)
{
    static const McServiceKind kind = {reset, swap, NULL, consider, loss, release};
    Counts *counts = (Counts *) mc_service_create(&kind, instance, sizeof(Counts));
    size_t times = (size_t) instance->request->times;
    double busy = instance->request->busy, step = 1 - busy;

    counts->counts = MC_NEW(instance->context, uint32_t, instance->demand_count);
    counts->steps = MC_NEW(instance->context, double, instance->degree_most + 1);
    for (size_t others = 0; others <= instance->degree_most; others++)
    {
        if (busy > 0)
            counts->steps[others] = step;
        else if (instance->model->requirement == MC_REQUIRE_ALL)
            counts->steps[others] = others < times ? 1 / (double) times : 0;
        else
            counts->steps[others] = others + 1 == times;
        step = step > DBL_EPSILON ? step * busy : 0;
    }
    reset(&counts->service);
    return &counts->service;
}
