/*
 * scan.c
 *    Screening a dense cell's blocks must not change what a scan finds.
 */
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "stage.h"

#define POINTS 8000
#define CORNERS 40

static void
compare_scans(Stage *stage, const McLevel *level, const McSite *site, McRule rule)
{
    McScan scans[2] = {{0}, {0}};

    for (int plain = 0; plain < 2; plain++)
    {
        stage->context->disabled[MC_BLOCK_EXTENTS] = plain;
        mc_scan(stage->problem->oracle, stage->grid, level, site, rule, &scans[plain]);
    }
    stage->context->disabled[MC_BLOCK_EXTENTS] = false;
    CHECK(scans[0].count == scans[1].count &&
          (scans[0].count == 0 ||
           memcmp(scans[0].blocks, scans[1].blocks, scans[0].count * sizeof(McBlock)) == 0));
    mc_release(stage->context, scans[0].blocks);
    mc_release(stage->context, scans[1].blocks);
}

/* On the lattice, whole sides of blocks lie on the boundary. */
static void
test_blocks_change_no_scan(void)
{
    static McExtent extents[POINTS];
    McVertex corners[CORNERS];
    const McTemplate shapes[] = {
        unit_box,
        unit_circle,
        unit_triangle,
        {.kind = MC_POLYGON, .vertices = corners, .vertex_count = CORNERS},
        {.kind = MC_CAP, .radius = 55e3, .equatorial_radius = 6378137, .polar_radius = 6356752.3}};
    Random random = {1};

    for (int i = 0; i < CORNERS; i++)
        corners[i] = (McVertex){0.6 * cos(i * 9 * MC_RADIANS), 0.4 * sin(i * 9 * MC_RADIANS)};
    for (int round = 0; round < 15; round++)
    {
        McPoint *points = stage_scatter(&random, POINTS, 1.5);
        McRequest request = stage_request(points, POINTS, shapes[round % 5], 0);
        bool lattice = round / 5 == 1;
        Stage stage;

        for (size_t i = 0; i < POINTS; i++)
        {
            double half = random_real(&random, 0, 0.03);
            McPoint *point = &points[i];

            if (lattice)
                *point =
                    (McPoint){floor(point->x * 64) / 64, floor(point->y * 64) / 64, point->weight};
            extents[i] = (McExtent){point->x - half, point->y - half / 2, point->x + half,
                                    point->y + half / 2};
        }
        request.points.extents = round / 5 == 2 ? extents : NULL;
        stage_open(&stage, &request, 100);

        const McLevel *levels[] = {&stage.grid->exact, mc_levels_sketch(stage.call.levels, 5),
                                   mc_levels_fat(stage.call.levels, mc_fat_loss(5))};

        for (int trial = 0; trial < 120; trial++)
        {
            McPoint at = points[random_integer(&random, 0, POINTS - 1)];
            McSite site = mc_shape_site(stage.instance->shape, (McVertex){at.x, at.y});

            compare_scans(
                &stage, levels[trial % 3], &site,
                (McRule){trial % 2 ? MC_INSIDE : MC_TOUCH, trial % 5 < 2 ? 0.05F : 0, false, NULL});
        }
        CHECK(stage.host.statistics.uses[MC_BLOCK_EXTENTS] > 0);
        stage_close(&stage);
        free(points);
    }
}

int
main(void)
{
    RUN(test_blocks_change_no_scan);
    return check_finish();
}
