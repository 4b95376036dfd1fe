/*
 * primal.c
 *    Greedy, annealing, crossover and rounding.
 */
#include <stdlib.h>

#include "check.h"
#include "solve/primal/anneal.h"
#include "solve/primal/crossover.h"
#include "solve/primal/rounding.h"
#include "stage.h"

/* Sixteen unit boxes tile the square, which greedy does not find. */
static void
test_annealing_packs_better_than_greedy(void)
{
    Random random = {1};
    McPoint *points = stage_scatter(&random, 1500, 4);
    McRequest request = stage_request(points, 1500, unit_box, 0);
    double total = request.points.total_weight;
    Stage stage;

    stage_open(&stage, &request, 16);

    McPlacement cover = mc_placement_create(stage.problem, &stage.grid->exact, NULL, 0);

    (void) mc_greedy_fill(&cover, 16, MC_HUGE, (McAccuracy){.tolerance = 0});
    CHECK(cover.list.count == 16 && stage_weight(&stage, cover.covered) < 0.96 * total);
    mc_anneal(&stage.call.annealer, &cover, (McSchedule){1600, 0.03, 0.0003});
    CHECK(stage_weight(&stage, cover.covered) == total);
    CHECK(stage_covered(&stage, cover.list.sites, 16) == stage_weight(&stage, cover.covered));
    mc_placement_trim(&cover, 10);
    CHECK(cover.list.count == 10 &&
          stage_covered(&stage, cover.list.sites, 10) == stage_weight(&stage, cover.covered));
    mc_placement_release(&cover);
    stage_close(&stage);
    free(points);
}

static McSites
sites_at(const Stage *stage, const double *places, size_t count)
{
    McSites list = {0};

    for (size_t i = 0; i < count; i++)
    {
        McSite site = mc_shape_site(stage->instance->shape, (McVertex){places[i], 0});

        mc_sites_add(stage->context, &list, &site);
    }
    return list;
}

static void
test_crossover_takes_the_better_parent_in_each_town(void)
{
    const McPoint points[] = {{0, 0, 1},     {0.9, 0, 10}, {1.8, 0, 5}, {20, 0, 7},
                              {20.9, 0, 10}, {21.8, 0, 2}, {40, 0, 3},  {60, 0, 4}};
    McRequest request = stage_request(points, 8, unit_box, 0);
    Stage stage;

    stage_open(&stage, &request, 8);

    McSites first = sites_at(&stage, (double[]){1.35, 21.35, 40}, 3),
            second = sites_at(&stage, (double[]){0.45, 20.45, 60}, 3);

    mc_crossover(stage.problem, &stage.grid->exact, first.sites, 3, &second, 3);
    CHECK(second.count == 3 && stage_covered(&stage, second.sites, 3) == 15 + 17 + 4);
    mc_release(stage.context, first.sites);
    mc_release(stage.context, second.sites);
    stage_close(&stage);
}

static void
test_rounding_keeps_each_towns_amount(void)
{
    const McPoint points[] = {{0, 0, 1}, {5000, 0, 1}};
    McRequest request = stage_request(points, 2, unit_circle, 0);
    uint64_t seed = 1;
    Stage stage;

    stage_open(&stage, &request, 2);

    McSites sites = sites_at(&stage, (double[]){0, 0.1, 0.2, 0.3, 5000, 5000.1, 5000.2, 5000.3}, 8);
    McFractional fractional = {.list = &sites,
                               .amounts = (double[]){0.5, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25}};
    for (int round = 0; round < 20; round++)
    {
        McSites drawn = mc_round_amounts(stage.context, &fractional, &seed);
        size_t near = 0;

        for (size_t i = 0; i < drawn.count; i++)
            near += drawn.sites[i].center.x < 1;
        CHECK(drawn.count == 3 && near == 2);
        mc_release(stage.context, drawn.sites);
    }
    mc_release(stage.context, sites.sites);
    stage_close(&stage);
}

int
main(void)
{
    RUN(test_annealing_packs_better_than_greedy);
    RUN(test_crossover_takes_the_better_parent_in_each_town);
    RUN(test_rounding_keeps_each_towns_amount);
    return check_finish();
}
