/*
 * displacement.c
 *    A tile is drawn by the weight that is uncovered in it. Either its best shape comes in, or one
 *    of its points is given to the nearest shape or to a new one.
 *
 * A shape that covers few points by itself keeps them when it moves aside. One that covers many
 * loses some on one side and gains some on the other, and is simply pushed.
 */
#include "solve/primal/displacement.h"

#include "base/random.h"
#include "base/sort.h"
#include "proof/goal.h"
#include "solve/primal/room.h"

/* So many shapes may move at once, and each holds on to so many points. */
#define MOVERS_MOST 8
#define ROWS_MOST 24

/* Two sites clash a little if they would not once their offset has grown by this factor. */
#define SQUEEZE_MOST 1.25

/* A new shape starts up to this many cells from its point, so that it may leave in any direction.
 */
#define JITTER 0.3

/* How often the shapes in the way keep their points, and how often they are removed at once. */
#define HOLDING_CHANCE 0.75
#define REMOVING_CHANCE 0.25

/* They may give up one of their first so many points, so that it can be traded for a heavier one.
 */
#define SPARED_AMONG 16

/* The first shape is the one that comes in. */
typedef struct Group
{
    McPlacement *placement;
    McMovable shapes[MOVERS_MOST];
    uint32_t rows[MOVERS_MOST][ROWS_MOST + 1];
    size_t count;
    size_t until_spared; /* counts down the points, to one that need not be held; or 0 */
} Group;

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

/* The row of an uncovered exact point in the tile, by weight, or MC_NONE. */
static uint32_t
draw_row(const McPlacement *placement, size_t tile, uint64_t *random)
{
    const McGrid *grid = placement->problem->grid;
    const uint32_t *cells = mc_tile_cells(&grid->tiles, tile), *starts = grid->exact.starts;
    uint32_t row = MC_NONE;
    double sum = 0;

    for (int corner = 0; corner < grid->tiles.corners; corner++)
        for (size_t point = cells[corner] == MC_NONE ? SIZE_MAX : starts[cells[corner]];
             point != SIZE_MAX && point < starts[cells[corner] + 1]; point++)
        {
            double own = placement->taken[point] ? 0 : (double) grid->exact.weights[point];

            sum += own;
            row = mc_random_fraction(random) * sum < own ? mc_grid_row(grid, point) : row;
            mc_work(grid->context, 5);
        }
    return row;
}

/* Takes a site that is not in the placement. With `holding`, it keeps the points that it adds. */
static void
join(Group *group, const McSite *site, bool holding)
{
    const McPlacement *placement = group->placement;
    const McProblem *problem = placement->problem;
    uint32_t *rows = group->rows[group->count];
    size_t count = 0;

    if (holding && placement->level == &problem->grid->exact)
    {
        const McScan *scan = mc_problem_scan(problem, placement->level, site, MC_INSIDE);

        MC_EACH_POINT (point, scan, block->inside)
        {
            if (placement->taken[point] || count > ROWS_MOST)
                continue;
            if (group->until_spared == 0 || --group->until_spared > 0)
                rows[count++] = mc_grid_row(problem->grid, point);
        }
    }
    group->shapes[group->count++] = (McMovable){*site, rows, count <= ROWS_MOST ? count : 0, false};
}

/* The number of the shape that is nearest to a site. There must be one. */
static size_t
nearest_shape(const McPlacement *placement, const McSite *site)
{
    const McSite *sites = placement->list.sites;
    size_t nearest = 0;

    for (size_t i = 1; i < placement->list.count; i++)
        if (mc_square_between(sites[i].at, site->at) <
            mc_square_between(sites[nearest].at, site->at))
            nearest = i;
    mc_work(placement->problem->context, 5 * placement->list.count);
    return nearest;
}

static void
take_out(Group *group, size_t shape, bool holding)
{
    McSite site = group->placement->list.sites[shape];

    (void) mc_placement_remove(group->placement, shape);
    join(group, &site, holding);
}

/*
 * Moves the first shape and those around it until they keep the rules, and places them. If there is
 * no room, it returns false and puts the others back.
 */
static bool
make_room(Group *group, bool holding)
{
    McPlacement *placement = group->placement;
    const McOracle *oracle = placement->problem->oracle;
    double reach = 2 * placement->site_index.spacing->reach + 1;
    McMovable moved[MOVERS_MOST];

    if (mc_allowed_is_list(&oracle->allowed) || !mc_uses(oracle->context, MC_MAKING_ROOM))
        return false;
    while (group->count < MOVERS_MOST && placement->list.count > 0)
    {
        size_t shape = nearest_shape(placement, &group->shapes[0].site);

        if (mc_square_between(placement->list.sites[shape].at, group->shapes[0].site.at) >
            reach * reach)
            break;
        take_out(group, shape, holding);
    }
    memcpy(moved, group->shapes, group->count * sizeof *moved);

    bool found = mc_find_room(oracle, moved, group->count, &placement->site_index);

    for (size_t i = !found; i < group->count; i++)
        (void) mc_placement_add(placement, found ? &moved[i].site : &group->shapes[i].site);
    group->count = 1;
    return found;
}

