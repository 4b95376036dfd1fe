/*
 * grid.h
 *    The points sorted into cells, and the tiles in which a shape's centre is sought.
 *
 * A cell is a unit square (or cube) of the frame. A tile is a unit square around a corner of
 * cells, so a shape centred in it reaches just the 4 (or 8) cells that meet there. A tile too light
 * to matter is left out, and a cell that only such tiles reach is asleep: its rows are not sorted,
 * and are read only if a finished shape happens to overlap it.
 *
 * Weights are integers, the user's times a power of two, rounded up. Their sums are exact.
 */
#ifndef MAXCOV_POINTS_GRID_H
#define MAXCOV_POINTS_GRID_H

#include "points/atlas.h"
#include "points/frame.h"

/* Morton keys tell no finer squares apart on the Earth. */
#define MC_DEPTH_MOST 10

/* Vector code may read this many floats past a level's last point. */
#define MC_PADDING 16

typedef enum McLevelKind
{
    MC_LEVEL_EXACT,  /* the distinct points */
    MC_LEVEL_SKETCH, /* near points merged at their centre of mass: good for guessing */
    MC_LEVEL_FAT     /* near points merged with their extent: good for bounds */
} McLevelKind;

/* The points at one resolution: cell after cell, and in Morton order within a cell. */
typedef struct McLevel
{
    McLevelKind kind;
    int depth;        /* points were merged within squares of side 2^-depth */
    size_t count;     /* in the cells that are awake */
    uint32_t *starts; /* each cell's first point, and one more entry */
    float *at[3];     /* from the cell's low corner; at[2] is NULL in the plane */
    float *spread[2]; /* as mc_frame_spread(), or NULL */
    int64_t *weights;

    /*
     * Where each point's members begin, and one more entry. The members of an exact point are
     * entries of the grid's rows, and the array is NULL if each has just one. The members of a
     * merged point are exact points.
     */
    uint32_t *members;
} McLevel;

/* What a grid is made from. */
typedef struct McSource
{
    const McView *view;
    const McFrame *frame;
    size_t count;
    const uint32_t *rows;   /* the view's rows to take; NULL for the first `count` */
    const int64_t *weights; /* for each of those; NULL to scale the view's */
    int scale;              /* the power of two that weights are multiplied by */
} McSource;

/* What is known of the shapes to come, for leaving tiles out. */
typedef struct McDemand
{
    int64_t shapes; /* at most this many; 0 puts every cell to sleep */
    int64_t pieces; /* this many shapes cover any cell; 0 if not known, which keeps every tile */

    /*
     * If not 0, a guess: unless the shapes crowd, the last will add this share of what the last of
     * as many cells weighs.
     */
    double guess;
} McDemand;

typedef struct McGrid
{
    McContext *context;
    McSource source; /* its rows and weights are not kept */
    bool weighed;    /* the source brought its own weights */
    int corners;     /* cells around a tile */

    McAtlas cells; /* those awake come first, ordered by z, y and x */
    size_t awake;
    bool *opened; /* for each cell: its exact points have coordinates */
    int64_t *cell_weights;

    size_t tile_count;
    uint32_t *tile_cells; /* `corners` for each tile; MC_NONE where there is no point */

    uint32_t *rows; /* of the view, cell after cell */
    size_t dealt;   /* the leading cells whose rows are listed there so far */
    McLevel exact;

    /*
     * For each exact point that is awake, the least depth at which no earlier one is merged with
     * it.
     */
    uint8_t *depths;
    size_t counts[MC_DEPTH_MOST + 2]; /* of merged points, at each depth */

    int64_t overlooked; /* the most that a tile left out on the strength of a guess reaches */
    bool lossless;      /* no weight had to be rounded */
    int64_t whole;      /* the weight of all the cells */
    int64_t total;      /* of the cells that are awake */
    int64_t granule;    /* divides the weight of each of their points */
} McGrid;

/* The power of two that brings this total just under 2^61. */
extern int mc_grid_scale(double total_weight);

extern McGrid *mc_grid_create(McContext *context, const McSource *source, McDemand demand);
extern void mc_grid_destroy(McGrid *grid);

/* Gives coordinates and weights to the exact points of a sleeping cell. */
extern void mc_grid_open(McGrid *grid, uint32_t cell);

/* Where an exact point's rows begin. Also takes the number of points. */
static inline size_t
mc_grid_first(const McGrid *grid, size_t point)
{
    return grid->exact.members ? grid->exact.members[point] : point;
}

/* A row of the view that stands for an exact point. */
static inline uint32_t
mc_grid_row(const McGrid *grid, size_t point)
{
    return grid->rows[mc_grid_first(grid, point)];
}

/* The addresses that hold anything within `reach` of a place, once it is moved by `shift`. */
static inline void
mc_address_range(const McFrame *frame, const double at[3], double shift, double reach,
                 McAddress *low, McAddress *high)
{
    *low = *high = (McAddress){{0, 0, 0}};
    for (int axis = 0; axis < frame->dimensions; axis++)
    {
        low->at[axis] = mc_floor(at[axis] + (shift - reach));
        high->at[axis] = mc_floor(at[axis] + (shift + reach));
    }
}

/* Runs the next statement for each address of a range, in the order of the cells' numbers. */
#define MC_EACH_ADDRESS(address, low, high)                                                        \
    for ((address).at[2] = (low).at[2]; (address).at[2] <= (high).at[2]; (address).at[2]++)        \
        for ((address).at[1] = (low).at[1]; (address).at[1] <= (high).at[1]; (address).at[1]++)    \
            for ((address).at[0] = (low).at[0]; (address).at[0] <= (high).at[0]; (address).at[0]++)

/* A point's place along the Morton curve through its cell; the top bits are the coarsest. */
static inline uint32_t
mc_morton(int dimensions, float x, float y, float z)
{
    if (dimensions == 2)
    {
        uint64_t bits = (uint64_t) MC_MIN((int32_t) (x * 65536), 65535) |
                        (uint64_t) MC_MIN((int32_t) (y * 65536), 65535) << 32;

        bits = (bits | bits << 8) & UINT64_C(0x00ff00ff00ff00ff);
        bits = (bits | bits << 4) & UINT64_C(0x0f0f0f0f0f0f0f0f);
        bits = (bits | bits << 2) & UINT64_C(0x3333333333333333);
        bits = (bits | bits << 1) & UINT64_C(0x5555555555555555);
        return (uint32_t) (bits | bits >> 31);
    }

    float axes[3] = {x, y, z};
    uint32_t key = 0;

    for (int i = 0; i < 3; i++)
    {
        uint32_t bits = (uint32_t) MC_MIN((int32_t) (axes[i] * 1024), 1023);

        bits = (bits | bits << 16) & 0x030000ff;
        bits = (bits | bits << 8) & 0x0300f00f;
        bits = (bits | bits << 4) & 0x030c30c3;
        bits = (bits | bits << 2) & 0x09249249;
        key |= bits << (i + 2);
    }
    return key;
}

#endif
