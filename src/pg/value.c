/*
 * value.c
 *    Large values on their way in and out: detoasting, arrays, and types made of bytes.
 *
 * The binary form of such a type is the stored bytes. The text form is those bytes as bytea writes
 * them in hex, and so depends on no setting.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "pg/value.h"

#define HEX_PREFIX "\\x"
#define HEX_PREFIX_LENGTH 2

/* Bytes converted to or from hex between checks for a cancel: about a millisecond's worth. */
#define HEX_STRIDE ((size_t) 256 * 1024)

PG_FUNCTION_INFO_V1(maxcov_points_send);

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

bytea *
maxcov_new_value(McContext *context, size_t size)
{
    maxcov_charge(context, size);

    bytea *value = palloc(VARHDRSZ + size);

    maxcov_prefer_huge_pages(value, VARHDRSZ + size);
    SET_VARSIZE(value, VARHDRSZ + size);
    return value;
}

MaxcovList
maxcov_open_list(McContext *context, Datum datum, const char *name)
{
    ArrayType *array = (ArrayType *) maxcov_detoast(context, datum);

    if (name && ARR_NDIM(array) > 1)
        ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                errmsg("%s must be a one-dimensional array", name));
    return (MaxcovList){.iterator = array_create_iterator(array, 0, NULL),
                        .length = (size_t) ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)),
                        .offset = ARR_NDIM(array) > 0 ? ARR_LBOUND(array)[0] - 1 : 0};
}

bool
maxcov_next_element(MaxcovList *list, Datum *element)
{
    bool is_null = true;

    while (is_null && array_iterate(list->iterator, element, &is_null))
    {
        list->number++;
        CHECK_FOR_INTERRUPTS();
    }
    return !is_null;
}

bytea *
maxcov_read_hex(MaxcovHost *host, FunctionCallInfo fcinfo, const char *type)
{
    const char *input = PG_GETARG_CSTRING(0);
    size_t length = strlen(input);
    bool is_hex = strncmp(input, HEX_PREFIX, HEX_PREFIX_LENGTH) == 0 && length % 2 == 0;
    size_t size = is_hex ? (length - HEX_PREFIX_LENGTH) / 2 : 0;
    bytea *value = maxcov_new_value(without_limit(host), size);

    for (size_t done = 0; is_hex && done < size; done += HEX_STRIDE)
    {
        size_t part = Min(HEX_STRIDE, size - done);

        /* hex_decode() passes over white space, which leaves it short. */
        is_hex = hex_decode(input + HEX_PREFIX_LENGTH + 2 * done, 2 * part,
                            VARDATA(value) + done) == part;
        CHECK_FOR_INTERRUPTS();
    }
    if (!is_hex)
        ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                errmsg("invalid input syntax for type %s", type),
                errdetail("A value is \"\\x\" followed by pairs of hexadecimal digits."));
    return value;
}

bytea *
maxcov_receive(MaxcovHost *host, FunctionCallInfo fcinfo)
{
    StringInfo message = (StringInfo) PG_GETARG_POINTER(0);
    size_t size = (size_t) (message->len - message->cursor);
    bytea *value = maxcov_new_value(without_limit(host), size);

    mc_copy(&host->context, VARDATA(value), message->data + message->cursor, size);
    message->cursor = message->len;
    return value;
}

/* Neither output function validates, so that a value damaged on disk can still be looked at. */
Datum
maxcov_write_hex(FunctionCallInfo fcinfo, const char *things, const char *hint)
{
    size_t size = toast_raw_datum_size(PG_GETARG_DATUM(0)) - VARHDRSZ;
    size_t length = HEX_PREFIX_LENGTH + 2 * size;

    if (length > MC_VALUE_MAX_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the collected %s need %zu kB as text, but one value is limited to %zu kB",
                       things, length / 1024 + 1, MC_VALUE_MAX_BYTES / 1024),
                errhint("%s", hint));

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
