/*
 * column_generation.c
 *    The pool of columns: seeding it, pricing for new ones and dropping the idle.
 */
#include "solve/dual/column_generation.h"

#include "base/heap.h"

/*
 * Each round admits at most this many columns a shape, those that hold most first, or this many in
 * all.
 */
#define ADMITTED_A_SHAPE 6
#define ADMITTED_LEAST 64

/* Steps in a round: few while the pool changes fast, then one more each round. */
#define ROUND_STEPS_LEAST 20
#define ROUND_STEPS_MOST 200

/*
 * With cliques a round has so many passes, so that its new columns get theirs before it prices, and
 * each pass has so many times the steps. Their prices overshoot at first, so a column is dropped
 * only after more idle rounds. Without that, a pool for closely packed shapes never settles.
 */
#define CLIQUE_PASSES 2
#define CLIQUE_STEPS 2
#define IDLE_ROUNDS 2

/* Repairs in one tile and pass. More are seldom called for. */
#define REPAIRS 4

/* Pricing on a sketch starts hasty, and takes more care each round: see McQuery. */
#define FIRST_OPTIMISM 0.3
#define OPTIMISM_A_ROUND 0.02

/* A round repairs the shapes that exceed the price by this part of its tolerance. */
#define FLOOR_PART 0.9

typedef struct Collector
{
    McPricing pricing;
    McContext *context;
    McSites sites;
    McHeap heap;
} Collector;

static McColumnPool *
create_empty(const McProblem *problem, const McLevel *level)
{
    McContext *context = problem->context;
    McColumnPool *pool = MC_NEW(context, McColumnPool, 1);

    *pool = (McColumnPool){.problem = problem,
                           .multipliers = mc_multipliers_create(problem, level),
                           .matrix = {.context = context},
                           .master = {.context = context, .matrix = &pool->matrix},
                           .offsets = MC_NEW(context, uint32_t, problem->grid->active),
                           .estimate = INFINITY};
    mc_fill(context, pool->offsets, 0xff, problem->grid->active * sizeof(uint32_t));
    return pool;
}

void
mc_pool_destroy(McColumnPool *pool)
{
    McContext *context = pool->problem->context;

    mc_multipliers_destroy(pool->multipliers);
    mc_master_release(&pool->master);
    mc_matrix_release(&pool->matrix);
    mc_clique_pool_release(context, &pool->cliques);
    mc_release(context, pool->idle);
    mc_release(context, pool->offsets);
    mc_release(context, pool->sites.sites);
    mc_release(context, pool);
}

static void
add_column(McColumnPool *pool, const McSite *site, double amount)
{
    McMaster *master = &pool->master;
    const McLevel *level = pool->multipliers->level;
    const McScan *scan = mc_problem_scan(pool->problem, level, site, MC_TOUCH);

    mc_matrix_add_column(&pool->matrix, (uint32_t) pool->sites.count);
    mc_master_add_columns(master, 1, amount);
    MC_RESERVE(master->context, pool->idle, pool->idle_capacity, pool->sites.count + 1);
    pool->idle[pool->sites.count] = 0;
    mc_sites_add(master->context, &pool->sites, site);
    for (size_t i = 0; i < scan->count; i++)
    {
        const McBlock *block = &scan->blocks[i];
        size_t start = level->starts[block->cell];

        if (pool->offsets[block->cell] == MC_NONE)
        {
            pool->offsets[block->cell] = (uint32_t) master->point_count;
            mc_master_add_points(master, level->weights + start,
                                 level->starts[block->cell + 1] - start);
        }
        mc_matrix_add_bits(&pool->matrix, pool->offsets[block->cell] + (block->first - start),
                           block->inside);
    }
}

McColumnPool *
mc_pool_create(const McProblem *problem, const McLevel *level, const McSite *sites, size_t count,
               int64_t price)
{
    McColumnPool *pool = create_empty(problem, level);

    for (size_t i = 0; i < count; i++)
        add_column(pool, &sites[i], 1);
    pool->master.price = pool->worth = (double) price;
    if (mc_uses(problem->context, MC_WARM_START))
        mc_master_warm_start(&pool->master);
    return pool;
}

void
mc_pool_heed_spacing(McColumnPool *pool, double loss)
{
    const McAllowed *allowed = &pool->problem->oracle->allowed;

    if (!pool->master.cliques)
        pool->cliques.strips = mc_strips_of(mc_rules_spacing(allowed->rules));
    pool->cliques.margin = loss * pool->cliques.strips.narrowest;
    pool->master.cliques = &pool->cliques.rows;
}

