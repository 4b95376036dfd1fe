/*
 * cell_map.c
 *    Growing, ordering and renumbering the hash of cells.
 */
#include "points/grid/cell_map.h"

#include "base/sort.h"

/* A lookup in a table that has outgrown the cache. */
#define MISS_WORK 20

static void
grow(McContext *context, McCellMap *map)
{
    /* Small tables are kept sparse: a probe that collides costs a mispredicted branch. */
    map->slot_bits = map->slots ? map->slot_bits + 1 : 7;
    mc_release(context, map->slots);
    map->slots = MC_NEW(context, uint32_t, (size_t) 1 << map->slot_bits);
    mc_fill(context, map->slots, 0xff, sizeof(uint32_t) << map->slot_bits);
    for (size_t i = 0; i < map->count; i++)
    {
        map->slots[mc_cell_map_slot(map, map->addresses[i])] = (uint32_t) i;
        mc_work_at(context, i, MISS_WORK);
    }
}

uint32_t
mc_cell_map_add(McContext *context, McCellMap *map, McAddress address)
{
    size_t slots_a_cell = map->slot_bits < 18 ? 8 : 2;

    if (!map->slots || (map->count + 1) * slots_a_cell > (size_t) 1 << map->slot_bits)
        grow(context, map);
    MC_RESERVE(context, map->addresses, map->capacity, map->count + 1);
    map->addresses[map->count] = address;
    map->slots[mc_cell_map_slot(map, address)] = (uint32_t) map->count;
    mc_work(context, MISS_WORK);
    return (uint32_t) map->count++;
}

uint32_t *
mc_cell_map_order(McContext *context, const McCellMap *map)
{
    McPair *pairs = MC_NEW(context, McPair, map->count);

    for (int axis = 0; axis < 3; axis++)
    {
        for (size_t i = 0; i < map->count; i++)
        {
            uint64_t number = axis == 0 ? i : pairs[i].value;

            pairs[i] = (McPair){mc_key_of_integer(map->addresses[number].at[axis]), number};
            mc_work_at(context, i, 5);
        }
        mc_sort_pairs(context, pairs, map->count);
    }

    uint32_t *order = MC_NEW(context, uint32_t, map->count);

    for (size_t i = 0; i < map->count; i++)
    {
        order[i] = (uint32_t) pairs[i].value;
        mc_work_at(context, i, 1);
    }
    mc_release(context, pairs);
    return order;
}

void
mc_cell_map_renumber(McContext *context, McCellMap *map, const uint32_t *renumbered)
{
    McAddress *addresses = MC_NEW(context, McAddress, map->count);

    for (size_t i = 0; i < map->count; i++)
    {
        addresses[renumbered[i]] = map->addresses[i];
        mc_work_at(context, i, MISS_WORK);
    }
    for (size_t slot = 0; map->slots && slot < (size_t) 1 << map->slot_bits; slot++)
    {
        if (map->slots[slot] != MC_NONE)
            map->slots[slot] = renumbered[map->slots[slot]];
        mc_work_at(context, slot, 5);
    }
    mc_release(context, map->addresses);
    map->addresses = addresses;
    map->capacity = map->count;
}

void
mc_cell_map_destroy(McContext *context, McCellMap *map)
{
    mc_release(context, map->addresses);
    mc_release(context, map->slots);
}
