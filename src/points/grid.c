/*
 * grid.c
 *    Sorting rows into cells, in linear time and 21 bytes a row.
 *
 * One pass hashes the rows' cells, and a second deals the rows to them. Each cell that is awake is
 * then sorted along its Morton curve, with ties broken by the coordinates themselves, and equal
 * points are merged. The result does not depend on the order in which the rows came.
 */
#include "points/grid.h"

#include "base/sort.h"
#include "points/level.h"
#include "points/tiles.h"

/* Rows are read in sorted order, so at random; asking this far ahead hides the wait. */
#define PREFETCH_AHEAD 24

int
mc_grid_scale(double total_weight)
{
    int exponent;

    (void) frexp(total_weight, &exponent);
    return 61 - exponent;
}

/* 2^scale as two factors, since it may not fit in one double. */
typedef struct Factors
{
    double first, second;
} Factors;

static Factors
factors_of(const McSource *source)
{
    return (Factors){ldexp(1, source->scale / 2), ldexp(1, source->scale - source->scale / 2)};
}

static inline uint32_t
row_of(const McSource *source, size_t i)
{
    return source->rows ? source->rows[i] : (uint32_t) i;
}

static inline int64_t
scaled(double weight, Factors factors)
{
    int64_t whole = -mc_floor(-weight * factors.first * factors.second);

    return whole + (whole == 0 && weight > 0);
}

static inline int64_t
weight_of(const McSource *source, size_t i, Factors factors)
{
    return source->weights ? source->weights[i]
                           : scaled(source->view->points[row_of(source, i)].weight, factors);
}

/* Finds each row's cell and Morton key. A row without weight gets no cell. */
static McCensus *
take_census(McGrid *grid, uint32_t *cells, uint32_t *keys)
{
    const McSource source = grid->source;
    const McFrame frame = *source.frame;
    Factors factors = factors_of(&source);
    size_t capacity = 0;
    bool lossless = true;
    McCensus *census = mc_reserve(grid->context, NULL, &capacity, 1, sizeof *census);

    for (size_t i = 0; i < source.count; i++)
    {
        const McPoint *point = &source.view->points[row_of(&source, i)];
        int64_t weight = weight_of(&source, i, factors);
        double at[3];

        mc_work_at(grid->context, i, frame.dimensions == 2 ? 10 : 50);
        if (weight == 0)
        {
            cells[i] = MC_NONE;
            continue;
        }
        mc_frame_map(&frame, (McVertex){point->x, point->y}, at);

        McAddress address = {
            {mc_floor(at[0]), mc_floor(at[1]), frame.dimensions == 3 ? mc_floor(at[2]) : 0}};
        uint32_t cell = mc_atlas_find(&grid->cells, address);

        if (cell == MC_NONE)
        {
            cell = mc_atlas_add(grid->context, &grid->cells, address);
            MC_RESERVE(grid->context, census, capacity, (size_t) cell + 1);
            census[cell] = (McCensus){0, 0, 0};
        }
        lossless &= (double) weight == point->weight * factors.first * factors.second;
        census[cell].weight += weight;
        census[cell].heaviest = MC_MAX(census[cell].heaviest, weight);
        census[cell].rows++;
        cells[i] = cell;
        keys[i] = mc_morton(frame.dimensions, (float) (at[0] - (double) address.at[0]),
                            (float) (at[1] - (double) address.at[1]),
                            (float) (at[2] - (double) address.at[2]));
    }
    grid->lossless = lossless;
    return census;
}

