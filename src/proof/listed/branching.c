/*
 * branching.c
 *    Depth first: take a column, and when that is exhausted, rule it out.
 *
 * The columns still allowed are the front of the matrix's array, so ruling one out is a swap and
 * backtracking restores a count. Each node's bound is worked out in integers from whatever
 * multipliers the relaxation has reached, and rounded down to a multiple of the weights' common
 * divisor. The same figures rule out every column that cannot be in a better choice.
 */
#include "proof/listed/branching.h"

#include "proof/cap.h"
#include "proof/listed/cliques.h"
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
    const McSets *sets;
    McMatrix *matrix;
    McGuide guide;
    McSetAim aim;
    uint64_t deadline;

    int64_t best;    /* the weight to beat */
    McChoice *found; /* that covers it, once the search has done so */

    Turn *turns;
    size_t depth, allowed;
    McLimits left;
    uint32_t *taken; /* for each row, the turns over it */
    int64_t covered;

    McLagrangian lagrangian;
    McPair *order; /* of the allowed columns */

    int64_t dismissed; /* the largest bound of anything that was cut off */
    int64_t root_bound;
} Search;

static void
change(Search *search, const McColumn *column, bool taking)
{
    int64_t cost =
        search->aim.limits.budget < MC_HUGE ? mc_site_cost(search->sets, column->site) : 0;

    search->left.m += taking ? SIZE_MAX : 1;
    search->left.budget += taking ? -cost : cost;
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
    McClashes clashes = search->sets->root->clashes;

    for (size_t i = search->depth; clashes.test && i-- > 0;)
        if (clashes.test(clashes.data, search->turns[i].column.site, column->site))
            return false;
    return search->left.m > 0 && mc_site_cost(search->sets, column->site) <= search->left.budget;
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
    double *amounts = search->guide.relaxation->amounts;

    columns[column] = columns[--search->allowed];
    columns[search->allowed] = out;
    amounts[column] = amounts[search->allowed];
    amounts[search->allowed] = 0;
    search->lagrangian.loads[column] = search->lagrangian.loads[search->allowed];
}

/* Whether a bound is low enough to cut off. If so, it is remembered. */
static bool
dismiss(Search *search, int64_t bound)
{
    bound -= bound % search->sets->divisor;
    if (bound > mc_set_aim_need(&search->aim, search->best))
        return false;
    search->dismissed = MC_MAX(search->dismissed, bound);
    return true;
}

/* Bounds the node and rules out columns. Returns the bound, or -1 if the node is cut off. */
static int64_t
bound_node(Search *search, const double *fractions)
{
    McLagrangian *lagrangian = &search->lagrangian;

    mc_lagrangian_load(lagrangian, search->allowed, fractions, search->taken);

    int64_t bound = mc_add_times(search->covered, 1, mc_lagrangian_bound(lagrangian, search->left));

    if (search->sets->root->clashes.test && mc_uses(search->context, MC_CLIQUES))
    {
        int64_t own = mc_add_times(search->covered, 1, mc_clique_bound(lagrangian, search->left.m));

        bound = MC_MIN(bound, own);
    }
    if (dismiss(search, bound))
        return -1;
    for (size_t j = search->allowed; j-- > 0;)
        if ((!fractions && lagrangian->loads[j] == 0) ||
            dismiss(search,
                    mc_add_times(search->covered, 1, mc_lagrangian_bound_with(lagrangian, j))))
            rule_out(search, j);
    return bound;
}

