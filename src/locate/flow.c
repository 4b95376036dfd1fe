/*
 * flow.c
 *    Opening and closing the sites of a flow, and what its prices say about doing so.
 */
#include "locate/flow.h"

#include "base/random.h"
#include "proof/trips/knapsack.h"

/* Going unserved is this far, unless a penalty makes it nearer. Sums of three fit in 64 bits. */
#define DROPPED_MOST ((int64_t) 1 << 60)

/* That is this many times a path through every site, so that prices are either near it or far. */
#define PATHS_A_DROP 8

static void
sum_up(McFlow *flow)
{
    const McTripInstance *instance = flow->service.instance;
    double unit = instance->is_probe ? 1 : mc_figure_of_count(instance->counting, 1);

    flow->service.unserved = flow->loads[instance->site_count];
    flow->service.cost = unit * ((instance->travels ? flow->travel : 0) +
                                 flow->service.unserved_price * (double) flow->service.unserved);
}

/* A price near that of going unserved moves with it. */
static double
value_of(const McFlow *flow, int64_t paid, double unserved_price)
{
    double step = flow->scale > 0 ? 1 / flow->scale : 0;

    return flow->dropped == DROPPED_MOST && paid > DROPPED_MOST / 2
               ? unserved_price - (double) (DROPPED_MOST - paid) * step
               : (double) paid * step;
}

double
mc_flow_price(const McFlow *flow, size_t site, double unserved_price)
{
    return value_of(flow, flow->prices[site], unserved_price);
}

double
mc_flow_offer(const McFlow *flow, size_t demand, double unserved_price)
{
    return value_of(flow, mc_flow_paid(flow, demand), unserved_price);
}

bool
mc_flow_is_short(const McFlow *flow, size_t demand)
{
    return mc_flow_paid(flow, demand) > DROPPED_MOST / 2;
}

static void
reset(McService *service)
{
    McFlow *flow = (McFlow *) service;
    const McTripInstance *instance = service->instance;
    size_t places = instance->site_count + 1;
    int64_t paid;

    flow->swapped[0] = flow->swapped[1] = MC_NO_SITE_NUMBER;
    mc_fill(instance->context, flow->flows, 0, instance->starts[places - 1] * sizeof(int64_t));
    mc_fill(instance->context, flow->loads, 0, 2 * places * sizeof(int64_t));
    flow->loads[places - 1] = instance->total;
    flow->travel = 0;
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        flow->left[demand] = instance->sizes[demand];
        flow->holders[demand] = (McHolder){flow->dropped, MC_NO_TRIP, (uint32_t) places - 1, true};
        mc_flow_gather(flow, demand, mc_flow_best_trip(flow, demand, MC_NO_SITE_NUMBER, &paid));
    }
    mc_flow_balance(flow);
    sum_up(flow);
}

/* Lists the demands that would gain by a closed site. Their ratios are what a unit would save. */
static size_t
list_savings(McFlow *flow, uint32_t site)
{
    const McTripInstance *instance = flow->service.instance;
    size_t count = 0;

    MC_EACH_SLOT(slot, instance, site)
    {
        int64_t saved =
            mc_flow_paid(flow, (size_t) slot->demand) - mc_flow_distance(flow, slot->distance);

        if (saved > 0)
            flow->items[count++] =
                (McItem){value_of(flow, saved, flow->service.unserved_price),
                         instance->sizes[slot->demand], (int32_t) (slot - instance->slots), 0};
    }
    mc_work_on_slots(instance, site, 4);
    return count;
}

static void
close_site(McFlow *flow, uint32_t site)
{
    const McTripInstance *instance = flow->service.instance;
    int64_t paid;

    flow->service.open[site] = false;
    mc_flow_set_price(flow, site, 0);
    MC_EACH_SLOT(slot, instance, site)
    {
        int64_t size = flow->flows[slot - instance->slots];

        if (size > 0)
            mc_flow_shift(
                flow, (McShift){slot->demand, slot->trip,
                                mc_flow_best_trip(flow, (size_t) slot->demand, site, &paid), size});
    }
    mc_work_on_slots(instance, site, 1);
}

static void
swap(McService *service, uint32_t in, uint32_t out)
{
    McFlow *flow = (McFlow *) service;

    flow->journal_count = 0;
    flow->swapped[0] = in;
    flow->swapped[1] = out;
    if (out != MC_NO_SITE_NUMBER)
        close_site(flow, out);
    if (in != MC_NO_SITE_NUMBER)
    {
        service->open[in] = true;
        mc_flow_lower_price(flow, in);
    }
    mc_flow_balance(flow);
    sum_up(flow);
}

static void
undo(McService *service)
{
    McFlow *flow = (McFlow *) service;

    for (int i = 0; i < 2; i++)
    {
        if (flow->swapped[i] != MC_NO_SITE_NUMBER)
            service->open[flow->swapped[i]] = i;
        flow->swapped[i] = MC_NO_SITE_NUMBER;
    }
    while (flow->journal_count > 0)
    {
        McShift entry = flow->journal[--flow->journal_count];

        if (entry.demand == MC_NOBODY)
            flow->prices[entry.from] = entry.size;
        else
            mc_flow_shift(flow, (McShift){entry.demand, entry.to, entry.from, entry.size});
    }
    sum_up(flow);
}

