/*
 * library.c
 *    What the companion asks of PostGIS itself: to build values, and to explain an SRID.
 *
 * PostGIS is reached through the catalogs, so nothing is linked and the search path plays no part.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "libpq/pqformat.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "library.h"

#define WGS84_SRID 4326
#define WGS84_FLATTENING (1 / 298.257223563)

/* In metres. Every survey of the Earth lies between these; the engine's limits assume so. */
#define SMALLEST_AXIS 6.35e6
#define LARGEST_AXIS 6.40e6

/* In metres: more than the rounding in axes that are worked out from distances. */
#define AXIS_ROUNDING 1e-7

/* Extended well-known binary. */
#define WKB_BIG_ENDIAN 0
#define WKB_POINT 1
#define WKB_POLYGON 3
#define WKB_HAS_SRID 0x20000000

/* A query's last answer. It holds for one statement, since spatial_ref_sys may be edited. */
typedef struct Answer
{
    TimestampTz statement;
    int32 srid;
    double values[2];
} Answer;

static Oid
postgis_schema(void)
{
    Relation extensions = table_open(ExtensionRelationId, AccessShareLock);
    ScanKeyData key;

    ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
                CStringGetDatum("postgis"));

    SysScanDesc scan = systable_beginscan(extensions, ExtensionNameIndexId, true, NULL, 1, &key);
    HeapTuple tuple = systable_getnext(scan);

    if (!HeapTupleIsValid(tuple))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                errmsg("extension \"postgis\" is not installed"));

    Oid schema = ((Form_pg_extension) GETSTRUCT(tuple))->extnamespace;

    systable_endscan(scan);
    table_close(extensions, AccessShareLock);
    return schema;
}

static void
begin_binary(StringInfo binary, uint32 type, int32 srid)
{
    initStringInfo(binary);
    pq_sendbyte(binary, WKB_BIG_ENDIAN);
    pq_sendint32(binary, type | WKB_HAS_SRID);
    pq_sendint32(binary, srid);
}

static void
send_vertex(StringInfo binary, McVertex vertex)
{
    pq_sendfloat8(binary, vertex.x);
    pq_sendfloat8(binary, vertex.y);
}

Oid
maxcov_postgis_type(McSpace space)
{
    return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(mc_space_name(space)),
                           ObjectIdGetDatum(postgis_schema()));
}

/* Going through the type's own input gives the value its bounding box, as any other has. */
static Datum
finish_binary(StringInfo binary, McSpace space)
{
    Oid receive, parameter;

    getTypeBinaryInputInfo(maxcov_postgis_type(space), &receive, &parameter);

    Datum value = OidReceiveFunctionCall(receive, binary, parameter, -1);

    pfree(binary->data);
    return value;
}

Datum
maxcov_postgis_make_point(McSpace space, McVertex point, int32 srid)
{
    StringInfoData binary;

    begin_binary(&binary, WKB_POINT, srid);
    send_vertex(&binary, point);
    return finish_binary(&binary, space);
}

Datum
maxcov_postgis_make_polygon(McSpace space, const McVertex *ring, size_t count, int32 srid)
{
    bool closed = ring[0].x == ring[count - 1].x && ring[0].y == ring[count - 1].y;
    size_t length = closed ? count : count + 1;
    StringInfoData binary;

    begin_binary(&binary, WKB_POLYGON, srid);
    pq_sendint32(&binary, 1);
    pq_sendint32(&binary, length);
    for (size_t i = 0; i < length; i++)
        send_vertex(&binary, ring[i % count]);
    return finish_binary(&binary, space);
}

