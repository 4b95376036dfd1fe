/*
 * serialized.c
 *    Reads geometry and geography values.
 *
 * A point is read for every row, and asking PostGIS to convert it would cost more than all the
 * rest of collecting. So this file reads PostGIS's on-disk form, which cannot change under existing
 * tables and carries a version. In the machine's byte order, that form is:
 *
 *    3 bytes   SRID, most significant first
 *    1 byte    flags
 *    8 bytes   more flags, if flagged
 *    floats    a bounding box, if flagged
 *    uint32    type
 *    uint32    count of points, rings or members; 0 if empty
 *    ...       coordinates; or the rings' lengths, padded to 8 bytes, and then coordinates; or
 *              members, each starting at its type
 */
#include "postgres.h"

#include "fmgr.h"
#include "miscadmin.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "pg/value.h"

#include "serialized.h"

#define FLAG_Z 0x01
#define FLAG_M 0x02
#define FLAG_BOX 0x04
#define FLAG_GEODETIC 0x08
#define FLAG_EXTENDED 0x10 /* it meant something else before FLAG_VERSION_2 */
#define FLAG_VERSION_2 0x40
#define FLAG_LATER_VERSION 0x80

#define TYPE_POINT 1
#define TYPE_POLYGON 3
#define TYPE_MULTIPOINT 4
#define TYPE_MULTIPOLYGON 6
#define TYPE_COLLECTION 7

static const struct
{
    const char *name;
    bool has_members;
} types[] = {{"unknown", false},        {"POINT", false},
             {"LINESTRING", false},     {"POLYGON", false},
             {"MULTIPOINT", true},      {"MULTILINESTRING", true},
             {"MULTIPOLYGON", true},    {"GEOMETRYCOLLECTION", true},
             {"CIRCULARSTRING", false}, {"COMPOUNDCURVE", true},
             {"CURVEPOLYGON", true},    {"MULTICURVE", true},
             {"MULTISURFACE", true},    {"POLYHEDRALSURFACE", true},
             {"TRIANGLE", false},       {"TIN", true}};

/* The bytes may have any alignment. */
typedef struct Reader
{
    const uint8 *next, *end;
    size_t dimensions;
} Reader;

typedef struct Heading
{
    uint32 type, count;
} Heading;

static inline const uint8 *
take(Reader *reader, size_t bytes)
{
    const uint8 *start = reader->next;

    if (unlikely(bytes > (size_t) (reader->end - start)))
        ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                errmsg("PostGIS value is damaged"));
    reader->next += bytes;
    return start;
}

static inline Reader
open_value(Datum datum, int32 *srid)
{
    struct varlena *value = (struct varlena *) DatumGetPointer(datum);

    if (unlikely(VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value)))
        value = pg_detoast_datum(value);

    const uint8 *bytes = (const uint8 *) VARDATA_ANY(value);
    Reader reader = {bytes, bytes + VARSIZE_ANY_EXHDR(value), 2};
    const uint8 *header = take(&reader, 4);
    uint8 flags = header[3];

    *srid = (header[0] & 0x1f) << 16 | header[1] << 8 | header[2];
    if (unlikely(flags & FLAG_LATER_VERSION))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("unsupported version of PostGIS's storage format"),
                errhint("A newer maxcov may read it."));
    reader.dimensions += ((flags & FLAG_Z) != 0) + ((flags & FLAG_M) != 0);
    if ((flags & FLAG_VERSION_2) && (flags & FLAG_EXTENDED))
        take(&reader, sizeof(uint64));
    if (flags & FLAG_BOX)
        take(&reader, 2 * sizeof(float) * (flags & FLAG_GEODETIC ? 3 : reader.dimensions));
    return reader;
}

static inline Heading
take_heading(Reader *reader)
{
    Heading heading;

    memcpy(&heading, take(reader, sizeof heading), sizeof heading);
    if (unlikely(heading.type >= lengthof(types)))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("unsupported PostGIS geometry type %u", heading.type),
                errhint("Reduce each value to one point with ST_PointOnSurface."));
    return heading;
}

static inline McVertex
take_vertex(Reader *reader)
{
    McVertex vertex;

    memcpy(&vertex, take(reader, reader->dimensions * sizeof(double)), sizeof vertex);
    return vertex;
}

