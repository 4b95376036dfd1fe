/*
 * morton.h
 *    The order of the points within a cell.
 */
#ifndef MAXCOV_POINTS_GRID_MORTON_H
#define MAXCOV_POINTS_GRID_MORTON_H

#include "base/context.h"

/* Exchanges the bits of a mask with those that are so much higher. */
static inline uint32_t
mc_swap_bits(uint32_t bits, uint32_t mask, int distance)
{
    uint32_t differing = (bits ^ bits >> distance) & mask;

    return bits ^ differing ^ differing << distance;
}

/* A point's place along the Morton curve through its cell; the top bits are the coarsest. */
static inline uint32_t
mc_morton(int dimensions, float x, float y, float z)
{
    if (dimensions == 2)
    {
        uint32_t bits = (uint32_t) (int32_t) MC_MIN(x * 65536, 65535.0F) |
                        (uint32_t) (int32_t) MC_MIN(y * 65536, 65535.0F) << 16;

        /* Shuffles the two halves together, by swapping ever smaller middle quarters. */
        bits = mc_swap_bits(bits, 0x0000ff00, 8);
        bits = mc_swap_bits(bits, 0x00f000f0, 4);
        bits = mc_swap_bits(bits, 0x0c0c0c0c, 2);
        return mc_swap_bits(bits, 0x22222222, 1);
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
