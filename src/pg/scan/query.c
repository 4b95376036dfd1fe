/*
 * query.c
 *    Running a user's query as passes.
 *
 * The text is first parsed alone, and must be one SELECT. Only then does it become a subquery under
 * the aggregate maxcov_pass, so it cannot reach outside its parentheses. Each run is read-only, has
 * the snapshot and the rights of the caller, and may get a parallel plan.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/syscache.h"

#include "pg/scan/query.h"
#include "pg/scan/shards.h"

/* Rows that are fetched at a time, in search of the first point. */
#define PEEKED_ROWS 100

typedef struct Source
{
    McRowSource rows;
    const MaxcovCall *call;
    MaxcovRequest *request;
    const char *from;   /* the query as a subquery, whose columns are p and perhaps weight */
    const char *weight; /* as an expression */
    int passes;
} Source;

bytea *
maxcov_written_value(McWriter *writer)
{
    if (writer->size > MC_VALUE_MAX_BYTES)
        mc_fail(writer->context, MC_FAULT_SIZE, "Use a larger eps or fewer shapes.",
                "a pass needs %zu kB, but one value is limited to %zu kB", writer->size / 1024,
                MC_VALUE_MAX_BYTES / 1024);

    /* The value takes the place of the bytes, in what is counted. */
    bytea *value = palloc(VARHDRSZ + writer->size);

    SET_VARSIZE(value, VARHDRSZ + writer->size);
    mc_copy(writer->context, VARDATA(value), writer->bytes, writer->size);
    mc_release(writer->context, writer->bytes);
    return value;
}

static SPIPlanPtr
prepare(const char *text, int count, Oid *types, int options)
{
    SPIPlanPtr plan = SPI_prepare_cursor(text, count, types, options);

    if (!plan)
        elog(ERROR, "could not prepare a query: %s", SPI_result_code_string(SPI_result));
    return plan;
}

/* Parsing and analysing run nothing, whatever the statements are. */
static const CachedPlanSource *
parse_one_select(const char *text)
{
    List *statements = SPI_plan_get_plan_sources(prepare(text, 0, NULL, 0));
    const CachedPlanSource *statement = list_length(statements) == 1 ? linitial(statements) : NULL;
    const Query *query = statement && IsA(statement->raw_parse_tree->stmt, SelectStmt)
                             ? linitial(statement->query_list)
                             : NULL;

    if (!query || query->commandType != CMD_SELECT || query->hasModifyingCTE || query->rowMarks)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("query must be one SELECT that changes and locks no rows"),
                errdetail("It is run several times."));
    return statement;
}

static const char *
function_for(Oid type)
{
    HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
    const char *name = pstrdup(NameStr(((Form_pg_type) GETSTRUCT(tuple))->typname));

    ReleaseSysCache(tuple);
    if (type == POINTOID)
        return "maxcov_scan";
    return strcmp(name, "geometry") == 0 || strcmp(name, "geography") == 0
               ? psprintf("maxcov_scan_%s", name)
               : NULL;
}

static void
check_columns(TupleDesc columns, Oid point_type)
{
    if (columns->natts < 1 || columns->natts > 2)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("query must return one or two columns, not %d", columns->natts),
                errhint("Select the point, and then its weight if it has one."));

    Oid type = getBaseType(TupleDescAttr(columns, 0)->atttypid), wanted = FLOAT8OID;

    if (type != point_type)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the query's first column must be of type %s, not %s",
                       format_type_be(point_type), format_type_be(type)),
                function_for(type)
                    ? errhint("Use %s.", function_for(type))
                    : errhint("Select the point, and then its weight if it has one."));
    type = columns->natts == 2 ? TupleDescAttr(columns, 1)->atttypid : wanted;
    if (!can_coerce_type(1, &type, &wanted, COERCION_IMPLICIT))
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the query's second column must be a number, not of type %s",
                       format_type_be(type)));
}

/* The statement loses its semicolon, and a line ends any comment after it. */
static void
read_text(Source *source, const char *text, MemoryContext memory)
{
    const CachedPlanSource *statement = parse_one_select(text);
    const RawStmt *raw = statement->raw_parse_tree;
    bool weighted = statement->resultDesc->natts == 2;

    check_columns(statement->resultDesc,
                  get_element_type(maxcov_argument_type(source->call, "existing")));
    text += Max(raw->stmt_location, 0);
    source->from = MemoryContextStrdup(
        memory,
        psprintf("(\n%s\n) AS rows (p%s)", raw->stmt_len > 0 ? pnstrdup(text, raw->stmt_len) : text,
                 weighted ? ", weight" : ""));
    source->weight = weighted ? "weight::pg_catalog.float8" : "1::pg_catalog.float8";
}

