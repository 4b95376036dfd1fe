/*
 * recount.c
 *    Nothing about a site is taken on trust but its centre.
 */
#include "proof/recount.h"

#include "base/heap.h"
#include "oracle/outline.h"

/* A move brings in few new points, so the moves soon end; this is a guard. */
#define MOVES_MOST 16

/* What a recount is charged, a shape and a point: its true work depends on the order of the rows.
 */
#define RECOUNT_WORK 4000
#define RECOUNT_WORK_A_POINT 6

/* Sites, with the blocks that each covers. */
typedef struct Offer
{
    const McProblem *problem;
    McSites list;
    McSiteIndex site_index; /* all the sites, including those that are not in the list yet */
    size_t *starts, start_capacity;
    McScan all;
    uint64_t *covered; /* a bit for each exact point */
} Offer;

/* The problem's scan holds the site's claims. Returns whether its outline misses any of them. */
static bool
add_site(Offer *offer, const McSite *site)
{
    McContext *context = offer->problem->context;
    McScan *all = &offer->all, *scan = offer->problem->scan;
    uint64_t missed = 0;

    (void) mc_outline(offer->problem->oracle, offer->problem->grid, site, scan);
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
    McGrid *grid = offer->problem->grid;
    uint64_t *marks = mc_marks_create(grid);

    mc_note_use(grid->context, MC_MISSED_CLAIMS);
    (void) mc_scan_mark(&offer->all, grid->exact.weights, marks);
    for (size_t site = 0, count = offer->list.count; site < count; site++)
        for (size_t i = offer->starts[site]; i < offer->starts[site + 1]; i++)
        {
            McBlock missed = offer->all.blocks[i];

            /* The order of an inactive cell's points must not show in an answer. */
            missed.inside = missed.cell < grid->active ? missed.near : 0;
            while ((missed.inside = mc_block_unmarked(&missed, marks)))
            {
                size_t point = missed.first + (size_t) __builtin_ctzll(missed.inside);
                McSite moved = mc_site_towards(offer->problem->oracle->shape,
                                               &offer->list.sites[site], mc_grid_row(grid, point));

                missed.inside &= missed.inside - 1;
                if (!mc_rules_admit(offer->problem->oracle->allowed.rules, &moved,
                                    &offer->site_index))
                    continue;
                mc_site_index_add(&offer->site_index, &moved);
                mc_scan_claims(offer->problem->oracle, grid, &moved, offer->problem->scan);
                (void) add_site(offer, &moved);
                (void) mc_scan_mark(offer->problem->scan, grid->exact.weights, marks);
            }
        }
    mc_release(grid->context, marks);
}

/* Whether a site keeps the rules, or does after the mover has had its say. */
static bool
make_good(const Offer *offer, McMover mover, McSite *site)
{
    const McProblem *problem = offer->problem;
    const McAllowed *allowed = &problem->oracle->allowed;

    if (mc_rules_admit(allowed->rules, site, &offer->site_index))
        return true;
    if (site->candidate >= 0 || !mc_site_is_mapped(site))
        return false;
    mc_scan_claims(problem->oracle, problem->grid, site, problem->scan);
    if (mc_scan_size(problem->scan) == 0 ||
        !mover(problem, site, problem->scan, &offer->site_index))
        return false;
    *site = mc_allowed_site(allowed, site);
    return mc_rules_admit(allowed->rules, site, &offer->site_index);
}

/* The sites that keep the rules, each beside those before it. */
static McSites
admit(Offer *offer, McMover mover, const McSite *sites, size_t count)
{
    const McOracle *oracle = offer->problem->oracle;
    McSites kept = {0};

    for (size_t i = 0; i < count; i++)
    {
        McSite site = mc_allowed_site(&oracle->allowed, &sites[i]);

        if (!make_good(offer, mover, &site))
            continue;
        mc_sites_add(oracle->context, &kept, &site);
        mc_site_index_add(&offer->site_index, &site);
    }
    return kept;
}

/* Each move may bring in new points, and so call for another. Leaves the claims in the scan. */
static McSite
settle(const McProblem *problem, McMover mover, McSite site, const McSiteIndex *others)
{
    size_t claimed = 0;

    for (int move = 1;; move++)
    {
        McSite proposed = site;

        mc_scan_claims(problem->oracle, problem->grid, &site, problem->scan);
        if (site.candidate >= 0 || move == MOVES_MOST || mc_scan_size(problem->scan) <= claimed ||
            !mover(problem, &proposed, problem->scan, others))
            return site;
        proposed = mc_allowed_site(&problem->oracle->allowed, &proposed);
        if (!mc_rules_admit(problem->oracle->allowed.rules, &proposed, others))
            return site;
        claimed = mc_scan_size(problem->scan);
        site = proposed;
    }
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
rank(Offer *offer, size_t count, McSites *ranking, int64_t *totals)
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

McSites
mc_recount(const McProblem *problem, McMover mover, const McSite *sites, size_t count,
           int64_t **totals)
{
    McContext *context = problem->context;
    uint64_t work = context->work;
    Offer offer = {.problem = problem,
                   .site_index = {.spacing = mc_rules_spacing(problem->oracle->allowed.rules)},
                   .covered = mc_marks_create(problem->grid)};
    bool missed = false;

    McSites kept = admit(&offer, mover, sites, count);

    for (size_t i = 0; i < kept.count; i++)
    {
        mc_site_index_remove(&offer.site_index, &kept.sites[i]);

        McSite site = settle(problem, mover, kept.sites[i], &offer.site_index);

        mc_site_index_add(&offer.site_index, &site);
        missed |= add_site(&offer, &site);
    }
    mc_release(context, kept.sites);
    if (missed)
        add_sites_for_misses(&offer);
    count = offer.list.count;

    McSites ranking = {.sites = MC_NEW(context, McSite, count), .capacity = count};

    *totals = MC_NEW(context, int64_t, count + 1);
    rank(&offer, count, &ranking, *totals);
    mc_work_settle(context,
                   work + RECOUNT_WORK * count + RECOUNT_WORK_A_POINT * mc_scan_size(&offer.all));
    mc_release(context, offer.list.sites);
    mc_site_index_release(&offer.site_index);
    mc_release(context, offer.starts);
    mc_release(context, offer.all.blocks);
    mc_release(context, offer.covered);
    return ranking;
}
