/*
 * anneal.c
 *    The cooling schedule.
 */
#include "solve/anneal.h"

#include "base/random.h"

/* A step's reach, in cells. A shape's thermal wandering grows as the root of the temperature. */
#define REACH_LEAST 0.06
#define REACH_A_ROOT_HEAT 3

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

/* The geometric mean of what the shapes alone cover: a few giants must not boil the rest. */
static double
typical_worth(McCover *cover)
{
    double sum = 0, count = 0;

    for (size_t shape = 0; shape < cover->list.count; shape++)
    {
        int64_t loss = mc_cover_loss(cover, shape);

        sum += loss > 0 ? log((double) loss) : 0;
        count += loss > 0;
    }
    return count > 0 ? exp(sum / count) : 0;
}

void
mc_anneal(McCover *cover, McSchedule schedule)
{
    McTools *tools = cover->problem->tools;
    McNudger *nudger = nudger_of(tools);
    double worth = typical_worth(cover);

    /* Without a shape, the sweeps would count no work, and so could not be stopped. */
    for (size_t sweep = 0;
         cover->list.count > 0 && sweep < schedule.sweeps && !mc_tools_spent(tools); sweep++)
    {
        double progress = (double) sweep / (double) MC_MAX(schedule.sweeps - 1, 1);
        double heat = schedule.hottest * pow(schedule.coldest / schedule.hottest, progress);
        McNudge nudge = {(float) (REACH_LEAST + REACH_A_ROOT_HEAT * sqrt(heat)), heat * worth};

        for (size_t shape = 0; shape < cover->list.count; shape++)
            visit(cover, nudger, shape, nudge);
    }
}
