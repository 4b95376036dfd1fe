/*
 * collect.c
 *    Points as a collection, and the aggregates maxcov_collect and maxcov_merge.
 */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "areas/spread.h"
#include "pg/aggregates/collect.h"

static const char *const names[] = {"state", "p", "weight", "cell_size"};

#define CELL_SIZE_ARGUMENT 3

PG_FUNCTION_INFO_V1(maxcov_collect_final);

static McSet *
set_of(MaxcovState *state)
{
    return &((MaxcovPoints *) state)->set;
}

/* The first rows decide the layout. */
static void
adopt_layout(McContext *context, McSet *set, McLayout layout)
{
    if (set->count == 0 && set->total.rows == 0)
        mc_set_init(set, layout);
    mc_layout_check_same(context, &set->layout, &layout);
}

/* A set that must end as one value is refused as soon as it cannot, not after the scan. */
static void
check_will_fit(McContext *context, MaxcovState *state, size_t more)
{
    if (!state->question.asked)
        (void) mc_stored_size_for(context, &set_of(state)->layout,
                                  mc_set_held(set_of(state)) + more);
}

void
maxcov_points_make_room(McContext *context, MaxcovState *state)
{
    check_will_fit(context, state, 0);
    mc_set_make_room(context, set_of(state));
}

static void
settle(McContext *context, MaxcovState *state)
{
    const McAreaTally *areas = ((MaxcovPoints *) state)->areas;

    if (areas)
        mc_check_tally(context, &set_of(state)->layout, areas);
    mc_set_settle(context, set_of(state));
}

/* max_coverage hands its points straight to the engine, which takes them in any order. */
static bytea *
write_points(McContext *context, MaxcovState *state, size_t spare)
{
    bytea *value = maxcov_new_value(context, mc_stored_size(context, set_of(state)) + spare);

    mc_stored_write(context, set_of(state), !state->question.asked, (uint8_t *) VARDATA(value));
    return value;
}

static void
merge(McContext *context, MaxcovState *state, const uint8_t *bytes, size_t size)
{
    McStored stored = mc_stored_open(context, bytes, size);
    bool asked = state->question.asked, has_cells = stored.layout.cell_size > 0;

    maxcov_state_require_own(!asked || (!has_cells && state->question.size.count > 0));
    mc_stored_check(context, &stored, !asked);
    adopt_layout(context, set_of(state), stored.layout);

    /* Cells may coincide, so only points are sure to add to the size. */
    check_will_fit(context, state, has_cells ? 0 : stored.count);
    mc_stored_merge(context, set_of(state), &stored, !asked);
}

static const MaxcovCollection collection = {sizeof(MaxcovPoints), NULL,  settle,
                                            write_points,         merge, NULL};

MaxcovPoints *
maxcov_points_for(FunctionCallInfo fcinfo, McLayout layout, const McQuestion *question)
{
    MaxcovPoints *points = maxcov_state_for(fcinfo, &collection, question);
    MaxcovHost host;

    adopt_layout(maxcov_host_init(&host, CurrentMemoryContext, 0), &points->set, layout);
    return points;
}

static MAXCOV_INLINE Datum
add_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    MaxcovPoints *points = maxcov_state_argument(fcinfo);
    McLayout layout = {.space = adapter->space};
    bool has_cells = PG_NARGS() > CELL_SIZE_ARGUMENT;
    McPoint point;

    if (!maxcov_read_row(fcinfo, adapter, &point, &layout.srid))
        return maxcov_skip_row(fcinfo);
    if (unlikely(
            !points || layout.srid != points->set.layout.srid ||
            (has_cells && (PG_ARGISNULL(CELL_SIZE_ARGUMENT) ||
                           PG_GETARG_FLOAT8(CELL_SIZE_ARGUMENT) != points->set.layout.cell_size))))
    {
        if (has_cells)
            layout.cell_size =
                maxcov_read_number(&(MaxcovCall){fcinfo, names, NULL, adapter}, "cell_size");
        points = maxcov_points_for(fcinfo, layout, NULL);
    }
    return maxcov_add_point(points, point);
}

MAXCOV_FOR_POINT_TYPES(collect_step, add_row)
MAXCOV_ENTRY(maxcov_merge_step, maxcov_merge_value(fcinfo, &collection))
MAXCOV_ENTRY(maxcov_state_combine, maxcov_combine(fcinfo, &collection))

/* One final function serves the three stored types, which only their input functions tell apart. */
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

Datum
maxcov_collect_final(PG_FUNCTION_ARGS)
{
    const MaxcovPoints *points = maxcov_state_argument(fcinfo);

    if (points && points->state.combined)
        maxcov_state_require_own(returns_space(fcinfo, points->set.layout.space));
    return maxcov_finish_value(fcinfo);
}
