/*
 * location.c
 *    A libFuzzer target for questions about trips. Each must be refused, or answered truthfully.
 *
 * The input picks an ordinary question, scales its figures, and then replaces some by extreme ones.
 * It is asked twice, in different ways, and neither answer may beat the other's bound.
 */
#include <float.h>
#include <stdlib.h>

#include "check.h"
#include "host.h"
#include "question.h"

/* Keeps a run to milliseconds, and still lets the search reach its later stages. */
#define MOST_EFFORT 2e-5

static const double extremes[] = {0,   1e-100, 1e-40, 1e-17, 1e-9,  1,
                                  1e9, 0x1p53, 1e17,  1e40,  1e100, DBL_MAX};

#define EXTREME(byte) extremes[(byte) % (sizeof extremes / sizeof *extremes)]

typedef struct Call
{
    const McLocationRequest *request;
    McLocation location;
    bool answered, impossible;
} Call;

static void
locate(McContext *context, void *argument)
{
    Call *call = argument;

    call->location = mc_trips_locate(context, call->request);
    question_audit(call->request, &call->location);
    mc_release(context, call->location.rows);
}

static Call
ask(const McLocationRequest *request, bool plainly)
{
    Call call = {.request = request};
    TestHost host;

    host_open(&host);
    host.context.disabled[MC_TRIPS_AS_PAIRS] = host.context.disabled[MC_SITE_SWAPS] = plainly;
    host.context.memory_limit = 16 << 20;
    call.answered = host_try(&host, locate, &call) == HOST_RETURNED;
    call.impossible = !call.answered && host.fault == MC_FAULT_ARGUMENT;
    CHECK_THAT(call.answered
                   ? host.context.memory_used == 0
                   : call.impossible || host.fault == MC_FAULT_RANGE || host.fault == MC_FAULT_SIZE,
               "%s", host.message);
    (void) host_close(&host);
    return call;
}

static void
scale(double *figures, int count, double factor)
{
    for (int i = 0; i < count; i++)
        figures[i] = isinf(figures[i]) ? figures[i] : fmin(figures[i] * factor, 1e300);
}

/* A demand's trips stay in order. */
static void
distort(Question *question, const uint8_t *bytes)
{
    McLocationRequest *request = &question->request;
    int site = bytes[1] % request->trips.site_count,
        demand = bytes[1] % request->trips.demand_count;
    int first = mc_first_trip(&request->trips, demand), end = question->ends[demand];
    double figure = EXTREME(bytes[2]), factor = fmin(fmax(figure, 1e-40), 1e40);

    switch (bytes[0] % 8)
    {
        case 0:
            question->weights[demand] = fmin(figure, 1e300);
            break;
        case 1:
            question->costs[site] = figure;
            break;
        case 2:
            question->capacities[site] = figure;
            break;
        case 3:
            if (first < end)
                question->distances[figure > 1 ? end - 1 : first] = (figure > 1 ? fmax : fmin)(
                    figure, question->distances[figure > 1 ? end - 1 : first]);
            break;
        case 4:
            *(isfinite(request->penalty)  ? &request->penalty
              : isfinite(request->budget) ? &request->budget
                                          : &request->within) = figure;
            break;
        case 5:
            scale(question->weights, request->trips.demand_count, factor);
            scale(question->capacities, request->trips.site_count, factor);
            break;
        case 6:
            scale(question->costs, request->trips.site_count, factor);
            scale(&request->budget, 1, factor);
            break;
        default:
            scale(question->distances, request->trips.trip_count, factor);
            scale(&request->within, 1, factor);
            scale(&request->penalty, 1, factor);
    }
}

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static Question question;
    Random random = {0};

    if (size < 4)
        return 0;
    memcpy(&random.state, bytes, 3);
    question_draw(&question, &random, 6, 8, bytes[3] & 1);
    question.request.eps = bytes[3] & 2 ? 0.05 : 0;
    question.request.effort = MOST_EFFORT;
    for (size_t at = 4; at + 3 <= MC_MIN(size, 16); at += 3)
        distort(&question, bytes + at);

    Call first = ask(&question.request, false), second = ask(&question.request, true);
    double sign = question.request.goal == MC_GOAL_COVERAGE ? -1 : 1;
    double best = fmin(sign * first.location.objective, sign * second.location.objective);

    CHECK(!(first.answered && second.impossible) && !(second.answered && first.impossible));
    if (first.answered && second.answered)
        CHECK(fmax(sign * first.location.bound, sign * second.location.bound) <=
              best + 1e-12 * fabs(best));
    if (check_failures() > 0)
        abort();
    return 0;
}
