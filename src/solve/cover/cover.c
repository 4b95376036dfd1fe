/*
 * cover.c
 *    Covering a sample, and adding to it the points that this misses.
 *
 * The sample so comes to hold the points that are hard to cover. If some weight may be left out,
 * that goes to the missed points that have been hardest for what they weigh.
 */
#include "solve/cover/cover.h"

#include "base/random.h"
#include "base/sort.h"
#include "points/grid/build.h"
#include "proof/bounds/sample.h"
#include "solve/cover/row_weighting.h"
#include "solve/primal/centering.h"
#include "solve/primal/placement.h"

/* Each review adds to the sample one missed point from each square of this depth. */
#define SAMPLE_GROWTH_DEPTH 3

/* Between reviews, row weighting takes so many times their work, and at least this much. */
#define SWAP_WORK_A_REVIEW 4
#define SWAP_WORK_LEAST 1000000

/* A step adds 1 to a penalty, which starts at this. */
#define SWAP_FIRST_PENALTY 10

void
mc_cover_release(McContext *context, McCover *cover)
{
    mc_release(context, cover->sites.sites);
    mc_release(context, cover->penalties);
    mc_release(context, cover->sampled);
}

/* Takes the best placement, less the shape that it misses least. */
static void
restart(McCover *cover, const McRecord *record, size_t fewest)
{
    const McProblem *problem = record->problem;
    const McSite *sites;
    size_t count = mc_record_sites(record, MC_MIN(fewest, record->most), &sites);
    McPlacement placement = mc_placement_create(problem, &problem->grid->exact, sites, count);

    mc_placement_trim(&placement, fewest - 1);
    cover->sites.count = 0;
    for (size_t i = 0; i < placement.list.count; i++)
        mc_sites_add(problem->context, &cover->sites, &placement.list.sites[i]);
    mc_placement_release(&placement);
}

/* Lists the points that the shapes miss, and returns how many. */
static size_t
find_missed(const McCover *cover, const McProblem *problem, McPair **missed, int64_t *covered)
{
    const McLevel *exact = &problem->grid->exact;
    uint64_t *marks = mc_marks_create(problem->grid);
    size_t count = 0, capacity = 0;

    *covered = 0;
    for (size_t i = 0; i < cover->sites.count; i++)
    {
        const McScan *scan = mc_problem_scan(problem, exact, &cover->sites.sites[i], MC_INSIDE);

        *covered += mc_scan_mark(scan, exact->weights, marks);
        mc_work(problem->context, 50 * scan->count);
    }
    for (size_t point = 0; point < exact->count; point++)
    {
        if (marks[point / 64] >> point % 64 & 1)
            continue;
        MC_RESERVE(problem->context, *missed, capacity, count + 1);
        (*missed)[count++] = (McPair){0, point};
        mc_work_at(problem->context, count, 5);
    }
    mc_release(problem->context, marks);
    return count;
}

/* Flags the missed points that are given up, as far as the slack goes. */
static void
give_up(const McCover *cover, const McGrid *grid, McPair *missed, size_t count, int64_t slack,
        bool *spared)
{
    for (size_t i = 0; slack > 0 && i < count; i++)
        missed[i].key = mc_key_of_double(
            (double) grid->exact.weights[missed[i].value] /
            (double) MC_MAX(cover->penalties[missed[i].value], SWAP_FIRST_PENALTY));
    mc_sort_pairs(grid->context, missed, count);
    for (size_t i = 0; i < count; i++)
    {
        int64_t weight = grid->exact.weights[missed[i].value];

        slack -= (spared[missed[i].value] = weight <= slack) ? weight : 0;
        missed[i].key = missed[i].value;
    }
    mc_sort_pairs(grid->context, missed, count);
}

