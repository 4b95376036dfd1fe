/*
 * terms.h
 *    Between the solver's whole weights and the user's, and what a verdict says.
 */
#ifndef MAXCOV_PROOF_TERMS_H
#define MAXCOV_PROOF_TERMS_H

#include <float.h>

#include "base/sum.h"
#include "proof/goal.h"

/* The share is a rounded decimal: 7 of 100 must pass for 0.07. */
#define MC_SHARE_ROUNDING (2 * DBL_EPSILON)

/* Why an answer is, or is not, proven. */
typedef enum McVerdict
{
    MC_PROVEN,
    MC_OUT_OF_WORK, /* more effort or a larger eps would help */
    MC_TOO_COARSE,  /* the points were merged into cells too large for this eps */
    MC_TOO_CLOSE,   /* the bound counts points so near a boundary that no outline could hold them */
    MC_TOO_CROWDED, /* fractions of shapes keep the spacing better than whole ones do */
    MC_SPACING_IGNORED, /* by the bound of this method */
    MC_TOO_MANY,        /* pixels cannot prove it, and the rows that matter are too many to keep */
    MC_NOT_TRIED,       /* the greedy method's own bound falls short */
    MC_COUNT_OPEN /* nearly everything is covered, and the count is not shown to be near the least
                   */
} McVerdict;

typedef struct McProof
{
    McVerdict verdict;
    double covered;     /* with what the existing shapes cover */
    double upper_bound; /* likewise */
    double ratio;       /* the fraction of the best possible added weight that is proven */
} McProof;

typedef struct McTerms
{
    McContext *context;
    double eps;
    McGoal goal;
    int scale; /* the power of two that takes the user's weights to the solver's */

    /* In the user's weights: all there is, and what is covered already, surely and at most. */
    double total, built, built_at_most;

    /* The verdicts on a search that misses its goal, with no work left and with some. */
    McVerdict spent, stalled;
} McTerms;

/* The power of two that brings this total just under 2^61. */
extern int mc_scale_for(double total);

/* Fails unless eps and the effort are in range. */
extern void mc_check_accuracy(McContext *context, double eps, double effort);

/* One of the solver's weights in the user's: to the nearest, rounded up, or rounded down. */
extern double mc_weight(const McTerms *terms, int64_t weight);
extern double mc_weight_above(const McTerms *terms, int64_t weight);
extern double mc_weight_below(const McTerms *terms, int64_t weight);

/* What must be added to cover `share` of all the weight. `everything` is the answer for a share
 * of 1. */
extern int64_t mc_target(const McTerms *terms, double share, int64_t everything);

/* The lower bound that proves a count, or a cost, to be within eps of the least. */
static inline int64_t
mc_least_needed(int64_t spent, double eps)
{
    return (int64_t) ceil((1 - fmax(eps, MC_OPTIMUM_TOLERANCE)) * (double) spent);
}

#endif
