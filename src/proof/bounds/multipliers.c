/*
 * multipliers.c
 *    From multipliers to a bound.
 *
 * A few tiles always hold too much, and m times the worst would be a poor bound. Instead each cell
 * whose peak is above some price has its multipliers scaled down by price / peak. No shape then
 * holds more than the price, and the weight that was let go is added to the bound. Each price gives
 * a line in m, and the best line for each m is at one of the peaks. Scaling is sound with charges
 * too, since it takes more off a shape than it would if they were scaled with it.
 *
 * Under a spacing a tile has room for only a few centres, so the largest peaks of the tiles, each
 * taken that often, give a second bound.
 */
#define MC_TRUSTED
#include "proof/bounds/multipliers.h"

#include "base/sort.h"

/* A repair stops halfway from the floor to the price: far enough that the neighbours pass too. */
#define REPAIR_DIVISOR 2

/* Covers the rounding that each cell adds to the sums of doubles. */
#define LET_GO_SAFETY 1e-15

typedef struct Owned
{
    McMultipliers view;
    int64_t *values; /* NULL while they are the level's weights */
    int64_t *cell_sums, *cell_peaks;
    int64_t *tile_peaks; /* NULL without charges */
    McCharges *charges;
    bool certain; /* the peaks are bounds */
} Owned;

McMultipliers *
mc_multipliers_create(const McProblem *problem, const McLevel *level)
{
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;
    Owned *own = MC_NEW(context, Owned, 1);

    *own = (Owned){.cell_sums = MC_NEW(context, int64_t, grid->active),
                   .cell_peaks = MC_NEW(context, int64_t, grid->active)};
    own->view =
        (McMultipliers){problem, level, level->weights, own->cell_sums, own->cell_peaks, NULL};
    mc_copy(context, own->cell_sums, grid->cell_weights, grid->active * sizeof(int64_t));
    return &own->view;
}

void
mc_multipliers_destroy(McMultipliers *multipliers)
{
    McContext *context = multipliers->problem->context;
    Owned *own = (Owned *) multipliers;

    mc_release(context, own->values);
    mc_release(context, own->cell_sums);
    mc_release(context, own->cell_peaks);
    mc_release(context, own->tile_peaks);
    mc_charges_destroy(own->charges);
    mc_release(context, own);
}

static Owned *
for_writing(McMultipliers *multipliers)
{
    McContext *context = multipliers->problem->context;
    const McLevel *level = multipliers->level;
    Owned *own = (Owned *) multipliers;

    if (!own->values)
    {
        multipliers->values = own->values = MC_NEW(context, int64_t, level->count);
        mc_copy(context, own->values, level->weights, level->count * sizeof(int64_t));
    }
    return own;
}

void
mc_multipliers_set(McMultipliers *multipliers, uint32_t cell, const McLevel *coarse,
                   const double *fractions)
{
    Owned *own = for_writing(multipliers);
    const McLevel *level = multipliers->level;
    size_t point = level->starts[cell], end = level->starts[cell + 1];
    int64_t sum = 0;

    for (size_t owner = coarse->starts[cell]; point < end; point++)
    {
        owner += mc_level_first(level, point) >= mc_level_first(coarse, owner + 1);
        sum += own->values[point] = mc_fraction_of(
            level->weights[point], fractions ? fractions[owner - coarse->starts[cell]] : 1);
        mc_work_at(multipliers->problem->context, point, 3);
    }
    own->cell_sums[cell] = sum;
    own->certain = false;
}

void
mc_multipliers_charge(McMultipliers *multipliers, const McClique *cliques, const double *prices,
                      size_t count, double margin)
{
    const McProblem *problem = multipliers->problem;
    Owned *own = (Owned *) multipliers;

    mc_charges_destroy(own->charges);
    multipliers->charges = own->charges = mc_charges_create(
        mc_rules_spacing(problem->oracle->allowed.rules), cliques, prices, count, margin);
    own->certain = false;
    if (!own->tile_peaks)
        own->tile_peaks = MC_NEW(problem->context, int64_t, problem->grid->tiles.count);
}

/* Lowering multipliers never raises what a shape holds, so this leaves every peak valid. */
static void
lower(McMultipliers *multipliers, const McScan *scan, double cut)
{
    Owned *own = for_writing(multipliers);

    MC_EACH_POINT (point, scan, block->inside)
    {
        int64_t less = mc_fraction_of(own->values[point], cut);

        own->values[point] -= less;
        own->cell_sums[block->cell] -= less;
    }
}

