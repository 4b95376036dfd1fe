/*
 * search.c
 *    The best single shape in a tile: the tree, the sweep and the paper's partition.
 */
#include <stdlib.h>

#include "check.h"
#include "oracle/arrangement.h"
#include "oracle/boxes/partition.h"
#include "oracle/boxes/sweep.h"
#include "stage.h"

#define POINTS 160

/* Some best unit box has a point on its left side and one on its lower side. */
static double
best_box_by_trial(const McPoint *points, size_t count)
{
    double best = 0;

    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
        {
            double weight = 0;

            for (size_t k = 0; k < count; k++)
                if (points[k].x >= points[i].x && points[k].x <= points[i].x + 1 &&
                    points[k].y >= points[j].y && points[k].y <= points[j].y + 1)
                    weight += points[k].weight;
            best = fmax(best, weight);
        }
    return best;
}

/* Half the rounds put the points on a lattice, so that many are exactly one side apart. */
static McPoint *
draw(Random *random, int round)
{
    McPoint *points = stage_scatter(random, POINTS, 2.5);

    for (size_t i = 0; round % 2 && i < POINTS; i++)
        points[i] =
            (McPoint){floor(points[i].x * 4) / 4, floor(points[i].y * 4) / 4, points[i].weight};
    return points;
}

static double
weight_at(Stage *stage, McPeak peak)
{
    McSite site = mc_projection_site(stage->instance->shape, &stage->instance->tree.projection,
                                     peak.u, peak.v);

    return stage_covered(stage, &site, 1);
}

static void
test_sweep_is_exact_and_partition_loses_four_slabs(void)
{
    Random random = {1};
    int lossy = 0;

    for (int round = 0; round < 12; round++)
    {
        McPoint *points = draw(&random, round);
        McRequest request = stage_request(points, POINTS, unit_box, 0);
        double best = best_box_by_trial(points, POINTS), swept = 0, found = 0, bounded = 0;
        Stage stage;

        stage_open(&stage, &request, POINTS);

        McWeighing weighing = stage_weighing(&stage, &stage.grid->exact);
        McTileTree *tree = &stage.instance->tree;
        int64_t slab = stage.grid->weight.active / 40, bound;
        McNode root;

        for (size_t tile = 0;
             tile < stage.grid->tiles.count && CHECK(mc_tree_open(tree, &weighing, tile, &root));
             tile++)
        {
            McPeak exact = mc_sweep(tree, &root), rough = mc_partition(tree, slab, &bound);

            CHECK(weight_at(&stage, exact) == stage_weight(&stage, exact.weight));
            CHECK(weight_at(&stage, rough) >= stage_weight(&stage, rough.weight));
            CHECK(exact.weight <= bound && bound <= rough.weight + 4 * slab);
            swept = fmax(swept, stage_weight(&stage, exact.weight));
            found = fmax(found, stage_weight(&stage, rough.weight));
            bounded = fmax(bounded, stage_weight(&stage, bound));
        }
        CHECK(swept == best && found <= best && best <= bounded);
        lossy += found < best;
        stage_close(&stage);
        free(points);
    }
    CHECK(lossy > 0);
}

/* Enough points that the partition is cheaper than the sweep. */
static void
test_shifting_uses_the_partition_on_heavy_cells(void)
{
    Random random = {2};
    McPoint *points = stage_scatter(&random, 20000, 2.5);
    McRequest request = stage_request(points, 20000, unit_box, 0);
    McProof proofs[2];
    TestHost host;

    host_open(&host);
    request.method = MC_METHOD_SHIFTING;
    for (int rough = 0; rough < 2; rough++)
    {
        request.eps = rough ? 0.2 : 0;

        McAnswer answer = mc_place(&host.context, &request, 1);

        proofs[rough] = answer.proof;
        mc_release(&host.context, answer.shapes);
    }
    CHECK(proofs[0].covered == proofs[0].upper_bound && proofs[1].verdict == MC_PROVEN);
    CHECK(proofs[1].covered <= proofs[0].covered && proofs[1].upper_bound > proofs[0].covered);
    CHECK(host_close(&host) == 0);
    free(points);
}

