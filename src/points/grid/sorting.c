/*
 * sorting.c
 *    Sorting a cell along its Morton curve, with ties broken by the coordinates themselves.
 *
 * The result does not depend on the order in which the rows came. A cell is sorted as words, with
 * the key on top and the row's place in the cell below.
 */
#include "points/grid/sorting.h"

#include "base/sort.h"
#include "points/grid/morton.h"

/* Marks a word whose row is at the same place as the one before. No cell has 2^31 rows. */
#define REPEAT (UINT64_C(1) << 31)

/* Keys that are made between polls. */
#define KEY_STRIDE 4096

/* Rows are read and points written in the same arrays, the points never ahead. */
typedef struct Merger
{
    McGrid *grid;
    uint64_t *words, *scratch;
    size_t row, count; /* of the present cell */
    size_t point;      /* the next to be written */
    int64_t bits;
} Merger;

static inline uint32_t
place_of(uint64_t word)
{
    return (uint32_t) (word & (REPEAT - 1));
}

/* The numbers that tell two rows apart: x and y, then the extent if there is one. */
static inline double
field_of(const Merger *merger, uint64_t word, int field)
{
    const McView *view = merger->grid->source.view;
    uint32_t row = merger->grid->rows.list[merger->row + place_of(word)];

    if (field < 2)
        return field == 0 ? view->points[row].x : view->points[row].y;

    const McExtent *extent = &view->extents[row];
    double fields[4] = {extent->low_x, extent->low_y, extent->high_x, extent->high_y};

    return fields[field - 2];
}

/* Returns how many of the words repeat the one before. */
static size_t
mark_repeats(const Merger *merger, uint64_t *words, size_t count, int fields)
{
    size_t repeats = 0;

    words[0] &= ~REPEAT;
    for (size_t i = 1; i < count; i++)
    {
        int field = 0;

        while (field < fields &&
               field_of(merger, words[i], field) == field_of(merger, words[i - 1], field))
            field++;
        words[i] = field == fields ? words[i] | REPEAT : words[i] & ~REPEAT;
        repeats += field == fields;
        mc_work_at(merger->grid->context, i, 20);
    }
    return repeats;
}

/* Orders words that share a key, and marks the repeats. Returns how many those are. */
static size_t
break_ties(const Merger *merger, uint64_t *words, size_t count)
{
    McContext *context = merger->grid->context;
    int fields = merger->grid->source.view->extents ? 6 : 2;

    if (mark_repeats(merger, words, count, fields) == count - 1)
        return count - 1;

    McPair *pairs = MC_NEW(context, McPair, count);

    for (int field = fields - 1; field >= 0; field--)
    {
        for (size_t i = 0; i < count; i++)
        {
            pairs[i] = (McPair){mc_key_of_double(field_of(merger, words[i], field)), words[i]};
            mc_work_at(context, i, 20);
        }
        mc_sort_pairs(context, pairs, count);
        for (size_t i = 0; i < count; i++)
            words[i] = pairs[i].value;
    }
    mc_release(context, pairs);
    return mark_repeats(merger, words, count, fields);
}

/* From the first cell with a repeat on, a point's rows are no longer at its own index. */
static void
start_members(McGrid *grid, size_t points)
{
    grid->exact.members =
        MC_NEW(grid->context, uint32_t, (size_t) grid->exact.starts[grid->cells.count] + 1);
    for (size_t point = 0; point < points; point++)
    {
        grid->exact.members[point] = (uint32_t) point;
        mc_work_at(grid->context, point, 1);
    }
}

static void
sort_words(const Merger *merger)
{
    McContext *context = merger->grid->context;
    const McLevel *exact = &merger->grid->exact;
    const float *x = exact->at[0] + merger->row, *y = exact->at[1] + merger->row;
    const float *z = exact->at[2] ? exact->at[2] + merger->row : NULL;
    uint64_t *words = merger->words;

    for (size_t first = 0; first < merger->count; first += KEY_STRIDE)
    {
        size_t end = MC_MIN(first + KEY_STRIDE, merger->count);

        for (size_t i = first; !z && i < end; i++)
            words[i] = (uint64_t) mc_morton(2, x[i], y[i], 0) << 32 | i;
        for (size_t i = first; z && i < end; i++)
            words[i] = (uint64_t) mc_morton(3, x[i], y[i], z[i]) << 32 | i;
        mc_work(context, 3 * (end - first));
    }
    mc_sort_words(context, words, merger->scratch, merger->count);
    for (size_t i = 1, count = merger->count; i < count; i++)
    {
        size_t first = i - 1;

        mc_work_at(context, i, 1);
        if (words[i] >> 32 != words[first] >> 32)
            continue;
        while (i + 1 < count && words[i + 1] >> 32 == words[first] >> 32)
            i++;
        if (break_ties(merger, words + first, i + 1 - first) > 0 && !exact->members)
            start_members(merger->grid, merger->point);
        mc_work(context, 50);
    }
}