/* Of the missed points that share a small square, one joins the sample, by lot. */
static void
grow_sample(McCover *cover, const McGrid *grid, const McPair *missed, size_t count,
            const bool *spared)
{
    for (size_t i = 0; i < count;)
    {
        size_t end = missed[i].value + 1, chosen = SIZE_MAX, seen = 0;

        while (end < grid->exact.count && grid->merging.depths[end] > SAMPLE_GROWTH_DEPTH)
            end++;
        mc_work(grid->context, 20 + end - missed[i].value);
        for (; i < count && missed[i].value < end; i++)
            if (!spared[missed[i].value] && !cover->sampled[missed[i].value] &&
                mc_random(&cover->random) % ++seen == 0)
                chosen = missed[i].value;
        if (chosen == SIZE_MAX)
            continue;
        cover->sampled[chosen] = true;
        cover->penalties[chosen] = SWAP_FIRST_PENALTY;
    }
}

/* A sample's points keep their order. Centring the shapes leaves room for the points that it lacks.
 */
static void
cover_sample(McCover *cover, const McProblem *whole, const bool *spared, uint64_t started)
{
    McContext *context = whole->context;
    McProblem sample = mc_sample_problem(whole, cover->sampled, 1);
    int64_t *penalties = MC_NEW(context, int64_t, sample.grid->exact.count);
    McSites before = {0};

    for (size_t point = 0, own = 0; point < whole->grid->exact.count; point++)
        if (cover->sampled[point])
        {
            MC_ASSERT(context, mc_grid_row(sample.grid, own) == mc_grid_row(whole->grid, point));
            penalties[own++] = spared[point] ? 0 : cover->penalties[point];
        }
    for (size_t i = 0; i < cover->sites.count; i++)
        mc_sites_add(context, &before, &cover->sites.sites[i]);
    (void) mc_cover_by_row_weighting(&sample, penalties, &cover->sites,
                                     context->work + SWAP_WORK_LEAST +
                                         SWAP_WORK_A_REVIEW * (context->work - started),
                                     &cover->random);
    for (size_t point = 0, own = 0; point < whole->grid->exact.count; point++)
    {
        if (cover->sampled[point] && !spared[point])
            cover->penalties[point] = penalties[own];
        own += cover->sampled[point];
    }
    MC_ASSERT(context, cover->sites.count == before.count);
    for (size_t i = 0; i < before.count; i++)
    {
        McSite *site = &cover->sites.sites[i];

        if (site->candidate < 0 && (site->center.x != before.sites[i].center.x ||
                                    site->center.y != before.sites[i].center.y))
            (void) mc_center(&sample, site,
                             mc_problem_scan(&sample, &sample.grid->exact, site, MC_INSIDE), NULL);
    }
    mc_release(context, before.sites);
    mc_release(context, penalties);
    mc_grid_destroy(sample.grid);
}

void
mc_cover_step(McCover *cover, McRecord *record, int64_t target)
{
    const McProblem *problem = record->problem;
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;
    size_t fewest = mc_record_first(record, record->covered, target);
    uint64_t started = context->work;

    if (!cover->sampled)
    {
        cover->sampled = MC_NEW_ZERO(context, bool, grid->exact.count);
        cover->penalties = MC_NEW_ZERO(context, int64_t, grid->exact.count);
    }
    if (cover->sites.count == 0 || cover->sites.count >= fewest)
        restart(cover, record, fewest);

    McPair *missed = NULL;
    int64_t covered;
    size_t count = find_missed(cover, problem, &missed, &covered);

    if (covered >= target)
    {
        (void) mc_record_offer(record, cover->sites.sites, cover->sites.count);
        cover->sites.count = 0;
    }
    else if (cover->sites.count > 0)
    {
        bool *spared = MC_NEW_ZERO(context, bool, grid->exact.count);

        give_up(cover, grid, missed, count, grid->weight.active - target, spared);
        grow_sample(cover, grid, missed, count, spared);
        cover_sample(cover, problem, spared, started);
        mc_release(context, spared);
    }
    mc_release(context, missed);
}
