/*
 * question.h
 *    Small random questions about trips, and an audit of their answers that uses no engine code.
 */
#ifndef MAXCOV_TEST_QUESTION_H
#define MAXCOV_TEST_QUESTION_H

#include "random.h"
#include "solve/engine.h"

#define QUESTION_SITES 16
#define QUESTION_DEMANDS 40
#define QUESTION_QUOTAS 3

/* The request points into it, so it must stay put. */
typedef struct Question
{
    McLocationRequest request;
    double weights[QUESTION_DEMANDS], distances[QUESTION_SITES * QUESTION_DEMANDS];
    int32_t ends[QUESTION_DEMANDS], sites[QUESTION_SITES * QUESTION_DEMANDS];
    double costs[QUESTION_SITES], capacities[QUESTION_SITES];
    bool existing[QUESTION_SITES];
    McQuota quotas[QUESTION_QUOTAS];
    int32_t members[QUESTION_QUOTAS][QUESTION_SITES];
} Question;

/* Of any goal, with up to so many sites and demands. Many have no answer. */
extern void question_draw(Question *question, Random *random, int sites, int demands,
                          bool capacities);

/* The weight that an answer has to serve. */
extern double question_duty(const McLocationRequest *request);

/* Checks every rule, and that the objective and the verdict follow from the rows and the bound. */
extern void question_audit(const McLocationRequest *request, const McLocation *location);

#endif
