/*
 * aggregates.c
 *    Pairs as a collection: maxcov_collect_pairs, maxcov_merge_pairs and max_coverage over pairs.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/memutils.h"

#include "base/digits.h"
#include "pairs/collector.h"
#include "pg/aggregates/state.h"
#include "pg/pairs/value.h"
#include "pg/report.h"

/* Those of max_coverage. maxcov_collect_pairs may have a cost in place of m. */
static const char *const names[] = {"state", "site", "demand", "weight", "m", "eps"};

enum
{
    SITE_ARGUMENT = 1,
    DEMAND_ARGUMENT,
    WEIGHT_ARGUMENT,
    COST_ARGUMENT,
    M_ARGUMENT = COST_ARGUMENT
};

typedef struct Pairs
{
    MaxcovState state;
    McCollector collector;
} Pairs;

PG_FUNCTION_INFO_V1(maxcov_pairs_merge_step);
PG_FUNCTION_INFO_V1(maxcov_pairs_final);
PG_FUNCTION_INFO_V1(maxcov_pairs_coverage_final);

static McCollector *
collector_of(MaxcovState *state)
{
    McCollector *collector = &((Pairs *) state)->collector;

    collector->sites.seed = collector->tiers.seed = maxcov_hash_seed();
    return collector;
}

static void
flush(McContext *context, MaxcovState *state)
{
    mc_collector_flush(context, collector_of(state));
}

static bytea *
write_pairs(McContext *context, MaxcovState *state, size_t spare)
{
    McPairs pairs = mc_collector_finish(context, collector_of(state));
    bytea *value = maxcov_new_value(context, mc_pairs_size(context, &pairs) + spare);

    mc_pairs_write(context, &pairs, (uint8_t *) VARDATA(value));
    return value;
}

static void
merge(McContext *context, MaxcovState *state, const uint8_t *bytes, size_t size)
{
    McPairs pairs = mc_pairs_read(context, bytes, size);

    mc_collector_merge(context, collector_of(state), &pairs);
    mc_pairs_release(context, &pairs);
}

static const MaxcovCollection collection = {
    sizeof(Pairs), MAXCOV_PAIRS_MEMORY_HINT, flush, write_pairs, merge, NULL};

static pg_noinline void
refuse_amount(const char *name, McLabel label, const char *owner)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must be finite and at least 0, not %s", name, MC_DIGITS(label.value)),
            errdetail("It is a %s of %s %lld.", name, owner, (long long) label.id));
}

/* Creates the state, or checks that the row asks what the first one did. */
static pg_noinline Pairs *
read_question(FunctionCallInfo fcinfo)
{
    McQuestion question = maxcov_read_question(&(MaxcovCall){fcinfo, names, NULL, NULL});
    Pairs *pairs = maxcov_state_for(fcinfo, &collection, &question);

    pairs->state.m_bits = PG_GETARG_INT64(M_ARGUMENT);
    return pairs;
}

static MAXCOV_INLINE Datum
add_row(FunctionCallInfo fcinfo, bool asks)
{
    if (PG_ARGISNULL(DEMAND_ARGUMENT) || PG_ARGISNULL(WEIGHT_ARGUMENT))
        return maxcov_skip_row(fcinfo);

    Pairs *pairs = maxcov_state_argument(fcinfo);
    bool has_cost = !asks && PG_NARGS() > COST_ARGUMENT;
    McLabel site = {0, MC_NO_SITE},
            tier = {PG_GETARG_INT64(DEMAND_ARGUMENT), PG_GETARG_FLOAT8(WEIGHT_ARGUMENT) + 0.0};

    if (unlikely(!pairs || (asks && !maxcov_asks_the_same(fcinfo, &pairs->state, M_ARGUMENT))))
        pairs = asks ? read_question(fcinfo) : maxcov_state_for(fcinfo, &collection, NULL);
    if (unlikely(!(tier.value >= 0 && tier.value <= DBL_MAX)))
        refuse_amount("weight", tier, "demand");
    if (!PG_ARGISNULL(SITE_ARGUMENT))
    {
        site = (McLabel){PG_GETARG_INT64(SITE_ARGUMENT), 1};
        if (unlikely(has_cost && PG_ARGISNULL(COST_ARGUMENT)))
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("the cost of site %lld must not be null", (long long) site.id));
        site.value = has_cost ? PG_GETARG_FLOAT8(COST_ARGUMENT) + 0.0 : 1;
        if (unlikely(!(site.value >= 0 && site.value <= DBL_MAX)))
            refuse_amount("cost", site, "site");
    }
    if (unlikely(mc_collector_add(&pairs->collector, site, tier)))
        maxcov_state_change(&pairs->state, flush);
    PG_RETURN_POINTER(pairs);
}

MAXCOV_ENTRY(maxcov_pairs_step, add_row(fcinfo, false))
MAXCOV_ENTRY(maxcov_pairs_coverage_step, add_row(fcinfo, true))
MAXCOV_ENTRY(maxcov_pairs_combine, maxcov_combine(fcinfo, &collection))

/* A value is a composite, not the collection's bytes. It counts against the limit meanwhile. */
Datum
maxcov_pairs_merge_step(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(1))
        return maxcov_skip_row(fcinfo);

    MaxcovState *state = maxcov_state_for(fcinfo, &collection, NULL);
    MaxcovHost host;
    McContext *context = maxcov_state_read(state, &host);
    McPairs pairs = maxcov_read_pairs(context, PG_GETARG_DATUM(1));
    size_t borrowed = context->memory_used - state->held;
    MemoryContext scratch = host.memory;

    host.memory = state->memory;
    mc_collector_merge(context, collector_of(state), &pairs);
    state->held = context->memory_used - borrowed;
    MemoryContextDelete(scratch);
    PG_RETURN_POINTER(state);
}

Datum
maxcov_pairs_final(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);
    MaxcovHost host;

    if (!state)
        PG_RETURN_NULL();
    maxcov_state_require_own(!state->question.asked);

    McPairs pairs = mc_collector_finish(maxcov_state_read(state, &host), collector_of(state));
    Datum value = maxcov_make_pairs(&host.context, fcinfo, &pairs);

    maxcov_host_end(&host);
    return value;
}

Datum
maxcov_pairs_coverage_final(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);
    MaxcovHost host;

    if (!state)
        PG_RETURN_NULL();
    maxcov_state_require_own(state->question.asked);

    McContext *context = maxcov_state_read(state, &host);
    McPairRequest request = {.pairs = mc_collector_finish(context, collector_of(state)),
                             .eps = state->question.eps,
                             .effort = 1};

    maxcov_host_watch(&host);

    McPairAnswer answer = mc_pairs_place(context, &request, state->question.m, INFINITY);
    int64 *sites = MC_NEW(context, int64, answer.count);

    maxcov_host_report(&host);
    maxcov_report_proof(&answer.proof, request.eps, false, NULL);
    for (size_t i = 0; i < answer.count; i++)
        sites[i] = answer.sites[i].site;

    Datum array = maxcov_make_array(context, INT8OID, sites, answer.count, sizeof *sites);

    maxcov_host_end(&host);
    return array;
}
