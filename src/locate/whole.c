/*
 * whole.c
 *    Annealing over ejection chains, which never overloads a site.
 *
 * A move sends one demand elsewhere. If that site is then too full it ejects others, which go on in
 * turn, and the last take whatever room there is, or go unserved. The flow's prices say which trips
 * are worth trying: a plan costs what the flow does, and the reduced cost of each trip that it
 * uses.
 */
#include "locate/whole.h"

#include "base/random.h"

/* The demands that one chain may move, and those that it may send to a site with no room. */
#define CHAIN_MOST 12
#define CHAIN_DEPTH 4

/* An ejected demand is the best of so many. */
#define TOURNAMENT 3

/* The last temperature, as a part of the first. */
#define COOLING 0.02

#define NONE (-1)

typedef struct Option
{
    double cost;
    int32_t trip, demand;
    uint32_t site;
    uint32_t position; /* among its site's members, while it is taken */
} Option;

typedef struct Site
{
    int64_t room;
    size_t first; /* of its members */
    uint32_t count;
} Site;

typedef struct Packer
{
    McContext *context;
    const McTripInstance *instance;
    uint64_t random;
    double unserved_price, cost;

    Option *options; /* by demand, and then by reduced cost */
    size_t option_count, option_capacity;
    int32_t *starts, *taken, *best; /* for each demand: its first option; the one it has, or NONE */
    Site *sites;
    int32_t *members;
    int32_t *movable;
    size_t movable_count;
} Packer;

static size_t
draw(Packer *packer, size_t count)
{
    return (size_t) ((mc_random(&packer->random) >> 32) * count >> 32);
}

static void
move(Packer *packer, int32_t demand, int32_t to)
{
    int32_t from = packer->taken[demand];
    int64_t size = packer->instance->sizes[demand];
    double unserved = packer->unserved_price * packer->instance->weights[demand];

    if (from != NONE)
    {
        Site *site = &packer->sites[packer->options[from].site];
        int32_t last = packer->members[site->first + --site->count];

        packer->members[site->first +
                        (packer->options[last].position = packer->options[from].position)] = last;
        site->room += size;
    }
    if (to != NONE)
    {
        Site *site = &packer->sites[packer->options[to].site];

        packer->members[site->first + (packer->options[to].position = site->count++)] = to;
        site->room -= size;
    }
    packer->taken[demand] = to;
    packer->cost += (to == NONE ? unserved : packer->options[to].cost) -
                    (from == NONE ? unserved : packer->options[from].cost);
}

/* The cheapest option with room, other than at one site. */
static int32_t
find_room(const Packer *packer, int32_t demand, uint32_t other)
{
    int32_t best = NONE;

    for (int32_t i = packer->starts[demand]; i < packer->starts[demand + 1]; i++)
        if (packer->options[i].site != other &&
            packer->sites[packer->options[i].site].room >= packer->instance->sizes[demand] &&
            (best == NONE || packer->options[i].cost < packer->options[best].cost))
            best = i;
    mc_work(packer->context,
            5 + 2 * (uint64_t) (packer->starts[demand + 1] - packer->starts[demand]));
    return best;
}

/* One at another site, with the first the likeliest. */
static int32_t
draw_option(Packer *packer, int32_t demand, uint32_t other)
{
    size_t count = (size_t) (packer->starts[demand + 1] - packer->starts[demand]);
    int32_t option =
        packer->starts[demand] + (int32_t) draw(packer, 1 + draw(packer, 1 + draw(packer, count)));

    if (packer->options[option].site == other)
        option = option + 1 < packer->starts[demand + 1] ? option + 1
                 : count > 1                             ? option - 1
                                                         : NONE;
    return option;
}