void
mc_multipliers_clear(McMultipliers *multipliers, const McSite *site)
{
    lower(multipliers, mc_problem_scan(multipliers->problem, multipliers->level, site, MC_TOUCH),
          1);
}

/* Scales down a site's multipliers, if it holds more than the price. */
static void
repair(McMultipliers *multipliers, const McFound *found, int64_t price)
{
    const McScan *scan =
        mc_problem_scan(multipliers->problem, multipliers->level, &found->site, MC_TOUCH);
    int64_t sum = 0;

    for (size_t i = 0; i < scan->count; i++)
        sum += mc_block_weight(multipliers->values, scan->blocks[i].first, scan->blocks[i].inside);
    if (multipliers->charges)
        price += MC_MAX(sum - found->weight, 0);
    if (sum <= price)
        return;
    lower(multipliers, scan, 1 - (double) price / (double) sum);
    mc_work(multipliers->problem->context, 100 * scan->count);
}

static int64_t
price_tile(McMultipliers *multipliers, McPricing *pricing, const McQuery *query, size_t tile)
{
    const McProblem *problem = multipliers->problem;

    for (int repairs = 0;; repairs++)
    {
        int64_t reach = mc_tile_weight(&problem->grid->tiles, multipliers->cell_sums, tile);

        if (reach <= query->floor)
            return reach;

        McFound found = mc_search(problem->tree, query, tile);

        if (pricing->report && found.weight > pricing->price)
            pricing->report(pricing, &found);
        if (repairs == pricing->repairs || found.weight <= query->floor ||
            !mc_uses(problem->context, MC_REPAIR))
            return query->optimism > 0 ? found.weight : found.bound;
        repair(multipliers, &found,
               pricing->price + (query->floor - pricing->price) / REPAIR_DIVISOR);
    }
}

bool
mc_multipliers_price(McMultipliers *multipliers, McPricing *pricing)
{
    McContext *context = multipliers->problem->context;
    const McGrid *grid = multipliers->problem->grid;
    Owned *own = pricing->repairs > 0 ? for_writing(multipliers) : (Owned *) multipliers;
    McQuery query = pricing->query;

    query.weighing = mc_multipliers_weighing(multipliers);
    query.deadline = context->work_limit;
    own->certain = false;
    mc_fill(context, own->cell_peaks, 0, grid->active * sizeof(int64_t));
    for (size_t tile = 0; tile < grid->tiles.count && !mc_out_of_work(context); tile++)
    {
        const uint32_t *cells = mc_tile_cells(&grid->tiles, tile);
        int64_t peak = price_tile(multipliers, pricing, &query, tile);

        mc_work(context, 10);
        if (own->tile_peaks)
            own->tile_peaks[tile] = peak;
        for (int corner = 0; corner < grid->tiles.corners; corner++)
            if (cells[corner] != MC_NONE)
                own->cell_peaks[cells[corner]] = MC_MAX(own->cell_peaks[cells[corner]], peak);
    }
    if (mc_out_of_work(context))
        return false;
    own->certain = query.optimism == 0 && multipliers->level->kind != MC_LEVEL_SKETCH;
    return true;
}

/* What the bound has for no shapes: the weight that is not in the multipliers, and the charges. */
static int64_t
rest_of(const McMultipliers *multipliers)
{
    const McGrid *grid = multipliers->problem->grid;
    int64_t rest = grid->weight.active + (multipliers->charges ? multipliers->charges->total : 0);

    for (size_t cell = 0; cell < grid->active; cell++)
    {
        MC_ASSERT(grid->context, multipliers->cell_sums[cell] >= 0 &&
                                     multipliers->cell_sums[cell] <= grid->cell_weights[cell]);
        rest -= multipliers->cell_sums[cell];
    }
    return rest;
}

