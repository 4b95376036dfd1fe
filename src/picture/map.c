/*
 * map.c
 *    From a place to the flat chart of a projection, and from there to a pixel.
 *
 * Both projections of the Earth keep areas, so that density means the same all over the map.
 */
#include "picture/map.h"

/* Renderers work in single precision or fixed point, and fail on much larger coordinates. */
#define FARTHEST_PIXEL 1e6

void
mc_map_project(McMap *map, McProjection projection, McVertex origin)
{
    map->projection = projection;
    map->origin = origin;
    map->horizon = globe_horizon(origin);
}

/* The polynomial is that of Savric, Patterson and Jenny (2018). */
static McVertex
equal_earth(double east, double latitude)
{
    static const double a1 = 1.340264, a2 = -0.081106, a3 = 0.000893, a4 = 0.003796;
    double ratio = sqrt(3) / 2;
    double angle = asin(ratio * sin(latitude * GLOBE_DEGREE));
    double square = angle * angle, sixth = square * square * square;
    double height = angle * (a1 + a2 * square + sixth * (a3 + a4 * square));
    double slope = a1 + 3 * a2 * square + sixth * (7 * a3 + 9 * a4 * square);

    return (McVertex){GLOBE_RADIUS * east * GLOBE_DEGREE * cos(angle) / (ratio * slope),
                      GLOBE_RADIUS * height};
}

McVertex
mc_map_chart(const McMap *map, McVertex place)
{
    if (map->projection == MC_MAP_PLANE)
        return place;
    if (map->projection == MC_MAP_WORLD)
        return equal_earth(remainder(place.x - map->origin.x, 360), place.y);

    GlobeVector seen = globe_seen_from(&map->horizon, globe_vector(place));

    /* The antipode is the whole rim of the chart, and any point of that will do. */
    if (1 + seen.z < 1e-9)
        return (McVertex){2 * GLOBE_RADIUS, 0};

    double stretch = GLOBE_RADIUS * sqrt(2 / (1 + seen.z));

    return (McVertex){stretch * seen.x, stretch * seen.y};
}

McVertex
mc_map_place(const McMap *map, McVertex chart)
{
    if (map->projection == MC_MAP_PLANE)
        return chart;

    double angle = 2 * asin(fmin(1, hypot(chart.x, chart.y) / (2 * GLOBE_RADIUS)));

    return mc_geodesic_travel(GLOBE_SPHERE, map->origin, atan2(chart.x, chart.y),
                              angle * GLOBE_RADIUS);
}

static McVertex
chart_pixel(const McMap *map, McVertex chart)
{
    double x = (chart.x / 2 - map->middle.x / 2) / map->unit * 2;
    double y = (chart.y / 2 - map->middle.y / 2) / map->unit * 2;

    return (McVertex){map->width / 2 + fmax(-FARTHEST_PIXEL, fmin(x, FARTHEST_PIXEL)),
                      map->height / 2 - fmax(-FARTHEST_PIXEL, fmin(y, FARTHEST_PIXEL))};
}

McVertex
mc_map_pixel(const McMap *map, McVertex place)
{
    return chart_pixel(map, mc_map_chart(map, place));
}

McVertex
mc_map_world_pixel(const McMap *map, double east, double latitude)
{
    return chart_pixel(map, equal_earth(east, latitude));
}

bool
mc_map_shows(const McMap *map, McVertex pixel, double margin)
{
    return pixel.x >= -margin && pixel.x <= map->width + margin && pixel.y >= -margin &&
           pixel.y <= map->height + margin;
}
