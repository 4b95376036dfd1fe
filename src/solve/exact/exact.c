/*
 * exact.c
 *    Guiding branch and bound with the master LP.
 */
#include "solve/exact/exact.h"

#include "proof/bounds/branching.h"

static McExact
exact_of(McColumnList *list, const McLevel *level)
{
    McExact exact = {list, {.context = list->matrix.context, .matrix = &list->matrix}};

    mc_master_add_points(&exact.master, level->weights, level->count);
    mc_master_add_columns(&exact.master, list->matrix.column_count, 0);
    return exact;
}

void
mc_exact_release(McExact *exact)
{
    if (!exact->list)
        return;
    mc_master_release(&exact->master);
    mc_columns_destroy(exact->list);
    exact->list = NULL;
}

static void
improve(void *master, size_t columns, size_t m, int steps)
{
    mc_master_iterate(master, columns, (double) m, steps);
}

static bool
branch(McExact *exact, const McAim *aim, uint64_t allowance)
{
    return mc_branch(aim->record, exact->list,
                     (McGuide){&exact->master.lp, improve, &exact->master}, aim->m, aim->goal,
                     aim->problem->context->work + allowance);
}

/* These two return whether the branching was complete. */
static bool
branch_on_all(McExact *exact, const McAim *aim, McSense sense, uint64_t allowance)
{
    if (!exact->list)
    {
        McColumnList *list = mc_columns_all(aim->problem, sense, allowance);

        if (!list)
            return false;
        *exact = exact_of(list, &aim->problem->grid->exact);
    }
    exact->master.price = (double) mc_aim_margin(aim);
    mc_master_warm_start(&exact->master);

    bool complete = branch(exact, aim, allowance);

    if (mc_aim_has_extents(aim))
        mc_exact_release(exact);
    return complete;
}

static bool
branch_on_reduced(McColumnPool *pool, const McAim *aim, McSense sense, uint64_t allowance)
{
    const McLevel *level = &aim->problem->grid->exact;
    McMultipliers *multipliers = mc_pool_multipliers(pool, level);
    double price = pool->master.price;
    McColumnList *list = NULL;
    bool complete = false;

    if (mc_pool_price(pool, multipliers, LISTING_TOLERANCE))
        list = mc_columns_reduced(
            multipliers, (int64_t) fmin(price * (1 + LISTING_TOLERANCE), (double) MC_HUGE), aim->m,
            MC_MAX(mc_aim_need(aim), aim->record->covered[aim->m]), sense, allowance);
    if (list)
    {
        McExact exact = exact_of(list, level);

        exact.master.price = price;
        for (size_t point = 0; point < level->count; point++)
        {
            exact.master.lp.fractions[point] =
                (double) multipliers->values[point] / (double) level->weights[point];
            mc_work_at(aim->problem->context, point, 3);
        }
        complete = branch(&exact, aim, allowance);
        mc_exact_release(&exact);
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
        McSense sense = touch ? MC_TOUCH : MC_INSIDE;

        complete &= reduced ? branch_on_reduced(pool, aim, sense, allowance)
                            : branch_on_all(exact, aim, sense, allowance);
    }
    return complete ? MC_EXHAUSTED : MC_OPEN;
}
