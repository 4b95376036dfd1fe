/*
 * record.c
 *    Keeping the entries of a record. An offer is stored once, and shared by the entries that its
 *    prefixes hold.
 */
#define MC_TRUSTED
#include "proof/record.h"

typedef struct McSolution
{
    size_t users, count;
    int64_t sites[]; /* of any type */
} McSolution;

void
mc_record_start(McRecord *record, int64_t first_bound)
{
    McContext *context = record->context;

    record->covered = MC_NEW_ZERO(context, int64_t, record->most + 1);
    record->bounds = MC_NEW(context, int64_t, record->most + 1);
    record->solutions = MC_NEW_ZERO(context, McSolution *, record->most + 2);
    record->objective = MC_MOST_WEIGHT;
    for (size_t k = 0; k <= record->most; k++)
        record->bounds[k] = k ? first_bound : 0;
}

/* Puts a solution, or NULL, in the place of an entry's. */
static void
replace(McRecord *record, size_t entry, McSolution *solution)
{
    McSolution *old = record->solutions[entry];

    if (solution)
        solution->users++;
    if (old && --old->users == 0)
        mc_release(record->context, old);
    record->solutions[entry] = solution;
}

void
mc_record_destroy(McRecord *record)
{
    for (size_t entry = 0; entry <= record->most + 1; entry++)
        replace(record, entry, NULL);
    mc_release(record->context, record->covered);
    mc_release(record->context, record->bounds);
    mc_release(record->context, record->solutions);
    mc_release(record->context, record);
}

/* The numbers of sites that are enough, and that are needed, follow from the entries. */
static void
count_sites(McRecord *record)
{
    if (record->objective != MC_FEWEST_SITES)
        return;

    size_t enough = mc_record_first(record, record->covered, record->target.weight);

    record->spent = enough <= record->most ? (int64_t) enough : MC_HUGE;
    mc_record_raise_least(
        record, (int64_t) mc_record_first(record, record->bounds,
                                          record->target.weight - record->target.uncertain));
}

void
mc_record_require(McRecord *record, McObjective objective, McTarget target)
{
    record->objective = objective;
    record->target = target;
    record->spent = target.weight > 0 ? MC_HUGE : 0;
    record->least = 0;
    count_sites(record);
}

static McSolution *
solution_of(McContext *context, McOffer offer, size_t count)
{
    McSolution *solution = mc_allocate(context, 1, sizeof *solution + count * offer.size);

    *solution = (McSolution){0, count};
    if (count > 0)
        memcpy(solution->sites, offer.sites, count * offer.size);
    return solution;
}

void
mc_record_keep(McRecord *record, McOffer offer)
{
    size_t affordable = offer.count, enough = 0;
    McSolution *solution = NULL;

    while (offer.costs && offer.costs[affordable] > record->budget)
        affordable--;
    for (size_t k = 1; k <= record->most; k++)
    {
        if (offer.totals[MC_MIN(k, affordable)] <= record->covered[k])
            continue;
        record->covered[k] = offer.totals[MC_MIN(k, affordable)];
        solution = solution ? solution : solution_of(record->context, offer, affordable);
        replace(record, k, solution);
        MC_ASSERT(record->context, record->covered[k] <= mc_record_bound(record, k));
    }
    mc_work(record->context, record->most);
    count_sites(record);
    if (record->objective != MC_LEAST_COST || !offer.costs ||
        offer.totals[offer.count] < record->target.weight)
        return;
    while (offer.totals[enough] < record->target.weight)
        enough++;
    if (offer.costs[enough] >= record->spent)
        return;
    record->spent = offer.costs[enough];
    replace(record, record->most + 1, solution_of(record->context, offer, enough));
    MC_ASSERT(record->context, record->least <= record->spent);
}

size_t
mc_record_solution(const McRecord *record, size_t m, const void **sites)
{
    const McSolution *solution = record->solutions[m];

    *sites = solution ? solution->sites : NULL;
    return solution ? MC_MIN(m, solution->count) : 0;
}

size_t
mc_record_cheapest(const McRecord *record, const void **sites)
{
    const McSolution *solution = record->solutions[record->most + 1];

    if (record->objective == MC_FEWEST_SITES && record->spent < MC_HUGE)
        return mc_record_solution(record, (size_t) record->spent, sites);
    *sites = solution ? solution->sites : NULL;
    return solution ? solution->count : 0;
}

void
mc_record_cap(McRecord *record, size_t m, int64_t bound)
{
    bound -= bound % record->divisor;
    if (m == 0 || record->bounds[m] <= bound)
        return;
    for (size_t k = m; k > 0 && record->bounds[k] > bound; k--)
    {
        record->bounds[k] = bound;
        MC_ASSERT(record->context, record->covered[k] <= bound || record->pruned > 0);
    }
    count_sites(record);
}

void
mc_record_cap_each(McRecord *record, int64_t bound)
{
    for (size_t k = 1; k <= record->most; k++)
    {
        mc_record_cap(record, k, mc_add_times(0, k, bound));
        mc_work_at(record->context, k, 10);
    }
}

void
mc_record_raise_least(McRecord *record, int64_t least)
{
    record->least = MC_MAX(record->least, least);
    MC_ASSERT(record->context, record->least <= record->spent);
}

int64_t
mc_record_bound(const McRecord *record, size_t m)
{
    int64_t bound = record->bounds[MC_MIN(m, record->most)];

    if (m > record->valid_for)
        MC_FAIL_INTERNAL(record->context, "the bounds do not hold for %zu sites", m);
    if (record->pruned > 0 && m > record->most)
        return record->all;
    for (size_t outside = 1; record->pruned > 0 && outside <= m; outside++)
        bound = MC_MAX(bound, mc_add_times(record->bounds[m - outside], outside, record->pruned));
    return MC_MIN(bound, record->all);
}

size_t
mc_record_first(const McRecord *record, const int64_t *entries, int64_t target)
{
    size_t first = 0, end = record->most + 1;

    while (first < end)
    {
        size_t middle = first + (end - first) / 2;

        if (entries[middle] < target)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}
