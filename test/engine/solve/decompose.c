/*
 * decompose.c
 *    The paper's scheme on real points: components, the table F, and grids that cut.
 */
#include <stdlib.h>

#include "check.h"
#include "solve/decompose/decompose.h"
#include "stage.h"

#define COPIES 60
#define CHAIN 400

/* Three points that one unit box holds, each with a partner that no box shares with another.
 */
static const McPoint star[] = {{0, 0, 1},         {0.75, 0.125, 1}, {0.375, 0.75, 1},
                               {-0.75, -0.75, 1}, {1.625, -0.5, 1}, {0.375, 1.625, 1}};

static void
lay_stars(McPoint *points, size_t copies)
{
    for (size_t i = 0; i < 6 * copies; i++)
    {
        size_t copy = i / 6;

        points[i] = (McPoint){star[i % 6].x + 7.25 * (double) copy, star[i % 6].y, 1};
    }
}

/* Runs the scheme alone, with no placement to start from. */
static struct McShifting
run_scheme_to(Stage *stage, size_t m, double gap, McGoal goal)
{
    McAim aim = {stage->problem, stage->record, stage->call.levels, m, goal, 0};
    McDecomposition *decomposition =
        mc_decomposition_create(stage->record, gap, mc_search_for_parts(&stage->call.annealer));

    (void) mc_decomposition_step(decomposition, &aim, UINT64_MAX);

    McShifting figures = *mc_decomposition_plan(decomposition);

    mc_decomposition_destroy(decomposition);
    return figures;
}

static struct McShifting
run_scheme(Stage *stage, size_t m)
{
    return run_scheme_to(stage, m, stage->instance->terms.goal.gap, stage->instance->terms.goal);
}

static void
test_a_cell_whose_table_is_not_concave(void)
{
    McRequest request = stage_request(star, 6, unit_box, 0);
    const double table[] = {0, 3, 4, 6};

    for (size_t m = 1; m <= 3; m++)
    {
        Stage stage;

        stage_open(&stage, &request, 3);
        CHECK(run_scheme(&stage, m).component_count == 1);
        CHECK(stage_weight(&stage, stage.record->covered[m]) == table[m]);
        CHECK(stage_weight(&stage, stage.record->bounds[m]) == table[m]);
        stage_close(&stage);
    }
}

/* The best is one box a star, ten stars with three, and the odd box for one more point. */
static void
test_many_such_cells_by_hull_and_by_program(void)
{
    McPoint points[6 * COPIES];
    double best = 3 * COPIES + 10 * 3 + 1;

    lay_stars(points, COPIES);
    for (int loose = 0; loose < 2; loose++)
    {
        McRequest request = stage_request(points, 6 * COPIES, unit_box, loose ? 0.1 : 0);
        Stage stage;

        stage_open(&stage, &request, COPIES + 21);

        McShifting scheme = run_scheme(&stage, COPIES + 21);

        CHECK(scheme.component_count == COPIES && scheme.side == 0);
        CHECK(stage_weight(&stage, stage.record->bounds[COPIES + 21]) >= best);

        /* The hull greedy leaves the odd box unused. */
        CHECK(stage_weight(&stage, stage.record->covered[COPIES + 21]) == best - loose);
        stage_close(&stage);
    }
}

/* On a line whose points are 0.45 apart, a shape of width 1 holds any three in a row. */
static double
best_on_chain(const McPoint *points, size_t m)
{
    double best[CHAIN + 1] = {0};

    for (size_t shape = 0; shape < m; shape++)
    {
        for (size_t end = CHAIN; end >= 3; end--)
            best[end] = best[end - 3] + points[end - 1].weight + points[end - 2].weight +
                        points[end - 3].weight;
        best[2] = points[0].weight + points[1].weight;
        best[1] = points[0].weight;
        for (size_t end = 1; end <= CHAIN; end++)
            best[end] = fmax(best[end], best[end - 1]);
    }
    return best[CHAIN];
}

