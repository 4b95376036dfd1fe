/*
 * greedy.c
 *    Lazy greedy: gains only fall, so a column is weighed again only when it comes to the top.
 */
#include "sets/greedy.h"

#include "base/heap.h"
#include "base/sort.h"
#include "proof/listed/covering.h"

typedef struct Greedy
{
    const McSets *sets;
    bool by_cost;
    const double *biases;
    McCovering covering;
    int64_t covered;
    McUsage usage;
} Greedy;

/* Positive doubles sort as their bits do. */
static int64_t
key_of(const Greedy *greedy, size_t column, int64_t gain)
{
    int64_t cost = mc_site_cost(greedy->sets->model, greedy->sets->matrix.columns[column].site);
    double score = (double) gain * (greedy->biases ? greedy->biases[column] : 1) /
                   (greedy->by_cost ? (double) cost + 0x1p-64 : 1);

    return gain > 0 ? (int64_t) (mc_key_of_double(score) << 1 >> 1) + 1 : 0;
}

static void
take(Greedy *greedy, const McColumn *column)
{
    greedy->covered += mc_covering_gain(&greedy->covering, column, true);
    mc_usage_change(&greedy->usage, column->site, true);
}

double
mc_sets_greedy(const McSets *sets, McLimits limits, int64_t enough, bool by_cost,
               const double *biases, McChoice *choice)
{
    McContext *context = sets->context;
    const McMatrix *matrix = &sets->matrix;
    Greedy greedy = {
        sets, by_cost, biases, mc_covering_create(sets), 0, mc_usage_create(sets->model, limits)};
    const int64_t *sums = greedy.covering.sums;
    size_t given = choice->count;
    McHeap heap = {0};
    double margin = 0;

    choice->count = 0;
    for (size_t i = 0; i < given; i++)
    {
        size_t column = mc_column_of(sets, choice->sites[i]);

        if (column == SIZE_MAX || !mc_usage_fits(&greedy.usage, choice->sites[i]))
            continue;
        take(&greedy, &matrix->columns[column]);
        choice->sites[choice->count++] = choice->sites[i];
    }
    for (size_t j = 0; j < matrix->column_count && mc_usage_limits(&greedy.usage).m > 0; j++)
        mc_heap_push(context, &heap,
                     key_of(&greedy, j, mc_column_sum(matrix, &matrix->columns[j], sums)), j);
    while (mc_heap_top(&heap) > 0 && mc_usage_limits(&greedy.usage).m > 0 &&
           greedy.covered < enough)
    {
        McEntry top = mc_heap_pop(context, &heap);
        const McColumn *column = &matrix->columns[top.number];
        int64_t gain = mc_usage_fits(&greedy.usage, column->site)
                           ? mc_covering_gain(&greedy.covering, column, false)
                           : 0,
                key = key_of(&greedy, top.number, gain);

        if (gain > 0 && key < mc_heap_top(&heap))
            mc_heap_push(context, &heap, key, top.number);
        else if (gain > 0)
        {
            take(&greedy, column);
            mc_choice_add(context, choice, column->site);
            margin = (double) gain / fmax((double) mc_site_cost(sets->model, column->site), 1);
        }
    }
    mc_release(context, heap.entries);
    mc_covering_release(&greedy.covering);
    mc_usage_release(&greedy.usage);
    return margin;
}
