/*
 * ring.c
 *    The polygon that stands for a circle, and the way back from it to the circle.
 *
 * The polygon is regular, and its edges touch the circle from outside. A picture needs the way
 * back because the polygon's corners may hold points that the circle does not.
 */
#include "ring.h"

#include <float.h>
#include <math.h>

#define HALF_STEP (3.14159265358979323846 / MC_RING_VERTICES)

/* In the plane, the edges are moved out by a share of the radius and by a few ulps. */
#define PLANE_MARGIN 1e-9
#define PLANE_ULPS 4

/*
 * On the Earth, PostGIS joins vertices by great circles rather than geodesics, which sags by up to
 * 2e-5 of the largest radius. The metres allow for coverage being judged to a micrometre.
 */
#define EARTH_MARGIN 1e-4
#define EARTH_METRES 2e-6

/* In metres. PostGIS can put a point on the wrong side of a short edge that is 0.07 mm away.
 */
#define EARTH_CLEARANCE 5e-4

/* In metres: the error in a restored circle, and how far past its radius it still covers. */
#define EARTH_ROUNDING 1e-7
#define EARTH_FUZZ 5e-7

/* Half a step from the axes, so that the polygon's bounding box is the circle's. */
static double
vertex_angle(int vertex)
{
    return (2 * vertex + 1) * HALF_STEP;
}

static double
plane_rounding(McVertex center, double radius)
{
    return PLANE_ULPS * DBL_EPSILON * (fmax(fabs(center.x), fabs(center.y)) + radius);
}

void
mc_ring_around_circle(McVertex center, double radius, McVertex *ring)
{
    double reach = (radius * (1 + PLANE_MARGIN) + plane_rounding(center, radius)) / cos(HALF_STEP);

    for (int i = 0; i < MC_RING_VERTICES; i++)
        ring[i] = (McVertex){center.x + reach * cos(vertex_angle(i)),
                             center.y + reach * sin(vertex_angle(i))};
}

/* A curved surface needs less room at the corners than the plane, so the same factor serves. */
void
mc_ring_around_cap(McSpheroid earth, McVertex center, double radius, McVertex *ring)
{
    double reach =
        fmax(radius * (1 + EARTH_MARGIN) + EARTH_METRES, radius + EARTH_CLEARANCE) / cos(HALF_STEP);

    for (int i = 0; i < MC_RING_VERTICES; i++)
        ring[i] = mc_geodesic_travel(earth, center, -vertex_angle(i), reach);
}

bool
mc_ring_restore_circle(McFigure *figure)
{
    if (figure->vertex_count != MC_RING_VERTICES)
        return false;

    McVertex first = figure->vertices[0], opposite = figure->vertices[MC_RING_VERTICES / 2];
    McVertex center = {first.x / 2 + opposite.x / 2, first.y / 2 + opposite.y / 2};
    double inradius = hypot(first.x - center.x, first.y - center.y) * cos(HALF_STEP);
    double rounding = plane_rounding(center, inradius);
    double radius = (inradius - rounding) / (1 + PLANE_MARGIN);
    McVertex ring[MC_RING_VERTICES];

    mc_ring_around_circle(center, radius, ring);
    for (int i = 0; i < MC_RING_VERTICES; i++)
        if (!(hypot(ring[i].x - figure->vertices[i].x, ring[i].y - figure->vertices[i].y) <=
              2 * rounding))
            return false;
    if (!(radius > 0))
        return false;
    *figure = (McFigure){.number = figure->number,
                         .existing = figure->existing,
                         .center = center,
                         .radius = radius,
                         .fuzz = rounding};
    return true;
}

bool
mc_ring_restore_cap(McSpheroid earth, McFigure *figure)
{
    if (figure->vertex_count != MC_RING_VERTICES)
        return false;

    McVertex first = figure->vertices[0], opposite = figure->vertices[MC_RING_VERTICES / 2];
    double azimuth, reach = mc_geodesic_distance(earth, first, opposite, &azimuth) / 2;
    McVertex center = mc_geodesic_travel(earth, first, azimuth, reach);
    double inradius = reach * cos(HALF_STEP);
    double radius =
        fmin((inradius - EARTH_METRES) / (1 + EARTH_MARGIN), inradius - EARTH_CLEARANCE);

    for (int i = 0; i < MC_RING_VERTICES; i++)
        if (!(fabs(mc_geodesic_distance(earth, center, figure->vertices[i], NULL) - reach) <=
              EARTH_ROUNDING))
            return false;
    if (!(radius > 0))
        return false;
    *figure = (McFigure){.number = figure->number,
                         .existing = figure->existing,
                         .center = center,
                         .radius = radius,
                         .earth = earth,
                         .fuzz = EARTH_FUZZ};
    return true;
}
