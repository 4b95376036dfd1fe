/*
 * hard_cases.c
 *    Particular inputs that random tests seldom draw.
 */
#include <stdlib.h>

#include "check.h"
#include "proof/bounds/column_list.h"
#include "proof/listed/reduction.h"
#include "recount.h"
#include "stage.h"

/* No circle covers more than half of the heaviest cell, so a lighter one must not be dropped. */
static void
test_a_cell_promises_only_what_one_shape_covers(void)
{
    double width = 2 * unit_circle.radius, low = 0.05 * width, high = 0.95 * width;
    McPoint points[] = {{low, low, 3},     {low, high, 3},     {high, low, 3},     {high, high, 3},
                        {9 * width, 0, 1}, {18 * width, 0, 1}, {27 * width, 0, 10}};
    McRequest request = stage_request(points, 7, unit_circle, 0);
    McProof proof = stage_proof(&request, 1);

    CHECK(proof.covered == 10 && proof.upper_bound == 10);
}

/* Neighbours are too far apart for an outline, but not for the bound. No work can close that. */
static void
test_a_part_that_cannot_be_proven_ends_the_search(void)
{
    McPoint points[41];

    for (int i = 0; i < 41; i++)
        points[i] = (McPoint){i * 2 * unit_circle.radius * (1 + 2.5e-10), 0, 1};

    McRequest request = stage_request(points, 41, unit_circle, 0);

    request.method = MC_METHOD_SHIFTING;
    request.effort = 0.1;
    CHECK(stage_proof(&request, 2).verdict == MC_TOO_CLOSE);
}

/* Just above the tiny size, an estimate that hovers at the goal must not starve the other steps. */
static void
test_small_problems_are_proven_with_little_work(void)
{
    Random random = {2};

    for (int round = 0; round < 150; round++)
    {
        size_t count = TINY_POINTS + 1 + (size_t) round % 8, m = 2 + (size_t) round % 3;
        McPoint *points = stage_scatter(&random, count, 5);
        McRequest request = stage_request(points, count, unit_circle, round % 2 ? 0.1 : 0.03);
        Stage stage;

        stage_open(&stage, &request, (int64_t) m);
        CHECK_THAT(mc_search_run(stage.call.search, m, stage.instance->terms.goal, 100000000) ==
                       MC_MET,
                   "round %d", round);
        stage_close(&stage);
        free(points);
    }
}

/* Listing the shapes of a few points must end quickly however large the circles are. */
static void
test_large_circles_on_the_earth_are_proven_with_little_work(void)
{
    McTemplate cap = {
        .kind = MC_CAP, .radius = 2e6, .equatorial_radius = 6378137, .polar_radius = 6356752.3};
    Random random = {3};
    McPoint *points = stage_scatter(&random, 30, 80);
    McRequest request = stage_request(points, 30, cap, 0);
    Stage stage;

    stage_open(&stage, &request, 2);
    CHECK(mc_search_run(stage.call.search, 2, stage.instance->terms.goal, 300000000) == MC_MET);
    stage_close(&stage);
    free(points);
}

/* Both points are on corners, and the scale that takes in one must not lose the other. */
static void
test_a_polygon_grows_until_it_holds_every_corner(void)
{
    const McVertex vertices[] = {{0.0625, 4}, {12.0625, 12.0625}, {12.0625, 9.1875}};
    const McPoint points[] = {{12.0625, 12.0625, 1}, {12.0625, 9.1875, 1}};
    McTemplate triangle = {
        .kind = MC_POLYGON, .vertices = vertices, .vertex_count = 3, .contains = outline_contains};
    McRequest request = stage_request(points, 2, triangle, 0);

    CHECK(stage_proof(&request, 1).covered == 2);
}

