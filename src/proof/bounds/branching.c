/*
 * branching.c
 *    Depth first: take a column, and when that is exhausted, rule it out.
 *
 * The columns still allowed are the front of the matrix's array, so ruling one out is a swap and
 * backtracking restores a count. Each node's bound is worked out in integers from whatever
 * multipliers the relaxation has reached, and rounded down to a multiple of the weights' common
 * divisor. The same figures rule out every column that holds too little to be in a better
 * placement.
 */
#include "proof/bounds/branching.h"

#include "base/sort.h"
#include "proof/cap.h"
#include "proof/tuning.h"

/* A column that has been taken. */
typedef struct Turn
{
    McColumn column;
    size_t allowed; /* columns left once it is ruled out */
} Turn;

typedef struct Search
{
    McContext *context;
    McColumnList *list;
    McMatrix *matrix;
    McGuide guide;
    McRelaxation *relaxation;
    const McGrid *grid;
    size_t m;
    McGoal goal;
    uint64_t deadline;

    int64_t best;  /* the weight to beat */
    McSites sites; /* that cover it, once the search has done so */

    Turn *turns;
    size_t depth, allowed;
    uint32_t *taken; /* for each point, the turns over it */
    int64_t covered;

    int64_t *sums;  /* scratch, for each point and one more */
    int64_t *loads; /* the sum of the multipliers in each allowed column */
    McPair *order;  /* the allowed columns, highest load first */

    int64_t dismissed; /* the largest bound of anything that was cut off */
    int64_t root_bound;
} Search;

static void
change(Search *search, const McColumn *column, bool taking)
{
    const McRun *runs = search->matrix->runs + column->first_run;

    for (size_t i = 0; i < column->run_count; i++)
    {
        for (size_t point = runs[i].first; point < runs[i].end; point++)
        {
            int64_t weight = search->grid->exact.weights[point];

            if (taking ? search->taken[point]++ > 0 : --search->taken[point] > 0)
                continue;
            search->covered += taking ? weight : -weight;
            search->relaxation->weights[point] = taking ? 0 : (double) weight;
        }
        mc_work(search->context, 5 + 2 * (uint64_t) (runs[i].end - runs[i].first));
    }
}

static void
take(Search *search, const McColumn *column)
{
    search->turns[search->depth++] = (Turn){*column, search->allowed};
    change(search, column, true);
}

static void
put_back(Search *search)
{
    const Turn *turn = &search->turns[--search->depth];

    change(search, &turn->column, false);
    search->allowed = turn->allowed;
}

static void
rule_out(Search *search, size_t column)
{
    McColumn *columns = search->matrix->columns, out = columns[column];
    double *amounts = search->relaxation->amounts;

    columns[column] = columns[--search->allowed];
    columns[search->allowed] = out;
    amounts[column] = amounts[search->allowed];
    amounts[search->allowed] = 0;
    search->loads[column] = search->loads[search->allowed];
}

/* Whether a bound is low enough to cut off. If so, it is remembered. */
static bool
dismiss(Search *search, int64_t bound)
{
    bound -= bound % search->grid->weight.divisor;
    if (bound > MC_MAX(mc_goal_bound(search->goal, search->best), search->best))
        return false;
    search->dismissed = MC_MAX(search->dismissed, bound);
    return true;
}

/* Sets `loads` and `order`, with every fraction 1 if there are none. Returns the rest of the
 * weight. */
static int64_t
find_loads(Search *search, const double *fractions)
{
    const McMatrix *matrix = search->matrix;
    int64_t rest = 0;

    for (size_t point = 0; point < search->grid->exact.count; point++)
    {
        int64_t weight = search->taken[point] ? 0 : search->grid->exact.weights[point];
        int64_t multiplier = mc_fraction_of(weight, fractions ? fractions[point] : 1);

        search->sums[point + 1] = search->sums[point] + multiplier;
        rest += weight - multiplier;
        mc_work_at(search->context, point, 3);
    }
    for (size_t j = 0; j < search->allowed; j++)
    {
        const McRun *runs = matrix->runs + matrix->columns[j].first_run;

        search->loads[j] = 0;
        for (size_t i = 0; i < matrix->columns[j].run_count; i++)
            search->loads[j] += search->sums[runs[i].end] - search->sums[runs[i].first];
        search->order[j] = (McPair){~(uint64_t) search->loads[j], j};
        mc_work(search->context, 10 + matrix->columns[j].run_count);
    }
    mc_work(search->context, 100 + 3 * (search->grid->exact.count % 4096));
    mc_sort_pairs(search->context, search->order, search->allowed);
    return rest;
}

/* Bounds the node and rules out columns. Returns the bound, or -1 if the node is cut off. */
static int64_t
bound_node(Search *search, const double *fractions)
{
    int64_t bound = search->covered + find_loads(search, fractions), last = 0;
    size_t left = search->m - search->depth;

    for (size_t i = 0; i < left; i++)
    {
        last = i < search->allowed ? (int64_t) ~search->order[i].key : 0;
        bound = mc_add_times(bound, 1, last);
    }
    if (dismiss(search, bound))
        return -1;
    for (size_t j = search->allowed; bound < MC_HUGE && j-- > 0;)
        if ((!fractions && search->loads[j] == 0) ||
            (search->loads[j] < last && dismiss(search, bound - last + search->loads[j])))
            rule_out(search, j);
    return bound;
}

