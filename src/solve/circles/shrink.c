/*
 * shrink.c
 *    Placements for the smallest radius that need no search: the heaviest places, and shrunk
 * covers.
 *
 * Shrinking alternates as Drezner's heuristic for the p-centre does. The points within the radius
 * go to their nearest centres, and each centre to that of the smallest circle around its own.
 */
#include "solve/circles/shrink.h"

#include "base/sort.h"
#include "base/sum.h"

/* Shrinking ends with a round that gains less than this part of eps, or after so many. */
#define GAIN_OF_EPS 0.05
#define ROUNDS_MOST 30

McShrinker
mc_shrinker_create(McRadiusRecord *record)
{
    const McVoronoi *voronoi = &record->trial->voronoi;

    return (McShrinker){record,
                        {voronoi, record->shape, record->rules, .others = NULL},
                        .candidates = mc_place_tree_create(record->context, &voronoi->embedding,
                                                           record->request->candidates,
                                                           record->request->candidate_count)};
}

void
mc_shrinker_release(McShrinker *shrinker)
{
    mc_relocator_release(&shrinker->relocator);
    mc_place_tree_release(&shrinker->candidates);
    mc_release(shrinker->record->context, shrinker->near.numbers);
}

/* Returns a point of the owner's that is not within `reach` of a place, or else MC_NO_PLACE. */
static uint32_t
find_beyond(const McVoronoi *voronoi, const uint32_t *rows, size_t count, const McVector *place,
            double reach)
{
    for (size_t i = 0; i < count; i++)
    {
        mc_work(voronoi->context, 5);
        if (mc_quick_distance(&voronoi->embedding, place, &voronoi->vectors[rows[i]]) +
                mc_voronoi_spread(voronoi, rows[i]) >=
            reach)
            return rows[i];
    }
    return MC_NO_PLACE;
}

/* A point that has ruled out one candidate usually rules out the next, so those are tried first. */
static void
choose_candidate(McShrinker *shrinker, uint32_t owner, McSite *site)
{
    const McVoronoi *voronoi = shrinker->relocator.voronoi;
    const uint32_t *members = voronoi->members + voronoi->starts[owner];
    size_t count = voronoi->starts[owner + 1] - voronoi->starts[owner];
    double reach = mc_reach_from(&shrinker->relocator, owner, site->center);
    McNumbers far = {0};

    mc_place_tree_within(&shrinker->candidates, &voronoi->vectors[members[0]],
                         reach / voronoi->embedding.frame.side, &shrinker->near);
    for (size_t i = 0; i < shrinker->near.count; i++)
    {
        uint32_t number = shrinker->near.numbers[i];
        const McVector *vector = &shrinker->candidates.vectors[number];
        McVertex place = shrinker->record->request->candidates[number];

        if (find_beyond(voronoi, far.numbers, far.count, vector, reach) != MC_NO_PLACE)
            continue;

        uint32_t row = find_beyond(voronoi, members, count, vector, reach);

        if (row != MC_NO_PLACE)
        {
            MC_RESERVE(voronoi->context, far.numbers, far.capacity, far.count + 1);
            far.numbers[far.count++] = row;
        }
        else if (mc_radius_admits(shrinker->record, place))
        {
            *site = (McSite){.center = place, .candidate = number};
            reach = mc_reach_from(&shrinker->relocator, owner, place);
        }
    }
    mc_release(voronoi->context, far.numbers);
}

/* Writes the last offer's centres, each moved to the middle of its points. Returns how many. */
static size_t
center_all(McShrinker *shrinker, double tolerance, McSite *sites)
{
    McTrial *trial = shrinker->record->trial;

    mc_voronoi_group(&trial->voronoi);
    for (uint32_t i = 0; i < trial->centers.count; i++)
    {
        McMove move = {i, trial->centers.places[i], false, 0, INFINITY, tolerance, NULL};

        sites[i] = (McSite){.center = move.center, .candidate = trial->centers.candidates[i]};
        if (trial->voronoi.starts[i] == trial->voronoi.starts[i + 1])
            continue;
        if (sites[i].candidate >= 0)
            choose_candidate(shrinker, i, &sites[i]);
        else if (mc_shorten_reach(&shrinker->relocator, &move))
            sites[i].center = move.center;
    }
    return trial->centers.count;
}