/* The rounding of a large covered weight is no doubt about it. */
static void
test_a_tiny_gain_beside_existing_shapes_is_proven(void)
{
    const McPoint points[] = {{0, 0, 1e9}, {0.25, 0, 1e-9}, {10, 0, 1e-6}};
    const McExtent extents[] = {{0, 0, 0, 0}, {0.25, 0, 0.25, 0}, {10, 0, 10, 0}};
    McRequest request = stage_request(points, 3, unit_box, 0);

    request.points.extents = extents;
    request.existing = &(McVertex){0, 0};
    request.existing_count = 1;
    CHECK(stage_proof(&request, 1).verdict == MC_PROVEN);
}

/* Thousands of points on a circle a hair too wide make the arrangement quadratic. */
static void
test_one_shape_gives_up_within_its_work(void)
{
    static McPoint points[4000];
    TestHost host;

    for (int i = 0; i < 4000; i++)
        points[i] = (McPoint){0.500001 * cos(0.09 * i * MC_RADIANS),
                              0.500001 * sin(0.09 * i * MC_RADIANS), 1};

    McRequest request = stage_request(points, 4000, unit_circle, 0);

    request.effort = 0;
    host_open(&host);

    McAnswer answer = mc_place(&host.context, &request, 1);

    CHECK(answer.count == 1 && answer.proof.verdict == MC_OUT_OF_WORK &&
          answer.proof.upper_bound > 1990);
    CHECK(host.context.work < 200000000);
    (void) host_close(&host);
}

/* A circle holds five points of the lattice from just one place, which no sample of places hits. */
static void
test_greedy_finds_exact_fits_on_a_lattice(void)
{
    McPoint points[400];

    for (int row = 0; row < 20; row++)
        for (int column = 0; column < 20; column++)
            points[20 * row + column] = (McPoint){0.5 * column, 0.5 * row, 1};

    McRequest request = stage_request(points, 400, unit_circle, 0.05);

    request.effort = 0;
    CHECK(stage_proof(&request, 10).covered == 50);
}

/*
 * Two towns lie on corners of cells. The four cells of the larger make the pruning too bold, and
 * those of the smaller are each lighter than the villages, so nothing else keeps its tile.
 */
static void
test_a_wrong_guess_about_light_tiles_is_mended(void)
{
    const size_t count = 60000;
    Random random = {4};
    McPoint *points = stage_scatter(&random, count, 0.5);

    for (size_t i = 0; i < count; i++)
    {
        size_t village = i % 10 >= 8 ? i / 10 % 4 + 1 : 0;
        double town = i % 10 == 7 ? 10 : 0;

        points[i] =
            village > 0
                ? (McPoint){points[i].x + 0.25, points[i].y + 0.25 - 5 * (double) village, 1}
                : (McPoint){points[i].x - 0.25 + town, points[i].y - 0.25 + town, 1};
    }

    McRequest request = stage_request(points, count, unit_box, 0.01);
    TestHost host;
    McInstance instance;

    host_open(&host);
    mc_instance_open(&instance, &host.context, &request,
                     (McScreening){2, PRUNING_FRACTION, true, false});
    CHECK(mc_weight(&instance.terms, instance.problem.grid->tiles.pruned) == 6000);
    (void) host_close(&host);
    for (int effort = 0; effort < 2; effort++)
    {
        request.effort = effort;

        McProof proof = stage_proof(&request, 2);

        CHECK(proof.covered == 48000 && proof.upper_bound >= 48000);
        CHECK(effort == 0 || proof.verdict == MC_PROVEN);
    }
    free(points);
}

/* Two vertices are an ulp apart, and the edge between them points into the triangle. */
static void
test_a_polygon_with_a_tiny_backward_edge(void)
{
    const McVertex vertices[] = {{0, 0}, {4, 0}, {4 - 0x1p-50, 0x1p-60}, {4, 0x1p-50}, {0, 4}};
    const McPoint points[] = {{-1, -1, 1}, {1, -1, 1}, {-1, 1, 1}};
    McTemplate shape = {
        .kind = MC_POLYGON, .vertices = vertices, .vertex_count = 5, .contains = outline_contains};
    McRequest request = stage_request(points, 3, shape, 0);
    TestHost host;

    host_open(&host);

    McAnswer answer = mc_place(&host.context, &request, 1);

    CHECK(answer.proof.covered == 3 && recount(&request, request.points, answer.shapes, 1) == 3);
    (void) host_close(&host);
}

