/*
 * verdict.c
 *    From the record's whole weights to the figures that the user sees.
 */
#include "proof/verdict.h"

/*
 * Sums of the same weights can differ by this fraction: each of the solver's is rounded up by one
 * part in 2^60 of the total at most, for under 2^30 rows.
 */
#define SUM_ROUNDING 1e-9

/* The share is a rounded decimal: 7 of 100 must pass for 0.07. */
#define SHARE_ROUNDING (2 * DBL_EPSILON)

/* The sum, rounded up. */
static double
add_up(double a, double b)
{
    double sum = a + b;

    return sum - a < b || sum - b < a ? nextafter(sum, INFINITY) : sum;
}

/* Why a search that has stopped without a proof did so. */
static McVerdict
failure_of(const McInstance *instance)
{
    if (instance->request->method == MC_METHOD_GREEDY)
        return MC_NOT_TRIED;
    if (mc_out_of_work(instance->context) && instance->problem.grid->weight.active > 0)
        return MC_OUT_OF_WORK;
    return instance->request->points.extents ? MC_TOO_COARSE : MC_TOO_CLOSE;
}

McProof
mc_judge(const McInstance *instance, int64_t covered, int64_t bound, const McSum *added)
{
    double total = instance->request->points.total_weight;
    McSum sum = added ? *added : (McSum){0};

    if (!added)
        mc_sum_add(&sum, fmin(mc_weight(instance, covered), total));

    double gain = ldexp(mc_sum_value(&sum), instance->scale);

    mc_sum_add(&sum, instance->presolve.built);

    McProof proof = {
        MC_PROVEN, fmin(mc_sum_value(&sum), total),
        fmin(add_up(instance->presolve.built_at_most, mc_weight_above(instance, bound)), total), 1};

    if (covered > bound || proof.covered - proof.upper_bound > SUM_ROUNDING * proof.upper_bound)
        MC_FAIL_INTERNAL(instance->context, "the shapes cover %.17g, but the upper bound is %.17g",
                         instance->presolve.built + mc_weight(instance, covered),
                         proof.upper_bound);

    /* If they are still the wrong way round, they are two roundings of one sum. */
    proof.upper_bound = fmax(proof.upper_bound, proof.covered);
    if (bound + instance->goal.doubtful == 0)
        return proof;
    proof.ratio =
        fmin(gain, (double) covered) / ((double) bound + (double) instance->goal.doubtful);
    if (bound > mc_goal_bound(instance->goal, covered) ||
        proof.ratio < (1 - instance->request->eps) * (1 - SUM_ROUNDING))
        proof.verdict = failure_of(instance);
    return proof;
}

McProof
mc_judge_entry(const McInstance *instance, const McRecord *record, size_t m, const McSum *added)
{
    McProof proof = mc_judge(instance, record->covered[MC_MIN(m, record->most)],
                             mc_record_bound(record, m), added);

    /* No shapes add nothing, however doubtful it is what the existing ones cover. */
    return m > 0 ? proof : (McProof){MC_PROVEN, proof.covered, proof.upper_bound, 1};
}

int64_t
mc_target(const McInstance *instance, double share)
{
    const McPresolve *presolve = &instance->presolve;
    double wanted =
        share * instance->request->points.total_weight * (1 - SHARE_ROUNDING) - presolve->built;
    double scaled = fmax(ceil(ldexp(wanted, instance->scale)), 0);
    int64_t all =
        instance->problem.grid->weight.all + instance->goal.doubtful + presolve->out_of_reach;

    return share == 1 || scaled >= (double) all ? all : (int64_t) scaled;
}

void
mc_judge_fewest(const McInstance *instance, const McRecord *record, int64_t target,
                McAnswer *answer)
{
    McGoal goal = instance->goal;
    size_t count = answer->count,
           least = mc_record_first(record, record->bounds, target - goal.doubtful);
    int64_t one_fewer = count > 0 ? record->bounds[count - 1] : 0;

    if (least > count || record->covered[count] < target)
        MC_FAIL_INTERNAL(instance->context, "%zu shapes were found, but %zu are said to be needed",
                         count, least);
    answer->fewest_possible = (int64_t) least;
    answer->proof.ratio = one_fewer + goal.doubtful > target && count > 0
                              ? (double) target / (double) (one_fewer + goal.doubtful)
                              : 1;
    answer->proof.verdict =
        count == 0 || one_fewer <= mc_goal_bound(goal, target) ? MC_PROVEN : failure_of(instance);
}
