/*
 * single.c
 *    Tiles are searched in order of the weight they reach, until the next cannot beat the best.
 */
#define MC_TRUSTED
#include "proof/bounds/single.h"

#include "base/heap.h"

void
mc_single_bound_by_tiles(McRecord *record)
{
    const McGrid *grid = record->problem->grid;
    int64_t heaviest = 0;

    for (size_t tile = 0; tile < grid->tiles.count; tile++)
    {
        heaviest = MC_MAX(heaviest, mc_tile_weight(&grid->tiles, grid->cell_weights, tile));
        mc_work_at(grid->context, tile, 5);
    }
    mc_record_cap_each(record, heaviest);
}

/* Returns a bound on the query's weights. Each record is offered, so stopping early loses none. */
static int64_t
search_tiles(McRecord *record, McQuery query)
{
    McContext *context = record->problem->context;
    const McGrid *grid = record->problem->grid;
    int64_t best = record->covered[1], bound = 0;
    McHeap heap = {0};

    for (size_t tile = 0; tile < grid->tiles.count; tile++)
        mc_heap_push(context, &heap, mc_tile_weight(&grid->tiles, grid->cell_weights, tile), tile);
    for (;;)
    {
        query.floor = best + (int64_t) ((double) best * query.tolerance);
        if (mc_heap_top(&heap) <= query.floor || (best > 0 && mc_out_of_work(context)))
            break;

        McFound found =
            mc_search(record->problem->tree, &query, mc_heap_pop(context, &heap).number);

        bound = MC_MAX(bound, found.bound);
        if (found.weight > best && (best == 0 || !mc_out_of_work(context)))
        {
            (void) mc_record_offer(record, &found.site, 1);
            best = MC_MAX(found.weight, record->covered[1]);
        }
    }
    bound = MC_MAX(bound, mc_heap_top(&heap));
    mc_release(context, heap.entries);
    return bound;
}

void
mc_single_search(McRecord *record, const McLevel *level, double tolerance, bool by_paper)
{
    const McProblem *problem = record->problem;
    McQuery query = {.weighing = mc_problem_weighing(problem, level, MC_INSIDE),
                     .tolerance = tolerance,
                     .deadline = problem->context->work_limit,
                     .by_paper = by_paper};

    if (level->kind == MC_LEVEL_SKETCH)
        MC_FAIL_INTERNAL(problem->context, "a sketch gives no bound");

    /* With extents, the shape that holds most and the one that touches most are not the same. */
    if (problem->grid->source.view->extents)
        (void) search_tiles(record, query);
    query.weighing.predicate = MC_TOUCH;
    mc_record_cap_each(record, search_tiles(record, query));
}
