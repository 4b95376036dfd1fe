/*
 * verdict.c
 *    Reading off a record what proof/terms.c judges.
 */
#include "proof/verdict.h"

McProof
mc_judge_entry(const McInstance *instance, const McRecord *record, size_t m, const McSum *added)
{
    McProof proof = mc_judge(&instance->terms, record->covered[MC_MIN(m, record->most)],
                             mc_record_bound(record, m), added);

    /* No shapes add nothing, however uncertain it is what the existing ones cover. */
    return m > 0 ? proof : (McProof){MC_PROVEN, proof.covered, proof.upper_bound, 1};
}

int64_t
mc_instance_target(const McInstance *instance, double share)
{
    return mc_target(&instance->terms, share,
                     instance->problem.grid->weight.all + instance->terms.goal.uncertain +
                         instance->presolve.out_of_reach);
}

int64_t
mc_instance_coverable(McInstance *instance)
{
    const McSites *candidates = &instance->oracle.allowed.candidates;
    const McGrid *grid = instance->problem.grid;

    if (!mc_allowed_is_list(&instance->oracle.allowed))
        return grid->weight.all;

    uint64_t *marks = mc_marks_create(grid);
    int64_t weight = 0;

    for (size_t i = 0; i < candidates->count && weight < grid->weight.active; i++)
        weight += mc_scan_mark(
            mc_problem_scan(&instance->problem, &grid->exact, &candidates->sites[i], MC_TOUCH),
            grid->exact.weights, marks);
    mc_release(instance->context, marks);
    return weight;
}

void
mc_judge_fewest(const McInstance *instance, const McRecord *record, int64_t target,
                int64_t coverable, McAnswer *answer)
{
    size_t count = answer->count;

    if (record->covered[count] < target)
        MC_FAIL_INTERNAL(instance->context, "%zu shapes do not reach the share", count);
    answer->fewest_possible =
        (int64_t) mc_record_first(record, record->bounds, target - instance->terms.goal.uncertain);
    mc_judge_count(&instance->terms,
                   (McCount){target, (int64_t) count, answer->fewest_possible,
                             count > 0 ? record->bounds[count - 1] : 0, coverable},
                   &answer->proof);
}
