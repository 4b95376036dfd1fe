/*
 * instance.c
 *    Each tier that a new site can improve on becomes a row. Weights are rounded up, and costs
 * down.
 */
#define MC_TRUSTED
#include "proof/pairs/instance.h"

#include <float.h>

#include "base/digits.h"
#include "base/sort.h"
#include "proof/listed/reduction.h"

/* Decimal costs that add up to the budget must fit it, though each is rounded. */
#define BUDGET_ROUNDING (4 * DBL_EPSILON)

/* A greedy choice costs under 2^6 times the least, and its cost must not overflow. */
#define GREEDY_EXCESS_BITS 6

static bool *
flag_existing(McContext *context, const McPairRequest *request)
{
    const McPairs *pairs = &request->pairs;
    bool *open = MC_NEW_ZERO(context, bool, pairs->site_count);

    for (size_t i = 0; i < request->existing_count; i++)
    {
        int64_t site = mc_pairs_find_site(pairs, request->existing[i]);

        if (site >= 0)
            open[site] = true;
        mc_work(context, 100);
    }
    return open;
}

/* What one demand has, and what it could have. */
typedef struct Prospect
{
    size_t first, end; /* the tiers from the highest with a usable site to that with an open one */
    double built;
} Prospect;

static bool
has_any(const McPairs *pairs, size_t tier, const bool *flags)
{
    for (size_t i = mc_tier_start(pairs, tier); i < (size_t) pairs->ends[tier]; i++)
        if (flags[pairs->served_by[i]])
            return true;
    return false;
}

static Prospect
prospect_of(const McPairInstance *instance, const bool *usable, size_t first, size_t end)
{
    const McPairs *pairs = &instance->request->pairs;
    Prospect prospect = {first, first, 0};

    while (prospect.end < end && pairs->weights[prospect.end] > 0 &&
           !(instance->request->existing_count > 0 && has_any(pairs, prospect.end, instance->open)))
        prospect.end++;
    prospect.built = prospect.end < end ? pairs->weights[prospect.end] : 0;
    while (prospect.first < prospect.end && !has_any(pairs, prospect.first, usable))
        prospect.first++;
    mc_work(instance->context, 10 + (size_t) pairs->ends[end - 1] - mc_tier_start(pairs, first));
    return prospect;
}

/* Sets the terms' weights and scale, and returns the number of rows. */
static size_t
survey(McPairInstance *instance, const bool *usable, double *gainable)
{
    const McPairs *pairs = &instance->request->pairs;
    McSum built = {0}, gains = {0};
    size_t rows = 0;

    instance->out_of_reach = false;
    for (size_t first = 0, end; first < pairs->tier_count; first = end)
    {
        Prospect prospect = prospect_of(instance, usable, first, end = mc_demand_end(pairs, first));

        mc_sum_add(&built, prospect.built);
        if (prospect.first < prospect.end)
            mc_sum_add(&gains, pairs->weights[prospect.first] - prospect.built);
        rows += prospect.end - prospect.first;
        if (prospect.first > first && !instance->out_of_reach)
            instance->unreached = pairs->demands[first];
        instance->out_of_reach |= prospect.first > first;
    }
    instance->terms.built = mc_sum_value(&built);
    instance->terms.built_at_most = mc_sum_above(&built);
    instance->terms.scale = mc_scale_for(fmin(mc_sum_above(&gains), DBL_MAX));
    *gainable = fmin(mc_sum_value(&gains), DBL_MAX);
    return rows;
}

/* Each row is worth at least one unit, so that reaching a demand's highest tier means covering them
 * all. */
static void
add_demand(McPairInstance *instance, const bool *usable, Prospect prospect, size_t first_row)
{
    const McPairs *pairs = &instance->request->pairs;
    McSets *sets = instance->sets;
    uint32_t end_row = (uint32_t) (first_row + prospect.end - prospect.first);
    int64_t below = 0;

    for (size_t tier = prospect.end; tier-- > prospect.first;)
    {
        uint32_t row = (uint32_t) (first_row + tier - prospect.first);
        int64_t worth =
            (int64_t) ceil(ldexp(pairs->weights[tier] - prospect.built, instance->terms.scale));

        below += sets->weights[row] = MC_MAX(worth - below, 1);
        if (sets->lower)
            sets->lower[row] = tier > prospect.first;
        for (size_t i = mc_tier_start(pairs, tier); i < (size_t) pairs->ends[tier]; i++)
        {
            McColumn *column = &sets->matrix.columns[pairs->served_by[i]];
            McRun *next = sets->matrix.runs + column->first_run + column->run_count;

            if (!usable[pairs->served_by[i]])
                continue;
            if (column->run_count > 0 && next[-1].end == row)
                next[-1].end = end_row;
            else
            {
                *next = (McRun){row, end_row};
                column->run_count++;
            }
            mc_work_at(instance->context, i, 8);
        }
    }
}

