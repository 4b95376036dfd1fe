/*
 * balance.c
 *    Bringing each site's load into line with its capacity and its price.
 *
 * A path moves one demand, and takes about as long to find as a site's demands take to read. So a
 * site that is out by many demands first gets the price that would settle it if no other changed,
 * which moves them all at once. Paths then finish the work, and make the flow optimal.
 */
#include <stdlib.h>

#include "locate/flow.h"
#include "proof/trips/knapsack.h"

/* A site gets a new price if it is out by so many average demands. That takes as long as a few
 * paths. */
#define DEMANDS_A_REPRICING 8

void
mc_flow_lower_price(McFlow *flow, uint32_t site)
{
    const McTripInstance *instance = flow->service.instance;
    size_t count = 0;
    int64_t price = 0;

    MC_EACH_SLOT(slot, instance, site)
    {
        int64_t saved =
            mc_flow_paid(flow, (size_t) slot->demand) - mc_flow_distance(flow, slot->distance);
        int64_t elsewhere = instance->sizes[slot->demand] - flow->flows[slot - instance->slots];

        if (saved > 0 && elsewhere > 0)
            flow->items[count++] =
                (McItem){(double) saved, elsewhere, (int32_t) (slot - instance->slots), 0};
    }
    mc_work_on_slots(instance, site, 4);

    double critical = mc_fill_knapsack(instance->context, flow->items, count,
                                       instance->capacities[site] - flow->loads[site], false)
                          .price;

    for (size_t i = 0; i < count; i++)
    {
        const McSlot *slot = &instance->slots[flow->items[i].number];

        if (flow->items[i].ratio <= critical)
            price = MC_MAX(price, mc_flow_paid(flow, (size_t) slot->demand) -
                                      mc_flow_distance(flow, slot->distance));
        else
            mc_flow_gather(flow, (size_t) slot->demand, slot->trip);
    }
    mc_flow_set_price(flow, site, price);
}

/* An overloaded site keeps the demands that it saves most, and so stays full. */
static void
raise_price(McFlow *flow, uint32_t site)
{
    const McTripInstance *instance = flow->service.instance;
    size_t count = 0;
    int64_t price = INT64_MAX, second;

    MC_EACH_SLOT(slot, instance, site)
    {
        int64_t size = flow->flows[slot - instance->slots];

        if (size == 0)
            continue;
        (void) mc_flow_best_trip(flow, (size_t) slot->demand, site, &second);
        flow->items[count++] = (McItem){(double) (second - mc_flow_distance(flow, slot->distance)),
                                        size, (int32_t) (slot - instance->slots), 0};
    }
    mc_work_on_slots(instance, site, 1);

    double critical =
        mc_fill_knapsack(instance->context, flow->items, count, instance->capacities[site], false)
            .price;

    for (size_t i = 0; i < count; i++)
    {
        const McItem *item = &flow->items[i];
        const McSlot *slot = &instance->slots[item->number];

        if (item->ratio > critical)
            continue;

        int32_t trip = mc_flow_best_trip(flow, (size_t) slot->demand, site, &second);

        if (item->ratio == critical)
            price = MC_MIN(price, second - mc_flow_distance(flow, slot->distance));
        else
            mc_flow_shift(flow, (McShift){slot->demand, slot->trip, trip, item->size});
    }
    mc_flow_set_price(flow, site, price);
}

static int64_t
excess_of(const McFlow *flow, uint32_t site)
{
    int64_t excess = flow->loads[site] - flow->service.instance->capacities[site];

    return excess > 0 || flow->prices[site] > 0 ? excess : 0;
}

/*
 * Neighbours can pass demand to and fro, so this ends once it has cost what paths still would. It
 * also ends where ties keep the prices still.
 */
static void
reprice(McFlow *flow)
{
    const McTripInstance *instance = flow->service.instance;
    double step = DEMANDS_A_REPRICING * (double) instance->total / (double) instance->demand_count;
    double spent = 0, left = INFINITY;

    while (flow->scale > 0 && spent < left)
    {
        left = 0;
        for (uint32_t site = 0; site < instance->site_count; site++)
        {
            int64_t excess = excess_of(flow, site), price = flow->prices[site];

            if (!((double) llabs(excess) > step))
                continue;
            (excess > 0 ? raise_price : mc_flow_lower_price)(flow, site);
            left += flow->prices[site] != price ? (double) llabs(excess) : 0;
            spent += step;
        }
        mc_work(instance->context, 2 * instance->site_count);
    }
}

void
mc_flow_balance(McFlow *flow)
{
    const McTripInstance *instance = flow->service.instance;

    reprice(flow);
    flow->arc_count = SIZE_MAX;
    for (int sign = 1; sign >= -1; sign -= 2)
        for (uint32_t site = 0; site < instance->site_count; site++)
            while (sign * excess_of(flow, site) > 0)
                mc_flow_augment(flow, site, sign > 0);
    mc_work(instance->context, 2 * instance->site_count);
}
