/*
 * decompose.c
 *    Taking the grids in turn. With no grids, the components are the parts.
 */
#include "solve/decompose/decompose.h"

struct McDecomposition
{
    McContext *context;
    McShifting *shifting;
    McPartSearch search;
    McTable *table;  /* of the present parts, or NULL */
    int64_t seeded;  /* what the placement that they were last offered covers */
    McStatus status; /* exhausted if the parts of any grid were */
};

McDecomposition *
mc_decomposition_create(McRecord *record, double gap, McPartSearch search)
{
    McContext *context = record->problem->context;
    McDecomposition *decomposition = MC_NEW(context, McDecomposition, 1);

    *decomposition =
        (McDecomposition){context, mc_shifting_create(record, gap), search, NULL, 0, MC_OPEN};
    return decomposition;
}

static void
drop_table(McDecomposition *decomposition)
{
    if (decomposition->table)
        mc_table_destroy(decomposition->table);
    decomposition->table = NULL;
}

void
mc_decomposition_destroy(McDecomposition *decomposition)
{
    if (!decomposition)
        return;
    drop_table(decomposition);
    mc_shifting_destroy(decomposition->shifting);
    mc_release(decomposition->context, decomposition);
}

const McShifting *
mc_decomposition_plan(const McDecomposition *decomposition)
{
    return decomposition->shifting;
}

/* Solves the present parts, and offers their placement. */
static McStanding
solve_parts(McDecomposition *decomposition, const McAim *aim, McGoal goal, uint64_t deadline)
{
    const int64_t *covered = &aim->record->covered[aim->m];
    const McSite *best;
    size_t count = mc_record_sites(aim->record, aim->m, &best);
    McSites sites = {0};

    if (!decomposition->table)
    {
        mc_shifting_divide(decomposition->shifting);
        decomposition->table =
            mc_table_create(decomposition->shifting->parts, decomposition->search,
                            decomposition->shifting->side > 0);
        decomposition->seeded = 0;
    }
    if (decomposition->seeded != *covered && mc_uses(decomposition->context, MC_SEEDING))
        mc_table_seed(decomposition->table, best, count);
    decomposition->seeded = *covered;

    McStanding standing =
        mc_table_solve(decomposition->table, aim->m, goal, *covered, deadline, &sites);

    if (standing.covered > *covered && !mc_out_of_work(decomposition->context))
    {
        (void) mc_record_offer(aim->record, sites.sites, sites.count);

        /* Centred among all the points, an outline may miss one that it held in its part. */
        if (standing.covered > *covered && standing.bound <= mc_goal_bound(goal, standing.covered))
            standing.status = MC_EXHAUSTED;
    }
    mc_release(decomposition->context, sites.sites);
    return standing;
}

static McStatus
advance_grids(McDecomposition *decomposition, const McAim *aim, uint64_t deadline)
{
    McShifting *shifting = decomposition->shifting;
    McGoal goal = {
        .gap = fmax((1 + mc_aim_gap(aim)) * mc_shifting_kept(shifting) * (1 - 1e-12) - 1, 0)};

    if (shifting->m != aim->m || shifting->shift == shifting->side)
    {
        drop_table(decomposition);
        mc_shifting_restart(shifting, aim->m);
        decomposition->status = mc_aim_has_extents(aim) ? MC_EXHAUSTED : MC_OPEN;
    }
    while (shifting->shift < shifting->side && decomposition->context->work < deadline &&
           !mc_aim_is_met(aim))
    {
        McStanding standing = solve_parts(decomposition, aim, goal, deadline);

        if (mc_out_of_work(decomposition->context) ||
            (standing.status == MC_OPEN &&
             standing.bound > mc_goal_bound(goal, aim->record->covered[aim->m])))
            return MC_OPEN;
        if (standing.status == MC_EXHAUSTED)
            decomposition->status = MC_EXHAUSTED;
        drop_table(decomposition);
        mc_shifting_accept(shifting);
    }
    return shifting->shift == shifting->side ? decomposition->status : MC_OPEN;
}

McStatus
mc_decomposition_step(McDecomposition *decomposition, const McAim *aim, uint64_t deadline)
{
    if (decomposition->shifting->side > 0)
        return advance_grids(decomposition, aim, deadline);

    McStanding standing = solve_parts(decomposition, aim, aim->goal, deadline);

    if (mc_out_of_work(decomposition->context))
        return MC_OPEN;
    mc_shifting_accept(decomposition->shifting);
    return standing.status;
}
