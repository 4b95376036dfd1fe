/*
 * certify.c
 *    From shares to a bound.
 *
 * A few tiles are always asked too much, and m times the worst would be a poor bound. Instead each
 * cell whose peak is above some price has its asking scaled down by price / peak. No shape is then
 * asked more than the price, and the weight that was let go is added to the bound. Each price gives
 * a line in m, and the best line for each m is at one of the peaks.
 */
#include "solve/certify.h"

#include "base/sort.h"

/* Covers the rounding that each cell adds to the sums of doubles. */
#define LET_GO_SAFETY 1e-15

/* A repair stops halfway from the floor to the price: far enough that the neighbours pass too. */
#define REPAIR_DIVISOR 2

McAsking
mc_asking_create(McProblem *problem, const McLevel *level)
{
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;
    McAsking asking = {problem, level, NULL, MC_NEW(context, int64_t, grid->awake),
                       MC_NEW(context, int64_t, grid->awake)};

    mc_copy(context, asking.cell_asked, grid->cell_weights, grid->awake * sizeof(int64_t));
    return asking;
}

void
mc_asking_release(McAsking *asking)
{
    mc_release(asking->problem->context, asking->asked);
    mc_release(asking->problem->context, asking->cell_asked);
    mc_release(asking->problem->context, asking->cell_peaks);
}

static int64_t *
own_weights(McAsking *asking)
{
    McContext *context = asking->problem->context;

    if (!asking->asked)
    {
        asking->asked = MC_NEW(context, int64_t, asking->level->count);
        mc_copy(context, asking->asked, asking->level->weights,
                asking->level->count * sizeof(int64_t));
    }
    return asking->asked;
}

void
mc_asking_set(McAsking *asking, uint32_t cell, const McLevel *coarse, const double *shares)
{
    McContext *context = asking->problem->context;
    const McLevel *level = asking->level;
    size_t point = level->starts[cell], end = level->starts[cell + 1];
    int64_t sum = 0;

    (void) own_weights(asking);
    for (size_t owner = coarse->starts[cell]; point < end; point++)
    {
        owner += mc_level_first(level, point) >= mc_level_first(coarse, owner + 1);

        /* The clamps, not the shares, are what the proof relies on. */
        double share = shares ? shares[owner - coarse->starts[cell]] : 1,
               asked = share * (double) level->weights[point];

        asking->asked[point] = share >= 1 ? level->weights[point]
                               : asked > 0
                                   ? MC_MIN((int64_t) MC_MIN(asked, 0x1p62), level->weights[point])
                                   : 0;
        sum += asking->asked[point];
        mc_work_at(context, point, 3);
    }
    asking->cell_asked[cell] = sum;
}

/* Scales down what a site's points ask, if that is more than the price. */
static void
repair(McAsking *asking, const McSite *site, int64_t price)
{
    const McScan *scan = mc_problem_scan(asking->problem, asking->level, site, MC_TOUCH);
    int64_t *asked = asking->asked, sum = 0;

    for (size_t i = 0; i < scan->count; i++)
        sum += mc_block_weight(asked, scan->blocks[i].first, scan->blocks[i].inside);
    if (sum <= price)
        return;

    double cut = 1 - (double) price / (double) sum;

    MC_EACH_POINT (point, scan, block->inside)
    {
        int64_t less = MC_MIN((int64_t) (cut * (double) asked[point]), asked[point]);

        asked[point] -= less;
        asking->cell_asked[block->cell] -= less;
    }
    mc_work(asking->problem->context, 100 * scan->count);
}

/* Asking less never raises a peak, so repairs leave the other tiles' peaks valid. */
static int64_t
price_tile(McAsking *asking, McPricing *pricing, size_t tile)
{
    McProblem *problem = asking->problem;
    McQuery query = pricing->query;

    for (int repairs = 0;; repairs++)
    {
        int64_t reach = mc_tile_weight(problem->grid, asking->cell_asked, tile);

        if (reach <= query.floor)
            return reach;

        McFound found = mc_search(&problem->tools->patch, &query, tile);

        if (pricing->report && found.weight > pricing->price)
            pricing->report(pricing, &found);
        if (repairs == pricing->repairs || found.weight <= query.floor ||
            !mc_uses(problem->context, MC_REPAIR))
            return query.hope > 0 ? found.weight : found.bound;
        repair(asking, &found.site,
               pricing->price + (query.floor - pricing->price) / REPAIR_DIVISOR);
    }
}

