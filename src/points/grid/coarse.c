/*
 * coarse.c
 *    Merging the points that share a small square.
 *
 * In Morton order those points are adjacent, and a finer level's points nest in a coarser one's.
 */
#include "points/grid/coarse.h"

/* Covers single-precision rounding in a fat point's centre and spread. */
#define FAT_SAFETY 4e-7F

/* Points that are merged, and extents that are found, between polls. */
#define MERGING_STRIDE 4096
#define EXTENT_STRIDE 256

typedef struct Range
{
    float low, high;
} Range;

/* Floats that are not below 0 are in the order of their bits, which are quicker to compare. */
static inline Range
range_of(const float *numbers, size_t first, size_t end)
{
    int32_t low = INT32_MAX, high = INT32_MIN;
    Range range;

    for (size_t i = first; i < end; i++)
    {
        int32_t bits;

        memcpy(&bits, &numbers[i], sizeof bits);
        low = MC_MIN(low, bits);
        high = MC_MAX(high, bits);
    }
    memcpy(&range.low, &low, sizeof low);
    memcpy(&range.high, &high, sizeof high);
    return range;
}

/* Gives a fat point the extent of its members, which are points of `fine`. */
static inline __attribute__((always_inline)) void
find_extent(const McLevel fine, int dimensions, bool round, const McLevel fat, size_t point)
{
    size_t first = fat.members[point], end = fat.members[point + 1];
    float spread[3] = {0, 0, 0};

    for (int axis = 0; axis < dimensions; axis++)
    {
        Range range = range_of(fine.at[axis], first, end);

        fat.at[axis][point] = (range.low + range.high) / 2;
        spread[axis] = (range.high - range.low) / 2;
    }
    if (round)
        spread[0] = spread[1] =
            sqrtf(spread[0] * spread[0] + spread[1] * spread[1] + spread[2] * spread[2]);
    for (int axis = 0; axis < 2; axis++)
        fat.spread[axis][point] =
            spread[axis] + FAT_SAFETY +
            (fine.spread[0] ? range_of(fine.spread[axis], first, end).high : 0);
}

static void
find_extents(const McGrid *grid, const McLevel *fine, const McLevel *fat)
{
    const McFrame *frame = grid->source.frame;
    const McLevel plain = {.at = {fine->at[0], fine->at[1]}}, own = *fat;

    for (size_t first = 0; first < own.count; first += EXTENT_STRIDE)
    {
        size_t end = MC_MIN(first + EXTENT_STRIDE, own.count);

        if (fine->at[2] || fine->spread[0])
            for (size_t point = first; point < end; point++)
                find_extent(*fine, fine->at[2] ? 3 : 2, frame->round, own, point);
        else
            for (size_t point = first; point < end; point++)
                find_extent(plain, 2, frame->round, own, point);
        mc_work(grid->context, own.members[end] - own.members[first]);
    }
}

/* Has room for all but the weights. */
static McLevel
new_level(const McGrid *grid, McLevelKind kind, int depth, size_t count)
{
    McContext *context = grid->context;
    McLevel level = {.kind = kind,
                     .depth = depth,
                     .count = count,
                     .starts = MC_NEW(context, uint32_t, grid->active + 1),
                     .members = MC_NEW(context, uint32_t, count + 1)};

    for (int axis = 0; axis < grid->source.frame->dimensions; axis++)
        level.at[axis] = MC_NEW_ZERO(context, float, count + MC_PADDING);
    for (int axis = 0; kind == MC_LEVEL_FAT && axis < 2; axis++)
        level.spread[axis] = MC_NEW_ZERO(context, float, count + MC_PADDING);
    level.starts[grid->active] = (uint32_t) count;
    return level;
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
 * cannot be predicted, so no loop ends with them: a mask starts the sum afresh.
 */
static size_t
merge_cell(const McGrid *grid, size_t cell, int depth, const McLevel *level, size_t point)
{
    const uint8_t *depths = grid->merging.depths;
    const int64_t *weights = grid->exact.weights;
    int64_t *sums = level->weights, sum = 0;
    uint32_t *members = level->members;

    for (size_t first = grid->exact.starts[cell], last = grid->exact.starts[cell + 1]; first < last;
         first += MERGING_STRIDE)
    {
        size_t end = MC_MIN(first + MERGING_STRIDE, last);

        for (size_t i = first; i < end; i++)
        {
            int64_t parting = depths[i] <= depth;

            point += (size_t) parting;
            sums[point - 1] = sum = (sum & (parting - 1)) + weights[i];
            members[point] = (uint32_t) i + 1;
        }
        mc_work(grid->context, 3 * (end - first));
    }
    return point;
}

McLevel
mc_coarse_create(const McGrid *grid, McLevelKind kind, int depth, const uint8_t *cell_depths)
{
    McContext *context = grid->context;
    const McLevel *exact = &grid->exact;
    McLevel level =
        new_level(grid, kind, depth,
                  cell_depths ? mc_coarse_count(grid, cell_depths) : grid->merging.counts[depth]);
    size_t count = 0;

    mc_note_use(context, kind == MC_LEVEL_FAT ? MC_FAT_POINTS : MC_SKETCHES);
    level.weights = MC_NEW(context, int64_t, level.count);
    level.members[0] = 0;
    for (size_t cell = 0; cell < grid->active; cell++)
    {
        level.starts[cell] = (uint32_t) count;
        count = merge_cell(grid, cell, cell_depths ? cell_depths[cell] : depth, &level, count);
        mc_work(context, 5 + 15 * (count - level.starts[cell]));
    }
    if (kind == MC_LEVEL_FAT)
        find_extents(grid, exact, &level);
    return level;
}

void
mc_coarse_add_blocks(const McGrid *grid, McLevel *level)
{
    McContext *context = grid->context;
    size_t count = 0, largest = 0;

    for (size_t cell = 0; cell < grid->active; cell++)
    {
        count += (level->starts[cell + 1] - level->starts[cell] + 63) / 64;
        largest = MC_MAX(largest, level->starts[cell + 1] - level->starts[cell]);
        mc_work_at(context, cell, 1);
    }
    if (!mc_wants(context, MC_BLOCK_EXTENTS, largest >= MC_BLOCKED_CELL))
        return;

    McLevel *blocks = level->blocks = MC_NEW(context, McLevel, 1);

    *blocks = new_level(grid, MC_LEVEL_FAT, 0, count);
    count = 0;
    for (size_t cell = 0; cell < grid->active; cell++)
    {
        blocks->starts[cell] = (uint32_t) count;
        for (uint32_t first = level->starts[cell]; first < level->starts[cell + 1]; first += 64)
            blocks->members[count++] = first;
        mc_work(context, 2 + count - blocks->starts[cell]);
    }
    blocks->members[count] = (uint32_t) level->count;
    find_extents(grid, level, blocks);
}