/* Returns the bound for m shapes and sets its price. With a record, caps all its entries. */
static int64_t
walk_prices(const McMultipliers *multipliers, size_t m, McRecord *record, int64_t *best_price)
{
    McContext *context = multipliers->problem->context;
    const McGrid *grid = multipliers->problem->grid;
    McPair *order = MC_NEW(context, McPair, grid->active);
    int64_t rest = rest_of(multipliers), bound = MC_HUGE;

    for (size_t cell = 0; cell < grid->active; cell++)
    {
        order[cell] = (McPair){~(uint64_t) multipliers->cell_peaks[cell], cell};
        mc_work_at(context, cell, 3);
    }
    mc_sort_pairs(context, order, grid->active);

    /*
     * Walk the price down the peaks. Lowering it by one lets go of `rate` more weight, and saves
     * k for k shapes, so it pays while the rate is below k.
     */
    int64_t price = grid->active ? (int64_t) ~order[0].key : 0;
    double let_go = 0, rate = 0;
    size_t next = 0;

    for (size_t k = record ? 1 : m; k <= (record ? record->most : m); k++)
    {
        while (price > 0)
        {
            for (; next < grid->active && (int64_t) ~order[next].key == price; next++)
                rate += (double) multipliers->cell_sums[order[next].value] / (double) price;
            if (rate >= (double) k)
                break;

            int64_t below = next < grid->active ? (int64_t) ~order[next].key : 0;

            let_go += rate * (double) (price - below);
            price = below;
            mc_work(context, 10);
        }

        int64_t base = rest + (int64_t) ceil(let_go * (1 + LET_GO_SAFETY * (double) (next + 4)));

        if (record)
            mc_record_cap(record, k, mc_add_times(base, k, price));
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

/* As walk_prices(), by the tiles' peaks. */
static int64_t
walk_tiles(const Owned *own, size_t m, McRecord *record)
{
    const McGrid *grid = own->view.problem->grid;
    size_t room = own->charges ? mc_centers_a_tile(own->charges->strips.spacing) : 0;

    if (room == 0)
        return MC_HUGE;

    McPair *order = MC_NEW(grid->context, McPair, grid->tiles.count);
    int64_t sum = rest_of(&own->view), bound = MC_HUGE;

    for (size_t tile = 0; tile < grid->tiles.count; tile++)
        order[tile] = (McPair){~(uint64_t) own->tile_peaks[tile], tile};
    mc_sort_pairs(grid->context, order, grid->tiles.count);
    for (size_t k = 1; k <= (record ? record->most : m); k++)
    {
        if ((k - 1) / room < grid->tiles.count)
            sum = mc_add_times(sum, 1, (int64_t) ~order[(k - 1) / room].key);
        if (record)
            mc_record_cap(record, k, sum);
        bound = k == m ? sum : bound;
        mc_work(grid->context, 10);
    }
    mc_release(grid->context, order);
    return bound;
}

int64_t
mc_multipliers_bound(const McMultipliers *multipliers, size_t m, McRecord *record)
{
    bool certain =
        ((const Owned *) multipliers)->certain && record->problem == multipliers->problem;
    int64_t price, by_cells = walk_prices(multipliers, m, certain ? record : NULL, &price);
    int64_t by_tiles = walk_tiles((const Owned *) multipliers, m, certain ? record : NULL);

    return MC_MIN(by_cells, by_tiles);
}

int64_t
mc_multipliers_best_price(const McMultipliers *multipliers, size_t m)
{
    int64_t price = 0;

    (void) walk_prices(multipliers, m, NULL, &price);
    return price;
}

int64_t
mc_multipliers_level_off(McMultipliers *multipliers, int64_t price)
{
    const McGrid *grid = multipliers->problem->grid;
    const uint32_t *starts = multipliers->level->starts;
    Owned *own = for_writing(multipliers);
    int64_t rest = grid->weight.active;

    if (!own->certain || own->charges || price < 0)
        MC_FAIL_INTERNAL(grid->context, "multipliers were not priced before they were used");
    for (size_t cell = 0; cell < grid->active; cell++)
    {
        if (own->cell_peaks[cell] > price)
        {
            double factor = (double) price / (double) own->cell_peaks[cell] * (1 - LET_GO_SAFETY);

            own->cell_peaks[cell] = price;
            own->cell_sums[cell] = 0;
            for (size_t point = starts[cell]; point < starts[cell + 1]; point++)
            {
                own->cell_sums[cell] += own->values[point] =
                    mc_fraction_of(own->values[point], factor);
                mc_work(grid->context, 3);
            }
        }
        rest -= own->cell_sums[cell];
        mc_work_at(grid->context, cell, 2);
    }
    return rest;
}
