/*
 * aggregates.c
 *    The aggregates maxcov_collect_pairs and maxcov_merge_pairs, and max_coverage over pairs.
 *
 * A deserialised state is an McPairPartial, which lives until it has been combined.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/float.h"

#include "aggregate/pair_partial.h"
#include "pairs/collector.h"
#include "pg/pairs/value.h"
#include "pg/report.h"
#include "pg/aggregates/state.h"
#include "pg/value.h"

enum
{
    SITE_ARGUMENT = 1,
    DEMAND_ARGUMENT,
    WEIGHT_ARGUMENT,
    COST_ARGUMENT,
    M_ARGUMENT = COST_ARGUMENT,
    EPS_ARGUMENT
};

/* The m of an aggregate that only collects. */
#define NO_QUESTION (-1)

typedef struct State
{
    McCollector collector;
    int64 m;
    double eps;
    MemoryContext memory;
    size_t held;
} State;

PG_FUNCTION_INFO_V1(maxcov_pairs_step);
PG_FUNCTION_INFO_V1(maxcov_pairs_coverage_step);
PG_FUNCTION_INFO_V1(maxcov_pairs_merge_step);
PG_FUNCTION_INFO_V1(maxcov_pairs_serialize);
PG_FUNCTION_INFO_V1(maxcov_pairs_deserialize);
PG_FUNCTION_INFO_V1(maxcov_pairs_combine);
PG_FUNCTION_INFO_V1(maxcov_pairs_final);
PG_FUNCTION_INFO_V1(maxcov_pairs_coverage_final);

static State *
state_argument(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) ? NULL : (State *) PG_GETARG_POINTER(0);
}

static Datum
state_result(FunctionCallInfo fcinfo, State *state)
{
    fcinfo->isnull = state == NULL;
    return PointerGetDatum(state);
}

/* Creates the state, or checks that it was created with the same question. */
static pg_noinline State *
state_for(FunctionCallInfo fcinfo, int64 m, double eps)
{
    State *state = state_argument(fcinfo);

    if (state)
    {
        maxcov_state_require_own((m == NO_QUESTION) == (state->m == NO_QUESTION));
        maxcov_require_same_question(state->m, m, state->eps, eps);
        return state;
    }

    MemoryContext memory = maxcov_aggregate_memory(fcinfo);

    state = MemoryContextAlloc(memory, sizeof(State));
    *state = (State){.m = m, .eps = eps, .memory = memory};
    mc_collector_init(&state->collector,
                      mc_scramble((uint64_t) MyStartTimestamp) ^ (uintptr_t) state);
    return state;
}

static McContext *
host_for(MaxcovHost *host, const State *state, size_t more)
{
    McContext *context = maxcov_host_init(host, state->memory, state->held + more);

    context->memory_hint = MAXCOV_PAIRS_MEMORY_HINT;
    return context;
}

static pg_noinline void
flush(State *state)
{
    MaxcovHost host;

    mc_collector_flush(host_for(&host, state, 0), &state->collector);
    state->held = host.context.memory_used;
}

static pg_noinline void
refuse_amount(const char *name, double value, const char *owner, int64 id)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must be finite and at least 0, not %s", name, float8out_internal(value)),
            errdetail("It is a %s of %s %lld.", name, owner, (long long) id));
}

static inline Datum
add_row(FunctionCallInfo fcinfo, State *state, bool has_cost)
{
    McLabel site = {0, MC_NO_SITE},
            tier = {PG_GETARG_INT64(DEMAND_ARGUMENT), PG_GETARG_FLOAT8(WEIGHT_ARGUMENT) + 0.0};

    if (unlikely(!(tier.value >= 0 && tier.value <= DBL_MAX)))
        refuse_amount("weight", tier.value, "demand", tier.id);
    if (!PG_ARGISNULL(SITE_ARGUMENT))
    {
        site = (McLabel){PG_GETARG_INT64(SITE_ARGUMENT), 1};
        if (unlikely(has_cost && PG_ARGISNULL(COST_ARGUMENT)))
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("the cost of site %lld must not be null", (long long) site.id));
        site.value = has_cost ? PG_GETARG_FLOAT8(COST_ARGUMENT) + 0.0 : 1;
        if (unlikely(!(site.value >= 0 && site.value <= DBL_MAX)))
            refuse_amount("cost", site.value, "site", site.id);
    }
    if (unlikely(mc_collector_add(&state->collector, site, tier)))
        flush(state);
    PG_RETURN_POINTER(state);
}

Datum
maxcov_pairs_step(PG_FUNCTION_ARGS)
{
    State *state = state_argument(fcinfo);

    if (PG_ARGISNULL(DEMAND_ARGUMENT) || PG_ARGISNULL(WEIGHT_ARGUMENT))
        return state_result(fcinfo, state);
    return add_row(fcinfo, state ? state : state_for(fcinfo, NO_QUESTION, 0),
                   PG_NARGS() > COST_ARGUMENT);
}

