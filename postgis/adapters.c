/*
 * adapters.c
 *    The companion's adapters for geometry and geography.
 */
#include "postgres.h"

#include <math.h>

#include "pg/adapter.h"
#include "pg/report.h"

#include "library.h"
#include "ring.h"
#include "serialized.h"
#include "svg.h"

/* Web Mercator stretches lengths by less than this within 11 degrees of the equator. */
#define HARMLESS_STRETCH 1.02

/*
 * The arithmetic of ST_DWithin. Dividing by a power of two changes no bit of it, but keeps the
 * squares in range for the sizes at which PostGIS's own would overflow or vanish.
 */
static bool
circle_contains(const McTemplate *shape pg_attribute_unused(), const McOutline *outline,
                McVertex point)
{
    double unit = ldexp(1, ilogb(outline->radius));
    double x = (point.x - outline->center.x) / unit, y = (point.y - outline->center.y) / unit;

    return sqrt(x * x + y * y) <= outline->radius / unit;
}

/* A convex polygon holds a point unless it is to the left of one edge and the right of another. */
static bool
polygon_contains(const McTemplate *shape, const McOutline *outline, McVertex point)
{
    McVertex *ring = shape->contains_data;
    bool left = false, right = false;

    mc_outline_vertices(shape, outline, ring);
    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        McVertex from = ring[i], to = ring[(i + 1) % shape->vertex_count];
        double side = (to.x - from.x) * (point.y - from.y) - (point.x - from.x) * (to.y - from.y);

        left |= side > 0;
        right |= side < 0;
    }
    return !(left && right);
}

static void
geometry_adapt_shape(McTemplate *shape, int32 srid pg_attribute_unused(),
                     bool use_spheroid pg_attribute_unused())
{
    if (shape->kind == MC_CIRCLE)
        shape->contains = circle_contains;
    else if (shape->kind == MC_POLYGON)
    {
        shape->contains = polygon_contains;
        shape->contains_data = palloc(shape->vertex_count * sizeof(McVertex));
    }
}

/* A statement that solves many groups speaks only of the first. */
static void
geometry_check_units(const McTemplate *shape, McExtent points, int32 srid)
{
    static int64 last_degrees, last_mercator;
    MaxcovUnits units = maxcov_postgis_units(srid);
    double stretch = cosh(Max(-points.low_y, points.high_y) / WGS84_RADIUS);

    maxcov_report_degrees(shape, points, srid);
    if (units == MAXCOV_DEGREES && maxcov_is_first_in_statement(&last_degrees))
        ereport(WARNING, errcode(ERRCODE_WARNING),
                errmsg("sizes are in degrees, because SRID %d is longitude and latitude", srid),
                errhint("Cast the points to geography for circles in metres."));
    if (units == MAXCOV_WEB_MERCATOR && points.low_y <= points.high_y &&
        stretch > HARMLESS_STRETCH && maxcov_is_first_in_statement(&last_mercator))
        ereport(
            NOTICE,
            errmsg("SRID %d is Web Mercator, in which a size of 1000 is as little as %.0f m at "
                   "these points",
                   srid, 1000 / stretch),
            errhint("For true metres, collect ST_Transform(point, 4326)::geography, or transform "
                    "the points to a local projection."));
}

static Datum
geometry_make_center(McVertex center, int32 srid)
{
    return maxcov_postgis_make_point(MC_SPACE_GEOMETRY, center, srid);
}

static Datum
geometry_make_shape(const McTemplate *shape, const McOutline *outline, int32 srid)
{
    size_t room = Max(shape->vertex_count, MC_RING_VERTICES), count;
    McVertex *ring = palloc(room * sizeof(McVertex));

    if (shape->kind == MC_BOX)
    {
        count = 4;
        mc_extent_corners(outline->box, ring);
    }
    else if (shape->kind == MC_CIRCLE)
    {
        count = MC_RING_VERTICES;
        mc_ring_around_circle(outline->center, outline->radius, ring);
    }
    else
    {
        count = shape->vertex_count;
        mc_outline_vertices(shape, outline, ring);
    }

    Datum polygon = maxcov_postgis_make_polygon(MC_SPACE_GEOMETRY, ring, count, srid);

    pfree(ring);
    return polygon;
}

static void
geography_adapt_shape(McTemplate *shape, int32 srid, bool use_spheroid)
{
    McSpheroid earth = maxcov_postgis_spheroid(srid, use_spheroid);

    if (shape->kind != MC_CIRCLE)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("shape must be a circle on geography"),
                errhint("For boxes and polygons, project the points with ST_Transform."));

    shape->kind = MC_CAP;
    shape->equatorial_radius = earth.equatorial_radius;
    shape->polar_radius = earth.polar_radius;
}

static Datum
geography_make_center(McVertex center, int32 srid)
{
    return maxcov_postgis_make_point(MC_SPACE_GEOGRAPHY, center, srid);
}

static Datum
geography_make_shape(const McTemplate *shape, const McOutline *outline, int32 srid)
{
    McSpheroid earth = {shape->equatorial_radius, shape->polar_radius};
    McVertex ring[MC_RING_VERTICES];

    mc_ring_around_cap(earth, outline->center, outline->radius, ring);
    return maxcov_postgis_make_polygon(MC_SPACE_GEOGRAPHY, ring, MC_RING_VERTICES, srid);
}

const MaxcovAdapter maxcov_geometry_adapter = {
    .space = MC_SPACE_GEOMETRY,
    .read_point = maxcov_postgis_read_point,
    .read_region = maxcov_postgis_read_region,
    .adapt_shape = geometry_adapt_shape,
    .check_units = geometry_check_units,
    .make_center = geometry_make_center,
    .make_shape = geometry_make_shape,
    .read_figure = maxcov_postgis_read_figure,
    .read_extent = maxcov_postgis_read_extent,
};

const MaxcovAdapter maxcov_geography_adapter = {
    .space = MC_SPACE_GEOGRAPHY,
    .read_point = maxcov_postgis_read_point,
    .read_region = maxcov_postgis_read_region,
    .adapt_shape = geography_adapt_shape,
    .make_center = geography_make_center,
    .make_shape = geography_make_shape,
    .read_figure = maxcov_postgis_read_figure,
    .read_extent = maxcov_postgis_read_extent,
};
