/*
 * row_weighting.c
 *    A step takes an uncovered point, and moves over it whichever of a few shapes loses least by
 * that.
 *
 * The few are those nearest to the point, and the one that is missed least anywhere.
 */
#include "solve/cover/row_weighting.h"

#include "base/random.h"
#include "proof/goal.h"

/* A step tries so many of the shapes within so many cells, and finds each one's place to this
 * tolerance. */
#define SWAP_NEAREST 3
#define SWAP_REACH 1.2
#define SWAP_TOLERANCE 0.0

/* A shape that has moved rests for the first and up to the second more steps, so steps do not
 * cycle. */
#define SWAP_TENURE 2
#define SWAP_TENURE_RANDOM 3

typedef struct Shape
{
    uint32_t *points;
    size_t count, capacity;
    int64_t loss; /* the penalties that it alone covers */
    uint64_t moved;
} Shape;

typedef struct Point
{
    uint32_t over, owners; /* how many shapes, and the exclusive or of their numbers */
    uint32_t place;        /* among the uncovered */
} Point;

typedef struct Search
{
    const McProblem *problem;
    McSites *list;
    Shape *shapes;
    Point *points;
    int64_t *penalties;
    int64_t *open; /* a point's penalty while it is uncovered, and otherwise 0 */
    uint32_t *uncovered;
    size_t uncovered_count;
    uint64_t now, *random;
} Search;

static void
put_down(Search *search, uint32_t number)
{
    const McProblem *problem = search->problem;
    const McScan *scan =
        mc_problem_scan(problem, &problem->grid->exact, &search->list->sites[number], MC_INSIDE);
    Shape *shape = &search->shapes[number];

    MC_RESERVE(problem->context, shape->points, shape->capacity, mc_scan_size(scan));
    shape->count = 0;
    shape->loss = 0;
    shape->moved = search->now;
    MC_EACH_POINT (index, scan, block->inside)
    {
        Point *point = &search->points[index];
        int64_t penalty = search->penalties[index];

        if (penalty == 0)
            continue;
        shape->points[shape->count++] = (uint32_t) index;
        if (point->over == 1)
            search->shapes[point->owners].loss -= penalty;
        point->owners ^= number;
        if (point->over++ > 0)
            continue;
        shape->loss += penalty;
        search->open[index] = 0;
        search->uncovered[point->place] = search->uncovered[--search->uncovered_count];
        search->points[search->uncovered[point->place]].place = point->place;
    }
    mc_work(problem->context, 50 + 6 * shape->count);
}

static void
uncover(Search *search, uint32_t index)
{
    search->open[index] = search->penalties[index];
    search->uncovered[search->points[index].place = (uint32_t) search->uncovered_count++] = index;
}

static void
pick_up(Search *search, uint32_t number)
{
    const Shape *shape = &search->shapes[number];

    for (size_t i = 0; i < shape->count; i++)
    {
        Point *point = &search->points[shape->points[i]];

        point->owners ^= number;
        if (--point->over == 1)
            search->shapes[point->owners].loss += search->penalties[shape->points[i]];
        if (point->over == 0)
            uncover(search, shape->points[i]);
    }
    mc_work(search->problem->context, 20 + 4 * shape->count);
}

/* Makes the points that only this shape covers count as open, or no longer. */
static void
expose(Search *search, const Shape *shape, bool exposed)
{
    for (size_t i = 0; i < shape->count; i++)
        if (search->points[shape->points[i]].over == 1)
            search->open[shape->points[i]] = exposed ? search->penalties[shape->points[i]] : 0;
    mc_work(search->problem->context, 2 * shape->count);
}

/* The best site around a place, if it holds more of what is open than the floor. */
static McFound
search_around(const Search *search, const double at[3], int64_t floor)
{
    const McProblem *problem = search->problem;
    McGrid *grid = problem->grid;
    McQuery query = {.weighing = {.grid = grid,
                                  .level = &grid->exact,
                                  .weights = search->open,
                                  .predicate = MC_INSIDE},
                     .floor = floor,
                     .tolerance = SWAP_TOLERANCE};
    McFound best = {.weight = 0};
    McAddress low, high, address;

    mc_address_range(grid->source.frame, at, 0.5, problem->oracle->shape->radius, &low, &high);
    MC_EACH_ADDRESS (address, low, high)
    {
        size_t tile = mc_tile_find(&grid->tiles, &grid->cells, address);
        McFound found = tile == MC_NONE ? best : mc_search(problem->tree, &query, tile);

        mc_work(problem->context, 150);
        if (found.weight > query.floor)
            query.floor = (best = found).weight;
    }
    return best;
}

