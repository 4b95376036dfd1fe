/*
 * relocate.c
 *    Moving one centre for the sake of the points that belong to it.
 *
 * The tethers are the points that are farthest out in each direction. The masses are the points
 * merged at their centre of mass, in bins that grow with their distance from the centre: a far
 * point pulls on a centre only by its direction.
 */
#include "solve/circles/relocate.h"

#include <float.h>

/* The bins are square rings, each half as wide as the last and cut by a grid of this side. */
#define RINGS 24
#define SIDE 8
#define BINS (RINGS * SIDE * SIDE)

#define SECTORS 16

/* Two rounds of new tethers are usual. After so many the centre stays where it is. */
#define ROUNDS_MOST 24

/* Keeps a point inside whatever test the caller has, and a move from being due to rounding. */
#define SAFETY 1e-9

#define EACH_MEMBER(row, voronoi, owner)                                                           \
    for (const uint32_t *(row) = (voronoi)->members + (voronoi)->starts[owner];                    \
         (row) < (voronoi)->members + (voronoi)->starts[(owner) + 1]; (row)++)

void
mc_relocator_release(McRelocator *relocator)
{
    mc_release(relocator->voronoi->context, relocator->tethers);
    mc_release(relocator->voronoi->context, relocator->tether_rows);
    mc_release(relocator->voronoi->context, relocator->masses);
    mc_release(relocator->voronoi->context, relocator->bins);
}

static double
share_of(const McVoronoi *voronoi, const McMove *move, size_t row)
{
    return move->counted && !move->counted[row]
               ? 0
               : voronoi->view->points[row].weight / voronoi->view->total_weight;
}

double
mc_trips_to(const McRelocator *relocator, const McMove *move, McVertex center)
{
    const McVoronoi *voronoi = relocator->voronoi;
    McVector vector = mc_embed(&voronoi->embedding, center);
    double sum = 0;

    EACH_MEMBER(row, voronoi, move->owner)
    {
        sum += share_of(voronoi, move, *row) *
               mc_quick_distance(&voronoi->embedding, &vector, &voronoi->vectors[*row]);
        mc_work(voronoi->context, 6);
    }
    return sum;
}

double
mc_reach_from(const McRelocator *relocator, uint32_t owner, McVertex center)
{
    const McVoronoi *voronoi = relocator->voronoi;
    McVector vector = mc_embed(&voronoi->embedding, center);
    double most = 0;

    EACH_MEMBER(row, voronoi, owner)
    {
        double reach = mc_quick_distance(&voronoi->embedding, &vector, &voronoi->vectors[*row]) +
                       mc_voronoi_spread(voronoi, *row);

        most = MC_MAX(most, reach);
        mc_work(voronoi->context, 5);
    }
    return most;
}

/* Of the vectors' three axes, the one that is nearest to straight up. */
static int
upright_axis(const McEmbedding *embedding, const McVector *center)
{
    int up = 2;

    for (int axis = 0; axis < 2 && embedding->curvature > 0; axis++)
        up = fabs(center->at[axis]) > fabs(center->at[up]) ? axis : up;
    return up;
}

static inline McVertex
offset_of(const McVector *vector, const McVector *center, int up)
{
    int first = up == 2 ? 0 : up + 1, second = up == 0 ? 2 : up - 1;

    return (McVertex){vector->at[first] - center->at[first],
                      vector->at[second] - center->at[second]};
}

static inline int
sector_of(McVertex offset)
{
    double x = fabs(offset.x), y = fabs(offset.y);

    return (offset.x < 0) * 8 + (offset.y < 0) * 4 + (x < y) * 2 +
           (MC_MIN(x, y) < 0.414 * MC_MAX(x, y));
}

static double
safe_length(const McEmbedding *embedding, double length)
{
    return isfinite(length) ? length * (1 - SAFETY) - mc_embedding_error(embedding, length)
                            : length;
}

/*
 * Tethers, in each direction from a place, the point that most exceeds its limit there, if one does
 * by more than `least`. For the rim, `reach` is a limit as well. Returns how many it has added.
 */