/* A member that leaves enough room if one is drawn, and that loses least by leaving. */
static int32_t
draw_victim(Packer *packer, uint32_t site, int32_t newcomer)
{
    const Site *own = &packer->sites[site];
    int32_t best = NONE;
    double least = INFINITY;
    bool enough = false;

    for (int round = 0; round < TOURNAMENT; round++)
    {
        const Option *member =
            &packer->options[packer->members[own->first + draw(packer, own->count)]];
        int32_t demand = member->demand, next = find_room(packer, demand, site);
        bool suffices = packer->instance->sizes[demand] >= -own->room;
        double lost = (next == NONE ? packer->unserved_price * packer->instance->weights[demand]
                                    : packer->options[next].cost) -
                      member->cost;

        if (demand != newcomer && (suffices > enough || (suffices == enough && lost < least)))
        {
            best = demand;
            least = lost;
            enough = suffices;
        }
    }
    return best;
}

static void
try_chain(Packer *packer, double allowed)
{
    int32_t demands[CHAIN_MOST] = {packer->movable[draw(packer, packer->movable_count)]};
    int32_t before[CHAIN_MOST] = {packer->taken[demands[0]]};
    size_t count = 1, depth = 1 + draw(packer, 1 + draw(packer, CHAIN_DEPTH));
    double cost = packer->cost;
    bool fits = true;

    move(packer, demands[0], NONE);
    for (size_t i = 0; fits && i < count; i++)
    {
        uint32_t left = before[i] == NONE ? MC_NO_SITE_NUMBER : packer->options[before[i]].site;
        int32_t to = i < depth ? draw_option(packer, demands[i], left)
                               : find_room(packer, demands[i], MC_NO_SITE_NUMBER);

        move(packer, demands[i], to);
        while (to != NONE && packer->sites[packer->options[to].site].room < 0 && fits)
        {
            int32_t victim = draw_victim(packer, packer->options[to].site, demands[i]);

            if (!(fits = victim != NONE && count < CHAIN_MOST))
                break;
            before[count] = packer->taken[victim];
            move(packer, demands[count++] = victim, NONE);
        }
    }
    mc_work(packer->context, 40 * count);
    if (fits && packer->cost - cost <= allowed)
        return;
    while (count-- > 0)
        move(packer, demands[count], before[count]);
    packer->cost = cost;
}

static void
list_options(Packer *packer, const McFlow *flow, double slack)
{
    const McTripInstance *instance = packer->instance;
    size_t first = 0;

    MC_RESERVE(packer->context, packer->options, packer->option_capacity, instance->demand_count);
    for (int32_t demand = 0; demand < instance->trips.demand_count; demand++)
    {
        double weight = instance->weights[demand];
        double paid = mc_flow_offer(flow, (size_t) demand, packer->unserved_price);

        packer->starts[demand] = (int32_t) packer->option_count;
        MC_EACH_TRIP(trip, instance, demand)
        {
            uint32_t site = (uint32_t) instance->trips.sites[trip];
            double distance = flow->scale > 0 ? instance->trips.distances[trip] : 0;

            if (!flow->service.open[site] || instance->slot_of[trip] == MC_NO_TRIP ||
                weight * (distance + mc_flow_price(flow, site, packer->unserved_price) - paid) >
                    slack)
                continue;
            MC_RESERVE(packer->context, packer->options, packer->option_capacity,
                       packer->option_count + 1);
            packer->options[packer->option_count++] =
                (Option){weight * distance, trip, demand, site, 0};
            packer->sites[site].count++;
        }
        mc_work_on_trips(instance, (size_t) demand);
        packer->taken[demand] = NONE;
        packer->cost += packer->unserved_price * weight;
    }
    packer->starts[instance->demand_count] = (int32_t) packer->option_count;
    for (size_t site = 0; site < instance->site_count; site++)
    {
        size_t count = packer->sites[site].count;

        packer->sites[site] = (Site){instance->capacities[site], first, 0};
        first += count;
    }
    packer->members = MC_NEW(packer->context, int32_t, first);
}

