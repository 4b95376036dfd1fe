/*
 * column_list.c
 *    Collecting what the enumeration hears, and dropping repeats.
 */
#define MC_TRUSTED
#include "proof/bounds/column_list.h"

#include "base/random.h"
#include "oracle/enumerate.h"

/*
 * The runs that may be held: a base, and one more for this much allowed work. The memory limit
 * plays no part, because a setting must not change an answer.
 */
#define RUNS_BASE (1 << 19)
#define WORK_A_RUN 2048

/* Candidates get this many more for each point: a few times the memory that the point takes. */
#define RUNS_A_POINT 16

typedef struct Lister
{
    McListener listener;
    const McProblem *problem;
    const McWeighing *weighing;
    int64_t floor;
    size_t runs_most;
    McColumnList *list;
    McCellMap seen; /* by a hash of 128 bits and the weight */
} Lister;

void
mc_columns_destroy(McColumnList *list)
{
    if (!list)
        return;

    McContext *context = list->sets->context;

    if (list->record)
        mc_record_destroy(list->record);
    mc_sets_destroy(list->sets);
    mc_release(context, list->sites.sites);
    mc_release(context, list);
}

static bool
hear(McListener *listener, const McSite *site)
{
    Lister *lister = (Lister *) listener;
    McMatrix *matrix = &lister->list->sets->matrix;
    const McLevel *exact = lister->weighing->level;
    const McScan *scan = mc_problem_scan(lister->problem, exact, site, lister->weighing->predicate);
    uint64_t hashes[2] = {0, 0};
    int64_t held = 0;

    for (size_t i = 0; i < scan->count; i++)
    {
        held += mc_block_weight(lister->weighing->weights, scan->blocks[i].first,
                                scan->blocks[i].inside);
        hashes[0] =
            mc_scramble(mc_scramble(hashes[0] + scan->blocks[i].first) ^ scan->blocks[i].inside);
        hashes[1] =
            mc_scramble(mc_scramble(hashes[1] ^ scan->blocks[i].inside) + scan->blocks[i].first);
    }

    McAddress name = {
        {(int64_t) hashes[0], (int64_t) hashes[1], lister->list->spacing ? site->candidate : held}};

    mc_work(matrix->context, 100);
    if (scan->count == 0 || held <= lister->floor ||
        mc_cell_map_find(&lister->seen, name) != MC_NONE)
        return true;

    uint32_t column = mc_cell_map_add(matrix->context, &lister->seen, name);

    mc_sites_add(matrix->context, &lister->list->sites, site);
    mc_matrix_add_column(matrix, column);
    for (size_t i = 0; i < scan->count; i++)
        mc_matrix_add_bits(matrix, scan->blocks[i].first, scan->blocks[i].inside);
    return matrix->run_count + 16 * matrix->column_count <= lister->runs_most;
}

/* Candidates are simply tried in turn. */
static bool
hear_all(Lister *lister)
{
    const McProblem *problem = lister->problem;
    bool complete = true;

    for (size_t tile = 0; complete && tile < problem->grid->tiles.count; tile++)
    {
        const McSite *sites;
        size_t count = mc_allowed_in_tile(
            &problem->oracle->allowed,
            mc_tile_address(&problem->grid->tiles, &problem->grid->cells, tile), &sites);

        if (!mc_allowed_is_list(&problem->oracle->allowed) ||
            (lister->floor > 0 && !lister->list->spacing))
            complete = mc_enumerate(problem->tree, lister->weighing, tile, lister->floor,
                                    &lister->listener);
        else
            for (size_t i = 0; complete && i < count; i++)
                complete = hear(&lister->listener, &sites[i]) &&
                           problem->context->work <= lister->listener.deadline;
        complete &= problem->context->work <= lister->listener.deadline;
    }
    return complete;
}

static bool
clash(const void *data, uint32_t first, uint32_t second)
{
    const McColumnList *list = data;

    return mc_spacing_clash(list->spacing, &list->sites.sites[first], &list->sites.sites[second]);
}

