/*
 * exclusion.c
 *    Tiles are gathered, best first, into cliques: boxes in which any two centres clash.
 */
#define MC_TRUSTED
#include "proof/bounds/exclusion.h"

#include "base/heap.h"

/* A box of tiles, by their addresses. */
typedef struct Clique
{
    McAddress low, high;
} Clique;

/* Rounding can put a centre outside its tile, though never by a quarter of one. */
static bool
is_clique(const McSpacing *spacing, Clique clique)
{
    double square = 0;

    for (int axis = 0; axis < spacing->shape->frame.dimensions; axis++)
    {
        double side = (double) clique.high.at[axis] - (double) clique.low.at[axis] + 1.5;

        square += side * side;
    }
    return mc_spacing_judge(spacing, (double[3]){0, 0, 0}, sqrt(square)) == MC_BEYOND;
}

static bool
join(const McSpacing *spacing, Clique *clique, McAddress tile)
{
    Clique wider;

    for (int axis = 0; axis < 3; axis++)
    {
        wider.low.at[axis] = MC_MIN(clique->low.at[axis], tile.at[axis]);
        wider.high.at[axis] = MC_MAX(clique->high.at[axis], tile.at[axis]);
    }
    if (!is_clique(spacing, wider))
        return false;
    *clique = wider;
    return true;
}

/* No clique has a better shape than its first tile, so k shapes hold at most the first k of those.
 */
void
mc_exclusion_bound(McRecord *record, double tolerance)
{
    const McProblem *problem = record->problem;
    const McSpacing *spacing = mc_rules_spacing(problem->oracle->allowed.rules);
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;

    if (!spacing || !is_clique(spacing, (Clique){0}) || !mc_uses(context, MC_TILE_CLIQUES))
        return;

    McQuery query = {
        mc_problem_weighing(problem, &grid->exact, MC_TOUCH), 0, tolerance, 0, 0, false};
    Clique *cliques = MC_NEW(context, Clique, MC_MIN(record->most, grid->tiles.count));
    McHeap heap = {0}; /* a number is a tile's, doubled, and odd once it has been searched */
    size_t count = 0;
    int64_t sum = 0;

    for (size_t tile = 0; tile < grid->tiles.count; tile++)
        mc_heap_push(context, &heap, mc_tile_weight(&grid->tiles, grid->cell_weights, tile),
                     2 * tile);
    while (count < record->most && mc_heap_top(&heap) > 0)
    {
        McEntry top = mc_heap_pop(context, &heap);
        McAddress address = mc_tile_address(&grid->tiles, &grid->cells, top.number / 2);
        size_t joined = 0;

        while (joined < count && !join(spacing, &cliques[joined], address))
            joined++;
        if (joined < count)
            continue;
        if (top.number % 2 == 0)
        {
            int64_t bound = mc_search(problem->tree, &query, top.number / 2).bound;

            mc_heap_push(context, &heap, MC_MIN(bound, top.key), top.number + 1);
            continue;
        }
        cliques[count++] = (Clique){address, address};
        mc_record_cap(record, count, sum = mc_add_times(sum, 1, top.key));
    }
    mc_record_cap(record, record->most, sum);
    mc_release(context, heap.entries);
    mc_release(context, cliques);
}
