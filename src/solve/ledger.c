/*
 * ledger.c
 *    Recounting and ranking placements, and keeping the records.
 */
#include "solve/ledger.h"

#include <string.h>

#include "base/heap.h"
#include "shapes/centering.h"

/* Of the 1e-9 that eps = 0 allows, the rest is left for turning weights back into doubles. */
#define OPTIMUM_TOLERANCE 4e-10

/* Keeps "covered >= (1 - eps) * bound" true when the user works it out in doubles. */
#define GOAL_SAFETY 1e-11

/* What centring is charged, a shape and a point that it covers. */
#define CENTERING_WORK 4000
#define CENTERING_WORK_A_POINT 6

McLedger
mc_ledger_create(McContext *context, size_t most, int64_t total, int64_t granule)
{
    McLedger ledger = {context,
                       most,
                       granule,
                       MC_NEW_ZERO(context, int64_t, most + 1),
                       MC_NEW(context, int64_t, most + 1),
                       MC_NEW_ZERO(context, McRanking *, most + 1)};

    for (size_t k = 0; k <= most; k++)
        ledger.bounds[k] = k ? total : 0;
    return ledger;
}

static void
let_go(McContext *context, McRanking *ranking)
{
    if (ranking && --ranking->users == 0)
        mc_release(context, ranking);
}

void
mc_ledger_release(McLedger *ledger)
{
    for (size_t k = 0; ledger->rankings && k <= ledger->most; k++)
        let_go(ledger->context, ledger->rankings[k]);
    mc_release(ledger->context, ledger->covered);
    mc_release(ledger->context, ledger->bounds);
    mc_release(ledger->context, ledger->rankings);
}

/* Centred sites, with the blocks that each covers. */
typedef struct Offer
{
    McProblem *problem;
    McSites list;
    size_t *starts, start_capacity;
    McScan all;
    uint64_t *covered; /* a bit for each exact point */
} Offer;

/* The tools' scan holds the site's claims. Returns whether its outline misses any of them. */
static bool
add_site(Offer *offer, const McSite *site)
{
    McContext *context = offer->problem->context;
    McTools *tools = offer->problem->tools;
    McScan *all = &offer->all, *scan = &tools->scan;
    uint64_t missed = 0;

    (void) mc_outline(tools->shape, offer->problem->grid, site, scan);
    MC_RESERVE(context, all->blocks, all->capacity, all->count + scan->count);
    for (size_t i = 0; i < scan->count; i++)
    {
        all->blocks[all->count++] = scan->blocks[i];
        missed |= scan->blocks[i].near;
    }
    mc_sites_add(context, &offer->list, site);
    MC_RESERVE(context, offer->starts, offer->start_capacity, offer->list.count + 1);
    offer->starts[offer->list.count - 1] = all->count - scan->count;
    offer->starts[offer->list.count] = all->count;
    return missed != 0;
}

/* For each point that a site claims and no outline covers, adds a copy of the site that does. */
static void
add_sites_for_misses(Offer *offer)
{
    McTools *tools = offer->problem->tools;
    McGrid *grid = offer->problem->grid;
    uint64_t *marks = mc_marks_create(grid);

    mc_note_use(grid->context, MC_MISSED_CLAIMS);
    (void) mc_scan_mark(&offer->all, grid->exact.weights, marks);
    for (size_t site = 0, count = offer->list.count; site < count; site++)
        for (size_t i = offer->starts[site]; i < offer->starts[site + 1]; i++)
        {
            McBlock missed = offer->all.blocks[i];

            /* The order of a sleeping cell's points must not show in an answer. */
            missed.inside = missed.cell < grid->awake ? missed.near : 0;
            while ((missed.inside = mc_block_unmarked(&missed, marks)))
            {
                size_t point = missed.first + (size_t) __builtin_ctzll(missed.inside);
                McSite moved = mc_site_towards(tools->shape, &offer->list.sites[site],
                                               mc_grid_row(grid, point));

                mc_scan_claims(tools->shape, grid, &moved, &tools->scan);
                (void) add_site(offer, &moved);
                (void) mc_scan_mark(&tools->scan, grid->exact.weights, marks);
                missed.inside &= missed.inside - 1;
            }
        }
    mc_release(grid->context, marks);
}

static void
center_all(Offer *offer, const McSite *sites, size_t count)
{
    McTools *tools = offer->problem->tools;
    bool missed = false;

    for (size_t i = 0; i < count; i++)
    {
        McSite site = sites[i];

        mc_center(tools->shape, offer->problem->grid, &site, &tools->scan);
        missed |= add_site(offer, &site);
    }
    if (missed)
        add_sites_for_misses(offer);
}

