/*
 * points.c
 *    The types of collected points: their input, which checks every byte, and maxcov_info.
 */
#include "postgres.h"

#include "access/detoast.h"

#include "pg/boxes.h"
#include "pg/request.h"
#include "pg/rows.h"

PG_FUNCTION_INFO_V1(maxcov_info);

static McStored
check_value(McContext *context, const bytea *value, const McSpace *space)
{
    McStored stored = mc_stored_open(context, MAXCOV_BYTES(value));

    mc_stored_check(context, &stored, true);
    if (space && stored.layout.space != *space)
        ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                errmsg("the collected points are of type %s, not %s",
                       mc_space_name(stored.layout.space), mc_space_name(*space)));
    return stored;
}

McStored
maxcov_read_points(const MaxcovCall *call, const McSpace *space)
{
    return check_value(call->context,
                       maxcov_detoast(call->context, maxcov_argument(call, "points")), space);
}

static Datum
input(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, bool is_text)
{
    MaxcovHost host;
    bytea *value =
        is_text ? maxcov_read_hex(&host, fcinfo, "maxcov_points") : maxcov_receive(&host, fcinfo);

    (void) check_value(&host.context, value, &adapter->space);
    PG_RETURN_BYTEA_P(value);
}

MAXCOV_FOR_POINT_TYPES(points_in, input, true)
MAXCOV_FOR_POINT_TYPES(points_recv, input, false)
MAXCOV_ENTRY(maxcov_points_out,
             maxcov_write_hex(fcinfo, "points",
                              "Use binary COPY, or collect the points with a cell_size."))

/* Fetches only the header, however large the value. */
Datum
maxcov_info(PG_FUNCTION_ARGS)
{
    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, CurrentMemoryContext, 0);
    bytea *header = PG_GETARG_BYTEA_P_SLICE(0, 0, MC_STORED_HEADER_BYTES);
    McStored stored = mc_stored_open(context, (const uint8_t *) VARDATA(header),
                                     toast_raw_datum_size(PG_GETARG_DATUM(0)) - VARHDRSZ);
    BOX extent = maxcov_extent_box(stored.total.extent);
    MaxcovRow row = {.columns = maxcov_result_columns(fcinfo)};

    maxcov_put(&row, "rows_collected", Int64GetDatum((int64) stored.total.rows));
    maxcov_put(&row, "points_held", Int64GetDatum((int64) stored.count));
    maxcov_put(&row, "total_weight", Float8GetDatum(mc_sum_value(&stored.total.weight)));
    maxcov_put(&row, "extent", BoxPGetDatum(&extent));
    maxcov_put_if(&row, "cell_size", Float8GetDatum(stored.layout.cell_size),
                  stored.layout.cell_size > 0);
    maxcov_put(&row, "srid", Int32GetDatum(stored.layout.srid));
    return maxcov_finish_row(&row);
}
