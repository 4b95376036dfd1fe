/*
 * raster.c
 *    A tile's four cells as pixels, and a shape as the pixels that it may touch from within one.
 *
 * Each column of pixels is summed upwards, so a column of the shape costs one subtraction.
 */
#include "oracle/raster.h"

#include <stdlib.h>
#include <string.h>

/* Pixels along a cell. Sliding costs their cube, which may be this many times the spots. */
#define RASTER_SIDE_LEAST 32
#define RASTER_SIDE_MOST 128
#define CUBE_A_SPOT 32

/* Empty pixels around the cells, for a shape's outermost columns and rows to fall on. */
#define BORDER 8

/* Adjacent centres that are summed at once, for the compiler to vectorise. */
#define RUN 16

/* One column of the shape, as two offsets from a centre's pixel. */
typedef struct Stroke
{
    int32_t below, top;
} Stroke;

typedef struct Raster
{
    int side, line;
    int32_t *origin; /* the pixel that starts at the tile's middle */
    double size[2];  /* the largest of the spots', plus what rounding may hide */

    Stroke strokes[RASTER_SIDE_MOST + 2 * BORDER];
    int stroke_count;
} Raster;

int
mc_raster_side(const McTileTree *tree)
{
    int side = mc_is_forced(tree->shape->context, MC_RASTER) ? RASTER_SIDE_LEAST : 0;

    if (tree->shape->frame.dimensions != 2 || mc_allowed_is_list(&tree->oracle->allowed) ||
        tree->weighing.charges)
        return 0;
    for (size_t next = RASTER_SIDE_LEAST;
         next <= RASTER_SIDE_MOST && next * next * next <= CUBE_A_SPOT * tree->count; next *= 2)
        side = (int) next;
    return side;
}

/* A fat point's middle can lie just outside the cells. It is moved in, and the shape is grown. */
static void
measure_spots(const McTileTree *tree, Raster *raster)
{
    float size[2] = {tree->metric.size[0], tree->metric.size[1]}, farthest = 1;

    for (size_t i = 0; tree->weighing.level->spread[0] && i < tree->count; i++)
    {
        for (int axis = 0; axis < 2; axis++)
        {
            size[axis] = MC_MAX(size[axis], tree->spots[i].size[axis]);
            farthest = MC_MAX(farthest, fabsf(tree->spots[i].at[axis]));
        }
        mc_work_at(tree->shape->context, i, 2);
    }
    for (int axis = 0; axis < 2; axis++)
        raster->size[axis] =
            size[axis] + tree->projection.band + 2 * (tree->projection.half - 0.5 + (farthest - 1));
}

/*
 * Narrows the rows that the shape may touch in a column. A spot and a centre are each anywhere in
 * their pixels, so their offset is within one pixel of the pixels' own along each axis.
 */
static void
narrow_column(const McTileTree *tree, const Raster *raster, int column, double *low, double *high)
{
    static const McEdge box[4] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}};
    const McMetric *metric = &tree->metric;

    if (tree->shape->frame.round)
    {
        double radius = raster->size[0] * raster->side, x = MC_MAX(abs(column) - 1, 0);

        *high = x <= radius ? fmin(*high, sqrt(radius * radius - x * x) + 1) : -1;
        *low = -*high;
        return;
    }
    for (size_t i = 0; i < (metric->gauge == MC_GAUGE_BOX ? 4 : metric->edge_count); i++)
    {
        McEdge edge = metric->gauge == MC_GAUGE_BOX ? box[i] : metric->edges[i];
        double limit =
            edge.limit + fabsf(edge.x) * raster->size[0] + fabsf(edge.y) * raster->size[1];
        double room = limit * raster->side + 1 - (double) edge.x * column;

        if (edge.y > 0)
            *high = fmin(*high, room / edge.y);
        else if (edge.y < 0)
            *low = fmax(*low, room / edge.y);
        else if (room < 0)
            *high = -INFINITY;
    }
}