/* The weight that a site adds. */
static int64_t
gain_of(const Offer *offer, size_t site)
{
    const int64_t *weights = offer->problem->grid->exact.weights;
    int64_t gain = 0;

    for (size_t i = offer->starts[site]; i < offer->starts[site + 1]; i++)
    {
        const McBlock *block = &offer->all.blocks[i];

        gain += mc_block_weight(weights, block->first, mc_block_unmarked(block, offer->covered));
        mc_work(offer->problem->context, 50);
    }
    return gain;
}

/* Lazy greedy among the sites. Writes the running totals; sites that add nothing are left out. */
static void
rank(Offer *offer, size_t count, McRanking *ranking, int64_t *totals)
{
    McContext *context = offer->problem->context;
    McHeap heap = {0};

    for (size_t i = 0; i < count; i++)
        mc_heap_push(context, &heap, gain_of(offer, i), i);
    totals[0] = 0;
    while (mc_heap_top(&heap) > 0)
    {
        McEntry entry = mc_heap_pop(context, &heap);
        int64_t gain = gain_of(offer, entry.number);

        if (gain < entry.key)
        {
            mc_heap_push(context, &heap, gain, entry.number);
            continue;
        }
        for (size_t i = offer->starts[entry.number]; i < offer->starts[entry.number + 1]; i++)
            mc_block_mark(&offer->all.blocks[i], offer->covered);
        totals[ranking->count + 1] = totals[ranking->count] + gain;
        ranking->sites[ranking->count++] = offer->list.sites[entry.number];
    }
    mc_release(context, heap.entries);
}

size_t
mc_ledger_offer(McLedger *ledger, McProblem *problem, const McSite *sites, size_t count)
{
    McContext *context = ledger->context;
    uint64_t work = context->work;
    Offer offer = {.problem = problem, .covered = mc_marks_create(problem->grid)};

    center_all(&offer, sites, count);
    count = offer.list.count;

    McRanking *ranking = mc_allocate(context, 1, sizeof *ranking + count * sizeof *sites);
    int64_t *totals = MC_NEW(context, int64_t, count + 1);

    ranking->users = 1;
    ranking->count = 0;
    rank(&offer, count, ranking, totals);
    for (size_t k = 1; k <= ledger->most; k++)
    {
        if (totals[MC_MIN(k, ranking->count)] <= ledger->covered[k])
            continue;
        ledger->covered[k] = totals[MC_MIN(k, ranking->count)];
        let_go(context, ledger->rankings[k]);
        ledger->rankings[k] = ranking;
        ranking->users++;
        MC_ASSERT(context, ledger->covered[k] <= ledger->bounds[k] || problem->grid->overlooked);
    }
    mc_work_settle(context, work + CENTERING_WORK * count +
                                CENTERING_WORK_A_POINT * mc_scan_size(&offer.all) + ledger->most);
    count = ranking->count;
    let_go(context, ranking);
    mc_release(context, totals);
    mc_release(context, offer.list.sites);
    mc_release(context, offer.starts);
    mc_release(context, offer.all.blocks);
    mc_release(context, offer.covered);
    return count;
}

void
mc_ledger_cap(McLedger *ledger, size_t m, int64_t bound)
{
    bound -= bound % ledger->granule;
    for (size_t k = m; k > 0 && ledger->bounds[k] > bound; k--)
        ledger->bounds[k] = bound;
}

void
mc_ledger_cap_all(McLedger *ledger, int64_t base, int64_t each)
{
    for (size_t k = 1; k <= ledger->most; k++)
    {
        mc_ledger_cap(ledger, k, mc_add_times(base, k, each));
        mc_work_at(ledger->context, k, 10);
    }
}

size_t
mc_ledger_sites(const McLedger *ledger, size_t m, const McSite **sites)
{
    const McRanking *ranking = ledger->rankings[m];

    *sites = ranking ? ranking->sites : NULL;
    return ranking ? MC_MIN(m, ranking->count) : 0;
}

McGoal
mc_goal(double eps, int64_t handicap)
{
    return (McGoal){fmax(eps / (1 - eps) * (1 - GOAL_SAFETY) - GOAL_SAFETY, OPTIMUM_TOLERANCE), 0,
                    handicap};
}

int64_t
mc_goal_bound(McGoal goal, int64_t covered)
{
    if (goal.ceiling != 0)
        return goal.ceiling - goal.handicap;
    return covered + (int64_t) fmin(goal.room * (double) covered, (double) (MC_HUGE - covered)) -
           goal.handicap;
}
