/*
 * raster.c
 *    The raster's ceilings, by themselves and within the search.
 */
#include <math.h>
#include <stdlib.h>

#include "check.h"
#include "oracle/raster.h"
#include "points/grid/coarse.h"
#include "oracle/search.h"
#include "stage.h"

#define EVEN_POINTS 12000
#define RIM_POINTS 24

/* The weight of the spots within `gap` of a shape at (u, v), as the kernels measure it. */
static int32_t
weigh_at(const McTileTree *tree, double u, double v, float gap)
{
    McLanes lanes = {.at = {{(float) u}, {(float) v}}};
    int32_t weights[MC_LANES];

    tree->oracle->kernels->weigh(&tree->metric, tree->spots, tree->count, &lanes, gap, weights);
    return weights[0];
}

/* Tries each square from its corners, its middle and a random centre. */
static void
check_ceilings(Random *random, McTileTree *tree, int side)
{
    const double unit = 1.0 / MC_RASTER_SQUARES;
    bool valid = true, tight = true;
    McCeilings ceilings;

    if (!CHECK(mc_raster_draw(tree, side, &ceilings)))
        return;
    for (int row = 0; row < MC_RASTER_SQUARES; row++)
        for (int column = 0; column < MC_RASTER_SQUARES; column++)
        {
            double u = column * unit - 0.5, v = row * unit - 0.5;
            int32_t ceiling = ceilings.at[row][column];
            float gap = (float) (1.5 * (unit / 2 + 1.5 / side));

            for (int corner = 0; corner < 4; corner++)
                valid &=
                    weigh_at(tree, u + (corner & 1) * unit, v + (corner >> 1) * unit, 0) <= ceiling;
            valid &= weigh_at(tree, u + random_real(random, 0, unit),
                              v + random_real(random, 0, unit), 0) <= ceiling;
            tight &= tree->weighing.level->spread[0] ||
                     ceiling <= weigh_at(tree, u + unit / 2, v + unit / 2, gap);
        }
    CHECK(valid);
    CHECK(tight);
}

/* With so few points, one that a ceiling misses is not made up for by another. */
static void
test_ceilings_hold_for_every_centre(void)
{
    const McTemplate shapes[] = {unit_box, unit_circle, unit_triangle};
    Random random = {1};

    for (int round = 0; round < 18; round++)
    {
        McPoint *points = stage_scatter(&random, 60, 2);
        bool fat = round / 3 % 2;

        for (size_t i = 0; fat && i < 60; i++)
            points[i] = (McPoint){points[i % 12].x + random_real(&random, 0, 0.015),
                                  points[i % 12].y + random_real(&random, 0, 0.015), 1};

        McRequest request = stage_request(points, 60, shapes[round % 3], 0);
        Stage stage;

        stage_open(&stage, &request, 60);

        McLevel merged = mc_coarse_create(stage.grid, MC_LEVEL_FAT, 5, NULL);
        McWeighing weighing = stage_weighing(&stage, fat ? &merged : &stage.grid->exact);
        McTileTree *tree = &stage.instance->tree;
        McNode root;

        CHECK(!fat || merged.count < 60);
        for (size_t tile = 0; tile < stage.grid->tiles.count; tile++)
            if (CHECK(mc_tree_open(tree, &weighing, tile, &root)))
                check_ceilings(&random, tree, 32 << round / 6);
        mc_level_release(stage.context, &merged);
        stage_close(&stage);
        free(points);
    }
}

static void
test_wide_spreads_are_refused(void)
{
    Random random = {2};
    McPoint *points = stage_scatter(&random, 500, 1);
    McRequest request = stage_request(points, 500, unit_circle, 0);
    McCeilings ceilings;
    McNode root;
    Stage stage;

    stage_open(&stage, &request, 100);

    McWeighing weighing = stage_weighing(&stage, mc_levels_fat(stage.call.levels, mc_fat_loss(1)));

    CHECK(mc_tree_open(&stage.instance->tree, &weighing, 0, &root));
    CHECK(!mc_raster_draw(&stage.instance->tree, 32, &ceilings));
    stage_close(&stage);
    free(points);
}

/* A point of the shape's boundary, from its centre and a little inside. */
static McVertex
on_rim(const McTemplate *shape, int number)
{
    double angle = 2 * M_PI * number / RIM_POINTS, x = cos(angle), y = sin(angle);
    double factor = 0.4999999 / (shape->kind == MC_BOX ? fmax(fabs(x), fabs(y)) : 1);

    return (McVertex){x * factor, y * factor};
}

/* Heavy points on the rim of one shape, among even ones: only that very centre beats the floor. */
static void
test_search_finds_a_needle_in_even_weight(void)
{
    Random random = {3};

    for (int round = 0; round < 16; round++)
    {
        McPoint *points = stage_scatter(&random, EVEN_POINTS, 4);
        McTemplate shape = round % 2 ? unit_box : unit_circle;
        McVertex center = {random_real(&random, 1.5, 2.5), random_real(&random, 1.5, 2.5)};

        for (int i = 0; i < RIM_POINTS; i++)
            points[i] = (McPoint){center.x + on_rim(&shape, i).x, center.y + on_rim(&shape, i).y,
                                  round % 4 < 2 ? 80 : 80.1};

        McRequest request = stage_request(points, EVEN_POINTS, shape, 0);
        int64_t found = 0, bound = 0;
        Stage stage;

        stage_open(&stage, &request, 100);

        McSite site = mc_shape_site(stage.instance->shape, center);
        double planted = stage_covered(&stage, &site, 1);
        McQuery query = {.weighing = stage_weighing(&stage, &stage.grid->exact),
                         .floor = (int64_t) ldexp(planted - 1, stage.instance->terms.scale),
                         .deadline = UINT64_MAX};

        for (size_t tile = 0; tile < stage.grid->tiles.count; tile++)
        {
            McFound best = mc_search(&stage.instance->tree, &query, tile);

            found = MC_MAX(found, best.weight);
            bound = MC_MAX(bound, best.bound);
        }
        CHECK(stage.instance->tree.pixels != NULL);
        CHECK(stage_weight(&stage, found) >= planted && bound == found);
        stage_close(&stage);
        free(points);
    }
}

int
main(void)
{
    RUN(test_ceilings_hold_for_every_centre);
    RUN(test_wide_spreads_are_refused);
    RUN(test_search_finds_a_needle_in_even_weight);
    return check_finish();
}
