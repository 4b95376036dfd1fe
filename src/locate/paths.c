/*
 * paths.c
 *    Successive shortest paths between the sites of a flow.
 *
 * There are far fewer sites than demands, so the sites are the nodes, and an arc is a demand that
 * moves from one to another. Its length is what that demand would then pay more. An overloaded site
 * pushes demand towards room, and prices rise on the way. A site that has both a price and room
 * pulls demand in, and prices fall. Either search is Dijkstra's, and ends at the first place that
 * will do.
 */
#include <stdlib.h>

#include "locate/flow.h"

#define UNREACHED INT64_MAX

/* Lists of arcs that are out of date pile up, so all are dropped at so many. */
#define ARCS_A_SITE 64

/* After so many paths in a row that cost nothing, distances are taken to tie. */
#define PATHS_IN_A_TIE 6

static int64_t *
size_at(const McFlow *flow, int32_t demand, int32_t trip)
{
    return trip == MC_NO_TRIP ? &flow->left[demand]
                              : &flow->flows[flow->service.instance->slot_of[trip]];
}

static int64_t
distance_of(const McFlow *flow, int32_t trip)
{
    return trip == MC_NO_TRIP
               ? flow->dropped
               : mc_flow_distance(flow, flow->service.instance->trips.distances[trip]);
}

static void
note(McFlow *flow, McShift entry)
{
    if (flow->swapped[0] == flow->swapped[1])
        return;
    if (flow->journal_count == flow->journal_capacity)
        MC_RESERVE(flow->service.instance->context, flow->journal, flow->journal_capacity,
                   flow->journal_count + 1);
    flow->journal[flow->journal_count++] = entry;
}

void
mc_flow_shift(McFlow *flow, McShift shift)
{
    const McTripInstance *instance = flow->service.instance;
    const double *distances = instance->trips.distances;
    int64_t there = *size_at(flow, shift.demand, shift.to) += shift.size;

    *size_at(flow, shift.demand, shift.from) -= shift.size;
    flow->loads[mc_flow_place(flow, shift.from)] -= shift.size;
    flow->loads[mc_flow_place(flow, shift.to)] += shift.size;
    flow->travel += (double) shift.size * ((shift.to == MC_NO_TRIP ? 0 : distances[shift.to]) -
                                           (shift.from == MC_NO_TRIP ? 0 : distances[shift.from]));
    flow->holders[shift.demand] =
        (McHolder){distance_of(flow, shift.to), shift.to, mc_flow_place(flow, shift.to),
                   there == instance->sizes[shift.demand]};
    flow->fans[mc_flow_place(flow, shift.from)].epoch =
        flow->fans[mc_flow_place(flow, shift.to)].epoch = 0;
    note(flow, shift);
    mc_work(instance->context, 30);
}

void
mc_flow_set_price(McFlow *flow, uint32_t site, int64_t price)
{
    note(flow, (McShift){MC_NOBODY, (int32_t) site, 0, flow->prices[site]});
    flow->prices[site] = price;
}

static bool
is_open(const McFlow *flow, int32_t trip)
{
    const McTripInstance *instance = flow->service.instance;

    return flow->service.open[instance->trips.sites[trip]] &&
           (!instance->whole || instance->slot_of[trip] != MC_NO_TRIP);
}

static bool
is_held(const McFlow *flow, int32_t demand, int32_t trip)
{
    return (trip == MC_NO_TRIP || flow->service.instance->slot_of[trip] != MC_NO_TRIP) &&
           *size_at(flow, demand, trip) > 0;
}

void
mc_flow_gather(McFlow *flow, size_t demand, int32_t trip)
{
    const McTripInstance *instance = flow->service.instance;
    int32_t number = (int32_t) demand, from = flow->holders[demand].trip;

    if (from != trip)
        mc_flow_shift(flow, (McShift){number, from, trip, *size_at(flow, number, from)});
    if (!flow->holders[demand].alone && trip != MC_NO_TRIP && flow->left[demand] > 0)
        mc_flow_shift(flow, (McShift){number, MC_NO_TRIP, trip, flow->left[demand]});
    for (from = mc_first_trip(&instance->trips, number); !flow->holders[demand].alone; from++)
        if (from != trip && is_held(flow, number, from))
            mc_flow_shift(flow, (McShift){number, from, trip, *size_at(flow, number, from)});
}