static size_t
add_tethers(McRelocator *relocator, const McMove *move, McVertex place, double reach, double least)
{
    const McVoronoi *voronoi = relocator->voronoi;
    const McEmbedding *embedding = &voronoi->embedding;
    McVector home = mc_embed(embedding, move->center), center = mc_embed(embedding, place);
    double limits[2] = {safe_length(embedding, move->inner), safe_length(embedding, move->outer)};
    double room = mc_spread_excess(embedding, move->outer), worst[2][SECTORS];
    uint32_t rows[2][SECTORS];
    int up = upright_axis(embedding, &center);
    size_t before = relocator->tether_count;

    for (int i = 0; i < 2 * SECTORS; i++)
        worst[i / SECTORS][i % SECTORS] = least;
    EACH_MEMBER(row, voronoi, move->owner)
    {
        const McVector *vector = &voronoi->vectors[*row];
        double spread = mc_voronoi_spread(voronoi, *row);
        bool on_rim = move->inner < move->outer &&
                      mc_quick_distance(embedding, &home, vector) + spread >= move->inner;
        double limit = MC_MIN(limits[on_rim] - room * spread, on_rim ? reach : INFINITY);
        double excess = mc_quick_distance(embedding, &center, vector) + spread - limit;
        int sector = excess > least ? sector_of(offset_of(vector, &center, up)) : 0;

        if (excess > worst[on_rim][sector])
        {
            worst[on_rim][sector] = excess;
            rows[on_rim][sector] = *row;
        }
        mc_work(voronoi->context, 10);
    }
    for (int i = 0; i < 2 * SECTORS; i++)
    {
        if (!(worst[i / SECTORS][i % SECTORS] > least))
            continue;

        uint32_t row = rows[i / SECTORS][i % SECTORS];
        double spread = mc_voronoi_spread(voronoi, row);
        size_t count = relocator->tether_count++;

        MC_RESERVE(voronoi->context, relocator->tethers, relocator->tether_capacity, count + 1);
        MC_RESERVE(voronoi->context, relocator->tether_rows, relocator->row_capacity, count + 1);
        relocator->tether_rows[count] = row;
        relocator->tethers[count] =
            (McTether){voronoi->vectors[row], limits[i / SECTORS] - (1 + room) * spread,
                       i / SECTORS ? spread : -INFINITY};
    }
    return relocator->tether_count - before;
}

/* `unit` takes the farthest offset to less than 1. */
static inline size_t
bin_of(McVertex offset, double unit)
{
    double x = offset.x * unit, y = offset.y * unit;
    size_t ring = 0;

    for (; ring < RINGS - 1 && fabs(x) < 0.5 && fabs(y) < 0.5; ring++)
        x *= 2, y *= 2;
    return (ring * SIDE + (size_t) ((x + 1) * (SIDE / 2.0))) * SIDE +
           (size_t) ((y + 1) * (SIDE / 2.0));
}

/* Returns how many masses there are. With no trip to shorten, the centre is drawn to where it is.
 */
static size_t
merge_masses(McRelocator *relocator, const McMove *move, double reach)
{
    const McVoronoi *voronoi = relocator->voronoi;
    McVector center = mc_embed(&voronoi->embedding, move->center);
    int up = upright_axis(&voronoi->embedding, &center);
    double unit = fmin(0.99 * voronoi->embedding.frame.side / reach, 1e100);
    size_t count = 0;

    if (!relocator->masses)
    {
        relocator->masses = MC_NEW(voronoi->context, McMass, BINS);
        relocator->bins = MC_NEW(voronoi->context, uint16_t, BINS);
    }
    memset(relocator->bins, 0, BINS * sizeof *relocator->bins);
    EACH_MEMBER(row, voronoi, move->owner)
    {
        const McVector *vector = &voronoi->vectors[*row];
        double weight = share_of(voronoi, move, *row);
        uint16_t *bin = &relocator->bins[bin_of(offset_of(vector, &center, up), unit)];

        mc_work(voronoi->context, 20);
        if (weight == 0)
            continue;
        if (*bin == 0)
            relocator->masses[(*bin = (uint16_t) ++count) - 1] = (McMass){*vector, 0};

        McMass *mass = &relocator->masses[*bin - 1];
        double part = weight / (mass->weight += weight);

        for (int axis = 0; axis < 3; axis++)
            mass->vector.at[axis] += part * (vector->at[axis] - mass->vector.at[axis]);
    }
    if (count == 0)
        relocator->masses[count++] = (McMass){center, 1};
    return count;
}