/* The exact search is checked against an independent solver by the property tests. */
static void
test_tolerant_and_fat_searches_bound_the_exact_one(void)
{
    const McTemplate shapes[] = {unit_box, unit_circle, unit_triangle};
    Random random = {3};

    for (int round = 0; round < 6; round++)
    {
        McPoint *points = stage_scatter(&random, 6000, 2);
        McRequest request = stage_request(points, 6000, shapes[round % 3], 0);
        Stage stage;

        stage_open(&stage, &request, 100);

        const McLevel *fat = mc_levels_fat(stage.call.levels, mc_fat_loss(3));
        McTileTree *tree = &stage.instance->tree;

        CHECK(fat->kind == MC_LEVEL_FAT);
        for (size_t tile = 0; tile < stage.grid->tiles.count; tile++)
        {
            McQuery query = {.weighing = stage_weighing(&stage, &stage.grid->exact),
                             .deadline = UINT64_MAX};
            McFound exact = mc_search(tree, &query, tile);

            query.tolerance = 0.1;

            McFound tolerant = mc_search(tree, &query, tile);

            query.weighing = stage_weighing(&stage, fat);
            CHECK(mc_search(tree, &query, tile).bound >= exact.weight);
            CHECK(exact.bound == exact.weight &&
                  stage_covered(&stage, &exact.site, 1) >= stage_weight(&stage, exact.weight));
            CHECK(tolerant.bound >= exact.weight &&
                  (double) tolerant.bound <= 1.1001 * (double) tolerant.weight);
        }
        stage_close(&stage);
        free(points);
    }
}

/* An ellipse, a half disc and a box with tight corners. */
static McTemplate
many_sided(int kind, McVertex vertices[200])
{
    for (int i = 0; i < 200; i++)
    {
        double angle = (kind == 1 ? 180 : 360) * MC_RADIANS * (i + 0.5) / 200, x = cos(angle),
               y = sin(angle);

        vertices[i] = kind == 2 ? (McVertex){0.1 * x + copysign(0.4, x), 0.1 * y + copysign(0.3, y)}
                                : (McVertex){0.7 * x + 0.2 * y, 0.4 * y};
    }
    return (McTemplate){.kind = MC_POLYGON, .vertices = vertices, .vertex_count = 200};
}

static McProof
place_one(const McRequest *request, McVectors vectors, bool sectors, bool fat)
{
    TestHost host;

    host_open(&host);
    host.context.widest_vectors = vectors;
    host.context.forced[MC_SECTORS] = sectors;
    host.context.disabled[MC_SECTORS] = !sectors;
    host.context.forced[MC_FAT_SINGLE] = host.context.forced[MC_FAT_POINTS] = fat;

    McAnswer answer = mc_place(&host.context, request, 1);

    CHECK((host.statistics.uses[MC_SECTORS] > 0) == sectors);
    mc_release(&host.context, answer.shapes);
    CHECK(host_close(&host) == 0);
    return answer.proof;
}

static void
test_sectors_agree_with_all_the_sides(void)
{
    Random random = {4};

    for (int round = 0; round < 9; round++)
    {
        McVertex vertices[200];
        McPoint *points = stage_scatter(&random, 600, 1.5);
        McRequest request = stage_request(points, 600, many_sided(round % 3, vertices), 0);
        McProof plain = place_one(&request, MC_VECTORS_AVX512, false, false);
        McProof quick = place_one(&request, (McVectors) (round / 3), true, false);

        CHECK(quick.covered == plain.covered && quick.upper_bound == plain.upper_bound);
        request.eps = 0.7;
        CHECK(place_one(&request, (McVectors) (round / 3), true, true).upper_bound >=
              plain.covered);
        free(points);
    }
}

static void
test_kernels_are_never_wider_than_allowed(void)
{
    for (McVectors widest = MC_VECTORS_AVX512; widest <= MC_VECTORS_PORTABLE; widest++)
    {
        McContext context = {.widest_vectors = widest};

        CHECK(mc_kernels_choose(&context)->vectors >= widest);
#if defined(__x86_64__)
        if (widest == MC_VECTORS_AVX2 && __builtin_cpu_supports("avx2"))
            CHECK(mc_kernels_choose(&context) == &mc_kernels_avx2);
#endif
    }
}

/* The best shape is just under the floor, so a tolerance on top of it would pass the floor. */
static void
test_the_tolerance_leaves_a_floor_alone(void)
{
    McPoint *points = stage_scatter(&(Random){7}, 2000, 3);
    McRequest request = stage_request(points, 2000, unit_circle, 0);
    Stage stage;

    stage_open(&stage, &request, 100);
    for (size_t tile = 0; tile < stage.grid->tiles.count; tile++)
    {
        McQuery query = {.weighing = stage_weighing(&stage, &stage.grid->exact)};

        query.floor = mc_search(stage.problem->tree, &query, tile).bound / 50 * 51;
        query.tolerance = 0.2;
        CHECK(mc_search(stage.problem->tree, &query, tile).bound <= query.floor);
    }
    stage_close(&stage);
    free(points);
}

int
main(void)
{
    RUN(test_the_tolerance_leaves_a_floor_alone);
    RUN(test_sweep_is_exact_and_partition_loses_four_slabs);
    RUN(test_shifting_uses_the_partition_on_heavy_cells);
    RUN(test_tolerant_and_fat_searches_bound_the_exact_one);
    RUN(test_sectors_agree_with_all_the_sides);
    RUN(test_kernels_are_never_wider_than_allowed);
    return check_finish();
}
