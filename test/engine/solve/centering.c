/*
 * centering.c
 *    Moving a shape to the middle of its points.
 */
#include <stdlib.h>

#include "check.h"
#include "oracle/outline.h"
#include "recount.h"
#include "solve/primal/centering.h"
#include "stage.h"

/* Whether the shape, made a little smaller, still holds every corner of the extents. */
static bool
has_margin(const McTemplate *shape, McOutline outline, const McExtent *extents, size_t count)
{
    bool inside = true;

    outline.radius *= 0.999;
    outline.scale *= 0.999;
    for (size_t i = 0; i < 4 * count; i++)
        inside &= outline_contains(shape, &outline, mc_extent_corner(&extents[i / 4], (int) i % 4));
    return inside;
}

/* The search takes a merged point for more than its extent, and must be moved with that in mind. */
static void
test_shapes_over_merged_points_are_centred(void)
{
    const McVertex diamond[] = {{0.6, 0}, {0, 0.7}, {-0.6, 0.1}, {0, -0.5}};
    const McTemplate shapes[] = {
        unit_circle,
        {.kind = MC_CAP, .radius = 55e3, .equatorial_radius = 6378137, .polar_radius = 6356752.3},
        {.kind = MC_POLYGON, .vertices = diamond, .vertex_count = 4}};
    Random random = {5};

    for (int kind = 0; kind < 3; kind++)
    {
        int whole = 0, cramped = 0;

        for (int round = 0; round < 200; round++)
        {
            McPoint *points = stage_scatter(&random, 3, 0.8);
            McRequest request = stage_request(points, 3, shapes[kind], 0);
            McExtent extents[3];

            for (int i = 0; i < 3; i++)
                extents[i] = (McExtent){points[i].x, points[i].y - 0.2 * (i == 0), points[i].x,
                                        points[i].y + 0.2 * (i == 0)};
            request.points.extents = extents;

            /* Only where a smaller shape covers all is there a margin to be had. */
            McVertex vertices[4];
            McRequest smaller = request;
            TestHost host;

            for (int i = 0; i < 4; i++)
                vertices[i] = (McVertex){0.98 * diamond[i].x, 0.98 * diamond[i].y};
            smaller.shape.radius *= 0.98;
            smaller.shape.vertices = vertices;
            if (stage_proof(&smaller, 1).covered == request.points.total_weight)
            {
                host_open(&host);
                whole++;
                cramped +=
                    !has_margin(&request.shape,
                                mc_place(&host.context, &request, 1).shapes[0].outline, extents, 3);
                (void) host_close(&host);
            }
            free(points);
        }
        CHECK_THAT(whole > 20 && cramped == 0, "shape %d: %d of %d", kind, cramped, whole);
    }
}

static McSite
centred(Stage *stage, McSite site, bool filtering)
{
    stage->context->disabled[MC_HULL_FILTER] = !filtering;
    mc_scan_claims(stage->problem->oracle, stage->grid, &site, stage->problem->scan);
    CHECK(mc_center(stage->problem, &site, stage->problem->scan, NULL));
    return site;
}

/* A strip pins a shape along one axis only, and a town that ends inside it along neither. */
static void
test_the_outermost_give_the_middle_of_all_the_points(void)
{
    const McTemplate shapes[] = {
        unit_circle,
        unit_box,
        unit_triangle,
        {.kind = MC_CAP, .radius = 55e3, .equatorial_radius = 6378137, .polar_radius = 6356752.3}};
    Random random = {6};

    for (int round = 0; round < 12; round++)
    {
        McPoint *points = stage_scatter(&random, 6000, 2);
        McRequest request = stage_request(points, 6000, shapes[round % 4], 0);
        Stage stage;

        for (size_t i = 0; round >= 4 && i < 6000; i++)
        {
            points[i].x = 0.8 + points[i].x * (fabs(points[i].y - 1) < 0.1 ? 0.3 : 0.2);
            points[i].y = round >= 8 ? 0.6 + 0.4 * points[i].y : points[i].y;
        }
        stage_open(&stage, &request, 100);
        for (int trial = 0; trial < 20; trial++)
        {
            McVertex center = {trial % 2 ? 1 : random_real(&random, 0.8, 1.2),
                               random_real(&random, 0.8, 1.2)};
            McSite site = mc_shape_site(stage.instance->shape, center);
            McVertex quick = centred(&stage, site, true).center;
            McVertex slow = centred(&stage, site, false).center;

            CHECK_THAT(hypot(quick.x - slow.x, quick.y - slow.y) < 1e-7, "round %d", round);
        }
        CHECK(stage.host.statistics.uses[MC_HULL_FILTER] > 10);
        stage_close(&stage);
        free(points);
    }
}

int
main(void)
{
    RUN(test_shapes_over_merged_points_are_centred);
    RUN(test_the_outermost_give_the_middle_of_all_the_points);
    return check_finish();
}