/* The solver's weights must keep their digits when nearly all the total is out of reach. */
static void
test_candidates_far_from_the_weight_are_proven(void)
{
    const McVertex candidates[] = {{0, 0}, {10, 0}, {20, 0}};

    for (int power = 6; power <= 300; power *= 7)
        for (size_t built = 0; built <= 1; built++)
        {
            const McPoint points[] = {{0, 0, 1.1e-5},
                                      {10, 0, 1.3e-5},
                                      {20, 0, 1.2e-5},
                                      {30, 0, 1},
                                      {90, 0, pow(10, power)}};
            McRequest request = stage_request(points, 5, unit_box, 0);

            request.candidates = candidates;
            request.candidate_count = 3;
            request.existing = &(McVertex){30, 0};
            request.existing_count = built;

            McProof proof = stage_proof(&request, 2);

            CHECK(proof.verdict == MC_PROVEN);
            CHECK(fabs(proof.covered - (double) built - 2.5e-5) < 1e-14);
            CHECK(proof.upper_bound - proof.covered < 1e-14);
        }
}

/* The tile's weight says nothing of what a candidate in it covers, or of the digits that needs. */
static void
test_a_light_candidate_beside_a_heavy_point_is_proven(void)
{
    const McPoint points[] = {{0, -0.5, 3093.8}, {-0.5, -1, 3.2e-5}};

    for (McMethod method = MC_METHOD_AUTO; method <= MC_METHOD_SHIFTING; method++)
    {
        McRequest request = stage_request(points, 2, unit_circle, 0.01);

        request.candidates = &(McVertex){-0.125, -1};
        request.candidate_count = 1;
        request.method = method;

        McProof proof = stage_proof(&request, 1);

        CHECK(proof.verdict == MC_PROVEN && proof.covered == 3.2e-5);
    }
}

/* The rows fill so few places that the problem left by pruning is solved at once, and wrongly. */
static void
test_a_wrong_guess_is_mended_after_branching_ends(void)
{
    const size_t count = 89000;
    McPoint *points = stage_scatter(&(Random){1}, count, 1);

    for (size_t i = 0; i < count; i++)
    {
        size_t place = i < 38000 ? (size_t) (i >= 20000) + (i >= 30000) : 3 + (i - 38000) / 3000;

        points[i] = (McPoint){10 * (double) place, 0, 1};
    }

    McRequest request = stage_request(points, count, unit_box, 0.02);
    McProof proof = stage_proof(&request, 3);

    CHECK(proof.verdict == MC_PROVEN && proof.covered == 38000);
    free(points);
}

/* A merged point that an existing shape only touches may or may not be covered, at any scale. */
static void
test_uncertain_weight_is_never_proven_away(void)
{
    const McPoint points[] = {{0.45, 0, 1e9}, {10, 0, 1}};
    const McExtent extents[] = {{0, 0, 0.9, 0}, {10, 0, 10, 0}};

    for (size_t count = 1; count <= 2; count++)
    {
        McRequest request = stage_request(points, count, unit_circle, 0.9);

        request.points.extents = extents;
        request.existing = &(McVertex){0, 0};
        request.existing_count = 1;
        CHECK(stage_proof(&request, 1).verdict == MC_TOO_COARSE);
    }
}

