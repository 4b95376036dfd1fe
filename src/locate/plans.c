/*
 * plans.c
 *    The steps that find plans. An attempt starts afresh from the relaxation's amounts, or goes on
 * from the best plan, and each takes longer than the last.
 */
#include "base/random.h"
#include "locate/search.h"
#include "locate/steps.h"
#include "locate/whole.h"
#include "proof/trips/obstacles.h"

/* The first attempt's work for each trip and each site, and its growth. */
#define FIRST_WORK_A_TRIP 10
#define FIRST_WORK_A_SITE 2000
#define ATTEMPT_GROWTH 1.3

/* A site with no amount still counts for this much, and chance adds up to this fraction. */
#define ROUNDING_FLOOR 0.02
#define ROUNDING_NOISE 0.5

/* Unspent budget is valued a little under its price, so that it tends to be spent. */
#define BUDGET_PRICE_PART 0.8

/* Sweeps and heat for whole demands: for each set of sites that is passed, and for an attempt's
 * best. */
#define QUICK_SWEEPS 30
#define FIRST_SWEEPS 10
#define PACKING_HEAT 0.1

/* Temperatures that attempts start at in turn, as parts of a site's worth. */
static const double heats[] = {0.003, 0.02, 0.06};

/* By how much a plan with the flow's sites may cost more than the flow, and still be of use. */
static double
slack_of(const McTripSearch *search)
{
    const McTripInstance *instance = search->instance;

    if (mc_trips_require(instance) && !instance->travels)
        return INFINITY;
    return (instance->is_probe ? instance->worst : search->record->cost) -
           mc_service_plan_cost(search->service);
}

static bool
is_promising(const McTripSearch *search)
{
    return search->service->unserved <= search->instance->spare &&
           mc_service_plan_cost(search->service) <
               (search->instance->is_probe ? mc_trip_need(search->record) : search->record->cost);
}

static void
offer_service(McTripSearch *search, double sweeps)
{
    if (!search->flow)
        mc_copy(search->instance->context, search->plan.open, search->service->open,
                search->instance->site_count);
    else if (!is_promising(search))
        return;
    else if (search->instance->whole)
        mc_pack_whole(search->flow, (McPacking){slack_of(search), sweeps, NULL, PACKING_HEAT},
                      &search->random, &search->plan);
    else
        mc_flow_plan(search->flow, &search->plan);
    if (!mc_out_of_work(search->instance->context))
        (void) mc_trip_offer(search->record, &search->plan);
}

void
mc_offer_sites(McTripSearch *search, const bool *open, double sweeps)
{
    if (search->flow)
    {
        mc_service_set(search->service, open);
        offer_service(search, sweeps);
        return;
    }
    memmove(search->plan.open, open, search->instance->site_count);
    (void) mc_trip_offer(search->record, &search->plan);
}

void
mc_offer_lagrangian(McTripSearch *search)
{
    const McTripInstance *instance = search->instance;
    bool *open = MC_NEW(instance->context, bool, instance->site_count);

    for (size_t site = 0; site < instance->site_count; site++)
        open[site] = search->bound->amounts[site] > 1 - 1e-9;
    mc_offer_sites(search, open, QUICK_SWEEPS);
    mc_release(instance->context, open);
}

/* The flow only bounds what whole demands cost, so sets of sites are packed as they pass. */
static void
pack_in_passing(void *data)
{
    McTripSearch *search = data;
    McContext *context = search->instance->context;
    uint64_t hash = 0, before = context->work;

    if (search->packing_work > search->packing_limit || !is_promising(search))
        return;
    for (size_t site = 0; site < search->instance->site_count; site++)
        hash += search->service->open[site] ? mc_scramble(site + 1) : 0;
    if (search->packed[hash % MC_PACKED_SETS] == hash)
        return;
    search->packed[hash % MC_PACKED_SETS] = hash;
    offer_service(search, QUICK_SWEEPS);
    search->packing_work += context->work - before;
}

/* About what each open site adds: its part of the cost, or of the weight that is served. */
static double
worth_of(const McTripSearch *search)
{
    const McTripInstance *instance = search->instance;
    double sites = 0, all = fmin(fabs(search->record->cost), instance->worst);

    for (size_t site = 0; site < instance->site_count; site++)
        sites += search->service->open[site];
    if (instance->is_probe || instance->reward > 0)
    {
        all = -search->service->cost;
        for (size_t demand = 0; demand < instance->demand_count; demand++)
            all += instance->weights[demand];
    }
    mc_work(instance->context, instance->site_count + instance->demand_count);
    return fmax(all, 0) / fmax(sites, 1);
}

static uint64_t
first_work(const McTripInstance *instance)
{
    return FIRST_WORK_A_TRIP * instance->trip_count + FIRST_WORK_A_SITE * instance->site_count;
}

/* With every site open, the flow shows any demands that can reach too little capacity. */
static void
check_bottleneck(McTripSearch *search)
{
    const McTripInstance *instance = search->instance;
    McFlow *flow = mc_flow_create(instance, false);
    bool *flags =
        MC_NEW(instance->context, bool, MC_MAX(instance->site_count, instance->demand_count));

    mc_fill(instance->context, flags, true, instance->site_count);
    mc_service_set(&flow->service, flags);
    for (size_t demand = 0; demand < instance->demand_count; demand++)
        flags[demand] = mc_flow_is_short(flow, demand);
    mc_check_bottleneck(search->record, flags, search->task.refusing);
    mc_release(instance->context, flags);
    mc_service_destroy(&flow->service);
}

