/*
 * geodesic.c
 *    Geodesics against known lengths, and each of the two problems against the other.
 */
#include "shapes/geodesic.h"

#include <math.h>

#include "check.h"
#include "random.h"

#define TOLERANCE 5e-8
#define WGS84_RADIUS 6378137.0

static const McSpheroid wgs84 = {WGS84_RADIUS, (1 - 1 / 298.257223563) * WGS84_RADIUS};

/* The lengths are from PostGIS's ST_Distance. */
static void
test_known_lengths(void)
{
    static const struct
    {
        McVertex from, to;
        double length;
    } cases[] = {
        {{0, 0}, {90, 0}, 10018754.17139462},
        {{0, 0}, {0, 90}, 10001965.72931272},
        {{-0.1, 51.5}, {-74, 40.7}, 5587819.51738428},
        {{179.5, -17}, {-178, -19}, 345093.36116162},
        {{10, 85}, {-170, 80}, 1675281.44602233},
        {{5, 5}, {5, 5}, 0},
        {{0, 90}, {77, 90}, 0},
        {{13.4, 52.5}, {13.400001, 52.500001}, 0.13036231},
    };

    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
    {
        double length = mc_geodesic_distance(wgs84, cases[i].from, cases[i].to, NULL);

        CHECK_THAT(fabs(length - cases[i].length) <= TOLERANCE, "case %zu: %.9f", i, length);
    }
}

static void
test_travel_inverts_distance(void)
{
    const McSpheroid earths[] = {wgs84, {6371000, 6371000}, {6400000, 6336000}};
    Random random = {1};

    for (int i = 0; i < 20000 && check_failures() == 0; i++)
    {
        McSpheroid earth = RANDOM_ELEMENT(&random, earths);
        double longitudes[] = {random_real(&random, -180, 180), 180, -179.99999};
        double latitudes[] = {random_real(&random, -90, 90), 0, 90, -90, 89.9999};
        McVertex from = {RANDOM_ELEMENT(&random, longitudes), 0};
        double azimuth = random_real(&random, -M_PI, M_PI), found;
        double length = pow(10, random_real(&random, -6, 7));

        from.y = RANDOM_ELEMENT(&random, latitudes);

        McVertex to = mc_geodesic_travel(earth, from, azimuth, length);

        CHECK(fabs(to.x) <= 180 && fabs(to.y) <= 90);
        CHECK(fabs(mc_geodesic_distance(earth, from, to, &found) - length) <= TOLERANCE);
        CHECK(fabs(remainder(found - azimuth, 2 * M_PI)) * length <= TOLERANCE);
    }
}

/* Between any antipodes the shortest path is half a meridian. */
static void
test_antipodes(void)
{
    double half_meridian = 2 * mc_geodesic_distance(wgs84, (McVertex){0}, (McVertex){0, 90}, NULL);

    for (int latitude = -90; latitude <= 90; latitude += 15)
    {
        double length = mc_geodesic_distance(wgs84, (McVertex){10, latitude},
                                             (McVertex){-170, -latitude}, NULL);

        CHECK(fabs(length / half_meridian - 1) < 0.01);
    }
}

int
main(void)
{
    RUN(test_known_lengths);
    RUN(test_travel_inverts_distance);
    RUN(test_antipodes);
    return check_finish();
}
