/*
 * value.c
 *    The type maxcov_pairs, and maxcov_pairs_info. PostgreSQL does its input and output.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "pg/pairs/value.h"
#include "pg/rows.h"
#include "pg/value.h"

enum
{
    VERSION_FIELD,
    ROWS_FIELD,
    CHECKSUM_FIELD,
    SITES_FIELD,
    COSTS_FIELD,
    DEMANDS_FIELD,
    WEIGHTS_FIELD,
    ENDS_FIELD,
    SERVED_BY_FIELD,
    FIELD_COUNT
};

PG_FUNCTION_INFO_V1(maxcov_pairs_info);

/* The owner of a composite type can alter it. */
static void
check_fields(TupleDesc fields)
{
    static const Oid types[FIELD_COUNT] = {INT4OID,        INT8OID,        INT8OID,
                                           INT8ARRAYOID,   FLOAT8ARRAYOID, INT8ARRAYOID,
                                           FLOAT8ARRAYOID, INT4ARRAYOID,   INT4ARRAYOID};
    bool same = fields->natts == FIELD_COUNT;

    for (int i = 0; same && i < FIELD_COUNT; i++)
        same = TupleDescAttr(fields, i)->atttypid == types[i];
    if (!same)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the type maxcov_pairs does not match the maxcov library"));
}

static void *
read_array(McContext *context, Datum datum, size_t *count)
{
    ArrayType *array = (ArrayType *) (VARATT_IS_EXTENDED(DatumGetPointer(datum))
                                          ? (Pointer) maxcov_detoast(context, datum)
                                          : DatumGetPointer(datum));

    if (ARR_NDIM(array) > 1 || array_contains_nulls(array) ||
        (ARR_NDIM(array) == 1 && ARR_LBOUND(array)[0] != 1))
        mc_pairs_refuse(context, "an array has nulls, several dimensions or other bounds");
    *count = (size_t) ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    return ARR_DATA_PTR(array);
}

McPairs
maxcov_read_pairs(McContext *context, Datum datum)
{
    HeapTupleHeader header = (HeapTupleHeader) maxcov_detoast(context, datum);
    HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(header), .t_data = header};
    TupleDesc fields =
        lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(header), HeapTupleHeaderGetTypMod(header));
    Datum values[FIELD_COUNT];
    bool nulls[FIELD_COUNT];
    McPairs pairs;
    size_t costs, weights, ends;

    check_fields(fields);
    heap_deform_tuple(&tuple, fields, values, nulls);
    ReleaseTupleDesc(fields);
    for (int i = 0; i < FIELD_COUNT; i++)
        if (nulls[i])
            mc_pairs_refuse(context, "a field is null");
    if (DatumGetInt32(values[VERSION_FIELD]) != MC_PAIRS_VERSION)
        mc_fail(context, MC_FAULT_DAMAGED, "It may come from a newer release of maxcov.",
                "maxcov_pairs value has the unknown format version %d",
                DatumGetInt32(values[VERSION_FIELD]));
    pairs.rows = (uint64_t) DatumGetInt64(values[ROWS_FIELD]);
    pairs.sites = read_array(context, values[SITES_FIELD], &pairs.site_count);
    pairs.costs = read_array(context, values[COSTS_FIELD], &costs);
    pairs.demands = read_array(context, values[DEMANDS_FIELD], &pairs.tier_count);
    pairs.weights = read_array(context, values[WEIGHTS_FIELD], &weights);
    pairs.ends = read_array(context, values[ENDS_FIELD], &ends);
    pairs.served_by = read_array(context, values[SERVED_BY_FIELD], &pairs.pair_count);
    if (costs != pairs.site_count || weights != pairs.tier_count || ends != pairs.tier_count)
        mc_pairs_refuse(context, "its arrays differ in length");
    mc_pairs_check(context, &pairs, DatumGetInt64(values[CHECKSUM_FIELD]));
    return pairs;
}

Datum
maxcov_make_array(McContext *context, Oid type, const void *elements, size_t count, size_t size)
{
    if (count == 0)
        return PointerGetDatum(construct_empty_array(type));

    ArrayType *array =
        (ArrayType *) maxcov_new_value(context, ARR_OVERHEAD_NONULLS(1) - VARHDRSZ + count * size);

    array->ndim = 1;
    array->dataoffset = 0;
    array->elemtype = type;
    ARR_DIMS(array)[0] = (int) count;
    ARR_LBOUND(array)[0] = 1;
    mc_copy(context, ARR_DATA_PTR(array), elements, count * size);
    return PointerGetDatum(array);
}

Datum
maxcov_make_pairs(McContext *context, FunctionCallInfo fcinfo, McPairs *pairs)
{
    TupleDesc fields = lookup_rowtype_tupdesc_copy(get_func_rettype(fcinfo->flinfo->fn_oid), -1);
    size_t size = mc_pairs_size(context, pairs);
    Datum values[FIELD_COUNT] = {
        Int32GetDatum(MC_PAIRS_VERSION),
        Int64GetDatum((int64) pairs->rows),
        Int64GetDatum(mc_pairs_checksum(context, pairs)),
        maxcov_make_array(context, INT8OID, pairs->sites, pairs->site_count, sizeof(int64)),
        maxcov_make_array(context, FLOAT8OID, pairs->costs, pairs->site_count, sizeof(float8)),
        maxcov_make_array(context, INT8OID, pairs->demands, pairs->tier_count, sizeof(int64)),
        maxcov_make_array(context, FLOAT8OID, pairs->weights, pairs->tier_count, sizeof(float8)),
        maxcov_make_array(context, INT4OID, pairs->ends, pairs->tier_count, sizeof(int32)),
        maxcov_make_array(context, INT4OID, pairs->served_by, pairs->pair_count, sizeof(int32))};
    bool nulls[FIELD_COUNT] = {0};

    check_fields(fields);
    mc_pairs_release(context, pairs);
    maxcov_charge(context, size);

    HeapTuple tuple = heap_form_tuple(fields, values, nulls);

    for (int i = SITES_FIELD; i < FIELD_COUNT; i++)
        pfree(DatumGetPointer(values[i]));
    return HeapTupleGetDatum(tuple);
}

Datum
maxcov_pairs_info(PG_FUNCTION_ARGS)
{
    MaxcovHost host;
    McContext *context = maxcov_host_begin(&host, 0);
    McPairs pairs = maxcov_read_pairs(context, PG_GETARG_DATUM(0));
    size_t demands;
    double total = mc_pairs_total(context, &pairs, &demands);
    McSum reachable = {0};
    MaxcovRow row = {.columns = maxcov_result_columns(fcinfo)};

    for (size_t first = 0, end; first < pairs.tier_count; first = end)
    {
        size_t tier = first + ((size_t) pairs.ends[first] == mc_tier_start(&pairs, first));

        end = mc_demand_end(&pairs, first);
        mc_sum_add(&reachable, tier < end ? pairs.weights[tier] : 0);
        mc_work(context, 10 + end - first);
    }
    maxcov_host_end(&host);
    maxcov_put(&row, "rows_collected", Int64GetDatum((int64) pairs.rows));
    maxcov_put(&row, "pairs_held", Int64GetDatum((int64) pairs.pair_count));
    maxcov_put(&row, "sites", Int64GetDatum((int64) pairs.site_count));
    maxcov_put(&row, "demands", Int64GetDatum((int64) demands));
    maxcov_put(&row, "total_weight", Float8GetDatum(total));
    maxcov_put(&row, "reachable_weight", Float8GetDatum(mc_sum_value(&reachable)));
    return maxcov_finish_row(&row);
}
