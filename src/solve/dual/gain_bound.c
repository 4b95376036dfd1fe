/*
 * gain_bound.c
 *    What some shapes cover, plus m times the most that one more can add.
 */
#include "solve/dual/gain_bound.h"

#include "proof/bounds/multipliers.h"

/* A placement that has run out of shapes to add leaves so little that any tolerance will do. */
#define LEFTOVER_TOLERANCE 0.1

void
mc_gain_bound(const McAim *aim, const McSite *sites, size_t count, McQuery query)
{
    McMultipliers *multipliers = mc_multipliers_create(aim->problem, &aim->problem->grid->exact);
    McPricing pricing = {.query = query};

    for (size_t i = 0; i < count; i++)
        mc_multipliers_clear(multipliers, &sites[i]);
    if (mc_multipliers_price(multipliers, &pricing))
        (void) mc_multipliers_bound(multipliers, aim->record->most, aim->record);
    mc_multipliers_destroy(multipliers);
}

void
mc_gain_bound_step(const McAim *aim)
{
    double single = (double) aim->record->covered[1];
    double spare = fmin((double) mc_aim_need(aim) / ((double) aim->m * single) - 1, 1);
    const McSite *sites;
    size_t count = mc_record_sites(aim->record, aim->m, &sites);

    if (count < aim->m)
        mc_gain_bound(aim, sites, count, (McQuery){.tolerance = LEFTOVER_TOLERANCE});
    else if (spare > 0)
        mc_gain_bound(aim, NULL, 0,
                      (McQuery){.floor = (int64_t) fmin(single * (1 + spare), (double) MC_HUGE),
                                .tolerance = spare / 2});
}
