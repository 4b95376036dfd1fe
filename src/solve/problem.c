/*
 * problem.c
 *    Building levels when they are first needed.
 */
#include "solve/problem.h"

/* A sketch with more than this share of the exact points saves less than its errors cost. */
#define SKETCH_SHARE 0.6

/*
 * In towns the m-th shape adds about what it would cover of the m-th cell, and seldom under this.
 */
#define GUESS_SHARE 0.9

/* Few points cost nothing to take as they are. */
#define MERGING_LEAST 256

void
mc_tools_release(McTools *tools)
{
    mc_patch_release(&tools->patch);
    mc_release(tools->context, tools->scan.blocks);
    mc_release(tools->context, tools->other_scan.blocks);
    if (tools->nudger)
        mc_release(tools->context, tools->nudger->spots);
    mc_release(tools->context, tools->nudger);
}

McProblem
mc_problem_create(McTools *tools, const McSource *source, int64_t shapes, bool guessing)
{
    double area = tools->shape->thickness * 2 * tools->shape->radius; /* roughly, in cells */
    McDemand demand = {shapes, mc_shape_pieces(tools->shape), guessing ? GUESS_SHARE * area : 0};

    tools->patch.shape = tools->shape;
    return (McProblem){.context = tools->context,
                       .tools = tools,
                       .grid = mc_grid_create(tools->context, source, demand)};
}

void
mc_problem_release(McProblem *problem)
{
    for (int fat = 0; fat < 2; fat++)
        for (int depth = 0; depth <= MC_DEPTH_MOST; depth++)
        {
            if (problem->levels[fat][depth])
                mc_level_release(problem->context, problem->levels[fat][depth]);
            mc_release(problem->context, problem->levels[fat][depth]);
        }
    mc_grid_destroy(problem->grid);
}

const McLevel *
mc_problem_level(McProblem *problem, McLevelKind kind, int depth)
{
    const McLevel *exact = &problem->grid->exact;

    if (depth > MC_DEPTH_MOST ||
        !mc_wants(problem->context, kind == MC_LEVEL_FAT ? MC_FAT_POINTS : MC_SKETCHES,
                  exact->count >= MERGING_LEAST &&
                      (double) problem->grid->counts[depth] <=
                          (kind == MC_LEVEL_FAT ? MC_FAT_SHARE : SKETCH_SHARE) *
                              (double) exact->count))
        return exact;

    McLevel **level = &problem->levels[kind == MC_LEVEL_FAT][depth];

    if (!*level)
    {
        *level = MC_NEW(problem->context, McLevel, 1);
        **level = mc_level_merge(problem->grid, kind, depth, NULL);
    }
    return *level;
}

int
mc_fat_depth(double share)
{
    int depth = 1;

    while (depth <= MC_DEPTH_MOST && mc_fat_loss(depth) > share)
        depth++;
    return depth;
}