static McWeber
problem_of(McRelocator *relocator, const McMove *move, double reach)
{
    relocator->tether_count = 0;
    (void) add_tethers(relocator, move, move->center, reach, -INFINITY);
    return (McWeber){&relocator->voronoi->embedding,
                     relocator->shape,
                     relocator->rules,
                     relocator->others,
                     .tethers = relocator->tethers,
                     .tether_count = relocator->tether_count,
                     .range = reach + (move->forced ? move->outer : reach),
                     .tolerance = move->tolerance};
}

/* The smallest circle around the tethers is found exactly. It is the answer if it is allowed. */
static bool
enclose(const McRelocator *relocator, const McMove *move, McVertex *center)
{
    const McVoronoi *voronoi = relocator->voronoi;

    if (voronoi->spreads || move->inner > 0 || isfinite(move->outer))
        return false;

    McVertex *places = MC_NEW(voronoi->context, McVertex, relocator->tether_count);

    for (size_t i = 0; i < relocator->tether_count; i++)
        places[i] = mc_voronoi_place(voronoi, relocator->tether_rows[i]);

    McSite site = mc_shape_site(relocator->shape,
                                relocator->shape->geometry->fit(relocator->shape, places,
                                                                relocator->tether_count, *center));

    mc_release(voronoi->context, places);
    if (!mc_rules_admit(relocator->rules, &site, relocator->others))
        return false;
    *center = site.center;
    return true;
}

/* Returns whether it has found a place that is better by the summary, and that keeps every point.
 */
static bool
search(McRelocator *relocator, const McMove *move, McWeber *problem, McVertex *center)
{
    double cost = move->forced ? INFINITY : mc_weber_cost(problem, move->center);

    for (int round = 0; round < ROUNDS_MOST; round++)
    {
        *center = move->center;
        if (enclose(relocator, move, center) ? !(mc_weber_cost(problem, *center) < cost)
                                             : !mc_weber_solve(problem, center, cost))
            return false;

        double reach =
            problem->mass_count > 0
                ? INFINITY
                : fmax(mc_weber_cost(problem, *center) * (1 + 64 * DBL_EPSILON), problem->enough);

        if (add_tethers(relocator, move, *center, reach, 0) == 0)
            return true;
        problem->tethers = relocator->tethers;
        problem->tether_count = relocator->tether_count;
    }
    return false;
}

bool
mc_shorten_reach(McRelocator *relocator, McMove *move)
{
    double reach = mc_reach_from(relocator, move->owner, move->center);

    if (reach <= move->inner)
        return false;

    McWeber problem = problem_of(relocator, move, reach);
    McVertex center;

    problem.enough = fmax(safe_length(problem.embedding, move->inner), 0);
    if (!search(relocator, move, &problem, &center))
        return false;
    move->center = center;
    return true;
}

static McVertex
nearest_member(const McVoronoi *voronoi, uint32_t owner, McVertex place)
{
    McVector vector = mc_embed(&voronoi->embedding, place);
    double least = INFINITY;

    EACH_MEMBER(row, voronoi, owner)
    {
        double square = mc_chord_squared(&vector, &voronoi->vectors[*row]);

        place = square < least ? mc_voronoi_place(voronoi, *row) : place;
        least = MC_MIN(least, square);
        mc_work(voronoi->context, 3);
    }
    return place;
}

/* The best place is often a heavy point itself, which squares can only come near. */
bool
mc_shorten_trips(McRelocator *relocator, McMove *move)
{
    double reach = mc_reach_from(relocator, move->owner, move->center);
    McWeber problem = problem_of(relocator, move, reach);
    McVertex center;

    problem.mass_count = merge_masses(relocator, move, reach);
    problem.masses = relocator->masses;
    if (!search(relocator, move, &problem, &center))
        return false;

    McSite member =
        mc_shape_site(relocator->shape, nearest_member(relocator->voronoi, move->owner, center));
    double cost = mc_trips_to(relocator, move, center);
    double at_member = mc_trips_to(relocator, move, member.center);

    if (at_member <= cost && mc_rules_admit(relocator->rules, &member, relocator->others) &&
        add_tethers(relocator, move, member.center, INFINITY, 0) == 0)
    {
        center = member.center;
        cost = at_member;
    }
    if (!move->forced && !(cost < mc_trips_to(relocator, move, move->center) * (1 - SAFETY)))
        return false;
    move->center = center;
    return true;
}
