/*
 * place.c
 *    The functions maxcov_place, maxcov_curve, maxcov_fewest and maxcov_cheapest over pairs.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "utils/array.h"
#include "utils/float.h"

#include "pg/arguments.h"
#include "pg/pairs/value.h"
#include "pg/report.h"
#include "pg/rows.h"
#include "pg/value.h"

#define SITE_COLUMNS 10

enum
{
    PAIRS_ARGUMENT,
    GOAL_ARGUMENT,
    EPS_ARGUMENT,
    BUDGET_ARGUMENT, /* of maxcov_place, which also has a method after its existing sites */
    EXISTING_ARGUMENT = BUDGET_ARGUMENT
};

typedef struct Call
{
    MaxcovCall base;
    McPairRequest request;
    McPairAnswer answer;
    Datum least; /* the last column, if it is declared */
} Call;

PG_FUNCTION_INFO_V1(maxcov_pairs_place);
PG_FUNCTION_INFO_V1(maxcov_pairs_curve);
PG_FUNCTION_INFO_V1(maxcov_pairs_fewest);
PG_FUNCTION_INFO_V1(maxcov_pairs_cheapest);

/* NULL elements are skipped, and an array's data leaves them out. Returns false for NULL pairs. */
static bool
prepare(FunctionCallInfo fcinfo, Call *call, int existing_argument)
{
    McContext *context = &call->base.host.context;
    McPairRequest *request = &call->request;

    context->memory_hint = MAXCOV_PAIRS_MEMORY_HINT;
    request->eps = maxcov_read_eps(fcinfo, EPS_ARGUMENT);
    request->effort = maxcov_read_effort(fcinfo, PG_NARGS() - 1);
    if (PG_ARGISNULL(PAIRS_ARGUMENT))
        return false;
    request->pairs = maxcov_read_pairs(context, PG_GETARG_DATUM(PAIRS_ARGUMENT));
    if (PG_ARGISNULL(existing_argument))
        return true;

    ArrayType *array = maxcov_read_list(context, PG_GETARG_DATUM(existing_argument), "existing");
    const bits8 *present = ARR_NULLBITMAP(array);

    for (int i = 0, length = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)); i < length; i++)
        request->existing_count += !present || present[i / 8] >> i % 8 & 1;
    request->existing = (const int64_t *) ARR_DATA_PTR(array);
    return true;
}

static uint64
solve_place(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    McMethod method = maxcov_read_method(fcinfo, EXISTING_ARGUMENT + 2);

    if (PG_ARGISNULL(GOAL_ARGUMENT) && PG_ARGISNULL(BUDGET_ARGUMENT))
        ereport(
            ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("m and budget must not both be null"),
            errhint("Pass m => the most sites, budget => the most that they may cost, or both."));
    if (method == MC_METHOD_SHIFTING)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("method \"shifting\" needs points"),
                errhint("The methods for pairs are \"auto\" and \"greedy\"."));

    int64 m =
        PG_ARGISNULL(GOAL_ARGUMENT) ? PG_INT64_MAX : maxcov_read_count(fcinfo, GOAL_ARGUMENT, "m");
    double budget = PG_ARGISNULL(BUDGET_ARGUMENT)
                        ? INFINITY
                        : maxcov_read_amount(fcinfo, BUDGET_ARGUMENT, "budget");

    call->request.greedy = method == MC_METHOD_GREEDY;
    if (!prepare(fcinfo, call, EXISTING_ARGUMENT + 1))
        return 0;
    call->answer = mc_pairs_place(&call->base.host.context, &call->request, m, budget);
    maxcov_report_proof(&call->answer.proof, call->request.eps, true, NULL);
    return call->answer.count;
}

static uint64
solve_curve(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    McContext *context = &call->base.host.context;
    int64 max_m = maxcov_read_count(fcinfo, GOAL_ARGUMENT, "max_m");
    size_t demands;

    if (!prepare(fcinfo, call, EXISTING_ARGUMENT))
        return 0;
    call->base.total_weight = mc_pairs_total(context, &call->request.pairs, &demands);
    call->base.curve = mc_pairs_curve(context, &call->request, max_m);
    maxcov_report_curve(context, &call->base.curve, call->request.eps);
    return (uint64) max_m;
}

static uint64
solve_fewest(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    double share = maxcov_read_share(fcinfo, GOAL_ARGUMENT);

    if (!prepare(fcinfo, call, EXISTING_ARGUMENT))
        return 0;
    call->answer = mc_pairs_fewest(&call->base.host.context, &call->request, share);
    call->least = Int64GetDatum(call->answer.fewest_possible);
    maxcov_report_count(&call->answer.proof, call->request.eps, "sites", call->answer.count,
                        call->answer.fewest_possible);
    return call->answer.count;
}

static uint64
solve_cheapest(FunctionCallInfo fcinfo, void *state)
{
    Call *call = state;
    double share = maxcov_read_share(fcinfo, GOAL_ARGUMENT);

    if (!prepare(fcinfo, call, EXISTING_ARGUMENT))
        return 0;
    call->answer = mc_pairs_cheapest(&call->base.host.context, &call->request, share);
    call->least = Float8GetDatum(call->answer.least_cost);
    maxcov_report_proof(&call->answer.proof, call->request.eps, true,
                        "The ratio is of least_cost to the cost of the sites.");
    return call->answer.count;
}

static HeapTuple
make_site_row(const void *state, TupleDesc columns, uint64 row)
{
    const Call *call = state;
    const McChosen *chosen = &call->answer.sites[row];
    Datum values[SITE_COLUMNS] = {
        Int32GetDatum((int32) row + 1),
        Int64GetDatum(chosen->site),
        Float8GetDatum(chosen->cost),
        Float8GetDatum(chosen->weight),
        Float8GetDatum(chosen->gain),
        Float8GetDatum(chosen->covered),
        Float8GetDatum(call->answer.total_weight),
        Float8GetDatum(call->answer.proof.upper_bound),
        BoolGetDatum(call->answer.proof.verdict == MC_PROVEN),
        call->least,
    };
    bool nulls[SITE_COLUMNS] = {0};

    return heap_form_tuple(columns, values, nulls);
}

Datum
maxcov_pairs_place(PG_FUNCTION_ARGS)
{
    return maxcov_next_row(
        fcinfo, NULL, &(MaxcovRoutine){SITE_COLUMNS - 1, sizeof(Call), solve_place, make_site_row});
}

Datum
maxcov_pairs_curve(PG_FUNCTION_ARGS)
{
    return maxcov_next_row(
        fcinfo, NULL,
        &(MaxcovRoutine){MAXCOV_CURVE_COLUMNS, sizeof(Call), solve_curve, maxcov_make_curve_row});
}

Datum
maxcov_pairs_fewest(PG_FUNCTION_ARGS)
{
    return maxcov_next_row(
        fcinfo, NULL, &(MaxcovRoutine){SITE_COLUMNS, sizeof(Call), solve_fewest, make_site_row});
}

Datum
maxcov_pairs_cheapest(PG_FUNCTION_ARGS)
{
    return maxcov_next_row(
        fcinfo, NULL, &(MaxcovRoutine){SITE_COLUMNS, sizeof(Call), solve_cheapest, make_site_row});
}
