/*
 * swaps.c
 *    No move breaks a row's most, or takes the sites further from a row's least.
 *
 * Where the goal counts only the sites' charges, weight that is missing has a price. It rises while
 * some is missing and falls while none is, so the search keeps crossing the border of what is
 * allowed.
 */
#include "locate/swaps.h"

#include "base/heap.h"
#include "base/random.h"

#define NONE MC_NO_SITE_NUMBER

/* Open sites from anywhere that a visit weighs, beside the rivals. */
#define FAR_TRIALS 2

/* One visit in so many closes a site and opens none, where sites have a price. */
#define VISITS_A_CLOSING 8

/* The last temperature, as a part of the first. */
#define COOLING 0.05

/* By how much the price of missing weight changes in as many visits as there are open sites. */
#define PRICE_CHANGE 0.1

typedef struct Annealer
{
    McSwaps *swaps;
    McService *service;
    const McTripInstance *instance;

    McUsage usage;
    int64_t shortfall; /* of the rows' least, in all */
    uint32_t *opened;  /* the new sites */
    uint32_t *positions;
    size_t count;
    uint32_t lightest; /* the open site that was last seen to be the cheapest to close */

    double charges;       /* of the new sites */
    double missing_price; /* 0 where the service's cost counts as it is */
    double spare;
} Annealer;

static size_t
draw(Annealer *annealer, size_t count)
{
    return (size_t) ((mc_random(&annealer->swaps->random) >> 32) * count >> 32);
}

/* Changes the rows alone. Returns whether the site's own are within their most. */
static bool
use(Annealer *annealer, uint32_t site, bool taking)
{
    const McModel *model = annealer->instance->model;
    bool fits = true;

    if (site == NONE)
        return true;
    mc_usage_change(&annealer->usage, site, taking);
    MC_EACH_ROW(row, model, site)
    {
        const McResource *left = &annealer->usage.left[row];

        if (model->resources[row].least > 0 && left->least >= !taking)
            annealer->shortfall += taking ? -1 : 1;
        fits &= left->most >= 0;
        mc_work(model->context, 10);
    }
    return fits;
}

static double
price_of(const Annealer *annealer, uint32_t site)
{
    return site == NONE ? 0
                        : annealer->instance->charges[site] +
                              annealer->swaps->cost_price *
                                  (double) mc_site_cost(annealer->instance->model, site);
}

/* Follows a swap that the service has made. */
static void
account(Annealer *annealer, uint32_t in, uint32_t out)
{
    (void) use(annealer, in, true);
    (void) use(annealer, out, false);
    if (in != NONE)
    {
        annealer->opened[annealer->positions[in] = (uint32_t) annealer->count++] = in;
        annealer->charges += annealer->instance->charges[in];
    }
    if (out != NONE)
    {
        uint32_t last = annealer->opened[--annealer->count];

        annealer->opened[annealer->positions[last] = annealer->positions[out]] = last;
        annealer->charges -= annealer->instance->charges[out];
    }
}

/* What a cost of the service counts for. */
static double
energy_of(const Annealer *annealer, double cost)
{
    return annealer->missing_price > 0 ? annealer->missing_price * fmax(cost - annealer->spare, 0)
                                       : cost;
}

static double
total_weight(const McTripInstance *instance)
{
    double total = 0;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
        total += instance->weights[demand];
    mc_work(instance->context, instance->demand_count);
    return total;
}

static Annealer
annealer_for(McSwaps *swaps)
{
    const McTripInstance *instance = swaps->service->instance;
    Annealer annealer = {.swaps = swaps,
                         .service = swaps->service,
                         .instance = instance,
                         .usage = mc_usage_create(instance->model, MC_NO_LIMITS),
                         .opened = MC_NEW(instance->context, uint32_t, 2 * instance->site_count),
                         .lightest = NONE};

    annealer.positions = annealer.opened + instance->site_count;
    for (size_t row = 0; row < instance->model->resource_count; row++)
        annealer.shortfall += instance->model->resources[row].least;
    for (uint32_t site = 0; site < instance->site_count; site++)
        if (swaps->service->open[site] && !instance->request->existing[site])
            account(&annealer, site, NONE);
    if (mc_trips_require(instance) && !instance->travels && instance->total > 0)
    {
        double total = total_weight(instance);

        annealer.spare = total * (double) instance->spare / (double) instance->total;
        annealer.missing_price =
            swaps->missing_price > 0
                ? swaps->missing_price
                : fmax(swaps->worth * (double) instance->demand_count / total, DBL_MIN);
    }
    return annealer;
}

static void
release(Annealer *annealer)
{
    mc_usage_release(&annealer->usage);
    mc_release(annealer->instance->context, annealer->opened);
}

