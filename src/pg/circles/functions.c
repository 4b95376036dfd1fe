/*
 * functions.c
 *    The two functions that are about circles only: maxcov_smallest_radius and maxcov_recenter.
 */
#include "postgres.h"

#include "base/digits.h"
#include "pg/report.h"
#include "pg/request.h"
#include "pg/rows.h"
#include "solve/circles/radius.h"
#include "solve/circles/recenter.h"

typedef struct Solved
{
    const MaxcovAdapter *adapter;
    MaxcovRequest request;
    McRadiusAnswer smallest;
    McRecentered *sites;
} Solved;

static void
put_circle(MaxcovRow *row, const Solved *solved, const McOutline *outline)
{
    const McTemplate *shape = &solved->request.engine.shape;
    int32 srid = solved->request.layout.srid;

    maxcov_put_if(row, "center", outline ? solved->adapter->make_center(outline->center, srid) : 0,
                  outline);
    maxcov_put_if(row, "shape", outline ? solved->adapter->make_shape(shape, outline, srid) : 0,
                  outline);
}

/* If no new circle is needed, one row without a circle carries the radius. */
static void
fill_radius_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Solved *solved = answer;
    const McAnswer *circles = &solved->smallest.circles;
    bool is_circle = number < circles->count;
    McPlaced placed = is_circle ? circles->shapes[number]
                                : (McPlaced){.candidate = -1, .covered = circles->proof.covered};
    bool is_listed = placed.candidate >= 0;

    maxcov_put_if(row, "rank", Int32GetDatum((int32) number + 1), is_circle);
    put_circle(row, solved, is_circle ? &placed.outline : NULL);
    maxcov_put_if(row, "candidate",
                  Int32GetDatum(is_listed ? solved->request.subscripts[placed.candidate] : 0),
                  is_listed);
    maxcov_put_if(row, "weight", Float8GetDatum(placed.weight), is_circle);
    maxcov_put_if(row, "gain", Float8GetDatum(placed.gain), is_circle);
    maxcov_put(row, "covered", Float8GetDatum(placed.covered));
    maxcov_put_proof(row, &circles->proof, solved->request.engine.points.total_weight);
    maxcov_put(row, "radius", Float8GetDatum(solved->smallest.radius));
    maxcov_put(row, "least_radius", Float8GetDatum(solved->smallest.least_radius));
}

static MaxcovRows
smallest_radius(const MaxcovCall *call)
{
    int64 m = maxcov_read_count(call, "m");
    double share = maxcov_read_number(call, "share");
    Solved *solved = palloc0(sizeof(Solved));
    const McRequest *request = &solved->request.engine;

    solved->adapter = call->adapter;
    if (!maxcov_read_request(call, &solved->request))
        return (MaxcovRows){0};
    solved->smallest = mc_smallest_radius(call->context, request, m, share);
    maxcov_report_proof(
        &solved->smallest.circles.proof, Max(request->eps, MC_RADIUS_EPS_LEAST), true,
        psprintf("It found a radius of %s, and at least %s is needed.",
                 MC_DIGITS(solved->smallest.radius), MC_DIGITS(solved->smallest.least_radius)));
    return (MaxcovRows){Max(solved->smallest.circles.count, 1), fill_radius_row, solved};
}

static void
fill_site_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Solved *solved = answer;
    const McRecentered *site = &solved->sites[number];

    maxcov_put(row, "site", Int32GetDatum(solved->request.subscripts[number]));
    put_circle(row, solved, &site->outline);
    maxcov_put(row, "load", Float8GetDatum(site->load));
    maxcov_put_if(row, "mean_distance", Float8GetDatum(site->mean_distance), site->load > 0);
    maxcov_put_if(row, "max_distance", Float8GetDatum(site->max_distance), site->load > 0);
}

static MaxcovRows
recenter(const MaxcovCall *call)
{
    double margin = maxcov_read_number(call, "margin");
    Solved *solved = palloc0(sizeof(Solved));

    solved->adapter = call->adapter;
    if (!maxcov_read_request(call, &solved->request))
        return (MaxcovRows){0};
    solved->sites =
        mc_recenter(call->context, &solved->request.engine, margin, solved->request.subscripts);
    return (MaxcovRows){solved->request.engine.candidate_count, fill_site_row, solved};
}

MAXCOV_FOR_POINT_TYPES(smallest_radius, maxcov_next_row, smallest_radius)
MAXCOV_FOR_POINT_TYPES(recenter, maxcov_next_row, recenter)
