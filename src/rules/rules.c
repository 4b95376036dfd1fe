/*
 * rules.c
 *    Putting the regions and the spacing together.
 */
#include "rules/rules.h"

McRules *
mc_rules_create(const McShape *shape, const McRuleSet *set, const McVertex *existing,
                size_t existing_count)
{
    McSpacing *spacing = mc_spacing_create(shape, set->min_distance, set->disjoint);

    if (!spacing && !set->inside && !set->outside)
        return NULL;

    McRules *rules = MC_NEW(shape->context, McRules, 1);

    *rules = (McRules){.shape = shape,
                       .regions = mc_region_rule_create(shape, set->inside, set->outside),
                       .spacing = spacing,
                       .existing = {.spacing = spacing},
                       .has_existing = existing_count > 0};
    for (size_t i = 0; spacing && i < existing_count; i++)
    {
        McSite site = mc_shape_site(shape, existing[i]);

        mc_site_index_add(&rules->existing, &site);
    }
    return rules;
}

void
mc_rules_destroy(McRules *rules)
{
    if (!rules)
        return;
    mc_region_rule_release(&rules->regions);
    mc_site_index_release(&rules->existing);
    mc_spacing_destroy(rules->spacing);
    mc_release(rules->shape->context, rules->scratch.obstacles.sites);
    mc_release(rules->shape->context, rules);
}

bool
mc_zone_open(McZone *zone, const McRules *rules, const McProjection *projection, double half,
             const McSiteIndex *others)
{
    zone->cut = false;
    zone->obstacles.count = 0;
    if (!rules)
        return true;

    /* Candidates have been held to the regions and to the existing sites already. */
    bool free = !rules->given;
    McSide side = free ? mc_region_rule_judge(&rules->regions, projection, (McSquare){0, 0, half})
                       : MC_WITHIN;

    /* On the Earth a projection is slanted, and lies up to a cell's half diagonal from its anchor.
     */
    double extra = rules->shape->frame.dimensions == 3 ? 1.5 * half + (projection->half > 0) : half;

    zone->cut = side != MC_WITHIN;
    mc_site_index_near(free ? &rules->existing : NULL, projection->anchor, extra, &zone->obstacles);
    mc_site_index_near(others, projection->anchor, extra, &zone->obstacles);
    return side != MC_BEYOND;
}

bool
mc_zone_admits(const McZone *zone, const McRules *rules, const McSite *site)
{
    for (size_t i = 0; i < zone->obstacles.count; i++)
        if (mc_spacing_clash(rules->spacing, site, &zone->obstacles.sites[i]))
            return false;
    return !zone->cut || mc_region_rule_admits(&rules->regions, site->center, rules->given);
}

McSide
mc_zone_judge(const McZone *zone, const McRules *rules, const double at[3], double radius)
{
    McSide side = MC_WITHIN;

    for (size_t i = 0; i < zone->obstacles.count && side != MC_BEYOND; i++)
    {
        const double *other = zone->obstacles.sites[i].at;
        McSide own = mc_spacing_judge(
            rules->spacing, (double[3]){at[0] - other[0], at[1] - other[1], at[2] - other[2]},
            radius);

        side = MC_MIN(side, own);
    }
    return side;
}

bool
mc_rules_admit(McRules *rules, const McSite *site, const McSiteIndex *others)
{
    if (!rules)
        return true;
    rules->scratch.cut = true;
    rules->scratch.obstacles.count = 0;
    mc_site_index_near(&rules->existing, site->at, 0, &rules->scratch.obstacles);
    mc_site_index_near(others, site->at, 0, &rules->scratch.obstacles);
    return mc_zone_admits(&rules->scratch, rules, site);
}
