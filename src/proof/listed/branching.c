/*
 * branching.c
 *    Depth first: take a column, and when that is exhausted, rule it out.
 *
 * The columns still allowed are the front of the matrix's array, so ruling one out is a swap and
 * backtracking restores a count. Each node's bound is worked out in integers from whatever
 * multipliers the relaxation has reached, and rounded down to a multiple of the weights' common
 * divisor. The same figures rule out every column that cannot be in a better choice.
 */
#define MC_TRUSTED
#include "proof/listed/branching.h"

#include "proof/listed/cliques.h"
#include "proof/listed/set_bound.h"
#include "proof/listed/tree.h"

/* Steps of the relaxation between looks at the bound. */
#define NODE_STEPS 24

/* A node is split after this many looks, even if the relaxation might still close it. */
#define LOOKS_MOST 12
#define ROOT_LOOKS_MOST 100

/* The relaxation is not solved exactly, so amounts beyond these pass for 1 and for 0. */
#define AMOUNT_WHOLE 0.9
#define AMOUNT_NONE 0.05

/* A column that has been taken. */
typedef struct Turn
{
    McColumn column;
    size_t allowed; /* columns left once it is ruled out */
} Turn;

typedef struct Search
{
    McTree tree;
    McContext *context;
    const McSets *sets;
    McMatrix *matrix;
    McGuide guide;
    McSetAim aim;

    int64_t best;    /* the weight to beat */
    McChoice *found; /* that covers it, once the search has done so */

    Turn *turns;
    size_t depth, allowed;
    McUsage usage;
    uint32_t *taken; /* for each row, the turns over it */
    int64_t covered;

    McSetBound *bound;
    McLagrangian *lagrangian; /* the bound's */
    McPair *order;            /* of the allowed columns */
} Search;

static void
change(Search *search, const McColumn *column, bool taking)
{
    mc_usage_change(&search->usage, column->site, taking);
    MC_EACH_RUN(run, search->matrix, column)
    {
        for (size_t row = run->first; row < run->end; row++)
        {
            int64_t weight = search->sets->weights[row];

            if (taking ? search->taken[row]++ > 0 : --search->taken[row] > 0)
                continue;
            search->covered += taking ? weight : -weight;
            search->guide.relaxation->weights[row] = taking ? 0 : (double) weight;
        }
        mc_work(search->context, 5 + 2 * (uint64_t) (run->end - run->first));
    }
}

static bool
fits(const Search *search, const McColumn *column)
{
    McClashes clashes = search->sets->model->clashes;

    for (size_t i = search->depth; clashes.test && i-- > 0;)
        if (clashes.test(clashes.data, search->turns[i].column.site, column->site))
            return false;
    return mc_usage_fits(&search->usage, column->site);
}

static void
take(Search *search, const McColumn *column)
{
    search->turns[search->depth++] = (Turn){*column, search->allowed};
    change(search, column, true);
}

static void
put_back(McTree *tree)
{
    Search *search = (Search *) tree;
    const Turn *turn = &search->turns[--search->depth];

    change(search, &turn->column, false);
    search->allowed = turn->allowed;
}

static void
rule_out(Search *search, size_t column)
{
    McColumn *columns = search->matrix->columns, out = columns[column];
    double *amounts = search->guide.relaxation->amounts;

    columns[column] = columns[--search->allowed];
    columns[search->allowed] = out;
    amounts[column] = amounts[search->allowed];
    amounts[search->allowed] = 0;
    search->lagrangian->sites[column] = columns[column].site;
    search->lagrangian->loads[column] = search->lagrangian->loads[search->allowed];
}

static bool
dismiss(Search *search, int64_t bound)
{
    return mc_tree_dismiss(&search->tree, bound - bound % search->sets->divisor);
}

/* Bounds the node and rules out columns. Returns whether the node is cut off. */
static bool
bound_node(Search *search, const double *fractions, int64_t *bound)
{
    McLagrangian *lagrangian = search->lagrangian;
    McLimits left = mc_usage_limits(&search->usage);

    mc_set_bound_load_node(search->bound, search->allowed, fractions, search->taken);
    for (size_t j = search->allowed; !fractions && j-- > 0;)
        if (lagrangian->loads[j] == 0)
            rule_out(search, j);
    lagrangian->columns = search->allowed;
    lagrangian->rest += search->covered;
    if (search->sets->model->clashes.test && mc_uses(search->context, MC_CLIQUES))
        mc_charge_cliques(lagrangian, left.m);
    if (dismiss(search, *bound = mc_lagrangian_bound(lagrangian, left)))
        return true;
    for (size_t j = search->allowed; j-- > 0;)
        if (dismiss(search, mc_lagrangian_bound_with(lagrangian, j)))
            rule_out(search, j);
    return false;
}

/* What is covered, with all that the allowed columns reach. */
static int64_t
reachable(Search *search)
{
    int64_t *changes = search->bound->sums, weight = 0, over = 0;

    mc_fill(search->context, changes, 0, (search->sets->rows + 1) * sizeof *changes);
    for (size_t j = 0; j < search->allowed; j++)
    {
        MC_EACH_RUN(run, search->matrix, &search->matrix->columns[j])
        {
            changes[run->first]++;
            changes[run->end]--;
        }
        mc_work(search->context, 5 + 2 * (uint64_t) search->matrix->columns[j].run_count);
    }
    for (size_t row = 0; row < search->sets->rows; row++)
        weight += (over += changes[row]) > 0 || search->taken[row] ? search->sets->weights[row] : 0;
    changes[0] = 0;
    return weight;
}

