/*
 * coarse.c
 *    Merging the points that share a small square.
 *
 * In Morton order those points are adjacent, and a finer level's points nest in a coarser one's.
 */
#include "points/grid/coarse.h"

/* Covers single-precision rounding in a fat point's centre and spread. */
#define FAT_SAFETY 4e-7F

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
mc_coarse_count(const McGrid *grid, const uint8_t *cell_depths)
{
    const uint32_t *starts = grid->exact.starts;
    size_t count = 0;

    for (size_t cell = 0; cell < grid->active; cell++)
    {
        count += mc_count_parting(grid->merging.depths + starts[cell],
                                  starts[cell + 1] - starts[cell], cell_depths[cell]);
        mc_work(grid->context, 5 + (starts[cell + 1] - starts[cell]) / 4);
    }
    return count;
}

/*
 * Writes a cell's merged points from `point` on, and returns the next. How many members each has
 * cannot be predicted, so no loop ends with them: a weight is a difference of running sums.
 */
static size_t
merge_cell(const McGrid *grid, size_t cell, int depth, const McLevel *level, size_t point)
{
    const uint8_t *depths = grid->merging.depths;
    const int64_t *weights = grid->exact.weights;
    size_t first_point = point;
    int64_t sum = 0;

    for (size_t first = grid->exact.starts[cell], end = grid->exact.starts[cell + 1]; first < end;
         first += 64)
    {
        int64_t before[64];
        uint64_t parting = 0;

        for (size_t i = 0; i < MC_MIN(64, end - first); i++)
        {
            parting |= (uint64_t) (depths[first + i] <= depth) << i;
            before[i] = sum;
            sum += weights[first + i];
        }
        for (; parting; parting &= parting - 1, point++)
        {
            level->members[point] = (uint32_t) first + (uint32_t) __builtin_ctzll(parting);
            level->weights[point] = before[__builtin_ctzll(parting)];
        }
    }
    for (size_t i = first_point; i < point; i++)
        level->weights[i] = (i + 1 < point ? level->weights[i + 1] : sum) - level->weights[i];
    return point;
}

McLevel
mc_coarse_create(const McGrid *grid, McLevelKind kind, int depth, const uint8_t *cell_depths)
{
    McContext *context = grid->context;
    const McLevel *exact = &grid->exact;
    McLevel level = {.kind = kind,
                     .depth = depth,
                     .count = cell_depths ? mc_coarse_count(grid, cell_depths)
                                          : grid->merging.counts[depth]};
    size_t count = 0;

    mc_note_use(context, kind == MC_LEVEL_FAT ? MC_FAT_POINTS : MC_SKETCHES);
    level.starts = MC_NEW(context, uint32_t, grid->active + 1);
    level.members = MC_NEW(context, uint32_t, level.count + 1);
    level.weights = MC_NEW(context, int64_t, level.count);
    for (int axis = 0; axis < grid->source.frame->dimensions; axis++)
        level.at[axis] = MC_NEW_ZERO(context, float, level.count + MC_PADDING);
    for (int axis = 0; kind == MC_LEVEL_FAT && axis < 2; axis++)
        level.spread[axis] = MC_NEW_ZERO(context, float, level.count + MC_PADDING);

    for (size_t cell = 0; cell < grid->active; cell++)
    {
        level.starts[cell] = (uint32_t) count;
        count = merge_cell(grid, cell, cell_depths ? cell_depths[cell] : depth, &level, count);
        mc_work(context, 5 + 3 * (uint64_t) (exact->starts[cell + 1] - exact->starts[cell]) +
                             15 * (count - level.starts[cell]));
    }
    level.starts[grid->active] = (uint32_t) count;
    level.members[count] = (uint32_t) exact->count;
    for (size_t point = 0; kind == MC_LEVEL_FAT && point < count; point++)
    {
        find_extent(grid, &level, point);
        if (point % 4096 == 4095)
            mc_poll(context);
    }
    return level;
}
