/*
 * easier.c
 *    Bounds against the answers to easier questions, which needs no exact solver and so no limit on
 *    size. The points lie on decimal lattices that the shapes fit exactly, often far from the
 * origin.
 */
#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "instance.h"
#include "recount.h"

#define MOST_POINTS 3000

/* More than moving the points rounds them, as a fraction of the smallest shape. */
#define ROUNDING_SHARE 1e-5

static McPoint points[MOST_POINTS];
static McVertex centers[MOST_POINTS];

/* The double nearest to a number of millionths. */
static double
decimal(double value)
{
    return round(value * 1e6) / 1e6;
}

/* Returns the lattice's step. `centers` gets a place on the lattice of half steps near each point.
 */
static double
draw_decimal(Instance *instance)
{
    static const McVertex origins[] = {
        {0, 0}, {431200.5, 5411000.2}, {-13627361.1, 4544761.9}, {151.2, -33.9}, {0, 9e8}};
    static const double steps[] = {0.1, 0.7, 2.4, 0.0022};
    static const int counts[] = {4, 12, 40, 40, 300, MOST_POINTS};
    Random *random = &instance->random;
    McVertex origin = RANDOM_ELEMENT(random, origins);
    double step = RANDOM_ELEMENT(random, steps),
           size = decimal(step * random_integer(random, 1, 4));
    int count = RANDOM_ELEMENT(random, counts), side = 1 + (int) (1.5 * sqrt(count));
    McTemplate *shape = &instance->request.shape;

    for (int i = 0; i < count; i++)
    {
        int column = random_integer(random, 0, side), row = random_integer(random, 0, side);

        points[i] = (McPoint){decimal(origin.x + column * step), decimal(origin.y + row * step),
                              random_integer(random, 1, 3)};
        centers[i].x = decimal(points[i].x + random_integer(random, -2, 2) * step / 2);
        centers[i].y = decimal(points[i].y + random_integer(random, -2, 2) * step / 2);
    }
    use_points(instance, points, (size_t) count);
    for (int i = 0; i < 4; i++)
        instance->vertices[i] = (McVertex){(i == 1 || i == 2) * size, (i >= 2) * size};
    *shape = (McTemplate){.kind = shape->kind,
                          .width = size,
                          .height = size,
                          .radius = size / 2,
                          .vertices = instance->vertices,
                          .vertex_count = shape->kind == MC_POLYGON ? 4 : 0,
                          .contains = outline_contains};
    if (shape->kind == MC_POLYGON && random_integer(random, 0, 1))
        shape->vertex_count = 3;
    instance->request.effort = 0.001;
    instance->m = random_integer(random, 0, 1) ? 1 : random_integer(random, 2, 2 + count / 30);
    if (random_integer(random, 0, 1))
        draw_forced(instance);
    return step;
}

static void
resize_shape(Instance *instance, double factor)
{
    McTemplate *shape = &instance->request.shape;

    shape->width *= factor;
    shape->height *= factor;
    shape->radius *= factor;
    for (size_t i = 0; i < shape->vertex_count; i++)
        instance->vertices[i] =
            (McVertex){instance->vertices[i].x * factor, instance->vertices[i].y * factor};
}

/* What the engine's answer covers, by this test's own count. */
static double
witness(const McRequest *request, int64_t m)
{
    McAnswer answer = ask_place(request, m);
    double covered = recount(request, request->points, answer.shapes, answer.count);

    CHECK(covered == answer.proof.covered);
    free(answer.shapes);
    return covered;
}

