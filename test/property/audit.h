/*
 * audit.h
 *    Checks the promises that hold for every answer, without knowing the optimum.
 */
#ifndef MAXCOV_TEST_AUDIT_H
#define MAXCOV_TEST_AUDIT_H

#include "solve/circles/radius.h"
#include "solve/engine.h"

/* The relative error that the interface allows in weights and sizes. */
#define ROUNDING 1e-9

extern bool at_most(double value, double limit);

/* The shapes' sizes, weights, gains and order. `rows` are the points before any merging. */
extern void audit_shapes(const McRequest *request, McView rows, const McAnswer *answer);

/* That the verdict follows from the bound, and that the bound allows a weight known to be had. */
extern void audit_proof(const McRequest *request, McView rows, McProof proof, double reachable);

/* The multipliers' range, and that the bound follows from them. The price is left to the caller. */
extern void audit_certificate(const McRequest *request, int64_t m,
                              const McCertificate *certificate);

/* That two answers are the same to the last bit. */
extern void audit_same(const McAnswer *first, const McAnswer *second);

/* The widest vector instructions that the calls below allow. */
extern McVectors ask_vectors;

/* The techniques that they force and disable, as in McContext, and how often they have used each.
 */
extern bool ask_forced[MC_TECHNIQUE_COUNT], ask_disabled[MC_TECHNIQUE_COUNT];
extern uint64_t ask_uses[MC_TECHNIQUE_COUNT];

/* These call the engine, check that it holds only its result, and copy that for free(). */
extern McAnswer ask_place(const McRequest *request, int64_t m);
extern McAnswer ask_fewest(const McRequest *request, double share);
extern McCurve ask_curve(const McRequest *request, int64_t max_m);
extern McRadiusAnswer ask_smallest_radius(const McRequest *request, int64_t m, double share);

extern McEvaluation ask_evaluate(const McRequest *request);
extern McCertificate ask_certificate(const McRequest *request, int64_t m);

#endif
