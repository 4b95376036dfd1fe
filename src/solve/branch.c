/*
 * branch.c
 *    Depth first: take a column, and when that is exhausted, rule it out.
 *
 * The columns still allowed are the front of the program's array, so ruling one out is a swap and
 * backtracking restores a count. Each node's bound is worked out in integers from whatever shares
 * the relaxation has reached, and rounded down to a multiple of the weights' common divisor. The
 * same figures rule out every column too little asked to be in a better placement.
 */
#include "solve/branch.h"

#include "base/sort.h"

/* Steps of the relaxation between looks at the bound. */
#define STEPS 24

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

typedef struct Tree
{
    McContext *context;
    McCatalog *catalog;
    McProgram *program;
    const McGrid *grid;
    McBranching *branching;

    Turn *turns;
    size_t depth, allowed;
    uint32_t *taken; /* for each point, the turns over it */
    int64_t covered;

    int64_t *sums;  /* scratch, for each point and one more */
    int64_t *asked; /* of each allowed column */
    McPair *order;  /* the allowed columns, most asked first */

    int64_t dismissed; /* the largest bound of anything that was cut off */
    int64_t root_bound;
} Tree;

static void
change(Tree *tree, const McColumn *column, bool taking)
{
    const McRun *runs = tree->program->runs + column->first_run;

    for (size_t i = 0; i < column->run_count; i++)
    {
        for (size_t point = runs[i].first; point < runs[i].end; point++)
        {
            int64_t weight = tree->grid->exact.weights[point];

            if (taking ? tree->taken[point]++ > 0 : --tree->taken[point] > 0)
                continue;
            tree->covered += taking ? weight : -weight;
            tree->program->weights[point] = taking ? 0 : (double) weight;
        }
        mc_work(tree->context, 5 + 2 * (uint64_t) (runs[i].end - runs[i].first));
    }
}

static void
take(Tree *tree, const McColumn *column)
{
    tree->turns[tree->depth++] = (Turn){*column, tree->allowed};
    change(tree, column, true);
}

static void
put_back(Tree *tree)
{
    const Turn *turn = &tree->turns[--tree->depth];

    change(tree, &turn->column, false);
    tree->allowed = turn->allowed;
}

static void
rule_out(Tree *tree, size_t column)
{
    McColumn *columns = tree->program->columns, held = columns[column];

    held.amount = 0;
    columns[column] = columns[--tree->allowed];
    columns[tree->allowed] = held;
    tree->asked[column] = tree->asked[tree->allowed];
}

/* Whether a bound is low enough to cut off. If so, it is remembered. */
static bool
dismiss(Tree *tree, int64_t bound)
{
    bound -= bound % tree->grid->granule;
    if (bound > MC_MAX(mc_goal_bound(tree->branching->goal, tree->branching->covered),
                       tree->branching->covered))
        return false;
    tree->dismissed = MC_MAX(tree->dismissed, bound);
    return true;
}

/* Sets `asked` and `order`, with every share 1 if there are none. Returns the weight not asked. */
static int64_t
ask(Tree *tree, const double *shares)
{
    const McProgram *program = tree->program;
    int64_t unasked = 0;

    for (size_t point = 0; point < program->point_count; point++)
    {
        int64_t weight = tree->taken[point] ? 0 : tree->grid->exact.weights[point];
        double share = shares ? shares[point] : 1;
        int64_t asked = share >= 1  ? weight
                        : share > 0 ? MC_MIN((int64_t) (share * (double) weight), weight)
                                    : 0;

        tree->sums[point + 1] = tree->sums[point] + asked;
        unasked += weight - asked;
        mc_work_at(tree->context, point, 3);
    }
    for (size_t j = 0; j < tree->allowed; j++)
    {
        const McRun *runs = program->runs + program->columns[j].first_run;

        tree->asked[j] = 0;
        for (size_t i = 0; i < program->columns[j].run_count; i++)
            tree->asked[j] += tree->sums[runs[i].end] - tree->sums[runs[i].first];
        tree->order[j] = (McPair){~(uint64_t) tree->asked[j], j};
        mc_work(tree->context, 10 + program->columns[j].run_count);
    }
    mc_work(tree->context, 100 + 3 * (program->point_count % 4096));
    mc_sort_pairs(tree->context, tree->order, tree->allowed);
    return unasked;
}

/* Bounds the node and rules out columns. Returns the bound, or -1 if the node is cut off. */
static int64_t
bound_node(Tree *tree, const double *shares)
{
    int64_t bound = tree->covered + ask(tree, shares), last = 0;
    size_t left = tree->branching->m - tree->depth;

    for (size_t i = 0; i < left; i++)
    {
        last = i < tree->allowed ? (int64_t) ~tree->order[i].key : 0;
        bound = mc_add_times(bound, 1, last);
    }
    if (dismiss(tree, bound))
        return -1;
    for (size_t j = tree->allowed; bound < MC_HUGE && j-- > 0;)
        if ((!shares && tree->asked[j] == 0) ||
            (tree->asked[j] < last && dismiss(tree, bound - last + tree->asked[j])))
            rule_out(tree, j);
    return bound;
}

