/*
 * arguments.h
 *    Finding a call's arguments by name, and checking them.
 *
 * The names are those of the declaration in api/. So one C function serves declarations with more
 * arguments, fewer, or the same in another order, those of earlier releases among them.
 */
#ifndef MAXCOV_PG_ARGUMENTS_H
#define MAXCOV_PG_ARGUMENTS_H

#include "aggregate/question.h"
#include "pg/adapter.h"
#include "pg/host.h"
#include "solve/engine.h"

typedef struct MaxcovCall
{
    FunctionCallInfo fcinfo;
    const char *const *names;     /* of the arguments, in their order */
    McContext *context;           /* a MaxcovHost's */
    const MaxcovAdapter *adapter; /* NULL unless the call is about points */
} MaxcovCall;

/* From the catalog. An aggregate's transition function has none there, and lists its own. */
extern const char *const *maxcov_argument_names(FunctionCallInfo fcinfo);

/* Whether the function has such an argument, and whether it has one that is not NULL. */
extern bool maxcov_is_declared(const MaxcovCall *call, const char *name);
extern bool maxcov_is_given(const MaxcovCall *call, const char *name);

/* This and the readers below refuse NULL, and values that are out of range for that name. */
extern Datum maxcov_argument(const MaxcovCall *call, const char *name);

/* Under any domain. An aggregate's functions may have no expression to ask, as under Citus. */
extern Oid maxcov_argument_type(const MaxcovCall *call, const char *name);

extern double maxcov_read_number(const MaxcovCall *call, const char *name);

/* From a bigint or a float8. */
extern int64 maxcov_read_count(const MaxcovCall *call, const char *name);

/* These two give the default if the function has no such argument. */
extern bool maxcov_read_flag(const MaxcovCall *call, const char *name, bool otherwise);
extern McMethod maxcov_read_method(const MaxcovCall *call);

/*
 * Reads shape and use_spheroid. With no shape it is the unit square, or for the smallest radius the
 * unit circle. The lengths come from the context, and are left for mc_size_template() to check.
 */
extern McSize maxcov_read_shape(const MaxcovCall *call);

/* As the adapter completes it. It refers to the size and the current memory context. */
extern McTemplate maxcov_make_template(const MaxcovCall *call, const McSize *size, int32 srid);

/* Reports why mc_point_is_valid() is false. `what` names the point, as in "existing[2]". */
extern void maxcov_refuse_point(McSpace space, McPoint point, const char *what);

#endif
