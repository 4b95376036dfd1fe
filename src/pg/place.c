/*
 * place.c
 *    The functions maxcov_place, maxcov_fewest, maxcov_curve and maxcov_certificate.
 *
 * The first call solves, and each call returns one row. A curve's rows beyond the engine's last
 * entry are made as they are asked for, so a huge max_m takes no memory here.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "miscadmin.h"

#include "pg/host.h"
#include "pg/report.h"
#include "pg/request.h"

#define SHAPE_COLUMNS 11
#define CANDIDATE_COLUMN 3
#define CURVE_COLUMNS 5
#define CERTIFICATE_COLUMNS 4

/* Lives, with the host's memory, until the last row or the end of the query. */
typedef struct Call
{
    MaxcovHost host;
    MaxcovRequest request;
    const MaxcovAdapter *adapter;
    McAnswer answer;
    McCurve curve;
    McCertificate certificate;
} Call;

/* One SQL function: solve() returns the number of rows, and make_row() counts them from 0. */
typedef struct Routine
{
    int columns;
    uint64 (*solve)(FunctionCallInfo fcinfo, Call *call);
    HeapTuple (*make_row)(const Call *call, TupleDesc columns, uint64 row);
} Routine;

PG_FUNCTION_INFO_V1(maxcov_place);
PG_FUNCTION_INFO_V1(maxcov_fewest);
PG_FUNCTION_INFO_V1(maxcov_curve);
PG_FUNCTION_INFO_V1(maxcov_certificate);

static bool
prepare(FunctionCallInfo fcinfo, Call *call, bool takes_method)
{
    maxcov_host_watch(&call->host);
    return maxcov_read_request(&call->host.context, fcinfo, call->adapter, takes_method,
                               &call->request);
}

static uint64
solve_place(FunctionCallInfo fcinfo, Call *call)
{
    const McRequest *request = &call->request.engine;
    int64 m = maxcov_read_count(fcinfo, MAXCOV_GOAL_ARGUMENT, "m");

    if (!prepare(fcinfo, call, true))
        return 0;
    call->answer = mc_place(&call->host.context, request, m);
    maxcov_host_report(&call->host);
    if (request->method != MC_METHOD_GREEDY)
        maxcov_report_proof(&call->answer.proof, request->eps, true, NULL);
    return call->answer.count;
}

static uint64
solve_fewest(FunctionCallInfo fcinfo, Call *call)
{
    const McRequest *request = &call->request.engine;
    double share = maxcov_read_share(fcinfo, MAXCOV_GOAL_ARGUMENT);

    if (!prepare(fcinfo, call, false))
        return 0;
    call->answer = mc_fewest(&call->host.context, request, share);
    maxcov_host_report(&call->host);
    maxcov_report_proof(&call->answer.proof, request->eps, true,
                        "The ratio is of the target to the most that one shape fewer could cover.");
    return call->answer.count;
}

/* One warning speaks for the whole curve, with the worst ratio. */
static void
report_curve(McContext *context, const McCurve *curve, double eps)
{
    const McProof *worst = NULL;

    for (size_t i = 0; i < curve->count; i++)
    {
        const McProof *entry = &curve->entries[i];

        if (entry->verdict != MC_PROVEN && (!worst || entry->ratio < worst->ratio))
            worst = entry;
        mc_work_at(context, i, 2);
    }
    if (worst)
        maxcov_report_proof(worst, eps, true,
                            psprintf("The ratio is the curve's lowest, at m = %lld.",
                                     (long long) (worst - curve->entries) + 1));
}

static uint64
solve_curve(FunctionCallInfo fcinfo, Call *call)
{
    const McRequest *request = &call->request.engine;
    int64 max_m = maxcov_read_count(fcinfo, MAXCOV_GOAL_ARGUMENT, "max_m");

    if (!prepare(fcinfo, call, false))
        return 0;
    call->curve = mc_curve(&call->host.context, request, max_m);
    maxcov_host_report(&call->host);
    report_curve(&call->host.context, &call->curve, request->eps);
    return (uint64) max_m;
}

static uint64
solve_certificate(FunctionCallInfo fcinfo, Call *call)
{
    const McRequest *request = &call->request.engine;
    int64 m = maxcov_read_count(fcinfo, MAXCOV_GOAL_ARGUMENT, "m");

    if (!prepare(fcinfo, call, false))
        return 0;
    call->certificate = mc_certificate(&call->host.context, request, m);
    maxcov_host_report(&call->host);
    maxcov_report_certificate(&call->certificate.proof, request->eps);
    return call->certificate.count;
}

