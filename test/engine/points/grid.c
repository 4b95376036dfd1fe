/*
 * grid.c
 *    Sorting, cells, tiles and merged levels.
 */
#include <stdlib.h>

#include "check.h"
#include "points/grid/build.h"
#include "stage.h"

static void
test_equal_points_merge_and_close_ones_do_not(void)
{
    const McPoint points[] = {{0.3, 0.3, 1},         {0.3 + 1e-12, 0.3, 2},  {0.3, 0.3, 4},
                              {0.3, 0.3 + 1e-12, 8}, {0.3 + 1e-12, 0.3, 16}, {5, 5, 0}};
    McRequest request = stage_request(points, 6, unit_box, 0);
    Stage stage;

    stage_open(&stage, &request, 5);
    if (CHECK(stage.grid->exact.count == 3))
    {
        CHECK(stage_weight(&stage, stage.grid->exact.weights[0]) == 5);
        CHECK(stage_weight(&stage, stage.grid->exact.weights[1]) == 8);
        CHECK(stage_weight(&stage, stage.grid->exact.weights[2]) == 18);
    }
    stage_close(&stage);
}

static void
test_light_tiles_are_never_opened(void)
{
    Random random = {2};
    McPoint *points = stage_scatter(&random, 3000, 1000);
    Stage stage;

    for (size_t i = 0; i < 200; i++)
        points[i] = (McPoint){points[i].x / 1000, points[i].y / 1000, 9};

    McRequest request = stage_request(points, 3000, unit_circle, 0);

    stage_open(&stage, &request, 1);
    CHECK(stage.grid->cells.count > 2500 && stage.grid->active < 10 &&
          stage.grid->tiles.count < 20);
    for (size_t tile = 0; tile < stage.grid->tiles.count; tile++)
        CHECK(mc_tile_find(&stage.grid->tiles, &stage.grid->cells,
                           mc_tile_address(&stage.grid->tiles, &stage.grid->cells, tile)) == tile);
    CHECK(mc_tile_find(&stage.grid->tiles, &stage.grid->cells, (McAddress){{500, 500, 0}}) ==
          MC_NONE);
    stage_close(&stage);
    free(points);
}

/* Opens every cell. Each row must be listed once, in its own cell. */
static void
check_rows(McGrid *grid, const McPoint *points, size_t count)
{
    bool *seen = MC_NEW_ZERO(grid->context, bool, count), right = true;
    size_t rows = 0;

    for (uint32_t cell = 0; cell < grid->cells.count; cell++)
    {
        const int64_t *address = grid->cells.addresses[cell].at;
        size_t first = grid->exact.starts[cell], end = grid->exact.starts[cell + 1];
        int64_t weight = 0;

        if (!grid->opened[cell])
            mc_grid_open(grid, cell);
        for (size_t point = first; point < end; point++)
            weight += grid->exact.weights[point];
        for (size_t i = mc_grid_first(grid, first); i < mc_grid_first(grid, end); i++)
        {
            uint32_t row = grid->rows.list[i];
            double at[3];

            mc_frame_map(grid->source.frame, (McVertex){points[row].x, points[row].y}, at);
            right &= (int64_t) floor(at[0]) == address[0] && (int64_t) floor(at[1]) == address[1];
            rows += !seen[row];
            seen[row] = true;
        }
        right &= weight == grid->cell_weights[cell];
    }
    CHECK(right && rows == count);
    mc_release(grid->context, seen);
}

/* The larger set is read through a window, and reaches beyond it on every side. */
static void
test_sleeping_rows_are_listed_when_a_cell_is_opened(void)
{
    Random random = {4};

    for (size_t count = 3000; count <= 60000; count *= 20)
    {
        McPoint *points = stage_scatter(&random, count, 600);
        Stage stage;

        /* Repeats among the rows that are active move the inactive points away from their rows. */
        for (size_t i = 0; i < 200; i++)
            points[i] = (McPoint){300.25 + (double) (i % 7) / 100, 300.25, 90};

        McRequest request = stage_request(points, count, unit_circle, 0);

        stage_open(&stage, &request, 1);
        CHECK(stage.grid->rows.listed == stage.grid->active && stage.grid->active < 10);
        CHECK(stage.grid->exact.members != NULL);
        check_rows(stage.grid, points, count);
        stage_close(&stage);
        free(points);
    }
}

/* Every merged point has its members' weight, and a fat one reaches them all. */
static void
check_level(const McGrid *grid, const McLevel *level)
{
    const McLevel *exact = &grid->exact;
    bool right = level->members[0] == 0 && level->members[level->count] == exact->count;

    for (size_t point = 0; point < level->count; point++)
    {
        int64_t weight = 0;

        for (size_t i = level->members[point]; i < level->members[point + 1]; i++)
        {
            double x = fabs((double) exact->at[0][i] - level->at[0][point]),
                   y = fabs((double) exact->at[1][i] - level->at[1][point]);

            weight += exact->weights[i];
            right &= fmax(x, y) <= ldexp(1, -level->depth);
            if (level->kind == MC_LEVEL_FAT)
                right &= grid->source.frame->round
                             ? hypot(x, y) <= level->spread[0][point]
                             : x <= level->spread[0][point] && y <= level->spread[1][point];
        }
        right &= weight == level->weights[point];
    }
    CHECK(right && level->count < exact->count);
}

static void
test_merged_levels_keep_weight_and_extent(void)
{
    Random random = {3};
    McPoint *points = stage_scatter(&random, 20000, 2);

    for (int round = 0; round < 2; round++)
    {
        McRequest request = stage_request(points, 20000, round ? unit_circle : unit_box, 0);
        Stage stage;

        stage_open(&stage, &request, 9);
        for (int depth = 1; depth <= 5; depth++)
        {
            check_level(stage.grid, mc_levels_sketch(stage.call.levels, depth));
            check_level(stage.grid, mc_levels_fat(stage.call.levels, mc_fat_loss(depth)));
        }
        CHECK(mc_levels_fat(stage.call.levels, mc_fat_loss(9)) == &stage.grid->exact);
        stage_close(&stage);
    }
    free(points);
}

int
main(void)
{
    RUN(test_equal_points_merge_and_close_ones_do_not);
    RUN(test_light_tiles_are_never_opened);
    RUN(test_sleeping_rows_are_listed_when_a_cell_is_opened);
    RUN(test_merged_levels_keep_weight_and_extent);
    return check_finish();
}
