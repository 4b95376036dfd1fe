/*
 * rows.c
 *    The protocol of a set-returning function.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "miscadmin.h"

#include "pg/report.h"
#include "pg/rows.h"

Datum
maxcov_next_row(FunctionCallInfo fcinfo, const struct MaxcovAdapter *adapter,
                const MaxcovRoutine *routine)
{
    if (SRF_IS_FIRSTCALL())
    {
        FuncCallContext *first = SRF_FIRSTCALL_INIT();
        MemoryContext outer = MemoryContextSwitchTo(first->multi_call_memory_ctx);
        MaxcovCall *call = palloc0(routine->size);

        call->adapter = adapter;
        (void) maxcov_host_begin(&call->host, 0);
        maxcov_host_watch(&call->host);
        first->user_fctx = call;
        first->tuple_desc = maxcov_result_columns(fcinfo, routine->columns);
        first->max_calls = routine->solve(fcinfo, call);
        maxcov_host_report(&call->host);
        MemoryContextSwitchTo(outer);
    }

    FuncCallContext *rows = SRF_PERCALL_SETUP();

    CHECK_FOR_INTERRUPTS();
    if (rows->call_cntr == rows->max_calls)
        SRF_RETURN_DONE(rows);

    HeapTuple row = routine->make_row(rows->user_fctx, rows->tuple_desc, rows->call_cntr);

    SRF_RETURN_NEXT(rows, HeapTupleGetDatum(row));
}

HeapTuple
maxcov_make_curve_row(const void *call, TupleDesc columns, uint64 row)
{
    const MaxcovCall *own = call;
    const McProof *entry = &own->curve.entries[Min(row, own->curve.count - 1)];
    Datum values[MAXCOV_CURVE_COLUMNS] = {
        Int64GetDatum((int64) row + 1),
        Float8GetDatum(entry->covered),
        Float8GetDatum(own->total_weight),
        Float8GetDatum(entry->upper_bound),
        BoolGetDatum(entry->verdict == MC_PROVEN),
    };
    bool nulls[MAXCOV_CURVE_COLUMNS] = {0};

    return heap_form_tuple(columns, values, nulls);
}
