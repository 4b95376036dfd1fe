/*
 * cap.c
 *    The geometry of circles on the Earth.
 *
 * The kernels measure chords. On a spheroid the chord of a geodesic of given length lies between
 * those on the most and the least curved spheres that fit it; the difference is the metric's error,
 * and points within it are settled by the geodesic itself.
 */
#include "shapes/projection.h"
#include "base/digits.h"
#include "shapes/geodesic.h"
#include "shapes/plane.h"

/* In metres: 4.5 times the geodesic's own error. Covering is promised to a micrometre. */
#define SLACK_METRES 2.25e-7

/* A larger cell's corners would be too far round the Earth for a tile's projection. */
#define SIDE_MOST_RADII 1.1

/* Fitting gains several digits a round. */
#define FIT_ROUNDS 12

static double
chord(double length, double curvature_radius)
{
    return 2 * curvature_radius * sin(length / (2 * curvature_radius));
}

static McSpheroid
earth_of(const McShape *shape)
{
    return (McSpheroid){shape->template.equatorial_radius, shape->template.polar_radius};
}

static void
prepare(McShape *shape, const McExtent *extent)
{
    double a = shape->template.equatorial_radius, b = shape->template.polar_radius;
    double shortest = chord(shape->template.radius, b * b / a),
           longest = chord(shape->template.radius, a * a / b);
    double side = (shortest + longest) * shape->zoom;
    McVertex middle = mc_extent_middle(*extent);
    double east = middle.x * MC_RADIANS, north = middle.y * MC_RADIANS;
    double top[3];

    if (extent->low_y < -90 || extent->high_y > 90)
        mc_fail(shape->context, MC_FAULT_ARGUMENT, NULL, "latitude %s is out of range",
                MC_DIGITS(extent->low_y < -90 ? extent->low_y : extent->high_y));
    if (side > SIDE_MOST_RADII * b)
        mc_fail(shape->context, MC_FAULT_ARGUMENT, "Collect the points with a smaller cell_size.",
                "the points were merged into cells too large for circles of %s metres",
                MC_DIGITS(shape->template.radius));
    shape->frame =
        (McFrame){.dimensions = 3,
                  .round = true,
                  .side = side,
                  .equatorial = a / side,
                  .polar = b / side,
                  .axes = {{-sin(east), cos(east), 0},
                           {-sin(north) * cos(east), -sin(north) * sin(east), cos(north)},
                           {cos(north) * cos(east), cos(north) * sin(east), sin(north)}}};

    /* A town then lies within one layer of tiles, and costs what it would in the plane. */
    mc_frame_map(&shape->frame, middle, top);
    shape->frame.middle_z = 0.25 - top[2];

    shape->radius = 0.5 / shape->zoom;
    shape->metric_error =
        (0.6 * (longest - shortest) + (MC_CLAIM_SLACKS + 1) * SLACK_METRES) / side;
    shape->thickness = shortest / side / sqrt(3);
    shape->metric =
        (McMetric){.gauge = MC_GAUGE_BALL, .size = {(float) shape->radius, (float) shape->radius}};
}

/* In cells. */
static double
distance_from(const McShape *shape, const McProjection *projection, double u, double v, size_t row)
{
    const McPoint *point = &shape->view->points[row];
    McVertex center =
        u == 0 && v == 0 ? projection->home : mc_projection_center(shape, projection, u, v);

    mc_work(shape->context, 400);
    return mc_geodesic_distance(earth_of(shape), center, (McVertex){point->x, point->y}, NULL) /
           shape->frame.side;
}

/* The secant plane of the distance across the square. */
static size_t
lines(const McShape *shape, const McProjection *projection, McSquare square, size_t row,
      McPredicate predicate, McLine *line)
{
    double u = square.u, v = square.v, half = square.half, side = shape->frame.side;
    double distance = distance_from(shape, projection, u, v, row);
    double spread = mc_frame_spread(&shape->frame, shape->view, row).x;

    *line = (McLine){0, 0, shape->template.radius / side + predicate * spread - distance, 3 * half,
                     SLACK_METRES / side};
    if (half > 0 && distance > 4 * half)
    {
        line->x = (distance_from(shape, projection, u + half, v, row) -
                   distance_from(shape, projection, u - half, v, row)) /
                  (2 * half);
        line->y = (distance_from(shape, projection, u, v + half, row) -
                   distance_from(shape, projection, u, v - half, row)) /
                  (2 * half);
        line->bend = 2 * half * half * (1 / (distance - 2 * half) + 2 / shape->frame.polar);
    }
    return 1;
}

/* Encloses the points in a projection that keeps distances and directions from the centre. */
static McVertex
fit(const McShape *shape, const McVertex *points, size_t count, McVertex start)
{
    McVertex *flat = MC_NEW(shape->context, McVertex, count);

    for (int round = 0; round < FIT_ROUNDS; round++)
    {
        for (size_t i = 0; i < count; i++)
        {
            double azimuth,
                distance = mc_geodesic_distance(earth_of(shape), start, points[i], &azimuth);

            flat[i] = (McVertex){distance * sin(azimuth), distance * cos(azimuth)};
            mc_work(shape->context, 400);
        }

        McVertex move = mc_plane_enclose(shape->context, flat, count);
        double length = hypot(move.x, move.y),
               ratio = shape->template.radius / shape->template.polar_radius;

        start = mc_geodesic_travel(earth_of(shape), start, atan2(move.x, move.y), length);

        /* The projection's distortion over the move is what the next round would mend. */
        if (length * length * ratio / shape->template.polar_radius < SLACK_METRES)
            break;
    }
    mc_release(shape->context, flat);
    return count == 1 ? points[0] : start;
}

static McOutline
outline(const McShape *shape, McVertex center, const McVertex *points, size_t count)
{
    (void) points;
    (void) count;
    return (McOutline){.center = center, .radius = shape->template.radius};
}

const McGeometry mc_cap_geometry = {prepare, lines, fit, outline, NULL};
