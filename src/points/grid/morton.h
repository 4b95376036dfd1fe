/*
 * morton.h
 *    The order of the points within a cell.
 */
#ifndef MAXCOV_POINTS_GRID_MORTON_H
#define MAXCOV_POINTS_GRID_MORTON_H

#include "base/context.h"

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
