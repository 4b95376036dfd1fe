/*
 * adapter.h
 *    All that differs between point, geometry and geography.
 *
 * A function over points is written once, against an adapter, and MAXCOV_FOR_POINT_TYPES() gives it
 * an entry for each type. The type of the shape, and the types of the results, are read from the
 * declaration in api/, so one entry serves every overload.
 */
#ifndef MAXCOV_PG_ADAPTER_H
#define MAXCOV_PG_ADAPTER_H

#include "fmgr.h"

#include "picture/picture.h"
#include "points/store/layout.h"

struct MaxcovRegion;

/* Callbacks may leave garbage in the current memory context, which is short-lived. */
typedef struct MaxcovAdapter
{
    McSpace space;

    /*
     * Reads a point that is not NULL but may be toasted; returns false if it is empty. The caller
     * checks that the coordinates are finite and that the SRIDs agree.
     */
    bool (*read_point)(Datum datum, McVertex *point, int32 *srid);

    /* Adds the polygons of a value that is not NULL, and sets the SRID if it has one. */
    void (*read_region)(struct MaxcovRegion *region, Datum datum);

    /*
     * Completes a planar template whose `contains` is NULL, turns it into an MC_CAP, or refuses
     * it. Runs at an aggregate's first row and again before solving, so it should not warn.
     */
    void (*adapt_shape)(McTemplate *shape, int32 srid, bool use_spheroid);

    /* NULL, or called before each solve, to say if the shape's size looks to be in another unit. */
    void (*check_units)(const McTemplate *shape, McExtent points, int32 srid);

    /* The results, from palloc. Their types are passed by reference and aligned as doubles. */
    Datum (*make_center)(McVertex center, int32 srid);
    Datum (*make_shape)(const McTemplate *shape, const McOutline *outline, int32 srid);

    /*
     * For maxcov_svg: a shape, which gives false if it is empty, and a part to show that is not a
     * box. Neither is NULL. Vertices come from the context.
     */
    bool (*read_figure)(McContext *context, Datum datum, Oid type, const McLayout *layout,
                        McFigure *figure);
    McExtent (*read_extent)(McContext *context, Datum datum, Oid type, int32 srid);
} MaxcovAdapter;

/* The first is for point, box, circle and polygon. The others are in postgis/. */
extern const MaxcovAdapter maxcov_plain_adapter, maxcov_geometry_adapter, maxcov_geography_adapter;

/* Defines an SQL-callable function that returns the value of an expression in fcinfo. */
#define MAXCOV_ENTRY(name, result)                                                                 \
    PG_FUNCTION_INFO_V1(name);                                                                     \
    Datum name(PG_FUNCTION_ARGS)                                                                   \
    {                                                                                              \
        return result;                                                                             \
    }

/* Defines maxcov_NAME, maxcov_geometry_NAME and maxcov_geography_NAME as run(fcinfo, adapter, ...).
 */
#define MAXCOV_FOR_POINT_TYPES(name, run, ...)                                                     \
    MAXCOV_ENTRY(maxcov_##name, run(fcinfo, &maxcov_plain_adapter, ##__VA_ARGS__))                 \
    MAXCOV_ENTRY(maxcov_geometry_##name, run(fcinfo, &maxcov_geometry_adapter, ##__VA_ARGS__))     \
    MAXCOV_ENTRY(maxcov_geography_##name, run(fcinfo, &maxcov_geography_adapter, ##__VA_ARGS__))

#endif