static bool
is_short(const Annealer *annealer)
{
    return annealer->service->unserved > annealer->instance->spare;
}

/* Gain over price where the price is what limits the choice, and otherwise gain less charge. */
static int64_t
key_of(Annealer *annealer, uint32_t site, bool needed)
{
    const McTripInstance *instance = annealer->instance;
    double gain = annealer->service->kind->consider(annealer->service, site);
    double bias = annealer->swaps->biases ? annealer->swaps->biases[site] : 1;
    double score = annealer->missing_price > 0 ? gain / (instance->charges[site] + 0x1p-200)
                                               : gain - instance->charges[site];

    /* A demand's first sites gain nothing if it needs several. */
    if (instance->request->times > 1)
        score += (double) (instance->starts[site + 1] - instance->starts[site]) * 0x1p-300;
    if (instance->model->costs)
        score /= (double) instance->model->costs[site] + 1;
    return score > 0 ? (int64_t) (mc_key_of_double(score * bias) << 1 >> 1) + 1 : needed;
}

/* Whether a site is in a row that is short of its least. */
static bool
is_needed(const Annealer *annealer, uint32_t site)
{
    MC_EACH_ROW(row, annealer->instance->model, site)
    if (annealer->usage.left[row].least > 0)
        return true;
    return false;
}

/* The quotas are filled first. Gains mostly fall, so a site is weighed again only on coming top. */
void
mc_open_greedily(McSwaps *swaps)
{
    Annealer annealer = annealer_for(swaps);
    const McTripInstance *instance = annealer.instance;
    McHeap heap = {0};

    for (int filling = annealer.shortfall > 0; filling >= 0; filling--)
    {
        heap.count = 0;
        for (uint32_t site = 0; site < instance->site_count; site++)
            mc_heap_push(instance->context, &heap, INT64_MAX, site);
        while (mc_heap_top(&heap) > 0 && mc_usage_limits(&annealer.usage).m > 0 &&
               (filling || instance->travels || instance->reward > 0 || is_short(&annealer)))
        {
            uint32_t site = (uint32_t) mc_heap_pop(instance->context, &heap).number;

            if (swaps->service->open[site] || !mc_usage_fits(&annealer.usage, site) ||
                (filling && !is_needed(&annealer, site)))
                continue;

            int64_t key = key_of(&annealer, site, filling);

            if (key < mc_heap_top(&heap))
                mc_heap_push(instance->context, &heap, key, site);
            else if (key > 0)
            {
                swaps->service->kind->swap(swaps->service, site, NONE);
                account(&annealer, site, NONE);
            }
        }
    }
    mc_release(instance->context, heap.entries);
    release(&annealer);
}

/* From a row that is short, or else from the most promising so many, at any order of magnitude. */
static uint32_t
draw_site(Annealer *annealer)
{
    const McModel *model = annealer->instance->model;
    size_t row = annealer->shortfall > 0 ? draw(annealer, model->resource_count) : 0;

    if (annealer->usage.left[row].least > 0 && model->resources[row].count > 0)
        return model->resources[row].sites[draw(annealer, model->resources[row].count)];
    if (!annealer->swaps->order)
        return (uint32_t) draw(annealer, model->site_count);

    double least = fmin(2 * (double) annealer->count + 8, (double) model->site_count);
    double among = least * pow((double) model->site_count / least,
                               mc_random_fraction(&annealer->swaps->random));

    return annealer->swaps->order[draw(annealer, MC_MIN((size_t) among + 1, model->site_count))];
}

typedef struct Move
{
    uint32_t out;
    int64_t shortfall;
    double change; /* of the energy */
} Move;

/* The rows already count the site that would open. */
static void
weigh(Annealer *annealer, uint32_t in, double gain, uint32_t out, Move *best)
{
    McService *service = annealer->service;
    bool fits = true;

    (void) use(annealer, out, false);
    if (in != NONE)
        MC_EACH_ROW(row, annealer->instance->model, in)
    fits &= annealer->usage.left[row].most >= 0;

    Move move = {out, annealer->shortfall, 0};

    (void) use(annealer, out, true);
    if (!fits || move.shortfall > best->shortfall)
        return;

    double cost = service->cost - gain + (out == NONE ? 0 : service->kind->loss(service, out));

    move.change = energy_of(annealer, cost) - energy_of(annealer, service->cost) +
                  price_of(annealer, in) - price_of(annealer, out);
    if (move.shortfall < best->shortfall || move.change < best->change)
        *best = move;
}