/* Completes the node with the columns at the front of `order`, and keeps it if it is a record. */
static void
try_completion(Search *search)
{
    size_t depth = search->depth;

    for (size_t i = 0; i < search->allowed && search->depth < search->m; i++)
        take(search, &search->matrix->columns[search->order[i].value]);
    if (search->covered > search->best)
    {
        search->best = search->covered;
        search->sites.count = 0;
        for (size_t i = 0; i < search->depth; i++)
            mc_sites_add(search->context, &search->sites,
                         &search->list->sites.sites[search->turns[i].column.site]);
    }
    while (search->depth > depth)
        put_back(search);
}

static void
order_by_amount(Search *search)
{
    for (size_t j = 0; j < search->allowed; j++)
        search->order[j] = (McPair){~mc_key_of_double(search->relaxation->amounts[j]), j};
    mc_sort_pairs(search->context, search->order, search->allowed);
}

/* Returns whether the node has to be split; `order` is then by amount. */
static bool
examine(Search *search)
{
    size_t left = search->m - search->depth;
    int looks = search->root_bound == MC_HUGE ? ROOT_LOOKS_MOST : LOOKS_MOST;
    int64_t least = MC_HUGE;

    if (left <= 1 || search->allowed <= left)
    {
        (void) find_loads(search, NULL);
        try_completion(search);
        return false;
    }
    if (bound_node(search, NULL) < 0)
        return false;
    for (int look = 0; look < looks && search->context->work < search->deadline; look++)
    {
        search->guide.improve(search->guide.data, search->allowed, left, NODE_STEPS + 2 * look);
        order_by_amount(search);
        try_completion(search);

        int64_t bound = bound_node(search, search->relaxation->fractions);

        if (bound < 0)
            return false;
        least = MC_MIN(least, bound);

        /*
         * Once the amounts beat the goal no multipliers can close the node, though better ones
         * help.
         */
        double beyond = (double) search->covered + search->relaxation->value -
                        (double) mc_goal_bound(search->goal, search->best) -
                        (double) search->grid->weight.divisor;

        if (beyond > 0 && (double) (bound - search->covered) - search->relaxation->value < beyond)
            break;
    }
    if (search->depth == 0)
        search->root_bound = MC_MIN(search->root_bound, MC_MAX(least, search->dismissed));
    order_by_amount(search);
    if (search->allowed == 0)
        try_completion(search);
    return search->allowed > 0;
}

/* The largest amount that is not whole: ruling it out moves the relaxation most. */
static size_t
choose_column(const Search *search)
{
    for (size_t i = 0; i < search->allowed; i++)
    {
        double amount = search->relaxation->amounts[search->order[i].value];

        if (amount < AMOUNT_WHOLE)
            return search->order[amount > AMOUNT_NONE ? i : 0].value;
    }
    return search->order[0].value;
}

static bool
run(Search *search)
{
    bool complete = false;

    while (!complete && search->context->work < search->deadline)
    {
        if (examine(search))
        {
            rule_out(search, choose_column(search));
            take(search, &search->matrix->columns[search->allowed]);
        }
        else if (search->depth > 0)
            put_back(search);
        else
            complete = true;
    }
    while (search->depth > 0)
        put_back(search);
    return complete;
}

bool
mc_branch(McRecord *record, McColumnList *list, McGuide guide, size_t m, McGoal goal,
          uint64_t deadline)
{
    McContext *context = record->problem->context;
    size_t points = record->problem->grid->exact.count, columns = list->matrix.column_count;
    Search search = {.context = context,
                     .list = list,
                     .matrix = &list->matrix,
                     .guide = guide,
                     .relaxation = guide.relaxation,
                     .grid = record->problem->grid,
                     .m = m,
                     .goal = goal,
                     .deadline = MC_MIN(deadline, context->work_limit),
                     .best = record->covered[m],
                     .turns = MC_NEW(context, Turn, m),
                     .allowed = columns,
                     .taken = MC_NEW_ZERO(context, uint32_t, points),
                     .sums = MC_NEW_ZERO(context, int64_t, points + 1),
                     .loads = MC_NEW(context, int64_t, columns),
                     .order = MC_NEW(context, McPair, columns),
                     .root_bound = MC_HUGE};
    bool complete = run(&search);

    /* Every placement was cut off, or found, or is still open and under the root's bound. */
    int64_t bound = MC_MAX(MC_MAX(search.dismissed, search.best), complete ? 0 : search.root_bound);

    mc_note_use(context, MC_BRANCHING);
    if (complete || deadline <= context->work_limit)
    {
        (void) mc_record_offer(record, search.sites.sites, search.sites.count);
        if (list->sense == MC_TOUCH && m <= list->m)
            mc_record_cap(record, m, MC_MAX(bound, list->left_out));
    }
    mc_release(context, search.sites.sites);
    mc_release(context, search.turns);
    mc_release(context, search.taken);
    mc_release(context, search.sums);
    mc_release(context, search.loads);
    mc_release(context, search.order);
    return complete;
}