/* Returns the rows' words, cell after cell: the key on top and the source's index below. */
static uint64_t *
deal_rows(McGrid *grid, McDemand demand)
{
    McContext *context = grid->context;
    size_t count = grid->source.count;

    /* These two serve the grid later, which saves touching fresh memory. */
    uint32_t *cells = grid->rows = MC_NEW(context, uint32_t, count);
    uint32_t *keys = MC_NEW(context, uint32_t, count + MC_PADDING);

    grid->exact.at[0] = (float *) keys;

    McCensus *census = take_census(grid, cells, keys);
    uint32_t *cursors = mc_tiles_choose(grid, census, demand);
    uint32_t *starts = grid->exact.starts = MC_NEW_ZERO(context, uint32_t, grid->cells.count + 1);

    grid->cell_weights = MC_NEW(context, int64_t, grid->cells.count);
    for (size_t old = 0; old < grid->cells.count; old++)
    {
        starts[cursors[old] + 1] = census[old].rows;
        grid->cell_weights[cursors[old]] = census[old].weight;
        mc_work_at(context, old, 20);
    }
    mc_release(context, census);
    for (size_t cell = 0; cell < grid->cells.count; cell++)
        starts[cell + 1] += starts[cell];
    for (size_t old = 0; old < grid->cells.count; old++)
    {
        cursors[old] = starts[cursors[old]];
        mc_work_at(context, old, 10);
    }

    uint64_t *words = MC_NEW(context, uint64_t, count);

    for (size_t i = 0; i < count; i++)
    {
        if (cells[i] != MC_NONE)
            words[cursors[cells[i]]++] = (uint64_t) keys[i] << 32 | i;
        mc_work_at(context, i, 5);
    }
    mc_release(context, cursors);
    return words;
}

/* The numbers that tell two rows apart: x and y, then the extent if there is one. */
static inline double
field_of(const McView *view, uint32_t row, int field)
{
    if (field < 2)
        return field == 0 ? view->points[row].x : view->points[row].y;

    const McExtent *extent = &view->extents[row];
    double fields[4] = {extent->low_x, extent->low_y, extent->high_x, extent->high_y};

    return fields[field - 2];
}

static inline bool
same_place(const McView *view, uint32_t a, uint32_t b)
{
    for (int field = 0; field < (view->extents ? 6 : 2); field++)
        if (field_of(view, a, field) != field_of(view, b, field))
            return false;
    return true;
}

/* Orders words that share a key, so that equal points are adjacent. */
static void
break_ties(const McGrid *grid, uint64_t *words, size_t count)
{
    const McSource *source = &grid->source;
    uint32_t first = row_of(source, (uint32_t) words[0]);
    size_t same = 1;

    while (same < count && same_place(source->view, first, row_of(source, (uint32_t) words[same])))
        mc_work_at(grid->context, same++, 5);
    if (same == count)
        return;

    McPair *pairs = MC_NEW(grid->context, McPair, count);

    for (int field = source->view->extents ? 5 : 1; field >= 0; field--)
    {
        for (size_t i = 0; i < count; i++)
        {
            double number = field_of(source->view, row_of(source, (uint32_t) words[i]), field);

            pairs[i] = (McPair){mc_key_of_double(number), words[i]};
            mc_work_at(grid->context, i, 10);
        }
        mc_sort_pairs(grid->context, pairs, count);
        for (size_t i = 0; i < count; i++)
            words[i] = pairs[i].value;
    }
    mc_release(grid->context, pairs);
}

static void
sort_cells(McGrid *grid, uint64_t *words)
{
    const uint32_t *starts = grid->exact.starts;
    size_t largest = 0;

    for (size_t cell = 0; cell < grid->awake; cell++)
        largest = MC_MAX(largest, starts[cell + 1] - starts[cell]);

    uint64_t *scratch = MC_NEW(grid->context, uint64_t, largest);

    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        size_t end = starts[cell + 1];

        mc_sort_words(grid->context, words + starts[cell], scratch, end - starts[cell]);
        for (size_t i = starts[cell], next = i + 1; i < end; i = next++)
        {
            while (next < end && words[next] >> 32 == words[i] >> 32)
                next++;
            if (next - i > 1)
                break_ties(grid, words + i, next - i);
            mc_work_at(grid->context, i, 1);
        }
    }
    mc_release(grid->context, scratch);
}