/* One of the ways to get a bound must allow for a weight that m shapes are known to reach. */
static void
check_some_bound(Instance *instance, int64_t m, double reachable)
{
    McRequest request = instance->request;
    int way = random_integer(&instance->random, 0, 5);

    if (way <= MC_METHOD_GREEDY)
    {
        request.method = (McMethod) way;

        McAnswer answer = ask_place(&request, m);

        audit_proof(&request, request.points, answer.proof, reachable);
        free(answer.shapes);
    }
    else if (way == 3)
    {
        McCurve curve = ask_curve(&request, m);

        audit_proof(&request, request.points, curve.entries[curve.count - 1], reachable);
        free(curve.entries);
    }
    else if (way == 4)
    {
        McAnswer answer = ask_fewest(&request, reachable / request.points.total_weight);

        CHECK(answer.fewest_possible <= m);
        free(answer.shapes);
    }
    else
    {
        McCertificate certificate = ask_certificate(&request, m);

        CHECK(at_most(reachable, certificate.proof.upper_bound));
        free(certificate.points);
    }
}

static double
cover_from_given_centres(const Instance *instance)
{
    McRequest given = instance->request;

    given.candidates = centers;
    given.candidate_count = given.points.count;
    return witness(&given, instance->m);
}

static void
given_centres(Instance *instance)
{
    (void) draw_decimal(instance);
    check_some_bound(instance, instance->m, cover_from_given_centres(instance));
}

/* The bound is no excuse: what fits in decimals is also covered, and so can be proven. */
static void
exact_fits_are_covered(Instance *instance)
{
    McRequest *request = &instance->request;

    (void) draw_decimal(instance);
    instance->m = 1;
    request->eps = 0;
    request->effort = INFINITY;

    McAnswer answer = ask_place(request, 1);

    audit_shapes(request, request->points, &answer);
    CHECK(answer.proof.verdict == MC_PROVEN);
    CHECK(answer.proof.covered >= cover_from_given_centres(instance));
    free(answer.shapes);
}

static void
fewer_shapes(Instance *instance)
{
    (void) draw_decimal(instance);
    check_some_bound(instance, instance->m + 1, witness(&instance->request, instance->m));
}

static void
smaller_shapes(Instance *instance)
{
    (void) draw_decimal(instance);

    double reachable = witness(&instance->request, instance->m);

    resize_shape(instance, random_real(&instance->random, 1.001, 1.1));
    check_some_bound(instance, instance->m, reachable);
}

static void
translation(Instance *instance)
{
    double step = draw_decimal(instance), reachable = witness(&instance->request, instance->m);
    McPoint first = points[0];
    McVertex shift = {random_real(&instance->random, -9, 9) * step,
                      random_real(&instance->random, -9, 9) * step};

    for (size_t i = 0; i < instance->request.points.count; i++)
        points[i] = (McPoint){points[i].x - first.x + shift.x, points[i].y - first.y + shift.y,
                              points[i].weight};

    /* Where they were, an outline could grow by some ulps. */
    resize_shape(instance, 1 + ROUNDING_SHARE + 1e-14 * (fabs(first.x) + fabs(first.y)) / step);
    check_some_bound(instance, instance->m, reachable);
}

/* Powers of two scale exactly. */
static void
scaling(Instance *instance)
{
    double factor = ldexp(1, random_integer(&instance->random, -300, 300));
    double heavier = ldexp(1, random_integer(&instance->random, -300, 300));

    (void) draw_decimal(instance);

    double reachable = witness(&instance->request, instance->m);

    for (size_t i = 0; i < instance->request.points.count; i++)
        points[i] =
            (McPoint){points[i].x * factor, points[i].y * factor, points[i].weight * heavier};
    use_points(instance, points, instance->request.points.count);
    resize_shape(instance, factor);
    check_some_bound(instance, instance->m, reachable * heavier);
}

int
main(void)
{
    RUN_PROPERTY(given_centres, 200);
    RUN_PROPERTY(exact_fits_are_covered, 150);
    RUN_PROPERTY(fewer_shapes, 40);
    RUN_PROPERTY(smaller_shapes, 40);
    RUN_PROPERTY(translation, 60);
    RUN_PROPERTY(scaling, 60);
    return check_finish();
}
