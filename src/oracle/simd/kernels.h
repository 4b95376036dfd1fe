/*
 * kernels.h
 *    The inner loops, in single precision, for each set of vector instructions.
 *
 * A point's gap from a shape is negative inside it and positive outside, and changes no faster
 * than the shape moves. Every kernel compares gaps with thresholds. Each lane does the same IEEE
 * operations in every version, and weights are summed as integers, so all versions agree bit for
 * bit.
 */
#ifndef MAXCOV_ORACLE_SIMD_KERNELS_H
#define MAXCOV_ORACLE_SIMD_KERNELS_H

#include <float.h>
#include <math.h>

#include "points/grid/level.h"
#include "shapes/metric.h"

/* The bounds rely on each operation being rounded to its type. 16 differs only for _Float16. */
#if FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16
#error "maxcov cannot prove with excess precision. On i386, run: make COPT='-msse2 -mfpmath=sse'"
#endif

typedef struct McSpot
{
    float at[3];
    float size[2]; /* the metric's, plus the point's signed spread */
    int32_t weight;
} McSpot;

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
    uint64_t inside;    /* gap <= -band */
    uint64_t undecided; /* the others with gap <= band */
    uint64_t near;      /* -skin < gap <= skin */
} McSorting;

typedef struct McProbe
{
    float center[3]; /* from the cell's low corner */
    float spread_sign, band, skin;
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
