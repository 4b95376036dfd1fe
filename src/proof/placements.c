/*
 * placements.c
 *    Passing what proof/recount.c makes of some sites to a record.
 */
#define MC_TRUSTED
#include "proof/placements.h"

#include "proof/recount.h"

typedef struct Placements
{
    McRecord record;
    McMover mover;
    int scale;
} Placements;

McRecord *
mc_record_create(const McProblem *problem, size_t most, McMover mover)
{
    const McGrid *grid = problem->grid;
    Placements *own = MC_NEW(problem->context, Placements, 1);
    uint64_t screened = (uint64_t) grid->tiles.shapes;

    if (most > screened)
        MC_FAIL_INTERNAL(problem->context, "tiles that %zu shapes may need were left out", most);
    *own = (Placements){{.context = problem->context,
                         .problem = problem,
                         .most = MC_MIN(most, grid->exact.count),
                         .budget = MC_HUGE,
                         .valid_for = most < grid->exact.count ? most : screened,
                         .all = grid->weight.all,
                         .divisor = grid->weight.divisor,
                         .pruned = grid->tiles.pruned},
                        mover,
                        grid->source.scale};
    mc_record_start(&own->record, grid->weight.active);
    return &own->record;
}

size_t
mc_record_offer(McRecord *record, const McSite *sites, size_t count)
{
    int64_t *totals;
    McSites ranked =
        mc_recount(record->problem, ((Placements *) record)->mover, sites, count, &totals);

    mc_record_keep(record, (McOffer){ranked.sites, ranked.count, sizeof *sites, totals, NULL});
    mc_release(record->context, ranked.sites);
    mc_release(record->context, totals);
    return ranked.count;
}

void
mc_record_inherit(McRecord *record, const McRecord *old)
{
    const McSite *sites;
    size_t count = mc_record_sites(old, old->most, &sites);

    if (((const Placements *) old)->scale != ((Placements *) record)->scale)
        MC_FAIL_INTERNAL(record->context, "a bound cannot pass to another unit of weight");
    (void) mc_record_offer(record, sites, count);
    mc_record_cap(record, MC_MIN(old->most, record->most), mc_record_bound(old, old->most));
}

size_t
mc_record_sites(const McRecord *record, size_t m, const McSite **sites)
{
    const void *own;
    size_t count = mc_record_solution(record, m, &own);

    *sites = own;
    return count;
}
