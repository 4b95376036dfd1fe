/*
 * collect.c
 *    The aggregates maxcov_collect and maxcov_merge.
 */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "pg/aggregates/state.h"
#include "pg/value.h"

#define CELL_SIZE_ARGUMENT 3

PG_FUNCTION_INFO_V1(maxcov_collect_step);
PG_FUNCTION_INFO_V1(maxcov_merge_step);
PG_FUNCTION_INFO_V1(maxcov_collect_final);

static pg_attribute_always_inline Datum
add_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);
    McLayout layout = {.space = adapter->space};
    McPoint point;

    if (!maxcov_read_row(fcinfo, adapter, &point, &layout.srid))
        return maxcov_state_result(fcinfo, state);
    if (PG_NARGS() > CELL_SIZE_ARGUMENT)
        layout.cell_size = maxcov_read_cell_size(fcinfo, CELL_SIZE_ARGUMENT);

    if (unlikely(!state))
        state = maxcov_state_create(fcinfo, layout, NULL);
    else if (unlikely(layout.srid != state->set.layout.srid ||
                      layout.cell_size != state->set.layout.cell_size))
        maxcov_state_check_layout(state, layout);
    maxcov_state_add(state, point);
    PG_RETURN_POINTER(state);
}

Datum
maxcov_run_collect_step(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return add_row(fcinfo, adapter);
}

Datum
maxcov_collect_step(PG_FUNCTION_ARGS)
{
    return add_row(fcinfo, &maxcov_plain_adapter);
}

Datum
maxcov_merge_step(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);

    if (PG_ARGISNULL(1))
        return maxcov_state_result(fcinfo, state);

    MaxcovHost host;
    McContext *context = maxcov_host_begin(&host, state ? state->held : 0);
    McStored stored = maxcov_read_value(context, PG_GETARG_DATUM(1));

    if (!state)
        state = maxcov_state_create(fcinfo, stored.layout, NULL);
    maxcov_state_merge(state, &stored);
    maxcov_host_end(&host);
    PG_RETURN_POINTER(state);
}

/* One final function serves the three collected types, which only their input functions tell apart.
 */
static bool
returns_space(FunctionCallInfo fcinfo, McSpace space)
{
    Oid input, parameter;
    char *module, *symbol;

    getTypeInputInfo(get_func_rettype(fcinfo->flinfo->fn_oid), &input, &parameter);
    fmgr_symbol(input, &module, &symbol);
    return symbol && strcmp(symbol, space == MC_SPACE_PLAIN ? "maxcov_points_in"
                                                            : psprintf("maxcov_%s_points_in",
                                                                       mc_space_name(space))) == 0;
}

/* It leaves the state whole: a window adds to it, and a rescan or a twin aggregate reads it again.
 */
Datum
maxcov_collect_final(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);

    if (!state)
        PG_RETURN_NULL();
    if (state->combined)
        maxcov_state_require_own(!state->question.asked &&
                                 returns_space(fcinfo, state->set.layout.space));
    maxcov_state_settle(state);

    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, state->memory, state->held);
    bytea *value = maxcov_new_value(context, mc_stored_size(context, &state->set));

    mc_stored_write(context, &state->set, true, (uint8_t *) VARDATA(value));
    PG_RETURN_BYTEA_P(value);
}
