/*
 * grid.c
 *    Dealing rows to cells, in linear time and 21 bytes a row.
 *
 * One pass hashes the rows' cells and weighs them, and a second deals the rows out. Both read the
 * rows in order: fetching them at random afterwards would cost more than everything else.
 */
#include "points/grid.h"

#include "points/level.h"
#include "points/merging.h"
#include "points/tiles.h"

int
mc_grid_scale(double total_weight)
{
    int exponent;

    (void) frexp(total_weight, &exponent);
    return 61 - exponent;
}

/* A copy of the source for a loop to keep in registers. */
typedef struct Reader
{
    McSource source;
    McFrame frame;
    const McPoint *points;
    double factors[2]; /* 2^scale, which may not fit in one double */
} Reader;

typedef struct Reading
{
    uint32_t row;
    int64_t weight;
    bool whole; /* the weight needed no rounding */
    McAddress cell;
    float at[3];
} Reading;

static Reader
reader_of(const McSource *source)
{
    return (Reader){*source,
                    *source->frame,
                    source->view->points,
                    {ldexp(1, source->scale / 2), ldexp(1, source->scale - source->scale / 2)}};
}

static inline __attribute__((always_inline)) void
weigh_row(const Reader *reader, uint32_t row, Reading *reading)
{
    double weight = reader->points[row].weight,
           scaled = weight * reader->factors[0] * reader->factors[1];

    reading->row = row;
    reading->weight = (int64_t) scaled;
    reading->whole = (double) reading->weight == scaled && (scaled > 0 || weight == 0);
    reading->weight += !reading->whole;
}

static inline __attribute__((always_inline)) void
locate_row(const Reader *reader, int dimensions, Reading *reading)
{
    const McPoint *point = &reader->points[reading->row];
    double at[3];

    if (dimensions == 2)
        mc_frame_map_plane(&reader->frame, (McVertex){point->x, point->y}, at);
    else
        mc_frame_map_earth(reader->source.frame, (McVertex){point->x, point->y}, at);
    for (int axis = 0; axis < 3; axis++)
    {
        reading->cell.at[axis] = axis < dimensions ? mc_floor(at[axis]) : 0;
        reading->at[axis] = (float) (at[axis] - (double) reading->cell.at[axis]);
    }
}

/* Returns false for a row without weight, which has no cell. */
static inline __attribute__((always_inline)) bool
read_row(const Reader *reader, int dimensions, size_t i, Reading *reading)
{
    uint32_t row = reader->source.rows ? reader->source.rows[i] : (uint32_t) i;

    if (reader->source.weights)
        *reading = (Reading){.row = row, .weight = reader->source.weights[i]};
    else
        weigh_row(reader, row, reading);
    if (reading->weight == 0)
        return false;
    locate_row(reader, dimensions, reading);
    return true;
}

static inline uint64_t
reading_work(int dimensions)
{
    return dimensions == 2 ? 10 : 50;
}

static inline __attribute__((always_inline)) McCensus *
take_census(McGrid *grid, int dimensions)
{
    const Reader reader = reader_of(&grid->source);
    size_t capacity = 0;
    McCensus *census = mc_reserve(grid->context, NULL, &capacity, 1, sizeof *census);
    bool lossless = true;

    for (size_t i = 0; i < reader.source.count; i++)
    {
        Reading reading;

        mc_work_at(grid->context, i, reading_work(dimensions));
        if (!read_row(&reader, dimensions, i, &reading))
            continue;

        uint32_t cell = mc_atlas_find(&grid->cells, reading.cell);

        if (cell == MC_NONE)
        {
            cell = mc_atlas_add(grid->context, &grid->cells, reading.cell);
            MC_RESERVE(grid->context, census, capacity, (size_t) cell + 1);
            census[cell] = (McCensus){0, 0, 0};
        }
        lossless &= reading.whole;
        census[cell].weight += reading.weight;
        census[cell].heaviest = MC_MAX(census[cell].heaviest, reading.weight);
        census[cell].rows++;
    }
    grid->lossless = lossless;
    return census;
}

