/*
 * terms.c
 *    Bounds are rounded up on their way to the user, and a recount above one is an error.
 */
#include "proof/terms.h"

#include <float.h>

#include "base/digits.h"

/*
 * Sums of the same weights can differ by this fraction: each of the solver's is rounded up by one
 * part in 2^60 of the total at most, for under 2^30 rows.
 */
#define SUM_ROUNDING 1e-9

/* The share is a rounded decimal: 7 of 100 must pass for 0.07. */
#define SHARE_ROUNDING (2 * DBL_EPSILON)

int
mc_scale_for(double total)
{
    int exponent;

    (void) frexp(total, &exponent);
    return 61 - exponent;
}

void
mc_check_accuracy(McContext *context, double eps, double effort)
{
    if (!(eps >= 0 && eps < 1))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "eps must be at least 0 and below 1, not %s",
                MC_DIGITS(eps));
    if (!(effort >= 0))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "effort must not be negative, but is %s",
                MC_DIGITS(effort));
}

double
mc_weight(const McTerms *terms, int64_t weight)
{
    return ldexp((double) weight, -terms->scale);
}

double
mc_weight_above(const McTerms *terms, int64_t weight)
{
    double near = mc_weight(terms, weight), back = ldexp(near, terms->scale);

    return back < 0x1p62 && (int64_t) back < weight ? nextafter(near, INFINITY) : near;
}

double
mc_weight_below(const McTerms *terms, int64_t weight)
{
    double near = mc_weight(terms, weight), back = ldexp(near, terms->scale);

    return back >= 0x1p62 || (int64_t) back > weight ? nextafter(near, 0) : near;
}

/* The sum, rounded up. */
static double
add_up(double a, double b)
{
    double sum = a + b;

    return sum - a < b || sum - b < a ? nextafter(sum, INFINITY) : sum;
}

static McVerdict
failure_of(const McTerms *terms)
{
    return mc_out_of_work(terms->context) ? terms->spent : terms->stalled;
}

McProof
mc_judge(const McTerms *terms, int64_t covered, int64_t bound, const McSum *added)
{
    McSum sum = added ? *added : (McSum){0};

    if (!added)
        mc_sum_add(&sum, fmin(mc_weight(terms, covered), terms->total));

    double gain = ldexp(mc_sum_value(&sum), terms->scale);

    mc_sum_add(&sum, terms->built);

    McProof proof = {
        MC_PROVEN, fmin(mc_sum_value(&sum), terms->total),
        fmin(add_up(terms->built_at_most, mc_weight_above(terms, bound)), terms->total), 1};

    if (covered > bound || proof.covered - proof.upper_bound > SUM_ROUNDING * proof.upper_bound)
        MC_FAIL_INTERNAL(terms->context, "the shapes cover %.17g, but the upper bound is %.17g",
                         terms->built + mc_weight(terms, covered), proof.upper_bound);

    /* If they are still the wrong way round, they are two roundings of one sum. */
    proof.upper_bound = fmax(proof.upper_bound, proof.covered);
    if (bound + terms->goal.uncertain == 0)
        return proof;
    proof.ratio = fmin(gain, (double) covered) / ((double) bound + (double) terms->goal.uncertain);
    if (bound > mc_goal_bound(terms->goal, covered) ||
        proof.ratio < (1 - terms->eps) * (1 - SUM_ROUNDING))
        proof.verdict = failure_of(terms);
    return proof;
}

int64_t
mc_target(const McTerms *terms, double share, int64_t everything)
{
    /* The product is taken near 1, since a subnormal one would lose its digits. */
    int exponent;
    double total = frexp(terms->total, &exponent);
    double wanted = share * total * (1 - SHARE_ROUNDING) - ldexp(terms->built, -exponent);
    double scaled = fmax(ceil(ldexp(wanted, terms->scale + exponent)), 0);

    return share == 1 || scaled >= (double) everything ? everything : (int64_t) scaled;
}

/*
 * A count is also proven if one fewer cannot cover more than the target over 1 - eps. That test
 * says nothing once this is all that can be covered.
 */
void
mc_judge_count(const McTerms *terms, McCount count, McProof *proof)
{
    int64_t allowed = mc_goal_bound(terms->goal, count.target);
    bool by_weight = count.one_fewer < MC_HUGE && allowed < count.coverable;

    if (count.least > count.spent)
        MC_FAIL_INTERNAL(terms->context, "%lld was enough, but %lld is said to be needed",
                         (long long) count.spent, (long long) count.least);
    proof->ratio = count.spent > 0 ? (double) count.least / (double) count.spent : 1;
    if (by_weight && count.spent > 0)
        proof->ratio =
            fmax(proof->ratio, fmin((double) count.target /
                                        (double) MC_MAX(count.one_fewer + terms->goal.uncertain, 1),
                                    1));
    if (count.least >= mc_least_needed(count.spent, terms->eps) ||
        (by_weight && count.one_fewer <= allowed))
        proof->verdict = MC_PROVEN;
    else
        proof->verdict =
            by_weight || count.one_fewer == MC_HUGE ? failure_of(terms) : MC_COUNT_OPEN;
}

McReading
mc_terms_read(const McTerms *terms, int64_t covered, int64_t bound)
{
    if (!terms)
        return (McReading){0};

    McContext *context = terms->context;

    context->progress_covered = terms->built + mc_weight(terms, covered);
    context->progress_bound = fmin(terms->built_at_most + mc_weight(terms, bound), terms->total);
    return (McReading){context->work, context->progress_covered, context->progress_bound};
}

void
mc_terms_credit(const McTerms *terms, McStep step, McReading before, McReading after)
{
    if (terms)
        mc_note_step(terms->context, step, after.work - before.work, after.covered - before.covered,
                     before.bound - after.bound);
}