void
mc_squeeze_in(McPlacement *placement, const McSite *site)
{
    Group group = {.placement = placement};
    size_t placed = placement->list.count;

    (void) mc_placement_add(placement, site);
    if (placement->list.count > placed || placed == 0 || !placement->site_index.spacing)
        return;

    const double *other = placement->list.sites[nearest_shape(placement, site)].at;
    double offset[3];

    for (int axis = 0; axis < 3; axis++)
        offset[axis] = SQUEEZE_MOST * (site->at[axis] - other[axis]);
    if (mc_spacing_judge(placement->site_index.spacing, offset, 0) == MC_BEYOND)
        return;
    join(&group, site, false);
    (void) make_room(&group, false);
}

/* Brings in a tile's best shape, as if no other were in its way. */
static bool
start_with_shape(Group *group, size_t tile, McAccuracy accuracy, bool holding)
{
    McQuery query = mc_greedy_query(group->placement, accuracy);

    query.weighing.others = NULL;

    McFound found = mc_search(group->placement->problem->tree, &query, tile);

    if (found.weight > 0)
        join(group, &found.site, holding);
    return found.weight > 0;
}

/* Gives a point to the nearest shape, if that may reach it, or to a new one. */
static bool
start_with_point(Group *group, size_t tile, uint64_t *random)
{
    McPlacement *placement = group->placement;
    const McShape *shape = placement->problem->oracle->shape;
    uint32_t row = draw_row(placement, tile, random);

    if (row == MC_NONE)
        return false;

    McPoint point = shape->view->points[row];
    McSite site = mc_shape_site(shape, (McVertex){point.x, point.y});
    McProjection projection = mc_projection_of_site(shape, &site);
    double u = JITTER * (2 * mc_random_fraction(random) - 1);
    double v = JITTER * (2 * mc_random_fraction(random) - 1);
    size_t nearest = nearest_shape(placement, &site);

    if (placement->list.count > 0 && mc_random(random) % 2 &&
        mc_square_between(placement->list.sites[nearest].at, site.at) < 3)
        take_out(group, nearest, true);
    else
    {
        site = mc_projection_site(shape, &projection, u, v);
        join(group, &site, false);
    }
    group->rows[0][group->shapes[0].count++] = row;
    return true;
}

/* Removes the shapes that clash with the first, and places that wherever the rest leave it room. */
static void
make_way(Group *group)
{
    McPlacement *placement = group->placement;
    const McOracle *oracle = placement->problem->oracle;
    McMovable *first = &group->shapes[0];
    bool free = !mc_allowed_is_list(&oracle->allowed);

    if (free && !mc_find_room(oracle, first, 1, NULL))
        return;
    for (size_t shape = placement->list.count; shape-- > 0;)
        if (mc_spacing_clash(placement->site_index.spacing, &first->site,
                             &placement->list.sites[shape]))
            (void) mc_placement_remove(placement, shape);
    (void) mc_placement_add(placement, &first->site);
}

void
mc_displace(McPlacement *placement, size_t m, McAccuracy accuracy, uint64_t *random)
{
    const McProblem *problem = placement->problem;
    Group group = {.placement = placement};
    int64_t before = placement->covered;
    McSites old = {0};

    if (problem->grid->tiles.count == 0 || !mc_uses(problem->context, MC_DISPLACEMENT))
        return;
    for (size_t shape = 0; shape < placement->list.count; shape++)
        mc_sites_add(problem->context, &old, &placement->list.sites[shape]);

    size_t tile = draw_tile(placement, random);
    bool by_point = mc_random(random) % 2 && placement->level == &problem->grid->exact &&
                    !mc_allowed_is_list(&problem->oracle->allowed);
    bool holding = mc_random_fraction(random) < HOLDING_CHANCE;
    bool removing = mc_random_fraction(random) < REMOVING_CHANCE;

    group.until_spared = mc_random(random) % SPARED_AMONG;
    if (by_point ? start_with_point(&group, tile, random)
                 : start_with_shape(&group, tile, accuracy, holding))
    {
        if (removing || !make_room(&group, holding))
            make_way(&group);
        (void) mc_greedy_fill(placement, m + 1, MC_HUGE, accuracy);
        mc_placement_trim(placement, m);
    }
    if (placement->covered < before)
    {
        const McLevel *level = placement->level;

        mc_placement_release(placement);
        *placement = mc_placement_create(problem, level, old.sites, old.count);
    }
    mc_release(problem->context, old.sites);
}