Datum
maxcov_pairs_coverage_step(PG_FUNCTION_ARGS)
{
    State *state = state_argument(fcinfo);

    if (PG_ARGISNULL(DEMAND_ARGUMENT) || PG_ARGISNULL(WEIGHT_ARGUMENT))
        return state_result(fcinfo, state);
    if (unlikely(!state || PG_ARGISNULL(M_ARGUMENT) ||
                 PG_GETARG_FLOAT8(M_ARGUMENT) != (double) state->m || PG_ARGISNULL(EPS_ARGUMENT) ||
                 PG_GETARG_FLOAT8(EPS_ARGUMENT) != state->eps))
    {
        int64 m = maxcov_read_count(fcinfo, M_ARGUMENT, "m");

        state = state_for(fcinfo, m, maxcov_read_eps(fcinfo, EPS_ARGUMENT));
    }
    return add_row(fcinfo, state, false);
}

/* The pairs' own bytes count against the limit meanwhile. */
static void
merge(State *state, const McPairs *pairs)
{
    MaxcovHost host;
    size_t size = mc_pair_partial_size(host_for(&host, state, 0), pairs);

    mc_collector_merge(host_for(&host, state, size), &state->collector, pairs);
    state->held = host.context.memory_used - size;
}

Datum
maxcov_pairs_merge_step(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(1))
        return state_result(fcinfo, state_argument(fcinfo));

    State *state = state_for(fcinfo, NO_QUESTION, 0);
    MaxcovHost host;
    McContext *context = maxcov_host_begin(&host, state->held);

    context->memory_hint = MAXCOV_PAIRS_MEMORY_HINT;

    McPairs pairs = maxcov_read_pairs(context, PG_GETARG_DATUM(1));

    merge(state, &pairs);
    maxcov_host_end(&host);
    PG_RETURN_POINTER(state);
}

/* The state stays whole: a window adds to it, and a rescan or a twin aggregate reads it again. */
static McPairs
finish(State *state, MaxcovHost *host)
{
    flush(state);
    maxcov_host_begin(host, state->held)->memory_hint = MAXCOV_PAIRS_MEMORY_HINT;
    return mc_collector_finish(&host->context, &state->collector);
}

Datum
maxcov_pairs_serialize(PG_FUNCTION_ARGS)
{
    State *state = state_argument(fcinfo);
    MaxcovHost host;
    McPairPartial partial = {state->m, state->eps, finish(state, &host)};
    bytea *value =
        maxcov_new_value(&host.context, mc_pair_partial_size(&host.context, &partial.pairs));

    mc_pair_partial_write(&host.context, &partial, (uint8_t *) VARDATA(value));
    maxcov_host_end(&host);
    PG_RETURN_BYTEA_P(value);
}

Datum
maxcov_pairs_deserialize(PG_FUNCTION_ARGS)
{
    const bytea *value = PG_GETARG_BYTEA_PP(0);
    McPairPartial *partial = palloc(sizeof(McPairPartial));
    MaxcovHost host;

    maxcov_host_init(&host, CurrentMemoryContext, 0)->memory_hint = MAXCOV_PAIRS_MEMORY_HINT;
    *partial = mc_pair_partial_read(&host.context, (const uint8_t *) VARDATA_ANY(value),
                                    VARSIZE_ANY_EXHDR(value));
    PG_RETURN_POINTER(partial);
}

Datum
maxcov_pairs_combine(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(1))
        return state_result(fcinfo, state_argument(fcinfo));

    const McPairPartial *partial = (const McPairPartial *) PG_GETARG_POINTER(1);
    State *state = state_for(fcinfo, partial->m, partial->eps);

    merge(state, &partial->pairs);
    PG_RETURN_POINTER(state);
}

Datum
maxcov_pairs_final(PG_FUNCTION_ARGS)
{
    State *state = state_argument(fcinfo);

    if (!state)
        PG_RETURN_NULL();
    maxcov_state_require_own(state->m == NO_QUESTION);

    MaxcovHost host;
    McPairs pairs = finish(state, &host);
    Datum value = maxcov_make_pairs(&host.context, fcinfo, &pairs);

    maxcov_host_end(&host);
    return value;
}

Datum
maxcov_pairs_coverage_final(PG_FUNCTION_ARGS)
{
    State *state = state_argument(fcinfo);

    if (!state)
        PG_RETURN_NULL();
    maxcov_state_require_own(state->m != NO_QUESTION);

    MaxcovHost host;
    McPairRequest request = {.pairs = finish(state, &host), .eps = state->eps, .effort = 1};

    maxcov_host_watch(&host);

    McPairAnswer answer = mc_pairs_place(&host.context, &request, state->m, INFINITY);
    int64 *sites = MC_NEW(&host.context, int64, answer.count);

    maxcov_host_report(&host);
    maxcov_report_proof(&answer.proof, request.eps, false, NULL);
    for (size_t i = 0; i < answer.count; i++)
        sites[i] = answer.sites[i].site;

    Datum array = maxcov_make_array(&host.context, INT8OID, sites, answer.count, sizeof *sites);

    maxcov_host_end(&host);
    return array;
}