static void
test_grids_cut_a_chain_and_their_mean_bounds_it(void)
{
    Random random = {1};
    McPoint points[CHAIN];

    for (size_t i = 0; i < CHAIN; i++)
        points[i] = (McPoint){0.45 * (double) i - 50, 3, random_integer(&random, 1, 9)};
    for (int round = 0; round < 2; round++)
    {
        McRequest request = stage_request(points, CHAIN, round ? unit_circle : unit_box, 0.15);
        double best = best_on_chain(points, 60);
        Stage stage;

        stage_open(&stage, &request, 60);

        McShifting scheme = run_scheme(&stage, 60);
        double mean = stage_weight(&stage, (int64_t) (scheme.bound_sum / (double) scheme.side));
        double bound = stage_weight(&stage, stage.record->bounds[60]);

        CHECK(scheme.component_count == 1 && scheme.side > 0 && scheme.shift == scheme.side);
        CHECK(bound >= best && bound == floor(mean / (1 - 1 / (double) scheme.side)));
        CHECK(stage_weight(&stage, stage.record->covered[60]) >= 0.85 * bound);
        stage_close(&stage);
    }
}

/*
 * Each pair fits one box, and every grid line parts a pair: that loss is what the bound adds back.
 */
static void
test_a_grid_loses_what_it_cuts(void)
{
    McPoint points[3 * 24];
    Stage stage;

    for (size_t i = 0; i < 24; i++)
    {
        points[3 * i] = (McPoint){2.0 * (double) i + 0.55, 0.5, 100};
        points[3 * i + 1] = (McPoint){2.0 * (double) i + 1.45, 0.5, 100};
        points[3 * i + 2] = (McPoint){2.0 * (double) i + 2, 0.5, 1};
    }

    McRequest request = stage_request(points, 3 * 24, unit_box, 0.3);

    stage_open(&stage, &request, 24);
    /* With no gap in the goal, each grid is solved exactly. */
    McShifting scheme = run_scheme_to(&stage, 24, 1, mc_goal(0, 0));
    CHECK(scheme.side == 3 && scheme.shift == 3);
    CHECK(stage_weight(&stage, (int64_t) (scheme.bound_sum / 3)) < 24 * 200);
    CHECK(stage_weight(&stage, stage.record->bounds[24]) >= 24 * 200);
    stage_close(&stage);
}

/* Under a ceiling, the gap that the parts may leave narrows as their placement improves. */
static void
test_a_ceiling_is_reached_from_a_poor_start(void)
{
    Random random = {1};

    for (int round = 0; round < 10; round++)
    {
        McPoint *points = stage_scatter(&random, 30, 2.5);
        McRequest request = stage_request(points, 30, unit_box, 0);
        double best = stage_proof(&request, 3).covered;
        Stage stage;

        stage_open(&stage, &request, 3);

        McSite site = mc_shape_site(stage.instance->shape, (McVertex){points[0].x, points[0].y});
        McGoal goal =
            mc_goal_under((McGoal){0}, (int64_t) ldexp(best + 0.5, stage.instance->terms.scale));

        (void) mc_record_offer(stage.record, &site, 1);
        (void) run_scheme_to(&stage, 3, 0, goal);
        CHECK(stage_weight(&stage, stage.record->bounds[3]) == best);
        stage_close(&stage);
        free(points);
    }
}

/* The relaxation gives each star 4.5 for two boxes, so no multipliers alone prove the optimum. */
static void
test_auto_splits_where_the_relaxation_has_a_gap(void)
{
    McPoint points[6 * COPIES];
    Stage stage;

    lay_stars(points, COPIES);

    McRequest request = stage_request(points, 6 * COPIES, unit_box, 0);

    stage_open(&stage, &request, COPIES + 21);
    CHECK(mc_search_run(stage.call.search, COPIES + 21, stage.instance->terms.goal, UINT64_MAX) ==
          MC_MET);
    CHECK(stage.host.statistics.steps[MC_STEP_COMPONENTS].lowered > 0);
    CHECK(stage_weight(&stage, stage.record->bounds[COPIES + 21]) == 3 * COPIES + 31);
    stage_close(&stage);
}

int
main(void)
{
    RUN(test_a_cell_whose_table_is_not_concave);
    RUN(test_many_such_cells_by_hull_and_by_program);
    RUN(test_grids_cut_a_chain_and_their_mean_bounds_it);
    RUN(test_a_grid_loses_what_it_cuts);
    RUN(test_a_ceiling_is_reached_from_a_poor_start);
    RUN(test_auto_splits_where_the_relaxation_has_a_gap);
    return check_finish();
}
