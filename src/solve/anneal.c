/*
 * anneal.c
 *    The cooling schedule.
 *
 * Shapes in a town centre hold far more than those on the fringe, so each has a temperature of its
 * own, or one would be frozen while the other boils.
 */
#include "solve/anneal.h"

#include "base/random.h"

/* Sweeps between fresh looks at what each shape is worth. */
#define SWEEPS_A_LOOK 32

static McNudger *
nudger_of(McTools *tools)
{
    if (!tools->nudger)
    {
        tools->nudger = MC_NEW(tools->context, McNudger, 1);
        mc_nudger_start(tools->nudger, tools->shape, 1);
    }
    return tools->nudger;
}

static void
visit(McCover *cover, McNudger *nudger, size_t shape, McNudge nudge)
{
    McTools *tools = cover->problem->tools;
    McWeighing weighing = mc_cover_weighing(cover);
    McSite site = cover->list.sites[shape];

    nudge.reach = mc_nudger_reach(nudger, nudge.reach);
    mc_scan(tools->shape, weighing.grid, cover->level, &site,
            (McRule){.sense = MC_INSIDE, .skin = nudge.reach}, &tools->other_scan);
    if (mc_nudge(nudger, &weighing, &tools->other_scan, nudge, &site))
        mc_cover_move(cover, shape, &tools->other_scan, &site);
}

void
mc_anneal(McCover *cover, McSchedule schedule)
{
    McTools *tools = cover->problem->tools;
    McNudger *nudger = nudger_of(tools);
    size_t count = cover->list.count;
    double *worth = MC_NEW(tools->context, double, count);

    for (size_t sweep = 0; sweep < schedule.sweeps && !mc_tools_spent(tools); sweep++)
    {
        double progress = (double) sweep / (double) MC_MAX(schedule.sweeps - 1, 1);
        double heat =
            schedule.hottest * pow(schedule.coldest / schedule.hottest, pow(progress, 1.5));
        float reach = (float) fmin(0.04 + 1.0 * sqrt(heat), 0.3);

        for (size_t shape = 0; shape < count; shape++)
        {
            if (sweep % SWEEPS_A_LOOK == 0)
                worth[shape] = (double) mc_cover_loss(cover, shape);
            visit(cover, nudger, shape, (McNudge){reach, heat * worth[shape]});
        }
    }
    mc_release(tools->context, worth);
}
