/*
 * locate.c
 *    maxcov_locate: which arguments go with which goal, and the rows of the answer.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "base/digits.h"
#include "pg/report.h"
#include "pg/rows.h"
#include "pg/trips/ids.h"
#include "pg/trips/json.h"
#include "pg/trips/value.h"

typedef struct Goal
{
    const char *name;
    bool needs_limit; /* m or a budget */
    bool takes_share, takes_penalty, takes_times, takes_busy;
} Goal;

static const Goal goals[] = {
    [MC_GOAL_COVERAGE] = {"coverage", .needs_limit = true, .takes_times = true, .takes_busy = true},
    [MC_GOAL_MEDIAN] = {"median", .needs_limit = true, .takes_penalty = true},
    [MC_GOAL_TOTAL_COST] = {"total_cost", .takes_penalty = true},
    [MC_GOAL_CENTER] = {"center", .needs_limit = true, .takes_share = true, .takes_times = true},
    [MC_GOAL_FEWEST] = {"fewest", .takes_share = true, .takes_times = true},
    [MC_GOAL_CHEAPEST] = {"cheapest", .takes_share = true, .takes_times = true},
};

typedef struct Located
{
    McStoredTrips stored;
    McLocation location;
} Located;

static McLocationGoal
read_goal(const MaxcovCall *call)
{
    const char *name = TextDatumGetCString(maxcov_argument(call, "goal"));

    for (size_t goal = 0; goal < lengthof(goals); goal++)
        if (pg_strcasecmp(name, goals[goal].name) == 0)
            return (McLocationGoal) goal;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unrecognized goal \"%s\"", name),
            errhint("The goals are \"coverage\", \"median\", \"total_cost\", \"center\", "
                    "\"fewest\" and \"cheapest\"."));
}

/* NULL is no limit. */
static double
read_limit(const MaxcovCall *call, const char *name)
{
    return maxcov_is_given(call, name) ? maxcov_read_number(call, name) : INFINITY;
}

static void
require_use(bool is_taken, const char *name, const Goal *goal, const char *takers)
{
    if (!is_taken)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s does not apply to the goal \"%s\"", name, goal->name),
                errhint("It is for %s.", takers));
}

/* `times` and `busy` each say how a demand is spread over its sites, and so does the other. */
static void
refuse_with_backup(const McLocationRequest *request, bool has_other, const char *other)
{
    if (has_other && (request->times > 1 || request->busy > 0))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s cannot be used with %s", request->times > 1 ? "times" : "busy", other));
}

/* All that does not depend on the trips. An argument at its default goes with any goal. */
static McLocationRequest
read_question(const MaxcovCall *call)
{
    McLocationRequest request = {.goal = read_goal(call)};
    const Goal *goal = &goals[request.goal];

    request.m = maxcov_is_given(call, "m") ? maxcov_read_count(call, "m") : PG_INT64_MAX;
    request.budget = read_limit(call, "budget");
    request.within = read_limit(call, "within");
    request.share = maxcov_read_number(call, "share");
    request.penalty = read_limit(call, "penalty");
    request.split = maxcov_read_flag(call, "split", true);
    request.busy = maxcov_read_number(call, "busy");
    request.eps = maxcov_read_number(call, "eps");
    request.effort = maxcov_read_number(call, "effort");

    double times = DatumGetFloat8(maxcov_argument(call, "times"));

    if (!(times >= 1 && times <= PG_INT32_MAX && times == floor(times)))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("times must be a positive integer, not %s", MC_DIGITS(times)));
    request.times = (int32) times;
    require_use(goal->takes_share || request.share == 1, "share", goal,
                "\"center\", \"fewest\" and \"cheapest\"");
    require_use(goal->takes_penalty || !maxcov_is_given(call, "penalty"), "penalty", goal,
                "\"median\" and \"total_cost\"");
    require_use(goal->takes_times || request.times == 1, "times", goal,
                "\"coverage\", \"center\", \"fewest\" and \"cheapest\"");
    require_use(goal->takes_busy || request.busy == 0, "busy", goal, "\"coverage\"");
    refuse_with_backup(&request, request.times > 1 && request.busy > 0, "busy");
    refuse_with_backup(&request, !request.split, "split => false");
    if (goal->needs_limit && !maxcov_is_given(call, "m") && !maxcov_is_given(call, "budget"))
        ereport(
            ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("the goal \"%s\" needs m or budget", goal->name),
            errhint("Pass m => the most sites, budget => the most that they may cost, or both."));
    return request;
}

static McName
name_of(const McStoredTrips *stored, bool is_site, int32 number)
{
    return mc_name_at(is_site ? &stored->site_names : &stored->demand_names, (size_t) number);
}

static const char *
show_id(const void *stored, bool is_site, int32_t number)
{
    return maxcov_show_name(name_of(stored, is_site, number));
}

static void
put_id(MaxcovRow *row, const McStoredTrips *stored, bool is_site, int32 number)
{
    maxcov_put_if(row, is_site ? "site" : "demand",
                  number == MC_NOBODY ? 0 : maxcov_text_of_name(name_of(stored, is_site, number)),
                  number != MC_NOBODY);
}

static void
fill_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Located *own = answer;
    const McAssignment *assignment = &own->location.rows[number];

    put_id(row, &own->stored, true, assignment->site);
    put_id(row, &own->stored, false, assignment->demand);
    maxcov_put(row, "amount", Float8GetDatum(assignment->amount));
    maxcov_put_if(row, "distance", Float8GetDatum(assignment->distance),
                  assignment->site != MC_NOBODY && assignment->demand != MC_NOBODY);
    maxcov_put(row, "objective", Float8GetDatum(own->location.objective));
    maxcov_put(row, "bound", Float8GetDatum(own->location.bound));
    maxcov_put(row, "proven", BoolGetDatum(own->location.verdict == MC_PROVEN));
}

static MaxcovRows
locate(const MaxcovCall *call)
{
    McLocationRequest request = read_question(call);
    double capacity = read_limit(call, "capacity");

    ((MaxcovHost *) call->context->host_data)->has_objective = true;
    call->context->progress_covered = NAN;
    if (!maxcov_is_given(call, "trips"))
        return (MaxcovRows){0};

    Located *own = palloc(sizeof(Located));

    own->stored = maxcov_read_trips(call->context, maxcov_argument(call, "trips"));
    request.trips = own->stored.trips;
    request.name_of = show_id;
    request.names = &own->stored;
    maxcov_read_sites_and_quotas(call, &own->stored.site_names, capacity, &request);
    refuse_with_backup(&request, request.capacities != NULL, "a capacity");
    own->location = mc_trips_locate(call->context, &request);
    maxcov_report_proof(&(McProof){.verdict = own->location.verdict, .ratio = own->location.ratio},
                        request.eps, true,
                        psprintf("The objective is %.10g, and its bound %.10g.",
                                 own->location.objective, own->location.bound));
    return (MaxcovRows){(uint64) own->location.count, fill_row, own};
}

MAXCOV_ENTRY(maxcov_locate, maxcov_next_row(fcinfo, NULL, locate))
