/*
 * cell_map.h
 *    Numbers the occupied cells of an unbounded lattice, by hashing. Memory follows the number of
 *    cells and never the distance between them.
 */
#ifndef MAXCOV_POINTS_GRID_CELL_MAP_H
#define MAXCOV_POINTS_GRID_CELL_MAP_H

#include "base/context.h"

#define MC_NONE UINT32_MAX

typedef struct McAddress
{
    int64_t at[3];
} McAddress;

/* All zero is empty. */
typedef struct McCellMap
{
    McAddress *addresses; /* by number */
    size_t count, capacity;
    uint32_t *slots; /* numbers, or MC_NONE; at most half full */
    int slot_bits;
} McCellMap;

static inline size_t
mc_cell_map_home(const McCellMap *map, McAddress address)
{
    uint64_t hash = (uint64_t) address.at[0] * UINT64_C(0x9e3779b97f4a7c15) +
                    (uint64_t) address.at[1] * UINT64_C(0xc2b2ae3d27d4eb4f) +
                    (uint64_t) address.at[2] * UINT64_C(0x165667b19e3779f9);

    return (size_t) (((hash ^ hash >> 32) * UINT64_C(0xbf58476d1ce4e5b9)) >> (64 - map->slot_bits));
}

/* Lets the cache misses of several lookups overlap. */
static inline void
mc_cell_map_prefetch(const McCellMap *map, McAddress address)
{
    if (map->count)
        __builtin_prefetch(map->slots + mc_cell_map_home(map, address));
}

static inline size_t
mc_cell_map_slot(const McCellMap *map, McAddress address)
{
    size_t slot = mc_cell_map_home(map, address);

    for (; map->slots[slot] != MC_NONE; slot = (slot + 1) & (((size_t) 1 << map->slot_bits) - 1))
    {
        const int64_t *there = map->addresses[map->slots[slot]].at;

        if (((there[0] ^ address.at[0]) | (there[1] ^ address.at[1]) |
             (there[2] ^ address.at[2])) == 0)
            break;
    }
    return slot;
}

/* Returns the cell's number, or MC_NONE. */
static inline uint32_t
mc_cell_map_find(const McCellMap *map, McAddress address)
{
    return map->count ? map->slots[mc_cell_map_slot(map, address)] : MC_NONE;
}

/* Gives the next number to a cell that has none. */
extern uint32_t mc_cell_map_add(McContext *context, McCellMap *map, McAddress address);

/* The cell's number, given now if need be. */
static inline uint32_t
mc_cell_map_number(McContext *context, McCellMap *map, McAddress address)
{
    uint32_t number = mc_cell_map_find(map, address);

    return number != MC_NONE ? number : mc_cell_map_add(context, map, address);
}

/* Returns the numbers sorted by z, y and x: an order that does not depend on the rows'. */
extern uint32_t *mc_cell_map_order(McContext *context, const McCellMap *map);

/* Gives each cell the number renumbered[its number]. */
extern void mc_cell_map_renumber(McContext *context, McCellMap *map, const uint32_t *renumbered);

extern void mc_cell_map_destroy(McContext *context, McCellMap *map);

#endif
