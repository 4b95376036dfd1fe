/*
 * recount.c
 *    Tests every point against every shape, in extended precision where that helps.
 *
 * From the engine it takes only a placed polygon's vertices, which audit.c checks, and distances on
 * a flattened Earth, which the PostGIS tests compare with ST_Distance.
 */
#include "recount.h"

#include <math.h>
#include <stdlib.h>

#include "shapes/geodesic.h"

#define DEGREE (3.14159265358979323846264338327950288L / 180)

Vector
vector_of_place(McVertex place)
{
    long double longitude = place.x * DEGREE, latitude = place.y * DEGREE;

    return (Vector){cosl(latitude) * cosl(longitude), cosl(latitude) * sinl(longitude),
                    sinl(latitude)};
}

McVertex
place_of_vector(Vector vector)
{
    return (McVertex){(double) (atan2l(vector.y, vector.x) / DEGREE),
                      (double) (atan2l(vector.z, hypotl(vector.x, vector.y)) / DEGREE)};
}

Vector
vector_mix(long double a, Vector u, long double b, Vector v)
{
    return (Vector){a * u.x + b * v.x, a * u.y + b * v.y, a * u.z + b * v.z};
}

Vector
vector_cross(Vector u, Vector v)
{
    return (Vector){u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x};
}

long double
vector_dot(Vector u, Vector v)
{
    return u.x * v.x + u.y * v.y + u.z * v.z;
}

double
earth_distance(const McTemplate *shape, McVertex from, McVertex to)
{
    McSpheroid earth = {shape->equatorial_radius, shape->polar_radius};

    if (earth.polar_radius != earth.equatorial_radius)
        return mc_geodesic_distance(earth, from, to, NULL);

    Vector u = vector_of_place(from), v = vector_of_place(to), normal = vector_cross(u, v);

    return (double) (earth.polar_radius *
                     atan2l(sqrtl(vector_dot(normal, normal)), vector_dot(u, v)));
}

static Vector
difference(McVertex to, McVertex from)
{
    return (Vector){(long double) to.x - from.x, (long double) to.y - from.y, 0};
}

Vector
polygon_corner(const McTemplate *shape, size_t index)
{
    const McVertex *vertices = shape->vertices;
    Vector moment = {0, 0, 0};
    long double area = 0;

    for (size_t i = 2; i < shape->vertex_count; i++)
    {
        Vector u = difference(vertices[i - 1], vertices[0]);
        Vector v = difference(vertices[i], vertices[0]);
        long double part = vector_cross(u, v).z;

        area += part;
        moment = vector_mix(1, moment, part / 3, vector_mix(1, u, 1, v));
    }
    return vector_mix(1, difference(vertices[index], vertices[0]), -1 / area, moment);
}

McOutline
outline_at(const McTemplate *shape, McVertex center)
{
    return (McOutline){.center = center,
                       .box = {center.x - shape->width / 2, center.y - shape->height / 2,
                               center.x + shape->width / 2, center.y + shape->height / 2},
                       .radius = shape->radius,
                       .scale = 1};
}

/* By counting crossings, as the server does: an edge an ulp long may point anywhere. */
static bool
polygon_contains(const McTemplate *shape, const McOutline *outline, McVertex point)
{
    McVertex vertices[MC_MAX_VERTICES + 1];
    bool inside = false;

    mc_outline_vertices(shape, outline, vertices);
    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        McVertex from = vertices[i], to = vertices[(i + 1) % shape->vertex_count];
        long double side = vector_cross(difference(to, from), difference(point, from)).z;

        if (side == 0 && vector_dot(difference(from, point), difference(to, point)) <= 0)
            return true;
        if ((from.y <= point.y) != (to.y <= point.y) && (side > 0) == (to.y > from.y))
            inside = !inside;
    }
    return inside;
}

bool
outline_contains(const McTemplate *shape, const McOutline *outline, McVertex point)
{
    switch (shape->kind)
    {
        case MC_BOX:
            return point.x >= outline->box.low_x && point.x <= outline->box.high_x &&
                   point.y >= outline->box.low_y && point.y <= outline->box.high_y;
        case MC_CIRCLE:
            return hypot(point.x - outline->center.x, point.y - outline->center.y) <=
                   outline->radius;
        case MC_POLYGON:
            return polygon_contains(shape, outline, point);
        default:
            return earth_distance(shape, outline->center, point) <= outline->radius;
    }
}

static bool
contains_row(const McTemplate *shape, const McOutline *outline, McPoint row)
{
    return outline_contains(shape, outline, (McVertex){row.x, row.y});
}

double
recount_gain(const McTemplate *shape, const McOutline *outline, McView rows, const bool *taken)
{
    long double gain = 0;

    for (size_t i = 0; i < rows.count; i++)
        if (!(taken && taken[i]) && contains_row(shape, outline, rows.points[i]))
            gain += rows.points[i].weight;
    return (double) gain;
}

void
recount_take(const McTemplate *shape, const McOutline *outline, McView rows, bool *taken)
{
    for (size_t i = 0; i < rows.count; i++)
        taken[i] = taken[i] || contains_row(shape, outline, rows.points[i]);
}

bool *
recount_existing(const McRequest *request, McView rows)
{
    bool *taken = calloc(rows.count + 1, sizeof(bool));

    if (!taken)
        abort();
    for (size_t i = 0; i < request->existing_count; i++)
    {
        McOutline outline = outline_at(&request->shape, request->existing[i]);

        recount_take(&request->shape, &outline, rows, taken);
    }
    return taken;
}

double
recount(const McRequest *request, McView rows, const McPlaced *shapes, size_t count)
{
    bool *taken = recount_existing(request, rows);
    long double covered = 0;

    for (size_t i = 0; i < count; i++)
        recount_take(&request->shape, &shapes[i].outline, rows, taken);
    for (size_t i = 0; i < rows.count; i++)
        covered += taken[i] ? rows.points[i].weight : 0;
    free(taken);
    return (double) covered;
}
