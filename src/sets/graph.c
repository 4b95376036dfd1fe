/*
 * graph.c
 *    Putting each demand's steps together again, and transposing.
 */
#include "sets/graph.h"

uint64_t
mc_column_size(const McSets *sets, const McColumn *column)
{
    uint64_t size = 0;

    MC_EACH_RUN(run, &sets->matrix, column)
    size += run->end - run->first;
    mc_work(sets->context, 5 + column->run_count);
    return sets->lower ? MC_MIN(size, 2 * (uint64_t) column->run_count) : size;
}

/* A row, as the pair that starts there, and the next demand's first row. */
typedef struct Step
{
    McLink link;
    uint32_t next;
} Step;

static Step *
find_steps(const McSets *sets, size_t *demands)
{
    Step *steps = MC_NEW(sets->context, Step, sets->rows);
    int64_t weight = 0;
    uint32_t count = 0, next = (uint32_t) sets->rows;

    for (uint32_t row = next; row-- > 0;)
    {
        weight += sets->weights[row];
        steps[row] = (Step){{count, (float) weight}, next};
        mc_work_at(sets->context, row, 4);
        if (sets->lower && sets->lower[row])
            continue;
        count++;
        weight = 0;
        next = row;
    }
    *demands = count;
    return steps;
}

static void
transpose(McContext *context, const McLinks *columns, McLinks *demands)
{
    size_t links = columns->starts[columns->count];

    demands->starts = MC_NEW_ZERO(context, size_t, demands->count + 2);
    demands->links = MC_NEW(context, McLink, links);
    for (size_t i = 0; i < links; i++)
    {
        demands->starts[columns->links[i].other + 2]++;
        mc_work_at(context, i, 2);
    }
    for (size_t demand = 0; demand < demands->count; demand++)
        demands->starts[demand + 2] += demands->starts[demand + 1];
    for (uint32_t column = 0; column < columns->count; column++)
    {
        MC_EACH_LINK(link, columns, column)
        demands->links[demands->starts[link->other + 1]++] = (McLink){column, link->weight};
        mc_work(context, 5 + 4 * mc_degree(columns, column));
    }
}

McGraph
mc_graph_create(const McSets *sets)
{
    McContext *context = sets->context;
    const McMatrix *matrix = &sets->matrix;
    McGraph graph = {
        sets, {matrix->column_count, MC_NEW(context, size_t, matrix->column_count + 1), NULL}, {0}};
    Step *steps = find_steps(sets, &graph.demands.count);
    size_t count = 0, capacity = 0;

    MC_RESERVE(context, graph.columns.links, capacity, matrix->run_count);
    for (size_t j = 0; j < matrix->column_count; j++)
    {
        graph.columns.starts[j] = count;
        MC_EACH_RUN(run, matrix, &matrix->columns[j])
        for (uint32_t row = run->first; row < run->end; row = steps[row].next)
        {
            if (count == capacity)
                MC_RESERVE(context, graph.columns.links, capacity, count + 1);
            graph.columns.links[count++] = steps[row].link;
        }
        mc_work(context, 5 + 3 * (count - graph.columns.starts[j]));
    }
    graph.columns.starts[matrix->column_count] = count;
    mc_release(context, steps);
    transpose(context, &graph.columns, &graph.demands);
    return graph;
}

void
mc_graph_release(McGraph *graph)
{
    McContext *context = graph->sets->context;

    mc_release(context, graph->columns.starts);
    mc_release(context, graph->columns.links);
    mc_release(context, graph->demands.starts);
    mc_release(context, graph->demands.links);
}
