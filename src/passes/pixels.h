/*
 * pixels.h
 *    The lattice in which passes sum weight, and sets of its pixels.
 *
 * A linear map takes a row to the lattice's coordinates, whose unit is about a shape's width. On
 * the Earth it maps longitude and latitude. Those coordinates, rounded down to 2^-16 of the unit,
 * are the row's *steps*. A pixel of shift s is an aligned square of 2^s steps a side, so pixels of
 * all sizes nest exactly. A *patch* is an aligned square of 8 by 8 pixels.
 */
#ifndef MAXCOV_PASSES_PIXELS_H
#define MAXCOV_PASSES_PIXELS_H

#include <string.h>

#include "points/grid/cell_map.h"
#include "points/view.h"

/* The most rows that a pass works on at once. */
#define MC_BATCH 256

#define MC_STEP_BITS 16

/* Steps mean nothing for a row that is more units out than this. */
#define MC_LATTICE_REACH 0x1p34

#define MC_PATCH_BITS 3
#define MC_PATCH_SIDE (1 << MC_PATCH_BITS)
#define MC_PATCH_PIXELS (MC_PATCH_SIDE * MC_PATCH_SIDE)

/* At this shift, four patches hold every step. */
#define MC_SHIFT_MOST 60
#define MC_PATCHES_LEAST 4

/* A pixel's patch and its place there are numbered in 32 bits. */
#define MC_PATCHES_MOST ((size_t) 1 << 24)

typedef struct McLattice
{
    double forward[2][2];
} McLattice;

typedef int64_t McSteps __attribute__((vector_size(16)));

/* Adding 1.5 * 2^52 leaves the nearest whole number in the low bits, for both axes at once. */
static inline __attribute__((always_inline)) McSteps
mc_steps_of(const McLattice *lattice, double x, double y)
{
    typedef double Doubles __attribute__((vector_size(16)));
    typedef uint64_t Bits __attribute__((vector_size(16)));

    const Doubles shifter = {0x1.8p52, 0x1.8p52};
    Doubles at = ((Doubles){lattice->forward[0][0], lattice->forward[1][0]} * x +
                  (Doubles){lattice->forward[0][1], lattice->forward[1][1]} * y) *
                 (double) (1 << MC_STEP_BITS);
    Doubles nearest = at + shifter;

    return (McSteps) ((Bits) nearest + (Bits) (nearest - shifter > at) - (Bits) shifter);
}

/* For a pixel's x and y: its patch, and its place there, by y and then x. */
static inline McAddress
mc_patch_of(int64_t x, int64_t y)
{
    return (McAddress){{x >> MC_PATCH_BITS, y >> MC_PATCH_BITS, 0}};
}

static inline unsigned
mc_place_in_patch(int64_t x, int64_t y)
{
    return (unsigned) ((y & (MC_PATCH_SIDE - 1)) * MC_PATCH_SIDE + (x & (MC_PATCH_SIDE - 1)));
}

/* The inverse of those two. */
static inline McAddress
mc_pixel_at(McAddress patch, unsigned place)
{
    return (McAddress){{patch.at[0] * MC_PATCH_SIDE + place % MC_PATCH_SIDE,
                        patch.at[1] * MC_PATCH_SIDE + place / MC_PATCH_SIDE, 0}};
}

typedef struct McPatchMembers
{
    uint64_t bits;  /* one for each place that is in the set */
    uint64_t first; /* the number of the first of those */
} McPatchMembers;

/* Pixels of one shift, numbered patch by patch. It starts as its shift and zeros. */
typedef struct McPixelSet
{
    int shift;
    size_t count;
    McCellMap patches;
    McPatchMembers *members;
    size_t capacity;
} McPixelSet;

/* The patch must be new to the set. */
extern void mc_pixel_set_add(McContext *context, McPixelSet *set, McAddress patch, uint64_t bits);
extern void mc_pixel_set_release(McContext *context, McPixelSet *set);

/* The pixels for which `chosen` is true, in the same order. */
extern McPixelSet mc_pixel_subset(McContext *context, const McPixelSet *set, const bool *chosen);

/* The compiler's own would be a library call, since the build assumes no instruction for it. */
static inline uint64_t
mc_count_bits(uint64_t bits)
{
    bits -= bits >> 1 & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
    return ((bits + (bits >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) * UINT64_C(0x0101010101010101) >>
           56;
}

/* Sets the numbers, or MC_NONE, of the patches that hold at most a batch of steps. */
extern void mc_patches_find(const McCellMap *patches, int shift, const McSteps *steps, size_t count,
                            uint32_t *numbers);

/*
 * Finds the pixels of at most a batch of steps. Lists the indices of those that are in the set, and
 * their pixels' numbers. Returns how many they are.
 */
extern size_t mc_pixel_set_find(const McPixelSet *set, const McSteps *steps, size_t count,
                                uint16_t *indices, uint32_t *numbers);

/* Runs the next statement for each pixel of a set, with its patch's number, its place and its own.
 */
#define MC_EACH_PIXEL(patch, place, pixel, set)                                                    \
    for (size_t patch = 0, (pixel) = 0; (patch) < (set)->patches.count; (patch)++)                 \
        for (uint64_t bits_ = (set)->members[patch].bits, place;                                   \
             bits_ && ((place) = (uint64_t) __builtin_ctzll(bits_), true);                         \
             bits_ &= bits_ - 1, (pixel)++)

/* The pixels that have weight, in an order that does not depend on the rows'. */
typedef struct McRaster
{
    McPixelSet pixels;
    int scale;        /* the power of two that the rows' weights were multiplied by */
    int64_t *weights; /* sums of those products, each rounded up */
    uint32_t *rows;   /* in each patch */
} McRaster;

extern void mc_raster_release(McContext *context, McRaster *raster);

#endif
