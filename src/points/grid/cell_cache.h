/*
 * cell_cache.h
 *    Finding the cells of many rows without hashing each.
 *
 * A cache remembers what the map has said of the planar cells near one place. Most data lies
 * wholly within it. It changes no result, so it may be centred on any cell.
 */
#ifndef MAXCOV_POINTS_GRID_CELL_CACHE_H
#define MAXCOV_POINTS_GRID_CELL_CACHE_H

#include "points/grid/cell_map.h"

/* In cells: a power of two. Its lines are a little longer, or they would share cache sets. */
#define MC_CELL_CACHE_SIDE 512
#define MC_CELL_CACHE_LINE (MC_CELL_CACHE_SIDE + 16)

/* All zero is a cache of no size. Release `numbers` when done, or if the map is renumbered. */
typedef struct McCellCache
{
    int64_t low_x, low_y;
    uint64_t side;
    uint32_t *numbers; /* MC_NONE until the cell has been found */
} McCellCache;

static inline McCellCache
mc_cell_cache_around(McContext *context, McAddress middle)
{
    size_t count = (size_t) MC_CELL_CACHE_SIDE * MC_CELL_CACHE_LINE;
    McCellCache cache = {middle.at[0] - MC_CELL_CACHE_SIDE / 2,
                         middle.at[1] - MC_CELL_CACHE_SIDE / 2, MC_CELL_CACHE_SIDE,
                         MC_NEW(context, uint32_t, count)};

    mc_fill(context, cache.numbers, 0xff, count * sizeof *cache.numbers);
    return cache;
}

/* As mc_cell_map_find(). */
static inline __attribute__((always_inline)) uint32_t
mc_cell_cache_find(const McCellCache *cache, const McCellMap *map, McAddress address)
{
    uint64_t x = (uint64_t) (address.at[0] - cache->low_x);
    uint64_t y = (uint64_t) (address.at[1] - cache->low_y);

    if ((x | y) >= cache->side)
        return mc_cell_map_find(map, address);

    uint32_t *number = &cache->numbers[y * MC_CELL_CACHE_LINE + x];

    if (*number == MC_NONE)
        *number = mc_cell_map_find(map, address);
    return *number;
}

#endif
