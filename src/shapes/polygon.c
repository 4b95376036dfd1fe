/*
 * polygon.c
 *    The geometry of convex polygons.
 *
 * The frame is turned along the polygon's longest chord, so that even a thin, slanted one fills
 * much of a cell.
 */

#include <string.h>

#include "shapes/plane.h"

/* Halving the range of margins this often takes it to rounding. */
#define FIT_ROUNDS 54

/* In cells: a side that is this far from a region of centres does not touch it by rounding. */
#define IDLE_ROOM 1e-9

/* The farthest that the halo reaches along a normal of the frame, from the centroid. */
static double
halo_limit(const McShape *shape, McVertex centroid, McVertex normal)
{
    const McTemplate *template = &shape->template;
    double limit = 0;

    for (size_t i = 0; i < template->halo_count; i++)
    {
        double at[3];

        mc_frame_map(&shape->frame,
                     (McVertex){template->halo[i].x - template->vertices[0].x - centroid.x,
                                template->halo[i].y - template->vertices[0].y - centroid.y},
                     at);
        limit = MC_MAX(limit, normal.x * at[0] + normal.y * at[1]);
    }
    mc_work(shape->context, 3 * template->halo_count);
    return limit;
}

/* An outline grows by scaling, so every side gets the fraction that the most sensitive one needs.
 */
static void
allow_for_rounding(McShape *shape, McVertex normal, double limit)
{
    const double(*forward)[2] = shape->frame.forward;

    for (int axis = 0; axis < 2; axis++)
        shape->coarseness[0][axis] = shape->coarseness[1][axis] = fmax(
            shape->coarseness[0][axis],
            DBL_EPSILON * fabs(normal.x * forward[0][axis] + normal.y * forward[1][axis]) / limit);
}

static void
prepare(McShape *shape, const McExtent *extent)
{
    McVertex centroid = mc_polygon_centroid(shape->template.vertices, shape->template.vertex_count);
    McPolygon polygon;
    double swelling = 1;

    (void) extent;
    (void) mc_polygon_measure(shape->template.vertices, shape->template.vertex_count, &polygon);
    mc_plane_frame(shape, polygon.along, polygon.length * polygon.unit,
                   polygon.breadth * polygon.unit);
    for (size_t i = 0; i < polygon.count; i++)
    {
        double at[3];

        mc_frame_map(
            &shape->frame,
            (McVertex){polygon.corners[i].x * polygon.unit, polygon.corners[i].y * polygon.unit},
            at);
        polygon.corners[i] = (McVertex){at[0], at[1]};
    }

    /* Each side passes through the outermost corner, so rounding never cuts one off. */
    shape->thickness = INFINITY;
    for (size_t i = 0; i < polygon.count; i++)
    {
        McVertex normal = mc_polygon_normal(&polygon, i);
        double sum = fabs(normal.x) + fabs(normal.y), limit = 0;

        normal = (McVertex){normal.x / sum, normal.y / sum};
        for (size_t j = 0; j < polygon.count; j++)
            limit = fmax(limit, normal.x * polygon.corners[j].x + normal.y * polygon.corners[j].y);

        double blurred = fmax(limit, halo_limit(shape, centroid, normal));

        shape->sides[i] = (McLine){-normal.x, -normal.y, blurred, 0, 0};
        shape->edges[i] = (McEdge){(float) normal.x, (float) normal.y, (float) blurred};
        shape->thickness = fmin(shape->thickness, 2 * limit);
        swelling = fmax(swelling, blurred / limit);
        allow_for_rounding(shape, normal, limit);
    }
    shape->radius *= swelling;
    shape->side_count = polygon.count;
    shape->metric = (McMetric){.gauge = MC_GAUGE_POLYGON,
                               .edges = shape->edges,
                               .edge_count = polygon.count,
                               .edge_work = polygon.count};
}

/* Cuts a convex region down to a half-plane. Returns its new number of corners. */
static size_t
clip(McVertex *region, size_t count, size_t room, const McLine *line, double limit)
{
    McVertex kept[2 * MC_MAX_VERTICES];
    size_t kept_count = 0;

    for (size_t i = 0; i < count && kept_count + 2 <= room; i++)
    {
        McVertex a = region[i], b = region[i + 1 < count ? i + 1 : 0];
        double over_a = line->x * a.x + line->y * a.y - limit,
               over_b = line->x * b.x + line->y * b.y - limit;

        if (over_a <= 0)
            kept[kept_count++] = a;
        if ((over_a < 0 && over_b > 0) || (over_a > 0 && over_b < 0))
        {
            double part = over_a / (over_a - over_b);

            kept[kept_count++] = (McVertex){a.x + part * (b.x - a.x), a.y + part * (b.y - a.y)};
        }
    }
    memcpy(region, kept, kept_count * sizeof *kept);
    return kept_count;
}

