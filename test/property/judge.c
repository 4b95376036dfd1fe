/*
 * judge.c
 *    Brings the audit and the exact solver together.
 */
#include "judge.h"

#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"

/* More than a shape may grow by rounding, even a billion sizes from the origin. */
#define GROWTH 1e-5

/* GLPK's own tolerances can hide this fraction of the weight from it. */
#define SOLVER_TOLERANCE 1e-6

void
judge_not_above(const McRequest *request, int64_t m, double covered, double best)
{
    static Coverable grown;

    if (at_most(covered, best))
        return;
    coverable_find(&grown, request, GROWTH);
    best = optimum(&grown, m);
    CHECK_THAT(!grown.complete || covered <= best + SOLVER_TOLERANCE * request->points.total_weight,
               "%.17g is covered, but the optimum is %.17g", covered, best);
}

McProof
judge_place(const Instance *instance)
{
    static Coverable coverable;
    const McRequest *request = &instance->request;

    coverable_find(&coverable, request, OPTIMUM_TIE);

    double best = optimum(&coverable, instance->m);
    McAnswer answer = ask_place(request, instance->m);

    audit_shapes(request, request->points, &answer);
    audit_proof(request, request->points, answer.proof, best);
    judge_not_above(request, instance->m, answer.proof.covered, best);
    if (request->method == MC_METHOD_GREEDY)
    {
        double before = optimum(&coverable, 0), fraction = 1 - exp(request->eps - 1);

        CHECK(at_most(before + fraction * (best - before), answer.proof.covered));
    }
    free(answer.shapes);
    return answer.proof;
}

void
judge_repeatable(Instance *instance, McPoint *points)
{
    McAnswer first = ask_place(&instance->request, instance->m);

    for (int vectors = MC_VECTORS_AVX2; vectors <= MC_VECTORS_PORTABLE; vectors++)
    {
        random_shuffle(&instance->random, points, instance->request.points.count, sizeof *points);
        ask_vectors = (McVectors) vectors;

        McAnswer again = ask_place(&instance->request, instance->m);

        audit_same(&first, &again);
        free(again.shapes);
    }
    ask_vectors = MC_VECTORS_AVX512;
    free(first.shapes);
}
