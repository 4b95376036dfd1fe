/*
 * overlay.c
 *    Where a scene's figures are, and whether any of them covers a point.
 *
 * The figures may differ in size and lie any distance apart, so they are held in a tree of
 * bounding boxes. The boxes have three dimensions: on the Earth they bound unit vectors.
 */
#include "picture/overlay.h"

#include <float.h>

#include "picture/globe.h"

/* Below this depth the tree is split by count, which bounds the recursion for any positions. */
#define MAX_SPATIAL_DEPTH 40

/* In radians. The gnomonic projection, which keeps edges straight, ends at a quarter turn. */
#define MAX_POLYGON_REACH 1.5

/* An angle times the mean radius is within 2% of the distance on any spheroid that is accepted. */
#define SPHERE_ERROR 0.02

typedef struct Bounds
{
    double low[3], high[3];
} Bounds;

typedef struct Region
{
    const McFigure *figure;
    Bounds bounds;

    /* On the Earth only. */
    GlobeHorizon horizon;
    double inner_chord; /* a circle surely holds what is this near its centre */
    McVertex *ring;     /* a polygon's vertices in the gnomonic projection */
} Region;

/* Nodes are in preorder, so a node's first child follows it. */
typedef struct Node
{
    Bounds bounds;
    const Region *region; /* NULL unless it is a leaf */
    size_t next;          /* the first node that is not below it */
} Node;

struct McOverlay
{
    McContext *context;
    bool on_earth;
    Region *regions;
    size_t region_count;
    Node *nodes;
    size_t node_count;
};

McReach
mc_figure_reach(McContext *context, const McFigure *figure, bool on_earth)
{
    if (figure->vertex_count == 0)
        return (McReach){figure->center, figure->radius};
    if (!on_earth)
    {
        McExtent box = mc_extent_of(figure->vertices, figure->vertex_count);

        mc_work(context, 10 * figure->vertex_count);
        return (McReach){{box.low_x / 2 + box.high_x / 2, box.low_y / 2 + box.high_y / 2},
                         hypot(box.high_x / 2 - box.low_x / 2, box.high_y / 2 - box.low_y / 2)};
    }

    GlobeVector sum = {0, 0, 0};

    for (size_t i = 0; i < figure->vertex_count; i++)
    {
        GlobeVector vertex = globe_vector(figure->vertices[i]);

        sum = (GlobeVector){sum.x + vertex.x, sum.y + vertex.y, sum.z + vertex.z};
        mc_work(context, 50);
    }

    McReach reach = {globe_place(sum), 0};

    for (size_t i = 0; i < figure->vertex_count; i++)
    {
        reach.radius = fmax(reach.radius, mc_geodesic_distance(GLOBE_SPHERE, reach.center,
                                                               figure->vertices[i], NULL));
        mc_work(context, 150);
    }
    return reach;
}

static double
chord(double angle)
{
    return 2 * sin(fmin(angle, GLOBE_PI) / 2);
}

static McVertex
gnomonic(const GlobeHorizon *horizon, GlobeVector vector)
{
    GlobeVector seen = globe_seen_from(horizon, vector);

    return (McVertex){seen.x / seen.z, seen.y / seen.z};
}

static Bounds
cube(GlobeVector center, double half_side)
{
    return (Bounds){{center.x - half_side, center.y - half_side, center.z - half_side},
                    {center.x + half_side, center.y + half_side, center.z + half_side}};
}

static Region
earth_region(McContext *context, const McFigure *figure)
{
    McReach reach = mc_figure_reach(context, figure, true);
    double radius = figure->vertex_count ? GLOBE_RADIUS : figure->earth.equatorial_radius;
    double angle = (reach.radius + figure->fuzz) / radius;
    Region region = {.figure = figure, .horizon = globe_horizon(reach.center)};

    region.bounds = cube(region.horizon.up, chord(angle * (1 + 2 * SPHERE_ERROR)));
    region.inner_chord = chord(angle * (1 - SPHERE_ERROR));
    if (figure->vertex_count == 0)
        return region;
    if (angle > MAX_POLYGON_REACH)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL,
                "%s %zu is too large to draw: it spans about a hemisphere", mc_figure_noun(figure),
                figure->number);

    region.ring = MC_NEW(context, McVertex, figure->vertex_count);
    for (size_t i = 0; i < figure->vertex_count; i++)
    {
        region.ring[i] = gnomonic(&region.horizon, globe_vector(figure->vertices[i]));
        mc_work(context, 60);
    }
    return region;
}

static Region
plane_region(McContext *context, const McFigure *figure)
{
    McReach reach = mc_figure_reach(context, figure, false);
    double rounding = 4 * DBL_EPSILON * fmax(fabs(reach.center.x), fabs(reach.center.y));

    return (Region){.figure = figure,
                    .bounds = cube((GlobeVector){reach.center.x, reach.center.y, 0},
                                   reach.radius * (1 + 4 * DBL_EPSILON) + figure->fuzz + rounding)};
}

/* Moves the regions in the lower half of the longest side to the front, and counts them. */
static size_t
partition(Region *regions, size_t count, const Bounds *bounds, const McOverlay *overlay)
{
    int axis = 0;
    size_t lower = 0;

    for (int other = 1; other < 3; other++)
        if (bounds->high[other] - bounds->low[other] > bounds->high[axis] - bounds->low[axis])
            axis = other;
    for (size_t i = 0; i < count; i++)
    {
        Region region = regions[i];

        if (region.bounds.low[axis] - bounds->low[axis] <
            bounds->high[axis] - region.bounds.high[axis])
        {
            regions[i] = regions[lower];
            regions[lower++] = region;
        }
        mc_work(overlay->context, 20);
    }
    return lower;
}

