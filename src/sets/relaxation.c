/*
 * relaxation.c
 *    Column generation over a list: pricing is a pass over every column.
 *
 * The columns that hold most are often near copies of each other. So each that is admitted has its
 * rows' multipliers scaled down at once, and the copies then no longer stand out.
 */
#include "sets/relaxation.h"

#include "proof/listed/reduction.h"

/* Steps in a round: few while the core changes fast, and then more each round. */
#define CORE_STEPS_LEAST 20
#define CORE_STEPS_A_ROUND 3
#define CORE_STEPS_MOST 200

/* A round admits this many columns, and this many more for each that has an amount. */
#define CORE_ADMITTED_LEAST 64
#define CORE_ADMITTED_A_COLUMN 2

/* Repair reads a column row by row, so it stops at this many times the work of reading the runs. */
#define REPAIR_WORK_A_RUN 100

/* An unused column leaves the core once it holds this fraction less than its charge. */
#define CORE_IDLE_MARGIN 0.02

McSetRelaxation *
mc_relaxation_create(const McSets *sets, const McChoice *choice, double margin)
{
    McContext *context = sets->context;
    McSetRelaxation *relaxation = MC_NEW(context, McSetRelaxation, 1);
    size_t columns = sets->matrix.column_count;
    bool cover = sets->model->requirement == MC_REQUIRE_ALL;

    *relaxation = (McSetRelaxation){.sets = sets,
                                    .core = MC_NEW_ZERO(context, bool, columns),
                                    .amounts = MC_NEW_ZERO(context, double, columns),
                                    .fractions = MC_NEW_ZERO(context, double, sets->rows),
                                    .prices = {.costs = sets->model->costs, .fixed_prices = cover},
                                    .priced = mc_set_bound_create(sets),
                                    .bound = MC_HUGE};
    *(sets->model->costs ? &relaxation->prices.cost_price : &relaxation->prices.price) =
        cover ? sets->root->cost_weight / COVER_PENALTY : margin;
    for (size_t i = 0; i < choice->count; i++)
    {
        size_t column = mc_column_of(sets, choice->sites[i]);

        if (column != SIZE_MAX)
            relaxation->amounts[column] = relaxation->core[column] = true;
    }
    return relaxation;
}

void
mc_relaxation_destroy(McSetRelaxation *relaxation)
{
    if (!relaxation)
        return;

    McContext *context = relaxation->sets->context;

    mc_set_bound_destroy(relaxation->priced);
    mc_release(context, relaxation->core);
    mc_release(context, relaxation->amounts);
    mc_release(context, relaxation->fractions);
    mc_release(context, relaxation);
}

void
mc_master_inherit(McMaster *master, const McSets *sets, const McSets *parent,
                  const double *fractions)
{
    mc_fill(sets->context, master->lp.fractions, 0, sets->rows * sizeof(double));
    for (size_t row = 0; row < parent->rows; row++)
    {
        uint32_t own = sets->row_of[row];

        if (own != MC_NO_ROW)
            master->lp.fractions[own] +=
                fractions[row] * (double) parent->weights[row] / master->lp.weights[own];
        mc_work_at(sets->context, row, 3);
    }
}

McMaster
mc_relaxation_master(const McSetRelaxation *relaxation, const McSets *restricted)
{
    McMaster master = mc_master_for(restricted);

    master.fixed_prices = relaxation->prices.fixed_prices;
    master.price = relaxation->prices.price;
    master.cost_price = relaxation->prices.cost_price;
    for (size_t j = 0; j < restricted->matrix.column_count; j++)
    {
        master.lp.amounts[j] =
            relaxation->amounts[mc_column_of(relaxation->sets, restricted->matrix.columns[j].site)];
        mc_work_at(restricted->context, j, 50);
    }
    if (relaxation->rounds > 0)
        mc_master_inherit(&master, restricted, relaxation->sets, relaxation->fractions);
    else
        mc_master_warm_start(&master);
    return master;
}

