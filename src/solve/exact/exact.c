/*
 * exact.c
 *    A list of all the columns is kept. One that multipliers have shortened is used once.
 */
#include "solve/exact/exact.h"

/* What the pass before listing may add to the price. It widens the list by m times as much. */
#define LISTING_TOLERANCE 1e-3

/* What a candidate's column costs for each cell around it, beside one operation a point. */
#define LISTING_WORK_A_CELL 100

void
mc_exact_release(McExact *exact)
{
    mc_set_search_destroy(exact->search);
    mc_columns_destroy(exact->list);
    *exact = (McExact){0};
}

/* These three return whether the branching was complete. */
static bool
branch(const McColumnList *list, const McAim *aim, const double *fractions, double price,
       uint64_t allowance)
{
    McSetAim own = {{aim->m, MC_HUGE}, aim->goal, aim->record->covered[aim->m], MC_HUGE};
    McChoice found = {0};
    bool complete = mc_sets_branch(list->record, own, fractions, price, allowance, &found);

    mc_columns_conclude(list, &found, aim->record);
    mc_release(aim->problem->context, found.sites);
    return complete;
}

static bool
branch_on_all(McExact *exact, const McAim *aim, McPredicate predicate, uint64_t allowance)
{
    exact->list = exact->list ? exact->list : mc_columns_all(aim->record, predicate, allowance);

    bool complete =
        exact->list && branch(exact->list, aim, NULL, (double) mc_aim_margin(aim), allowance);

    if (mc_aim_has_extents(aim))
        mc_exact_release(exact);
    return complete;
}

static bool
branch_on_reduced(McColumnPool *pool, const McAim *aim, McPredicate predicate, uint64_t allowance)
{
    McContext *context = aim->problem->context;
    const McLevel *level = &aim->problem->grid->exact;
    McMultipliers *multipliers = mc_pool_multipliers(pool, level);
    double price = pool->master.price;
    McColumnList *list = NULL;
    bool complete = false;

    if (mc_pool_price(pool, multipliers, LISTING_TOLERANCE, true))
        list = mc_columns_reduced(
            multipliers, (int64_t) fmin(price * (1 + LISTING_TOLERANCE), (double) MC_HUGE), aim->m,
            MC_MAX(mc_aim_need(aim), aim->record->covered[aim->m]), predicate, allowance);
    if (list)
    {
        double *fractions = MC_NEW(context, double, level->count);

        for (size_t point = 0; point < level->count; point++)
        {
            fractions[point] = (double) multipliers->values[point] / (double) level->weights[point];
            mc_work_at(context, point, 3);
        }
        complete = branch(list, aim, fractions, price, allowance);
        mc_release(context, fractions);
        mc_columns_destroy(list);
    }
    mc_multipliers_destroy(multipliers);
    return complete;
}

McStatus
mc_exact_step(McExact *exact, const McAim *aim, McColumnPool *pool, uint64_t allowance)
{
    bool reduced =
        pool && !exact->list && mc_wants(aim->problem->context, MC_REDUCED_COST_FIXING, true);
    bool complete = true;

    /* With extents, placements and bounds are two problems, and both may be solved in vain. */
    for (int touch = !mc_aim_has_extents(aim); touch < 2; touch++)
    {
        McPredicate predicate = touch ? MC_TOUCH : MC_INSIDE;

        complete &= reduced ? branch_on_reduced(pool, aim, predicate, allowance)
                            : branch_on_all(exact, aim, predicate, allowance);
    }
    return complete ? MC_EXHAUSTED : MC_OPEN;
}

uint64_t
mc_listing_work(const McProblem *problem)
{
    const McGrid *grid = problem->grid;
    uint64_t work = 0;

    for (size_t tile = 0; tile < grid->tiles.count; tile++)
    {
        const uint32_t *cells = mc_tile_cells(&grid->tiles, tile);
        const McSite *sites;
        size_t count = mc_allowed_in_tile(
            &problem->oracle->allowed, mc_tile_address(&grid->tiles, &grid->cells, tile), &sites);

        for (int corner = 0; corner < grid->tiles.corners; corner++)
            work += count * (LISTING_WORK_A_CELL + (cells[corner] == MC_NONE
                                                        ? 0
                                                        : grid->exact.starts[cells[corner] + 1] -
                                                              grid->exact.starts[cells[corner]]));
        mc_work(problem->context, 50);
    }
    return work;
}

McStatus
mc_listed_step(McExact *exact, const McAim *aim, uint64_t allowance)
{
    McContext *context = aim->problem->context;

    if (!exact->list && !(exact->list = mc_columns_all(aim->record, MC_TOUCH, allowance)))
        return MC_OPEN;
    if (!exact->search)
        exact->search = mc_set_search_create(exact->list->record, NULL);
    mc_note_use(context, MC_CANDIDATE_LIST);

    bool met =
        mc_set_search_most(exact->search, aim->m, aim->goal, aim->goal,
                           aim->record->covered[aim->m], context->work + allowance) == MC_MET;
    const McRecord *own = exact->list->record;
    bool better = own->covered[MC_MIN(aim->m, own->most)] > aim->record->covered[aim->m];

    mc_columns_conclude(exact->list, better ? mc_set_search_choice(exact->search) : &(McChoice){0},
                        aim->record);
    return met && !better ? MC_EXHAUSTED : MC_OPEN;
}
