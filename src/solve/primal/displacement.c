/*
 * displacement.c
 *    The tile is drawn by the weight that is uncovered in it.
 */
#include "solve/primal/displacement.h"

#include "base/random.h"
#include "proof/goal.h"

static size_t
draw_tile(const McPlacement *placement, uint64_t *random)
{
    const McTiles *tiles = &placement->problem->grid->tiles;
    double sum = 0;
    size_t tile = 0;

    for (size_t other = 0; other < tiles->count; other++)
    {
        double own = (double) mc_tile_weight(tiles, placement->uncovered, other);

        sum += own;
        tile = mc_random_fraction(random) * sum < own ? other : tile;
        mc_work(placement->problem->context, 10);
    }
    return tile;
}

void
mc_displace(McPlacement *placement, size_t m, McAccuracy accuracy, uint64_t *random)
{
    const McProblem *problem = placement->problem;
    McQuery query = {
        mc_placement_weighing(placement), 0, accuracy.tolerance, accuracy.optimism, 0, false};
    int64_t before = placement->covered;
    McSites old = {0};

    query.weighing.others = NULL;

    McFound found = problem->grid->tiles.count > 0
                        ? mc_search(problem->tree, &query, draw_tile(placement, random))
                        : (McFound){.weight = 0};

    if (found.weight == 0 || !mc_uses(problem->context, MC_DISPLACEMENT))
        return;
    for (size_t shape = placement->list.count; shape-- > 0;)
    {
        mc_sites_add(problem->context, &old, &placement->list.sites[shape]);
        if (mc_spacing_clash(placement->site_index.spacing, &found.site,
                             &placement->list.sites[shape]))
            (void) mc_placement_remove(placement, shape);
    }
    (void) mc_placement_add(placement, &found.site);
    (void) mc_greedy_fill(placement, m + 1, MC_HUGE, accuracy);
    mc_placement_trim(placement, m);
    if (placement->covered < before)
    {
        const McLevel *level = placement->level;

        mc_placement_release(placement);
        *placement = mc_placement_create(problem, level, old.sites, old.count);
    }
    mc_release(problem->context, old.sites);
}
