/*
 * greedy.c
 *    Lazy greedy over tiles.
 *
 * Gains only fall, so a tile's last known gain ranks it, starting from all the weight that it
 * reaches. Only the tile on top is searched, and most never are.
 */
#include "solve/primal/greedy.h"

#include "base/heap.h"

/* A search gives up on a tile that cannot come this close to the runner-up, and saves its time. */
#define GREEDY_FLOOR_FRACTION 0.75

/* A tile's best shape, good for as long as the weight within its reach stays the same. */
typedef struct Finding
{
    McSite site;
    size_t tile, placed; /* and how many shapes there were */
    int64_t uncovered;
} Finding;

typedef struct Greedy
{
    McPlacement *placement;
    McQuery query;
    McHeap heap; /* numbers from the tiles' count up are findings */
    Finding *findings;
    size_t count, capacity;
} Greedy;

/* Puts a tile back in the queue, under a better key. `slot` is a finding that may be reused. */
static void
review(Greedy *greedy, size_t tile, int64_t key, size_t slot)
{
    const McProblem *problem = greedy->placement->problem;
    int64_t uncovered = mc_tile_weight(&problem->grid->tiles, greedy->placement->uncovered, tile);

    if (uncovered < mc_heap_top(&greedy->heap) || uncovered == 0)
    {
        mc_heap_push(problem->context, &greedy->heap, MC_MIN(key, uncovered), tile);
        return;
    }
    greedy->query.floor = (int64_t) (GREEDY_FLOOR_FRACTION * (double) mc_heap_top(&greedy->heap));

    McFound found = mc_search(problem->tree, &greedy->query, tile);

    if (found.weight <= greedy->query.floor)
    {
        mc_heap_push(problem->context, &greedy->heap, MC_MIN(found.bound, greedy->query.floor),
                     tile);
        return;
    }
    if (slot == greedy->count)
        MC_RESERVE(problem->context, greedy->findings, greedy->capacity, ++greedy->count);
    greedy->findings[slot] = (Finding){found.site, tile, greedy->placement->list.count, uncovered};
    mc_heap_push(problem->context, &greedy->heap, found.weight, problem->grid->tiles.count + slot);
}

int64_t
mc_greedy_fill(McPlacement *placement, size_t m, int64_t enough, McAccuracy accuracy)
{
    McContext *context = placement->problem->context;
    const McGrid *grid = placement->problem->grid;
    Greedy greedy = {.placement = placement, .query = mc_greedy_query(placement, accuracy)};
    int64_t last = 0;

    for (size_t tile = 0; tile < grid->tiles.count && placement->list.count < m; tile++)
        mc_heap_push(context, &greedy.heap,
                     mc_tile_weight(&grid->tiles, placement->uncovered, tile), tile);
    while (placement->list.count < m && placement->covered < enough &&
           mc_heap_top(&greedy.heap) > 0)
    {
        McEntry top = mc_heap_pop(context, &greedy.heap);

        if (top.number < grid->tiles.count)
        {
            review(&greedy, top.number, top.key, greedy.count);
            continue;
        }

        size_t slot = top.number - grid->tiles.count;
        Finding finding = greedy.findings[slot];

        if (finding.uncovered == mc_tile_weight(&grid->tiles, placement->uncovered, finding.tile))
        {
            size_t placed = placement->list.count;
            int64_t gain = mc_placement_add(placement, &finding.site);
            bool refused = placement->list.count == placed;

            if (gain == 0 && !refused)
                (void) mc_placement_remove(placement, placed);

            /* Rounding can promise what is not there. Unless a later shape is in the way, the tile
             * is given up. */
            if (gain == 0 && (!refused || finding.placed == placed))
                continue;
            last = refused ? last : gain;
        }
        review(&greedy, finding.tile, top.key, slot);
    }
    mc_release(context, greedy.heap.entries);
    mc_release(context, greedy.findings);
    return last;
}
