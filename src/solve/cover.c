/*
 * cover.c
 *    Adding, moving and removing shapes.
 */
#include "solve/cover.h"

#include "base/heap.h"

McCover
mc_cover_create(McProblem *problem, const McLevel *level, const McSite *sites, size_t count)
{
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;
    McCover cover = {.problem = problem,
                     .level = level,
                     .taken = MC_NEW_ZERO(context, uint32_t, level->count),
                     .uncovered = MC_NEW(context, int64_t, grid->awake)};

    mc_copy(context, cover.uncovered, grid->cell_weights, grid->awake * sizeof *cover.uncovered);
    for (size_t i = 0; i < count; i++)
        (void) mc_cover_add(&cover, &sites[i]);
    return cover;
}

void
mc_cover_release(McCover *cover)
{
    mc_release(cover->problem->context, cover->list.sites);
    mc_release(cover->problem->context, cover->taken);
    mc_release(cover->problem->context, cover->uncovered);
}

/* Puts one more shape, or one fewer, over some points of a block. */
static inline void
change(McCover *cover, const McBlock *block, uint64_t bits, bool adding)
{
    uint32_t *taken = cover->taken + block->first;
    const int64_t *weights = cover->level->weights + block->first;
    int64_t gain = 0;

    for (; bits; bits &= bits - 1)
    {
        int bit = __builtin_ctzll(bits);

        if (adding)
            gain += taken[bit]++ == 0 ? weights[bit] : 0;
        else
            gain -= --taken[bit] == 0 ? weights[bit] : 0;
    }
    cover->covered += gain;
    cover->uncovered[block->cell] -= gain;
}

static int64_t
change_all(McCover *cover, const McSite *site, bool adding)
{
    const McScan *scan = mc_problem_scan(cover->problem, cover->level, site, MC_INSIDE);
    int64_t before = cover->covered;

    for (size_t i = 0; i < scan->count; i++)
        change(cover, &scan->blocks[i], scan->blocks[i].inside, adding);
    return cover->covered - before;
}

int64_t
mc_cover_add(McCover *cover, const McSite *site)
{
    mc_sites_add(cover->problem->context, &cover->list, site);
    return change_all(cover, site, true);
}

int64_t
mc_cover_remove(McCover *cover, size_t shape)
{
    McSite *sites = cover->list.sites;
    int64_t loss = -change_all(cover, &sites[shape], false);

    sites[shape] = sites[--cover->list.count];
    return loss;
}

void
mc_cover_move(McCover *cover, size_t shape, const McScan *before, const McSite *site)
{
    const McScan *after = mc_problem_scan(cover->problem, cover->level, site, MC_INSIDE);
    size_t j = 0;

    for (size_t i = 0; i < before->count; i++)
    {
        const McBlock *old = &before->blocks[i];
        uint64_t now = 0;

        for (; j < after->count && after->blocks[j].first < old->first; j++)
            change(cover, &after->blocks[j], after->blocks[j].inside, true);
        if (j < after->count && after->blocks[j].first == old->first)
            now = after->blocks[j++].inside;
        change(cover, old, old->inside & ~now, false);
        change(cover, old, now & ~old->inside, true);
    }
    for (; j < after->count; j++)
        change(cover, &after->blocks[j], after->blocks[j].inside, true);
    cover->list.sites[shape] = *site;
}

int64_t
mc_cover_loss(McCover *cover, size_t shape)
{
    const McScan *scan =
        mc_problem_scan(cover->problem, cover->level, &cover->list.sites[shape], MC_INSIDE);
    int64_t loss = 0;

    MC_EACH_POINT (point, scan, block->inside)
        loss += cover->taken[point] == 1 ? cover->level->weights[point] : 0;
    return loss;
}

void
mc_cover_trim(McCover *cover, size_t m)
{
    McContext *context = cover->problem->context;
    McSite *sites = cover->list.sites;
    bool *removed = MC_NEW_ZERO(context, bool, cover->list.count);
    McHeap heap = {0};
    size_t kept = 0;

    /* Removing a shape can only raise the others' losses, so stale keys are safe to check last. */
    for (size_t i = 0; i < cover->list.count; i++)
        mc_heap_push(context, &heap, -mc_cover_loss(cover, i), i);
    while (heap.count > m || (heap.count > 0 && mc_heap_top(&heap) == 0))
    {
        McEntry entry = mc_heap_pop(context, &heap);
        int64_t loss = mc_cover_loss(cover, entry.number);

        if (-loss < entry.key)
            mc_heap_push(context, &heap, -loss, entry.number);
        else
        {
            (void) change_all(cover, &sites[entry.number], false);
            removed[entry.number] = true;
        }
    }
    for (size_t i = 0; i < cover->list.count; i++)
        if (!removed[i])
            sites[kept++] = sites[i];
    cover->list.count = kept;
    mc_release(context, removed);
    mc_release(context, heap.entries);
}
