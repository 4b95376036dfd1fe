/*
 * planted.c
 *    Covers of points too many for an exact solver, where some number of shapes is known to
 * suffice.
 */
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "instance.h"
#include "recount.h"

#define PLANTED 25
#define POINTS (PLANTED * 40)

static McPoint points[POINTS];

/* The points are drawn from within shapes that overlap, with weights over six orders. */
static void
plant(Instance *instance)
{
    Random *random = &instance->random;
    McRequest *request = &instance->request;
    McView one = {.count = 1, .total_weight = 1};

    for (size_t shape = 0; shape < PLANTED; shape++)
    {
        McVertex center = {random_real(random, 0, 14), random_real(random, 0, 14)};
        McOutline outline = outline_at(&request->shape, center);

        for (size_t i = shape; i < POINTS; i += PLANTED)
        {
            do
            {
                points[i] = (McPoint){center.x + random_real(random, -3, 3),
                                      center.y + random_real(random, -3, 3), 1};
                one.points = &points[i];
            } while (recount_gain(&request->shape, &outline, one, NULL) == 0);
            points[i].weight = pow(10, random_real(random, -3, 3));
        }
    }
    use_points(instance, points, POINTS);
}

static void
planted_covers(Instance *instance)
{
    static const double shares[] = {1, 1, 0.999, 0.99};
    McRequest *request = &instance->request;
    double share = RANDOM_ELEMENT(&instance->random, shares);

    plant(instance);
    request->eps = 0;
    request->effort = 0.005;

    McAnswer answer = ask_fewest(request, share);

    audit_shapes(request, request->points, &answer);
    CHECK(at_most(share * request->points.total_weight, answer.proof.covered));
    CHECK_THAT(answer.count <= PLANTED, "%zu shapes", answer.count);
    CHECK(answer.fewest_possible <= (int64_t) answer.count &&
          answer.fewest_possible >= (int64_t) answer.count * 2 / 3);
    free(answer.shapes);
}

/* Greedy leaves slivers, and so needs half as many again. */
static void
a_square_is_tiled(Instance *instance)
{
    for (size_t i = 0; i < POINTS; i++)
        points[i] = (McPoint){random_real(&instance->random, 0, 12),
                              random_real(&instance->random, 0, 4), 1};
    use_points(instance, points, POINTS);
    instance->request.shape = (McTemplate){.kind = MC_BOX, .width = 3, .height = 1};
    instance->request.effort = 0;

    McAnswer answer = ask_fewest(&instance->request, 1);

    CHECK(answer.count == 16 && answer.proof.covered == POINTS);
    free(answer.shapes);
}

/* A circle with the radius of a pixel holds five, and those crosses tile the plane. */
static void
a_raster_is_packed(Instance *instance)
{
    for (size_t i = 0; i < 900; i++)
        points[i] = (McPoint){(double) (i % 30) / 8, floor((double) i / 30) / 8, 1};
    use_points(instance, points, 900);
    instance->request.shape = (McTemplate){.kind = MC_CIRCLE, .radius = 0.125};
    instance->request.eps = 0.01;
    instance->request.effort = 0.04;
    ask_forced[MC_PACKINGS] = true;

    McAnswer answer = ask_place(&instance->request, 150);

    CHECK_THAT(answer.proof.verdict == MC_PROVEN, "%g of 750", answer.proof.covered);
    free(answer.shapes);
}

int
main(void)
{
    RUN_PROPERTY(planted_covers, 12);
    RUN_PROPERTY(a_square_is_tiled, 3);
    RUN_PROPERTY(a_raster_is_packed, 1);
    return check_finish();
}