static void
grow_tree(McOverlay *overlay, Region *regions, size_t count, int depth)
{
    Node *node = &overlay->nodes[overlay->node_count++];

    *node = (Node){.bounds = regions[0].bounds, .region = count == 1 ? regions : NULL};
    for (size_t i = 1; i < count; i++)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            node->bounds.low[axis] = fmin(node->bounds.low[axis], regions[i].bounds.low[axis]);
            node->bounds.high[axis] = fmax(node->bounds.high[axis], regions[i].bounds.high[axis]);
        }
        mc_work(overlay->context, 20);
    }
    if (count > 1)
    {
        size_t lower =
            depth < MAX_SPATIAL_DEPTH ? partition(regions, count, &node->bounds, overlay) : 0;

        if (lower == 0 || lower == count)
            lower = count / 2;
        grow_tree(overlay, regions, lower, depth + 1);
        grow_tree(overlay, regions + lower, count - lower, depth + 1);
    }
    node->next = overlay->node_count;
}

McOverlay *
mc_overlay_build(McContext *context, const McScene *scene)
{
    McOverlay *overlay = MC_NEW(context, McOverlay, 1);
    size_t count = scene->figure_count;

    *overlay = (McOverlay){.context = context, .on_earth = scene->on_earth, .region_count = count};
    overlay->regions = MC_NEW(context, Region, count);
    overlay->nodes = MC_NEW(context, Node, 2 * count);
    for (size_t i = 0; i < count; i++)
    {
        overlay->regions[i] = scene->on_earth ? earth_region(context, &scene->figures[i])
                                              : plane_region(context, &scene->figures[i]);
        mc_work(context, 200);
    }
    if (count > 0)
        grow_tree(overlay, overlay->regions, count, 0);
    return overlay;
}

static bool
touches_edge(McVertex from, McVertex to, McVertex point, double fuzz)
{
    if (point.x < MC_MIN(from.x, to.x) - fuzz || point.x > MC_MAX(from.x, to.x) + fuzz ||
        point.y < MC_MIN(from.y, to.y) - fuzz || point.y > MC_MAX(from.y, to.y) + fuzz)
        return false;

    double across = (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);

    return fabs(across) <= fuzz * hypot(to.x - from.x, to.y - from.y);
}

static bool
ring_holds(McContext *context, const McVertex *ring, size_t count, McVertex point, double fuzz)
{
    bool inside = false;

    mc_work(context, 4 * count);
    for (size_t i = 0; i < count; i++)
    {
        McVertex from = ring[i], to = ring[i + 1 < count ? i + 1 : 0];

        if (touches_edge(from, to, point, fuzz))
            return true;
        if ((from.y > point.y) != (to.y > point.y) &&
            point.x - from.x < (point.y - from.y) / (to.y - from.y) * (to.x - from.x))
            inside = !inside;
    }
    return inside;
}

static bool
region_holds(const McOverlay *overlay, const Region *region, McVertex point, GlobeVector vector)
{
    const McFigure *figure = region->figure;

    if (!overlay->on_earth && figure->vertex_count > 0)
        return ring_holds(overlay->context, figure->vertices, figure->vertex_count, point,
                          figure->fuzz);
    if (!overlay->on_earth)
        return hypot(point.x - figure->center.x, point.y - figure->center.y) <=
               figure->radius + figure->fuzz;

    GlobeVector up = region->horizon.up;
    GlobeVector offset = {vector.x - up.x, vector.y - up.y, vector.z - up.z};

    if (figure->vertex_count > 0)
        return globe_dot(vector, up) > 0 &&
               ring_holds(overlay->context, region->ring, figure->vertex_count,
                          gnomonic(&region->horizon, vector), 0);
    if (globe_dot(offset, offset) <= region->inner_chord * region->inner_chord)
        return true;
    mc_work(overlay->context, 400);
    return mc_geodesic_distance(figure->earth, figure->center, point, NULL) <=
           figure->radius + figure->fuzz;
}

bool
mc_overlay_covers(const McOverlay *overlay, McVertex point)
{
    GlobeVector at = overlay->on_earth ? globe_vector(point) : (GlobeVector){point.x, point.y, 0};

    for (size_t i = 0; i < overlay->node_count;)
    {
        const Node *node = &overlay->nodes[i];
        const Bounds *box = &node->bounds;
        bool within = at.x >= box->low[0] && at.x <= box->high[0] && at.y >= box->low[1] &&
                      at.y <= box->high[1] && at.z >= box->low[2] && at.z <= box->high[2];

        if (within && node->region && region_holds(overlay, node->region, point, at))
            return true;
        i = within ? i + 1 : node->next;
        mc_work(overlay->context, 5);
    }
    return false;
}

void
mc_overlay_release(McOverlay *overlay)
{
    McContext *context = overlay->context;

    for (size_t i = 0; i < overlay->region_count; i++)
    {
        mc_release(context, overlay->regions[i].ring);
        mc_work(context, 20);
    }
    mc_release(context, overlay->regions);
    mc_release(context, overlay->nodes);
    mc_release(context, overlay);
}
