/*
 * build.c
 *    Dealing rows to cells, in linear time and 21 bytes a row.
 *
 * One pass hashes the rows' cells and weighs them, and a second deals the rows out. Both read the
 * rows in order: fetching them at random afterwards would cost more than everything else.
 */
#include "points/grid/build.h"

#include "base/divisor.h"
#include "points/grid/coarse.h"
#include "points/grid/reading.h"
#include "points/grid/sorting.h"

/* Dealing fetches the place of a cell's row that is so many later. */
#define ROWS_AHEAD 2

/* Rows that are located before any is stored: a bit for each fills a word. */
#define BATCH 64

/* Calls a function with the commonest kind of reader as a constant, so that its tests fold away. */
#define FOR_READER(grid, call, ...)                                                                \
    ((grid)->source.frame->dimensions == 3 ? call(__VA_ARGS__, 3, mc_reader_of(&(grid)->source))   \
     : (grid)->source.rows || (grid)->source.weights                                               \
         ? call(__VA_ARGS__, 2, mc_reader_of(&(grid)->source))                                     \
         : call(__VA_ARGS__, 2, mc_reader_of_view(&(grid)->source)))

typedef struct Counter
{
    McGrid *grid;
    McCensus *census;
    size_t capacity;
} Counter;

static __attribute__((noinline)) uint32_t
add_cell(Counter *counter, McAddress address)
{
    McGrid *grid = counter->grid;
    uint32_t cell = mc_cell_map_add(grid->context, &grid->cells, address);

    MC_RESERVE(grid->context, counter->census, counter->capacity, (size_t) cell + 1);
    counter->census[cell] = (McCensus){0, 0, 0};
    return cell;
}

static inline __attribute__((always_inline)) void
count_group(McCensus *census, const uint32_t *cells, const int64_t *weights, size_t count)
{
    McCensus *own[MC_GROUP];

    for (size_t k = 0; k < count; k++)
        own[k] = &census[cells[k]];
    for (size_t k = 0; k < count; k++)
        *own[k] = (McCensus){own[k]->weight + weights[k], MC_MAX(own[k]->heaviest, weights[k]),
                             own[k]->rows + 1};
}

static inline __attribute__((always_inline)) McCensus *
take_census(McGrid *grid, int dimensions, const McReader reader)
{
    Counter counter = {.grid = grid};
    bool lossless = true;

    MC_RESERVE(grid->context, counter.census, counter.capacity, 1);
    for (size_t start = 0; start < reader.source.count; start += BATCH)
    {
        size_t stop = MC_MIN(start + BATCH, reader.source.count), count = 0, k = 0;
        uint32_t cells[BATCH];
        int64_t weights[BATCH];

        for (size_t i = start; i < stop; i++)
        {
            McReading reading;

            if (!mc_has_weight(&reader, i))
                continue;
            mc_read_weight(&reader, i, &reading);
            mc_locate_row(&reader, dimensions, &reading);

            uint32_t cell = mc_cell_map_find(&grid->cells, reading.cell);

            cells[count] = cell == MC_NONE ? add_cell(&counter, reading.cell) : cell;
            weights[count++] = reading.weight;
            lossless &= reading.whole;
        }
        for (; k + MC_GROUP <= count; k += MC_GROUP)
            count_group(counter.census, cells + k, weights + k, MC_GROUP);
        for (; k < count; k++)
            count_group(counter.census, cells + k, weights + k, 1);
        mc_work(grid->context, (stop - start) * mc_reading_work(dimensions));
    }
    grid->weight.lossless = lossless;
    return counter.census;
}

/* Chooses the tiles, and gives each cell its place among the rows. */
static void
lay_out_cells(McGrid *grid, const McCensus *census, McTileFilter filter)
{
    McContext *context = grid->context;

    for (size_t cell = 0; cell < grid->cells.count; cell++)
        grid->weight.all += census[cell].weight;

    uint32_t *renumbered =
        mc_tiles_choose(context, &grid->tiles, &grid->cells, census, filter, &grid->active);
    uint32_t *starts = grid->exact.starts = MC_NEW_ZERO(context, uint32_t, grid->cells.count + 1);

    grid->cell_weights = MC_NEW(context, int64_t, grid->cells.count);
    for (size_t old = 0; old < grid->cells.count; old++)
    {
        starts[renumbered[old] + 1] = census[old].rows;
        grid->cell_weights[renumbered[old]] = census[old].weight;
        mc_work_at(context, old, 20);
    }
    for (size_t cell = 0; cell < grid->cells.count; cell++)
        starts[cell + 1] += starts[cell];
    mc_release(context, renumbered);
}