/* Lists the sets that weigh more than `floor`, in a weighing of the exact level. */
static McColumnList *
list_above(const McProblem *problem, const McWeighing *weighing, int64_t floor, uint64_t allowance)
{
    McContext *context = problem->context;
    const McLevel *exact = weighing->level;
    McColumnList *list = MC_NEW(context, McColumnList, 1);
    Lister lister = {
        .listener = {hear, MC_MIN(context->work + allowance, context->work_limit)},
        .problem = problem,
        .weighing = weighing,
        .floor = floor,
        .runs_most =
            RUNS_BASE + allowance / WORK_A_RUN +
            (mc_allowed_is_list(&problem->oracle->allowed) ? RUNS_A_POINT * exact->count : 0),
        .list = list};

    *list = (McColumnList){.sets = mc_sets_create(context, NULL, exact->count),
                           .predicate = weighing->predicate,
                           .m = SIZE_MAX};

    if (mc_allowed_is_list(&problem->oracle->allowed) &&
        (list->spacing = mc_rules_spacing(problem->oracle->allowed.rules)))
        list->sets->model->clashes = (McClashes){clash, list};

    bool complete = hear_all(&lister);

    mc_cell_map_destroy(context, &lister.seen);
    if (!complete)
    {
        mc_columns_destroy(list);
        return NULL;
    }
    mc_copy(context, list->sets->weights, exact->weights, exact->count * sizeof *exact->weights);
    mc_sets_seal(list->sets);
    return list;
}

McColumnList *
mc_columns_all(const McRecord *record, McPredicate predicate, uint64_t allowance)
{
    McWeighing weighing =
        mc_problem_weighing(record->problem, &record->problem->grid->exact, predicate);
    McColumnList *list = list_above(record->problem, &weighing, 0, allowance);

    if (list)
        list->record = mc_record_for_sets(list->sets, (McLimits){record->most, MC_HUGE});
    return list;
}

void
mc_columns_conclude(const McColumnList *list, const McChoice *choice, McRecord *record)
{
    McContext *context = list->sets->context;
    const McRecord *own = list->record;
    McSite *sites = MC_NEW(context, McSite, choice->count);

    for (size_t i = 0; i < choice->count; i++)
        sites[i] = list->sites.sites[choice->sites[i]];
    if (choice->count > 0)
        (void) mc_record_offer(record, sites, choice->count);
    mc_release(context, sites);

    /* The list has fewer entries only if it has fewer columns, and its last is then for all. */
    for (size_t k = MC_MIN(record->most, list->m); k > 0 && list->predicate == MC_TOUCH; k--)
        mc_record_cap(record, k, MC_MAX(own->bounds[MC_MIN(k, own->most)], list->left_out));
    mc_work(context, 10 * record->most);
}

/* A placement with a shape that holds d less than the price covers at most the bound less d. */
McColumnList *
mc_columns_reduced(McMultipliers *multipliers, int64_t price, size_t m, int64_t beat,
                   McPredicate predicate, uint64_t allowance)
{
    McContext *context = multipliers->problem->context;
    int64_t others = mc_add_times(mc_multipliers_level_off(multipliers, price), m - 1, price);
    int64_t floor = MC_MAX(beat - others, -1);
    McWeighing weighing = mc_multipliers_weighing(multipliers);

    if (weighing.level->kind != MC_LEVEL_EXACT)
        MC_FAIL_INTERNAL(context, "columns can be listed only for the exact points");
    weighing.predicate = predicate;

    McColumnList *list = list_above(multipliers->problem, &weighing, floor, allowance);

    if (list)
    {
        mc_note_use(context, MC_REDUCED_COST_FIXING);
        list->record = mc_record_for_sets(list->sets, (McLimits){m, MC_HUGE});
        list->m = m;
        list->left_out = floor >= 0 ? others + floor : 0;
    }
    return list;
}
