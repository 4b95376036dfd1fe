/*
 * earth.c
 *    Circles on the Earth, at the places where longitude and latitude misbehave.
 */
#include <math.h>

#include "audit.h"
#include "check.h"
#include "judge.h"
#include "recount.h"

static const McVertex destinations[] = {{0, 90}, {77, -90}, {180, 0}, {-180, 62}, {-3, 51}};

/* Rotates the sphere so that longitude 0, latitude 0 goes to a destination. */
static McVertex
rotate(McVertex place, const void *destination)
{
    Vector from = vector_of_place(place), up = vector_of_place(*(const McVertex *) destination);
    Vector east = vector_of_place((McVertex){((const McVertex *) destination)->x + 90, 0});

    return place_of_vector(
        vector_mix(1, vector_mix(from.x, up, from.y, east), from.z, vector_cross(up, east)));
}

static void
rotation_keeps_the_optimum(Instance *instance)
{
    instance->request.eps = 0;
    draw_sites(instance);
    draw_earth(instance, false);

    double covered = judge_place(instance).covered;

    move_instance(instance, rotate, &RANDOM_ELEMENT(&instance->random, destinations));

    double rotated = judge_place(instance).covered;

    CHECK_THAT(fabs(rotated - covered) <= 2 * ROUNDING * covered,
               "the optimum %.17g becomes %.17g when rotated", covered, rotated);
}

static void
any_method_anywhere(Instance *instance, bool flattened)
{
    instance->request.method = (McMethod) random_integer(&instance->random, 0, MC_METHOD_GREEDY);
    draw_sites(instance);
    draw_earth(instance, flattened);
    move_instance(instance, rotate, &RANDOM_ELEMENT(&instance->random, destinations));
    judge_place(instance);
}

static void
sphere(Instance *instance)
{
    any_method_anywhere(instance, false);
}

static void
spheroid(Instance *instance)
{
    any_method_anywhere(instance, true);
}

static void
default_effort_is_enough(Instance *instance)
{
    instance->request.effort = 1;
    draw_earth(instance, random_integer(&instance->random, 0, 1));
    CHECK(judge_place(instance).verdict == MC_PROVEN);
}

int
main(void)
{
    RUN_PROPERTY(rotation_keeps_the_optimum, 80);
    RUN_PROPERTY(sphere, 80);
    RUN_PROPERTY(spheroid, 60);
    RUN_PROPERTY(default_effort_is_enough, 40);
    return check_finish();
}
