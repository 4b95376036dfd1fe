/*
 * radius.c
 *    mc_smallest_radius(): the exact solver must fall short of the share below the lower bound, and
 *    a recount must reach it at the radius and at no less.
 */
#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "cells.h"
#include "check.h"
#include "host.h"
#include "recount.h"
#include "ruled.h"

#define A_HAIR 1e-8

static Coverable coverable;

/* Whole weights, since GLPK would overlook a light point beside a heavy one. Returns a share. */
static double
draw_question(Instance *instance, int points)
{
    static const double shares[] = {1, 1, 1, 0.9, 0.75, 0.5, 0.07};

    draw_shape(instance, MC_CIRCLE);
    draw_points(instance, points);
    for (size_t i = 0; i < instance->request.points.count; i++)
        instance->points[i].weight = random_integer(&instance->random, i == 0, 4);
    use_points(instance, instance->points, instance->request.points.count);
    draw_sites(instance);
    if (instance->request.candidates && instance->request.candidate_count == 0)
        instance->request.candidates = NULL;
    instance->m = random_integer(&instance->random, instance->request.existing_count == 0, 4);
    ask_forced[MC_RADIUS_SAMPLE] = random_integer(&instance->random, 0, 3) == 0;
    ask_disabled[MC_RADIUS_CORE] = random_integer(&instance->random, 0, 3) == 0;
    return RANDOM_ELEMENT(&instance->random, shares);
}

static double
recount_at(McRequest request, McView rows, const McAnswer *circles, double radius)
{
    McPlaced shapes[OPTIMUM_MOST_POINTS];

    request.shape.radius = radius;
    for (size_t i = 0; i < circles->count; i++)
        shapes[i] = (McPlaced){.outline = {circles->shapes[i].outline.center, .radius = radius}};
    return recount(&request, rows, shapes, circles->count);
}

/* `rival` is a request about the unmerged rows, whose placements are all allowed. */
static McRadiusAnswer
judge(const Instance *instance, McRequest rival, double share)
{
    McRequest request = instance->request;
    McRadiusAnswer answer = ask_smallest_radius(&request, instance->m, share);
    double target = share * rival.points.total_weight * (1 - 1e-12);
    double leeway = request.shape.kind == MC_CAP ? 1e-6 : 0;

    request.shape.radius = answer.radius;
    CHECK((int64_t) answer.circles.count <= instance->m);
    CHECK(recount_at(request, rival.points, &answer.circles, answer.radius + leeway) >= target);
    CHECK(answer.circles.proof.covered >= target);
    CHECK((answer.circles.proof.verdict == MC_PROVEN) ==
          ((1 - fmax(request.eps, 1e-6)) * answer.radius <= answer.least_radius));
    if (answer.radius > 0)
        audit_shapes(&request, rival.points, &answer.circles);
    if (answer.radius > 0 && !request.points.extents)
        CHECK_THAT(recount_at(request, rival.points, &answer.circles,
                              answer.radius * (1 - A_HAIR) - leeway) < target,
                   "these centres need less than %.17g", answer.radius);
    if (answer.least_radius > 0)
    {
        rival.shape.radius = answer.least_radius * (1 - A_HAIR);
        coverable_find(&coverable, &rival, OPTIMUM_TIE);
        CHECK_THAT(optimum(&coverable, instance->m) < target,
                   "less than the least radius of %.17g covers %g", answer.least_radius, share);
    }
    if (request.rules.inside || request.rules.outside)
        audit_rules(&request, &answer.circles);
    free(answer.circles.shapes);
    return answer;
}

static void
in_the_plane(Instance *instance)
{
    double share = draw_question(instance, 20);

    CHECK(judge(instance, instance->request, share).circles.proof.verdict == MC_PROVEN);
}

static void
with_little_work(Instance *instance)
{
    double share = draw_question(instance, 40);

    draw_forced(instance);
    instance->request.effort = random_integer(&instance->random, 0, 1) ? 0 : 1e-3;
    (void) judge(instance, instance->request, share);
}

