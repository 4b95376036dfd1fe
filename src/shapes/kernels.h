/*
 * kernels.h
 *    The inner loops, in single precision, for each set of vector instructions.
 *
 * A point's gap from a shape is negative inside it and positive outside, and changes no faster
 * than the shape moves. Every kernel compares gaps with thresholds. Each lane does the same IEEE
 * operations in every version, and weights are summed as integers, so all versions agree bit for
 * bit.
 */
#ifndef MAXCOV_SHAPES_KERNELS_H
#define MAXCOV_SHAPES_KERNELS_H

#include "points/grid.h"

/* Centres that are tried at once: a square is split four by four. */
#define MC_LANES 16

/* How a point that has an extent is counted. The value is the sign that its spread takes. */
typedef enum McSense
{
    MC_INSIDE = -1, /* when all of it is inside: for answers */
    MC_TOUCH = 1    /* when any of it may be: for bounds */
} McSense;

typedef enum McGauge
{
    MC_GAUGE_DISK,
    MC_GAUGE_BALL,
    MC_GAUGE_FAT_DISK, /* the same two, for points that have a spread */
    MC_GAUGE_FAT_BALL,
    MC_GAUGE_BOX,
    MC_GAUGE_POLYGON
} McGauge;

/* The half-plane x * dx + y * dy <= limit, where |x| + |y| = 1. */
typedef struct McEdge
{
    float x, y, limit;
} McEdge;

/* A shape in cells, as the kernels see it. */
typedef struct McMetric
{
    McGauge gauge;
    float size[2]; /* half sides; twice the radius; or zero for a polygon */
    const McEdge *edges;
    size_t edge_count;
} McMetric;

typedef struct McSpot
{
    float at[3];
    float size[2]; /* the metric's, plus the point's signed spread */
    int32_t weight;
} McSpot;

/* Each lane stands for the centres within `reach` of `at`. */
typedef struct McLanes
{
    float at[3][MC_LANES];
    float reach[MC_LANES];
} McLanes;

/* For each lane, weights; and for each listed spot, a bit a lane. */
typedef struct McTally
{
    int32_t touched[MC_LANES]; /* perhaps covered from some centre */
    int32_t sure[MC_LANES];    /* covered from every centre */
    int32_t middle[MC_LANES];  /* covered from the middle one */
    uint16_t *touched_bits, *undecided_bits, *middle_bits;
} McTally;

/* A bit for each of up to 64 consecutive points. */
typedef struct McSorting
{
    uint64_t inside;   /* gap <= -band */
    uint64_t doubtful; /* the others with gap <= band */
    uint64_t near;     /* -skin < gap <= skin */
} McSorting;

typedef struct McProbe
{
    float center[3]; /* from the cell's low corner */
    float sense, band, skin;
} McProbe;

typedef struct McKernels
{
    McVectors vectors;

    /* The band covers rounding: nothing within it of a threshold is taken as decided. */
    void (*tally)(const McMetric *metric, const McSpot *spots, const uint32_t *list, size_t count,
                  const McLanes *lanes, float band, McTally *tally);

    /* Sums, for each lane's middle, the spots whose gap is at most `gap`. */
    void (*weigh)(const McMetric *metric, const McSpot *spots, size_t count, const McLanes *lanes,
                  float gap, int32_t weights[MC_LANES]);

    /* Copies the entries whose bits have the lane's. Both arrays have MC_LANES of room to spare. */
    size_t (*select)(const uint32_t *list, const uint16_t *bits, size_t count, int lane,
                     uint32_t *selected);

    McSorting (*sort)(const McMetric *metric, const McLevel *level, size_t first, size_t count,
                      const McProbe *probe);
} McKernels;

/* The widest kernels that both the context and the processor allow. */
extern const McKernels *mc_kernels_choose(const McContext *context);

#if defined(__x86_64__)
extern const McKernels mc_kernels_avx512, mc_kernels_avx2;
#endif

#endif
