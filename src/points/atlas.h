/*
 * atlas.h
 *    Numbers the occupied cells of an unbounded lattice, by hashing. Memory follows the number of
 *    cells and never the distance between them.
 */
#ifndef MAXCOV_POINTS_ATLAS_H
#define MAXCOV_POINTS_ATLAS_H

#include "base/context.h"

#define MC_NONE UINT32_MAX

typedef struct McAddress
{
    int64_t at[3];
} McAddress;

/* All zero is empty. */
typedef struct McAtlas
{
    McAddress *addresses; /* by number */
    size_t count, capacity;
    uint32_t *slots; /* numbers, or MC_NONE; at most half full */
    int slot_bits;
} McAtlas;

static inline size_t
mc_atlas_slot(const McAtlas *atlas, McAddress address)
{
    uint64_t hash = (uint64_t) address.at[0] * UINT64_C(0x9e3779b97f4a7c15) +
                    (uint64_t) address.at[1] * UINT64_C(0xc2b2ae3d27d4eb4f) +
                    (uint64_t) address.at[2] * UINT64_C(0x165667b19e3779f9);
    size_t slot =
        (size_t) (((hash ^ hash >> 32) * UINT64_C(0xbf58476d1ce4e5b9)) >> (64 - atlas->slot_bits));

    for (; atlas->slots[slot] != MC_NONE;
         slot = (slot + 1) & (((size_t) 1 << atlas->slot_bits) - 1))
    {
        const int64_t *there = atlas->addresses[atlas->slots[slot]].at;

        if (((there[0] ^ address.at[0]) | (there[1] ^ address.at[1]) |
             (there[2] ^ address.at[2])) == 0)
            break;
    }
    return slot;
}

/* Returns the cell's number, or MC_NONE. */
static inline uint32_t
mc_atlas_find(const McAtlas *atlas, McAddress address)
{
    return atlas->count ? atlas->slots[mc_atlas_slot(atlas, address)] : MC_NONE;
}

/* Gives the next number to a cell that has none. */
extern uint32_t mc_atlas_add(McContext *context, McAtlas *atlas, McAddress address);

/* The cell's number, given now if need be. */
static inline uint32_t
mc_atlas_number(McContext *context, McAtlas *atlas, McAddress address)
{
    uint32_t number = mc_atlas_find(atlas, address);

    return number != MC_NONE ? number : mc_atlas_add(context, atlas, address);
}

/* Returns the numbers sorted by z, y and x: an order that does not depend on the rows'. */
extern uint32_t *mc_atlas_order(McContext *context, const McAtlas *atlas);

/* Gives each cell the number renumbered[its number]. */
extern void mc_atlas_renumber(McContext *context, McAtlas *atlas, const uint32_t *renumbered);

extern void mc_atlas_destroy(McContext *context, McAtlas *atlas);

#endif