static inline void
set_coordinates(McGrid *grid, size_t point, uint32_t row, const McAddress *cell)
{
    const McPoint *original = &grid->source.view->points[row];
    McLevel *exact = &grid->exact;
    double at[3];

    mc_frame_map(grid->source.frame, (McVertex){original->x, original->y}, at);
    exact->at[0][point] = (float) (at[0] - (double) cell->at[0]);
    exact->at[1][point] = (float) (at[1] - (double) cell->at[1]);
    if (exact->at[2])
        exact->at[2][point] = (float) (at[2] - (double) cell->at[2]);
    if (exact->spread[0])
    {
        McVertex spread = mc_frame_spread(grid->source.frame, grid->source.view, row);

        exact->spread[0][point] = (float) spread.x;
        exact->spread[1][point] = (float) spread.y;
    }
}

/* Rows are read and points written in the same arrays, the points never ahead. */
typedef struct Merger
{
    McGrid *grid;
    uint64_t *words;
    size_t row, point; /* the next of each */
} Merger;

/* From the first equal rows on, a point's rows are no longer at its own index. */
static void
start_members(Merger *merger)
{
    McGrid *grid = merger->grid;

    grid->exact.members = MC_NEW(grid->context, uint32_t, grid->source.count + 1);
    for (size_t point = 0; point < merger->point; point++)
    {
        grid->exact.members[point] = (uint32_t) point;
        mc_work_at(grid->context, point, 1);
    }
}

/* `last` is the end of all the rows that are awake. */
static void
merge_cell(Merger *merger, size_t cell, size_t end, size_t last)
{
    McGrid *grid = merger->grid;
    const McSource source = grid->source;
    const McAddress address = grid->cells.addresses[cell];
    const Factors factors = factors_of(&source);
    const uint64_t *words = merger->words;
    int64_t *weights = grid->exact.weights;
    uint32_t previous = 0;

    for (size_t i = merger->row; i < end; i++)
    {
        uint32_t index = (uint32_t) words[i], key = (uint32_t) (words[i] >> 32);
        uint32_t row = grid->rows[i] = row_of(&source, index);
        int64_t weight = weight_of(&source, index, factors);

        mc_work_at(grid->context, i, source.frame->dimensions == 2 ? 10 : 50);
        if (i + PREFETCH_AHEAD < last)
        {
            const McPoint *later =
                &source.view->points[row_of(&source, (uint32_t) words[i + PREFETCH_AHEAD])];

            __builtin_prefetch(&later->x);
            __builtin_prefetch(&later->weight);
        }
        if (i > merger->row && key == previous && same_place(source.view, row, grid->rows[i - 1]))
        {
            if (!grid->exact.members)
                start_members(merger);
            weights[merger->point - 1] += weight;
            continue;
        }

        unsigned shared_bits = (unsigned) __builtin_clz((key ^ previous) | 1);
        unsigned depth = i == merger->row ? 0
                                          : 1 + (source.frame->dimensions == 2 ? shared_bits / 2
                                                                               : shared_bits / 3);

        depth = MC_MIN(depth, MC_DEPTH_MOST + 1);
        grid->depths[merger->point] = (uint8_t) depth;
        grid->counts[depth]++;
        if (grid->exact.members)
            grid->exact.members[merger->point] = (uint32_t) i;
        set_coordinates(grid, merger->point, row, &address);
        weights[merger->point++] = weight;
        previous = key;
    }
    merger->row = end;
}

/* A sleeping cell has a point for each row. */
static void
list_sleeping(Merger *merger, size_t end)
{
    McGrid *grid = merger->grid;

    for (size_t i = merger->row; i < end; i++)
    {
        uint32_t index = (uint32_t) merger->words[i];
        size_t point = i - merger->row + merger->point;

        grid->rows[i] = row_of(&grid->source, index);
        if (grid->source.weights)
            grid->exact.weights[point] = grid->source.weights[index];
        if (grid->exact.members)
            grid->exact.members[point] = (uint32_t) i;
        mc_work_at(grid->context, i, 2);
    }
    if (grid->exact.members)
        grid->exact.members[end - merger->row + merger->point] = (uint32_t) end;
}

