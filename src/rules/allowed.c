/*
 * allowed.c
 *    Filing the candidates by tile, and checking a proposed site against them.
 */
#include "rules/allowed.h"

#include "base/sort.h"
#include "points/grid/morton.h"

static McAddress
tile_of(const McSite *site)
{
    return (McAddress){
        {mc_floor(site->at[0] + 0.5), mc_floor(site->at[1] + 0.5), mc_floor(site->at[2] + 0.5)}};
}

static uint64_t
tile_and_morton(McAllowed *allowed, const McSite *site)
{
    const McShape *shape = allowed->shape;
    McAddress address = tile_of(site);
    uint32_t tile = mc_cell_map_number(shape->context, &allowed->tiles, address);
    float within[3];

    for (int axis = 0; axis < 3; axis++)
        within[axis] = (float) (site->at[axis] + 0.5 - (double) address.at[axis]);
    return (uint64_t) tile << 32 |
           mc_morton(shape->frame.dimensions, within[0], within[1], within[2]);
}

static void
file_candidates(McAllowed *allowed)
{
    const McShape *shape = allowed->shape;
    McContext *context = shape->context;
    const McVertex *centers = allowed->given;
    size_t count = allowed->given_count;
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

        if (mc_site_is_mapped(&site) && mc_rules_admit(allowed->rules, &site, NULL))
            pairs[mapped++] = (McPair){tile_and_morton(allowed, &site), pairs[i].value};
        mc_work(context, 60);
    }
    mc_sort_pairs(context, pairs, mapped);

    McSite *sites = MC_NEW(context, McSite, mapped);

    allowed->starts = MC_NEW_ZERO(context, uint32_t, allowed->tiles.count + 1);
    for (size_t i = 0; i < mapped; i++)
    {
        McVertex center = centers[pairs[i].value];
        const McSite *last = kept ? &sites[kept - 1] : NULL;

        if (last && last->center.x == center.x && last->center.y == center.y)
            continue;
        sites[kept] = mc_shape_site(shape, center);
        sites[kept++].candidate = (int64_t) pairs[i].value;
        allowed->starts[(pairs[i].key >> 32) + 1] = (uint32_t) kept;
        mc_work(context, 60);
    }
    allowed->candidates = (McSites){sites, kept, mapped};
    mc_release(context, pairs);
}

McAllowed
mc_allowed_create(const McShape *shape, McRules *rules, const McVertex *candidates, size_t count)
{
    McAllowed allowed = {.shape = shape, .rules = rules, .given = candidates, .given_count = count};

    if (rules)
        rules->given = candidates != NULL;
    if (candidates)
        file_candidates(&allowed);
    return allowed;
}

void
mc_allowed_release(McAllowed *allowed)
{
    McContext *context = allowed->shape->context;

    mc_release(context, allowed->candidates.sites);
    mc_release(context, allowed->starts);
    mc_cell_map_destroy(context, &allowed->tiles);
    mc_rules_destroy(allowed->rules);
}

bool
mc_allowed_is_confined(const McAllowed *allowed)
{
    const McRules *rules = allowed->rules;

    return allowed->given || mc_rules_have_regions(rules) || (rules && rules->has_existing);
}

size_t
mc_allowed_in_tile(const McAllowed *allowed, McAddress address, const McSite **sites)
{
    uint32_t tile = mc_cell_map_find(&allowed->tiles, address);

    *sites = NULL;
    if (tile == MC_NONE)
        return 0;
    *sites = allowed->candidates.sites + allowed->starts[tile];
    return allowed->starts[tile + 1] - allowed->starts[tile];
}

McSite
mc_allowed_site(const McAllowed *allowed, const McSite *proposed)
{
    McSite site = mc_shape_site(allowed->shape, proposed->center);

    if (!allowed->given)
        return site;
    site.candidate = proposed->candidate;
    if ((uint64_t) site.candidate >= allowed->given_count ||
        allowed->given[site.candidate].x != site.center.x ||
        allowed->given[site.candidate].y != site.center.y)
        MC_FAIL_INTERNAL(allowed->shape->context, "the centre (%.17g,%.17g) is not a candidate",
                         site.center.x, site.center.y);
    return site;
}