/* maxcov_place is declared without the last column. */
static HeapTuple
make_shape_row(const Call *call, TupleDesc columns, uint64 row)
{
    const MaxcovRequest *request = &call->request;
    const McPlaced *placed = &call->answer.shapes[row];
    bool is_free = placed->candidate < 0;
    Datum values[SHAPE_COLUMNS] = {
        Int32GetDatum((int32) row + 1),
        call->adapter->make_center(placed->outline.center, request->srid),
        call->adapter->make_shape(&request->engine.shape, &placed->outline, request->srid),
        Int32GetDatum(is_free ? 0 : request->subscripts[placed->candidate]),
        Float8GetDatum(placed->weight),
        Float8GetDatum(placed->gain),
        Float8GetDatum(placed->covered),
        Float8GetDatum(request->engine.points.total_weight),
        Float8GetDatum(call->answer.proof.upper_bound),
        BoolGetDatum(call->answer.proof.verdict == MC_PROVEN),
        Int64GetDatum(call->answer.fewest_possible),
    };
    bool nulls[SHAPE_COLUMNS] = {[CANDIDATE_COLUMN] = is_free};

    return heap_form_tuple(columns, values, nulls);
}

static HeapTuple
make_curve_row(const Call *call, TupleDesc columns, uint64 row)
{
    const McProof *entry = &call->curve.entries[Min(row, call->curve.count - 1)];
    Datum values[CURVE_COLUMNS] = {
        Int64GetDatum((int64) row + 1),
        Float8GetDatum(entry->covered),
        Float8GetDatum(call->request.engine.points.total_weight),
        Float8GetDatum(entry->upper_bound),
        BoolGetDatum(entry->verdict == MC_PROVEN),
    };
    bool nulls[CURVE_COLUMNS] = {0};

    return heap_form_tuple(columns, values, nulls);
}

static HeapTuple
make_certificate_row(const Call *call, TupleDesc columns, uint64 row)
{
    McPoint point = call->certificate.points[row];
    Datum values[CERTIFICATE_COLUMNS] = {
        call->adapter->make_center((McVertex){point.x, point.y}, call->request.srid),
        Float8GetDatum(point.weight),
        Float8GetDatum(call->certificate.price),
        Float8GetDatum(call->certificate.proof.upper_bound),
    };
    bool nulls[CERTIFICATE_COLUMNS] = {0};

    return heap_form_tuple(columns, values, nulls);
}

static Datum
next_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, const Routine *routine)
{
    if (SRF_IS_FIRSTCALL())
    {
        FuncCallContext *first = SRF_FIRSTCALL_INIT();
        MemoryContext outer = MemoryContextSwitchTo(first->multi_call_memory_ctx);
        Call *call = palloc0(sizeof(Call));

        call->adapter = adapter;
        (void) maxcov_host_begin(&call->host, 0);
        first->user_fctx = call;
        first->tuple_desc = maxcov_result_columns(fcinfo, routine->columns);
        first->max_calls = routine->solve(fcinfo, call);
        MemoryContextSwitchTo(outer);
    }

    FuncCallContext *rows = SRF_PERCALL_SETUP();

    CHECK_FOR_INTERRUPTS();
    if (rows->call_cntr == rows->max_calls)
        SRF_RETURN_DONE(rows);

    HeapTuple row = routine->make_row(rows->user_fctx, rows->tuple_desc, rows->call_cntr);

    SRF_RETURN_NEXT(rows, HeapTupleGetDatum(row));
}

Datum
maxcov_run_place(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return next_row(fcinfo, adapter, &(Routine){SHAPE_COLUMNS, solve_place, make_shape_row});
}

Datum
maxcov_run_fewest(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return next_row(fcinfo, adapter, &(Routine){SHAPE_COLUMNS, solve_fewest, make_shape_row});
}

Datum
maxcov_run_curve(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return next_row(fcinfo, adapter, &(Routine){CURVE_COLUMNS, solve_curve, make_curve_row});
}

Datum
maxcov_run_certificate(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return next_row(fcinfo, adapter,
                    &(Routine){CERTIFICATE_COLUMNS, solve_certificate, make_certificate_row});
}

Datum
maxcov_certificate(PG_FUNCTION_ARGS)
{
    return maxcov_run_certificate(fcinfo, &maxcov_plain_adapter);
}

Datum
maxcov_place(PG_FUNCTION_ARGS)
{
    return maxcov_run_place(fcinfo, &maxcov_plain_adapter);
}

Datum
maxcov_fewest(PG_FUNCTION_ARGS)
{
    return maxcov_run_fewest(fcinfo, &maxcov_plain_adapter);
}

Datum
maxcov_curve(PG_FUNCTION_ARGS)
{
    return maxcov_run_curve(fcinfo, &maxcov_plain_adapter);
}