/* Runs a query that returns one row of float8, with the SRID for $1 and PostGIS's schema for @. */
static void
ask(const char *pattern, int32 srid, Answer *answer)
{
    TimestampTz statement = GetCurrentStatementStartTimestamp();

    if (answer->statement == statement && answer->srid == srid)
        return;

    Answer fresh = {.statement = statement, .srid = srid};
    Oid type = INT4OID;
    Datum argument = Int32GetDatum(srid);
    StringInfoData query;

    SPI_connect();

    const char *schema = quote_identifier(get_namespace_name(postgis_schema()));

    initStringInfo(&query);
    for (const char *next = pattern; *next; next++)
    {
        if (*next == '@')
            appendStringInfoString(&query, schema);
        else
            appendStringInfoChar(&query, *next);
    }
    if (SPI_execute_with_args(query.data, 1, &type, &argument, NULL, true, 0) != SPI_OK_SELECT ||
        SPI_processed != 1)
        ereport(ERROR, errcode(ERRCODE_INTERNAL_ERROR), errmsg("could not look up SRID %d", srid));
    for (int column = 0; column < SPI_tuptable->tupdesc->natts; column++)
    {
        bool is_null;
        Datum value =
            SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, column + 1, &is_null);

        fresh.values[column] = is_null ? 0 : DatumGetFloat8(value);
    }
    SPI_finish();
    *answer = fresh;
}

/* Web Mercator has several numbers, and is the only Mercator on a sphere of WGS 84's radius. */
MaxcovUnits
maxcov_postgis_units(int32 srid)
{
    static Answer answer;

    if (srid == 0 || srid == WGS84_SRID)
        return srid == WGS84_SRID ? MAXCOV_DEGREES : MAXCOV_OTHER_UNITS;
    ask("SELECT (pg_catalog.count(*) FILTER (WHERE"
        " proj4text OPERATOR(pg_catalog.~) 'proj=(longlat|latlong)'"
        " OR srtext OPERATOR(pg_catalog.~) '^GEOGC'))::pg_catalog.float8,"
        " (pg_catalog.count(*) FILTER (WHERE proj4text OPERATOR(pg_catalog.~)"
        " 'proj=(webmerc|merc .(a=6378137 .b|R)=6378137)'))::pg_catalog.float8"
        " FROM @.spatial_ref_sys WHERE srid OPERATOR(pg_catalog.=) $1",
        srid, &answer);
    return answer.values[0] > 0   ? MAXCOV_DEGREES
           : answer.values[1] > 0 ? MAXCOV_WEB_MERCATOR
                                  : MAXCOV_OTHER_UNITS;
}

/*
 * The axes are worked out from two distances, so that they are the very ones PostGIS uses. A
 * quarter of the equator gives a. The same on PostGIS's sphere gives its radius, (2a + b) / 3.
 */
static McSpheroid
measure_spheroid(int32 srid)
{
    static Answer answer;

    ask("SELECT @.ST_Distance(west, east, true), @.ST_Distance(west, east, false)"
        " FROM @.geography(@.ST_SetSRID(@.ST_MakePoint(0, 0), $1)) AS west,"
        " @.geography(@.ST_SetSRID(@.ST_MakePoint(90, 0), $1)) AS east",
        srid, &answer);

    double equatorial = answer.values[0] / (M_PI / 2);
    double polar = 3 * (answer.values[1] / (M_PI / 2)) - 2 * equatorial;

    if (fabs(equatorial - polar) < AXIS_ROUNDING)
        polar = equatorial;
    if (!(SMALLEST_AXIS <= polar && polar <= equatorial && equatorial <= LARGEST_AXIS))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("SRID %d does not describe the Earth", srid),
                errdetail("Its spheroid has semi-axes of %.0f m and %.0f m.", equatorial, polar),
                errhint("Project the points with ST_Transform, and use geometry."));
    return (McSpheroid){equatorial, polar};
}

McSpheroid
maxcov_postgis_spheroid(int32 srid, bool use_spheroid)
{
    McSpheroid earth = {WGS84_RADIUS, WGS84_RADIUS * (1 - WGS84_FLATTENING)};

    if (srid != 0 && srid != WGS84_SRID)
        earth = measure_spheroid(srid);
    if (use_spheroid)
        return earth;

    double mean = (2 * earth.equatorial_radius + earth.polar_radius) / 3;

    return (McSpheroid){mean, mean};
}
