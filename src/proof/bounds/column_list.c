/*
 * column_list.c
 *    Collecting what the enumeration hears, and dropping repeats and subsets.
 */
#include "proof/bounds/column_list.h"

#include "base/random.h"
#include "base/sort.h"
#include "oracle/enumerate.h"
#include "proof/tuning.h"

/* What a column is known by. A subset has no more weight, and no bit that its superset lacks. */
typedef struct Summary
{
    int64_t weight;
    uint64_t bits;
    uint32_t cell; /* of its first point */
} Summary;

typedef struct Lister
{
    McListener listener;
    const McProblem *problem;
    const McWeighing *weighing;
    int64_t floor;
    size_t runs_most;
    McColumnList *list;
    Summary *summaries;
    size_t capacity;
    McCellMap seen; /* by a hash of 128 bits and the weight */
} Lister;

void
mc_columns_destroy(McColumnList *list)
{
    mc_release(list->matrix.context, list->sites.sites);
    mc_matrix_release(&list->matrix);
    mc_release(list->matrix.context, list);
}

static bool
hear(McListener *listener, const McSite *site)
{
    Lister *lister = (Lister *) listener;
    McMatrix *matrix = &lister->list->matrix;
    const McLevel *exact = lister->weighing->level;
    const McScan *scan = mc_problem_scan(lister->problem, exact, site, lister->weighing->sense);
    Summary summary = {0, 0, scan->count ? scan->blocks[0].cell : 0};
    uint64_t hashes[2] = {0, 0};
    int64_t held = 0;

    MC_EACH_POINT (point, scan, block->inside)
    {
        summary.weight += exact->weights[point];
        summary.bits |= UINT64_C(1) << point % 64;
        held += lister->weighing->weights[point];
    }
    for (size_t i = 0; i < scan->count; i++)
    {
        hashes[0] =
            mc_scramble(mc_scramble(hashes[0] + scan->blocks[i].first) ^ scan->blocks[i].inside);
        hashes[1] =
            mc_scramble(mc_scramble(hashes[1] ^ scan->blocks[i].inside) + scan->blocks[i].first);
    }

    McAddress name = {{(int64_t) hashes[0], (int64_t) hashes[1], summary.weight}};

    mc_work(matrix->context, 100);
    if (scan->count == 0 || held <= lister->floor ||
        mc_cell_map_find(&lister->seen, name) != MC_NONE)
        return true;

    uint32_t column = mc_cell_map_add(matrix->context, &lister->seen, name);

    MC_RESERVE(matrix->context, lister->summaries, lister->capacity, (size_t) column + 1);
    lister->summaries[column] = summary;
    mc_sites_add(matrix->context, &lister->list->sites, site);
    mc_matrix_add_column(matrix, column);
    for (size_t i = 0; i < scan->count; i++)
        mc_matrix_add_bits(matrix, scan->blocks[i].first, scan->blocks[i].inside);
    return matrix->run_count + 16 * matrix->column_count <= lister->runs_most;
}

static bool
is_subset(const McMatrix *matrix, const McColumn *small, const McColumn *large)
{
    const McRun *inner = matrix->runs + small->first_run, *outer = matrix->runs + large->first_run;
    size_t j = 0;

    for (size_t i = 0; i < small->run_count; i++)
    {
        while (j < large->run_count && outer[j].end < inner[i].end)
            j++;
        if (j == large->run_count || outer[j].first > inner[i].first)
            return false;
    }
    return true;
}

/* The columns that are kept and have a point in one cell. */
typedef struct Shelf
{
    McPair *entries; /* the summary's bits, and the column */
    size_t count, capacity;
} Shelf;

static void
shelve(const Lister *lister, Shelf *shelves, size_t column)
{
    McContext *context = lister->problem->context;
    const McScan *scan =
        mc_problem_scan(lister->problem, lister->weighing->level,
                        &lister->list->sites.sites[column], lister->weighing->sense);

    for (size_t i = 0; i < scan->count; i++)
    {
        Shelf *shelf = &shelves[scan->blocks[i].cell];

        if (i > 0 && scan->blocks[i].cell == scan->blocks[i - 1].cell)
            continue;
        MC_RESERVE(context, shelf->entries, shelf->capacity, shelf->count + 1);
        shelf->entries[shelf->count++] = (McPair){lister->summaries[column].bits, column};
    }
}

