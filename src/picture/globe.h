/*
 * globe.h
 *    Longitude and latitude as directions in space, which have no seam and no poles.
 */
#ifndef MAXCOV_PICTURE_GLOBE_H
#define MAXCOV_PICTURE_GLOBE_H

#include <math.h>

#include "shapes/geodesic.h"

#define GLOBE_PI 3.14159265358979323846
#define GLOBE_DEGREE (GLOBE_PI / 180)

/* The Earth's mean radius in metres. Drawing on a sphere is out by 0.5% at most. */
#define GLOBE_RADIUS 6371008.8
#define GLOBE_SPHERE ((McSpheroid){GLOBE_RADIUS, GLOBE_RADIUS})

typedef struct GlobeVector
{
    double x, y, z;
} GlobeVector;

/* The directions that someone standing at a place would name. */
typedef struct GlobeHorizon
{
    GlobeVector east, north, up;
} GlobeHorizon;

static inline GlobeVector
globe_vector(McVertex place)
{
    double longitude = place.x * GLOBE_DEGREE, latitude = place.y * GLOBE_DEGREE;

    return (GlobeVector){cos(latitude) * cos(longitude), cos(latitude) * sin(longitude),
                         sin(latitude)};
}

/* The vector may have any length. */
static inline McVertex
globe_place(GlobeVector vector)
{
    return (McVertex){atan2(vector.y, vector.x) / GLOBE_DEGREE,
                      atan2(vector.z, hypot(vector.x, vector.y)) / GLOBE_DEGREE};
}

static inline GlobeHorizon
globe_horizon(McVertex place)
{
    return (GlobeHorizon){globe_vector((McVertex){place.x + 90, 0}),
                          globe_vector((McVertex){place.x, place.y + 90}), globe_vector(place)};
}

static inline double
globe_dot(GlobeVector a, GlobeVector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The vector's parts to the east (x), to the north (y) and upward (z). */
static inline GlobeVector
globe_seen_from(const GlobeHorizon *horizon, GlobeVector vector)
{
    return (GlobeVector){globe_dot(vector, horizon->east), globe_dot(vector, horizon->north),
                         globe_dot(vector, horizon->up)};
}

#endif
