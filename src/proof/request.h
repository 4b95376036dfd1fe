/*
 * request.h
 *    What the engine is asked, and what it answers.
 */
#ifndef MAXCOV_PROOF_REQUEST_H
#define MAXCOV_PROOF_REQUEST_H

#include "proof/terms.h"
#include "rules/rules.h"

/* Points and candidates are numbered in 32 bits, and a tile sums them in 31. */
#define MC_POINTS_MOST ((size_t) 1 << 29)

typedef enum McMethod
{
    MC_METHOD_AUTO,
    MC_METHOD_SHIFTING,
    MC_METHOD_GREEDY
} McMethod;

typedef struct McRequest
{
    McView points;
    struct McRowSource *source; /* NULL, or where to read the rows in place of those */
    McTemplate shape;
    double eps;    /* in [0, 1) */
    double effort; /* not negative; may be infinite */
    McMethod method;

    const McVertex *existing;
    size_t existing_count;

    const McVertex *candidates; /* NULL for free placement; a list may be empty */
    size_t candidate_count;

    McRuleSet rules;
} McRequest;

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
    double total_weight;
    int64_t fewest_possible; /* mc_fewest() only */
} McAnswer;

/* upper bound = total weight - the multipliers + m * price, and no shape holds more than the price.
 */
typedef struct McCertificate
{
    McPoint *points; /* each with its multiplier as its weight; the caller releases it */
    size_t count;
    double price;
    McProof proof; /* its verdict is for the best placement found, under this bound */
} McCertificate;

#endif
