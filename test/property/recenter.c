/*
 * recenter.c
 *    mc_recenter(), against a recount and a lattice of other places for each centre.
 */
#include "solve/circles/recenter.h"

#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "cells.h"
#include "check.h"
#include "host.h"
#include "recount.h"
#include "ruled.h"

/* The lattice has this many steps to a radius. No place on it may save more than this part. */
#define STEPS 12
#define SAVING_MOST 0.005

typedef struct Plan
{
    McVertex centers[2 * MOST_SITES]; /* the existing ones come last */
    size_t count;
    McRecentered sites[MOST_SITES];
} Plan;

typedef struct Trip
{
    size_t site;
    double length;
} Trip;

static double
distance(const McTemplate *shape, McVertex center, McPoint point)
{
    return shape->kind == MC_CAP ? earth_distance(shape, center, (McVertex){point.x, point.y})
                                 : hypot(center.x - point.x, center.y - point.y);
}

static double
rim_of(const McTemplate *shape)
{
    return shape->radius * (1 + ROUNDING) + (shape->kind == MC_CAP ? 1e-6 : 0);
}

static Trip
nearest(const McRequest *request, const Plan *plan, McPoint point)
{
    Trip trip = {0, INFINITY};

    for (size_t i = 0; i < plan->count + request->existing_count; i++)
        if (distance(&request->shape, plan->centers[i], point) < trip.length)
            trip = (Trip){i, distance(&request->shape, plan->centers[i], point)};
    return trip;
}

static Plan
given_plan(const McRequest *request)
{
    Plan plan = {.count = request->candidate_count};

    for (size_t i = 0; i < plan.count + request->existing_count; i++)
        plan.centers[i] =
            i < plan.count ? request->candidates[i] : request->existing[i - plan.count];
    return plan;
}

static Plan
recentered(const McRequest *request, double margin)
{
    Plan plan = given_plan(request);
    TestHost host;

    host_open(&host);

    McRecentered *sites = mc_recenter(&host.context, request, margin, NULL);

    for (size_t i = 0; i < plan.count; i++)
        plan.centers[i] = (plan.sites[i] = sites[i]).outline.center;
    mc_release(&host.context, sites);
    CHECK(host_close(&host) == 0);
    return plan;
}

/* Off the points' lattice, so that no point has two nearest centres at first. */
static void
draw_plan(Instance *instance)
{
    draw_shape(instance, MC_CIRCLE);
    draw_sites(instance);
    instance->request.existing_count = MC_MIN(instance->request.existing_count, 2);
    for (int64_t i = 0; i < instance->m; i++)
    {
        McPoint near = instance->points[(size_t) i % instance->request.points.count];

        instance->candidates[i].x = near.x + random_real(&instance->random, -0.5, 0.5);
        instance->candidates[i].y = near.y + random_real(&instance->random, -0.5, 0.5);
    }
    instance->request.candidates = instance->candidates;
    instance->request.candidate_count = (size_t) instance->m;
}

/* Returns the weighted trips of the points that were covered at first: before, and after. */
static McVertex
judge_points(const McRequest *request, const Plan *after, double margin)
{
    Plan before = given_plan(request);
    double radius = request->shape.radius, hair = rim_of(&request->shape) - radius;
    McVertex trips = {0, 0};

    for (size_t i = 0; i < request->points.count; i++)
    {
        McPoint point = request->points.points[i];
        double old = nearest(request, &before, point).length;
        double new = nearest(request, after, point).length;

        if (point.weight == 0 || old > radius)
            continue;
        CHECK_THAT(new <= radius + hair, "point %zu is lost", i);
        CHECK_THAT(old > radius - margin - hair || new <= radius - margin + hair,
                   "point %zu has lost its margin", i);
        trips = (McVertex){trips.x + point.weight * old, trips.y + point.weight * new};
    }
    return trips;
}

/* A point that two centres are equally near to may be either's, and excuses both. */
static void
judge_figures(const McRequest *request, const Plan *plan)
{
    for (size_t site = 0; site < plan->count; site++)
    {
        double load = 0, sum = 0, most = 0;
        bool tied = false;

        for (size_t i = 0; i < request->points.count; i++)
        {
            McPoint point = request->points.points[i];
            Trip trip = nearest(request, plan, point);

            if (point.weight == 0 || trip.length > rim_of(&request->shape))
                continue;
            for (size_t other = 0; other < plan->count + request->existing_count; other++)
                tied |= other != trip.site && (other == site || trip.site == site) &&
                        distance(&request->shape, plan->centers[other], point) <=
                            trip.length + rim_of(&request->shape) - request->shape.radius;
            load += trip.site == site ? point.weight : 0;
            sum += trip.site == site ? point.weight * trip.length : 0;
            most = fmax(most, trip.site == site ? trip.length : 0);
        }

        double hair = rim_of(&request->shape) - request->shape.radius;

        CHECK_THAT(tied || (fabs(plan->sites[site].load - load) <= ROUNDING * load &&
                            fabs(plan->sites[site].mean_distance * load - sum) <= hair * load &&
                            fabs(plan->sites[site].max_distance - most) <= hair),
                   "site %zu has the load %g and the longest trip %g", site, load, most);
    }
}

static bool
is_allowed(const McRequest *request, const Plan *plan, size_t site, McVertex center)
{
    for (size_t other = 0; other < plan->count; other++)
        if (other != site && ruled_clash(request, center, plan->centers[other]))
            return false;
    return ruled_allows(request, center);
}

