/*
 * trips.c
 *    Location-allocation against GLPK: the answers, their bounds, and each way of finding them.
 */
#include <glpk.h>
#include <stdio.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "host.h"
#include "instance.h"
#include "program.h"
#include "proof/trips/branching.h"

/* GLPK is no more precise. */
#define SLACK 1e-6

typedef struct Trial
{
    Question question;
    McLocation location;
} Trial;

static int answered, refused;

static void
locate(McContext *context, void *argument)
{
    Trial *trial = argument;

    trial->location = mc_trips_locate(context, &trial->question.request);
}

/* As a cost, so that less is better for every goal. */
static double
cost_of(const McLocationRequest *request, double objective)
{
    return request->goal == MC_GOAL_COVERAGE ? -objective : objective;
}

static bool
at_most_about(double low, double high)
{
    return low <= high + SLACK * (1 + fabs(high));
}

/* Split demand is served as far as the open sites can, and with the least travel for that. */
static void
judge_flow(McLocationRequest request, const McLocation *location)
{
    bool open[QUESTION_SITES] = {0};
    double served = 0, travel = 0;

    for (const McAssignment *row = location->rows; row < location->rows + location->count; row++)
        if (row->site != MC_NOBODY)
        {
            open[row->site] = true;
            served += row->amount;
            travel += row->amount * row->distance;
        }
    request.within = fmin(request.within,
                          request.goal == MC_GOAL_CENTER ? location->objective : request.penalty);
    CHECK(isfinite(request.penalty) || at_most_about(program_most_served(&request, open), served));
    CHECK(at_most_about(travel, program_least_travel(&request, open, served * (1 - 1e-12))));
}

/* With no effort an answer may be poor or missing, but never wrong. */
static void
judge(Trial *trial)
{
    const McLocationRequest *request = &trial->question.request;
    double best = program_optimum(request);
    TestHost host;

    host_open(&host);
    memcpy(host.context.disabled, ask_disabled, sizeof ask_disabled);
    if (host_try(&host, locate, trial) != HOST_RETURNED)
    {
        CHECK_THAT(host.fault == MC_FAULT_ARGUMENT
                       ? isnan(best)
                       : host.fault == MC_FAULT_SIZE && request->effort < 1,
                   "goal %d has the optimum %g, but: %s", request->goal, best, host.message);
        (void) host_close(&host);
        refused++;
        return;
    }
    answered++;
    question_audit(request, &trial->location);
    CHECK_THAT(
        at_most_about(cost_of(request, trial->location.bound), cost_of(request, best)) &&
            at_most_about(cost_of(request, best), cost_of(request, trial->location.objective)) &&
            (request->effort < 1 || trial->location.verdict == MC_PROVEN),
        "goal %d, split %d: %.17g with the bound %.17g, but the optimum is %.17g", request->goal,
        request->split, trial->location.objective, trial->location.bound, best);
    if (request->capacities && request->split)
        judge_flow(*request, &trial->location);
    mc_release(&host.context, trial->location.rows);
    for (int technique = 0; technique < MC_TECHNIQUE_COUNT; technique++)
        ask_uses[technique] += host.statistics.uses[technique];
    CHECK(host_close(&host) == 0);
}

static void
ask(Random *random, int sites, int demands, bool capacities)
{
    const double accuracies[] = {0, 0, 0.01, 0.1}, efforts[] = {1, 1, 1, 1, 1, 1e-5, 0};
    static Trial trial;

    question_draw(&trial.question, random, sites, demands, capacities);
    trial.question.request.eps = RANDOM_ELEMENT(random, accuracies);
    trial.question.request.effort = RANDOM_ELEMENT(random, efforts);
    ask_disabled[MC_TRIPS_AS_PAIRS] = random_integer(random, 0, 1);
    ask_disabled[MC_SITE_SWAPS] = random_integer(random, 0, 1);
    judge(&trial);
}

static void
without_capacities(Instance *instance)
{
    ask(&instance->random, QUESTION_SITES, 30, false);
}

static void
with_capacities(Instance *instance)
{
    ask(&instance->random, 8, 10, true);
}

