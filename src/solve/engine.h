/*
 * engine.h
 *    The questions that the engine answers.
 *
 * Each function checks its request and fails through the context on a bad one. An answer depends
 * only on the request and on the points as a multiset.
 */
#ifndef MAXCOV_SOLVE_ENGINE_H
#define MAXCOV_SOLVE_ENGINE_H

#include "proof/pairs/answer.h"
#include "proof/request.h"
#include "proof/trips/request.h"
#include "solve/questions.h"

typedef struct McEvaluated
{
    McOutline outline;
    double weight;
    double sole_weight; /* under it and under no other */
} McEvaluated;

typedef struct McEvaluation
{
    McEvaluated *sites; /* in the order given; the caller releases it with mc_release() */
    double covered;
} McEvaluation;

/* Up to so many rows in memory are sorted as they are. That is quicker than passes over them. */
#define MC_DIRECT_ROWS ((size_t) 1 << 20)

/* Places at most m shapes. It alone reads the request's source, if there is one. */
extern McAnswer mc_place(McContext *context, const McRequest *request, int64_t m);

/* What 1 to max_m shapes can cover. Ignores the request's method. */
extern McCurve mc_curve(McContext *context, const McRequest *request, int64_t max_m);

/*
 * Covers `share`, in [0, 1], of the weight with few shapes. Fails if no number of shapes can.
 * Ignores the request's method. The proof's bound is for the number of shapes returned; its verdict
 * and ratio compare the target with the bound for one shape fewer.
 */
extern McAnswer mc_fewest(McContext *context, const McRequest *request, double share);

/* Looks for multipliers that prove eps for m shapes. Ignores the request's method. */
extern McCertificate mc_certificate(McContext *context, const McRequest *request, int64_t m);

/* Weighs a shape at each of the request's candidates. Looks only at those, the points and the
 * shape. */
extern McEvaluation mc_evaluate(McContext *context, const McRequest *request);

/* The first three for pairs. The budget may be infinite. */
extern McPairAnswer mc_pairs_place(McContext *context, const McPairRequest *request, int64_t m,
                                   double budget);
extern McCurve mc_pairs_curve(McContext *context, const McPairRequest *request, int64_t max_m);
extern McPairAnswer mc_pairs_fewest(McContext *context, const McPairRequest *request, double share);

/* Covers the share at little cost. The proof's verdict and ratio compare that with least_cost. */
extern McPairAnswer mc_pairs_cheapest(McContext *context, const McPairRequest *request,
                                      double share);

/* Opens sites and assigns demands. Fails if there is no answer, or if none is found. */
extern McLocation mc_trips_locate(McContext *context, const McLocationRequest *request);

#endif