/* The trips of a site's points to a place, or infinity if it loses one. */
static double
trips_to(const McRequest *request, const Trip *trips, size_t site, McVertex center)
{
    double sum = 0;

    for (size_t i = 0; i < request->points.count; i++)
    {
        McPoint point = request->points.points[i];

        if (point.weight == 0 || trips[i].site != site || trips[i].length > rim_of(&request->shape))
            continue;

        double length = distance(&request->shape, center, point);

        sum += length > rim_of(&request->shape) ? INFINITY : point.weight * length;
    }
    return sum;
}

/* It may stop short for the sake of the points that it covered at first, if it has gained others.
 */
static void
judge_lattice(const McRequest *request, const Plan *plan)
{
    Plan before = given_plan(request);
    Trip trips[OPTIMUM_MOST_POINTS];
    double all = 0, saving = 0, step = request->shape.radius / STEPS;

    for (size_t i = 0; i < request->points.count; i++)
    {
        trips[i] = nearest(request, plan, request->points.points[i]);
        if (trips[i].length <= rim_of(&request->shape) &&
            nearest(request, &before, request->points.points[i]).length > request->shape.radius)
            return;
    }
    for (size_t site = 0; site < plan->count; site++)
    {
        double own = trips_to(request, trips, site, plan->centers[site]), least = own;

        for (int i = -STEPS; i <= STEPS; i++)
            for (int j = -STEPS; j <= STEPS; j++)
            {
                McVertex center = {plan->centers[site].x + i * step,
                                   plan->centers[site].y + j * step};
                double sum = trips_to(request, trips, site, center);

                least = sum < least && is_allowed(request, plan, site, center) ? sum : least;
            }
        all += own;
        saving += own - least;
    }
    CHECK_THAT(saving <= SAVING_MOST * all, "a lattice saves %g of %g", saving, all);
}

static void
judge(const McRequest *request)
{
    Plan plan = recentered(request, 0);
    McVertex trips = judge_points(request, &plan, 0);

    CHECK_THAT(trips.y <= trips.x * (request->shape.kind == MC_CAP ? 1 + 1e-4 : 1 + ROUNDING),
               "the trips have gone from %g to %g", trips.x, trips.y);
    judge_figures(request, &plan);
    if (request->shape.kind == MC_CAP)
        return;
    for (size_t site = 0; site < plan.count; site++)
        CHECK_THAT(is_allowed(request, &plan, site, plan.centers[site]), "site %zu breaks a rule",
                   site);
    judge_lattice(request, &plan);
}

static void
in_the_plane(Instance *instance)
{
    draw_plan(instance);
    judge(&instance->request);
}

static void
on_the_earth(Instance *instance)
{
    draw_plan(instance);
    draw_earth(instance, instance->m % 2);
    judge(&instance->request);
}

static void
under_rules(Instance *instance)
{
    static Ruled ruled;
    McRequest *request = &instance->request;
    Plan kept = {0};

    draw_plan(instance);
    draw_regions(&ruled, instance, 0);
    request->rules.min_distance = random_integer(&instance->random, 0, 3) / 4.0;
    for (size_t i = 0; i < request->candidate_count; i++)
        if (is_allowed(request, &kept, SIZE_MAX, request->candidates[i]))
            kept.centers[kept.count++] = request->candidates[i];
    request->candidates = kept.centers;
    request->candidate_count = kept.count;
    judge(request);
}

/* If one circle's points fit in the smaller circle, they must end in it. */
static void
with_a_margin(Instance *instance)
{
    McRequest *request = &instance->request;

    draw_plan(instance);

    double margin = request->shape.radius * random_real(&instance->random, 0.01, 0.5);
    Plan plan = recentered(request, margin);

    (void) judge_points(request, &plan, margin);
    judge_figures(request, &plan);
    for (size_t i = 0; i < request->points.count; i++)
    {
        double turn = random_real(&instance->random, 0, 7),
               out = (request->shape.radius - margin) * 0.99;

        instance->points[i] = (McPoint){out * cos(turn), out * sin(turn), (double) (1 + i * i)};
    }
    use_points(instance, instance->points, request->points.count);
    instance->candidates[0] = (McVertex){margin, 0};
    request->candidate_count = 1;
    request->existing_count = 0;
    CHECK(recentered(request, margin).sites[0].max_distance <= request->shape.radius - margin);
}

/* The rows of a cell that was covered whole must stay covered. */
static void
in_cells(Instance *instance)
{
    static Cells cells;
    McRequest *request = &instance->request;

    draw_plan(instance);
    request->existing_count = 0;
    request->points = merge_into_cells(request->points, 0.3, &cells);

    McEvaluation before = ask_evaluate(request);
    Plan plan = recentered(request, 0);
    double load = 0;

    request->candidates = plan.centers;

    McEvaluation after = ask_evaluate(request);

    for (size_t i = 0; i < plan.count; i++)
        load += plan.sites[i].load;
    CHECK(at_most(before.covered, after.covered) && at_most(load, after.covered) &&
          at_most(after.covered, load));
    free(before.sites);
    free(after.sites);
}

int
main(void)
{
    RUN_PROPERTY(in_the_plane, 200);
    RUN_PROPERTY(on_the_earth, 40);
    RUN_PROPERTY(under_rules, 100);
    RUN_PROPERTY(with_a_margin, 60);
    RUN_PROPERTY(in_cells, 60);
    return check_finish();
}
