/*
 * atlas.c
 *    Growing, ordering and renumbering the hash of cells.
 */
#include "points/atlas.h"

#include "base/sort.h"

/* A lookup in a table that has outgrown the cache. */
#define MISS_WORK 20

static void
grow(McContext *context, McAtlas *atlas)
{
    /* Small tables are kept sparse: a probe that collides costs a mispredicted branch. */
    atlas->slot_bits = atlas->slots ? atlas->slot_bits + 1 : 7;
    mc_release(context, atlas->slots);
    atlas->slots = MC_NEW(context, uint32_t, (size_t) 1 << atlas->slot_bits);
    mc_fill(context, atlas->slots, 0xff, sizeof(uint32_t) << atlas->slot_bits);
    for (size_t i = 0; i < atlas->count; i++)
    {
        atlas->slots[mc_atlas_slot(atlas, atlas->addresses[i])] = (uint32_t) i;
        mc_work_at(context, i, MISS_WORK);
    }
}

uint32_t
mc_atlas_add(McContext *context, McAtlas *atlas, McAddress address)
{
    size_t slots_a_cell = atlas->slot_bits < 18 ? 8 : 2;

    if (!atlas->slots || (atlas->count + 1) * slots_a_cell > (size_t) 1 << atlas->slot_bits)
        grow(context, atlas);
    MC_RESERVE(context, atlas->addresses, atlas->capacity, atlas->count + 1);
    atlas->addresses[atlas->count] = address;
    atlas->slots[mc_atlas_slot(atlas, address)] = (uint32_t) atlas->count;
    mc_work(context, MISS_WORK);
    return (uint32_t) atlas->count++;
}

uint32_t *
mc_atlas_order(McContext *context, const McAtlas *atlas)
{
    McPair *pairs = MC_NEW(context, McPair, atlas->count);

    for (int axis = 0; axis < 3; axis++)
    {
        for (size_t i = 0; i < atlas->count; i++)
        {
            uint64_t number = axis == 0 ? i : pairs[i].value;

            pairs[i] = (McPair){mc_key_of_integer(atlas->addresses[number].at[axis]), number};
            mc_work_at(context, i, 5);
        }
        mc_sort_pairs(context, pairs, atlas->count);
    }

    uint32_t *order = MC_NEW(context, uint32_t, atlas->count);

    for (size_t i = 0; i < atlas->count; i++)
    {
        order[i] = (uint32_t) pairs[i].value;
        mc_work_at(context, i, 1);
    }
    mc_release(context, pairs);
    return order;
}

void
mc_atlas_renumber(McContext *context, McAtlas *atlas, const uint32_t *renumbered)
{
    McAddress *addresses = MC_NEW(context, McAddress, atlas->count);

    for (size_t i = 0; i < atlas->count; i++)
    {
        addresses[renumbered[i]] = atlas->addresses[i];
        mc_work_at(context, i, MISS_WORK);
    }
    for (size_t slot = 0; atlas->slots && slot < (size_t) 1 << atlas->slot_bits; slot++)
    {
        if (atlas->slots[slot] != MC_NONE)
            atlas->slots[slot] = renumbered[atlas->slots[slot]];
        mc_work_at(context, slot, 5);
    }
    mc_release(context, atlas->addresses);
    atlas->addresses = addresses;
    atlas->capacity = atlas->count;
}

void
mc_atlas_destroy(McContext *context, McAtlas *atlas)
{
    mc_release(context, atlas->addresses);
    mc_release(context, atlas->slots);
}