/* Completes the node with the columns of `order` that fit, and keeps it if it is a record. */
static void
try_completion(Search *search)
{
    size_t depth = search->depth;

    for (size_t i = 0; i < search->allowed && mc_usage_limits(&search->usage).m > 0; i++)
    {
        const McColumn *column = &search->matrix->columns[search->order[i].value];
        int64_t before = search->covered;

        if (!fits(search, column))
            continue;
        take(search, column);
        if (search->covered == before)
            put_back(&search->tree);
    }
    if (search->covered > search->best)
    {
        search->best = search->covered;
        search->tree.need = mc_set_aim_need(&search->aim, search->best);
        search->tree.stopped = search->best >= search->aim.enough;
        search->found->count = 0;
        for (size_t i = 0; i < search->depth; i++)
            mc_choice_add(search->context, search->found, search->turns[i].column.site);
    }
    while (search->depth > depth)
        put_back(&search->tree);
}

static void
order_by_amount(Search *search)
{
    for (size_t j = 0; j < search->allowed; j++)
        search->order[j] = (McPair){~mc_key_of_double(search->guide.relaxation->amounts[j]), j};
    mc_sort_pairs(search->context, search->order, search->allowed);
}

/* Rules out the columns that do not fit. If one more or all the rest do, that decides the node. */
static bool
solve_directly(Search *search)
{
    const McModel *model = search->sets->model;
    McLimits left = mc_usage_limits(&search->usage);
    int64_t cost = 0;

    for (size_t j = search->allowed; j-- > 0;)
        if (fits(search, &search->matrix->columns[j]))
            cost = mc_add_times(cost, 1, mc_site_cost(model, search->matrix->columns[j].site));
        else
            rule_out(search, j);
    if (left.m > 1 && (search->allowed > left.m || cost > left.budget ||
                       (model->clashes.test && search->allowed > 1)))
        return false;
    mc_set_bound_load_node(search->bound, search->allowed, NULL, search->taken);
    for (size_t j = 0; j < search->allowed; j++)
        search->order[j] = (McPair){~(uint64_t) search->lagrangian->loads[j], j};
    mc_sort_pairs(search->context, search->order, search->allowed);
    try_completion(search);
    return true;
}

/* Returns whether the node has to be split; `order` is then by amount. */
static bool
examine(McTree *tree)
{
    Search *search = (Search *) tree;
    const McRelaxation *relaxation = search->guide.relaxation;
    int looks = tree->root_bound == MC_HUGE ? ROOT_LOOKS_MOST : LOOKS_MOST;
    int64_t bound, divisor = search->sets->divisor;

    if (solve_directly(search) || dismiss(search, reachable(search)) ||
        bound_node(search, NULL, &bound))
        return false;
    for (int look = 0; look < looks && search->context->work < tree->deadline; look++)
    {
        search->guide.improve(search->guide.data, search->allowed, mc_usage_limits(&search->usage),
                              NODE_STEPS + 2 * look);
        order_by_amount(search);
        try_completion(search);
        if (bound_node(search, relaxation->fractions, &bound))
            return false;
        mc_tree_bound(tree, bound);

        /* Once the amounts beat the goal, no multipliers can close the node. */
        double beyond = (double) (search->covered - (tree->need - tree->need % divisor) - divisor) +
                        relaxation->value;

        if (beyond > 0 && (double) (bound - search->covered) - relaxation->value < beyond)
            break;
    }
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
        double amount = search->guide.relaxation->amounts[search->order[i].value];

        if (amount < AMOUNT_WHOLE)
            return search->order[amount > AMOUNT_NONE ? i : 0].value;
    }
    return search->order[0].value;
}

static void
descend(McTree *tree)
{
    Search *search = (Search *) tree;

    rule_out(search, choose_column(search));
    take(search, &search->matrix->columns[search->allowed]);
}

bool
mc_branch(McRecord *record, McSets *sets, McGuide guide, McSetAim aim, uint64_t deadline,
          McChoice *found)
{
    McContext *context = sets->context;
    size_t columns = sets->matrix.column_count;
    Search search = {.tree = {context, MC_MIN(deadline, context->work_limit), examine, descend,
                              put_back, .need = mc_set_aim_need(&aim, 0)},
                     .context = context,
                     .sets = sets,
                     .matrix = &sets->matrix,
                     .guide = guide,
                     .aim = aim,
                     .best = MC_MAX(aim.known, 0),
                     .found = found,
                     .turns = MC_NEW(context, Turn, MC_MIN(aim.limits.m, columns)),
                     .allowed = columns,
                     .usage = mc_usage_create(sets->model, aim.limits),
                     .taken = MC_NEW_ZERO(context, uint32_t, sets->rows),
                     .bound = mc_set_bound_create(sets),
                     .order = MC_NEW(context, McPair, columns)};

    search.lagrangian = &search.bound->lagrangian;
    found->count = 0;

    bool complete = mc_tree_search(&search.tree);

    mc_note_use(context, MC_BRANCHING);
    if (complete || search.tree.stopped || deadline <= context->work_limit)
    {
        if (found->count > 0)
            (void) mc_record_choose(record, found);
        mc_record_cap_sets(record, sets, aim.limits, MC_MAX(search.tree.dismissed, search.best));
    }
    else
        found->count = 0;
    mc_release(context, search.turns);
    mc_release(context, search.taken);
    mc_release(context, search.order);
    mc_usage_release(&search.usage);
    mc_set_bound_destroy(search.bound);
    return complete;
}
