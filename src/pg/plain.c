/*
 * plain.c
 *    The adapter for point, box, circle and polygon, and the functions that make templates.
 *
 * Covered means what the server's operators say, so its own functions judge boundary points.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/fmgrprotos.h"

#include "pg/boxes.h"
#include "pg/report.h"
#include "pg/request.h"

/* The server takes coordinates within EPSILON as equal; this allows for both axes at once. */
#define COORDINATE_FUZZ (2 * EPSILON)

/* A polygon whose blurred rim is over this share of its inner radius no longer has its shape. */
#define LARGEST_FUZZ_SHARE 0.25

/* Four around the vertex; four corners and two crossings of each side of the edge's box. */
#define HALO_POINTS_A_VERTEX 16

PG_FUNCTION_INFO_V1(maxcov_box);
PG_FUNCTION_INFO_V1(maxcov_circle);

StaticAssertDecl(sizeof(Point) == sizeof(McVertex), "a Point is laid out as an McVertex");

static POLYGON *
new_polygon(size_t vertex_count)
{
    size_t size = offsetof(POLYGON, p) + vertex_count * sizeof(Point);
    POLYGON *polygon = palloc0(size);

    SET_VARSIZE(polygon, size);
    polygon->npts = (int32) vertex_count;
    return polygon;
}

static void
place_polygon(const McTemplate *shape, const McOutline *outline, POLYGON *polygon)
{
    mc_outline_vertices(shape, outline, (McVertex *) polygon->p);
    polygon->boundbox =
        maxcov_extent_box(mc_extent_of((McVertex *) polygon->p, shape->vertex_count));
}

static CIRCLE
place_circle(const McOutline *outline)
{
    return (CIRCLE){{outline->center.x, outline->center.y}, outline->radius};
}

static bool
circle_contains(const McTemplate *shape, const McOutline *outline, McVertex point)
{
    CIRCLE circle = place_circle(outline);
    Point place = {point.x, point.y};

    (void) shape;
    return DatumGetBool(
        DirectFunctionCall2(circle_contain_pt, CirclePGetDatum(&circle), PointPGetDatum(&place)));
}

static bool
polygon_contains(const McTemplate *shape, const McOutline *outline, McVertex point)
{
    POLYGON *polygon = shape->contains_data;
    Point place = {point.x, point.y};

    place_polygon(shape, outline, polygon);
    return DatumGetBool(
        DirectFunctionCall2(poly_contain_pt, PolygonPGetDatum(polygon), PointPGetDatum(&place)));
}

/*
 * How far from a convex polygon's boundary the server's test can differ from the exact one.
 *
 * Besides its tolerance in coordinates, the server puts a point on an edge if it lies within the
 * edge's bounding box and their cross product is within EPSILON of zero. The cross product is the
 * distance times the edge's length, and nothing in the box is further off than its corners.
 */
static double
polygon_fuzz(const McTemplate *shape)
{
    double furthest = 0;
    double perimeter = 0;
    double twice_area = 0;

    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        McVertex from = shape->vertices[i];
        McVertex to = shape->vertices[(i + 1) % shape->vertex_count];
        double across = to.x - from.x;
        double up = to.y - from.y;
        double length = sqrt(across * across + up * up);

        if (length > 0)
            furthest = Max(furthest, Min(EPSILON, fabs(across * up)) / length);
        perimeter += length;
        twice_area += from.x * up - from.y * across;
    }

    double fuzz = COORDINATE_FUZZ + furthest;
    double inner_radius = perimeter > 0 ? fabs(twice_area) / perimeter : 0;

    if (fuzz > LARGEST_FUZZ_SHARE * inner_radius)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the polygon is too small for PostgreSQL to tell which points are in it"),
                errdetail("It is about %.2g across, and the operator <@ blurs its edges by %.2g.",
                          2 * inner_radius, fuzz),
                errhint("Scale the points and the polygon up, or use a box or a circle."));
    return fuzz;
}

/*
 * Writes the corners of what the server may put on an edge: the part of its bounding box, widened
 * by EPSILON, in which the cross product is within EPSILON of zero. Returns how many.
 */
static size_t
blur_edge(McVertex from, McVertex to, McVertex *halo)
{
    McExtent box = {Min(from.x, to.x) - EPSILON, Min(from.y, to.y) - EPSILON,
                    Max(from.x, to.x) + EPSILON, Max(from.y, to.y) + EPSILON};
    McVertex corners[5];
    double crosses[5];
    size_t count = 0;

    mc_extent_corners(box, corners);
    corners[4] = corners[0];
    for (int i = 0; i < 5; i++)
        crosses[i] =
            (to.x - from.x) * (corners[i].y - from.y) - (to.y - from.y) * (corners[i].x - from.x);
    for (int i = 0; i < 4; i++)
    {
        McVertex a = corners[i], b = corners[i + 1];

        if (fabs(crosses[i]) <= EPSILON)
            halo[count++] = a;
        for (int sign = -1; sign <= 1; sign += 2)
        {
            double along = (sign * EPSILON - crosses[i]) / (crosses[i + 1] - crosses[i]);

            if (along > 0 && along < 1)
                halo[count++] = (McVertex){a.x + along * (b.x - a.x), a.y + along * (b.y - a.y)};
        }
    }
    return count;
}

