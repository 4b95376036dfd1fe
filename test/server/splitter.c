/*
 * splitter.c
 *    A module that runs another aggregate in two halves, as Citus does on its servers.
 *
 * It calls the aggregate's support functions with no fn_expr, and hands any bytes to its deserial
 * function. test_hosts.py declares these:
 *
 *    split_partial(aggregate, arguments...) -> bytea      split_step, split_serialize
 *    split_combine(aggregate, bytea, NULL::result type)   split_merge, split_finish
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_aggregate.h"
#include "fmgr.h"
#include "utils/syscache.h"

PG_MODULE_MAGIC;

typedef struct Split
{
    FormData_pg_aggregate aggregate;
    NullableDatum state;
} Split;

PG_FUNCTION_INFO_V1(split_step);
PG_FUNCTION_INFO_V1(split_serialize);
PG_FUNCTION_INFO_V1(split_merge);
PG_FUNCTION_INFO_V1(split_finish);

static Split *
split_of(FunctionCallInfo fcinfo)
{
    MemoryContext memory;

    if (!PG_ARGISNULL(0))
        return (Split *) PG_GETARG_POINTER(0);
    (void) AggCheckCallContext(fcinfo, &memory);

    Split *split = MemoryContextAlloc(memory, sizeof(Split));
    HeapTuple tuple = SearchSysCache1(AGGFNOID, PG_GETARG_DATUM(1));

    *split = (Split){*(Form_pg_aggregate) GETSTRUCT(tuple), {.isnull = true}};
    ReleaseSysCache(tuple);
    return split;
}

static NullableDatum
call(FunctionCallInfo outer, Oid function, NullableDatum first, const NullableDatum *rest,
     int count)
{
    LOCAL_FCINFO(inner, FUNC_MAX_ARGS);
    FmgrInfo info;

    fmgr_info(function, &info);
    InitFunctionCallInfoData(*inner, &info, count + 1, InvalidOid, outer->context, NULL);
    inner->args[0] = first;
    for (int i = 0; i < count; i++)
        inner->args[i + 1] = rest[i];

    Datum result = FunctionCallInvoke(inner);

    return (NullableDatum){result, inner->isnull};
}

Datum
split_step(PG_FUNCTION_ARGS)
{
    Split *split = split_of(fcinfo);

    split->state =
        call(fcinfo, split->aggregate.aggtransfn, split->state, fcinfo->args + 2, PG_NARGS() - 2);
    PG_RETURN_POINTER(split);
}

Datum
split_serialize(PG_FUNCTION_ARGS)
{
    Split *split = split_of(fcinfo);

    return call(fcinfo, split->aggregate.aggserialfn, split->state, NULL, 0).value;
}

Datum
split_merge(PG_FUNCTION_ARGS)
{
    Split *split = split_of(fcinfo);
    NullableDatum part =
        call(fcinfo, split->aggregate.aggdeserialfn, fcinfo->args[2], &(NullableDatum){0}, 1);

    split->state = call(fcinfo, split->aggregate.aggcombinefn, split->state, &part, 1);
    PG_RETURN_POINTER(split);
}

Datum
split_finish(PG_FUNCTION_ARGS)
{
    Split *split = split_of(fcinfo);

    return call(fcinfo, split->aggregate.aggfinalfn, split->state, NULL, 0).value;
}
