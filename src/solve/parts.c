/*
 * parts.c
 *    The paper's table F(c, k), filled in lazily, with a bound beside each entry.
 *
 * A part's ledger is its row of the table. The shapes are shared out by the bounds, and only the
 * entries that this uses are worked on. When each of those is proven, so is their sum. A part that
 * has not been opened has its total weight as every bound; parts are opened heaviest first.
 */
#include "solve/parts.h"

#include "base/sort.h"
#include "solve/allocate.h"

/* A part's first turn, in work a point. Turns grow by half, since its share may yet change. */
#define FIRST_TURN_A_POINT 4000

typedef struct Part
{
    size_t first, count; /* in the parts' rows */
    int64_t unopened[2]; /* 0, and its weight */
    McSolver *solver;    /* NULL before it is opened, and once its whole row is known */
    McLedger finished;
    uint64_t turn;
} Part;

struct McParts
{
    McProblem *problem;
    size_t most;
    McScope scope;
    uint32_t *part_of;
    uint32_t *rows;
    int64_t *weights;
    Part *parts; /* heaviest first */
    size_t count, opened;
};

/* The parts that can matter for some m, and the shapes that each gets. */
typedef struct Table
{
    size_t count;
    size_t *kept, *shares;
    McMenu *menus;
} Table;

McParts *
mc_parts_create(McProblem *problem, uint32_t *part_of, size_t count, size_t most, McScope scope)
{
    McContext *context = problem->context;
    const McLevel *exact = &problem->grid->exact;
    McParts *parts = MC_NEW(context, McParts, 1);
    McPair *order = MC_NEW(context, McPair, count);
    uint32_t *ranks = MC_NEW_ZERO(context, uint32_t, count);

    *parts = (McParts){problem,
                       most,
                       scope,
                       part_of,
                       MC_NEW(context, uint32_t, exact->count),
                       MC_NEW(context, int64_t, exact->count),
                       MC_NEW_ZERO(context, Part, count),
                       count,
                       0};
    for (size_t i = 0; i < count; i++)
        order[i] = (McPair){UINT64_MAX, i};
    for (size_t point = 0; point < exact->count; point++)
    {
        order[part_of[point]].key -= (uint64_t) exact->weights[point];
        ranks[part_of[point]]++;
        mc_work_at(context, point, 3);
    }
    mc_sort_pairs(context, order, count);
    for (size_t i = 0, first = 0; i < count; i++)
    {
        parts->parts[i].first = first;
        parts->parts[i].unopened[1] = (int64_t) ~order[i].key;
        first += ranks[order[i].value];
        ranks[order[i].value] = (uint32_t) i;
        mc_work_at(context, i, 20);
    }
    for (size_t point = 0; point < exact->count; point++)
    {
        Part *part = &parts->parts[part_of[point] = ranks[part_of[point]]];

        parts->rows[part->first + part->count] = mc_grid_row(problem->grid, point);
        parts->weights[part->first + part->count++] = exact->weights[point];
        mc_work_at(context, point, 10);
    }
    mc_release(context, order);
    mc_release(context, ranks);
    return parts;
}

void
mc_parts_destroy(McParts *parts)
{
    McContext *context = parts->problem->context;

    for (size_t i = 0; i < parts->opened; i++)
    {
        if (parts->parts[i].solver)
            mc_solver_destroy(parts->parts[i].solver);
        else
            mc_ledger_release(&parts->parts[i].finished);
        mc_work(context, 200);
    }
    mc_release(context, parts->part_of);
    mc_release(context, parts->rows);
    mc_release(context, parts->weights);
    mc_release(context, parts->parts);
    mc_release(context, parts);
}

static McLedger *
ledger_of(Part *part)
{
    return part->solver ? &part->solver->ledger : &part->finished;
}

/* Finds the best single shape and a greedy row. A tiny part gets its whole row, exactly. */
static void
open_next(McParts *parts)
{
    McTools *tools = parts->problem->tools;
    Part *part = &parts->parts[parts->opened];
    McSource source = parts->problem->grid->source;
    bool tiny = part->count <= MC_TINY / 4;
    McGoal goal = {tiny ? 0 : 0.01, 0, 0};

    source.count = part->count;
    source.rows = parts->rows + part->first;
    source.weights = parts->weights + part->first;

    McSolver *solver = mc_solver_create(
        mc_problem_create(tools, &source, (int64_t) parts->most, false), parts->most, parts->scope);

    parts->opened++;
    part->solver = solver;
    part->turn = FIRST_TURN_A_POINT * part->count;
    mc_work(tools->context, 3000);
    mc_solver_aim(solver, 1, goal);
    mc_solver_take(solver, MC_STEP_ANY);
    mc_solver_aim(solver, solver->ledger.most, goal);
    if (!tiny)
        return;
    for (size_t k = 1; k <= solver->ledger.most; k++)
        mc_solver_run(solver, k, goal, UINT64_MAX);
    part->finished = solver->ledger;
    part->solver = NULL;
    solver->ledger = (McLedger){.context = tools->context};
    mc_solver_destroy(solver);
}

