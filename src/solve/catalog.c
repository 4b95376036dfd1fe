/*
 * catalog.c
 *    Collecting what the enumeration hears, and dropping repeats and subsets.
 */
#include "solve/catalog.h"

#include "base/random.h"
#include "base/sort.h"
#include "shapes/enumerate.h"

/*
 * The runs that may be held: a base, and one more for this much allowed work. The memory limit
 * plays no part, because a setting must not change an answer.
 */
#define RUNS_BASE (1 << 19)
#define WORK_A_RUN 2048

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
    McProblem *problem;
    const McWeighing *weighing;
    int64_t floor;
    size_t runs_most;
    McCatalog *catalog;
    Summary *summaries;
    size_t capacity;
    McAtlas seen; /* by a hash of 128 bits and the weight */
} Lister;

void
mc_catalog_release(McCatalog *catalog)
{
    mc_release(catalog->program.context, catalog->sites.sites);
    mc_program_release(&catalog->program);
}

static bool
hear(McListener *listener, const McSite *site)
{
    Lister *lister = (Lister *) listener;
    McProgram *program = &lister->catalog->program;
    const McLevel *exact = lister->weighing->level;
    const McScan *scan = mc_problem_scan(lister->problem, exact, site, lister->weighing->sense);
    Summary summary = {0, 0, scan->count ? scan->blocks[0].cell : 0};
    uint64_t hashes[2] = {0, 0};
    int64_t asked = 0;

    MC_EACH_POINT (point, scan, block->inside)
    {
        summary.weight += exact->weights[point];
        summary.bits |= UINT64_C(1) << point % 64;
        asked += lister->weighing->weights[point];
    }
    for (size_t i = 0; i < scan->count; i++)
    {
        hashes[0] =
            mc_scramble(mc_scramble(hashes[0] + scan->blocks[i].first) ^ scan->blocks[i].inside);
        hashes[1] =
            mc_scramble(mc_scramble(hashes[1] ^ scan->blocks[i].inside) + scan->blocks[i].first);
    }

    McAddress name = {{(int64_t) hashes[0], (int64_t) hashes[1], summary.weight}};

    mc_work(program->context, 100);
    if (scan->count == 0 || asked <= lister->floor || mc_atlas_find(&lister->seen, name) != MC_NONE)
        return true;

    uint32_t column = mc_atlas_add(program->context, &lister->seen, name);

    MC_RESERVE(program->context, lister->summaries, lister->capacity, (size_t) column + 1);
    lister->summaries[column] = summary;
    mc_sites_add(program->context, &lister->catalog->sites, site);
    (void) mc_program_add_column(program, column);
    for (size_t i = 0; i < scan->count; i++)
        mc_program_add_bits(program, scan->blocks[i].first, scan->blocks[i].inside);
    return program->run_count + 16 * program->column_count <= lister->runs_most;
}

static bool
is_subset(const McProgram *program, const McColumn *small, const McColumn *large)
{
    const McRun *inner = program->runs + small->first_run,
                *outer = program->runs + large->first_run;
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
                        &lister->catalog->sites.sites[column], lister->weighing->sense);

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
    McProgram *program = &lister->catalog->program;
    size_t count = program->column_count, cells = lister->problem->grid->awake, kept = 0, i = 0;
    McPair *order = MC_NEW(context, McPair, count);
    McColumn *columns = MC_NEW(context, McColumn, count);
    Shelf *shelves = MC_NEW_ZERO(context, Shelf, cells);

    for (size_t j = 0; j < count; j++)
        order[j] = (McPair){~(uint64_t) lister->summaries[j].weight, j};
    mc_sort_pairs(context, order, count);
    for (; i < count && context->work <= lister->listener.deadline; i++)
    {
        const Summary *summary = &lister->summaries[order[i].value];
        const McColumn *column = &program->columns[order[i].value];
        const Shelf *shelf = &shelves[summary->cell];
        size_t left = shelf->count;

        for (; left > 0; left--)
        {
            if (summary->bits & ~shelf->entries[left - 1].key)
                continue;
            mc_work(context, 15);
            if (is_subset(program, column, &program->columns[shelf->entries[left - 1].value]))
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
    mc_release(context, program->columns);
    program->columns = columns;
    program->column_count = kept;
    program->column_capacity = count;
    return i == count;
}

bool
mc_catalog_create(McProblem *problem, const McWeighing *weighing, int64_t floor, uint64_t allowance,
                  McCatalog *catalog)
{
    McContext *context = problem->context;
    Lister lister = {.listener = {hear, MC_MIN(context->work + allowance, problem->tools->limit)},
                     .problem = problem,
                     .weighing = weighing,
                     .floor = floor,
                     .runs_most = RUNS_BASE + allowance / WORK_A_RUN,
                     .catalog = catalog};
    bool complete = true;

    *catalog = (McCatalog){.program = {.context = context}};
    for (size_t tile = 0; complete && tile < problem->grid->tile_count; tile++)
        complete = mc_enumerate(&problem->tools->patch, weighing, tile, floor, &lister.listener) &&
                   context->work <= lister.listener.deadline;
    mc_atlas_destroy(context, &lister.seen);
    complete = complete && drop_subsets(&lister);
    mc_release(context, lister.summaries);
    if (complete)
        mc_program_add_points(&catalog->program, weighing->level->weights, weighing->level->count);
    else
        mc_catalog_release(catalog);
    return complete;
}