static inline __attribute__((always_inline)) void
store(const McLevel *exact, int dimensions, size_t point, const McReading *reading)
{
    for (int axis = 0; axis < dimensions; axis++)
        exact->at[axis][point] = reading->at[axis];
    exact->weights[point] = reading->weight;
}

static inline __attribute__((always_inline)) void
prefetch(const McLevel *exact, int dimensions, size_t point)
{
    for (int axis = 0; axis < dimensions; axis++)
        __builtin_prefetch(exact->at[axis] + point, 1);
    __builtin_prefetch(exact->weights + point, 1);
}

/* The leading cells whose rows are dealt out with their coordinates and weights. */
static size_t
stored_cells(const McGrid *grid)
{
    return grid->weighed ? grid->cells.count : grid->active;
}

/* One of the source's rows, on the way to its place. */
typedef struct Dealt
{
    uint32_t cell, point;
    float at[3];
} Dealt;

static inline __attribute__((always_inline)) void
deal_rows_in(McGrid *grid, size_t end, int dimensions, const McReader reader)
{
    const McLevel exact = grid->exact;
    const McCellMap cells = grid->cells;
    size_t first = grid->rows.listed, stored = stored_cells(grid);
    uint32_t *cursors = MC_NEW(grid->context, uint32_t, cells.count), *rows = grid->rows.list;

    for (size_t cell = first; cell < end; cell++)
    {
        cursors[cell] = (uint32_t) mc_grid_first(grid, exact.starts[cell]);
        mc_work_at(grid->context, cell, 1);
    }
    for (size_t start = 0; start < reader.source.count; start += BATCH)
    {
        size_t count = MC_MIN(BATCH, reader.source.count - start);
        Dealt batch[BATCH];
        uint64_t wanted = 0;

        /* A branch on whether a row is wanted could not be predicted. */
        for (size_t k = 0; k < count; k++)
        {
            McReading reading = {.row = mc_source_row(&reader, start + k)};

            if (!mc_has_weight(&reader, start + k))
                continue;
            mc_locate_row(&reader, dimensions, &reading);
            batch[k].cell = mc_cell_map_find(&cells, reading.cell);
            for (int axis = 0; axis < dimensions; axis++)
                batch[k].at[axis] = reading.at[axis];
            wanted |= (uint64_t) (batch[k].cell - first < end - first) << k;
        }
        for (uint64_t bits = wanted; bits; bits &= bits - 1)
        {
            Dealt *dealt = &batch[__builtin_ctzll(bits)];

            dealt->point = cursors[dealt->cell]++;
            __builtin_prefetch(rows + dealt->point + ROWS_AHEAD, 1);
            if (dealt->cell < stored)
                prefetch(&exact, dimensions, dealt->point + ROWS_AHEAD);
        }
        for (uint64_t bits = wanted; bits; bits &= bits - 1)
        {
            const Dealt dealt = batch[__builtin_ctzll(bits)];
            McReading reading;

            mc_read_weight(&reader, start + (size_t) __builtin_ctzll(bits), &reading);
            memcpy(reading.at, dealt.at, (size_t) dimensions * sizeof *reading.at);
            rows[dealt.point] = reading.row;
            if (dealt.cell < stored)
                store(&exact, dimensions, dealt.point, &reading);
        }
        mc_work(grid->context, count * mc_reading_work(dimensions));
    }
    mc_release(grid->context, cursors);
}

/*
 * Lists the rows of the cells before `end` that have none yet. An inactive cell gets only their
 * numbers, unless their weights could not be found again.
 */
