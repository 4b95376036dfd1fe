/*
 * arguments.h
 *    Reading and checking the arguments that the aggregates and the functions have in common.
 *
 * A reader takes the argument's position, and refuses NULL and values out of range.
 */
#ifndef MAXCOV_PG_ARGUMENTS_H
#define MAXCOV_PG_ARGUMENTS_H

#include "aggregate/question.h"
#include "pg/adapter.h"
#include "solve/engine.h"

static inline bool
maxcov_is_given(FunctionCallInfo fcinfo, int position)
{
    return position < PG_NARGS() && !PG_ARGISNULL(position);
}

/* Under any domain. An aggregate's functions may have no expression to ask, as under Citus. */
extern Oid maxcov_argument_type(FunctionCallInfo fcinfo, int position);

/* From a bigint or a float8. */
extern int64 maxcov_read_count(FunctionCallInfo fcinfo, int position, const char *name);
extern double maxcov_read_eps(FunctionCallInfo fcinfo, int position);
extern double maxcov_read_share(FunctionCallInfo fcinfo, int position);
extern double maxcov_read_effort(FunctionCallInfo fcinfo, int position);
extern double maxcov_read_amount(FunctionCallInfo fcinfo, int position, const char *name);
extern bool maxcov_read_flag(FunctionCallInfo fcinfo, int position, const char *name);
extern double maxcov_read_cell_size(FunctionCallInfo fcinfo, int position);
extern McMethod maxcov_read_method(FunctionCallInfo fcinfo, int position);

/*
 * If the call has no argument at a position, the shape is the unit square, and use_spheroid is
 * true. The lengths come from the context, and are left for mc_size_template() to check.
 */
extern McSize maxcov_read_shape(McContext *context, FunctionCallInfo fcinfo, int position,
                                int spheroid_position);

/* The template as the adapter completes it. It refers to the size and the current memory context.
 */
extern McTemplate maxcov_make_template(McContext *context, const McSize *size,
                                       const MaxcovAdapter *adapter, int32 srid);

/* Reports why mc_point_is_valid() is false. `what` names the point, as in "existing[2]". */
extern void maxcov_refuse_point(McSpace space, McPoint point, const char *what);

#endif