void
mc_shrink_offer(McShrinker *shrinker, double radius)
{
    McRadiusRecord *record = shrinker->record;
    double gain = GAIN_OF_EPS * fmax(record->request->eps, MC_RADIUS_EPS_LEAST);
    double before = INFINITY;
    McSite *moved = MC_NEW(record->context, McSite, record->trial->centers.count);

    for (int round = 0; round < ROUNDS_MOST && radius > 0 && radius < before * (1 - gain); round++)
    {
        before = radius;
        radius = mc_radius_offer(record, moved, center_all(shrinker, gain, moved));

        /* Later rounds gain less, so these centres will hardly catch up with the best. */
        if (radius - record->radius > 4 * (before - radius))
            break;
    }
    mc_release(record->context, moved);
}

void
mc_shrink(McShrinker *shrinker, const McSite *sites, size_t count)
{
    mc_shrink_offer(shrinker, mc_radius_offer(shrinker->record, sites, count));
}

/* The rows that are single places with weight, with equal ones side by side. */
static McPair *
order_places(const McVoronoi *voronoi, size_t *count)
{
    McPair *order = MC_NEW(voronoi->context, McPair, voronoi->view->count);

    *count = 0;
    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        if (voronoi->view->points[row].weight > 0 && mc_voronoi_spread(voronoi, row) == 0)
            order[(*count)++] = (McPair){mc_key_of_double(voronoi->view->points[row].y), row};
        mc_work_at(voronoi->context, row, 3);
    }
    mc_sort_pairs(voronoi->context, order, *count);
    for (size_t i = 0; i < *count; i++)
    {
        order[i].key = mc_key_of_double(voronoi->view->points[order[i].value].x);
        mc_work_at(voronoi->context, i, 5);
    }
    mc_sort_pairs(voronoi->context, order, *count);
    return order;
}

/* Leaves one row for each place, the heaviest places first. Returns how many there are. */
static size_t
weigh_places(const McVoronoi *voronoi, McPair *order, size_t count)
{
    const McPoint *points = voronoi->view->points;
    size_t places = 0;

    for (size_t i = 0; i < count;)
    {
        size_t row = order[i].value;
        McSum weight = {0};

        for (; i < count && points[order[i].value].x == points[row].x &&
               points[order[i].value].y == points[row].y;
             i++)
        {
            mc_sum_add(&weight, points[order[i].value].weight);
            mc_work(voronoi->context, 20);
        }
        order[places++] = (McPair){mc_key_of_double(-mc_sum_value(&weight)), row};
    }
    mc_sort_pairs(voronoi->context, order, places);
    return places;
}

void
mc_offer_heaviest(McShrinker *shrinker)
{
    McRadiusRecord *record = shrinker->record;
    const McRequest *request = record->request;
    const McVoronoi *voronoi = &record->trial->voronoi;
    McPlaceTree existing = mc_place_tree_create(record->context, &voronoi->embedding,
                                                request->existing, request->existing_count);
    McNeighbor on_it = {MC_NO_PLACE, 0};
    McSites sites = {0};
    size_t count;
    McPair *order = order_places(voronoi, &count);

    count = weigh_places(voronoi, order, count);
    for (size_t i = 0; i < count && sites.count < record->m; i++)
    {
        const McVector *vector = &voronoi->vectors[order[i].value];
        uint32_t own =
            mc_place_tree_nearest(&shrinker->candidates, vector, on_it, MC_NO_PLACE).number;
        McSite site = {.center = mc_voronoi_place(voronoi, order[i].value),
                       .candidate = own == MC_NO_PLACE ? -1 : (int64_t) own};

        mc_work(record->context, 10);
        if ((site.candidate >= 0 || !request->candidates) &&
            mc_place_tree_nearest(&existing, vector, on_it, MC_NO_PLACE).number == MC_NO_PLACE &&
            mc_radius_admits(record, site.center))
            mc_sites_add(record->context, &sites, &site);
    }
    mc_release(record->context, order);
    mc_place_tree_release(&existing);
    mc_shrink(shrinker, sites.sites, sites.count);
    mc_release(record->context, sites.sites);
}
