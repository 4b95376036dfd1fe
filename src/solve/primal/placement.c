/*
 * placement.c
 *    Adding, moving and removing shapes.
 */
#include "solve/primal/placement.h"

#include "base/heap.h"
#include "solve/primal/centering.h"

McPlacement
mc_placement_create(const McProblem *problem, const McLevel *level, const McSite *sites,
                    size_t count)
{
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;
    McPlacement placement = {
        .problem = problem,
        .level = level,
        .site_index = {.spacing = mc_rules_spacing(problem->oracle->allowed.rules)},
        .taken = MC_NEW_ZERO(context, uint32_t, level->count),
        .uncovered = MC_NEW(context, int64_t, grid->active)};

    mc_copy(context, placement.uncovered, grid->cell_weights,
            grid->active * sizeof *placement.uncovered);
    for (size_t i = 0; i < count; i++)
        (void) mc_placement_add(&placement, &sites[i]);
    return placement;
}

void
mc_placement_release(McPlacement *placement)
{
    mc_release(placement->problem->context, placement->list.sites);
    mc_site_index_release(&placement->site_index);
    mc_release(placement->problem->context, placement->taken);
    mc_release(placement->problem->context, placement->uncovered);
}

/* Puts one more shape, or one fewer, over some points of a block. */
static inline void
change(McPlacement *placement, const McBlock *block, uint64_t bits, bool adding)
{
    uint32_t *taken = placement->taken + block->first;
    const int64_t *weights = placement->level->weights + block->first;
    int64_t gain = 0;

    for (; bits; bits &= bits - 1)
    {
        int bit = __builtin_ctzll(bits);

        if (adding)
            gain += taken[bit]++ == 0 ? weights[bit] : 0;
        else
            gain -= --taken[bit] == 0 ? weights[bit] : 0;
    }
    placement->covered += gain;
    placement->uncovered[block->cell] -= gain;
}

static int64_t
change_all(McPlacement *placement, const McSite *site, bool adding)
{
    const McScan *scan = mc_problem_scan(placement->problem, placement->level, site, MC_INSIDE);
    int64_t before = placement->covered;

    (adding ? mc_site_index_add : mc_site_index_remove)(&placement->site_index, site);
    for (size_t i = 0; i < scan->count; i++)
        change(placement, &scan->blocks[i], scan->blocks[i].inside, adding);
    return placement->covered - before;
}

int64_t
mc_placement_add(McPlacement *placement, const McSite *site)
{
    const McProblem *problem = placement->problem;
    McRules *rules = problem->oracle->allowed.rules;
    McSite own = *site;

    /* The search's sites may be on the wrong side of an edge by rounding. */
    if (own.candidate < 0 && mc_rules_have_regions(rules) &&
        !mc_region_rule_admits(&rules->regions, own.center, false) &&
        mc_scan_size(mc_problem_scan(problem, &problem->grid->exact, site, MC_INSIDE)) > 0)
        (void) mc_center(problem, &own, problem->scan, &placement->site_index);
    if (!mc_rules_admit(rules, &own, &placement->site_index))
        return 0;
    mc_sites_add(placement->problem->context, &placement->list, &own);
    return change_all(placement, &own, true);
}

int64_t
mc_placement_remove(McPlacement *placement, size_t shape)
{
    McSite *sites = placement->list.sites;
    int64_t loss = -change_all(placement, &sites[shape], false);

    sites[shape] = sites[--placement->list.count];
    return loss;
}

void
mc_placement_move(McPlacement *placement, size_t shape, const McScan *before, const McSite *site)
{
    const McScan *after = mc_problem_scan(placement->problem, placement->level, site, MC_INSIDE);
    size_t j = 0;

    for (size_t i = 0; i < before->count; i++)
    {
        const McBlock *old = &before->blocks[i];
        uint64_t now = 0;

        for (; j < after->count && after->blocks[j].first < old->first; j++)
            change(placement, &after->blocks[j], after->blocks[j].inside, true);
        if (j < after->count && after->blocks[j].first == old->first)
            now = after->blocks[j++].inside;
        change(placement, old, old->inside & ~now, false);
        change(placement, old, now & ~old->inside, true);
    }
    for (; j < after->count; j++)
        change(placement, &after->blocks[j], after->blocks[j].inside, true);
    placement->list.sites[shape] = *site;
}

int64_t
mc_placement_loss(McPlacement *placement, size_t shape)
{
    const McScan *scan = mc_problem_scan(placement->problem, placement->level,
                                         &placement->list.sites[shape], MC_INSIDE);
    int64_t loss = 0;

    MC_EACH_POINT (point, scan, block->inside)
        loss += placement->taken[point] == 1 ? placement->level->weights[point] : 0;
    return loss;
}

void
mc_placement_trim(McPlacement *placement, size_t m)
{
    McContext *context = placement->problem->context;
    McSite *sites = placement->list.sites;
    bool *removed = MC_NEW_ZERO(context, bool, placement->list.count);
    McHeap heap = {0};
    size_t kept = 0;

    /* Removing a shape can only raise the others' losses, so stale keys are safe to check last. */
    for (size_t i = 0; i < placement->list.count; i++)
        mc_heap_push(context, &heap, -mc_placement_loss(placement, i), i);
    while (heap.count > m || (heap.count > 0 && mc_heap_top(&heap) == 0))
    {
        McEntry entry = mc_heap_pop(context, &heap);
        int64_t loss = mc_placement_loss(placement, entry.number);

        if (-loss < entry.key)
            mc_heap_push(context, &heap, -loss, entry.number);
        else
        {
            (void) change_all(placement, &sites[entry.number], false);
            removed[entry.number] = true;
        }
    }
    for (size_t i = 0; i < placement->list.count; i++)
        if (!removed[i])
            sites[kept++] = sites[i];
    placement->list.count = kept;
    mc_release(context, removed);
    mc_release(context, heap.entries);
}
