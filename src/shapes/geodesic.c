/*
 * geodesic.c
 *    Geodesics on a spheroid, by way of Bessel's auxiliary sphere.
 *
 * Give each place its reduced latitude, and a geodesic becomes a great circle with the same
 * azimuths. Along that circle, with z the squared cosine of the latitude and e the eccentricity,
 *
 *    length            = a * integral of sqrt(1 - e^2 z)
 *    loss of longitude = Clairaut's constant * integral of (1 - sqrt(1 - e^2 z)) / z
 *
 * Both follow from the binomial series and the integrals of the powers of z, which obey a
 * recurrence. So they cost no trigonometry, and the series can run until it is below rounding.
 */
#include "shapes/geodesic.h"

#include <math.h>

#define PI 3.14159265358979323846
#define RADIANS (PI / 180)

/* 1 - sqrt(1 - x) = x/2 + x^2/8 + ... At a flattening of 1/100 the next term is below 1e-17. */
static const double binomial[] = {1.0 / 2,   1.0 / 8,     1.0 / 16,    5.0 / 128,
                                  7.0 / 256, 21.0 / 1024, 33.0 / 2048, 429.0 / 32768};

#define TERMS ((int) (sizeof binomial / sizeof binomial[0]))

/* In radians: 6 nm on the Earth, and just above the rounding of an angle near pi. */
#define SETTLED 1e-15

/* Each round gains at least a digit, and short paths need one or two. */
#define MAX_ROUNDS 16

/* In radians. Nearer the antipode the search for the longitude slows down, and then diverges. */
#define LONGEST_EXACT_ARC 2.6

/* A reduced latitude. */
typedef struct Latitude
{
    double sine, cosine;
    double scale; /* what the geographic latitude's sine and cosine were multiplied by */
} Latitude;

/* A piece of a great circle on the auxiliary sphere. */
typedef struct Arc
{
    Latitude start;
    double east, north; /* the unit direction at the start */
    double angle, sine, cosine;
} Arc;

/* The geodesic that an arc stands for. */
typedef struct Path
{
    double length; /* in equatorial radii */
    double lag;    /* how far its longitude falls behind the arc's */
} Path;

static double
wrap_degrees(double longitude)
{
    return fabs(longitude) <= 180 ? longitude : remainder(longitude, 360);
}

/* The cosine is never 0: a pole acts as a place on its meridian, under a nanometre away. */
static Latitude
reduce(double degrees, double axis_ratio)
{
    double sine = axis_ratio * sin(degrees * RADIANS);
    double cosine = cos(degrees * RADIANS);
    double scale = 1 / sqrt(sine * sine + cosine * cosine);

    return (Latitude){sine * scale, cosine * scale, scale};
}

/*
 * The arc that spans `longitude` radians. `rise` is the sine of the difference in latitude, which
 * the caller can get without the cancellation that would spoil short arcs here.
 */
static Arc
join(Latitude start, Latitude end, double rise, double longitude)
{
    double half_sine = sin(longitude / 2), half_cosine = cos(longitude / 2);
    double versine = 2 * half_sine * half_sine;
    double east = end.cosine * 2 * half_sine * half_cosine;
    double north = rise + start.sine * end.cosine * versine;
    Arc arc = {.start = start, .east = 0, .north = 1};

    arc.sine = sqrt(east * east + north * north);
    arc.cosine = start.sine * end.sine + start.cosine * end.cosine * (1 - versine);
    arc.angle = atan2(arc.sine, arc.cosine);
    if (arc.sine > 0)
    {
        arc.east = east / arc.sine;
        arc.north = north / arc.sine;
    }
    return arc;
}

/* The sine of the latitude at which an arc ends. */
static double
end_height(const Arc *arc)
{
    return arc->start.sine * arc->cosine + arc->start.cosine * arc->north * arc->sine;
}

/*
 * With y the sine of the latitude, c Clairaut's constant and K(n) the integral of z^n,
 *
 *    2n K(n) = [z^(n-1) y y'] + (2n - 1)(1 + c^2) K(n-1) - (2n - 2) c^2 K(n-2).
 */
