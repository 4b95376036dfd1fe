/*
 * stage.c
 *    Opening a job without running it.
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
    McRequest request = {
        .points = {count, points, NULL, 0}, .shape = shape, .eps = eps, .effort = INFINITY};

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
    mc_job_start(&stage->job, stage->context, &stage->request, (McScreening){most, false, true});
    stage->solver = mc_job_solver(&stage->job, (size_t) most);
    stage->problem = &stage->solver->problem;
    stage->grid = stage->problem->grid;
}

void
stage_close(Stage *stage)
{
    mc_job_finish(&stage->job, stage->solver);
    CHECK(host_close(&stage->host) == 0);
}

double
stage_weight(const Stage *stage, int64_t weight)
{
    return ldexp((double) weight, -stage->job.scale);
}

McWeighing
stage_weighing(const Stage *stage, const McLevel *level)
{
    return (McWeighing){stage->grid, level, level->weights, NULL, MC_TOUCH, false};
}

double
stage_covered(Stage *stage, const McSite *sites, size_t count)
{
    McCover cover = mc_cover_create(stage->problem, &stage->grid->exact, sites, count);

    mc_cover_release(&cover);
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