static void
on_the_earth(Instance *instance)
{
    double share = draw_question(instance, 12);

    do
    {
        draw_points(instance, 12);
        for (size_t i = 0; i < instance->request.points.count; i++)
            instance->points[i].weight = 1;
        use_points(instance, instance->points, instance->request.points.count);
        instance->request.candidates = NULL;
        instance->request.existing_count = instance->request.candidate_count = 0;
        draw_earth(instance, instance->m % 2);
    } while (instance->request.shape.radius > 2e5);
    instance->m = MC_MAX(instance->m, 1);
    instance->request.eps = fmax(instance->request.eps, 0.01);
    CHECK(judge(instance, instance->request, share).circles.proof.verdict == MC_PROVEN);
}

static void
in_cells(Instance *instance)
{
    static const double sizes[] = {0.1, 0.3, 1};
    static Cells cells;
    double share = draw_question(instance, 30);
    McRequest rows = instance->request;

    instance->request.points =
        merge_into_cells(rows.points, RANDOM_ELEMENT(&instance->random, sizes), &cells);
    instance->request.effort = 0.01;
    (void) judge(instance, rows, share);
}

/* The rival has only the places of a lattice that the regions allow. */
static void
in_regions(Instance *instance)
{
    static Ruled ruled;
    static McVertex lattice[33 * 33];
    double share = draw_question(instance, 12);
    McRequest rival = instance->request;

    draw_regions(&ruled, instance, 0);
    instance->request.candidates = NULL;
    instance->request.candidate_count = rival.candidate_count = 0;
    instance->request.eps = fmax(instance->request.eps, 0.01);
    instance->request.effort = 0.01;
    rival.candidates = lattice;
    for (int i = 0; i < 33 * 33; i++)
    {
        lattice[rival.candidate_count] =
            (McVertex){(i % 33 - 16) / 5.1, (floor(i / 33.0) - 16) / 5.1};
        rival.candidate_count += ruled_allows(&instance->request, lattice[rival.candidate_count]);
    }
    if (rival.candidate_count > 0)
        (void) judge(instance, rival, share);
}

/* Cells are rectangles in degrees, and chords fall short of the arcs across them. */
static void
in_cells_on_the_earth(Instance *instance)
{
    static Cells cells;
    double share = draw_question(instance, 24);

    instance->request.candidates = NULL;
    instance->request.candidate_count = instance->request.existing_count = 0;
    instance->m = MC_MAX(instance->m, 1);
    for (size_t i = 0; i < instance->request.points.count; i++)
        instance->points[i] = (McPoint){3 * instance->points[i].x, 3 * instance->points[i].y, 1};
    use_points(instance, instance->points, instance->request.points.count);
    instance->request.shape =
        (McTemplate){.kind = MC_CAP, .equatorial_radius = 6371000, .polar_radius = 6371000};

    McRequest rows = instance->request;

    instance->request.points = merge_into_cells(rows.points, 2, &cells);
    instance->request.effort = 0.003;
    (void) judge(instance, rows, share);
}

static void
ask_for_all(McContext *context, void *argument)
{
    const Instance *instance = argument;

    (void) mc_smallest_radius(context, &instance->request, instance->m, 1);
}

static void
refuses_when_no_centre_is_allowed(Instance *instance)
{
    TestHost host;

    (void) draw_question(instance, 8);
    instance->request.existing_count = instance->request.candidate_count = 0;
    instance->request.candidates = instance->m % 2 ? instance->candidates : NULL;
    instance->request.rules.inside = instance->m == 2 ? &(McRegion){0} : NULL;
    instance->m %= 4;
    host_open(&host);
    CHECK(host_try(&host, ask_for_all, instance) == HOST_FAILED);
    CHECK_THAT(host.fault == MC_FAULT_ARGUMENT, "%s", host.message);
    host_close(&host);
}

static void
every_technique_was_judged(void)
{
    CHECK(ask_uses[MC_RADIUS_SAMPLE] > 0 && ask_uses[MC_RADIUS_CORE] > 0 &&
          ask_uses[MC_CARRIED_CENTERS] > 0);
}

int
main(void)
{
    RUN_PROPERTY(in_the_plane, 150);
    RUN_PROPERTY(with_little_work, 60);
    RUN_PROPERTY(on_the_earth, 20);
    RUN_PROPERTY(in_cells, 160);
    RUN_PROPERTY(in_cells_on_the_earth, 12);
    RUN_PROPERTY(in_regions, 30);
    RUN_PROPERTY(refuses_when_no_centre_is_allowed, 12);
    if (!getenv("ONLY") && !getenv("COUNT"))
        RUN(every_technique_was_judged);
    return check_finish();
}