/* Each column has room for all its site's pairs, some of which may go unused. */
static void
fill_matrix(McPairInstance *instance, const bool *usable, size_t demands)
{
    const McPairs *pairs = &instance->request->pairs;
    McSets *sets = instance->sets;
    McMatrix *matrix = &sets->matrix;
    size_t row = 0;

    matrix->columns =
        MC_NEW_ZERO(instance->context, McColumn, matrix->column_count = pairs->site_count);
    matrix->runs = MC_NEW(instance->context, McRun, pairs->pair_count);
    sets->lower = demands < pairs->tier_count ? MC_NEW(instance->context, bool, sets->rows) : NULL;
    for (size_t i = 0; i < pairs->pair_count; i++)
    {
        matrix->columns[pairs->served_by[i]].run_count++;
        mc_work_at(instance->context, i, 2);
    }
    for (uint32_t site = 0; site < pairs->site_count; site++)
    {
        size_t size = matrix->columns[site].run_count;

        matrix->columns[site] = (McColumn){matrix->run_count, 0, site};
        matrix->run_count += size;
    }
    for (size_t first = 0, end; first < pairs->tier_count; first = end)
    {
        Prospect prospect = prospect_of(instance, usable, first, end = mc_demand_end(pairs, first));

        add_demand(instance, usable, prospect, row);
        row += prospect.end - prospect.first;
    }
}

/* Whether the sites that cost no more than this reach the share, however their sum was rounded. */
static bool
is_enough(McPairInstance *instance, bool *usable, double dearest, double share)
{
    const McPairs *pairs = &instance->request->pairs;
    double gainable;

    for (size_t site = 0; site < pairs->site_count; site++)
        usable[site] = !instance->open[site] && pairs->costs[site] <= dearest;
    (void) survey(instance, usable, &gainable);
    return !instance->out_of_reach ||
           mc_target(&instance->terms, share, MC_HUGE) <=
               (int64_t) ldexp(gainable * (1 - DBL_EPSILON), instance->terms.scale);
}

/*
 * A cost that no cheapest choice exceeds, and that is not many orders above it: costs are fractions
 * of this, and a site that costs far more than the rest must not take all their digits.
 */
static double
ample_cost(McPairInstance *instance, bool *usable, double share)
{
    const McPairs *pairs = &instance->request->pairs;
    double dearest = 0;
    McSum sum = {0};

    for (size_t site = 0; site < pairs->site_count; site++)
        dearest = fmax(dearest, pairs->costs[site]);
    for (int halvings = 1 << 11; halvings >= 8; halvings /= 2)
        if (is_enough(instance, usable, ldexp(dearest, -halvings), share))
            dearest = ldexp(dearest, -halvings);
    for (size_t site = 0; site < pairs->site_count; site++)
    {
        mc_sum_add(&sum, pairs->costs[site] <= dearest ? pairs->costs[site] : 0);
        mc_work_at(instance->context, site, 10);
    }
    if (isinf(mc_sum_above(&sum)))
        mc_fail(instance->context, MC_FAULT_RANGE, "Divide all the costs by a constant.",
                "the sum of the costs overflows");
    return mc_sum_above(&sum);
}

static void
scale_costs(McPairInstance *instance, const bool *usable, double most, int spare_bits)
{
    const McPairs *pairs = &instance->request->pairs;
    int64_t *costs = instance->sets->model->costs =
        MC_NEW(instance->context, int64_t, pairs->site_count);

    instance->cost_scale = mc_scale_for(most) - spare_bits;
    for (size_t site = 0; site < pairs->site_count; site++)
    {
        costs[site] = usable[site] ? (int64_t) ldexp(pairs->costs[site], instance->cost_scale) : 0;
        mc_work_at(instance->context, site, 10);
    }
}

