/*
 * program.c
 *    A variable for each site, each trip, and each level at which a demand can be served.
 */
#include "program.h"

#include <glpk.h>
#include <stdlib.h>

#define TERMS_MOST (QUESTION_SITES * QUESTION_DEMANDS + 1)

/* GLPK counts from 1. */
typedef struct Row
{
    int count, columns[TERMS_MOST];
    double values[TERMS_MOST];
} Row;

static void
put(Row *row, int column, double value)
{
    row->columns[++row->count] = column;
    row->values[row->count] = value;
}

/* Empties the row. */
static void
add_row(glp_prob *program, Row *row, double least, double most)
{
    int number = glp_add_rows(program, 1);

    glp_set_mat_row(program, number, row->count, row->columns, row->values);
    glp_set_row_bnds(program, number,
                     least == most  ? GLP_FX
                     : isinf(least) ? (isinf(most) ? GLP_FR : GLP_UP)
                     : isinf(most)  ? GLP_LO
                                    : GLP_DB,
                     least, most);
    row->count = 0;
}

static int
add_column(glp_prob *program, double least, double most, bool whole, double cost)
{
    int column = glp_add_cols(program, 1);

    glp_set_col_kind(program, column, whole ? GLP_IV : GLP_CV);
    glp_set_col_bnds(program, column, least == most ? GLP_FX : GLP_DB, least, most);
    glp_set_obj_coef(program, column, cost);
    return column;
}

static void
add_sites(glp_prob *program, const McLocationRequest *request, const bool *open)
{
    bool costs = request->goal == MC_GOAL_TOTAL_COST || request->goal == MC_GOAL_CHEAPEST;
    static Row count, budget;

    for (int site = 0; site < request->trips.site_count; site++)
    {
        bool fresh = !request->existing[site];

        (void) add_column(program, open ? open[site] : !fresh, open ? open[site] : 1, true,
                          fresh * (costs ? request->costs[site] : request->goal == MC_GOAL_FEWEST));
        put(&count, site + 1, fresh);
        put(&budget, site + 1, fresh * request->costs[site]);
    }
    add_row(program, &count, -INFINITY, fmin((double) request->m, QUESTION_SITES));
    add_row(program, &budget, -INFINITY, request->budget);
    for (int i = 0; i < request->quota_count; i++)
    {
        for (int j = 0; j < request->quotas[i].count; j++)
            put(&count, request->quotas[i].sites[j] + 1, 1);
        add_row(program, &count, request->quotas[i].least,
                MC_MIN(request->quotas[i].most, QUESTION_SITES));
    }
}

/* For any goal but the longest trip. */
static double
solve(const McLocationRequest *request, const bool *open, double duty)
{
    const McTrips *trips = &request->trips;
    bool travels = request->goal == MC_GOAL_MEDIAN || request->goal == MC_GOAL_TOTAL_COST;
    double penalty = isfinite(request->penalty) ? request->penalty : 0, offset = 0;
    static Row loads[QUESTION_SITES], served, own, link;
    glp_prob *program = glp_create_prob();
    glp_iocp settings;

    add_sites(program, request, open);
    for (int demand = 0; demand < trips->demand_count; demand++)
    {
        double weight = trips->weights[demand];

        for (int trip = mc_first_trip(trips, demand);
             trip < trips->ends[demand] && trips->distances[trip] <= request->within; trip++)
        {
            int column = add_column(program, 0, 1, !request->split,
                                    travels * weight * trips->distances[trip]);

            put(&own, column, 1);
            put(&loads[trips->sites[trip]], column, weight);
            put(&link, column, 1);
            put(&link, trips->sites[trip] + 1, -1);
            add_row(program, &link, -INFINITY, 0);
        }
        for (int level = 0; level < (request->busy > 0 ? trips->site_count : 1); level++)
        {
            double worth = request->goal == MC_GOAL_COVERAGE
                               ? (1 - request->busy) * pow(request->busy, level)
                               : penalty;
            int column = add_column(program, 0, 1, request->times > 1, -weight * worth);

            put(&own, column, -request->times);
            if (level == 0)
                put(&served, column, weight);
        }
        add_row(program, &own, 0, 0);
        offset += weight * penalty;
    }
    add_row(program, &served, duty, INFINITY);
    for (int site = 0; site < trips->site_count; site++)
    {
        bool limited = request->capacities && isfinite(request->capacities[site]);

        put(&loads[site], site + 1, limited ? -request->capacities[site] : 0);
        add_row(program, &loads[site], -INFINITY, limited ? 0 : INFINITY);
    }
    glp_init_iocp(&settings);
    settings.presolve = GLP_ON;
    settings.msg_lev = GLP_MSG_OFF;
    settings.tol_int = 1e-8;
    settings.tol_obj = 1e-10;

    int status = glp_intopt(program, &settings);
    double optimum = status == 0 && glp_mip_status(program) == GLP_OPT
                         ? fabs(glp_mip_obj_val(program) + offset)
                         : NAN;

    if (status != 0 && status != GLP_ENOPFS)
        abort();
    glp_delete_prob(program);
    return optimum;
}

double
program_optimum(const McLocationRequest *request)
{
    McLocationRequest probe = *request;
    double least = NAN, impossible = -1;

    if (request->goal != MC_GOAL_CENTER)
        return solve(request, NULL, question_duty(request));
    for (int trip = -1; trip < request->trips.trip_count; trip++)
    {
        probe.within = trip < 0 ? 0 : request->trips.distances[trip];
        if (probe.within > request->within || probe.within >= least || probe.within <= impossible)
            continue;
        *(isnan(solve(&probe, NULL, question_duty(request))) ? &impossible : &least) = probe.within;
    }
    return least;
}

double
program_most_served(const McLocationRequest *request, const bool *open)
{
    McLocationRequest coverage = *request;

    coverage.goal = MC_GOAL_COVERAGE;
    coverage.penalty = INFINITY;
    return solve(&coverage, open, 0);
}

double
program_least_travel(const McLocationRequest *request, const bool *open, double served)
{
    McLocationRequest median = *request;

    median.goal = MC_GOAL_MEDIAN;
    median.penalty = INFINITY;
    return solve(&median, open, served);
}