/* Of places that are paid alike, one with room is the better. */
int32_t
mc_flow_best_trip(const McFlow *flow, size_t demand, uint32_t other, int64_t *paid)
{
    const McTripInstance *instance = flow->service.instance;
    int32_t first = mc_first_trip(&instance->trips, (int32_t) demand), trip = first,
            best = MC_NO_TRIP;
    bool has_room = false;

    *paid = flow->dropped;
    for (; trip < instance->ends[demand]; trip++)
    {
        uint32_t site = (uint32_t) instance->trips.sites[trip];

        if (site == other || !is_open(flow, trip))
            continue;

        int64_t distance = distance_of(flow, trip), own = distance + flow->prices[site];

        if (distance + has_room > *paid)
            break;
        if (own > *paid ||
            (own == *paid && (has_room || flow->loads[site] >= instance->capacities[site])))
            continue;
        *paid = own;
        best = trip;
        has_room = flow->loads[site] < instance->capacities[site];
    }
    mc_work(instance->context, 15 + (uint64_t) (trip - first));
    return best;
}

/* The best end of a path so far. */
typedef struct End
{
    int64_t length;
    uint32_t place;
} End;

/*
 * Offers a place a length. `further` is what it would add to end the path there, or UNREACHED. Of
 * equal lengths the first reached goes first, which keeps paths to few steps.
 */
static inline void
reach(McFlow *flow, End *end, uint32_t place, int64_t length, McShift via, int64_t further)
{
    if (length >= flow->lengths[place] || length >= end->length)
        return;
    if (flow->lengths[place] == UNREACHED)
        flow->reached[flow->ranks[place] = (uint32_t) flow->reached_count++] = place;
    flow->lengths[place] = length;
    flow->vias[place] = via;
    if (further < end->length - length)
        *end = (End){length + further, place};
    if (further > 0)
        mc_heap_push(flow->service.instance->context, &flow->heap, -length, flow->ranks[place]);
}

/* Keeps an arc if it is the shortest so far from its site to that place. */
static inline void
keep_arc(McFlow *flow, size_t first, McArc arc)
{
    size_t *number = &flow->arc_to[arc.place];

    if (*number < first || *number >= flow->arc_count || flow->arcs[*number].place != arc.place)
        flow->arcs[ *number = flow->arc_count++] = arc;
    else if (arc.detour < flow->arcs[*number].detour)
        flow->arcs[*number] = arc;
}

/* Lists a site's arcs, up to a detour. They hold at any prices, until its demands change. */
static McFan
list_arcs(McFlow *flow, uint32_t site, int64_t most)
{
    const McTripInstance *instance = flow->service.instance;
    size_t first = flow->arc_count;
    uint64_t work = 0;

    MC_RESERVE(instance->context, flow->arcs, flow->arc_capacity, first + instance->site_count + 1);
    MC_EACH_SLOT(slot, instance, site)
    {
        if (flow->flows[slot - instance->slots] == 0)
            continue;

        int64_t own = mc_flow_distance(flow, slot->distance);

        MC_EACH_TRIP(trip, instance, slot->demand)
        {
            work++;
            if (!is_open(flow, trip))
                continue;

            int64_t detour = distance_of(flow, trip) - own;

            if (detour >= most)
                break;
            keep_arc(flow, first,
                     (McArc){detour, mc_flow_place(flow, trip), slot->demand, slot->trip, trip});
        }
        keep_arc(flow, first,
                 (McArc){flow->dropped - own, (uint32_t) instance->site_count, slot->demand,
                         slot->trip, MC_NO_TRIP});
        work += 10;
    }
    mc_work(instance->context, 2 * work);
    mc_work_on_slots(instance, site, 1);
    return (McFan){first, flow->arc_count, most, flow->epoch};
}

static void
scan_outwards(McFlow *flow, End *end, uint32_t site)
{
    const McTripInstance *instance = flow->service.instance;
    int64_t base = flow->lengths[site] - flow->prices[site];
    int64_t needed = end->length == UNREACHED ? UNREACHED : end->length - base;
    McFan *fan = &flow->fans[site];

    /* A site that is met again unchanged is likely to be met often, and gets all its arcs. */
    if (fan->epoch != flow->epoch || fan->most < needed)
        *fan = list_arcs(flow, site, fan->epoch == flow->epoch ? UNREACHED : needed);
    for (const McArc *arc = flow->arcs + fan->first; arc < flow->arcs + fan->end; arc++)
        reach(flow, end, arc->place, base + arc->detour + flow->prices[arc->place],
              (McShift){arc->demand, arc->from, arc->to, 0},
              arc->to == MC_NO_TRIP || flow->loads[arc->place] < instance->capacities[arc->place]
                  ? 0
                  : UNREACHED);
    mc_work(instance->context, 20 + 4 * (fan->end - fan->first));
}