/* Takes the steps, and drops the columns that are idle. Returns how many have an amount. */
static size_t
solve_core(McSetRelaxation *relaxation, McLimits limits)
{
    const McSets *sets = relaxation->sets;
    McSets *core = mc_sets_restrict(sets, relaxation->core);
    McMaster master = mc_relaxation_master(relaxation, core);
    size_t used = 0;

    mc_master_iterate(
        &master, core->matrix.column_count, limits,
        MC_MIN(CORE_STEPS_LEAST + CORE_STEPS_A_ROUND * relaxation->rounds, CORE_STEPS_MOST));
    for (size_t row = 0; row < sets->rows; row++)
    {
        relaxation->fractions[row] =
            core->row_of[row] == MC_NO_ROW ? 1 : master.lp.fractions[core->row_of[row]];
        mc_work_at(sets->context, row, 2);
    }
    for (size_t j = 0, own = 0; j < sets->matrix.column_count; j++)
    {
        if (!relaxation->core[j])
            continue;
        relaxation->amounts[j] = master.lp.amounts[own];
        relaxation->core[j] =
            master.lp.amounts[own] > 0 ||
            master.loads[own] >
                (1 - CORE_IDLE_MARGIN) * mc_master_charge(&master, sets->matrix.columns[j].site);
        used += master.lp.amounts[own++] > 0;
    }
    relaxation->prices.price = master.price;
    relaxation->prices.cost_price = master.cost_price;
    relaxation->prices.lp.value = master.lp.value;
    mc_master_release(&master);
    mc_sets_destroy(core);
    return used;
}

/* Scales down a column's multipliers if it holds more than its charge, and says whether it did. */
static bool
repair(McSetRelaxation *relaxation, const McColumn *column)
{
    const McSets *sets = relaxation->sets;
    double charge = mc_master_charge(&relaxation->prices, column->site), load = 0;

    MC_EACH_RUN(run, &sets->matrix, column)
    {
        for (size_t row = run->first; row < run->end; row++)
            load += relaxation->fractions[row] * (double) sets->weights[row];
        mc_work(sets->context, 3 + (uint64_t) (run->end - run->first));
    }
    if (load <= charge)
        return false;
    MC_EACH_RUN(run, &sets->matrix, column)
    for (size_t row = run->first; row < run->end; row++)
        relaxation->fractions[row] *= charge / load;
    return true;
}

/* Returns whether any multiplier has changed. */
static bool
admit(McSetRelaxation *relaxation, size_t places)
{
    const McMatrix *matrix = &relaxation->sets->matrix;
    McPair *order = MC_NEW(matrix->context, McPair, matrix->column_count);
    size_t count = 0;

    for (size_t j = 0; j < matrix->column_count; j++)
    {
        double load = (double) relaxation->priced->lagrangian.loads[j],
               charge = mc_master_charge(&relaxation->prices, matrix->columns[j].site);

        order[count] =
            (McPair){mc_key_of_double(charge / fmax(load, 1) - (charge == 0 ? load : 0)), j};
        count += load > charge && !relaxation->core[j];
        mc_work_at(matrix->context, j, 5);
    }
    mc_sort_pairs(matrix->context, order, count);

    uint64_t deadline =
        matrix->context->work + REPAIR_WORK_A_RUN * (matrix->run_count + relaxation->sets->rows);

    for (size_t i = 0; i < count && places > 0; i++)
        if (matrix->context->work > deadline ||
            repair(relaxation, &matrix->columns[order[i].value]))
        {
            relaxation->core[order[i].value] = true;
            places--;
        }
    mc_release(matrix->context, order);
    return count > 0;
}

static int64_t
certify(McSetRelaxation *relaxation, McLimits limits, McRecord *record)
{
    mc_set_bound_load(relaxation->priced, relaxation->fractions);
    return mc_set_bound_record(relaxation->priced, limits, record);
}

void
mc_relaxation_round(McSetRelaxation *relaxation, McLimits limits, McRecord *record)
{
    size_t used = solve_core(relaxation, limits);

    relaxation->bound = certify(relaxation, limits, record);
    if (admit(relaxation, CORE_ADMITTED_LEAST + CORE_ADMITTED_A_COLUMN * used))
        relaxation->bound = certify(relaxation, limits, record);
    relaxation->rounds++;
}