bool
mc_asking_price(McAsking *asking, McPricing *pricing)
{
    McProblem *problem = asking->problem;
    const McGrid *grid = problem->grid;

    if (pricing->repairs > 0)
        (void) own_weights(asking);
    pricing->query.weighing = mc_asking_weighing(asking);
    pricing->query.deadline = problem->tools->limit;
    mc_fill(problem->context, asking->cell_peaks, 0, grid->awake * sizeof(int64_t));
    for (size_t tile = 0; tile < grid->tile_count; tile++)
    {
        if (mc_tools_spent(problem->tools))
            return false;

        const uint32_t *cells = mc_tile_cells(grid, tile);
        int64_t peak = price_tile(asking, pricing, tile);

        mc_work(problem->context, 10);
        for (int corner = 0; corner < grid->corners; corner++)
            if (cells[corner] != MC_NONE)
                asking->cell_peaks[cells[corner]] = MC_MAX(asking->cell_peaks[cells[corner]], peak);
    }
    return !mc_tools_spent(problem->tools);
}

static int64_t
bound_and_price(const McAsking *asking, size_t m, McLedger *ledger, int64_t *best_price)
{
    McContext *context = asking->problem->context;
    const McGrid *grid = asking->problem->grid;
    McPair *order = MC_NEW(context, McPair, grid->awake);
    int64_t unasked = grid->total, bound = MC_HUGE;

    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        MC_ASSERT(context, asking->cell_asked[cell] >= 0 &&
                               asking->cell_asked[cell] <= grid->cell_weights[cell]);
        unasked -= asking->cell_asked[cell];
        order[cell] = (McPair){~(uint64_t) asking->cell_peaks[cell], cell};
        mc_work_at(context, cell, 3);
    }
    mc_sort_pairs(context, order, grid->awake);

    /*
     * Walk the price down the peaks. Lowering it by one lets go of `rate` more weight, and saves
     * k for k shapes, so it pays while the rate is below k.
     */
    int64_t price = grid->awake ? (int64_t) ~order[0].key : 0;
    double let_go = 0, rate = 0;
    size_t next = 0;

    for (size_t k = ledger ? 1 : m; k <= (ledger ? ledger->most : m); k++)
    {
        while (price > 0)
        {
            for (; next < grid->awake && (int64_t) ~order[next].key == price; next++)
                rate += (double) asking->cell_asked[order[next].value] / (double) price;
            if (rate >= (double) k)
                break;

            int64_t lower = next < grid->awake ? (int64_t) ~order[next].key : 0;

            let_go += rate * (double) (price - lower);
            price = lower;
            mc_work(context, 10);
        }

        int64_t base = unasked + (int64_t) ceil(let_go * (1 + LET_GO_SAFETY * (double) (next + 4)));

        if (ledger)
            mc_ledger_cap(ledger, k, mc_add_times(base, k, price));
        if (k == m)
        {
            bound = mc_add_times(base, k, price);
            *best_price = price;
        }
        mc_work(context, 20);
    }
    mc_release(context, order);
    return bound;
}

int64_t
mc_asking_bound(const McAsking *asking, size_t m, McLedger *ledger)
{
    int64_t price = 0;

    return bound_and_price(asking, m, ledger, &price);
}

int64_t
mc_asking_best_price(const McAsking *asking, size_t m)
{
    int64_t price = 0;

    (void) bound_and_price(asking, m, NULL, &price);
    return price;
}

int64_t
mc_asking_level_off(McAsking *asking, int64_t price)
{
    const McGrid *grid = asking->problem->grid;
    int64_t *asked = own_weights(asking), unasked = grid->total;

    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        if (asking->cell_peaks[cell] > price)
        {
            double factor =
                (double) price / (double) asking->cell_peaks[cell] * (1 - LET_GO_SAFETY);

            asking->cell_peaks[cell] = price;
            asking->cell_asked[cell] = 0;
            for (size_t point = asking->level->starts[cell];
                 point < asking->level->starts[cell + 1]; point++)
            {
                asking->cell_asked[cell] += asked[point] =
                    (int64_t) (factor * (double) asked[point]);
                mc_work(grid->context, 3);
            }
        }
        unasked -= asking->cell_asked[cell];
        mc_work_at(grid->context, cell, 2);
    }
    return unasked;
}

void
mc_certify_gains(McProblem *problem, McLedger *ledger, const McSite *sites, size_t count,
                 McQuery query)
{
    McAsking asking = mc_asking_create(
        problem, mc_problem_fat_level(problem, count || !mc_uses(problem->context, MC_FAT_GAINS)
                                                   ? 0
                                                   : query.tolerance));
    McPricing pricing = {.query = query};

    for (size_t i = 0; i < count; i++)
    {
        int64_t *asked = own_weights(&asking);
        const McScan *scan = mc_problem_scan(problem, asking.level, &sites[i], MC_TOUCH);

        MC_EACH_POINT (point, scan, block->inside)
        {
            asking.cell_asked[block->cell] -= asked[point];
            asked[point] = 0;
        }
    }
    if (mc_asking_price(&asking, &pricing))
        (void) mc_asking_bound(&asking, ledger->most, ledger);
    mc_asking_release(&asking);
}