/* Sets the SRID to that of the first point. Returns false if there is none. */
static bool
peek(Source *source, void *unused)
{
    const char *text = psprintf("SELECT p FROM %s WHERE p IS NOT NULL AND %s IS NOT NULL",
                                source->from, source->weight);
    Portal cursor =
        SPI_cursor_open(NULL, prepare(text, 0, NULL, CURSOR_OPT_FAST_PLAN | CURSOR_OPT_NO_SCROLL),
                        NULL, NULL, true);
    bool found = false, is_null;
    McVertex point;

    (void) unused;
    do
    {
        SPI_cursor_fetch(cursor, true, PEEKED_ROWS);
        for (uint64 row = 0; row < SPI_processed && !found; row++)
            found = source->call->adapter->read_point(
                SPI_getbinval(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, 1, &is_null), &point,
                &source->request->layout.srid);
        SPI_freetuptable(SPI_tuptable);
    } while (!found && SPI_processed > 0);
    SPI_cursor_close(cursor);
    return found;
}

/* The result has a row for each shard that was asked by itself, and NULL where there was no point.
 */
static bool
run_pass(Source *source, void *argument)
{
    McPass *pass = argument;
    McWriter writer = {.context = pass->context};
    Oid type = BYTEAOID, schema = get_func_namespace(source->call->fcinfo->flinfo->fn_oid);
    const char *text =
        psprintf("SELECT %s(p, %s, $1) AS \"%s\" FROM %s",
                 quote_qualified_identifier(get_namespace_name(schema), "maxcov_pass"),
                 source->weight, MAXCOV_SHARDED_COLUMN, source->from);

    mc_brief_write(&writer, source->request->layout, pass->plan);

    Datum brief = PointerGetDatum(maxcov_written_value(&writer));
    int status =
        SPI_execute_plan(prepare(text, 1, &type, CURSOR_OPT_PARALLEL_OK | CURSOR_OPT_CUSTOM_PLAN),
                         &brief, NULL, true, 0);

    if (status != SPI_OK_SELECT)
        elog(ERROR, "could not run a pass: %s", SPI_result_code_string(status));
    for (uint64 row = 0; row < SPI_processed; row++)
    {
        bool is_null;
        Datum datum = SPI_getbinval(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, 1, &is_null);
        const bytea *value = is_null ? NULL : DatumGetByteaPP(datum);
        const uint8_t *bytes = value ? (const uint8_t *) VARDATA_ANY(value) : NULL;

        if (value)
            mc_pass_merge(pass,
                          &(McCursor){pass->context, bytes, bytes + VARSIZE_ANY_EXHDR(value)});
    }
    return true;
}

/* SPI's own flag does not stop the functions that a query calls from writing. */
static bool
run_read_only(Source *source, bool (*run)(Source *source, void *argument), void *argument)
{
    bool was_read_only = XactReadOnly;
    volatile bool result = false;

    SPI_connect();
    XactReadOnly = true;
    PG_TRY();
    {
        result = run(source, argument);
    }
    PG_FINALLY();
    {
        XactReadOnly = was_read_only;
    }
    PG_END_TRY();
    SPI_finish();
    return result;
}

static void
scan(McRowSource *rows, McPass *pass)
{
    Source *source = (Source *) rows;

    (void) run_read_only(source, run_pass, pass);
    maxcov_host_note_pass(pass->context->host_data, ++source->passes, pass->signature.rows);
    if (pass->plan->surveys && pass->extent.low_x <= pass->extent.high_x)
        maxcov_check_extent(source->call, source->request, pass->extent);
}

bool
maxcov_open_query(const MaxcovCall *call, MaxcovRequest *request)
{
    if (!maxcov_is_given(call, "query"))
        return false;

    Source *source = palloc(sizeof(Source));
    MemoryContext memory = CurrentMemoryContext;

    *source = (Source){{.scan = scan, .may_change = true}, call, request, NULL, NULL, 0};
    request->engine.source = &source->rows;
    request->layout = (McLayout){.space = call->adapter->space};
    SPI_connect();
    read_text(source, TextDatumGetCString(maxcov_argument(call, "query")), memory);
    SPI_finish();

    /* The other arguments cannot be read without the SRID. */
    return request->layout.space == MC_SPACE_PLAIN || run_read_only(source, peek, NULL);
}
