/*
 * levels.c
 *    Building levels when they are first needed, and placing a sketch's points.
 */
#include "solve/common/levels.h"

#include "points/grid/coarse.h"
#include "solve/common/tuning.h"

/* Few points cost nothing to take as they are. */
#define MERGING_LEAST 256

struct McLevels
{
    const McGrid *grid;
    McLevel *built[2][MC_DEPTH_MOST + 1]; /* sketches, and fat points */
};

McLevels *
mc_levels_create(const McGrid *grid)
{
    McLevels *levels = MC_NEW_ZERO(grid->context, McLevels, 1);

    levels->grid = grid;
    return levels;
}

void
mc_levels_destroy(McLevels *levels)
{
    McContext *context = levels->grid->context;

    for (int fat = 0; fat < 2; fat++)
        for (int depth = 0; depth <= MC_DEPTH_MOST; depth++)
        {
            if (levels->built[fat][depth])
                mc_level_release(context, levels->built[fat][depth]);
            mc_release(context, levels->built[fat][depth]);
        }
    mc_release(context, levels);
}

static inline __attribute__((always_inline)) void
place_points_in(const McGrid *grid, int dimensions, const McLevel sketch)
{
    const McLevel exact = grid->exact;

    for (size_t point = 0; point < sketch.count; point++)
    {
        size_t first = sketch.members[point], end = sketch.members[point + 1];
        double moments[3] = {0, 0, 0};

        for (size_t i = first; i < end;)
        {
            size_t count = MC_MIN(end - i, 4096);

            for (size_t stop = i + count; i < stop; i++)
                for (int axis = 0; axis < dimensions; axis++)
                    moments[axis] += (double) exact.weights[i] * exact.at[axis][i];
            mc_work(grid->context, 1 + count);
        }
        for (int axis = 0; axis < dimensions; axis++)
            sketch.at[axis][point] = (float) moments[axis] / (float) sketch.weights[point];
    }
}

static void
place_points(const McGrid *grid, const McLevel *sketch)
{
    if (sketch->at[2])
        place_points_in(grid, 3, *sketch);
    else
        place_points_in(grid, 2, *sketch);
}

static const McLevel *
level_at(McLevels *levels, McLevelKind kind, int depth)
{
    const McGrid *grid = levels->grid;
    bool fat = kind == MC_LEVEL_FAT;
    double most = (fat ? FAT_FRACTION : SKETCH_FRACTION) * (double) grid->exact.count;

    if (depth > MC_DEPTH_MOST || !mc_wants(grid->context, fat ? MC_FAT_POINTS : MC_SKETCHES,
                                           grid->exact.count >= MERGING_LEAST &&
                                               (double) grid->merging.counts[depth] <= most))
        return &grid->exact;

    McLevel **level = &levels->built[fat][depth];

    if (!*level)
    {
        *level = MC_NEW(grid->context, McLevel, 1);
        **level = mc_coarse_create(grid, kind, depth, NULL);
        if (!fat)
            place_points(grid, *level);
        mc_coarse_add_blocks(grid, *level);
    }
    return *level;
}

const McLevel *
mc_levels_sketch(McLevels *levels, int depth)
{
    return level_at(levels, MC_LEVEL_SKETCH, depth);
}

const McLevel *
mc_levels_fat(McLevels *levels, double loss)
{
    return level_at(levels, MC_LEVEL_FAT, mc_fat_depth(loss));
}

int
mc_fat_depth(double loss)
{
    int depth = 1;

    while (depth <= MC_DEPTH_MOST && mc_fat_loss(depth) > loss)
        depth++;
    return depth;
}
