/*
 * place.c
 *    mc_place() in the plane, against the exact solver.
 */
#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "judge.h"
#include "recount.h"

static void
proves_anywhere(Instance *instance)
{
    draw_offset(instance);
    CHECK(judge_place(instance).verdict == MC_PROVEN);
}

static void
boxes(Instance *instance)
{
    draw_shape(instance, MC_BOX);
    proves_anywhere(instance);
}

static void
circles(Instance *instance)
{
    draw_shape(instance, MC_CIRCLE);
    proves_anywhere(instance);
}

static void
polygons(Instance *instance)
{
    draw_shape(instance, MC_POLYGON);
    proves_anywhere(instance);
}

static void
existing(Instance *instance)
{
    draw_existing(instance);
    proves_anywhere(instance);
}

static void
candidates(Instance *instance)
{
    draw_candidates(instance);
    proves_anywhere(instance);
}

static void
existing_and_candidates(Instance *instance)
{
    draw_existing(instance);
    candidates(instance);
}

static void
shifting(Instance *instance)
{
    instance->request.method = MC_METHOD_SHIFTING;
    draw_sites(instance);
    proves_anywhere(instance);
}

static void
greedy(Instance *instance)
{
    instance->request.method = MC_METHOD_GREEDY;
    draw_sites(instance);
    draw_offset(instance);
    judge_place(instance);
}

/* The recipe for the worst accumulations rests on this. */
static void
greedy_takes_the_best_shape_each_time(Instance *instance)
{
    static Coverable coverable;
    McRequest request = instance->request;

    request.method = MC_METHOD_GREEDY;
    request.eps = 0;

    McAnswer answer = ask_place(&request, instance->m);
    bool taken[OPTIMUM_MOST_POINTS] = {false};
    double total = request.points.total_weight;

    for (size_t rank = 0; rank < answer.count; rank++)
    {
        coverable_find(&coverable, &instance->request, OPTIMUM_TIE);
        CHECK_THAT(optimum(&coverable, 1) <= answer.shapes[rank].gain + ROUNDING * total,
                   "shape %zu is not the best that is left", rank + 1);
        recount_take(&request.shape, &answer.shapes[rank].outline, instance->request.points, taken);
        for (size_t i = 0; i < request.points.count; i++)
            instance->points[i].weight *= !taken[i];
        use_points(instance, instance->points, request.points.count);
    }
    free(answer.shapes);
}

static void
default_effort_is_enough(Instance *instance)
{
    instance->request.effort = 1;
    proves_anywhere(instance);
}

static void
more_effort_is_no_worse(Instance *instance)
{
    static const double efforts[] = {0, 1e-6, 1e-5, 1e-4, 1e-3, INFINITY};
    double covered = 0;

    instance->request.method =
        random_integer(&instance->random, 0, 3) ? MC_METHOD_AUTO : MC_METHOD_SHIFTING;
    draw_sites(instance);
    for (size_t i = 0; i < sizeof efforts / sizeof *efforts; i++)
    {
        instance->request.effort = efforts[i];

        McProof proof = judge_place(instance);

        CHECK_THAT(at_most(covered, proof.covered), "effort %g covers %.17g, and less effort %.17g",
                   efforts[i], proof.covered, covered);
        covered = proof.covered;
    }
}

static void
huge_m_covers_everything(Instance *instance)
{
    McRequest *request = &instance->request;

    request->eps = 0;
    instance->m = INT32_MAX;
    draw_offset(instance);

    McAnswer answer = ask_place(request, instance->m);

    audit_shapes(request, request->points, &answer);
    audit_proof(request, request->points, answer.proof, request->points.total_weight);
    free(answer.shapes);
}

/* How much of a box's or a circle's size its points need, if it stands at `center`. */
static double
spread(const McRequest *request, const McOutline *outline, McVertex center)
{
    const McTemplate *shape = &request->shape;
    double most = 0;

    for (size_t i = 0; i < request->points.count; i++)
    {
        McPoint point = request->points.points[i];
        double x = fabs(point.x - center.x), y = fabs(point.y - center.y);

        if (point.weight > 0 && outline_contains(shape, outline, (McVertex){point.x, point.y}))
            most = fmax(most, shape->kind == MC_BOX ? 2 * fmax(x / shape->width, y / shape->height)
                                                    : hypot(x, y) / shape->radius);
    }
    return most;
}

/* The spread is convex in the centre, so the widest margin is where no small step helps. */
static void
one_shape_is_centred(Instance *instance)
{
    const McRequest *request = &instance->request;

    instance->m = 1;
    draw_shape(instance, random_integer(&instance->random, 0, 1) ? MC_BOX : MC_CIRCLE);

    McAnswer answer = ask_place(request, 1);

    for (int direction = 0; answer.count > 0 && direction < 44; direction++)
    {
        const McOutline *outline = &answer.shapes[0].outline;
        McVertex moved = {outline->center.x + cos(direction) / 512,
                          outline->center.y + sin(direction) / 512};
        double needed = spread(request, outline, outline->center);

        CHECK(needed <= spread(request, outline, moved) + 1e-5);
        if (request->shape.kind == MC_CIRCLE && needed < 1 - ROUNDING)
            CHECK(outline->radius == request->shape.radius);
    }
    free(answer.shapes);
}

static void
order_and_vectors_do_not_matter(Instance *instance)
{
    McRequest *request = &instance->request;

    request->method = (McMethod) random_integer(&instance->random, 0, MC_METHOD_GREEDY);
    request->effort = random_integer(&instance->random, 0, 1) ? 1 : 1e-5;
    draw_sites(instance);
    draw_offset(instance);
    judge_repeatable(instance, instance->points);
}

int
main(void)
{
    RUN_PROPERTY(boxes, 200);
    RUN_PROPERTY(circles, 200);
    RUN_PROPERTY(polygons, 150);
    RUN_PROPERTY(existing, 100);
    RUN_PROPERTY(candidates, 150);
    RUN_PROPERTY(existing_and_candidates, 150);
    RUN_PROPERTY(shifting, 150);
    RUN_PROPERTY(greedy, 100);
    RUN_PROPERTY(greedy_takes_the_best_shape_each_time, 100);
    RUN_PROPERTY(default_effort_is_enough, 50);
    RUN_PROPERTY(more_effort_is_no_worse, 40);
    RUN_PROPERTY(huge_m_covers_everything, 50);
    RUN_PROPERTY(one_shape_is_centred, 100);
    RUN_PROPERTY(order_and_vectors_do_not_matter, 100);
    return check_finish();
}
