/*
 * candidates.c
 *    The list of allowed centres, filed by tile.
 */
#include "oracle/candidates.h"

#include "base/sort.h"
#include "points/grid/morton.h"

static McAddress
tile_of(const McSite *site)
{
    return (McAddress){
        {mc_floor(site->at[0] + 0.5), mc_floor(site->at[1] + 0.5), mc_floor(site->at[2] + 0.5)}};
}

static uint64_t
tile_and_morton(const McShape *shape, McCandidates *candidates, const McSite *site)
{
    McAddress address = tile_of(site);
    uint32_t tile = mc_cell_map_number(shape->context, &candidates->tiles, address);
    float within[3];

    for (int axis = 0; axis < 3; axis++)
        within[axis] = (float) (site->at[axis] + 0.5 - (double) address.at[axis]);
    return (uint64_t) tile << 32 |
           mc_morton(shape->frame.dimensions, within[0], within[1], within[2]);
}

McCandidates
mc_candidates_create(const McShape *shape, McRules *rules, const McVertex *centers, size_t count)
{
    McContext *context = shape->context;
    McCandidates made = {.centers = centers, .count = count}, *candidates = &made;
    McPair *pairs = MC_NEW(context, McPair, count);
    size_t mapped = 0, kept = 0;

    /* Sorting by the coordinates first makes the list's own order irrelevant. */
    for (int axis = 1; axis >= 0; axis--)
    {
        for (size_t i = 0; i < count; i++)
        {
            size_t index = axis ? i : pairs[i].value;

            pairs[i] =
                (McPair){mc_key_of_double(axis ? centers[index].y : centers[index].x), index};
            mc_work_at(context, i, 5);
        }
        mc_sort_pairs(context, pairs, count);
    }
    for (size_t i = 0; i < count; i++)
    {
        McSite site = mc_shape_site(shape, centers[pairs[i].value]);

        if (mc_site_is_mapped(&site) && mc_rules_admit(rules, &site, NULL))
            pairs[mapped++] = (McPair){tile_and_morton(shape, candidates, &site), pairs[i].value};
        mc_work(context, 60);
    }
    mc_sort_pairs(context, pairs, mapped);

    candidates->sites = MC_NEW(context, McSite, mapped);
    candidates->starts = MC_NEW_ZERO(context, uint32_t, candidates->tiles.count + 1);
    for (size_t i = 0; i < mapped; i++)
    {
        McVertex center = centers[pairs[i].value];
        const McSite *last = kept ? &candidates->sites[kept - 1] : NULL;

        if (last && last->center.x == center.x && last->center.y == center.y)
            continue;
        candidates->sites[kept] = mc_shape_site(shape, center);
        candidates->sites[kept++].candidate = (int64_t) pairs[i].value;
        candidates->starts[(pairs[i].key >> 32) + 1] = (uint32_t) kept;
        mc_work(context, 60);
    }
    mc_release(context, pairs);
    return made;
}

void
mc_candidates_release(McContext *context, McCandidates *candidates)
{
    mc_release(context, candidates->sites);
    mc_release(context, candidates->starts);
    mc_cell_map_destroy(context, &candidates->tiles);
}

size_t
mc_candidates_in(const McCandidates *candidates, McAddress address, const McSite **sites)
{

    uint32_t tile = mc_cell_map_find(&candidates->tiles, address);

    *sites = candidates->sites;
    if (tile == MC_NONE)
        return 0;
    *sites += candidates->starts[tile];
    return candidates->starts[tile + 1] - candidates->starts[tile];
}
