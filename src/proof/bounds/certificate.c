/*
 * certificate.c
 *    Multipliers are rounded down to the user's weights, and the price and the bound up.
 */
#define MC_TRUSTED
#include "proof/bounds/certificate.h"

McBestMultipliers
mc_certificate_start(const McInstance *instance, size_t m)
{
    McTotals weight = instance->problem.grid->weight;

    if (weight.active != weight.all || instance->presolve.out_of_reach)
        MC_FAIL_INTERNAL(instance->context, "a certificate needs every point");
    return (McBestMultipliers){.m = m, .bound = weight.all};
}

void
mc_certificate_consider(McBestMultipliers *best, McMultipliers *multipliers)
{
    int64_t price = mc_multipliers_best_price(multipliers, best->m);
    int64_t bound = mc_add_times(mc_multipliers_level_off(multipliers, price), best->m, price);
    McMultipliers *worse = multipliers;

    if (bound < best->bound && multipliers->level->kind == MC_LEVEL_EXACT)
    {
        worse = best->multipliers;
        *best = (McBestMultipliers){best->m, multipliers, price, bound};
    }
    if (worse)
        mc_multipliers_destroy(worse);
}

/* A weight that no order of adding up a point's rows falls below. */
static double
weight_of_point(const McGrid *grid, size_t point)
{
    const McPoint *rows = grid->source.view->points;
    size_t first = mc_grid_first(grid, point), end = mc_grid_first(grid, point + 1);
    McSum sum = {0};
    bool exact = true;

    for (size_t i = first; i < end; i++)
    {
        mc_sum_add(&sum, rows[grid->rows.list[i]].weight);
        mc_work(grid->context, 20);
    }

    double weight = mc_sum_value(&sum), ulp = weight - nextafter(weight, 0);

    for (size_t i = first; exact && end - first > 1 && i < end; i++)
        exact = fmod(rows[grid->rows.list[i]].weight, 2 * ulp) == 0;
    return exact ? weight : weight * (1 - (double) (end - first) * DBL_EPSILON);
}

static void
list_multipliers(const McInstance *instance, const int64_t *multipliers, McCertificate *certificate)
{
    const McGrid *grid = instance->problem.grid;

    certificate->points = MC_NEW(instance->context, McPoint, multipliers ? grid->exact.count : 0);
    for (size_t point = 0; multipliers && point < grid->exact.count; point++)
    {
        McPoint listed = instance->request->points.points[mc_grid_row(grid, point)];

        listed.weight = fmin(mc_weight_below(&instance->terms, multipliers[point]),
                             weight_of_point(grid, point));
        certificate->points[certificate->count] = listed;
        certificate->count += listed.weight > 0;
    }
}

McCertificate
mc_certificate_finish(const McInstance *instance, McBestMultipliers *best, const McRecord *record)
{
    /* Rounding up can overflow, and no shape holds more than there is. */
    McCertificate certificate = {.price = fmin(mc_weight_above(&instance->terms, best->price),
                                               instance->request->points.total_weight),
                                 .proof = mc_judge(&instance->terms,
                                                   record->covered[MC_MIN(best->m, record->most)],
                                                   best->bound, NULL)};

    list_multipliers(instance, best->multipliers ? best->multipliers->values : NULL, &certificate);
    if (best->multipliers)
        mc_multipliers_destroy(best->multipliers);
    return certificate;
}