double
mc_pool_paid(const McColumnPool *pool, size_t m)
{
    double paid = (double) m * pool->master.price;

    for (size_t i = 0; i < pool->cliques.rows.count; i++)
        paid += pool->cliques.rows.prices[i];
    return paid;
}

/* Sets multipliers from the master's fractions, or from those that pricing has since repaired. */
static void
copy_fractions(const McColumnPool *pool, bool repaired, McMultipliers *multipliers)
{
    McContext *context = pool->problem->context;
    const McLevel *level = pool->multipliers->level;
    double *own = NULL;
    size_t capacity = 0;

    for (uint32_t cell = 0; cell < pool->problem->grid->active; cell++)
    {
        size_t first = level->starts[cell], count = level->starts[cell + 1] - first;

        mc_work_at(context, cell, 2);
        if (pool->offsets[cell] == MC_NONE)
        {
            if (multipliers->cell_sums[cell] != pool->problem->grid->cell_weights[cell])
                mc_multipliers_set(multipliers, cell, level, NULL);
            continue;
        }
        if (repaired)
            MC_RESERVE(context, own, capacity, count);
        for (size_t i = 0; repaired && i < count; i++)
            own[i] =
                (double) pool->multipliers->values[first + i] / (double) level->weights[first + i];
        mc_multipliers_set(multipliers, cell, level,
                           repaired ? own : pool->master.lp.fractions + pool->offsets[cell]);
    }
    mc_release(context, own);
    if (pool->master.cliques)
        mc_multipliers_charge(multipliers, pool->cliques.cliques, pool->cliques.rows.prices,
                              pool->cliques.rows.count, pool->cliques.margin);
}

McMultipliers *
mc_pool_multipliers(const McColumnPool *pool, const McLevel *level)
{
    McMultipliers *multipliers = mc_multipliers_create(pool->problem, level);

    copy_fractions(pool, pool->rounds > 0, multipliers);
    return multipliers;
}

McColumnPool *
mc_pool_refine(McColumnPool *old, const McLevel *level)
{
    McColumnPool *pool = create_empty(old->problem, level);
    McMaster *master = &pool->master;

    for (size_t j = 0; j < old->sites.count; j++)
        add_column(pool, &old->sites.sites[j], old->master.lp.amounts[j]);
    master->price = old->master.price;
    pool->worth = old->worth;
    copy_fractions(old, false, pool->multipliers);
    pool->cliques = old->cliques;
    master->cliques = old->master.cliques ? &pool->cliques.rows : NULL;
    old->cliques = (McCliquePool){0};
    mc_pool_destroy(old);

    const int64_t *values = pool->multipliers->values;

    for (size_t cell = 0; cell < pool->problem->grid->active; cell++)
        for (size_t point = level->starts[cell];
             pool->offsets[cell] != MC_NONE && point < level->starts[cell + 1]; point++)
        {
            MC_ASSERT(master->context, master->lp.fractions);
            master->lp.fractions[pool->offsets[cell] + point - level->starts[cell]] =
                (double) values[point] / (double) level->weights[point];
            mc_work_at(master->context, point, 3);
        }
    return pool;
}

static void
drop_idle(McColumnPool *pool, double tolerance)
{
    McMaster *master = &pool->master;
    McMatrix *matrix = &pool->matrix;
    size_t kept = 0, runs = 0;

    for (size_t j = 0; j < matrix->column_count; j++)
    {
        McColumn column = matrix->columns[j];

        bool idle = master->lp.amounts[j] == 0 &&
                    master->loads[j] <= master->price - tolerance * pool->worth;

        pool->idle[kept] = idle ? pool->idle[j] + 1 : 0;
        if (pool->idle[kept] > (master->cliques ? IDLE_ROUNDS : 0))
            continue;
        for (size_t i = 0; i < column.run_count; i++)
            matrix->runs[runs + i] = matrix->runs[column.first_run + i];
        pool->sites.sites[kept] = pool->sites.sites[j];
        master->lp.amounts[kept] = master->lp.amounts[j];
        matrix->columns[kept] = (McColumn){runs, column.run_count, (uint32_t) kept};
        kept++;
        runs += column.run_count;
        mc_work(master->context, 10 + column.run_count);
    }
    pool->sites.count = matrix->column_count = kept;
    matrix->run_count = runs;
}

