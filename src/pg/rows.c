/*
 * rows.c
 *    Rows whose columns are set by name, and the protocol of a set-returning function.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "miscadmin.h"

#include "pg/report.h"
#include "pg/rows.h"

typedef struct Curve
{
    McCurve curve;
    double total_weight;
} Curve;

static void
require_match(bool condition)
{
    if (!condition)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the function's declaration does not match the maxcov library"),
                errhint("Run ALTER EXTENSION maxcov UPDATE."));
}

TupleDesc
maxcov_result_columns(FunctionCallInfo fcinfo)
{
    TupleDesc columns;

    require_match(get_call_result_type(fcinfo, NULL, &columns) == TYPEFUNC_COMPOSITE &&
                  columns->natts <= MAXCOV_MOST_COLUMNS);
    return BlessTupleDesc(columns);
}

void
maxcov_put_if(MaxcovRow *row, const char *name, Datum value, bool is_known)
{
    /* Columns are mostly set in their order, so the search starts at the next one. */
    for (int i = 0; i < row->columns->natts; i++)
    {
        int column = (row->filled + i) % row->columns->natts;

        if (strcmp(NameStr(TupleDescAttr(row->columns, column)->attname), name) != 0)
            continue;
        row->values[column] = value;
        row->nulls[column] = !is_known;
        row->filled++;
        return;
    }
}

void
maxcov_put_proof(MaxcovRow *row, const McProof *proof, double total_weight)
{
    maxcov_put(row, "total_weight", Float8GetDatum(total_weight));
    maxcov_put(row, "upper_bound", Float8GetDatum(proof->upper_bound));
    maxcov_put(row, "proven", BoolGetDatum(proof->verdict == MC_PROVEN));
}

Datum
maxcov_finish_row(MaxcovRow *row)
{
    require_match(row->filled == row->columns->natts);
    return HeapTupleGetDatum(heap_form_tuple(row->columns, row->values, row->nulls));
}

Datum
maxcov_next_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, MaxcovSolver solve)
{
    if (SRF_IS_FIRSTCALL())
    {
        FuncCallContext *first = SRF_FIRSTCALL_INIT();
        MemoryContext outer = MemoryContextSwitchTo(first->multi_call_memory_ctx);
        MaxcovHost *host = palloc(sizeof(MaxcovHost));
        MaxcovCall call = {fcinfo, maxcov_argument_names(fcinfo), maxcov_host_begin(host, 0),
                           adapter};
        MaxcovRows *rows = first->user_fctx = palloc(sizeof(MaxcovRows));

        first->tuple_desc = maxcov_result_columns(fcinfo);
        maxcov_host_watch(host);
        *rows = solve(&call);
        maxcov_host_report(host);
        MemoryContextSwitchTo(outer);
    }

    FuncCallContext *progress = SRF_PERCALL_SETUP();
    const MaxcovRows *rows = progress->user_fctx;
    MaxcovRow row = {.columns = progress->tuple_desc};

    CHECK_FOR_INTERRUPTS();
    if (progress->call_cntr == rows->count)
        SRF_RETURN_DONE(progress);
    rows->fill(&row, rows->answer, progress->call_cntr);
    SRF_RETURN_NEXT(progress, maxcov_finish_row(&row));
}

static void
fill_curve_row(MaxcovRow *row, const void *answer, uint64 number)
{
    const Curve *own = answer;
    const McProof *entry = &own->curve.entries[Min(number, own->curve.count - 1)];

    maxcov_put(row, "m", Int64GetDatum((int64) number + 1));
    maxcov_put(row, "covered", Float8GetDatum(entry->covered));
    maxcov_put_proof(row, entry, own->total_weight);
}

MaxcovRows
maxcov_curve_rows(McContext *context, McCurve curve, int64 max_m, double eps, double total_weight)
{
    Curve *own = palloc(sizeof(Curve));

    *own = (Curve){curve, total_weight};
    maxcov_report_curve(context, &curve, eps);
    return (MaxcovRows){(uint64) max_m, fill_curve_row, own};
}