void
mc_plans_start(McTripSearch *search)
{
    McTripInstance *instance = search->instance;

    mc_trip_instance_index(instance);
    search->plan = mc_trip_plan_create(instance);
    if (instance->capacities && instance->model->target > 0)
        check_bottleneck(search);
    search->flow = instance->capacities ? mc_flow_create(instance, instance->travels) : NULL;
    search->service = search->flow        ? &search->flow->service
                      : instance->travels ? mc_nearest_create(instance)
                                          : mc_counts_create(instance);
    if (mc_trip_is_settled(search->record))
        return;

    McSwaps swaps = {.service = search->service, .worth = instance->worst};

    if (search->task.start)
        mc_service_set(search->service, search->task.start);
    mc_open_greedily(&swaps);
    offer_service(search, FIRST_SWEEPS);
    swaps.worth = search->worth = worth_of(search);
    if (isfinite(search->record->cost))
        return;
    mc_anneal_swaps(&swaps, heats[0], first_work(instance));
    offer_service(search, FIRST_SWEEPS);
}

/* The sites by their amounts, and then by what they would earn over their charge. */
static uint32_t *
rank_sites(const McTripSearch *search)
{
    const McTripInstance *instance = search->instance;
    McPair *pairs = MC_NEW(instance->context, McPair, instance->site_count);
    uint32_t *order = MC_NEW(instance->context, uint32_t, instance->site_count);

    for (size_t site = 0; site < instance->site_count; site++)
    {
        double price = search->bound->lagrangian.price *
                       (double) mc_site_cost(instance->model, (uint32_t) site);
        double profit = search->bound->earnings[site] - instance->charges[site] -
                        ldexp(price, -search->bound->scale);

        pairs[site] = (McPair){
            search->ascent->amounts[site] > ROUNDING_FLOOR ? 0 : ~mc_key_of_double(profit), site};
    }
    mc_sort_pairs(instance->context, pairs, instance->site_count);
    for (size_t i = 0; i < instance->site_count; i++)
        order[i] = (uint32_t) pairs[i].value;
    mc_release(instance->context, pairs);
    return order;
}

static void
round_amounts(McTripSearch *search, McSwaps *swaps)
{
    const McTripInstance *instance = search->instance;
    double *biases = MC_NEW(instance->context, double, instance->site_count);

    for (size_t site = 0; site < instance->site_count; site++)
    {
        double amount = ROUNDING_FLOOR + search->ascent->amounts[site];

        biases[site] = amount * amount * (1 + ROUNDING_NOISE * mc_random_fraction(&search->random));
        mc_work_at(instance->context, site, 10);
    }
    mc_service_set(search->service, instance->request->existing);
    swaps->biases = biases;
    mc_open_greedily(swaps);
    mc_release(instance->context, biases);
}

void
mc_plans_attempt(McScheduler *scheduler)
{
    McTripSearch *search = MC_TRIP_SEARCH(scheduler);
    const McTripInstance *instance = search->instance;
    int attempt = search->attempts++;
    double growth = fmin(pow(ATTEMPT_GROWTH, attempt), 1e9);
    uint64_t work = (uint64_t) fmin(growth * (double) first_work(instance), 0x1p53);
    uint32_t *order = rank_sites(search);
    McSwaps swaps = {.service = search->service,
                     .random = mc_random(&search->random),
                     .order = order,
                     .cost_price = BUDGET_PRICE_PART *
                                   ldexp(search->bound->lagrangian.price, -search->bound->scale),
                     .worth = instance->worst,
                     .missing_price = search->missing_price,
                     .visit = instance->whole ? pack_in_passing : NULL,
                     .data = search};

    if (attempt % 2 == 0)
        round_amounts(search, &swaps);
    else if (isfinite(search->record->cost) || search->task.start)
        mc_service_set(search->service, isfinite(search->record->cost) ? search->record->best.open
                                                                       : search->task.start);
    swaps.worth = search->worth = worth_of(search);
    search->packing_limit = search->packing_work + work / 2;
    if (mc_uses(instance->context, MC_SITE_SWAPS))
        mc_anneal_swaps(&swaps, heats[(size_t) attempt / 2 % (sizeof heats / sizeof *heats)], work);
    search->missing_price = swaps.missing_price;
    offer_service(search, FIRST_SWEEPS * growth);
    if (instance->whole && isfinite(search->record->cost))
        mc_offer_sites(search, search->record->best.open, FIRST_SWEEPS * growth);
    mc_release(instance->context, order);
}

void
mc_reassign(McTripRecord *record, McTripInstance *instance)
{
    if (!instance->capacities || instance->travels)
        return;
    mc_trip_instance_index(instance);

    McFlow *flow = mc_flow_create(instance, true);
    McTripPlan plan = mc_trip_plan_create(instance);
    uint64_t random = 0;

    mc_copy(instance->context, flow->service.open, record->best.open, instance->site_count);
    flow->service.kind->reset(&flow->service);
    flow->service.unserved_price = flow->scale > 0 ? (double) flow->dropped / flow->scale : 1;
    if (instance->whole)
        mc_pack_whole(flow, (McPacking){INFINITY, QUICK_SWEEPS, &record->best, PACKING_HEAT},
                      &random, &plan);
    else
        mc_flow_plan(flow, &plan);
    (void) mc_trip_offer(record, &plan);
    mc_trip_plan_release(instance->context, &plan);
    mc_service_destroy(&flow->service);
}