/* This and the next keep the other sites' prices as they are, which is a Lagrangian relaxation. */
static double
consider(McService *service, uint32_t in)
{
    McFlow *flow = (McFlow *) service;
    const McTripInstance *instance = service->instance;

    if (flow->considered != MC_NO_SITE_NUMBER)
        MC_EACH_SLOT(slot, instance, flow->considered)
    flow->offers[slot->demand] = INFINITY;
    service->rival_count = 0;
    if ((flow->considered = in) == MC_NO_SITE_NUMBER)
        return 0;

    size_t count = list_savings(flow, in);
    McFilling filling =
        mc_fill_knapsack(instance->context, flow->items, count, instance->capacities[in], false);

    MC_EACH_SLOT(slot, instance, in)
    flow->offers[slot->demand] = (flow->scale > 0 ? slot->distance : 0) + filling.price;
    for (size_t i = 0; i < count + 2 && service->rival_count < MC_RIVALS_MOST / 4; i++)
    {
        size_t degree = instance->starts[in + 1] - instance->starts[in];

        if (i < count ? flow->items[i].taken == 0 : degree == 0)
            continue;

        size_t slot = i < count ? (size_t) flow->items[i].number
                                : instance->starts[in] + mc_random(&service->random) % degree;
        uint32_t place = flow->holders[instance->slots[slot].demand].place;

        if (place < instance->site_count)
            mc_service_add_rival(service, place);
    }
    mc_work_on_slots(instance, in, 3);
    return filling.profit * (instance->is_probe ? 1 : mc_figure_of_count(instance->counting, 1));
}

static double
loss(McService *service, uint32_t out)
{
    McFlow *flow = (McFlow *) service;
    const McTripInstance *instance = service->instance;
    double sum =
        mc_flow_price(flow, out, service->unserved_price) * (double) instance->capacities[out];
    int64_t second;

    MC_EACH_SLOT(slot, instance, out)
    {
        if (flow->flows[slot - instance->slots] == 0)
            continue;

        double offer = flow->offers[slot->demand],
               paid = mc_flow_offer(flow, (size_t) slot->demand, service->unserved_price);

        if (offer <= paid)
            continue;
        (void) mc_flow_best_trip(flow, (size_t) slot->demand, out, &second);
        sum += (double) instance->sizes[slot->demand] *
               (fmin(value_of(flow, second, service->unserved_price), offer) - paid);
    }
    mc_work_on_slots(instance, out, 1);
    return sum * (instance->is_probe ? 1 : mc_figure_of_count(instance->counting, 1));
}

static void
release(McService *service)
{
    McFlow *flow = (McFlow *) service;
    void *blocks[] = {flow->flows,   flow->left, flow->holders, flow->loads, flow->journal,
                      flow->lengths, flow->vias, flow->reached, flow->items, flow->heap.entries,
                      flow->offers,  flow->arcs, flow->arc_to,  flow->fans};

    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mc_release(service->instance->context, blocks[i]);
}

McFlow *
mc_flow_create(const McTripInstance *instance, bool travels)
{
    static const McServiceKind kind = {reset, swap, undo, consider, loss, release};
    McContext *context = instance->context;
    McFlow *flow = (McFlow *) mc_service_create(&kind, instance, sizeof(McFlow));
    size_t places = instance->site_count + 1, demands = instance->demand_count;
    double far = PATHS_A_DROP * (double) places * instance->longest;
    bool near = instance->travels && !mc_trips_require(instance) && instance->penalty < far;
    double scale = (double) (DROPPED_MOST >> near) / (near ? instance->penalty : far);

    /* With a power of two, distances that are whole still tie. */
    flow->scale = travels && far > 0 && isnormal(scale) ? ldexp(1, ilogb(scale)) : 0;
    flow->dropped =
        near && flow->scale > 0 ? mc_flow_distance(flow, instance->penalty) : DROPPED_MOST;
    if (instance->travels && mc_trips_require(instance))
        flow->service.unserved_price = fmax(flow->service.unserved_price, 2 * far);
    flow->flows = MC_NEW(context, int64_t, instance->starts[places - 1]);
    flow->left = MC_NEW(context, int64_t, demands);
    flow->holders = MC_NEW(context, McHolder, demands);
    flow->loads = MC_NEW(context, int64_t, 2 * places);
    flow->prices = flow->loads + places;
    flow->lengths = MC_NEW(context, int64_t, places);
    flow->vias = MC_NEW(context, McShift, places);
    flow->reached = MC_NEW(context, uint32_t, 2 * places);
    flow->ranks = flow->reached + places;
    flow->arc_to = MC_NEW_ZERO(context, size_t, places);
    flow->fans = MC_NEW_ZERO(context, McFan, places);
    flow->items = MC_NEW(context, McItem, instance->degree_most);
    flow->offers = MC_NEW(context, double, demands);
    flow->considered = MC_NO_SITE_NUMBER;
    for (size_t place = 0; place < places; place++)
        flow->lengths[place] = INT64_MAX;
    for (size_t demand = 0; demand < demands; demand++)
        flow->offers[demand] = INFINITY;
    reset(&flow->service);
    return flow;
}

void
mc_flow_plan(const McFlow *flow, McTripPlan *plan)
{
    const McTripInstance *instance = flow->service.instance;

    mc_copy(instance->context, plan->open, flow->service.open, instance->site_count);
    plan->load_count = 0;
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        const McHolder *holder = &flow->holders[demand];

        if (holder->alone && holder->trip != MC_NO_TRIP)
            mc_trip_plan_add_load(instance->context, plan,
                                  (McLoad){holder->trip, instance->sizes[demand]});
        if (!holder->alone)
            MC_EACH_TRIP(trip, instance, demand)
        if (instance->slot_of[trip] != MC_NO_TRIP && flow->flows[instance->slot_of[trip]] > 0)
            mc_trip_plan_add_load(instance->context, plan,
                                  (McLoad){trip, flow->flows[instance->slot_of[trip]]});
        mc_work_at(instance->context, demand, 10);
    }
}