static Path
follow(const Arc *arc, double eccentricity_squared)
{
    double clairaut = arc->start.cosine * arc->east, clairaut_squared = clairaut * clairaut;
    double first = arc->start.sine, first_slope = arc->start.cosine * arc->north;
    double last = end_height(arc), last_slope = first_slope * arc->cosine - first * arc->sine;
    double first_term = first * first_slope, last_term = last * last_slope;
    double moment = arc->angle, earlier = 0, power = 1, shortening = 0, lag = 0;

    for (int n = 1; n <= TERMS; n++)
    {
        double next = (last_term - first_term + (2 * n - 1) * (1 + clairaut_squared) * moment -
                       (2 * n - 2) * clairaut_squared * earlier) /
                      (2 * n);

        power *= eccentricity_squared;
        lag += binomial[n - 1] * power * moment;
        shortening += binomial[n - 1] * power * next;
        earlier = moment;
        moment = next;
        first_term *= 1 - first * first;
        last_term *= 1 - last * last;
    }
    return (Path){arc->angle - shortening, clairaut * lag};
}

/* Finds the arc whose geodesic spans `longitude` radians, and returns that geodesic's length. */
static double
aim(Arc *arc, Latitude end, double rise, double longitude, double eccentricity_squared)
{
    Latitude start = arc->start;
    double pace = sqrt(1 - eccentricity_squared * start.cosine * end.cosine);
    double guess = longitude / pace;

    for (int round = 1;; round++)
    {
        *arc = join(start, end, rise, guess);

        Path path = follow(arc, eccentricity_squared);
        double miss = longitude - (guess - path.lag);

        /* A length grows with its end's longitude at the rate of Clairaut's constant. */
        if (fabs(miss) <= SETTLED || round == MAX_ROUNDS)
            return fmax(0, path.length + start.cosine * arc->east * miss);
        guess += miss / pace;
    }
}

double
mc_geodesic_distance(McSpheroid earth, McVertex from, McVertex to, double *azimuth)
{
    double axis_ratio = earth.polar_radius / earth.equatorial_radius;
    Latitude start = reduce(from.y, axis_ratio), end = reduce(to.y, axis_ratio);
    double rise = axis_ratio * start.scale * end.scale * sin((to.y - from.y) * RADIANS);
    double longitude = wrap_degrees(to.x - from.x) * RADIANS;
    Arc arc = {.start = start};
    double length;

    /* The arc is no longer than a walk along a meridian and then a parallel. */
    bool near = fabs(longitude) + fabs(to.y - from.y) * RADIANS < LONGEST_EXACT_ARC;

    if (axis_ratio == 1 || !near)
        arc = join(start, end, rise, longitude);

    /* The spheroid is the sphere squashed, so the length is between b and a times the angle. */
    if (axis_ratio == 1 || arc.angle > LONGEST_EXACT_ARC)
        length = arc.angle * (1 + axis_ratio) / 2;
    else
        length = aim(&arc, end, rise, longitude, (1 - axis_ratio) * (1 + axis_ratio));

    if (azimuth)
        *azimuth = atan2(arc.east, arc.north);
    return earth.equatorial_radius * length;
}

McVertex
mc_geodesic_travel(McSpheroid earth, McVertex from, double azimuth, double distance)
{
    if (distance == 0)
        return (McVertex){wrap_degrees(from.x), from.y};

    double axis_ratio = earth.polar_radius / earth.equatorial_radius;
    double eccentricity_squared = (1 - axis_ratio) * (1 + axis_ratio);
    double length = distance / earth.equatorial_radius;
    Latitude start = reduce(from.y, axis_ratio);
    Arc arc = {.start = start, .east = sin(azimuth), .north = cos(azimuth)};
    Path path = {0, 0};
    double height = start.sine;

    /* Newton's method on the arc's angle. On a sphere its first step is exact. */
    for (int round = 0; round < MAX_ROUNDS; round++)
    {
        arc.angle +=
            (length - path.length) / sqrt(1 - eccentricity_squared * (1 - height * height));
        arc.sine = sin(arc.angle);
        arc.cosine = cos(arc.angle);
        height = end_height(&arc);
        if (axis_ratio == 1)
            break;
        path = follow(&arc, eccentricity_squared);
        if (fabs(length - path.length) <= SETTLED)
            break;
    }

    double outward = start.cosine * arc.cosine - start.sine * arc.north * arc.sine;
    double eastward = arc.east * arc.sine;
    double longitude = atan2(eastward, outward) - path.lag;
    double latitude = atan2(height, axis_ratio * sqrt(outward * outward + eastward * eastward));

    return (McVertex){wrap_degrees(from.x + longitude / RADIANS), latitude / RADIANS};
}
