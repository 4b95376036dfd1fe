/*
 * pixels.c
 *    A set of pixels is a hash of its patches, with a bit for each pixel.
 */
#include "passes/pixels.h"

void
mc_pixel_set_add(McContext *context, McPixelSet *set, McAddress patch, uint64_t bits)
{
    uint32_t number = mc_cell_map_add(context, &set->patches, patch);

    MC_RESERVE(context, set->members, set->capacity, (size_t) number + 1);
    set->members[number] = (McPatchMembers){bits, set->count};
    set->count += (size_t) mc_count_bits(bits);
    mc_work(context, 30);
}

void
mc_pixel_set_release(McContext *context, McPixelSet *set)
{
    mc_cell_map_destroy(context, &set->patches);
    mc_release(context, set->members);
    *set = (McPixelSet){0};
}

McPixelSet
mc_pixel_subset(McContext *context, const McPixelSet *set, const bool *chosen)
{
    McPixelSet subset = {.shift = set->shift};

    for (size_t patch = 0; patch < set->patches.count; patch++)
    {
        uint64_t kept = 0;

        for (uint64_t bits = set->members[patch].bits; bits; bits &= bits - 1)
            kept |= *chosen++ ? bits & -bits : 0;
        if (kept)
            mc_pixel_set_add(context, &subset, set->patches.addresses[patch], kept);
        mc_work(context, MC_PATCH_PIXELS);
    }
    return subset;
}

/*
 * Each loop fetches what the next one reads. Whether a patch is there cannot be predicted, so the
 * only branch is on a collision.
 */
void
mc_patches_find(const McCellMap *patches, int shift, const McSteps *steps, size_t count,
                uint32_t *numbers)
{
    const McCellMap map = *patches;

    if (map.count == 0)
    {
        memset(numbers, 0xff, count * sizeof *numbers);
        return;
    }
    for (size_t i = 0; i < count; i++)
    {
        numbers[i] = (uint32_t) mc_cell_map_home(
            &map, mc_patch_of(steps[i][0] >> shift, steps[i][1] >> shift));
        __builtin_prefetch(&map.slots[numbers[i]]);
    }
    for (size_t i = 0; i < count; i++)
    {
        numbers[i] = map.slots[numbers[i]];
        __builtin_prefetch(&map.addresses[numbers[i] & -(uint32_t) (numbers[i] != MC_NONE)]);
    }
    for (size_t i = 0; i < count; i++)
    {
        McAddress patch = mc_patch_of(steps[i][0] >> shift, steps[i][1] >> shift);
        int64_t taken = -(int64_t) (numbers[i] != MC_NONE);
        const int64_t *there = map.addresses[numbers[i] & (uint32_t) taken].at;

        if (((there[0] ^ patch.at[0]) | (there[1] ^ patch.at[1])) & taken)
            numbers[i] = mc_cell_map_find(&map, patch);
    }
}

size_t
mc_pixel_set_find(const McPixelSet *set, const McSteps *steps, size_t count, uint16_t *indices,
                  uint32_t *numbers)
{
    const McPixelSet own = *set;
    size_t near = 0, found = 0;

    mc_patches_find(&own.patches, own.shift, steps, count, numbers);
    for (size_t i = 0; i < count; i++)
    {
        uint32_t patch = numbers[i];

        indices[near] = (uint16_t) i;
        numbers[near] = patch;
        near += patch != MC_NONE;
    }
    for (size_t k = 0; k < near; k++)
    {
        uint16_t i = indices[k];
        McPatchMembers members = own.members[numbers[k]];
        unsigned place = mc_place_in_patch(steps[i][0] >> own.shift, steps[i][1] >> own.shift);

        indices[found] = i;
        numbers[found] =
            (uint32_t) (members.first + mc_count_bits(members.bits & ((UINT64_C(1) << place) - 1)));
        found += members.bits >> place & 1;
    }
    return found;
}

void
mc_raster_release(McContext *context, McRaster *raster)
{
    mc_pixel_set_release(context, &raster->pixels);
    mc_release(context, raster->weights);
    mc_release(context, raster->rows);
    *raster = (McRaster){0};
}