/* Elsewhere the server errs only as if it had moved a vertex by up to EPSILON along each axis. */
static void
set_halo(McTemplate *shape)
{
    McVertex *halo = palloc(shape->vertex_count * HALO_POINTS_A_VERTEX * sizeof(McVertex));

    shape->halo = halo;
    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        McVertex vertex = shape->vertices[i];

        halo += blur_edge(vertex, vertex, halo);
        halo += blur_edge(vertex, shape->vertices[(i + 1) % shape->vertex_count], halo);
    }
    shape->halo_count = (size_t) (halo - shape->halo);
}

/* A box needs nothing: the server compares its corners exactly, as the engine does. */
static void
adapt_shape(McTemplate *shape, int32 srid, bool use_spheroid)
{
    (void) srid;
    (void) use_spheroid;
    if (shape->kind == MC_CIRCLE)
        shape->contains = circle_contains;
    else if (shape->kind == MC_POLYGON)
    {
        shape->fuzz = polygon_fuzz(shape);
        set_halo(shape);
        shape->contains = polygon_contains;
        shape->contains_data = new_polygon(shape->vertex_count);
    }
}

static Datum
make_center(McVertex center, int32 srid)
{
    Point *point = palloc(sizeof(Point));

    (void) srid;
    *point = (Point){center.x, center.y};
    return PointPGetDatum(point);
}

static Datum
make_shape(const McTemplate *shape, const McOutline *outline, int32 srid)
{
    (void) srid;
    if (shape->kind == MC_BOX)
    {
        BOX *box = palloc(sizeof(BOX));

        *box = maxcov_extent_box(outline->box);
        return BoxPGetDatum(box);
    }
    if (shape->kind == MC_CIRCLE)
    {
        CIRCLE *circle = palloc(sizeof(CIRCLE));

        *circle = place_circle(outline);
        return CirclePGetDatum(circle);
    }

    POLYGON *polygon = new_polygon(shape->vertex_count);

    place_polygon(shape, outline, polygon);
    return PolygonPGetDatum(polygon);
}

static void
read_region(MaxcovRegion *region, Datum datum)
{
    const POLYGON *polygon = DatumGetPolygonP(datum);

    region->region.fuzz = EPSILON; /* as in point <@ polygon */
    if (polygon->npts > 0)
        mc_copy(region->context, maxcov_add_ring(region, (size_t) polygon->npts, false), polygon->p,
                (size_t) polygon->npts * sizeof(McVertex));
}

static bool
read_figure(McContext *context, Datum datum, Oid type, const McLayout *layout pg_attribute_unused(),
            McFigure *figure)
{
    if (type == CIRCLEOID)
    {
        const CIRCLE *circle = DatumGetCircleP(datum);

        figure->center = (McVertex){circle->center.x, circle->center.y};
        figure->radius = circle->radius;
        return true;
    }

    const POLYGON *polygon = type == POLYGONOID ? DatumGetPolygonP(datum) : NULL;
    size_t count = polygon ? (size_t) polygon->npts : 4;
    McVertex *vertices = MC_NEW(context, McVertex, count);

    if (polygon)
        mc_copy(context, vertices, polygon->p, count * sizeof(McVertex));
    else
        mc_extent_corners(maxcov_box_extent(DatumGetBoxP(datum)), vertices);
    figure->vertices = vertices;
    figure->vertex_count = count;
    figure->fuzz = polygon ? EPSILON : 0; /* as in polygon @> point */
    return count > 0;
}

const MaxcovAdapter maxcov_plain_adapter = {
    .space = MC_SPACE_PLAIN,
    .read_point = maxcov_read_plain_point,
    .read_region = read_region,
    .adapt_shape = adapt_shape,
    .check_units = maxcov_report_degrees,
    .make_center = make_center,
    .make_shape = make_shape,
    .read_figure = read_figure,
};

static Datum
make_template(const McTemplate *shape)
{
    MaxcovHost host;
    McOutline outline = {.box = {0, 0, shape->width, shape->height}, .radius = shape->radius};

    mc_template_check(maxcov_host_init(&host, CurrentMemoryContext, 0), shape);
    return make_shape(shape, &outline, 0);
}

Datum
maxcov_box(PG_FUNCTION_ARGS)
{
    McTemplate box = {.kind = MC_BOX, .width = PG_GETARG_FLOAT8(0), .height = PG_GETARG_FLOAT8(1)};

    return make_template(&box);
}

Datum
maxcov_circle(PG_FUNCTION_ARGS)
{
    McTemplate circle = {.kind = MC_CIRCLE, .radius = PG_GETARG_FLOAT8(0)};

    return make_template(&circle);
}
