/*
 * weber.c
 *    The best place for one centre among a few hundred points, under tethers and rules.
 *
 * Both costs are convex. A sum of distances lies above its tangent plane, and the farthest distance
 * falls no faster than the centre moves. Nothing here is part of a proof.
 */
#include "solve/circles/weber.h"

#include "base/heap.h"
#include "base/sort.h"

/* Along a rim or a border, a tolerance of 1e-7 takes about so many squares. */
#define SQUARES_MOST 40000

/* Squares end at this part of the first one's side, where rounding is near. */
#define SIDE_LEAST 1e-13

typedef struct Search
{
    const McWeber *problem;
    McProjection projection;
    McZone zone;
    McSquare *squares;
    size_t count, capacity;
    McHeap heap; /* by their bounds, least first */
    McVertex best;
    double cost;
    bool found;
} Search;

/* A cost, and the most that it falls for each unit that the centre moves. */
typedef struct Slope
{
    double cost, steepness;
} Slope;

static Slope
sum_of_trips(const McWeber *problem, const McVector *center)
{
    double cost = 0, gradient[3] = {0};

    for (size_t i = 0; i < problem->mass_count; i++)
    {
        const McMass *mass = &problem->masses[i];
        double square = mc_chord_squared(center, &mass->vector);
        double pull = square > 0 ? mass->weight / sqrt(square) : 0;

        cost += mass->weight * mc_chord_length(problem->embedding, square);
        for (int axis = 0; axis < 3; axis++)
            gradient[axis] += pull * (center->at[axis] - mass->vector.at[axis]);
    }

    /* The centre cannot leave the surface. */
    double up = mc_dot(gradient, center->at) * problem->embedding->curvature;

    mc_work(problem->shape->context, 6 * problem->mass_count);
    return (Slope){cost, sqrt(fmax(mc_dot(gradient, gradient) - up * up, 0))};
}

/* Returns the most by which a tether is too short. */
static double
strain_at(const McWeber *problem, const McVector *center, double *farthest)
{
    double strain = -INFINITY;

    *farthest = 0;
    for (size_t i = 0; i < problem->tether_count; i++)
    {
        const McTether *tether = &problem->tethers[i];
        double distance = mc_quick_distance(problem->embedding, center, &tether->vector);

        strain = MC_MAX(strain, distance - tether->length);
        *farthest = MC_MAX(*farthest, distance + tether->spread);
    }
    mc_work(problem->shape->context, 100 + 4 * problem->tether_count);
    return strain;
}

double
mc_weber_cost(const McWeber *problem, McVertex center)
{
    McVector vector = mc_embed(problem->embedding, center);
    double farthest;

    (void) strain_at(problem, &vector, &farthest);
    return problem->mass_count > 0 ? sum_of_trips(problem, &vector).cost : farthest;
}

static bool
is_worth_dividing(const Search *search, double bound)
{
    return search->cost > search->problem->enough &&
           bound < search->cost * (1 - search->problem->tolerance);
}

static bool
is_forbidden(const Search *search, const McSite *middle, McSquare square, double reach)
{
    const McRules *rules = search->problem->rules;

    return mc_zone_judge(&search->zone, rules, middle->at, reach) == MC_BEYOND ||
           (search->zone.cut &&
            mc_region_rule_judge(&rules->regions, &search->projection, square) == MC_BEYOND);
}

/* Tries a square's middle, and queues the square if it may hold a better centre. */
static void
visit(Search *search, McSquare square)
{
    const McWeber *problem = search->problem;
    McContext *context = problem->shape->context;
    McVertex center = mc_projection_center(problem->shape, &search->projection, square.u, square.v);

    /* Beside the largest doubles, a square's middle may be no place. */
    if (!isfinite(center.x) || !isfinite(center.y))
        return;

    McVector vector = mc_embed(problem->embedding, center);
    double cells = square.half * sqrt(2) * mc_projection_stretch(problem->shape, square);
    double reach = cells * mc_frame_width(&problem->shape->frame);
    Slope slope = {0, 1};
    double strain = strain_at(problem, &vector, &slope.cost);

    if (strain > reach)
        return;
    if (problem->mass_count > 0)
        slope = sum_of_trips(problem, &vector);

    double bound = fmax(slope.cost - slope.steepness * reach, 0);
    McSite site = problem->rules ? mc_shape_site(problem->shape, center) : (McSite){0};

    if (!(bound < search->cost) || is_forbidden(search, &site, square, cells))
        return;
    if (strain <= 0 && slope.cost < search->cost &&
        mc_zone_admits(&search->zone, problem->rules, &site))
    {
        search->best = center;
        search->cost = slope.cost;
        search->found = true;
    }
    if (!is_worth_dividing(search, bound))
        return;
    MC_RESERVE(context, search->squares, search->capacity, search->count + 1);
    search->squares[search->count] = square;
    mc_heap_push(context, &search->heap, -(int64_t) (mc_key_of_double(bound) & INT64_MAX),
                 search->count++);
}

bool
mc_weber_solve(const McWeber *problem, McVertex *center, double cost)
{
    McContext *context = problem->shape->context;
    McSite start = mc_shape_site(problem->shape, *center);
    Search search = {problem, mc_projection_of_site(problem->shape, &start), .best = *center,
                     .cost = cost};
    double half = problem->range / mc_frame_width(&problem->shape->frame);

    if (mc_zone_open(&search.zone, problem->rules, &search.projection, half, problem->others))
        visit(&search, (McSquare){0, 0, half});
    while (search.heap.count > 0 && search.count < SQUARES_MOST)
    {
        McEntry entry = mc_heap_pop(context, &search.heap);
        McSquare square = search.squares[entry.number];
        double step = square.half / 2;

        if (!is_worth_dividing(&search,
                               mc_double_of_key((uint64_t) -entry.key | UINT64_C(1) << 63)))
            break;
        for (int corner = 0; corner < 4 && step > SIDE_LEAST * half; corner++)
            visit(&search, (McSquare){square.u + (corner & 1 ? step : -step),
                                      square.v + (corner & 2 ? step : -step), step});
    }
    mc_release(context, search.heap.entries);
    mc_release(context, search.squares);
    mc_release(context, search.zone.obstacles.sites);
    *center = search.best;
    return search.found;
}