/* Turns sorted words into exact points. */
static void
merge_rows(McGrid *grid, uint64_t *words)
{
    McLevel *exact = &grid->exact;
    size_t awake_rows = exact->starts[grid->awake];
    Merger merger = {grid, words, 0, 0};

    exact->weights = (int64_t *) words;
    grid->depths = MC_NEW(grid->context, uint8_t, awake_rows);
    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        exact->starts[cell] = (uint32_t) merger.point;
        merge_cell(&merger, cell, exact->starts[cell + 1], awake_rows);
    }
    exact->count = merger.point;
    list_sleeping(&merger, exact->starts[grid->cells.count]);
    for (size_t cell = grid->awake; cell <= grid->cells.count; cell++)
        exact->starts[cell] -= (uint32_t) (merger.row - merger.point);
    for (int depth = 1; depth <= MC_DEPTH_MOST + 1; depth++)
        grid->counts[depth] += grid->counts[depth - 1];

    /* Vector code reads past the last point. */
    float *arrays[5] = {exact->at[0], exact->at[1], exact->at[2], exact->spread[0],
                        exact->spread[1]};

    for (int i = 0; i < 5; i++)
        if (arrays[i])
            memset(arrays[i] + exact->count, 0, MC_PADDING * sizeof(float));
}

void
mc_grid_open(McGrid *grid, uint32_t cell)
{
    McLevel *exact = &grid->exact;
    Factors factors = factors_of(&grid->source);

    for (size_t point = exact->starts[cell]; point < exact->starts[cell + 1]; point++)
    {
        uint32_t row = mc_grid_row(grid, point);

        set_coordinates(grid, point, row, &grid->cells.addresses[cell]);
        if (!grid->weighed)
            exact->weights[point] = scaled(grid->source.view->points[row].weight, factors);
        mc_work(grid->context, 50);
    }
    grid->opened[cell] = true;
}

/* The greatest common divisor of the weights. Most sets reach their lowest bit at once. */
static int64_t
find_granule(const McGrid *grid)
{
    const McLevel *exact = &grid->exact;
    int64_t bits = 0, divisor = 0;

    for (size_t i = 0; i < exact->count; i++)
        bits |= exact->weights[i];
    for (size_t i = 0; i < exact->count && divisor != (bits & -bits); i++)
    {
        for (int64_t other = exact->weights[i]; other != 0;)
        {
            int64_t rest = divisor % other;

            divisor = other;
            other = rest;
        }
        mc_work_at(grid->context, i, 10);
    }
    return MC_MAX(divisor, 1);
}

McGrid *
mc_grid_create(McContext *context, const McSource *source, McDemand demand)
{
    McGrid *grid = MC_NEW_ZERO(context, McGrid, 1);
    McLevel *exact = &grid->exact;

    grid->context = context;
    grid->source = *source;
    grid->weighed = source->weights != NULL;
    grid->corners = 1 << source->frame->dimensions;

    uint64_t *words = deal_rows(grid, demand);

    sort_cells(grid, words);
    for (int axis = 1; axis < source->frame->dimensions; axis++)
        exact->at[axis] = MC_NEW(context, float, source->count + MC_PADDING);
    for (int axis = 0; source->view->extents && axis < 2; axis++)
        exact->spread[axis] = MC_NEW(context, float, source->count + MC_PADDING);
    merge_rows(grid, words);

    grid->source.rows = NULL;
    grid->source.weights = NULL;
    grid->opened = MC_NEW_ZERO(context, bool, grid->cells.count);
    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        grid->opened[cell] = true;
        grid->total += grid->cell_weights[cell];
    }
    grid->granule = find_granule(grid);
    return grid;
}

void
mc_grid_destroy(McGrid *grid)
{
    McContext *context = grid->context;

    mc_atlas_destroy(context, &grid->cells);
    mc_level_release(context, &grid->exact);
    mc_release(context, grid->opened);
    mc_release(context, grid->depths);
    mc_release(context, grid->cell_weights);
    mc_release(context, grid->tile_cells);
    mc_release(context, grid->rows);
    mc_release(context, grid);
}