void
mc_parts_seed(McParts *parts, const McSite *sites, size_t count)
{
    McProblem *problem = parts->problem;
    McPair *order = MC_NEW(problem->context, McPair, count);
    McSite *own = MC_NEW(problem->context, McSite, count);

    for (size_t i = 0; i < count; i++)
    {
        const McScan *scan = mc_problem_scan(problem, &problem->grid->exact, &sites[i], MC_INSIDE);

        order[i] =
            (McPair){scan->count ? parts->part_of[scan->blocks[0].first +
                                                  (size_t) __builtin_ctzll(scan->blocks[0].inside)]
                                 : 0,
                     i};
    }
    mc_sort_pairs(problem->context, order, count);

    /* The heaviest parts will be opened anyway, and should start from what is known. */
    for (size_t i = 0;
         i < count && order[i].key <= parts->opened && !mc_tools_spent(problem->tools); i++)
        if (order[i].key == parts->opened)
            open_next(parts);
    for (size_t i = 0, held = 0; i < count && order[i].key < parts->opened; i++)
    {
        McSolver *solver = parts->parts[order[i].key].solver;

        own[held++] = sites[order[i].value];
        if (i + 1 < count && order[i + 1].key == order[i].key)
            continue;
        if (solver)
            (void) mc_ledger_offer(&solver->ledger, &solver->problem, own, held);
        held = 0;
    }
    mc_release(problem->context, order);
    mc_release(problem->context, own);
}

/* Of the unopened parts, the m heaviest stand for all. */
static Table
lay_table(McParts *parts, size_t m)
{
    McContext *context = parts->problem->context;
    size_t count = MC_MIN(parts->count, parts->opened + m);
    int64_t *least = MC_NEW(context, int64_t, count), *most = MC_NEW(context, int64_t, count);
    Table table = {0, MC_NEW(context, size_t, count), MC_NEW(context, size_t, count),
                   MC_NEW(context, McMenu, count)};

    for (size_t i = 0; i < count; i++)
    {
        least[i] = i < parts->opened ? ledger_of(&parts->parts[i])->covered[1] : 0;
        most[i] = i < parts->opened ? ledger_of(&parts->parts[i])->bounds[1]
                                    : parts->parts[i].unopened[1];
        mc_work_at(context, i, 20);
    }
    table.count = mc_keep_best(context, least, most, count, m, table.kept);
    mc_release(context, least);
    mc_release(context, most);
    return table;
}

static McAllocation
share_out(McParts *parts, Table *table, size_t m, bool by_bounds, double tolerance)
{
    for (size_t i = 0; i < table->count; i++)
    {
        Part *part = &parts->parts[table->kept[i]];
        const McLedger *ledger = ledger_of(part);

        if (table->kept[i] < parts->opened)
            table->menus[i] = (McMenu){by_bounds ? ledger->bounds : ledger->covered, ledger->most};
        else
            table->menus[i] = (McMenu){part->unopened, by_bounds};
    }
    return mc_share_out(parts->problem->context, table->menus, table->count, m, tolerance,
                        table->shares);
}

/* Works on the entries that the table's shares use. Returns false if none can be improved. */
static bool
improve(McParts *parts, const Table *table, McGoal goal)
{
    McTools *tools = parts->problem->tools;
    size_t opened = parts->opened, wanted = 0;
    bool improved = false;

    /* Opening a few more than are asked for keeps the number of tables logarithmic. */
    for (size_t i = 0; i < table->count; i++)
        if (table->shares[i] > 0 && table->kept[i] >= opened)
            wanted = MC_MAX(wanted, MC_MAX(table->kept[i] + 1, opened + opened / 4));
    while (parts->opened < MC_MIN(wanted, parts->count) && !mc_tools_spent(tools))
        open_next(parts);
    for (size_t i = 0; wanted == 0 && i < table->count && !mc_tools_spent(tools); i++)
    {
        Part *part = &parts->parts[table->kept[i]];

        if (table->shares[i] == 0 || !part->solver ||
            mc_ledger_proves(&part->solver->ledger, goal, table->shares[i]))
            continue;
        mc_solver_aim(part->solver, table->shares[i], goal);
        improved |= !part->solver->hopeless;
        mc_solver_run(part->solver, table->shares[i], goal, tools->context->work + part->turn);
        part->turn += mc_solver_done(part->solver) ? 0 : MC_MIN(part->turn / 2, UINT64_MAX / 1024);
    }
    return improved || wanted > 0;
}

McStanding
mc_parts_solve(McParts *parts, size_t m, McGoal goal, int64_t covered, uint64_t deadline,
               McSites *sites)
{
    McProblem *problem = parts->problem;
    McStanding standing = {0, 0, false};

    for (bool last = false; !last;)
    {
        Table table = lay_table(parts, m);

        /* Of the room, a tenth goes to each sharing and most of the rest to the parts. */
        double room = covered > 0
                          ? fmax((double) mc_goal_bound(goal, covered) / (double) covered - 1, 0)
                          : goal.room;

        room = fmin(room, 1);
        standing.covered = share_out(parts, &table, m, false, room / 10).value;
        covered = MC_MAX(covered, standing.covered);
        sites->count = 0;
        for (size_t i = 0; i < table.count; i++)
        {
            const McSite *own;
            size_t count = table.shares[i]
                               ? mc_ledger_sites(ledger_of(&parts->parts[table.kept[i]]),
                                                 table.shares[i], &own)
                               : 0;

            for (size_t j = 0; j < count; j++)
                mc_sites_add(problem->context, sites, &own[j]);
        }
        standing.bound = share_out(parts, &table, m, true, room / 10).bound;
        standing.bound -= standing.bound % problem->grid->granule;
        last = standing.bound <= mc_goal_bound(goal, covered) ||
               problem->context->work >= deadline || mc_tools_spent(problem->tools);
        if (!last && !improve(parts, &table, (McGoal){room * 0.7 / (1 + room / 2), 0, 0}))
            last = standing.stuck = true;
        mc_release(problem->context, table.kept);
        mc_release(problem->context, table.shares);
        mc_release(problem->context, table.menus);
    }
    return standing;
}
