/*
 * program.h
 *    The exact answer to a question about trips, from an integer program that GLPK solves.
 */
#ifndef MAXCOV_TEST_PROGRAM_H
#define MAXCOV_TEST_PROGRAM_H

#include "question.h"

/* The best objective, or NaN if there is no answer. */
extern double program_optimum(const McLocationRequest *request);

/* With just these sites open: the most weight that they serve, or the least travel for a weight. */
extern double program_most_served(const McLocationRequest *request, const bool *open);
extern double program_least_travel(const McLocationRequest *request, const bool *open,
                                   double served);

#endif