/* It guides at random, and offers no plan. */
typedef struct Chance
{
    McTripBound *bound;
    Random *random;
    double multipliers[QUESTION_DEMANDS * (QUESTION_SITES + 1) + 2 * QUESTION_QUOTAS];
    double value;
} Chance;

/* A few steps along the slopes from anywhere, so that the bounds are tight enough to matter. */
static bool
improve_by_chance(void *data, size_t depth, int look, bool settled)
{
    Chance *chance = data;
    const McTripBound *bound = chance->bound;
    double span = (bound->instance->travels ? 20 : 1) * random_real(chance->random, 0, 1);

    (void) depth;
    (void) look;
    (void) settled;
    for (int step = 0; step < 6; step++)
    {
        for (size_t i = 0; i < bound->count; i++)
            chance->multipliers[i] += span / (1 << step) * random_real(chance->random, -0.1, 0.5) *
                                      ((bound->slopes[i] > 0) - (bound->slopes[i] < 0));
        chance->value = mc_trip_bound_evaluate(chance->bound, chance->multipliers);
    }
    return false;
}

static McDecision
choose_by_chance(void *data, bool settled)
{
    Random *random = ((Chance *) data)->random;

    (void) settled;
    return (McDecision){(uint32_t) random_integer(random, 0, QUESTION_SITES),
                        random_integer(random, -1, 60), random_integer(random, 0, 1)};
}

/* No search's plan can hide a bound that is too high. */
static void
any_guide_gives_true_bounds(Instance *instance)
{
    static Question question;
    static Chance chance;
    const McLocationRequest *request = &question.request;
    bool capacities = random_integer(&instance->random, 0, 1);
    TestHost host;

    do
        question_draw(&question, &instance->random, capacities ? 5 : 8, capacities ? 6 : 12,
                      capacities);
    while (request->goal == MC_GOAL_CENTER);
    host_open(&host);
    host.context.work_limit = UINT64_MAX;

    double best = program_optimum(request), cost = isnan(best) ? INFINITY : cost_of(request, best);
    McTripRecord *record = mc_trip_record_create(mc_trip_instance_create(&host.context, request));

    chance = (Chance){.bound = mc_trip_bound_create(record), .random = &instance->random};
    for (int round = 0; round < 30 && mc_usage_fits(&chance.bound->node.usage, 0); round++)
        (void) improve_by_chance(&chance, 0, 0, false);
    CHECK_THAT(at_most_about(record->least, cost), "goal %d: %g is over %g", request->goal,
               record->least, cost);
    CHECK(mc_trip_branch(chance.bound, (McTripGuide){improve_by_chance, choose_by_chance, &chance},
                         UINT64_MAX));
    CHECK_THAT(at_most_about(record->least, cost), "goal %d: %g is over %g", request->goal,
               record->least, cost);
    if (!record->instance->capacities || record->instance->whole)
        CHECK_THAT(mc_trip_is_settled(record) && at_most_about(record->cost, cost) &&
                       at_most_about(cost, record->cost),
                   "goal %d: branching finds %g, not %g", request->goal, record->cost, cost);
    (void) host_close(&host);
}

static void
every_method_was_judged(void)
{
    CHECK(ask_uses[MC_TRIPS_AS_PAIRS] && ask_uses[MC_SITE_SWAPS] && ask_uses[MC_SITE_FIXING] &&
          ask_uses[MC_WHOLE_KNAPSACK] && ask_uses[MC_LEAST_COUNT] && ask_uses[MC_TRIP_BRANCHING]);
    CHECK(answered > refused && refused > 0);
    printf("= %d questions answered, %d refused\n", answered, refused);
}

int
main(void)
{
    RUN_PROPERTY(without_capacities, 300);
    RUN_PROPERTY(with_capacities, 300);
    RUN_PROPERTY(any_guide_gives_true_bounds, 400);
    if (check_setting("COUNT", 0) == 0 && !getenv("ONLY"))
        RUN(every_method_was_judged);
    glp_free_env();
    return check_finish();
}
