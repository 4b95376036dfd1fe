/*
 * levels.c
 *    Building levels when they are first needed, and placing a sketch's points.
 */
#include "solve/common/levels.h"

#include "points/grid/coarse.h"
#include "solve/common/tuning.h"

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

static void
find_center_of_mass(const McGrid *grid, McLevel *level, size_t point)
{
    const McLevel *exact = &grid->exact;
    double moments[3] = {0, 0, 0};

    for (size_t i = level->members[point]; i < level->members[point + 1]; i++)
    {
        double weight = (double) exact->weights[i];

        moments[0] += weight * exact->at[0][i];
        moments[1] += weight * exact->at[1][i];
        if (exact->at[2])
            moments[2] += weight * exact->at[2][i];
        mc_work_at(grid->context, i, 2);
    }
    MC_ASSERT(grid->context, grid->source.frame->dimensions <= 3);
    for (int axis = 0; axis < grid->source.frame->dimensions; axis++)
        level->at[axis][point] = (float) (moments[axis] / (double) level->weights[point]);
}

static void
place_points(const McGrid *grid, McLevel *sketch)
{
    for (size_t point = 0; point < sketch->count; point++)
    {
        find_center_of_mass(grid, sketch, point);
        if (point % 4096 == 4095)
            mc_poll(grid->context);
    }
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
