/*
 * answer.c
 *    Each shape gets its outline, and its weights are summed from the user's own rows that the
 * outline holds, so that a recount gives the same.
 */
#define MC_TRUSTED
#include "proof/answer.h"

#include "oracle/outline.h"

typedef struct Count
{
    McSum weight, gain;
} Count;

/* Adds the weight of some points of a block. */
static void
add_points(const McGrid *grid, size_t first, uint64_t bits, McSum *sum)
{
    const McLevel *exact = &grid->exact;

    if (grid->weight.lossless)
    {
        int64_t weight = mc_block_weight(exact->weights, first, bits), low = weight & 0xffffffff;

        /* Each half fits a double. */
        mc_sum_add(sum, ldexp((double) (weight - low), -grid->source.scale));
        mc_sum_add(sum, ldexp((double) low, -grid->source.scale));
        return;
    }
    for (; bits; bits &= bits - 1)
    {
        size_t point = first + (size_t) __builtin_ctzll(bits);

        for (size_t i = mc_grid_first(grid, point); i < mc_grid_first(grid, point + 1); i++)
        {
            mc_sum_add(sum, grid->source.view->points[grid->rows.list[i]].weight);
            mc_work(grid->context, 10);
        }
    }
}

/*
 * Weighs the instance's scan. `counted` has a bit for each exact point of an earlier shape, or is
 * NULL to count no gain.
 */
static Count
count_rows(McInstance *instance, const McGrid *grid, uint64_t *counted)
{
    const McScan *scan = &instance->scan;
    Count count = {0};

    for (size_t i = 0; i < scan->count; i++)
    {
        const McBlock *block = &scan->blocks[i];
        uint64_t fresh = counted ? mc_block_unmarked(block, counted) : 0;

        add_points(grid, block->first, fresh, &count.gain);
        add_points(grid, block->first, block->inside & ~fresh, &count.weight);
        if (counted)
            mc_block_mark(block, counted);
        mc_work(instance->context, 100);
    }
    mc_sum_merge(&count.weight, &count.gain);
    return count;
}

McAnswer
mc_answer(McInstance *instance, const McRecord *record, size_t m)
{
    McGrid *grid = instance->problem.grid;
    McScan *scan = &instance->scan;
    const McSite *sites;
    size_t count = mc_record_sites(record, MC_MIN(m, record->most), &sites);
    McAnswer answer = {.shapes = MC_NEW(instance->context, McPlaced, count), .count = count};
    uint64_t *counted = mc_marks_create(grid);
    McSum added = {0};

    for (size_t i = 0; i < count; i++)
    {
        mc_scan_claims(&instance->oracle, grid, &sites[i], scan);

        McOutline outline = mc_outline(&instance->oracle, grid, &sites[i], scan);
        Count own = count_rows(instance, grid, counted);

        MC_ASSERT(instance->context, mc_sum_value(&own.gain) > 0);
        if (instance->presolve.everything)
        {
            mc_scan(&instance->oracle, instance->presolve.everything,
                    &instance->presolve.everything->exact, &sites[i],
                    (McRule){MC_INSIDE, 0, true, &outline}, scan);
            own.weight = count_rows(instance, instance->presolve.everything, NULL).weight;
        }
        mc_sum_merge(&added, &own.gain);

        McSum covered = added;

        mc_sum_add(&covered, instance->presolve.built);
        answer.shapes[i] = (McPlaced){
            outline, sites[i].candidate, mc_sum_value(&own.weight), mc_sum_value(&own.gain),
            fmin(mc_sum_value(&covered), instance->request->points.total_weight)};
    }
    mc_release(instance->context, counted);
    answer.proof = mc_judge_entry(record, &instance->terms, m, &added);
    answer.total_weight = instance->terms.total;
    return answer;
}

int64_t
mc_instance_target(const McInstance *instance, double share)
{
    return mc_target(&instance->terms, share,
                     instance->problem.grid->weight.all +
                         (instance->presolve.keeps_touched ? 0 : instance->presolve.doubt) +
                         instance->presolve.out_of_reach);
}

/* What any number of shapes can touch. */
static int64_t
coverable(McInstance *instance)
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
mc_require_target(McInstance *instance, McRecord *record, int64_t target)
{
    if (record->pruned > 0)
        MC_FAIL_INTERNAL(instance->context, "a least number of shapes needs every tile");
    mc_record_require(record, MC_FEWEST_SITES,
                      (McTarget){target, coverable(instance), instance->terms.goal.uncertain});
}

McAnswer
mc_answer_fewest(McInstance *instance, const McRecord *record)
{
    if (record->objective != MC_FEWEST_SITES || record->spent == MC_HUGE)
        MC_FAIL_INTERNAL(instance->context, "the shapes do not reach the share");

    McAnswer answer = mc_answer(instance, record, (size_t) record->spent);

    answer.fewest_possible = record->least;
    mc_judge_spending(record, &instance->terms, record->spent, &answer.proof);
    return answer;
}