/* A place can give demand up once its price is 0. */
static void
scan_inwards(McFlow *flow, End *end, uint32_t site)
{
    const McTripInstance *instance = flow->service.instance;
    int64_t own = flow->lengths[site];

    MC_EACH_SLOT(slot, instance, site)
    {
        const McHolder *holder = &flow->holders[slot->demand];
        int64_t length = own + mc_flow_distance(flow, slot->distance) + flow->prices[site] -
                         mc_flow_paid(flow, (size_t) slot->demand);

        if (length >= end->length)
            continue;
        reach(flow, end, holder->place, length,
              (McShift){slot->demand, holder->trip, slot->trip, 0}, flow->prices[holder->place]);
        if (!holder->alone && flow->left[slot->demand] > 0)
            reach(flow, end, (uint32_t) instance->site_count, length,
                  (McShift){slot->demand, MC_NO_TRIP, slot->trip, 0}, 0);
        if (!holder->alone)
            MC_EACH_TRIP(trip, instance, slot->demand)
        if (is_open(flow, trip) && is_held(flow, slot->demand, trip))
            reach(flow, end, mc_flow_place(flow, trip), length,
                  (McShift){slot->demand, trip, slot->trip, 0},
                  flow->prices[mc_flow_place(flow, trip)]);
        if (end->length == own)
            break;
    }
    mc_work_on_slots(instance, site, 4);
}

/* The trip by which a demand is at a place, or MC_NO_TRIP. */
static int32_t
trip_at(const McFlow *flow, int32_t demand, uint32_t place)
{
    const McHolder *holder = &flow->holders[demand];

    if (holder->place == place || holder->alone)
        return holder->place == place ? holder->trip : MC_NO_TRIP;
    MC_EACH_TRIP(trip, flow->service.instance, demand)
    if (mc_flow_place(flow, trip) == place && is_held(flow, demand, trip))
        return trip;
    return MC_NO_TRIP;
}

/*
 * How much can follow a shift between its two places, up to a limit; and with `moving`, moves it.
 * Those are the demands with the same detour. They are sought only where there seem to be some.
 */
static int64_t
follow(McFlow *flow, McShift via, int64_t most, bool moving)
{
    const McTripInstance *instance = flow->service.instance;
    uint32_t from = mc_flow_place(flow, via.from),
             site = mc_flow_place(flow, via.to == MC_NO_TRIP ? via.from : via.to);
    int64_t left = most - (via.size = MC_MIN(most, *size_at(flow, via.demand, via.from)));

    if (moving)
        mc_flow_shift(flow, via);
    if ((flow->scale > 0 && flow->ties < PATHS_IN_A_TIE) || left == 0)
        return most - left;

    int64_t detour = distance_of(flow, via.to) - distance_of(flow, via.from);

    MC_EACH_SLOT(slot, instance, site)
    {
        McShift shift = {slot->demand, slot->trip, MC_NO_TRIP, 0};

        if (via.to != MC_NO_TRIP)
            shift =
                (McShift){slot->demand,
                          via.from == MC_NO_TRIP ? MC_NO_TRIP : trip_at(flow, slot->demand, from),
                          slot->trip, 0};
        if (slot->demand == via.demand || (shift.from == MC_NO_TRIP) != (via.from == MC_NO_TRIP) ||
            distance_of(flow, shift.to) - distance_of(flow, shift.from) != detour)
            continue;
        left -= shift.size = MC_MIN(left, *size_at(flow, shift.demand, shift.from));
        if (moving && shift.size > 0)
            mc_flow_shift(flow, shift);
        if (left == 0)
            break;
    }
    mc_work_on_slots(instance, site, 2);
    return most - left;
}

void
mc_flow_augment(McFlow *flow, uint32_t site, bool pushing)
{
    const McTripInstance *instance = flow->service.instance;
    int64_t size = llabs(flow->loads[site] - instance->capacities[site]);
    End end = {UNREACHED, site};

    if (flow->arc_count > ARCS_A_SITE * instance->site_count)
    {
        flow->arc_count = 0;
        flow->epoch++;
    }
    reach(flow, &end, site, 0, (McShift){0}, pushing ? UNREACHED : flow->prices[site]);
    while (flow->heap.count > 0 && -mc_heap_top(&flow->heap) < end.length)
    {
        McEntry next = mc_heap_pop(instance->context, &flow->heap);
        uint32_t place = flow->reached[next.number];

        if (-next.key == flow->lengths[place])
            (pushing ? scan_outwards : scan_inwards)(flow, &end, place);
    }
    flow->heap.count = 0;
    flow->ties = end.length == 0 ? flow->ties + 1 : 0;
    if (pushing && end.place < instance->site_count)
        size = MC_MIN(size, instance->capacities[end.place] - flow->loads[end.place]);
    for (int moving = 0; moving < 2; moving++)
        for (uint32_t place = end.place; place != site;)
        {
            size = follow(flow, flow->vias[place], size, moving);
            place = mc_flow_place(flow, pushing ? flow->vias[place].from : flow->vias[place].to);
        }
    while (flow->reached_count > 0)
    {
        uint32_t place = flow->reached[--flow->reached_count];
        int64_t change = end.length - flow->lengths[place];

        if (change > 0)
            mc_flow_set_price(flow, place, flow->prices[place] + (pushing ? change : -change));
        flow->lengths[place] = UNREACHED;
    }
    mc_work(instance->context, 100);
}