static void
deal_rows(McGrid *grid, size_t end)
{
    size_t from = mc_grid_first(grid, grid->exact.starts[grid->rows.listed]);
    size_t to = mc_grid_first(grid, grid->exact.starts[end]);

    mc_touch(grid->context, grid->rows.list + from, (to - from) * sizeof *grid->rows.list);
    FOR_READER(grid, deal_rows_in, grid, end);
    grid->rows.listed = end;
}

/*
 * Inactive cells are seldom opened. If they hold many of the rows, and the source can be read
 * again, those are listed only when one is.
 */
static size_t
cells_to_deal(const McGrid *grid)
{
    size_t count = grid->exact.starts[grid->cells.count];
    size_t inactive = count - grid->exact.starts[grid->active];

    if (grid->source.rows || grid->weighed || grid->active == 0 || inactive < count / 4 ||
        !mc_uses(grid->context, MC_LAZY_ROWS))
        return grid->cells.count;
    return grid->active;
}

void
mc_grid_open(McGrid *grid, uint32_t cell)
{
    const McReader reader = mc_reader_of(&grid->source);
    McLevel *exact = &grid->exact;

    if (cell >= grid->rows.listed)
        deal_rows(grid, grid->cells.count);
    for (size_t point = exact->starts[cell]; point < exact->starts[cell + 1]; point++)
    {
        McReading reading = {.row = mc_grid_row(grid, point)};

        if (grid->weighed)
            reading.weight = exact->weights[point];
        else
            mc_weigh_row(&reader, reading.row, &reading);
        mc_locate_row(&reader, reader.frame.dimensions, &reading);
        store(exact, reader.frame.dimensions, point, &reading);
        mc_grid_set_spread(grid, point, reading.row);
        mc_work(grid->context, 50);
    }
    grid->opened[cell] = true;
}

/* An array for every row, of which the inactive cells' part takes up no memory until it is used. */
static void *
new_column(const McGrid *grid, size_t size)
{
    const uint32_t *starts = grid->exact.starts;
    void *column =
        mc_resize(grid->context, NULL, (size_t) starts[grid->cells.count] + MC_PADDING, size);

    mc_touch(grid->context, column, starts[stored_cells(grid)] * size);
    return column;
}

McGrid *
mc_grid_create(McContext *context, const McSource *source, McTileFilter filter)
{
    McGrid *grid = MC_NEW_ZERO(context, McGrid, 1);
    McLevel *exact = &grid->exact;
    int dimensions = source->frame->dimensions;

    grid->context = context;
    grid->source = *source;
    grid->weighed = source->weights != NULL;
    grid->tiles.corners = 1 << dimensions;

    McCensus *census = FOR_READER(grid, take_census, grid);

    lay_out_cells(grid, census, filter);
    mc_release(context, census);
    grid->rows.list = new_column(grid, sizeof(uint32_t));
    exact->weights = new_column(grid, sizeof(int64_t));
    for (int axis = 0; axis < dimensions; axis++)
        exact->at[axis] = new_column(grid, sizeof(float));
    for (int axis = 0; source->view->extents && axis < 2; axis++)
        exact->spread[axis] = new_column(grid, sizeof(float));
    deal_rows(grid, cells_to_deal(grid));
    grid->source.rows = NULL;
    grid->source.weights = NULL;

    int64_t bits = mc_sort_cells(grid);

    mc_coarse_add_blocks(grid, exact);
    grid->weight.divisor = mc_common_divisor(context, grid->exact.weights, grid->exact.count, bits);
    grid->opened = MC_NEW_ZERO(context, bool, grid->cells.count);
    if (grid->active > 0 && grid->active < grid->cells.count)
        mc_note_use(context, MC_DOMINATED_TILES);
    for (size_t cell = 0; cell < grid->active; cell++)
    {
        grid->opened[cell] = true;
        grid->weight.active += grid->cell_weights[cell];
    }
    return grid;
}

void
mc_grid_destroy(McGrid *grid)
{
    McContext *context = grid->context;

    mc_cell_map_destroy(context, &grid->cells);
    mc_level_release(context, &grid->exact);
    mc_release(context, grid->opened);
    mc_release(context, grid->merging.depths);
    mc_release(context, grid->cell_weights);
    mc_release(context, grid->tiles.cells);
    mc_release(context, grid->rows.list);
    mc_release(context, grid);
}
