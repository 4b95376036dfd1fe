/*
 * collect.c
 *    Points as a collection, and the aggregates maxcov_collect and maxcov_merge.
 */
#include "postgres.h"

#include "nodes/execnodes.h"
#include "utils/lsyscache.h"

#include "areas/spread.h"
#include "pg/aggregates/collect.h"
#include "points/store/encoding.h"

static const char *const names[] = {"state", "p", "weight", "cell_size"};

#define CELL_SIZE_ARGUMENT 3

/* The rows that wait in memory once there is a file: 192 kB, unless the limit is smaller still. */
#define WAITING_ROWS ((size_t) 8192)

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

static size_t
rows_allowed(const McContext *context)
{
    return context->memory_limit / MAXCOV_ROWS_PART / sizeof(McPoint);
}

/*
 * Moves the rows of max_coverage to its file, if it has one or they would be too many with so many
 * more. Rows that the engine will want in memory all the same are allowed twice as much.
 */
static bool
spill_if_due(McContext *context, MaxcovState *state, size_t more)
{
    MaxcovPoints *points = (MaxcovPoints *) state;
    size_t count = points->set.count + more;

    if (!state->question.asked ||
        (!points->spill && count <= rows_allowed(context) * (count > MC_DIRECT_ROWS ? 1 : 2)))
        return false;
    if (!points->spill)
        points->spill = maxcov_spill_create(state->memory);
    maxcov_spill_write(points->spill, points->set.points, points->set.count);
    mc_set_drop_points(context, &points->set, Min(WAITING_ROWS, rows_allowed(context)));
    return true;
}

void
maxcov_points_make_room(McContext *context, MaxcovState *state)
{
    check_will_fit(context, state, 0);
    if (!spill_if_due(context, state, 1))
        mc_set_make_room(context, set_of(state));
}

static void
settle(McContext *context, MaxcovState *state)
{
    const McAreaTally *areas = ((MaxcovPoints *) state)->areas;

    if (areas)
        mc_check_tally(context, &set_of(state)->layout, areas);
    (void) spill_if_due(context, state, 0);
    mc_set_settle(context, set_of(state));
}

void
maxcov_points_supply(McContext *context, MaxcovPoints *points, McRequest *request)
{
    request->points = mc_set_view(&points->set);
    if (!points->spill)
        return;
    if (points->set.total.rows > MC_DIRECT_ROWS)
    {
        request->source = maxcov_spill_source(points->spill);
        return;
    }

    /* The engine sorts so few rows as they are, and must do the same wherever they have been. */
    McPoint *rows = MC_NEW(context, McPoint, points->set.total.rows);

    maxcov_spill_read(points->spill, rows);
    request->points.points = rows;
    request->points.count = (size_t) points->set.total.rows;
}

/* max_coverage hands its points straight to the engine, which takes them in any order. */
static bytea *
write_points(McContext *context, MaxcovState *state, size_t spare)
{
    const MaxcovSpill *spill = ((MaxcovPoints *) state)->spill;
    McSet set = *set_of(state);

    if (spill)
    {
        set.count = (size_t) set.total.rows;
        context->memory_hint = "A worker's rows must fit in memory. Use maxcov_scan, or set "
                               "max_parallel_workers_per_gather to 0.";
    }

    bytea *value = maxcov_new_value(context, mc_stored_size(context, &set) + spare);

    if (spill)
    {
        set.points = (McPoint *) (void *) (VARDATA(value) + MC_STORED_HEADER_BYTES);
        maxcov_spill_read(spill, set.points);
    }
    mc_stored_write(context, &set, !state->question.asked, (uint8_t *) VARDATA(value));
    return value;
}

/* For a state that has a file, and so holds no rows in memory. */
static void
merge_into_file(McContext *context, MaxcovPoints *points, const McStored *stored)
{
    McSet *set = &points->set;

    mc_set_count_merged(context, set, &stored->total);
    for (size_t first = 0; first < stored->count; first += set->capacity)
    {
        size_t count = Min(set->capacity, stored->count - first);

        for (size_t i = 0; i < count; i++)
            set->points[i] = mc_get_point(mc_record_at(stored, first + i));
        maxcov_spill_write(points->spill, set->points, count);
    }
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
    if (spill_if_due(context, state, stored.count))
        merge_into_file(context, (MaxcovPoints *) state, &stored);
    else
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

/* A window adds to a state, a hash table is read again in a rescan, and twins share one. */
static bool
is_last_reading(FunctionCallInfo fcinfo)
{
    if (AggCheckCallContext(fcinfo, NULL) != AGG_CONTEXT_AGGREGATE || AggStateIsShared(fcinfo))
        return false;

    AggStrategy strategy = ((AggState *) fcinfo->context)->aggstrategy;

    return strategy == AGG_PLAIN || strategy == AGG_SORTED;
}

/* The server would keep the rows beside the value until the statement ends. */
static void
release_rows(McContext *context, MaxcovState *state)
{
    mc_set_release(context, set_of(state));
}

Datum
maxcov_collect_final(PG_FUNCTION_ARGS)
{
    MaxcovPoints *points = maxcov_state_argument(fcinfo);

    if (points && points->state.combined)
        maxcov_state_require_own(returns_space(fcinfo, points->set.layout.space));

    Datum value = maxcov_finish_value(fcinfo);

    if (points && is_last_reading(fcinfo))
        maxcov_state_change(&points->state, release_rows);
    return value;
}
