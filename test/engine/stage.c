/*
 * stage.c
 *    Opening a call without running it.
 */
#include "stage.h"

#include <stdlib.h>

#include "check.h"

static const McVertex triangle[] = {{0, 0}, {1, 0.25}, {0.25, 1}};

const McTemplate unit_box = {.kind = MC_BOX, .width = 1, .height = 1};
const McTemplate unit_circle = {.kind = MC_CIRCLE, .radius = 0.5};
const McTemplate unit_triangle = {.kind = MC_POLYGON, .vertices = triangle, .vertex_count = 3};

McRequest
stage_request(const McPoint *points, size_t count, McTemplate shape, double eps)
{
    McRequest request = {.points = {.count = count, .points = points},
                         .shape = shape,
                         .eps = eps,
                         .effort = INFINITY};

    for (size_t i = 0; i < count; i++)
        request.points.total_weight += points[i].weight;
    return request;
}

void
stage_open(Stage *stage, const McRequest *request, int64_t most)
{
    host_open(&stage->host);
    stage->context = &stage->host.context;
    stage->request = *request;
    mc_call_open(&stage->call, stage->context, &stage->request,
                 (McScreening){most, 0, true, false});
    stage->instance = &stage->call.instance;
    stage->record = mc_call_start(&stage->call, most);
    stage->problem = &stage->instance->problem;
    stage->grid = stage->problem->grid;
}

void
stage_close(Stage *stage)
{
    mc_call_close(&stage->call);
    CHECK(host_close(&stage->host) == 0);
}

double
stage_weight(const Stage *stage, int64_t weight)
{
    return mc_weight(&stage->instance->terms, weight);
}

McWeighing
stage_weighing(const Stage *stage, const McLevel *level)
{
    return mc_problem_weighing(stage->problem, level, MC_TOUCH);
}

double
stage_covered(Stage *stage, const McSite *sites, size_t count)
{
    McPlacement cover = mc_placement_create(stage->problem, &stage->grid->exact, sites, count);

    mc_placement_release(&cover);
    return stage_weight(stage, cover.covered);
}

McPoint *
stage_scatter(Random *random, size_t count, double side)
{
    McPoint *points = malloc(count * sizeof *points);

    if (!points)
        abort();
    for (size_t i = 0; i < count; i++)
    {
        points[i].x = random_real(random, 0, side);
        points[i].y = random_real(random, 0, side);
        points[i].weight = random_integer(random, 1, 9);
    }
    return points;
}

McProof
stage_proof(const McRequest *request, int64_t m)
{
    TestHost host;

    host_open(&host);

    McAnswer answer = mc_place(&host.context, request, m);

    mc_release(&host.context, answer.shapes);
    CHECK(host_close(&host) == 0);
    return answer.proof;
}