/* Lists the nearest shapes that may move, and last the one that is missed least. Returns how many.
 */
static size_t
choose_movers(Search *search, const double at[3], uint32_t *movers)
{
    uint64_t tenure = SWAP_TENURE + mc_random(search->random) % SWAP_TENURE_RANDOM;
    double distances[SWAP_NEAREST + 1];
    size_t count = 0;
    uint32_t lightest = MC_NONE;

    for (uint32_t number = 0; number < search->list->count; number++)
    {
        const double *own = search->list->sites[number].at;
        const double offset[3] = {own[0] - at[0], own[1] - at[1], own[2] - at[2]};
        double distance = mc_dot(offset, offset);
        size_t place = count;

        if (search->shapes[number].moved + tenure > search->now)
            continue;
        if (lightest == MC_NONE || search->shapes[number].loss < search->shapes[lightest].loss)
            lightest = number;
        for (; distance < SWAP_REACH * SWAP_REACH && place > 0 && distances[place - 1] > distance;
             place--)
        {
            distances[place] = distances[place - 1];
            movers[place] = movers[place - 1];
        }
        distances[place] = distance;
        movers[place] = number;
        count += distance < SWAP_REACH * SWAP_REACH && count < SWAP_NEAREST;
    }
    mc_work(search->problem->context, 20 + 3 * search->list->count);
    for (size_t i = 0; i < count; i++)
        if (movers[i] == lightest)
            return count;
    MC_ASSERT(search->problem->context, search->list->count > 0);
    movers[count] = lightest == MC_NONE
                        ? (uint32_t) (mc_random(search->random) % search->list->count)
                        : lightest;
    return count + 1;
}

/* A bonus of more than any shape can gain without the point makes sure that it is covered. */
static void
step(Search *search)
{
    const McProblem *problem = search->problem;
    uint32_t index = search->uncovered[mc_random(search->random) % search->uncovered_count],
             movers[SWAP_NEAREST + 2], best = MC_NONE;
    McPoint row = problem->grid->source.view->points[mc_grid_row(problem->grid, index)];
    McSite place = mc_shape_site(problem->oracle->shape, (McVertex){row.x, row.y}), site = place;
    size_t count = choose_movers(search, place.at, movers);
    int64_t open = 0, most = -MC_HUGE;

    for (size_t i = 0; i < search->uncovered_count; i++)
        open += search->open[search->uncovered[i]];
    for (size_t i = 0; i < count; i++)
    {
        const Shape *shape = &search->shapes[movers[i]];
        int64_t bonus = open + shape->loss;

        search->open[index] += bonus;
        expose(search, shape, true);

        McFound found = search_around(search, place.at, bonus + MC_MAX(most + shape->loss, 0));

        expose(search, shape, false);
        search->open[index] -= bonus;
        if (found.weight == 0)
            continue;
        most = found.weight - bonus - shape->loss;
        best = movers[i];
        site = found.site;
    }
    if (best != MC_NONE)
    {
        pick_up(search, best);
        search->list->sites[best] = site;
        put_down(search, best);
    }
    for (size_t i = 0; i < search->uncovered_count; i++)
        search->open[search->uncovered[i]] = ++search->penalties[search->uncovered[i]];
    mc_work(problem->context, 100 + 3 * search->uncovered_count);
}

bool
mc_cover_by_row_weighting(const McProblem *problem, int64_t *penalties, McSites *sites,
                          uint64_t deadline, uint64_t *random)
{
    McContext *context = problem->context;
    size_t points = problem->grid->exact.count;
    Search search = {.problem = problem,
                     .list = sites,
                     .shapes = MC_NEW_ZERO(context, Shape, sites->count),
                     .points = MC_NEW_ZERO(context, Point, points),
                     .open = MC_NEW_ZERO(context, int64_t, points),
                     .uncovered = MC_NEW(context, uint32_t, points)};

    search.penalties = penalties;
    search.random = random;
    for (uint32_t index = 0; index < points; index++)
        if (penalties[index] > 0)
            uncover(&search, index);
    for (uint32_t number = 0; number < sites->count; number++)
        put_down(&search, number);
    for (search.now = SWAP_TENURE + SWAP_TENURE_RANDOM;
         search.uncovered_count > 0 && context->work < deadline && !mc_out_of_work(context);
         search.now++)
        step(&search);
    for (size_t number = 0; number < sites->count; number++)
        mc_release(context, search.shapes[number].points);
    mc_release(context, search.shapes);
    mc_release(context, search.points);
    mc_release(context, search.open);
    mc_release(context, search.uncovered);
    return search.uncovered_count == 0;
}
