/*
 * rules.c
 *    Putting the regions and the spacing together.
 */
#include "rules/rules.h"

/* A pull tries eight directions at each of so many distances, each so many times the last. */
#define PULLS 4
#define PULL_GROWTH 8

McRules *
mc_rules_create(const McShape *shape, const McRuleSet *set, const McVertex *existing,
                size_t existing_count)
{
    McSpacing *spacing = mc_spacing_create(shape, set->min_distance, set->disjoint);

    if (!spacing && !set->inside && !set->outside)
        return NULL;

    McRules *rules = MC_NEW(shape->context, McRules, 1);

    *rules = (McRules){.shape = shape,
                       .fence = mc_fence_create(shape, set->inside, set->outside),
                       .spacing = spacing,
                       .existing = {.spacing = spacing}};
    for (size_t i = 0; spacing && i < existing_count; i++)
    {
        McSite site = mc_shape_site(shape, existing[i]);

        mc_crowd_add(&rules->existing, &site);
    }
    return rules;
}

void
mc_rules_destroy(McRules *rules)
{
    if (!rules)
        return;
    mc_fence_release(&rules->fence);
    mc_crowd_release(&rules->existing);
    mc_spacing_destroy(rules->spacing);
    mc_release(rules->shape->context, rules->scratch.obstacles.sites);
    mc_release(rules->shape->context, rules);
}

bool
mc_zone_open(McZone *zone, const McRules *rules, const McChart *chart, double half,
             const McCrowd *others)
{
    zone->cut = false;
    zone->obstacles.count = 0;
    if (!rules)
        return true;

    /* Candidates have been held to the regions and to the existing sites already. */
    bool free = !rules->shape->restricted;
    McSide side = free ? mc_fence_judge(&rules->fence, chart, (McSquare){0, 0, half}) : MC_WITHIN;

    /* On the Earth a chart is slanted, and lies up to a cell's half diagonal from its anchor. */
    double extra = rules->shape->frame.dimensions == 3 ? 1.5 * half + (chart->half > 0) : half;

    zone->cut = side != MC_WITHIN;
    mc_crowd_near(free ? &rules->existing : NULL, chart->anchor, extra, &zone->obstacles);
    mc_crowd_near(others, chart->anchor, extra, &zone->obstacles);
    return side != MC_BEYOND;
}

bool
mc_zone_admits(const McZone *zone, const McRules *rules, const McSite *site)
{
    for (size_t i = 0; i < zone->obstacles.count; i++)
        if (mc_spacing_clash(rules->spacing, site, &zone->obstacles.sites[i]))
            return false;
    return !zone->cut || mc_fence_admits(&rules->fence, site->center, rules->shape->restricted);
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
mc_rules_admit(McRules *rules, const McSite *site, const McCrowd *others)
{
    if (!rules)
        return true;
    rules->scratch.cut = true;
    rules->scratch.obstacles.count = 0;
    mc_crowd_near(&rules->existing, site->at, 0, &rules->scratch.obstacles);
    mc_crowd_near(others, site->at, 0, &rules->scratch.obstacles);
    return mc_zone_admits(&rules->scratch, rules, site);
}

bool
mc_rules_pull(McRules *rules, McSite *site, const McCrowd *others)
{
    static const McVertex directions[] = {{1, 0}, {0, 1},  {-1, 0}, {0, -1},
                                          {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};

    if (mc_rules_admit(rules, site, others))
        return true;
    if (rules->shape->restricted)
        return false;

    McChart chart = mc_chart_of_site(rules->shape, site);
    double step = mc_fence_clearance(&rules->fence, site->center);

    if (mc_fence_judge(&rules->fence, &chart, (McSquare){0, 0, step}) != MC_BORDER)
        return false;
    for (int pull = 0; pull < PULLS; pull++)
    {
        for (size_t i = 0; i < sizeof directions / sizeof *directions; i++)
        {
            McSite moved =
                mc_chart_site(rules->shape, &chart, step * directions[i].x, step * directions[i].y);

            if (!mc_rules_admit(rules, &moved, others))
                continue;
            *site = moved;
            return true;
        }
        step *= PULL_GROWTH;
    }
    return false;
}