/* Heaviest first, so that a superset is always seen before its subsets. */
static bool
drop_subsets(const Lister *lister)
{
    McContext *context = lister->problem->context;
    McMatrix *matrix = &lister->list->matrix;
    size_t count = matrix->column_count, cells = lister->problem->grid->active, kept = 0, i = 0;
    McPair *order = MC_NEW(context, McPair, count);
    McColumn *columns = MC_NEW(context, McColumn, count);
    Shelf *shelves = MC_NEW_ZERO(context, Shelf, cells);

    for (size_t j = 0; j < count; j++)
        order[j] = (McPair){~(uint64_t) lister->summaries[j].weight, j};
    mc_sort_pairs(context, order, count);
    for (; i < count && context->work <= lister->listener.deadline; i++)
    {
        const Summary *summary = &lister->summaries[order[i].value];
        const McColumn *column = &matrix->columns[order[i].value];
        const Shelf *shelf = &shelves[summary->cell];
        size_t left = shelf->count;

        for (; left > 0; left--)
        {
            if (summary->bits & ~shelf->entries[left - 1].key)
                continue;
            mc_work(context, 15);
            if (is_subset(matrix, column, &matrix->columns[shelf->entries[left - 1].value]))
                break;
        }
        mc_work(context, 20 + shelf->count - left);
        if (left > 0)
            continue;
        columns[kept++] = *column;
        shelve(lister, shelves, order[i].value);
    }
    for (size_t cell = 0; cell < cells; cell++)
        mc_release(context, shelves[cell].entries);
    mc_release(context, shelves);
    mc_release(context, order);
    mc_release(context, matrix->columns);
    matrix->columns = columns;
    matrix->column_count = kept;
    matrix->column_capacity = count;
    return i == count;
}

/* Lists the sets that weigh more than `floor`, in a weighing of the exact level. */
static McColumnList *
list_above(const McProblem *problem, const McWeighing *weighing, int64_t floor, uint64_t allowance)
{
    McContext *context = problem->context;
    Lister lister = {.listener = {hear, MC_MIN(context->work + allowance, context->work_limit)},
                     .problem = problem,
                     .weighing = weighing,
                     .floor = floor,
                     .runs_most = RUNS_BASE + allowance / WORK_A_RUN,
                     .list = MC_NEW(context, McColumnList, 1)};
    bool complete = true;

    *lister.list =
        (McColumnList){.matrix = {.context = context}, .sense = weighing->sense, .m = SIZE_MAX};
    for (size_t tile = 0; complete && tile < problem->grid->tiles.count; tile++)
        complete = mc_enumerate(problem->tree, weighing, tile, floor, &lister.listener) &&
                   context->work <= lister.listener.deadline;
    mc_cell_map_destroy(context, &lister.seen);
    complete = complete && drop_subsets(&lister);
    mc_release(context, lister.summaries);
    if (complete)
        return lister.list;
    mc_columns_destroy(lister.list);
    return NULL;
}

McColumnList *
mc_columns_all(const McProblem *problem, McSense sense, uint64_t allowance)
{
    McWeighing weighing = mc_problem_weighing(problem, &problem->grid->exact, sense);

    return list_above(problem, &weighing, 0, allowance);
}

/* A placement with a shape that holds d less than the price covers at most the bound less d. */
McColumnList *
mc_columns_reduced(McMultipliers *multipliers, int64_t price, size_t m, int64_t beat, McSense sense,
                   uint64_t allowance)
{
    McContext *context = multipliers->problem->context;
    int64_t others = mc_add_times(mc_multipliers_level_off(multipliers, price), m - 1, price);
    int64_t floor = MC_MAX(beat - others, -1);
    McWeighing weighing = mc_multipliers_weighing(multipliers);

    if (weighing.level->kind != MC_LEVEL_EXACT)
        MC_FAIL_INTERNAL(context, "columns can be listed only for the exact points");
    weighing.sense = sense;

    McColumnList *list = list_above(multipliers->problem, &weighing, floor, allowance);

    if (list)
    {
        mc_note_use(context, MC_REDUCED_COST_FIXING);
        list->m = m;
        list->left_out = floor >= 0 ? others + floor : 0;
    }
    return list;
}