/* Circles that just touch must not be followed along their whole common tangent. */
static void
test_tangent_circles_are_listed_with_little_work(void)
{
    McPoint points[36];
    Stage stage;

    for (int row = 0; row < 6; row++)
        for (int column = 0; column < 6; column++)
            points[6 * row + column] = (McPoint){column, row, 1};

    McRequest request = stage_request(points, 36, unit_circle, 0);
    stage_open(&stage, &request, 36);

    McColumnList *list = mc_columns_all(stage.record, MC_TOUCH, 10000000);

    if (CHECK(list))
    {
        McSets *maximal = mc_sets_presolve(list->sets);

        CHECK(maximal->matrix.column_count == 60);
        mc_sets_destroy(maximal);
        mc_columns_destroy(list);
    }
    stage_close(&stage);
}

typedef struct Fewest
{
    const McRequest *request;
    double share;
    size_t count;
} Fewest;

static void
find_fewest(McContext *context, void *argument)
{
    Fewest *fewest = argument;

    fewest->count = mc_fewest(context, fewest->request, fewest->share).count;
}

static void
test_fewest_counts_the_weight_out_of_reach(void)
{
    const McPoint points[] = {{0, 0, 1e-20}, {10, 0, 3e-20}, {90, 0, 1}};
    const McVertex candidates[] = {{0, 0}, {10, 0}};
    const double multipliers[] = {2e-20, 3.5e-20, 5e-20, 0.5, 1};
    McRequest request = stage_request(points, 3, unit_box, 0);

    request.candidates = candidates;
    request.candidate_count = 2;
    for (size_t i = 0; i < 5; i++)
    {
        Fewest fewest = {&request, multipliers[i], 0};
        TestHost host;

        host_open(&host);
        CHECK(host_try(&host, find_fewest, &fewest) == (i < 2 ? HOST_RETURNED : HOST_FAILED));
        CHECK(i < 2 ? fewest.count == i + 1 : host.fault == MC_FAULT_ARGUMENT);
        (void) host_close(&host);
    }
}

/* Leaving out the heavy points changes the unit of weight, which a restart must not straddle. */
static void
test_a_large_request_with_weight_out_of_reach(void)
{
    McPoint *points = calloc(PRUNING_ROWS, sizeof *points);
    const McPoint first[] = {{2, 0, 1e7},  {-2, 0, 1e7}, {0, 2, 1e7},  {20, 0, 1000},
                             {30, 0, 900}, {40, 0, 800}, {50, 0, 1e-9}};

    memcpy(points, first, sizeof first);

    McRequest request = stage_request(points, PRUNING_ROWS, unit_box, 0);

    request.existing = &(McVertex){0, 0};
    request.existing_count = 1;
    request.rules.min_distance = 5;

    McProof proof = stage_proof(&request, 4);

    CHECK(proof.verdict == MC_PROVEN && proof.covered >= 2700 && proof.upper_bound < 2701);
    free(points);
}

int
main(void)
{
    RUN(test_candidates_far_from_the_weight_are_proven);
    RUN(test_a_wrong_guess_is_mended_after_branching_ends);
    RUN(test_uncertain_weight_is_never_proven_away);
    RUN(test_tangent_circles_are_listed_with_little_work);
    RUN(test_fewest_counts_the_weight_out_of_reach);
    RUN(test_a_light_candidate_beside_a_heavy_point_is_proven);
    RUN(test_a_polygon_with_a_tiny_backward_edge);
    RUN(test_a_wrong_guess_about_light_tiles_is_mended);
    RUN(test_a_polygon_grows_until_it_holds_every_corner);
    RUN(test_a_tiny_gain_beside_existing_shapes_is_proven);
    RUN(test_one_shape_gives_up_within_its_work);
    RUN(test_greedy_finds_exact_fits_on_a_lattice);
    RUN(test_a_cell_promises_only_what_one_shape_covers);
    RUN(test_a_part_that_cannot_be_proven_ends_the_search);
    RUN(test_small_problems_are_proven_with_little_work);
    RUN(test_large_circles_on_the_earth_are_proven_with_little_work);
    RUN(test_a_large_request_with_weight_out_of_reach);
    return check_finish();
}