/* What one side leaves of a centre's moves, less the margin times `per_length`. */
typedef struct Room
{
    const McLine *side;
    double limit, per_length;
} Room;

/* Drops the sides that cannot cut a box of centres, at any margin up to this. */
static size_t
drop_idle_sides(Room *rooms, size_t count, McExtent box, double margin)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
    {
        const McLine *side = rooms[i].side;
        double most = side->x * (side->x > 0 ? box.high_x : box.low_x) +
                      side->y * (side->y > 0 ? box.high_y : box.low_y);

        rooms[kept] = rooms[i];
        kept += most + IDLE_ROOM > rooms[i].limit - margin * rooms[i].per_length;
    }
    return kept;
}

/* Bisects on the margin, in the user's lengths, at which some centre is left. */
static McVertex
fit(const McShape *shape, const McVertex *points, size_t count, McVertex start)
{
    const McFrame *frame = &shape->frame;
    Room rooms[MC_MAX_VERTICES];
    size_t sides = shape->side_count;
    double low = 0, high = INFINITY, best[3] = {0, 0, 0};

    for (size_t i = 0; i < shape->side_count; i++)
    {
        const McLine *side = &shape->sides[i];
        McVertex inward = {side->x * frame->forward[0][0] + side->y * frame->forward[1][0],
                           side->x * frame->forward[0][1] + side->y * frame->forward[1][1]};

        Room room = {side, INFINITY, hypot(inward.x, inward.y)};

        for (size_t j = 0; j < count; j++)
            room.limit = MC_MIN(room.limit, side->limit + inward.x * (points[j].x - start.x) +
                                                inward.y * (points[j].y - start.y));
        rooms[i] = room;
        low = fmin(low, room.limit / room.per_length);
        high = fmin(high, 2 / room.per_length);
        mc_work(shape->context, 3 * count);
    }
    for (int round = 0; round < FIT_ROUNDS; round++)
    {
        McVertex region[2 * MC_MAX_VERTICES] = {{-2, -2}, {2, -2}, {2, 2}, {-2, 2}};
        double margin = (low + high) / 2;
        size_t corners = 4;

        for (size_t i = 0; i < sides && corners > 0; i++)
            corners = clip(region, corners, sizeof region / sizeof *region, rooms[i].side,
                           rooms[i].limit - margin * rooms[i].per_length);
        mc_work(shape->context, 200 + 5 * sides * sides);
        if (corners == 0)
        {
            high = margin;
            continue;
        }

        McExtent box = mc_extent_of(region, corners);
        McVertex middle = mc_extent_middle(box);

        low = margin;
        sides = drop_idle_sides(rooms, sides, box, high);
        best[0] = middle.x;
        best[1] = middle.y;
    }

    McVertex move = mc_frame_unmap(frame, best);

    return (McVertex){start.x + move.x, start.y + move.y};
}

static bool
contains(const McShape *shape, const McOutline *placed, McVertex point)
{
    double at[3];

    mc_frame_map(&shape->frame, (McVertex){point.x - placed->center.x, point.y - placed->center.y},
                 at);
    for (size_t i = 0; i < shape->side_count; i++)
    {
        const McLine *side = &shape->sides[i];

        /* A point on a side counts, though the frame has rounded both. */
        if (side->limit * (placed->scale + 1e-3 * MC_SLACK) + side->x * at[0] + side->y * at[1] < 0)
            return false;
    }
    return true;
}

static McOutline
outline(const McShape *shape, McVertex center, const McVertex *points, size_t count)
{
    McOutline placed = {.center = center, .scale = 1};
    double most = 1 + MC_GROWTH_SLACKS * mc_shape_slack(shape, center).x;
    McOutline largest = {.center = center, .scale = most};

    /* The vertices round anew at each scale, so a point that was inside may be outside again. */
    for (size_t held = 0; held < count && placed.scale < most;)
    {
        McVertex point = points[held++];

        if (mc_shape_contains(shape, &placed, point) || !mc_shape_contains(shape, &largest, point))
            continue;
        placed.scale = fmin(most, 1 + fmax(DBL_EPSILON, 2 * (placed.scale - 1)));
        held = 0;
    }
    return placed;
}

const McGeometry mc_polygon_geometry = {prepare, mc_plane_lines, fit, outline, contains};
