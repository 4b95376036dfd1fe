/*
 * place.c
 *    The functions that return rows about collected points.
 */
#include "postgres.h"

#include "access/htup_details.h"

#include "pg/report.h"
#include "pg/request.h"
#include "pg/rows.h"

#define SHAPE_COLUMNS 11
#define CANDIDATE_COLUMN 3
#define CERTIFICATE_COLUMNS 4
#define EVALUATION_COLUMNS 7

typedef struct Call
{
    MaxcovCall base;
    MaxcovRequest request;
    McAnswer answer;
    McCertificate certificate;
    McEvaluation evaluation;
} Call;

PG_FUNCTION_INFO_V1(maxcov_place);
PG_FUNCTION_INFO_V1(maxcov_fewest);
PG_FUNCTION_INFO_V1(maxcov_curve);
PG_FUNCTION_INFO_V1(maxcov_certificate);
PG_FUNCTION_INFO_V1(maxcov_evaluate);

static bool
prepare(FunctionCallInfo fcinfo, Call *call, bool takes_method)
{
    return maxcov_read_request(&call->base.host.context, fcinfo, call->base.adapter, takes_method,
                               &call->request);
}

static uint64
solve_place(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    const McRequest *request = &call->request.engine;
    int64 m = maxcov_read_count(fcinfo, MAXCOV_GOAL_ARGUMENT, "m");

    if (!prepare(fcinfo, call, true))
        return 0;
    call->answer = mc_place(&call->base.host.context, request, m);
    maxcov_report_proof(&call->answer.proof, request->eps, true, NULL);
    return call->answer.count;
}

static uint64
solve_fewest(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    const McRequest *request = &call->request.engine;
    double share = maxcov_read_share(fcinfo, MAXCOV_GOAL_ARGUMENT);

    if (!prepare(fcinfo, call, false))
        return 0;
    call->answer = mc_fewest(&call->base.host.context, request, share);
    maxcov_report_count(&call->answer.proof, request->eps, "shapes", call->answer.count,
                        call->answer.fewest_possible);
    return call->answer.count;
}

static uint64
solve_curve(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    const McRequest *request = &call->request.engine;
    int64 max_m = maxcov_read_count(fcinfo, MAXCOV_GOAL_ARGUMENT, "max_m");

    if (!prepare(fcinfo, call, false))
        return 0;
    call->base.total_weight = request->points.total_weight;
    call->base.curve = mc_curve(&call->base.host.context, request, max_m);
    maxcov_report_curve(&call->base.host.context, &call->base.curve, request->eps);
    return (uint64) max_m;
}

static uint64
solve_certificate(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    const McRequest *request = &call->request.engine;
    int64 m = maxcov_read_count(fcinfo, MAXCOV_GOAL_ARGUMENT, "m");

    if (!prepare(fcinfo, call, false))
        return 0;
    call->certificate = mc_certificate(&call->base.host.context, request, m);
    maxcov_report_certificate(&call->certificate.proof, request->eps);
    return call->certificate.count;
}

static uint64
solve_evaluation(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    McContext *context = &call->base.host.context;

    if (!maxcov_read_evaluation(context, fcinfo, call->base.adapter, &call->request))
        return 0;
    call->evaluation = mc_evaluate(context, &call->request.engine);
    return call->request.engine.candidate_count;
}

static HeapTuple
make_evaluation_row(const void *state, TupleDesc columns, uint64 row)
{
    const Call *call = state;
    const MaxcovRequest *request = &call->request;
    const McEvaluated *site = &call->evaluation.sites[row];
    Datum values[EVALUATION_COLUMNS] = {
        Int32GetDatum(request->subscripts[row]),
        call->base.adapter->make_center(site->outline.center, request->layout.srid),
        call->base.adapter->make_shape(&request->engine.shape, &site->outline,
                                       request->layout.srid),
        Float8GetDatum(site->weight),
        Float8GetDatum(site->sole_weight),
        Float8GetDatum(call->evaluation.covered),
        Float8GetDatum(request->engine.points.total_weight),
    };
    bool nulls[EVALUATION_COLUMNS] = {0};

    return heap_form_tuple(columns, values, nulls);
}

/* maxcov_place is declared without the last column. */
static HeapTuple
make_shape_row(const void *state, TupleDesc columns, uint64 row)
{
    const Call *call = state;
    const MaxcovRequest *request = &call->request;
    const McPlaced *placed = &call->answer.shapes[row];
    bool is_free = placed->candidate < 0;
    Datum values[SHAPE_COLUMNS] = {
        Int32GetDatum((int32) row + 1),
        call->base.adapter->make_center(placed->outline.center, request->layout.srid),
        call->base.adapter->make_shape(&request->engine.shape, &placed->outline,
                                       request->layout.srid),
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
make_certificate_row(const void *state, TupleDesc columns, uint64 row)
{
    const Call *call = state;
    McPoint point = call->certificate.points[row];
    Datum values[CERTIFICATE_COLUMNS] = {
        call->base.adapter->make_center((McVertex){point.x, point.y}, call->request.layout.srid),
        Float8GetDatum(point.weight),
        Float8GetDatum(call->certificate.price),
        Float8GetDatum(call->certificate.proof.upper_bound),
    };
    bool nulls[CERTIFICATE_COLUMNS] = {0};

    return heap_form_tuple(columns, values, nulls);
}

Datum
maxcov_run_place(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return maxcov_next_row(
        fcinfo, adapter,
        &(MaxcovRoutine){SHAPE_COLUMNS, sizeof(Call), solve_place, make_shape_row});
}

Datum
maxcov_run_fewest(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return maxcov_next_row(
        fcinfo, adapter,
        &(MaxcovRoutine){SHAPE_COLUMNS, sizeof(Call), solve_fewest, make_shape_row});
}

Datum
maxcov_run_curve(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return maxcov_next_row(
        fcinfo, adapter,
        &(MaxcovRoutine){MAXCOV_CURVE_COLUMNS, sizeof(Call), solve_curve, maxcov_make_curve_row});
}

Datum
maxcov_run_certificate(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return maxcov_next_row(fcinfo, adapter,
                           &(MaxcovRoutine){CERTIFICATE_COLUMNS, sizeof(Call), solve_certificate,
                                            make_certificate_row});
}

Datum
maxcov_run_evaluate(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return maxcov_next_row(
        fcinfo, adapter,
        &(MaxcovRoutine){EVALUATION_COLUMNS, sizeof(Call), solve_evaluation, make_evaluation_row});
}

Datum
maxcov_evaluate(PG_FUNCTION_ARGS)
{
    return maxcov_run_evaluate(fcinfo, &maxcov_plain_adapter);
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
