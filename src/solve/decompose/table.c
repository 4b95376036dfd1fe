/*
 * table.c
 *    The shapes are dealt by the parts' bounds. When each entry that this uses is proven, so is
 * their sum.
 */
#include "solve/decompose/table.h"

#include "base/sort.h"
#include "solve/common/tuning.h"

/* A part's first turn, in work a point. Turns grow by half, since its number of shapes may change.
 */
#define PART_TURN_A_POINT 4000

/* A part's first row is sought to this gap, which most goals then find good enough. */
#define FIRST_ROW_GAP 0.01

/* Of the gap, this much goes to each of the two knapsacks, and this much to the parts. */
#define KNAPSACK_PART 0.1
#define PARTS_PART 0.7

/* Until then an entry is sought to this part of the table's present gap, and no worse than this. */
#define ROUGH_PART 0.7
#define ROUGH_GAP_MOST 0.2

typedef struct Row
{
    void *search; /* NULL once the whole row is known */
    uint64_t turn;
    size_t exhausted_shapes; /* 0, or the entry whose search last said that more cannot help */
    double exhausted_gap;    /* and the goal that it had */
} Row;

struct McTable
{
    McContext *context;
    McParts *parts;
    McPartSearch search;
    bool divisible;
    Row *rows; /* of the parts that are open */
    size_t capacity;
};

McTable *
mc_table_create(McParts *parts, McPartSearch search, bool divisible)
{
    McContext *context = parts->problem->context;
    McTable *table = MC_NEW(context, McTable, 1);

    *table = (McTable){context, parts, search, divisible, NULL, 0};
    return table;
}

void
mc_table_destroy(McTable *table)
{
    for (size_t i = 0; i < table->parts->opened; i++)
    {
        if (table->rows[i].search)
            table->search.destroy(table->rows[i].search);
        if (i % 1024 == 1023)
            mc_poll(table->context);
    }
    mc_release(table->context, table->rows);
    mc_release(table->context, table);
}

/* A tiny part gets its whole row at once, exactly. */
static void
open_next(McTable *table)
{
    size_t part = table->parts->opened, points = table->parts->parts[part].count;
    bool tiny = points <= TINY_POINTS / 4;
    McGoal goal = {.gap = tiny ? 0 : FIRST_ROW_GAP};
    McRecord *record = mc_parts_open(table->parts, table->search.mover);

    mc_work(table->context, 3000);

    void *search = table->search.start(table->search.data, record, goal, table->divisible);

    MC_RESERVE(table->context, table->rows, table->capacity, part + 1);
    table->rows[part] = (Row){tiny ? NULL : search, PART_TURN_A_POINT * points, 0, 0};
    if (!tiny)
        return;
    for (size_t k = 1; k <= record->most; k++)
        (void) table->search.run(search, k, goal, UINT64_MAX);
    table->search.destroy(search);
    mc_parts_close(table->parts, part);
}

void
mc_table_seed(McTable *table, const McSite *sites, size_t count)
{
    const McParts *parts = table->parts;
    const McProblem *problem = parts->problem;
    McPair *order = MC_NEW(table->context, McPair, count);
    McSite *own = MC_NEW(table->context, McSite, count);

    for (size_t i = 0; i < count; i++)
    {
        const McScan *scan = mc_problem_scan(problem, &problem->grid->exact, &sites[i], MC_INSIDE);

        order[i] = (McPair){0, i};
        if (scan->count > 0)
            order[i].key = parts->part_of[scan->blocks[0].first +
                                          (size_t) __builtin_ctzll(scan->blocks[0].inside)];
    }
    mc_sort_pairs(table->context, order, count);

    /* The heaviest parts will be opened anyway, and should start from what is known. */
    for (size_t i = 0;
         i < count && order[i].key <= parts->opened && !mc_out_of_work(table->context); i++)
        if (order[i].key == parts->opened)
            open_next(table);
    for (size_t i = 0, held = 0; i < count && order[i].key < parts->opened; i++)
    {
        own[held++] = sites[order[i].value];
        if (i + 1 < count && order[i + 1].key == order[i].key)
            continue;
        if (table->rows[order[i].key].search)
            (void) mc_record_offer(parts->parts[order[i].key].record, own, held);
        held = 0;
    }
    mc_release(table->context, order);
    mc_release(table->context, own);
}

/* Opens the parts that were dealt shapes. Returns whether there were any. */
static bool
open_dealt(McTable *table)
{
    const McParts *parts = table->parts;
    size_t opened = parts->opened, wanted = 0;

    /* Opening a few more than were dealt any keeps the number of deals logarithmic. */
    for (size_t i = 0; i < parts->kept_count; i++)
        if (parts->shapes[i] > 0 && parts->kept[i] >= opened)
            wanted = MC_MAX(wanted, MC_MAX(parts->kept[i] + 1, opened + opened / 4));
    while (parts->opened < MC_MIN(wanted, parts->count) && !mc_out_of_work(table->context))
        open_next(table);
    return wanted > 0;
}

/* Gives a turn to each entry that the last deal used. Returns false if none can be improved. */
static bool
improve(McTable *table, McGoal goal)
{
    const McParts *parts = table->parts;
    bool improved = false;

    for (size_t i = 0; i < parts->kept_count && !mc_out_of_work(table->context); i++)
    {
        size_t part = parts->kept[i], shapes = parts->shapes[i];

        if (shapes == 0 || !table->rows[part].search ||
            mc_record_meets(parts->parts[part].record, goal, shapes))
            continue;

        Row *row = &table->rows[part];

        /* A search starts afresh with each new goal, so two goals in turn would never end. */
        if (shapes == row->exhausted_shapes && goal.gap >= row->exhausted_gap)
            continue;

        McStatus status =
            table->search.run(row->search, shapes, goal, table->context->work + row->turn);

        improved = true;
        if (status == MC_OPEN)
            row->turn += mc_capped_work(row->turn / 2);
        if (status == MC_EXHAUSTED)
            *row = (Row){row->search, row->turn, shapes, goal.gap};
    }
    return improved;
}

/* What the goal leaves above a placement. Under a ceiling, a better placement leaves less. */
static double
gap_of(McGoal goal, int64_t covered)
{
    if (covered == 0)
        return fmin(goal.gap, 1);
    return fmin(fmax((double) mc_goal_bound(goal, covered) / (double) covered - 1, 0), 1);
}

McStanding
mc_table_solve(McTable *table, size_t m, McGoal goal, int64_t covered, uint64_t deadline,
               McSites *sites)
{
    for (;;)
    {
        double gap = gap_of(goal, covered);
        McStanding standing = {mc_parts_deal(table->parts, m, KNAPSACK_PART * gap, sites), 0,
                               MC_OPEN};

        standing.bound = table->parts->bound;
        covered = MC_MAX(covered, standing.covered);
        if (standing.bound <= mc_goal_bound(goal, covered) || table->context->work >= deadline ||
            mc_out_of_work(table->context))
            return standing;
        standing.status = MC_EXHAUSTED;

        /* While the deal is far from settled, most of the entries that it uses will be left again.
         */
        double least = gap * PARTS_PART / (1 + gap / 2);
        double rough =
            fmin(ROUGH_PART * ((double) standing.bound / (double) MC_MAX(covered, 1) - 1),
                 ROUGH_GAP_MOST);

        if (!open_dealt(table) && !(rough > least && improve(table, (McGoal){.gap = rough})) &&
            !improve(table, (McGoal){.gap = least}) && gap_of(goal, covered) >= gap)
            return standing;
    }
}