/* A collection is empty if all its members are. Empty members are only a heading each. */
static bool
is_empty(Reader reader, Heading heading)
{
    for (uint64 unread = 0;; unread--)
    {
        if (heading.count > 0 && !types[heading.type].has_members)
            return false;
        unread += heading.count;
        if (unread == 0)
            return true;
        heading = take_heading(&reader);
        CHECK_FOR_INTERRUPTS();
    }
}

static bool
read_other_point(Reader reader, Heading heading, McVertex *point)
{
    uint32 found = 0;

    if (is_empty(reader, heading))
        return false;
    if (heading.type != TYPE_MULTIPOINT)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("maxcov takes points, not a %s", types[heading.type].name),
                errhint("Reduce each value to one point with ST_PointOnSurface."));
    for (uint32 i = 0; i < heading.count; i++)
    {
        if (take_heading(&reader).count > 0)
        {
            *point = take_vertex(&reader);
            found++;
        }
        CHECK_FOR_INTERRUPTS();
    }
    if (found > 1)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("maxcov takes single points, not a MULTIPOINT of %u", found),
                errhint("Split it with ST_Dump, or reduce it to one point with "
                        "ST_PointOnSurface."));
    return true;
}

bool
maxcov_postgis_read_point(Datum datum, McVertex *point, int32 *srid)
{
    Reader reader = open_value(datum, srid);
    Heading heading = take_heading(&reader);

    if (unlikely(heading.type != TYPE_POINT || heading.count == 0))
        return read_other_point(reader, heading, point);
    *point = take_vertex(&reader);
    return true;
}

/* The vertex that closes a ring is left out. */
static void
take_polygon(Reader *reader, size_t rings, MaxcovRegion *region)
{
    const uint8 *lengths = take(reader, (rings + rings % 2) * sizeof(uint32));
    bool has_shell = false;

    for (size_t ring = 0; ring < rings; ring++)
    {
        uint32 length;

        memcpy(&length, lengths + ring * sizeof length, sizeof length);

        size_t bytes = length * reader->dimensions * sizeof(double);
        const uint8 *start = take(reader, bytes);
        Reader own = {start, start + bytes, reader->dimensions};

        has_shell |= ring == 0 && length > 0;
        if (!has_shell || length == 0)
            continue;

        McVertex *vertices = maxcov_add_ring(region, Max(length - 1, 1), ring > 0);

        for (size_t i = 0; i < Max(length - 1, 1); i++)
        {
            vertices[i] = take_vertex(&own);
            mc_work_at(region->context, i, 4);
        }
    }
}

void
maxcov_postgis_read_region(MaxcovRegion *region, Datum datum)
{
    Datum whole = PointerGetDatum(maxcov_detoast(region->context, datum));
    Reader reader = open_value(whole, &region->srid);

    for (uint64 unread = 1; unread > 0; unread--)
    {
        Heading heading = take_heading(&reader);

        if (heading.type == TYPE_POLYGON)
            take_polygon(&reader, heading.count, region);
        else if (heading.type == TYPE_MULTIPOLYGON || heading.type == TYPE_COLLECTION)
            unread += heading.count;
        else if (heading.count > 0)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s must be made of polygons, but has a %s", region->name,
                           types[heading.type].name),
                    errhint("Widen points and lines with ST_Buffer, and straighten curves with "
                            "ST_CurveToLine."));
        mc_work(region->context, 10);
    }
}

size_t
maxcov_postgis_read_ring(McContext *context, Datum datum, McVertex **vertices, int32 *srid)
{
    Reader reader = open_value(datum, srid);
    Heading heading = take_heading(&reader);
    uint32 length;

    if (is_empty(reader, heading))
        return 0;
    if (heading.type != TYPE_POLYGON || heading.count > 1)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("maxcov_svg draws simple polygons, not a %s%s", types[heading.type].name,
                       heading.type == TYPE_POLYGON ? " with holes" : ""),
                errhint("Pass the result of max_coverage, or the shape column of maxcov_place or "
                        "maxcov_evaluate."));

    memcpy(&length, take(&reader, 2 * sizeof length), sizeof length);
    if (length < 2)
        return 0;
    *vertices = MC_NEW(context, McVertex, length - 1);
    for (uint32 i = 0; i < length - 1; i++)
    {
        (*vertices)[i] = take_vertex(&reader);
        mc_work_at(context, i, 4);
    }
    return length - 1;
}