/* What is covered, with all that the allowed columns reach. */
static int64_t
reachable(Search *search)
{
    int64_t *changes = search->lagrangian.sums, weight = 0, over = 0;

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

    for (size_t i = 0; i < search->allowed && search->left.m > 0; i++)
    {
        const McColumn *column = &search->matrix->columns[search->order[i].value];
        int64_t before = search->covered;

        if (!fits(search, column))
            continue;
        take(search, column);
        if (search->covered == before)
            put_back(search);
    }
    if (search->covered > search->best)
    {
        search->best = search->covered;
        search->found->count = 0;
        for (size_t i = 0; i < search->depth; i++)
            mc_choice_add(search->context, search->found, search->turns[i].column.site);
    }
    while (search->depth > depth)
        put_back(search);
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
    int64_t cost = 0;

    for (size_t j = search->allowed; j-- > 0;)
        if (fits(search, &search->matrix->columns[j]))
            cost =
                mc_add_times(cost, 1, mc_site_cost(search->sets, search->matrix->columns[j].site));
        else
            rule_out(search, j);
    if (search->left.m > 1 && (search->allowed > search->left.m || cost > search->left.budget ||
                               (search->sets->root->clashes.test && search->allowed > 1)))
        return false;
    mc_lagrangian_load(&search->lagrangian, search->allowed, NULL, search->taken);
    for (size_t j = 0; j < search->allowed; j++)
        search->order[j] = (McPair){~(uint64_t) search->lagrangian.loads[j], j};
    mc_sort_pairs(search->context, search->order, search->allowed);
    try_completion(search);
    return true;
}

/* Returns whether the node has to be split; `order` is then by amount. */
static bool
examine(Search *search)
{
    const McRelaxation *relaxation = search->guide.relaxation;
    int looks = search->root_bound == MC_HUGE ? ROOT_LOOKS_MOST : LOOKS_MOST;
    int64_t least = MC_HUGE, divisor = search->sets->divisor;

    if (solve_directly(search) || dismiss(search, reachable(search)) ||
        bound_node(search, NULL) < 0)
        return false;
    for (int look = 0; look < looks && search->context->work < search->deadline; look++)
    {
        search->guide.improve(search->guide.data, search->allowed, search->left,
                              NODE_STEPS + 2 * look);
        order_by_amount(search);
        try_completion(search);

        int64_t bound = bound_node(search, relaxation->fractions),
                need = mc_set_aim_need(&search->aim, search->best);

        if (bound < 0)
            return false;
        least = MC_MIN(least, bound);

        /* Once the amounts beat the goal no multipliers can close the node, though better ones
         * help. */
        double beyond =
            (double) (search->covered - (need - need % divisor) - divisor) + relaxation->value;

        if (beyond > 0 && (double) (bound - search->covered) - relaxation->value < beyond)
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
        double amount = search->guide.relaxation->amounts[search->order[i].value];

        if (amount < AMOUNT_WHOLE)
            return search->order[amount > AMOUNT_NONE ? i : 0].value;
    }
    return search->order[0].value;
}

static bool
run(Search *search)
{
    bool complete = false;

    while (!complete && search->best < search->aim.enough &&
           search->context->work < search->deadline)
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
mc_branch(McLedger *ledger, McSets *sets, McGuide guide, McSetAim aim, uint64_t deadline,
          McChoice *found)
{
    McContext *context = sets->context;
    size_t columns = sets->matrix.column_count;
    Search search = {.context = context,
                     .sets = sets,
                     .matrix = &sets->matrix,
                     .guide = guide,
                     .aim = aim,
                     .deadline = MC_MIN(deadline, context->work_limit),
                     .best = MC_MAX(aim.known, 0),
                     .found = found,
                     .turns = MC_NEW(context, Turn, MC_MIN(aim.limits.m, columns)),
                     .allowed = columns,
                     .left = aim.limits,
                     .taken = MC_NEW_ZERO(context, uint32_t, sets->rows),
                     .lagrangian = mc_lagrangian_create(sets),
                     .order = MC_NEW(context, McPair, columns),
                     .root_bound = MC_HUGE};

    found->count = 0;

    bool complete = run(&search);

    /* Every choice was cut off, or found, or is still open and under the root's bound. */
    int64_t bound = MC_MAX(MC_MAX(search.dismissed, search.best), complete ? 0 : search.root_bound);

    mc_note_use(context, MC_BRANCHING);
    if (complete || search.best >= aim.enough || deadline <= context->work_limit)
    {
        if (found->count > 0)
            (void) mc_ledger_offer(ledger, found);
        mc_ledger_cap(ledger, sets, aim.limits, bound);
    }
    else
        found->count = 0;
    mc_release(context, search.turns);
    mc_release(context, search.taken);
    mc_release(context, search.order);
    mc_lagrangian_release(&search.lagrangian);
    return complete;
}
