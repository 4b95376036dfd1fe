/*
 * reduction.c
 *    Every reduction deletes columns and rows, so a run stays a run.
 */
#define MC_TRUSTED
#include "proof/listed/reduction.h"

#include "base/sort.h"

/* Demands are shelved in blocks that hold about this many of a column's runs, or one demand each.
 */
#define RUNS_A_SHELVING 2

/* Sets into[row] to the first of the adjacent rows that the same columns cover, or to MC_NO_ROW. */
static void
merge_adjacent(const McSets *sets, const bool *kept, uint32_t *into)
{
    const McMatrix *matrix = &sets->matrix;
    bool *edges = MC_NEW_ZERO(sets->context, bool, sets->rows + 1);
    uint32_t over = 0, first = 0;

    mc_fill(sets->context, into, 0, (sets->rows + 1) * sizeof *into);
    for (size_t j = 0; j < matrix->column_count; j++)
    {
        if (!kept[j])
            continue;
        MC_EACH_RUN(run, matrix, &matrix->columns[j])
        {
            into[run->first]++;
            into[run->end]--;
            edges[run->first] = edges[run->end] = true;
        }
        mc_work(sets->context, 10 + 4 * (uint64_t) matrix->columns[j].run_count);
    }
    for (uint32_t row = 0; row < sets->rows; row++)
    {
        over += into[row];
        first = edges[row] ? row : first;
        into[row] = over > 0 ? first : MC_NO_ROW;
        mc_work_at(sets->context, row, 2);
    }
    mc_release(sets->context, edges);
}

/* A class of rows that the columns so far have not told apart. */
typedef struct Class
{
    uint32_t size, column; /* the last that split it, from 1 */
    uint32_t next;         /* where its rows in that column go; or the next free class */
} Class;

/* Sets into[row] to the first row that the same columns cover, by partition refinement. */
static void
merge_equal(const McSets *sets, uint32_t *into)
{
    const McMatrix *matrix = &sets->matrix;
    Class *classes = MC_NEW(sets->context, Class, sets->rows + 1);
    uint32_t count = 1, unused = MC_NO_ROW;

    mc_fill(sets->context, into, 0, sets->rows * sizeof *into);
    classes[0] = (Class){(uint32_t) sets->rows, 0, 0};
    for (uint32_t j = 1; j <= matrix->column_count; j++)
        MC_EACH_RUN(run, matrix, &matrix->columns[j - 1])
        {
            for (uint32_t row = run->first; row < run->end; row++)
            {
                uint32_t from = into[row];
                Class *old = &classes[from];

                if (old->column != j && old->size == 1)
                    continue;
                if (old->column != j)
                {
                    old->column = j;
                    old->next = unused == MC_NO_ROW ? count++ : unused;
                    unused = unused == MC_NO_ROW ? unused : classes[unused].next;
                    classes[old->next] = (Class){0, j, 0};
                }
                classes[into[row] = old->next].size++;
                if (--old->size == 0)
                {
                    old->next = unused;
                    unused = from;
                }
            }
            mc_work(sets->context, 2 + 3 * (uint64_t) (run->end - run->first));
        }
    for (uint32_t row = 0; row < sets->rows; row++)
    {
        Class *own = &classes[into[row]];

        if (own->size > 0)
            *own = (Class){0, 0, row};
        into[row] = own->next;
        mc_work_at(sets->context, row, 3);
    }
    mc_release(sets->context, classes);
}

/* Keeps the rows that go into themselves, with the weight of all that go there. Takes over `into`.
 */
static McSets *
project(const McSets *sets, const bool *kept, uint32_t *into)
{
    McContext *context = sets->context;
    const McMatrix *matrix = &sets->matrix;
    uint32_t *before = MC_NEW(context, uint32_t, sets->rows + 1);
    size_t runs = 0;

    before[0] = 0;
    for (uint32_t row = 0; row < sets->rows; row++)
        before[row + 1] = before[row] + (into[row] == row);
    for (size_t j = 0; j < matrix->column_count; j++)
        runs += !kept || kept[j] ? matrix->columns[j].run_count : 0;

    McSets *made = mc_sets_create(context, sets->root, before[sets->rows]);
    bool same_demand = false;

    made->limits = sets->limits;
    made->left_out = sets->left_out;
    made->row_of = into;
    made->lower = sets->lower ? MC_NEW(context, bool, made->rows) : NULL;
    for (uint32_t row = 0; row < sets->rows; row++)
    {
        same_demand &= sets->lower && sets->lower[row];
        if (sets->lower && into[row] == row)
        {
            made->lower[before[row]] = same_demand;
            same_demand = true;
        }
        if (into[row] != MC_NO_ROW)
            made->weights[into[row] = before[into[row]]] += sets->weights[row];
        mc_work_at(context, row, 4);
    }
    MC_RESERVE(context, made->matrix.runs, made->matrix.run_capacity, runs);
    for (size_t j = 0; j < matrix->column_count; j++)
    {
        if (kept && !kept[j])
            continue;
        mc_matrix_add_column(&made->matrix, matrix->columns[j].site);
        MC_EACH_RUN(run, matrix, &matrix->columns[j])
        mc_matrix_add_run(&made->matrix, (McRun){before[run->first], before[run->end]});
        mc_work(context, 20 + 4 * (uint64_t) matrix->columns[j].run_count);
    }
    mc_release(context, before);
    mc_sets_seal(made);
    return made;
}

