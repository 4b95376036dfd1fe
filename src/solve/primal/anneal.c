/*
 * anneal.c
 *    The cooling schedule.
 */
#include "solve/primal/anneal.h"

#include "base/random.h"

/* A step's reach, in cells. A shape's thermal wandering grows as the root of the temperature. */
#define REACH_LEAST 0.06
#define REACH_A_ROOT_HEAT 2.4

void
mc_annealer_release(McContext *context, McAnnealer *annealer)
{
    if (annealer->nudger)
    {
        mc_release(context, annealer->nudger->spots);
        mc_release(context, annealer->nudger->zone.obstacles.sites);
    }
    mc_release(context, annealer->nudger);
    mc_release(context, annealer->scan.blocks);
}

static void
visit(McAnnealer *annealer, McPlacement *placement, size_t shape, McNudge nudge)
{
    McWeighing weighing = mc_placement_weighing(placement);
    McSite site = placement->list.sites[shape];

    nudge.reach = mc_nudger_reach(annealer->nudger, nudge.reach);
    mc_scan(placement->problem->oracle, weighing.grid, placement->level, &site,
            (McRule){.predicate = MC_INSIDE, .skin = nudge.reach}, &annealer->scan);
    mc_site_index_remove(&placement->site_index, &site);
    if (mc_nudge(annealer->nudger, &weighing, &annealer->scan, nudge, &site))
        mc_placement_move(placement, shape, &annealer->scan, &site);
    mc_site_index_add(&placement->site_index, &site);
}

/* The geometric mean of what the shapes alone cover: a few giants must not boil the rest. */
static double
typical_worth(McPlacement *placement)
{
    double sum = 0, count = 0;

    for (size_t shape = 0; shape < placement->list.count; shape++)
    {
        int64_t loss = mc_placement_loss(placement, shape);

        sum += loss > 0 ? log((double) loss) : 0;
        count += loss > 0;
    }
    return count > 0 ? exp(sum / count) : 0;
}

void
mc_anneal(McAnnealer *annealer, McPlacement *placement, McSchedule schedule)
{
    McContext *context = placement->problem->context;

    if (!annealer->nudger)
    {
        annealer->nudger = MC_NEW(context, McNudger, 1);
        mc_nudger_start(annealer->nudger, placement->problem->oracle, 1);
    }

    double worth = typical_worth(placement);

    /* Without a shape, the sweeps would count no work, and so could not be stopped. */
    for (size_t sweep = 0;
         placement->list.count > 0 && sweep < schedule.sweeps && !mc_out_of_work(context); sweep++)
    {
        double progress = (double) sweep / (double) MC_MAX(schedule.sweeps - 1, 1);
        double heat = schedule.hottest * pow(schedule.coldest / schedule.hottest, progress);
        McNudge nudge = {(float) (REACH_LEAST + REACH_A_ROOT_HEAT * sqrt(heat)), heat * worth};

        for (size_t shape = 0; shape < placement->list.count; shape++)
            visit(annealer, placement, shape, nudge);
    }
}
