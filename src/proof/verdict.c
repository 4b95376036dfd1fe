/*
 * verdict.c
 *    Where upper_bound and proven are made. Bounds are rounded up on their way to the user, and a
 *    recount above one is an error.
 */
#define MC_TRUSTED
#include "proof/record.h"

/*
 * Sums of the same weights can differ by this fraction: each of the solver's is rounded up by one
 * part in 2^60 of the total at most, for under 2^30 rows.
 */
#define SUM_ROUNDING 1e-9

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

McProof
mc_judge_entry(const McRecord *record, const McTerms *terms, size_t m, const McSum *added)
{
    McProof proof = mc_judge(terms, record->covered[MC_MIN(m, record->most)],
                             mc_record_bound(record, m), added);

    /* No sites add nothing, however uncertain it is what the existing ones cover. */
    return m > 0 ? proof : (McProof){MC_PROVEN, proof.covered, proof.upper_bound, 1};
}

McProof
mc_record_judge(const McRecord *record, const McTerms *terms, size_t m)
{
    return mc_judge_entry(record, terms, m, NULL);
}

int64_t
mc_record_needed(const McRecord *record, double eps)
{
    const void *sites;

    /* The verdict is on the true cost, which each site's rounding has lowered. */
    size_t rounding = record->objective == MC_LEAST_COST ? mc_record_cheapest(record, &sites) : 0;

    return MC_MIN(mc_least_needed(record->spent + (int64_t) rounding, eps), record->spent);
}

/*
 * A count is also proven if one fewer cannot cover more than the target over 1 - eps. That test
 * says nothing once this is all that can be covered.
 */
void
mc_judge_spending(const McRecord *record, const McTerms *terms, int64_t spent, McProof *proof)
{
    McTarget target = record->target;
    bool count = record->objective == MC_FEWEST_SITES;
    int64_t allowed = mc_goal_bound(terms->goal, target.weight);
    bool by_weight = count && spent > 0 && allowed < target.coverable;

    if (record->least > spent || record->spent == MC_HUGE)
        MC_FAIL_INTERNAL(terms->context, "%lld was spent, but %lld is said to be needed",
                         (long long) spent, (long long) record->least);

    int64_t one_fewer = by_weight ? record->bounds[spent - 1] : 0;

    proof->ratio = spent > 0 ? (double) record->least / (double) spent : 1;
    if (by_weight)
        proof->ratio = fmax(
            proof->ratio,
            fmin((double) target.weight / (double) MC_MAX(one_fewer + target.uncertain, 1), 1));
    if (record->least >= mc_least_needed(spent, terms->eps) || (by_weight && one_fewer <= allowed))
        proof->verdict = MC_PROVEN;
    else
        proof->verdict = by_weight || !count ? failure_of(terms) : MC_COUNT_OPEN;
}

bool
mc_record_proves_spending(const McRecord *record, const McTerms *terms)
{
    McProof proof;

    if (record->objective == MC_LEAST_COST)
        return record->least >= mc_record_needed(record, terms->eps);
    mc_judge_spending(record, terms, record->spent, &proof);
    return proof.verdict == MC_PROVEN;
}
