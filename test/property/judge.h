/*
 * judge.h
 *    Asks the engine about a small instance, and compares its answer with the optimum.
 */
#ifndef MAXCOV_TEST_JUDGE_H
#define MAXCOV_TEST_JUDGE_H

#include "instance.h"

/* Audits mc_place()'s answer against the optimum, and returns its proof. */
extern McProof judge_place(const Instance *instance);

/* That the weight covered is no more than the optimum: a check on the exact solver too. */
extern void judge_not_above(const McRequest *request, int64_t m, double covered, double best);

/* That neither shuffling the points, which are the request's, nor narrower vectors change a bit. */
extern void judge_repeatable(Instance *instance, McPoint *points);

#endif
