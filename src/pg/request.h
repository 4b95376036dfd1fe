/*
 * request.h
 *    From the arguments of a function over collected points to an engine request.
 */
#ifndef MAXCOV_PG_REQUEST_H
#define MAXCOV_PG_REQUEST_H

#include "pg/arguments.h"

/* The one argument that maxcov_read_request() leaves to its caller: m, max_m or share. */
#define MAXCOV_GOAL_ARGUMENT 1

typedef struct MaxcovRequest
{
    McRequest engine;
    MaxcovRegion inside, outside;
    McLayout layout;
    int32 *subscripts; /* of each of the engine's candidates in the caller's array */
} MaxcovRequest;

/*
 * Checks the arguments. Returns false if the points are NULL, and otherwise leaves the request
 * ready to solve. It refers to the arguments, the host's memory and the current memory context.
 */
extern bool maxcov_read_request(McContext *context, FunctionCallInfo fcinfo,
                                const MaxcovAdapter *adapter, bool takes_method,
                                MaxcovRequest *request);

/* The same for maxcov_evaluate, whose centres become the candidates. */
extern bool maxcov_read_evaluation(McContext *context, FunctionCallInfo fcinfo,
                                   const MaxcovAdapter *adapter, MaxcovRequest *request);

#endif
