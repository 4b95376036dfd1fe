/*
 * stage.h
 *    Sets up the engine's inner structures, for tests of one stage at a time.
 */
#ifndef MAXCOV_TEST_STAGE_H
#define MAXCOV_TEST_STAGE_H

#include "host.h"
#include "random.h"
#include "solve/call.h"
#include "solve/engine.h"
#include "solve/primal/greedy.h"

/* It must stay at one address while it is open. */
typedef struct Stage
{
    TestHost host;
    McContext *context;
    McRequest request;
    McCall call;
    McInstance *instance;
    McRecord *record;
    const McProblem *problem;
    McGrid *grid;
} Stage;

extern const McTemplate unit_box, unit_circle, unit_triangle;

/* With infinite effort. */
extern McRequest stage_request(const McPoint *points, size_t count, McTemplate shape, double eps);

/* Places m shapes, and checks that nothing is left. */
extern McProof stage_proof(const McRequest *request, int64_t m);

/* Prepares for up to `most` shapes. Closing checks that nothing is left. */
extern void stage_open(Stage *stage, const McRequest *request, int64_t most);
extern void stage_close(Stage *stage);

/* One of the solver's weights, in the user's. */
extern double stage_weight(const Stage *stage, int64_t weight);

/* All the weight of a level, as a bound counts it. */
extern McWeighing stage_weighing(const Stage *stage, const McLevel *level);

/* What some sites cover of the exact points. */
extern double stage_covered(Stage *stage, const McSite *sites, size_t count);

/* Points spread evenly over a square from the origin, with weights of 1 to 9. Free them. */
extern McPoint *stage_scatter(Random *random, size_t count, double side);

#endif