/* What must be added to cover a share of all the weight. Fails if no sites can. */
static int64_t
target_of(const McPairInstance *instance, double share)
{
    const McTerms *terms = &instance->terms;
    int64_t target = mc_target(terms, share, instance->sets->total + instance->out_of_reach);

    if (target > instance->sets->total)
        mc_fail(
            instance->context, MC_FAULT_ARGUMENT, "Ask for a smaller share, or add sites.",
            "no sites cover the share asked for: the most that they can cover is %.9g, and no site "
            "reaches demand %lld with its full weight",
            floor(1e9 * (terms->built + mc_weight(terms, instance->sets->total)) / terms->total) /
                1e9,
            (long long) instance->unreached);
    return target;
}

static void
state_question(McPairInstance *instance, McPairQuestion question)
{
    McModel *model = instance->sets->model;

    model->objective = question.objective;
    if (question.m < model->site_count)
        model->resources[MC_COUNT_ROW].most = (int64_t) question.m;
    if (isfinite(question.budget))
    {
        int64_t budget =
            (int64_t) (ldexp(question.budget, instance->cost_scale) * (1 + BUDGET_ROUNDING));

        model->resources[MC_COST_ROW].most = budget - budget % model->cost_divisor;
    }
    if (question.objective == MC_MOST_WEIGHT)
    {
        model->offset = instance->terms.built;
        return;
    }
    model->sense = MC_MINIMIZE;
    model->requirement = MC_REQUIRE_TARGET;
    model->target = target_of(instance, question.share);
    if (model->target > 0 && model->target == instance->sets->total)
        instance->cover = mc_sets_for_cover(instance->sets);
}

void
mc_pair_instance_open(McPairInstance *instance, McContext *context, const McPairRequest *request,
                      McPairQuestion question)
{
    const McPairs *pairs = &request->pairs;
    bool *usable = MC_NEW(context, bool, pairs->site_count);
    McVerdict miss = request->greedy ? MC_NOT_TRIED : MC_OUT_OF_WORK;
    bool by_cost = question.objective == MC_LEAST_COST;
    size_t demands;
    double gainable;

    mc_check_accuracy(context, request->eps, request->effort);
    if (!(question.budget >= 0))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "budget must be at least 0, not %s",
                MC_DIGITS(question.budget));
    *instance =
        (McPairInstance){.context = context,
                         .request = request,
                         .open = flag_existing(context, request),
                         .terms = {context, request->eps, mc_goal(request->eps, 0), 0,
                                   mc_pairs_total(context, pairs, &demands), 0, 0, miss, miss}};

    double most = instance->dearest =
        by_cost ? ample_cost(instance, usable, question.share) : question.budget;

    for (size_t site = 0; site < pairs->site_count; site++)
        usable[site] = !instance->open[site] && pairs->costs[site] - most <= BUDGET_ROUNDING * most;
    instance->sets = mc_sets_create(context, NULL, survey(instance, usable, &gainable));
    fill_matrix(instance, usable, demands);
    if (isfinite(most))
        scale_costs(instance, usable, most, by_cost ? GREEDY_EXCESS_BITS : 1);
    mc_sets_seal(instance->sets);
    mc_release(context, usable);
    state_question(instance, question);
}

void
mc_pair_instance_close(McPairInstance *instance)
{
    mc_sets_destroy(instance->cover);
    mc_sets_destroy(instance->sets);
    mc_release(instance->context, instance->open);
}

int64_t
mc_pair_cost(const McPairInstance *instance, const McChoice *choice)
{
    int64_t sum = 0;

    for (size_t i = 0; i < choice->count; i++)
    {
        double cost = ldexp(instance->request->pairs.costs[choice->sites[i]], instance->cost_scale);

        sum = mc_add_times(sum, 1, (int64_t) ceil(cost));
        mc_work_at(instance->context, i, 10);
    }
    return sum;
}

int64_t
mc_pair_budget_of(const McPairInstance *instance, const McChoice *choice)
{
    int64_t budget = (int64_t) ((double) mc_pair_cost(instance, choice) * (1 + BUDGET_ROUNDING));

    return budget - budget % instance->sets->model->cost_divisor;
}