/* Completes the node with the columns at the front of `order`, and keeps it if it is a record. */
static void
try_completion(Tree *tree)
{
    McBranching *branching = tree->branching;
    size_t depth = tree->depth;

    for (size_t i = 0; i < tree->allowed && tree->depth < branching->m; i++)
        take(tree, &tree->program->columns[tree->order[i].value]);
    if (tree->covered > branching->covered)
    {
        branching->covered = tree->covered;
        branching->sites.count = 0;
        for (size_t i = 0; i < tree->depth; i++)
            mc_sites_add(tree->context, &branching->sites,
                         &tree->catalog->sites.sites[tree->turns[i].column.site]);
    }
    while (tree->depth > depth)
        put_back(tree);
}

static void
order_by_amount(Tree *tree)
{
    for (size_t j = 0; j < tree->allowed; j++)
        tree->order[j] = (McPair){~mc_key_of_double(tree->program->columns[j].amount), j};
    mc_sort_pairs(tree->context, tree->order, tree->allowed);
}

/* Returns whether the node has to be split; `order` is then by amount. */
static bool
examine(Tree *tree)
{
    McProgram *program = tree->program;
    McBranching *branching = tree->branching;
    size_t left = branching->m - tree->depth;
    int looks = tree->root_bound == MC_HUGE ? ROOT_LOOKS_MOST : LOOKS_MOST;
    int64_t least = MC_HUGE;

    if (left <= 1 || tree->allowed <= left)
    {
        (void) ask(tree, NULL);
        try_completion(tree);
        return false;
    }
    if (bound_node(tree, NULL) < 0)
        return false;
    for (int look = 0; look < looks && tree->context->work < branching->deadline; look++)
    {
        mc_program_iterate(program, tree->allowed, (double) left, STEPS + 2 * look);
        order_by_amount(tree);
        try_completion(tree);

        int64_t bound = bound_node(tree, program->shares);

        if (bound < 0)
            return false;
        least = MC_MIN(least, bound);

        /*
         * Once the fractions beat the goal no shares can close the node, though better ones help.
         */
        double beyond = (double) tree->covered + program->primal -
                        (double) mc_goal_bound(branching->goal, branching->covered) -
                        (double) tree->grid->granule;

        if (beyond > 0 && (double) (bound - tree->covered) - program->primal < beyond)
            break;
    }
    if (tree->depth == 0)
        tree->root_bound = MC_MIN(tree->root_bound, MC_MAX(least, tree->dismissed));
    order_by_amount(tree);
    if (tree->allowed == 0)
        try_completion(tree);
    return tree->allowed > 0;
}

/* The largest amount that is not whole: ruling it out moves the relaxation most. */
static size_t
choose_column(const Tree *tree)
{
    for (size_t i = 0; i < tree->allowed; i++)
    {
        double amount = tree->program->columns[tree->order[i].value].amount;

        if (amount < AMOUNT_WHOLE)
            return tree->order[amount > AMOUNT_NONE ? i : 0].value;
    }
    return tree->order[0].value;
}

void
mc_branch(McCatalog *catalog, const McGrid *grid, McBranching *branching)
{
    McProgram *program = &catalog->program;
    McContext *context = program->context;
    Tree tree = {.context = context,
                 .catalog = catalog,
                 .program = program,
                 .grid = grid,
                 .branching = branching,
                 .turns = MC_NEW(context, Turn, branching->m),
                 .allowed = program->column_count,
                 .taken = MC_NEW_ZERO(context, uint32_t, program->point_count),
                 .sums = MC_NEW_ZERO(context, int64_t, program->point_count + 1),
                 .asked = MC_NEW(context, int64_t, program->column_count),
                 .order = MC_NEW(context, McPair, program->column_count),
                 .root_bound = MC_HUGE};

    mc_note_use(context, MC_BRANCHING);
    branching->complete = false;
    while (!branching->complete && context->work < branching->deadline)
    {
        if (examine(&tree))
        {
            rule_out(&tree, choose_column(&tree));
            take(&tree, &program->columns[tree.allowed]);
        }
        else if (tree.depth > 0)
            put_back(&tree);
        else
            branching->complete = true;
    }
    while (tree.depth > 0)
        put_back(&tree);
    branching->bound = MC_MAX(MC_MAX(tree.dismissed, branching->covered),
                              branching->complete ? 0 : tree.root_bound);
    mc_release(context, tree.turns);
    mc_release(context, tree.taken);
    mc_release(context, tree.sums);
    mc_release(context, tree.asked);
    mc_release(context, tree.order);
}
