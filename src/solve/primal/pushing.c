/*
 * pushing.c
 *    A move away from a site is made in the user's coordinates, so that it ends on an exact touch.
 *    A move into a region goes to the nearest edge, and on from there if rounding requires it.
 */
#include "solve/primal/pushing.h"

#include "base/sort.h"
#include "shapes/geodesic.h"

/* The squares in which an edge is sought grow by this factor, up to this many cells. */
#define SQUARE_GROWTH 8
#define SQUARE_MOST 2

/* So many edges are looked at in one square. */
#define EDGES_MOST 24

/* Leaving an edge tries steps that grow by the same factor, up to this many cells or clearances. */
#define STEP_MOST 1e-5
#define STEP_CLEARANCES 512

/* It looks for wedges among so many edges at most. */
#define WEDGE_EDGES 6

/* The move across the side of the other shape that is nearest, in cells. */
static McVertex
way_out_of_overlap(const McSpacing *spacing, McVertex offset)
{
    McVertex move = {0, 0};
    double least = INFINITY;

    for (const McSlab *slab = spacing->slabs; slab < spacing->slabs + spacing->slab_count; slab++)
    {
        double along = slab->normal.x * offset.x + slab->normal.y * offset.y;
        double depth = fmax(slab->width - fabs(along), 0);

        if (depth / slab->stretch >= least)
            continue;
        least = depth / slab->stretch;
        depth = copysign(depth, along);
        move = (McVertex){depth * slab->normal.x, depth * slab->normal.y};
    }
    return move;
}

McSite
mc_push_away(const McSpacing *spacing, const McSite *site, const McSite *from, McPush push)
{
    const McShape *shape = spacing->shape;
    McVertex center = site->center, move;

    if (shape->frame.dimensions == 3)
    {
        McSpheroid earth = {shape->template.equatorial_radius, shape->template.polar_radius};
        double azimuth, length = mc_geodesic_distance(earth, from->center, center, &azimuth);

        mc_work(shape->context, 900);
        return mc_shape_site(shape,
                             mc_geodesic_travel(earth, from->center, azimuth,
                                                length + push.part * (spacing->distance - length) +
                                                    push.beyond * shape->frame.side));
    }

    McVertex offset = {center.x - from->center.x, center.y - from->center.y};
    double length = hypot(offset.x, offset.y), lack = spacing->distance - length;

    if (lack <= MC_SLACK * spacing->distance && spacing->slab_count > 0)
        move = way_out_of_overlap(spacing, offset);
    else if (length > 0)
        move = (McVertex){offset.x / length * lack, offset.y / length * lack};
    else
        move = (McVertex){lack, 0};
    mc_work(shape->context, 50 + 3 * spacing->slab_count);

    double part = push.part;

    if (push.beyond > 0 && (length = hypot(move.x, move.y)) > 0)
        part += push.beyond * mc_frame_width(&shape->frame) / length;
    return mc_shape_site(shape, (McVertex){center.x + part * move.x, center.y + part * move.y});
}

/* Moves the site to a place in the projection, if the regions allow that. */
static bool
try_move(const McRegionRule *rule, const McProjection *projection, double u, double v, McSite *site)
{
    McSite moved = mc_projection_site(rule->shape, projection, u, v);

    if (!mc_region_rule_admits(rule, moved.center, false))
        return false;
    *site = moved;
    return true;
}

/* Eight directions find room beside one edge. Between two, it is half way from end to end. */
static bool
step_off_edge(const McRegionRule *rule, const McProjection *projection, double step, McSite *site)
{
    static const McVertex directions[] = {{1, 0}, {0, 1},  {-1, 0}, {0, -1},
                                          {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    McSegments border = {0};
    bool moved = false;

    for (size_t i = 0; i < sizeof directions / sizeof *directions; i++)
        if (try_move(rule, projection, step * directions[i].x, step * directions[i].y, site))
            return true;
    (void) mc_region_rule_segments(rule, projection, (McSquare){0, 0, step}, WEDGE_EDGES, &border);
    for (size_t i = 0; i < border.count; i++)
        for (size_t j = 0; j < i; j++)
            for (int ends = 0; ends < 4 && !moved; ends++)
            {
                McSegment a = border.segments[i], b = border.segments[j];
                double first = ends & 1, second = ends >> 1;

                moved = try_move(rule, projection, (a.u + first * a.du + b.u + second * b.du) / 2,
                                 (a.v + first * a.dv + b.v + second * b.dv) / 2, site);
            }
    mc_release(rule->shape->context, border.segments);
    return moved;
}

/* For a site that is on an edge but for rounding. */
static bool
leave_edge(const McRegionRule *rule, McSite *site)
{
    if (mc_region_rule_admits(rule, site->center, false))
        return true;

    McProjection projection = mc_projection_of_site(rule->shape, site);
    double step = mc_region_rule_clearance(rule, site->center);

    if (mc_region_rule_judge(rule, &projection, (McSquare){0, 0, step}) != MC_BORDER)
        return false;
    for (double most = fmax(STEP_MOST, STEP_CLEARANCES * step); step <= most;)
    {
        if (step_off_edge(rule, &projection, step, site))
            return true;
        step *= SQUARE_GROWTH;
    }
    return false;
}

static McVertex
nearest_of(McSegment edge)
{
    double square = edge.du * edge.du + edge.dv * edge.dv;
    double along = square > 0 ? -(edge.u * edge.du + edge.v * edge.dv) / square : 0;

    along = fmin(fmax(along, 0), 1);
    return (McVertex){edge.u + along * edge.du, edge.v + along * edge.dv};
}

/* Tries the nearest place of each edge, nearest first: another polygon may forbid some of them. */
static bool
go_to_edge(const McRegionRule *rule, const McProjection *projection, const McSegments *border,
           McSite *site)
{
    McPair order[EDGES_MOST];
    size_t count = MC_MIN(border->count, EDGES_MOST);

    for (size_t i = 0; i < count; i++)
    {
        McVertex place = nearest_of(border->segments[i]);

        order[i] = (McPair){mc_key_of_double(hypot(place.x, place.y)), i};
    }
    mc_sort_pairs(rule->shape->context, order, count);
    for (size_t i = 0; i < count; i++)
    {
        McVertex place = nearest_of(border->segments[order[i].value]);
        McSite moved = mc_projection_site(rule->shape, projection, place.x, place.y);

        if (!leave_edge(rule, &moved))
            continue;
        *site = moved;
        return true;
    }
    return false;
}

bool
mc_push_into_regions(const McRegionRule *rule, McSite *site)
{
    if (mc_region_rule_admits(rule, site->center, false))
        return true;

    McProjection projection = mc_projection_of_site(rule->shape, site);
    McSegments border = {0};
    double half = fmax(projection.band, 2 * mc_region_rule_clearance(rule, site->center));
    double growth = SQUARE_GROWTH;
    bool moved = false;

    /* A square with too many edges is tried again, halfway back to the last. */
    while (!moved && half <= SQUARE_GROWTH * SQUARE_MOST && growth > 1.001)
    {
        if (mc_region_rule_segments(rule, &projection, (McSquare){0, 0, fmin(half, SQUARE_MOST)},
                                    EDGES_MOST, &border))
        {
            moved = go_to_edge(rule, &projection, &border, site);
            half *= growth;
            continue;
        }
        growth = sqrt(growth);
        half /= growth;
    }
    mc_release(rule->shape->context, border.segments);
    return moved || leave_edge(rule, site);
}
