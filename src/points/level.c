/*
 * level.c
 *    Merging the points that share a small square.
 *
 * In Morton order those points are adjacent, and a finer level's points nest in a coarser one's.
 */
#include "points/level.h"

#include <string.h>

/* Covers single-precision rounding in a fat point's centre and spread. */
#define FAT_SAFETY 4e-7F

/* The centres of fewer members are scattered enough by chance. A few tell how wide they lie. */
#define STAGGER_LEAST 8
#define STAGGER_SAMPLE 16

/* Its multiples have the most evenly spread fractions. */
#define GOLDEN_RATIO 1.6180339887498949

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
    for (int axis = 0; axis < grid->source.frame->dimensions; axis++)
        level->at[axis][point] = (float) (moments[axis] / (double) level->weights[point]);
}

/*
 * In a crowd the centres of mass form a lattice, and a straight side gains a whole row at once by a
 * tiny move, which the search would exploit. Staggering each row over the width that its members
 * span makes the gain gradual, as it really is.
 */
static void
stagger(const McGrid *grid, McLevel *level, size_t point)
{
    const McLevel *exact = &grid->exact;
    size_t first = level->members[point], end = level->members[point + 1];
    size_t stride = 1 + (end - first) / STAGGER_SAMPLE;
    double squares = (double) (1 << level->depth),
           center[2] = {level->at[0][point], level->at[1][point]};

    for (int axis = 0; axis < 2; axis++)
    {
        double line = floor(center[!axis] * squares) * GOLDEN_RATIO, deviation = 0, weight = 0;

        for (size_t i = first; i < end; i += stride)
        {
            deviation += (double) exact->weights[i] * fabs(exact->at[axis][i] - center[axis]);
            weight += (double) exact->weights[i];
        }

        /* An even spread is four mean deviations wide. */
        double moved = center[axis] + (line - floor(line) - 0.5) * 4 * deviation / weight;
        double low = floor(center[axis] * squares) / squares;

        level->at[axis][point] = (float) fmin(fmax(moved, low), low + 1 / squares);
    }
}

static void
find_extent(const McGrid *grid, McLevel *level, size_t point)
{
    const McLevel *exact = &grid->exact;
    const McFrame *frame = grid->source.frame;
    size_t first = level->members[point], end = level->members[point + 1];
    float spread[3] = {0, 0, 0};

    for (int axis = 0; axis < frame->dimensions; axis++)
    {
        const float *own = frame->round ? NULL : exact->spread[axis & 1];
        float low = INFINITY, high = -INFINITY;

        for (size_t i = first; i < end; i++)
        {
            low = MC_MIN(low, exact->at[axis][i] - (own ? own[i] : 0));
            high = MC_MAX(high, exact->at[axis][i] + (own ? own[i] : 0));
        }
        level->at[axis][point] = (low + high) / 2;
        spread[axis] = (high - low) / 2;
    }
    if (frame->round)
    {
        float radius = sqrtf(spread[0] * spread[0] + spread[1] * spread[1] + spread[2] * spread[2]);
        float own = 0;

        for (size_t i = first; exact->spread[0] && i < end; i++)
            own = MC_MAX(own, exact->spread[0][i]);
        spread[0] = spread[1] = radius + own;
    }
    level->spread[0][point] = spread[0] + FAT_SAFETY;
    level->spread[1][point] = spread[1] + FAT_SAFETY;
}

size_t
mc_level_count(const McGrid *grid, const uint8_t *cell_depths)
{
    const uint32_t *starts = grid->exact.starts;
    size_t count = 0;

    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        for (size_t i = starts[cell]; i < starts[cell + 1]; i++)
            count += grid->depths[i] <= cell_depths[cell];
        mc_work(grid->context, 5 + (starts[cell + 1] - starts[cell]) / 4);
    }
    return count;
}

McLevel
mc_level_merge(const McGrid *grid, McLevelKind kind, int depth, const uint8_t *cell_depths)
{
    McContext *context = grid->context;
    const McLevel *exact = &grid->exact;
    McLevel level = {.kind = kind,
                     .depth = depth,
                     .count =
                         cell_depths ? mc_level_count(grid, cell_depths) : grid->counts[depth]};
    size_t count = 0;

    mc_note_use(context, kind == MC_LEVEL_FAT ? MC_FAT_POINTS : MC_SKETCHES);
    level.starts = MC_NEW(context, uint32_t, grid->awake + 1);
    level.members = MC_NEW(context, uint32_t, level.count + 1);
    level.weights = MC_NEW(context, int64_t, level.count);
    for (int axis = 0; axis < grid->source.frame->dimensions; axis++)
        level.at[axis] = MC_NEW_ZERO(context, float, level.count + MC_PADDING);
    for (int axis = 0; kind == MC_LEVEL_FAT && axis < 2; axis++)
        level.spread[axis] = MC_NEW_ZERO(context, float, level.count + MC_PADDING);

    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        int own = cell_depths ? cell_depths[cell] : depth;

        level.starts[cell] = (uint32_t) count;
        for (uint32_t i = exact->starts[cell], end = exact->starts[cell + 1]; i < end; i++)
        {
            level.members[count] = i;
            count += grid->depths[i] <= own;
        }
        mc_work(context, 5 + exact->starts[cell + 1] - exact->starts[cell]);
    }
    level.starts[grid->awake] = (uint32_t) count;
    level.members[count] = (uint32_t) exact->count;

    for (size_t point = 0; point < count; point++)
    {
        int64_t weight = 0;

        for (size_t i = level.members[point]; i < level.members[point + 1]; i++)
            weight += exact->weights[i];
        level.weights[point] = weight;
        if (kind == MC_LEVEL_FAT)
            find_extent(grid, &level, point);
        else
            find_center_of_mass(grid, &level, point);
        if (kind == MC_LEVEL_SKETCH && grid->source.frame->dimensions == 2 &&
            !grid->source.frame->round &&
            level.members[point + 1] - level.members[point] >= STAGGER_LEAST &&
            mc_uses(context, MC_STAGGER))
            stagger(grid, &level, point);
        mc_work(context, 15 + 2 * (uint64_t) (level.members[point + 1] - level.members[point]));
    }
    return level;
}

void
mc_level_release(McContext *context, McLevel *level)
{
    for (int axis = 0; axis < 3; axis++)
        mc_release(context, level->at[axis]);
    for (int axis = 0; axis < 2; axis++)
        mc_release(context, level->spread[axis]);
    mc_release(context, level->starts);
    mc_release(context, level->weights);
    mc_release(context, level->members);
    memset(level, 0, sizeof *level);
}