/* Replaces `middle` by sets that were made from it, as if those had been made directly. */
static McSets *
compose(McSets *middle, McSets *last, size_t rows)
{
    uint32_t *row_of = middle->row_of;

    for (size_t row = 0; row < rows; row++)
    {
        row_of[row] = row_of[row] == MC_NO_ROW ? MC_NO_ROW : last->row_of[row_of[row]];
        mc_work_at(last->context, row, 2);
    }
    middle->row_of = last->row_of;
    last->row_of = row_of;
    mc_sets_destroy(middle);
    return last;
}

/* Merging the steps of different demands would break up their runs, so those are left alone. */
static McSets *
reduce(const McSets *sets, const bool *kept)
{
    uint32_t *into = MC_NEW(sets->context, uint32_t, sets->rows + 1);

    merge_adjacent(sets, kept, into);

    McSets *made = project(sets, kept, into);

    if (made->lower || made->rows == 0)
        return made;
    into = MC_NEW(sets->context, uint32_t, made->rows);
    merge_equal(made, into);
    return compose(made, project(made, NULL, into), sets->rows);
}

McSets *
mc_sets_restrict(const McSets *sets, const bool *kept)
{
    McSets *made = reduce(sets, kept);

    if (made->matrix.column_count < sets->matrix.column_count)
        made->left_out = MC_HUGE;
    return made;
}

static bool
is_subset(const McMatrix *matrix, const McColumn *small, const McColumn *large)
{
    const McRun *outer = mc_column_runs(matrix, large), *end = outer + large->run_count;

    MC_EACH_RUN(inner, matrix, small)
    {
        while (outer < end && outer->end < inner->end)
            outer++;
        if (outer == end || outer->first > inner->first)
            return false;
    }
    return true;
}

/* A bit for each row number, modulo 64. A subset has no bit that its superset lacks. */
static uint64_t
signature_of(const McMatrix *matrix, const McColumn *column)
{
    uint64_t bits = 0;

    MC_EACH_RUN(run, matrix, column)
    {
        uint64_t ones =
            run->end - run->first < 64 ? (UINT64_C(1) << (run->end - run->first)) - 1 : UINT64_MAX;

        bits |= ones << run->first % 64 | ones >> 1 >> (63 - run->first % 64);
    }
    return bits;
}

/* The columns that are kept and have a row in one block of rows, each with its signature. */
typedef struct Shelf
{
    McPair *entries;
    size_t count, capacity;
} Shelf;

static bool
is_dominated(const McSets *sets, const Shelf *shelves, const uint32_t *blocks, McPair own)
{
    const McMatrix *matrix = &sets->matrix;
    const McColumn *column = &matrix->columns[own.value];
    const Shelf *shelf = NULL;

    MC_EACH_RUN(run, matrix, column)
    if (!shelf || shelves[blocks[run->first]].count < shelf->count)
        shelf = &shelves[blocks[run->first]];
    for (size_t left = shelf ? shelf->count : 0; left-- > 0;)
    {
        const McColumn *other = &matrix->columns[shelf->entries[left].value];

        mc_work(sets->context, 1);
        if (own.key & ~shelf->entries[left].key ||
            mc_site_cost(sets->model, other->site) > mc_site_cost(sets->model, column->site))
            continue;
        mc_work(sets->context, 15);
        if (is_subset(matrix, column, other))
            return true;
    }
    return !shelf;
}

static void
shelve(const McMatrix *matrix, Shelf *shelves, const uint32_t *blocks, McPair own)
{
    MC_EACH_RUN(run, matrix, &matrix->columns[own.value])
    for (size_t block = blocks[run->first]; block <= blocks[run->end - 1]; block++)
    {
        Shelf *shelf = &shelves[block];

        if (shelf->count > 0 && shelf->entries[shelf->count - 1].value == own.value)
            continue;
        MC_RESERVE(matrix->context, shelf->entries, shelf->capacity, shelf->count + 1);
        shelf->entries[shelf->count++] = own;
        mc_work(matrix->context, 10);
    }
}

