/*
 * gain_bound.c
 *    What some shapes cover, plus m times the most that one more can add.
 */
#include "solve/dual/gain_bound.h"

#include "proof/bounds/multipliers.h"

/* A placement that has run out of shapes to add leaves so little that any tolerance will do. */
#define LEFTOVER_TOLERANCE 0.1

/* On even weight every place is nearly the best, and the work is about 1e7 over this fraction. */
#define SPARE_LEAST 0.002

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

/* The fraction by which the goal allows each shape more than this weight. */
static double
spare_of(const McAim *aim, int64_t single)
{
    return fmin((double) mc_aim_need(aim) / ((double) aim->m * (double) single) - 1, 1);
}

bool
mc_gain_bound_is_due(const McAim *aim, int64_t heaviest)
{
    return heaviest > 0 && aim->m > 1 && spare_of(aim, heaviest) >= SPARE_LEAST;
}

void
mc_gain_bound_step(const McAim *aim, int64_t *heaviest)
{
    int64_t single = MC_MAX(aim->record->covered[1], *heaviest);
    double spare = spare_of(aim, single);
    int64_t floor = (int64_t) fmin((double) single * (1 + spare), (double) MC_HUGE);
    const McSite *sites;
    size_t count = mc_record_sites(aim->record, aim->m, &sites);

    if (count < aim->m)
        mc_gain_bound(aim, sites, count, (McQuery){.tolerance = LEFTOVER_TOLERANCE});
    else if (spare > 0)
        mc_gain_bound(aim, NULL, 0, (McQuery){.floor = floor, .tolerance = spare / 2});
    *heaviest = MC_MAX(single, floor);
}