/* Any shape fits in a cell, which also cuts off the spikes that growing a polygon makes. */
static bool
find_strokes(const McTileTree *tree, Raster *raster)
{
    double growth =
        fmax(raster->size[0] - tree->metric.size[0], raster->size[1] - tree->metric.size[1]);

    if (growth * raster->side >= BORDER - 2)
        return false;

    int reach = raster->side / 2 + (int) (growth * raster->side) + 1;

    for (int column = -reach; column <= reach; column++)
    {
        double low = -reach, high = reach;

        narrow_column(tree, raster, column, &low, &high);
        if (ceil(low) <= high)
            raster->strokes[raster->stroke_count++] =
                (Stroke){((int) ceil(low) - 1) * raster->line + column,
                         (int) floor(high) * raster->line + column};
    }
    mc_work(tree->shape->context, (uint64_t) reach * (20 + 10 * tree->metric.edge_count));
    return true;
}

static inline int
pixel_of(float at, int side)
{
    int pixel = (int) mc_floor((double) at * side);

    return MC_MIN(MC_MAX(pixel, -side), side - 1);
}

static void
add_run(int32_t *restrict sums, const int32_t *restrict terms)
{
    for (int i = 0; i < RUN; i++)
        sums[i] += terms[i];
}

static void
sum_columns(McTileTree *tree, Raster *raster)
{
    McContext *context = tree->shape->context;
    const int side = raster->side, line = raster->line;
    size_t count = (size_t) line * (size_t) line;

    MC_RESERVE(context, tree->pixels, tree->pixel_capacity, count);
    mc_fill(context, tree->pixels, 0, count * sizeof *tree->pixels);
    raster->origin = tree->pixels + (ptrdiff_t) (line + 1) * (line / 2);
    for (size_t i = 0; i < tree->count; i++)
    {
        const McSpot *spot = &tree->spots[i];

        raster->origin[pixel_of(spot->at[1], side) * line + pixel_of(spot->at[0], side)] +=
            spot->weight;
        mc_work_at(context, i, 2);
    }
    for (size_t i = (size_t) line; i < count; i += RUN)
        add_run(tree->pixels + i, tree->pixels + i - line);
}

/* The sums for a run of centres' pixels. Each is at most the tree's total, so it fits. */
static void
slide(const Raster *raster, const int32_t *first, int32_t result[RUN])
{
    int32_t sums[RUN] = {0};

    for (int stroke = 0; stroke < raster->stroke_count; stroke++)
    {
        const int32_t *top = first + raster->strokes[stroke].top;
        const int32_t *below = first + raster->strokes[stroke].below;

#pragma GCC unroll 16
        for (int i = 0; i < RUN; i++)
            sums[i] += top[i] - below[i];
    }
    memcpy(result, sums, sizeof sums);
}

bool
mc_raster_draw(McTileTree *tree, int side, McCeilings *ceilings)
{
    Raster raster = {.side = side, .line = 2 * (side + BORDER)};
    int shift = __builtin_ctz((unsigned) side / MC_RASTER_SQUARES);

    measure_spots(tree, &raster);
    if (!find_strokes(tree, &raster))
        return false;
    sum_columns(tree, &raster);
    *ceilings = (McCeilings){0};
    for (int row = 0; row < side; row++)
    {
        const int32_t *first =
            raster.origin + (ptrdiff_t) (row - side / 2) * raster.line - side / 2;
        int32_t *most = ceilings->at[row >> shift], sums[RASTER_SIDE_MOST];

        for (int column = 0; column < side; column += RUN)
            slide(&raster, first + column, sums + column);
        for (int column = 0; column < side; column++)
            most[column >> shift] = MC_MAX(most[column >> shift], sums[column]);
        mc_work(tree->shape->context, (uint64_t) side * (2 + (uint64_t) side / 12));
    }
    return true;
}

void
mc_raster_limit(const McTileTree *tree, const McCeilings *ceilings, const McNode *node,
                McTally *tally)
{
    const McSquare square = node->square;
    double unit = 2 * tree->projection.half / MC_RASTER_SQUARES;
    int width = node->depth == 0 ? MC_RASTER_SQUARES / 4 : 1;
    int left = (int) ((tree->projection.half + square.u - square.half) / unit + 0.5);
    int bottom = (int) ((tree->projection.half + square.v - square.half) / unit + 0.5);

    for (int lane = 0; lane < MC_LANES; lane++)
    {
        int64_t sure = node->sure >> tree->shift, most = sure;

        for (int row = 0; row < width; row++)
            for (int column = 0; column < width; column++)
                most = MC_MAX(most, ceilings->at[bottom + lane / 4 * width + row]
                                                [left + lane % 4 * width + column]);
        tally->touched[lane] = (int32_t) MC_MIN(tally->touched[lane], most - sure);
    }
}