/* Puts the cell's part of an array in the words' order. */
static inline __attribute__((always_inline)) void
reorder(const Merger *merger, void *array, size_t size)
{
    char *cell = (char *) array + merger->row * size, *copy = (char *) merger->scratch;
    McContext *context = merger->grid->context;
    const uint64_t *words = merger->words;

    /* Copying first brings the cell into the cache in order. */
    mc_copy(context, copy, cell, merger->count * size);
    for (size_t i = 0, count = merger->count; i < count; i++)
    {
        memcpy(cell + i * size, copy + place_of(words[i]) * size, size);
        mc_work_at(context, i, 4);
    }
}

/* The least depth at which the points of two words are in different squares. */
static inline unsigned
parting_depth(uint64_t word, uint64_t before, int dimensions)
{
    unsigned shared = (unsigned) __builtin_clz((uint32_t) ((word ^ before) >> 32) | 1);

    return MC_MIN(1 + (dimensions == 2 ? shared / 2 : shared / 3), MC_DEPTH_MOST + 1);
}

/* While no row has repeated, each is a point already, and `moving` is false. */
static inline __attribute__((always_inline)) void
merge_cell(Merger *merger, bool moving)
{
    McGrid *grid = merger->grid;
    const McLevel exact = grid->exact;
    const uint64_t *words = merger->words;
    uint8_t *depths = grid->merging.depths;
    int dimensions = grid->source.frame->dimensions;
    size_t point = merger->point;
    int64_t bits = 0;

    for (size_t i = 0, row = merger->row, count = merger->count; i < count; i++, row++)
    {
        mc_work_at(grid->context, i, 4);
        bits |= exact.weights[row];
        if (moving && words[i] & REPEAT)
        {
            exact.weights[point - 1] += exact.weights[row];
            continue;
        }
        depths[point] = (uint8_t) (i ? parting_depth(words[i], words[i - 1], dimensions) : 0);
        if (moving)
        {
            exact.members[point] = (uint32_t) row;
            exact.weights[point] = exact.weights[row];
            for (int axis = 0; axis < dimensions; axis++)
                exact.at[axis][point] = exact.at[axis][row];
        }
        if (exact.spread[0])
            mc_grid_set_spread(grid, point, grid->rows.list[row]);
        point++;
    }
    merger->point = point;
    merger->bits |= bits;
}

static void
count_merged(McGrid *grid)
{
    for (size_t first = 0; first < grid->exact.count; first += KEY_STRIDE)
    {
        size_t count = MC_MIN(KEY_STRIDE, grid->exact.count - first);

        for (uint8_t depth = 0; depth <= MC_DEPTH_MOST; depth++)
            grid->merging.counts[depth] +=
                mc_count_parting(grid->merging.depths + first, count, depth);
        mc_work(grid->context, count);
    }
}

/* An inactive cell keeps a point for each row, and moves up behind those that have been merged. */
static void
close_gap(McGrid *grid, size_t first_row)
{
    McLevel *exact = &grid->exact;
    size_t gap = first_row - exact->count, end = exact->starts[grid->cells.count];

    for (size_t row = first_row; gap > 0 && row <= end; row++)
    {
        exact->members[row - gap] = (uint32_t) row;
        if (grid->weighed && row < end)
            exact->weights[row - gap] = exact->weights[row];
        mc_work_at(grid->context, row, 2);
    }
    for (size_t cell = grid->active; cell <= grid->cells.count; cell++)
        exact->starts[cell] -= (uint32_t) gap;

    /* Vector code reads past the last point. */
    float *arrays[5] = {exact->at[0], exact->at[1], exact->at[2], exact->spread[0],
                        exact->spread[1]};

    for (int i = 0; i < 5; i++)
        if (arrays[i])
            memset(arrays[i] + exact->count, 0, MC_PADDING * sizeof(float));
}

int64_t
mc_sort_cells(McGrid *grid)
{
    McContext *context = grid->context;
    McLevel *exact = &grid->exact;
    size_t largest = 0;

    for (size_t cell = 0; cell < grid->active; cell++)
        largest = MC_MAX(largest, exact->starts[cell + 1] - exact->starts[cell]);

    Merger merger = {.grid = grid,
                     .words = MC_NEW(context, uint64_t, largest),
                     .scratch = MC_NEW(context, uint64_t, largest)};

    grid->merging.depths = MC_NEW(context, uint8_t, exact->starts[grid->active]);
    for (size_t cell = 0; cell < grid->active; cell++, merger.row += merger.count)
    {
        merger.count = exact->starts[cell + 1] - merger.row;
        exact->starts[cell] = (uint32_t) merger.point;
        sort_words(&merger);
        for (int axis = 0; axis < grid->source.frame->dimensions; axis++)
            reorder(&merger, exact->at[axis], sizeof(float));
        reorder(&merger, grid->rows.list, sizeof(uint32_t));
        reorder(&merger, exact->weights, sizeof(int64_t));
        if (exact->members)
            merge_cell(&merger, true);
        else
            merge_cell(&merger, false);
        mc_work(context, 50 + 10 * (merger.count % 4096));
    }
    mc_release(context, merger.words);
    mc_release(context, merger.scratch);
    exact->count = merger.point;
    close_gap(grid, merger.row);
    count_merged(grid);
    return merger.bits;
}
