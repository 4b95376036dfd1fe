/*
 * slips.c
 *    The hints for the mistaken calls that api/slips.sql declares.
 */
#include "postgres.h"

#include "fmgr.h"

PG_FUNCTION_INFO_V1(maxcov_misplaced_shape_in);
PG_FUNCTION_INFO_V1(maxcov_text_id_in);

Datum
maxcov_misplaced_shape_in(FunctionCallInfo fcinfo pg_attribute_unused())
{
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("the shape is missing or in the wrong place"),
            errhint("Make it with maxcov_circle(radius) or maxcov_box(width, height), and pass it "
                    "after eps, as in (..., 0.05, maxcov_circle(500)). Except in max_coverage, "
                    "shape => maxcov_circle(500) works without eps."));
}

Datum
maxcov_text_id_in(FunctionCallInfo fcinfo pg_attribute_unused())
{
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("the ids of pairs must be of an integer type"),
            errhint("Cast them to bigint, or number them with dense_rank() OVER (ORDER BY id). "
                    "maxcov_collect_trips takes ids of any type."));
}
