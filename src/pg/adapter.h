/*
 * adapter.h
 *    All that differs between point, geometry and geography, and the SQL functions built on it.
 *
 * An SQL-callable function is one line: it passes its fcinfo and an adapter to a function below.
 * Shape templates are always box, circle or polygon; the type, and the types of the results, are
 * read from the function's declaration, so one C function serves every overload. None of these
 * may be declared STRICT unless it says so.
 *
 * Some C functions need no adapter, and the companion extension declares them for its own types:
 *
 *    maxcov_points_out, maxcov_points_send, maxcov_info (a sixth column gets the SRID)
 *    maxcov_merge_step, maxcov_collect_final
 *    maxcov_state_combine, maxcov_state_serialize, maxcov_state_deserialize (every aggregate)
 */
#ifndef MAXCOV_PG_ADAPTER_H
#define MAXCOV_PG_ADAPTER_H

#include "fmgr.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "pg/region.h"
#include "points/store/layout.h"
#include "shapes/template.h"

/* Callbacks may leave garbage in the current memory context, which is short-lived. */
typedef struct MaxcovAdapter
{
    McSpace space;

    /*
     * Reads a point that is not NULL but may be toasted; returns false if it is empty. The caller
     * checks that the coordinates are finite and that the SRIDs agree.
     */
    bool (*read_point)(Datum datum, McVertex *point, int32 *srid);

    /* Reads a region that is not NULL, and sets its SRID if it has one. */
    void (*read_region)(MaxcovRegion *region, Datum datum);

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
} MaxcovAdapter;

/* For point, box, circle and polygon. */
extern const MaxcovAdapter maxcov_plain_adapter;

/* (internal, p, weight float8, m int8, eps float8 [, shape [, use_spheroid bool]]) -> internal */
extern Datum maxcov_run_coverage_step(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

/* (internal) -> an array of what make_shape() makes */
extern Datum maxcov_run_coverage_final(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

/* (internal, p [, weight float8 [, cell_size float8]]) -> internal */
extern Datum maxcov_run_collect_step(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

/*
 * The next four may end in the rules: inside, outside [, min_distance float8, overlap bool]. Only
 * geography takes use_spheroid.
 *
 * (points, m int8, eps float8, shape, existing p[], candidates p[], method text, effort float8
 *  [, use_spheroid bool])
 * -> TABLE (rank int4, center, shape, candidate int4, weight float8, gain float8, covered float8,
 *           total_weight float8, upper_bound float8, proven bool)
 */
extern Datum maxcov_run_place(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

/*
 * (points, share float8, eps float8, shape, existing p[], candidates p[], effort float8
 *  [, use_spheroid bool])
 * -> the columns of maxcov_run_place(), and fewest_possible int8
 */
extern Datum maxcov_run_fewest(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

/*
 * (points, max_m int8, eps float8, shape, existing p[], candidates p[], effort float8
 *  [, use_spheroid bool])
 * -> TABLE (m int8, covered float8, total_weight float8, upper_bound float8, proven bool)
 */
extern Datum maxcov_run_curve(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

/*
 * (points, m int8, eps float8, shape, existing p[], candidates p[], effort float8
 *  [, use_spheroid bool])
 * -> TABLE (p, multiplier float8, price float8, upper_bound float8)
 */
extern Datum maxcov_run_certificate(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

/*
 * (points, centers p[], shape [, use_spheroid bool])
 * -> TABLE (site int4, center, shape, weight float8, sole_weight float8, covered float8,
 *           total_weight float8)
 */
extern Datum maxcov_run_evaluate(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter);

#endif
