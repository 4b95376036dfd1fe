/*
 * arguments.h
 *    Reading and checking the arguments that the aggregates and the functions have in common.
 *
 * A reader takes the argument's position, and refuses NULL and values out of range.
 */
#ifndef MAXCOV_PG_ARGUMENTS_H
#define MAXCOV_PG_ARGUMENTS_H

#include "pg/adapter.h"
#include "solve/engine.h"

/* A template without its position, small enough to keep for each group. */
typedef struct MaxcovShape
{
    McKind kind;
    bool use_spheroid;
    double width, height; /* both are the radius of a circle, and 0 for a polygon */
    size_t vertex_count;
    McVertex *vertices; /* relative to the first */
} MaxcovShape;

extern int64 maxcov_read_count(FunctionCallInfo fcinfo, int position, const char *name);
extern double maxcov_read_eps(FunctionCallInfo fcinfo, int position);
extern double maxcov_read_share(FunctionCallInfo fcinfo, int position);
extern double maxcov_read_effort(FunctionCallInfo fcinfo, int position);
extern double maxcov_read_cell_size(FunctionCallInfo fcinfo, int position);
extern McMethod maxcov_read_method(FunctionCallInfo fcinfo, int position);

/*
 * If the call has no argument at a position, the shape is the unit square, and use_spheroid is
 * true. Vertices come from palloc. The size is left for the next two functions to check.
 */
extern MaxcovShape maxcov_read_shape(FunctionCallInfo fcinfo, int position, int spheroid_position);

/* The checked template, in the plane. It refers to the shape's vertices. */
extern McTemplate maxcov_check_shape(McContext *context, const MaxcovShape *shape);

/* The same as the adapter completes it, which may refer to the current memory context too. */
extern McTemplate maxcov_make_template(McContext *context, const MaxcovShape *shape,
                                       const MaxcovAdapter *adapter, int32 srid);

/* Reports why mc_point_is_valid() is false. `what` names the point, as in "existing[2]". */
extern void maxcov_refuse_point(McSpace space, McPoint point, const char *what);

#endif
