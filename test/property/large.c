/*
 * large.c
 *    Inputs too large for the exact solver, built so that something is still known about them.
 */
#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "judge.h"

#define MOST_POINTS 20000
#define MOST_ISLANDS 40
#define ISLAND_POINTS 12

static Coverable coverable;
static McPoint points[MOST_POINTS];

static McProof
audit_place(const Instance *instance, double reachable)
{
    const McRequest *request = &instance->request;
    McAnswer answer = ask_place(request, instance->m);

    audit_shapes(request, request->points, &answer);
    audit_proof(request, request->points, answer.proof, reachable);
    free(answer.shapes);
    return answer.proof;
}

/* No shape joins two islands, so the optimum is the best way to share the shapes among them. */
static void
islands(Instance *instance)
{
    double best[2 * MOST_ISLANDS + 1] = {0};
    int count = random_integer(&instance->random, 2, MOST_ISLANDS);
    size_t used = 0;

    instance->m = random_integer(&instance->random, 1, 2 * count);
    instance->request.method = (McMethod) random_integer(&instance->random, 0, MC_METHOD_SHIFTING);
    for (int island = 0; island < count; island++)
    {
        double own[ISLAND_POINTS + 1] = {0};

        draw_points(instance, ISLAND_POINTS);
        coverable_find(&coverable, &instance->request, OPTIMUM_TIE);
        for (int k = 1; k <= ISLAND_POINTS; k++)
            own[k] = k > (int) coverable.count ? own[k - 1] : optimum(&coverable, k);
        for (int64_t m = instance->m; m > 0; m--)
            for (int k = 1; k <= MC_MIN(m, ISLAND_POINTS); k++)
                best[m] = fmax(best[m], best[m - k] + own[k]);
        for (size_t i = 0; i < instance->request.points.count; i++)
        {
            points[used] = instance->points[i];
            points[used++].x += 41.125 * island;
        }
    }
    use_points(instance, points, used);
    audit_place(instance, best[instance->m]);
}

/*
 * Each point becomes a cloud of hundreds with the same weight in all. A shape that is smaller by
 * the clouds' width, and covers some of the points, covers their whole clouds at its full size.
 */
static void
clouds(Instance *instance)
{
    McRequest *request = &instance->request;
    size_t count = request->points.count, each = MOST_POINTS / OPTIMUM_MOST_POINTS;
    double reach = ldexp(1, -random_integer(&instance->random, 3, 12));

    request->eps = fmax(request->eps, 0.05);
    draw_shape(instance, random_integer(&instance->random, 0, 1) ? MC_BOX : MC_CIRCLE);
    coverable_find(&coverable, request, OPTIMUM_TIE);

    double reachable = optimum(&coverable, instance->m);

    for (size_t i = 0; i < count * each; i++)
    {
        points[i] = instance->points[i % count];
        points[i].x += random_real(&instance->random, -reach, reach);
        points[i].y += random_real(&instance->random, -reach, reach);
        points[i].weight /= (double) each;
    }
    if (request->shape.kind == MC_BOX)
    {
        request->shape.width += 2 * reach;
        request->shape.height += 2 * reach;
    }
    else
        request->shape.radius += 1.5 * reach;
    use_points(instance, points, count * each);
    audit_place(instance, reachable);
}

/* Whatever one run covers, no other run's bound may be below it. */
static void
runs_agree_on_towns(Instance *instance)
{
    static const McMethod methods[] = {MC_METHOD_GREEDY, MC_METHOD_SHIFTING, MC_METHOD_AUTO};
    McRequest *request = &instance->request;
    size_t count = (size_t) random_integer(&instance->random, 1000, MOST_POINTS);
    double covered = 0, bound = INFINITY;

    for (size_t i = 0; i < count; i++)
    {
        McPoint town = instance->points[i % request->points.count];

        points[i].x = 4 * town.x + random_normal(&instance->random) / 2;
        points[i].y = 4 * town.y + random_normal(&instance->random) / 2;
        points[i].weight = town.weight;
    }
    use_points(instance, points, count);
    draw_sites(instance);
    request->effort = 0.01;
    for (size_t i = 0; i < sizeof methods / sizeof *methods; i++)
    {
        request->method = methods[i];

        McProof proof = audit_place(instance, covered);

        covered = fmax(covered, proof.covered);
        bound = fmin(bound, proof.upper_bound);
        CHECK(at_most(covered, bound));
    }
    judge_repeatable(instance, points);
}

int
main(void)
{
    RUN_PROPERTY(islands, 20);
    RUN_PROPERTY(clouds, 20);
    RUN_PROPERTY(runs_agree_on_towns, 8);
    return check_finish();
}
