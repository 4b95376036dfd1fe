/*
 * engine.h
 *    The questions that the engine answers.
 *
 * Each function checks its request and fails through the context on a bad one. An answer depends
 * only on the request and on the points as a multiset.
 */
#ifndef MAXCOV_SOLVE_ENGINE_H
#define MAXCOV_SOLVE_ENGINE_H

#include "base/context.h"
#include "points/view.h"
#include "shapes/template.h"

typedef enum McMethod
{
    MC_METHOD_AUTO,
    MC_METHOD_SHIFTING,
    MC_METHOD_GREEDY
} McMethod;

typedef struct McRequest
{
    McView points;
    McTemplate shape;
    double eps;    /* in [0, 1) */
    double effort; /* not negative; may be infinite */
    McMethod method;

    const McVertex *existing;
    size_t existing_count;

    const McVertex *candidates; /* NULL for free placement; a list may be empty */
    size_t candidate_count;
} McRequest;

/* Why an answer is, or is not, proven. */
typedef enum McVerdict
{
    MC_PROVEN,
    MC_OUT_OF_WORK, /* more effort or a larger eps would help */
    MC_TOO_COARSE,  /* the points were merged into cells too large for this eps */
    MC_TOO_CLOSE,   /* the bound counts points so near a boundary that no outline could hold them */
    MC_NOT_TRIED    /* the greedy method's own bound falls short */
} McVerdict;

typedef struct McProof
{
    McVerdict verdict;
    double covered;     /* with what the existing shapes cover */
    double upper_bound; /* likewise */
    double ratio;       /* the share of the best possible added weight that is proven */
} McProof;

typedef struct McPlaced
{
    McOutline outline;
    int64_t candidate; /* from 0; -1 for free placement */
    double weight, gain, covered;
} McPlaced;

typedef struct McAnswer
{
    McPlaced *shapes; /* by rank; the caller releases it with mc_release() */
    size_t count;
    McProof proof;
    int64_t fewest_possible; /* mc_fewest() only */
} McAnswer;

/* Entry i is for i + 1 shapes. If count < max_m, the last entry also holds for every larger m. */
typedef struct McCurve
{
    McProof *entries; /* at least one if max_m > 0; the caller releases it with mc_release() */
    size_t count;
} McCurve;

/* upper bound = total weight - the multipliers + m * price, and no shape holds more than the price.
 */
typedef struct McCertificate
{
    McPoint *points; /* each with its multiplier as its weight; the caller releases it */
    size_t count;
    double price;
    McProof proof; /* its verdict is for the best placement found, under this bound */
} McCertificate;

/* Places at most m shapes. */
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

#endif