/* Tries a closed site against some open ones. Returns whether the sites have changed. */
static bool
visit(Annealer *annealer, double temperature)
{
    McService *service = annealer->service;
    bool priced = annealer->charges > 0 || annealer->instance->model->costs;
    uint32_t in = priced && draw(annealer, VISITS_A_CLOSING) == 0 ? NONE : draw_site(annealer);

    mc_work(annealer->instance->context, 100);
    if (in != NONE && service->open[in])
        return false;

    double allowed = -temperature * log(mc_random_fraction(&annealer->swaps->random));
    double gain = service->kind->consider(service, in), before = energy_of(annealer, service->cost);
    int64_t shortfall = annealer->shortfall;
    Move best = {NONE, shortfall, INFINITY}, far = best;

    (void) use(annealer, in, true);
    if (in != NONE)
        weigh(annealer, in, gain, NONE, &best);
    for (size_t i = 0; i < service->rival_count; i++)
        weigh(annealer, in, gain, service->rivals[i], &best);
    for (int i = 0; i < FAR_TRIALS && annealer->count > 0; i++)
        weigh(annealer, in, gain,
              i == 0 && in != NONE && annealer->lightest != NONE &&
                      service->open[annealer->lightest]
                  ? annealer->lightest
                  : annealer->opened[draw(annealer, annealer->count)],
              &far);
    (void) use(annealer, in, false);
    annealer->lightest = far.out;
    if (far.shortfall < best.shortfall ||
        (far.shortfall == best.shortfall && far.change < best.change))
        best = far;
    if (best.shortfall == shortfall && !(best.change <= allowed))
        return false;
    service->kind->swap(service, in, best.out);
    if (service->kind->undo && best.shortfall == shortfall &&
        energy_of(annealer, service->cost) - before + price_of(annealer, in) -
                price_of(annealer, best.out) >
            allowed)
    {
        service->kind->undo(service);
        return false;
    }
    account(annealer, in, best.out);
    return true;
}

/* Lower is better: first the rows, then the weight that must be served, and then the cost. */
typedef struct Standing
{
    int64_t shortfall;
    double missing, cost;
} Standing;

static Standing
standing_of(const Annealer *annealer)
{
    double cost = annealer->service->cost;

    return (Standing){annealer->shortfall, is_short(annealer) ? 1 + cost : 0,
                      annealer->charges + (annealer->missing_price > 0 ? 0 : cost)};
}

static bool
is_better(Standing first, Standing second)
{
    return first.shortfall != second.shortfall ? first.shortfall < second.shortfall
           : first.missing != second.missing   ? first.missing < second.missing
                                               : first.cost < second.cost;
}

void
mc_anneal_swaps(McSwaps *swaps, double heat, uint64_t work)
{
    Annealer annealer = annealer_for(swaps);
    const McTripInstance *instance = annealer.instance;
    McContext *context = instance->context;
    bool *best = MC_NEW(context, bool, instance->site_count);
    Standing record = standing_of(&annealer);
    uint64_t start = context->work, copied = 0;
    bool behind = false; /* the record is the present state, and is not copied yet */

    mc_copy(context, best, swaps->service->open, instance->site_count);
    while (context->work - start < work && !mc_out_of_work(context) && instance->site_count > 0 &&
           !(instance->is_probe && !swaps->visit && record.shortfall == 0 && record.missing == 0))
    {
        double done = (double) (context->work - start) / (double) work;
        double change = 1 + PRICE_CHANGE / (double) (annealer.count + 1);
        double price = annealer.missing_price * (is_short(&annealer) ? change : 1 / change);

        annealer.missing_price = price > DBL_MIN && price < 1e100 ? price : annealer.missing_price;
        if (!visit(&annealer, swaps->worth * heat * pow(COOLING, done)))
            continue;

        Standing standing = standing_of(&annealer);

        if (swaps->visit && standing.shortfall == 0 && standing.missing == 0)
            swaps->visit(swaps->data);
        behind = is_better(standing, record);

        /* Copying must not cost more than the visits do. */
        if (behind && context->work - copied > instance->site_count / 16)
        {
            memcpy(best, swaps->service->open, instance->site_count);
            record = standing;
            copied = context->work;
            behind = false;
        }
    }
    swaps->missing_price = annealer.missing_price;
    if (!behind)
        mc_service_set(swaps->service, best);
    mc_release(context, best);
    release(&annealer);
}

double
mc_service_plan_cost(const McService *service)
{
    const McTripInstance *instance = service->instance;
    double cost = instance->travels || instance->is_probe ? service->cost
                  : instance->reward > 0                  ? service->cost + instance->best
                                                          : 0;

    for (size_t site = 0; site < instance->site_count; site++)
        cost += service->open[site] ? instance->charges[site] : 0;
    mc_work(instance->context, instance->site_count);
    return cost;
}
