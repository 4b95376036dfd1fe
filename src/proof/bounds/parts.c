/*
 * parts.c
 *    Giving each part its rows, and dealing the shapes by a knapsack.
 */
#define MC_TRUSTED
#include "proof/bounds/parts.h"

#include "base/sort.h"
#include "points/grid/build.h"
#include "proof/bounds/knapsack.h"

McParts *
mc_parts_create(const McProblem *problem, uint32_t *part_of, size_t count, size_t most)
{
    McContext *context = problem->context;
    const McLevel *exact = &problem->grid->exact;
    McParts *parts = MC_NEW(context, McParts, 1);
    McPair *order = MC_NEW(context, McPair, count);
    uint32_t *ranks = MC_NEW_ZERO(context, uint32_t, count);

    *parts = (McParts){.problem = problem,
                       .most = most,
                       .part_of = part_of,
                       .rows = MC_NEW(context, uint32_t, exact->count),
                       .weights = MC_NEW(context, int64_t, exact->count),
                       .parts = MC_NEW_ZERO(context, McPart, count),
                       .count = count};
    for (size_t i = 0; i < count; i++)
        order[i] = (McPair){UINT64_MAX, i};
    for (size_t point = 0; point < exact->count; point++)
    {
        order[part_of[point]].key -= (uint64_t) exact->weights[point];
        ranks[part_of[point]]++;
        mc_work_at(context, point, 3);
    }
    mc_sort_pairs(context, order, count);
    for (size_t i = 0, first = 0; i < count; i++)
    {
        parts->parts[i].first = first;
        parts->parts[i].unopened[1] = (int64_t) ~order[i].key;
        first += ranks[order[i].value];
        ranks[order[i].value] = (uint32_t) i;
        mc_work_at(context, i, 20);
    }
    for (size_t point = 0; point < exact->count; point++)
    {
        McPart *part = &parts->parts[part_of[point] = ranks[part_of[point]]];

        parts->rows[part->first + part->count] = mc_grid_row(problem->grid, point);
        parts->weights[part->first + part->count++] = exact->weights[point];
        mc_work_at(context, point, 10);
    }
    mc_release(context, order);
    mc_release(context, ranks);
    return parts;
}

void
mc_parts_destroy(McParts *parts)
{
    McContext *context = parts->problem->context;

    for (size_t i = 0; i < parts->opened; i++)
    {
        mc_parts_close(parts, i);
        mc_record_destroy(parts->parts[i].record);
        mc_work(context, 200);
    }
    mc_release(context, parts->part_of);
    mc_release(context, parts->rows);
    mc_release(context, parts->weights);
    mc_release(context, parts->parts);
    mc_release(context, parts->kept);
    mc_release(context, parts);
}

McRecord *
mc_parts_open(McParts *parts, McMover mover)
{
    McPart *part = &parts->parts[parts->opened++];
    McSource source = parts->problem->grid->source;
    McTileFilter filter = {(int64_t) parts->most, mc_oracle_pieces(parts->problem->oracle), 0};

    source.count = part->count;
    source.rows = parts->rows + part->first;
    source.weights = parts->weights + part->first;
    part->problem = *parts->problem;
    part->problem.grid = mc_grid_create(parts->problem->context, &source, filter);
    return part->record = mc_record_create(&part->problem, parts->most, mover);
}

void
mc_parts_close(McParts *parts, size_t part)
{
    if (parts->parts[part].problem.grid)
        mc_grid_destroy(parts->parts[part].problem.grid);
    parts->parts[part].problem.grid = NULL;
}

/* Lists the parts that can matter. Of those that are not open, the m heaviest stand for all. */
static void
screen(McParts *parts, size_t m)
{
    McContext *context = parts->problem->context;
    size_t count = MC_MIN(parts->count, parts->opened + m);
    int64_t *least = MC_NEW(context, int64_t, 2 * count), *most = least + count;

    parts->kept = mc_resize(context, parts->kept, 2 * count, sizeof *parts->kept);
    parts->shapes = parts->kept + count;
    for (size_t i = 0; i < count; i++)
    {
        const McPart *part = &parts->parts[i];

        least[i] = part->record ? part->record->covered[1] : 0;
        most[i] = part->record ? part->record->bounds[1] : part->unopened[1];
        mc_work_at(context, i, 20);
    }
    parts->kept_count = mc_knapsack_screen(context, least, most, count, m, parts->kept);
    mc_release(context, least);
}

static McAllocation
deal(McParts *parts, size_t m, bool by_bounds, double tolerance)
{
    McContext *context = parts->problem->context;
    McProfile *profiles = MC_NEW(context, McProfile, parts->kept_count);

    for (size_t i = 0; i < parts->kept_count; i++)
    {
        const McPart *part = &parts->parts[parts->kept[i]];
        const McRecord *record = part->record;

        profiles[i] = record
                          ? (McProfile){by_bounds ? record->bounds : record->covered, record->most}
                          : (McProfile){part->unopened, by_bounds};
    }

    McAllocation allocation =
        mc_knapsack_solve(context, profiles, parts->kept_count, m, tolerance, parts->shapes);

    mc_release(context, profiles);
    return allocation;
}

int64_t
mc_parts_deal(McParts *parts, size_t m, double tolerance, McSites *sites)
{
    MC_ASSERT(parts->problem->context, m > 0 && m <= parts->most);
    screen(parts, m);

    int64_t covered = deal(parts, m, false, tolerance).value;

    sites->count = 0;
    for (size_t i = 0; i < parts->kept_count; i++)
    {
        const McSite *own;
        size_t count = parts->shapes[i] ? mc_record_sites(parts->parts[parts->kept[i]].record,
                                                          parts->shapes[i], &own)
                                        : 0;

        for (size_t j = 0; j < count; j++)
            mc_sites_add(parts->problem->context, sites, &own[j]);
    }
    parts->m = m;
    parts->bound = deal(parts, m, true, tolerance).bound;
    parts->bound -= parts->bound % parts->problem->grid->weight.divisor;
    return covered;
}
