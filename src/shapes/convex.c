/*
 * convex.c
 *    A polygon's centroid, corners, normals and the box around it.
 */
#include "shapes/convex.h"

/* A shorter edge, as a fraction of the size, has no direction to speak of. */
#define SHORTEST_EDGE 1e-13

static double
unit_of(const McVertex *vertices, size_t count)
{
    McExtent extent = mc_extent_of(vertices, count);
    int exponent;

    (void) frexp(fmax(extent.high_x - extent.low_x, extent.high_y - extent.low_y), &exponent);
    return ldexp(1, exponent);
}

static inline McVertex
from_first(const McVertex *vertices, size_t i, double unit)
{
    return (McVertex){(vertices[i].x - vertices[0].x) / unit,
                      (vertices[i].y - vertices[0].y) / unit};
}

/* Returns twice the signed area, in squared units. */
static double
integrate(const McVertex *vertices, size_t count, double unit, McVertex *centroid)
{
    McVertex moment = {0, 0};
    double area = 0;

    for (size_t i = 2; i < count; i++)
    {
        McVertex a = from_first(vertices, i - 1, unit), b = from_first(vertices, i, unit);
        double part = a.x * b.y - a.y * b.x;

        area += part;
        moment = (McVertex){moment.x + part * (a.x + b.x), moment.y + part * (a.y + b.y)};
    }
    *centroid =
        area == 0 ? (McVertex){NAN, NAN} : (McVertex){moment.x / (3 * area), moment.y / (3 * area)};
    return area;
}

McVertex
mc_polygon_centroid(const McVertex *vertices, size_t count)
{
    double unit = unit_of(vertices, count);
    McVertex centroid;

    (void) integrate(vertices, count, unit, &centroid);
    return (McVertex){centroid.x * unit, centroid.y * unit};
}

static bool
coincide(McVertex a, McVertex b)
{
    return hypot(a.x - b.x, a.y - b.y) < SHORTEST_EDGE;
}

static void
find_box(McPolygon *polygon)
{
    double longest = 0;

    for (size_t i = 0; i < polygon->count; i++)
        for (size_t j = 0; j < i; j++)
        {
            McVertex chord = {polygon->corners[i].x - polygon->corners[j].x,
                              polygon->corners[i].y - polygon->corners[j].y};
            double length = sqrt(chord.x * chord.x + chord.y * chord.y);

            if (length > longest)
            {
                longest = length;
                polygon->along = (McVertex){chord.x / length, chord.y / length};
            }
        }
    for (size_t i = 0; i < polygon->count; i++)
    {
        McVertex corner = polygon->corners[i], along = polygon->along;

        polygon->length = fmax(polygon->length, 2 * fabs(along.x * corner.x + along.y * corner.y));
        polygon->breadth =
            fmax(polygon->breadth, 2 * fabs(along.x * corner.y - along.y * corner.x));
    }
}

bool
mc_polygon_measure(const McVertex *vertices, size_t count, McPolygon *polygon)
{
    McVertex centroid;

    *polygon = (McPolygon){.unit = unit_of(vertices, count)};

    double area = integrate(vertices, count, polygon->unit, &centroid);

    if (!(fabs(centroid.x) + fabs(centroid.y) <= 2))
        return false;
    for (size_t i = 0; i < count; i++)
    {
        McVertex corner = from_first(vertices, area > 0 ? i : count - 1 - i, polygon->unit);

        corner = (McVertex){corner.x - centroid.x, corner.y - centroid.y};
        if (polygon->count == 0 || !coincide(corner, polygon->corners[polygon->count - 1]))
            polygon->corners[polygon->count++] = corner;
    }
    while (polygon->count > 1 &&
           coincide(polygon->corners[0], polygon->corners[polygon->count - 1]))
        polygon->count--;
    find_box(polygon);
    return polygon->count >= 3;
}

McVertex
mc_polygon_normal(const McPolygon *polygon, size_t corner)
{
    McVertex from = polygon->corners[corner], to = polygon->corners[(corner + 1) % polygon->count];
    double length = hypot(to.x - from.x, to.y - from.y);

    return (McVertex){(to.y - from.y) / length, (from.x - to.x) / length};
}
