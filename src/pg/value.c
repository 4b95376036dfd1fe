/*
 * value.c
 *    The type maxcov_points: its input, its output and maxcov_info.
 *
 * The binary form is the stored bytes. The text form is those bytes as bytea writes them in hex.
 * maxcov.memory_limit does not apply to either: whatever was stored must dump and restore.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "access/htup_details.h"
#include "funcapi.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "pg/host.h"
#include "pg/boxes.h"
#include "pg/report.h"
#include "pg/value.h"

#define HEX_PREFIX "\\x"
#define HEX_PREFIX_LENGTH 2

/* Bytes converted to or from hex between checks for a cancel: about a millisecond's worth. */
#define HEX_STRIDE ((size_t) 256 * 1024)

PG_FUNCTION_INFO_V1(maxcov_points_in);
PG_FUNCTION_INFO_V1(maxcov_points_out);
PG_FUNCTION_INFO_V1(maxcov_points_recv);
PG_FUNCTION_INFO_V1(maxcov_points_send);
PG_FUNCTION_INFO_V1(maxcov_info);

static McContext *
without_limit(MaxcovHost *host)
{
    McContext *context = maxcov_host_init(host, CurrentMemoryContext, 0);

    context->memory_limit = SIZE_MAX;
    return context;
}

struct varlena *
maxcov_detoast(McContext *context, Datum datum)
{
    const MaxcovHost *host = context->host_data;

    maxcov_charge(context, toast_raw_datum_size(datum));

    MemoryContext outer = MemoryContextSwitchTo(host->memory);
    struct varlena *value = PG_DETOAST_DATUM(datum);

    MemoryContextSwitchTo(outer);
    return value;
}

ArrayType *
maxcov_read_list(McContext *context, Datum datum, const char *name)
{
    ArrayType *array = (ArrayType *) maxcov_detoast(context, datum);

    if (ARR_NDIM(array) > 1)
        ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                errmsg("%s must be a one-dimensional array", name));
    return array;
}

static McStored
check_value(McContext *context, const bytea *value)
{
    McStored stored =
        mc_stored_open(context, (const uint8_t *) VARDATA(value), VARSIZE(value) - VARHDRSZ);

    mc_stored_check(context, &stored, true);
    return stored;
}

McStored
maxcov_read_value(McContext *context, Datum datum)
{
    return check_value(context, maxcov_detoast(context, datum));
}

bytea *
maxcov_new_value(McContext *context, size_t size)
{
    maxcov_charge(context, size);

    bytea *value = palloc(VARHDRSZ + size);

    maxcov_prefer_huge_pages(value, VARHDRSZ + size);
    SET_VARSIZE(value, VARHDRSZ + size);
    return value;
}

void
maxcov_check_space(const McStored *stored, McSpace space)
{
    if (stored->layout.space != space)
        ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                errmsg("the collected points are of type %s, not %s",
                       mc_space_name(stored->layout.space), mc_space_name(space)));
}

static Datum
accept_value(McContext *context, bytea *value, McSpace space)
{
    McStored stored = check_value(context, value);

    maxcov_check_space(&stored, space);
    return PointerGetDatum(value);
}

static void
require_hex(bool condition)
{
    if (!condition)
        ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                errmsg("invalid input syntax for type maxcov_points"),
                errdetail("A value is \"\\x\" followed by pairs of hexadecimal digits."));
}

Datum
maxcov_run_points_in(FunctionCallInfo fcinfo, McSpace space)
{
    const char *input = PG_GETARG_CSTRING(0);
    size_t length = strlen(input);

    require_hex(strncmp(input, HEX_PREFIX, HEX_PREFIX_LENGTH) == 0 && length % 2 == 0);

    MaxcovHost host;
    McContext *context = without_limit(&host);
    const char *digits = input + HEX_PREFIX_LENGTH;
    size_t size = (length - HEX_PREFIX_LENGTH) / 2;
    bytea *value = maxcov_new_value(context, size);

    for (size_t done = 0; done < size; done += HEX_STRIDE)
    {
        size_t part = Min(HEX_STRIDE, size - done);

        /* hex_decode() passes over white space, which leaves it short. */
        require_hex(hex_decode(digits + 2 * done, 2 * part, VARDATA(value) + done) == part);
        CHECK_FOR_INTERRUPTS();
    }
    return accept_value(context, value, space);
}

Datum
maxcov_run_points_recv(FunctionCallInfo fcinfo, McSpace space)
{
    StringInfo message = (StringInfo) PG_GETARG_POINTER(0);
    MaxcovHost host;
    McContext *context = without_limit(&host);
    size_t size = (size_t) (message->len - message->cursor);
    bytea *value = maxcov_new_value(context, size);

    mc_copy(context, VARDATA(value), message->data + message->cursor, size);
    message->cursor = message->len;
    return accept_value(context, value, space);
}

Datum
maxcov_points_in(PG_FUNCTION_ARGS)
{
    return maxcov_run_points_in(fcinfo, MC_SPACE_PLAIN);
}

Datum
maxcov_points_recv(PG_FUNCTION_ARGS)
{
    return maxcov_run_points_recv(fcinfo, MC_SPACE_PLAIN);
}

/* Neither output function validates, so that a value damaged on disk can still be looked at. */
Datum
maxcov_points_out(PG_FUNCTION_ARGS)
{
    size_t size = toast_raw_datum_size(PG_GETARG_DATUM(0)) - VARHDRSZ;
    size_t length = HEX_PREFIX_LENGTH + 2 * size;

    if (length > MC_STORED_MAX_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the collected points need %zu kB as text, but one value is limited to "
                       "%zu kB",
                       length / 1024 + 1, MC_STORED_MAX_BYTES / 1024),
                errhint("Use binary COPY, or collect the points with a cell_size."));

    bytea *value = PG_GETARG_BYTEA_P(0);
    char *output = palloc(length + 1);
    char *digits = output + HEX_PREFIX_LENGTH;

    memcpy(output, HEX_PREFIX, HEX_PREFIX_LENGTH);
    for (size_t done = 0; done < size; done += HEX_STRIDE)
    {
        hex_encode(VARDATA(value) + done, Min(HEX_STRIDE, size - done), digits + 2 * done);
        CHECK_FOR_INTERRUPTS();
    }
    output[length] = '\0';
    PG_FREE_IF_COPY(value, 0);
    PG_RETURN_CSTRING(output);
}

Datum
maxcov_points_send(PG_FUNCTION_ARGS)
{
    MaxcovHost host;
    McContext *context = without_limit(&host);
    bytea *value = PG_GETARG_BYTEA_P(0);

    if (PointerGetDatum(value) != PG_GETARG_DATUM(0))
        PG_RETURN_BYTEA_P(value);

    /* The caller may free the result, so it cannot be the argument itself. */
    size_t size = VARSIZE(value) - VARHDRSZ;
    bytea *copy = maxcov_new_value(context, size);

    mc_copy(context, VARDATA(copy), VARDATA(value), size);
    PG_RETURN_BYTEA_P(copy);
}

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
    Datum values[] = {
        Int64GetDatum((int64) stored.total.rows),
        Int64GetDatum((int64) stored.count),
        Float8GetDatum(mc_sum_value(&stored.total.weight)),
        BoxPGetDatum(&extent),
        Float8GetDatum(stored.layout.cell_size),
        Int32GetDatum(stored.layout.srid),
    };
    bool nulls[lengthof(values)] = {[4] = stored.layout.cell_size == 0};
    TupleDesc columns = maxcov_result_columns(fcinfo, lengthof(values));

    return HeapTupleGetDatum(heap_form_tuple(columns, values, nulls));
}