/* The demands that have one trip in the start keep it. The others take room, the largest first. */
static void
start(Packer *packer, const McFlow *flow, const McTripPlan *from)
{
    const McTripInstance *instance = packer->instance;
    McPair *order = MC_NEW(packer->context, McPair, instance->demand_count);
    size_t count = 0, load = 0;

    for (int32_t demand = 0; demand < instance->trips.demand_count; demand++)
    {
        int32_t trip =
            !from && flow->holders[demand].alone ? flow->holders[demand].trip : MC_NO_TRIP;
        int32_t options = packer->starts[demand + 1] - packer->starts[demand];

        if (from && load < from->load_count &&
            from->loads[load].trip < instance->trips.ends[demand])
            trip = from->loads[load++].trip;
        for (int32_t i = packer->starts[demand]; i < packer->starts[demand + 1]; i++)
            if (packer->options[i].trip == trip)
                move(packer, demand, i);
        if (packer->taken[demand] == NONE && options > 0)
            order[count++] = (McPair){~(uint64_t) instance->sizes[demand], (uint64_t) demand};
        if (options > (packer->taken[demand] != NONE))
            packer->movable[packer->movable_count++] = demand;
        mc_work(packer->context, 20);
    }
    mc_sort_pairs(packer->context, order, count);
    for (size_t i = 0; i < count; i++)
        move(packer, (int32_t) order[i].value,
             find_room(packer, (int32_t) order[i].value, MC_NO_SITE_NUMBER));
    mc_release(packer->context, order);
}

static void
anneal(Packer *packer, const McFlow *flow, McPacking packing)
{
    const McTripInstance *instance = packer->instance;
    double typical = 0, least = packer->cost;
    uint64_t moves = (uint64_t) fmin(packing.sweeps * (double) packer->movable_count, 0x1p60),
             copied = 0;

    for (size_t i = 0; i < packer->movable_count; i++)
    {
        int32_t demand = packer->movable[i];

        typical += flow->scale > 0 ? packer->options[packer->starts[demand + 1] - 1].cost / 2
                                   : instance->weights[demand];
    }

    double temperature = packing.heat * typical / (double) packer->movable_count;
    double factor = pow(COOLING, 1 / (double) moves);

    mc_copy(packer->context, packer->best, packer->taken, instance->demand_count * sizeof(int32_t));
    for (uint64_t done = 1; done <= moves && !mc_out_of_work(packer->context); done++)
    {
        try_chain(packer, -(temperature *= factor) * log(mc_random_fraction(&packer->random)));

        /* Copying must not cost more than the moves do. */
        if (packer->cost < least &&
            (done == moves || (done - copied + 1) * 256 > instance->demand_count))
        {
            least = packer->cost;
            copied = done;
            memcpy(packer->best, packer->taken, instance->demand_count * sizeof(int32_t));
        }
    }
}

void
mc_pack_whole(const McFlow *flow, McPacking packing, uint64_t *random, McTripPlan *plan)
{
    const McTripInstance *instance = flow->service.instance;
    McContext *context = instance->context;
    size_t demands = instance->demand_count;
    Packer packer = {.context = context,
                     .instance = instance,
                     .random = mc_random(random),
                     .unserved_price = flow->service.unserved_price,
                     .starts = MC_NEW(context, int32_t, 4 * demands + 1),
                     .sites = MC_NEW_ZERO(context, Site, instance->site_count)};

    packer.taken = packer.starts + demands + 1;
    packer.best = packer.taken + demands;
    packer.movable = packer.best + demands;
    list_options(&packer, flow, packing.slack);
    start(&packer, flow, packing.from);
    anneal(&packer, flow, packing);
    mc_copy(context, plan->open, flow->service.open, instance->site_count);
    plan->load_count = 0;
    for (size_t demand = 0; demand < demands; demand++)
        if (packer.best[demand] != NONE)
            mc_trip_plan_add_load(
                context, plan,
                (McLoad){packer.options[packer.best[demand]].trip, instance->sizes[demand]});
    mc_release(context, packer.options);
    mc_release(context, packer.starts);
    mc_release(context, packer.sites);
    mc_release(context, packer.members);
}
