/*
 * rules.h
 *    Where shapes may go. The search and the proof both ask here, and nowhere else.
 */
#ifndef MAXCOV_RULES_RULES_H
#define MAXCOV_RULES_RULES_H

#include "rules/site_index.h"
#include "rules/region_rule.h"

/* As the caller gives them. All zero is no rule. */
typedef struct McRuleSet
{
    const McRegion *inside, *outside;
    double min_distance;
    bool disjoint;
} McRuleSet;

/* What the rules come to in a neighbourhood. Zero it; release the obstacles when done. */
typedef struct McZone
{
    bool cut;          /* by a region's border */
    McSites obstacles; /* the sites that a centre there may clash with */
} McZone;

typedef struct McRules
{
    const McShape *shape;
    McRegionRule regions;
    McSpacing *spacing; /* or NULL */
    McSiteIndex existing;
    bool has_existing;
    bool given; /* the centres are candidates, which cannot be moved */
    McZone scratch;
} McRules;

/* Returns NULL if there is no rule. Every function below accepts that, and NULL for `others`. */
extern McRules *mc_rules_create(const McShape *shape, const McRuleSet *set,
                                const McVertex *existing, size_t existing_count);
extern void mc_rules_destroy(McRules *rules);

static inline const McSpacing *
mc_rules_spacing(const McRules *rules)
{
    return rules ? rules->spacing : NULL;
}

static inline bool
mc_rules_have_regions(const McRules *rules)
{
    return rules && (rules->regions.inside || rules->regions.outside);
}

/* Whether a site may stand beside the existing ones and these others. */
extern bool mc_rules_admit(McRules *rules, const McSite *site, const McSiteIndex *others);

/* For the centres within `half` of a projection's anchor. Returns false if the regions allow none.
 */
extern bool mc_zone_open(McZone *zone, const McRules *rules, const McProjection *projection,
                         double half, const McSiteIndex *others);

/* For a site in the zone: as mc_rules_admit(), and quicker. */
extern bool mc_zone_admits(const McZone *zone, const McRules *rules, const McSite *site);

/* What the zone's obstacles leave of the centres within `radius` cells of a place. */
extern McSide mc_zone_judge(const McZone *zone, const McRules *rules, const double at[3],
                            double radius);

#endif