static int64_t
above_price(const McColumnPool *pool, double fraction)
{
    return (int64_t) fmin(pool->master.price + fraction * pool->worth, (double) MC_HUGE);
}

/* The cliques' prices may leave a shape a small part of its worth, and the search sees only that.
 */
static McQuery
query_for(const McColumnPool *pool, double floor, double tolerance)
{
    McQuery query = {.floor = above_price(pool, floor), .tolerance = tolerance};

    if (pool->master.cliques)
        query.tolerance *= pool->worth / fmax((double) query.floor, 1);
    query.tolerance = fmin(query.tolerance, 1);
    return query;
}

static void
collect(McPricing *pricing, const McFound *found)
{
    Collector *collector = (Collector *) pricing;

    mc_heap_push(collector->context, &collector->heap, -found->weight, collector->sites.count);
    mc_sites_add(collector->context, &collector->sites, &found->site);
}

static bool
price_and_admit(McColumnPool *pool, McMultipliers *multipliers, McQuery query)
{
    McContext *context = pool->problem->context;
    const McMaster *master = &pool->master;
    Collector collector = {.pricing = {above_price(pool, 0), query, collect, REPAIRS},
                           .context = context};
    double shapes = 0;

    for (size_t j = 0; j < pool->sites.count; j++)
        shapes += master->lp.amounts[j];

    bool finished = mc_multipliers_price(multipliers, &collector.pricing);

    size_t places = ADMITTED_LEAST + ADMITTED_A_SHAPE * (size_t) shapes;
    bool *refused = MC_NEW_ZERO(context, bool, collector.sites.count);

    /* The others join in the order of their tiles, which keeps the master's steps in the cache. */
    while (collector.heap.count > places)
        refused[mc_heap_pop(context, &collector.heap).number] = true;
    for (size_t i = 0; i < collector.sites.count; i++)
        if (!refused[i])
            add_column(pool, &collector.sites.sites[i], 0);
    mc_release(context, refused);
    mc_release(context, collector.sites.sites);
    mc_release(context, collector.heap.entries);
    return finished;
}

static void
solve_master(McColumnPool *pool, size_t m)
{
    McMaster *master = &pool->master;
    int steps = MC_MIN(ROUND_STEPS_LEAST + pool->rounds, ROUND_STEPS_MOST) *
                (master->cliques ? CLIQUE_STEPS : 1);

    /* With no more columns than shapes, the steps could only run the price down. */
    if (pool->sites.count <= m && master->lp.value == 0 && !master->fixed_prices)
        steps = 1;
    for (int pass = 0; pass < (master->cliques ? CLIQUE_PASSES : 1); pass++)
    {
        if (master->cliques)
            mc_separate(&pool->cliques, &pool->sites, master->lp.amounts, pass == 0);
        mc_master_iterate(master, pool->sites.count, (McLimits){m, MC_HUGE}, steps);
    }
}

void
mc_pool_round(McColumnPool *pool, McRecord *record, size_t m, double tolerance)
{
    McMaster *master = &pool->master;

    solve_master(pool, m);
    pool->worth = master->cliques ? mc_pool_paid(pool, m) / (double) m : master->price;
    if (mc_uses(master->context, MC_COLUMN_DROPPING))
        drop_idle(pool, tolerance);
    copy_fractions(pool, false, pool->multipliers);

    bool exact = pool->multipliers->level->kind == MC_LEVEL_EXACT;
    McQuery query = query_for(pool, FLOOR_PART * tolerance, tolerance);
    double before = pool->estimate;

    if (!exact || pool->rounds == 0)
        query.optimism = fmin(FIRST_OPTIMISM + OPTIMISM_A_ROUND * pool->rounds, 1);
    if (price_and_admit(pool, pool->multipliers, query))
        pool->estimate = (double) mc_multipliers_bound(pool->multipliers, m, record);
    pool->progress = pool->rounds == 0 ? 0 : (pool->progress + before - pool->estimate) / 2;
    mc_note_use(master->context, MC_COLUMN_GENERATION);
    pool->rounds++;
}

bool
mc_pool_price(McColumnPool *pool, McMultipliers *multipliers, double tolerance, bool admitting)
{
    McQuery query = query_for(pool, tolerance, tolerance);

    if (admitting)
        return price_and_admit(pool, multipliers, query);
    return mc_multipliers_price(multipliers,
                                &(McPricing){above_price(pool, 0), query, NULL, REPAIRS});
}