/* The block of each row, and after those the number of blocks. */
static uint32_t *
number_blocks(const McSets *sets)
{
    const McMatrix *matrix = &sets->matrix;
    uint32_t *blocks = MC_NEW(sets->context, uint32_t, sets->rows + 1), demands = 0;
    uint64_t entries = 0;
    int shift = 0;

    for (size_t row = 0; row < sets->rows; row++)
        blocks[row] = (demands += !sets->lower || !sets->lower[row]) - 1;
    for (size_t i = 0; i < matrix->run_count; i++)
        entries += blocks[matrix->runs[i].end - 1] - blocks[matrix->runs[i].first] + 1;
    while (entries >> shift > matrix->run_count / RUNS_A_SHELVING + demands)
        shift++;
    for (size_t row = 0; row < sets->rows; row++)
        blocks[row] >>= shift;
    blocks[sets->rows] = (demands >> shift) + 1;
    return blocks;
}

/* Heaviest first and then cheapest, so that a column is seen after those that dominate it. */
static void
flag_undominated(const McSets *sets, bool *kept)
{
    McContext *context = sets->context;
    const McMatrix *matrix = &sets->matrix;
    McPair *order = MC_NEW(context, McPair, matrix->column_count);
    int64_t *sums = mc_sets_prefix_sums(sets);
    uint32_t *blocks = number_blocks(sets);

    for (size_t j = 0; j < matrix->column_count; j++)
        order[j] = (McPair){(uint64_t) mc_site_cost(sets->model, matrix->columns[j].site), j};
    mc_sort_pairs(context, order, matrix->column_count);
    for (size_t i = 0; i < matrix->column_count; i++)
        order[i].key = ~(uint64_t) mc_column_sum(matrix, &matrix->columns[order[i].value], sums);
    mc_sort_pairs(context, order, matrix->column_count);

    Shelf *shelves = MC_NEW_ZERO(context, Shelf, blocks[sets->rows]);

    for (size_t i = 0; i < matrix->column_count; i++)
    {
        McPair own = {signature_of(matrix, &matrix->columns[order[i].value]), order[i].value};

        mc_work(context, 20 + 5 * (uint64_t) matrix->columns[own.value].run_count);
        if ((kept[own.value] =
                 mc_out_of_work(context) || !is_dominated(sets, shelves, blocks, own)))
            shelve(matrix, shelves, blocks, own);
    }
    for (size_t block = 0; block < blocks[sets->rows]; block++)
    {
        mc_release(context, shelves[block].entries);
        mc_work_at(context, block, 20);
    }
    mc_release(context, shelves);
    mc_release(context, blocks);
    mc_release(context, sums);
    mc_release(context, order);
}

McSets *
mc_sets_presolve(const McSets *sets)
{
    bool *kept = MC_NEW(sets->context, bool, sets->matrix.column_count);

    mc_fill(sets->context, kept, true, sets->matrix.column_count);

    McSets *merged = reduce(sets, kept);

    if (!sets->model->clashes.test && sets->model->resource_count == MC_FURTHER_ROWS)
    {
        flag_undominated(merged, kept);
        merged = compose(merged, reduce(merged, kept), sets->rows);
    }
    mc_release(sets->context, kept);
    return merged;
}

McSets *
mc_sets_for_cover(const McSets *root)
{
    McContext *context = root->context;
    size_t sites = root->matrix.column_count;
    const int64_t *costs = root->model->costs;
    uint32_t *into = MC_NEW(context, uint32_t, root->rows);

    for (uint32_t row = 0; row < root->rows; row++)
        into[row] = root->lower && root->lower[row] ? MC_NO_ROW : row;

    McSets *cover = project(root, NULL, into);
    double sum = 0;

    mc_release(context, cover->lower);
    cover->lower = NULL;
    cover->root = cover;
    cover->model = mc_model_create(context);
    if (costs)
    {
        cover->model->costs = MC_NEW(context, int64_t, sites);
        mc_copy(context, cover->model->costs, costs, sites * sizeof *costs);
    }
    for (size_t row = 0; row < cover->rows; row++)
        cover->weights[row] = costs ? MC_HUGE : 1;
    for (uint32_t site = 0; costs && site < sites; site++)
        MC_EACH_RUN(run, &cover->matrix, &cover->matrix.columns[site])
        {
            for (size_t row = run->first; row < run->end; row++)
                cover->weights[row] = MC_MIN(cover->weights[row], costs[site]);
            mc_work(context, 2 + (uint64_t) (run->end - run->first));
        }
    for (size_t row = 0; row < cover->rows; row++)
        sum += (double) cover->weights[row];
    cover->cost_weight = 0x1p60 / fmax(sum, 1);
    for (size_t row = 0; row < cover->rows; row++)
        cover->weights[row] = 1 + (int64_t) (cover->cost_weight * (double) cover->weights[row]);
    mc_sets_seal(cover);
    cover->model->objective = root->model->objective;
    cover->model->sense = MC_MINIMIZE;
    cover->model->requirement = MC_REQUIRE_ALL;
    cover->model->target = cover->total;
    return cover;
}