/* Chooses the tiles, and gives each cell its place among the rows. */
static void
lay_out_cells(McGrid *grid, const McCensus *census, McDemand demand)
{
    McContext *context = grid->context;

    for (size_t cell = 0; cell < grid->cells.count; cell++)
        grid->whole += census[cell].weight;

    uint32_t *renumbered = mc_tiles_choose(grid, census, demand);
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
store(const McLevel *exact, int dimensions, size_t point, const Reading *reading)
{
    for (int axis = 0; axis < dimensions; axis++)
        exact->at[axis][point] = reading->at[axis];
    exact->weights[point] = reading->weight;
}

/* The leading cells whose rows are dealt out with their coordinates and weights. */
static size_t
stored_cells(const McGrid *grid)
{
    return grid->weighed ? grid->cells.count : grid->awake;
}

static inline __attribute__((always_inline)) void
deal_rows_in(McGrid *grid, int dimensions, size_t end)
{
    const Reader reader = reader_of(&grid->source);
    const McLevel exact = grid->exact;
    const McAtlas cells = grid->cells;
    size_t first = grid->dealt, stored = stored_cells(grid);
    uint32_t *cursors = MC_NEW(grid->context, uint32_t, cells.count), *rows = grid->rows;

    for (size_t cell = first; cell < end; cell++)
    {
        cursors[cell] = (uint32_t) mc_grid_first(grid, exact.starts[cell]);
        mc_work_at(grid->context, cell, 1);
    }
    for (size_t i = 0; i < reader.source.count; i++)
    {
        Reading reading;

        mc_work_at(grid->context, i, reading_work(dimensions));
        if (!read_row(&reader, dimensions, i, &reading))
            continue;

        uint32_t cell = mc_atlas_find(&cells, reading.cell);

        if (cell - first >= end - first)
            continue;

        uint32_t point = cursors[cell]++;

        rows[point] = reading.row;
        if (cell < stored)
            store(&exact, dimensions, point, &reading);
    }
    mc_release(grid->context, cursors);
}

/*
 * Lists the rows of the cells before `end` that have none yet. A sleeping cell gets only their
 * numbers, unless their weights could not be found again.
 */
static void
deal_rows(McGrid *grid, size_t end)
{
    size_t from = mc_grid_first(grid, grid->exact.starts[grid->dealt]);
    size_t to = mc_grid_first(grid, grid->exact.starts[end]);

    mc_touch(grid->context, grid->rows + from, (to - from) * sizeof *grid->rows);
    if (grid->source.frame->dimensions == 2)
        deal_rows_in(grid, 2, end);
    else
        deal_rows_in(grid, 3, end);
    grid->dealt = end;
}

/*
 * Sleeping cells are seldom opened. If they hold many of the rows, and the source can be read
 * again, those are listed only when one is.
 */
static size_t
cells_to_deal(const McGrid *grid)
{
    size_t count = grid->exact.starts[grid->cells.count];
    size_t sleeping = count - grid->exact.starts[grid->awake];

    if (grid->source.rows || grid->weighed || grid->awake == 0 || sleeping < count / 4)
        return grid->cells.count;
    return grid->awake;
}

void
mc_grid_open(McGrid *grid, uint32_t cell)
{
    const Reader reader = reader_of(&grid->source);
    McLevel *exact = &grid->exact;

    if (cell >= grid->dealt)
        deal_rows(grid, grid->cells.count);
    for (size_t point = exact->starts[cell]; point < exact->starts[cell + 1]; point++)
    {
        Reading reading = {.row = mc_grid_row(grid, point)};

        if (grid->weighed)
            reading.weight = exact->weights[point];
        else
            weigh_row(&reader, reading.row, &reading);
        locate_row(&reader, reader.frame.dimensions, &reading);
        store(exact, reader.frame.dimensions, point, &reading);
        mc_grid_set_spread(grid, point, reading.row);
        mc_work(grid->context, 50);
    }
    grid->opened[cell] = true;
}

/* The greatest common divisor of the weights. Most sets reach their lowest bit at once. */
static int64_t
find_granule(const McGrid *grid, int64_t bits)
{
    const McLevel *exact = &grid->exact;
    int64_t divisor = 0;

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

/* An array for every row, of which the sleeping cells' part takes up no memory until it is used. */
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
mc_grid_create(McContext *context, const McSource *source, McDemand demand)
{
    McGrid *grid = MC_NEW_ZERO(context, McGrid, 1);
    McLevel *exact = &grid->exact;
    int dimensions = source->frame->dimensions;

    grid->context = context;
    grid->source = *source;
    grid->weighed = source->weights != NULL;
    grid->corners = 1 << dimensions;

    McCensus *census = dimensions == 2 ? take_census(grid, 2) : take_census(grid, 3);

    lay_out_cells(grid, census, demand);
    mc_release(context, census);
    grid->rows = new_column(grid, sizeof(uint32_t));
    exact->weights = new_column(grid, sizeof(int64_t));
    for (int axis = 0; axis < dimensions; axis++)
        exact->at[axis] = new_column(grid, sizeof(float));
    for (int axis = 0; source->view->extents && axis < 2; axis++)
        exact->spread[axis] = new_column(grid, sizeof(float));
    deal_rows(grid, cells_to_deal(grid));
    grid->source.rows = NULL;
    grid->source.weights = NULL;
    grid->granule = find_granule(grid, mc_merge_rows(grid));
    grid->opened = MC_NEW_ZERO(context, bool, grid->cells.count);
    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        grid->opened[cell] = true;
        grid->total += grid->cell_weights[cell];
    }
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
