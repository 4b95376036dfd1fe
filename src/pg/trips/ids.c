/*
 * ids.c
 *    Between an id of any type and its name, which is its text in UTF-8.
 *
 * A name must not depend on the session, or a stored value would not merge with one collected
 * elsewhere, and with few float digits two ids could become one.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

#include "pg/trips/ids.h"
#include "pg/value.h"

/* Bytes of an id that a message shows. */
#define SHOWN_MOST 80

void
maxcov_id_type_init(MaxcovIdType *type, const MaxcovCall *call, const char *name,
                    MemoryContext memory)
{
    Oid own = maxcov_argument_type(call, name), function;
    bool is_varlena;

    if (!OidIsValid(own) || own == ANYOID)
        ereport(ERROR, errcode(ERRCODE_INDETERMINATE_DATATYPE),
                errmsg("could not determine the type of %s", name),
                errhint("Cast both site and demand to text."));

    CoercionPathType path = find_coercion_pathway(TEXTOID, own, COERCION_EXPLICIT, &function);

    *type = (MaxcovIdType){.type = path == COERCION_PATH_RELABELTYPE ? TEXTOID : own};
    type->is_cast = path == COERCION_PATH_FUNC && get_func_nargs(function) == 1;
    if (!type->is_cast)
        getTypeOutputInfo(own, &function, &is_varlena);
    fmgr_info_cxt(function, &type->function, memory);
    type->needs_settings = own != NUMERICOID && own != UUIDOID && own != OIDOID &&
                           own != BPCHAROID && own != UNKNOWNOID && !type_is_enum(own);
}

/* Returns the level at which to undo them. An error undoes them by itself. */
static int
use_default_settings(void)
{
    static const char *const settings[][2] = {
        {"DateStyle", "ISO"},        {"IntervalStyle", "postgres"}, {"TimeZone", "UTC"},
        {"extra_float_digits", "1"}, {"bytea_output", "hex"},       {"lc_monetary", "C"}};
    int level = NewGUCNestLevel();

    for (size_t i = 0; i < lengthof(settings); i++)
        (void) set_config_option(settings[i][0], settings[i][1], PGC_USERSET, PGC_S_SESSION,
                                 GUC_ACTION_SAVE, true, 0, false);
    return level;
}

static McName
name_of_datum(Datum datum)
{
    const text *value = DatumGetTextPP(datum);

    return maxcov_name_of_text(VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));
}

static McName
name_of_integer(MaxcovIdType *type, int64 id)
{
    return (McName){type->digits, (size_t) pg_lltoa(id, type->digits)};
}

McName
maxcov_name_of_id(MaxcovIdType *type, Datum id)
{
    switch (type->type)
    {
        case INT2OID:
            return name_of_integer(type, DatumGetInt16(id));
        case INT4OID:
            return name_of_integer(type, DatumGetInt32(id));
        case INT8OID:
            return name_of_integer(type, DatumGetInt64(id));
        case FLOAT8OID:
            return (McName){type->digits, (size_t) double_to_shortest_decimal_bufn(
                                              DatumGetFloat8(id), type->digits)};
        case TEXTOID:
            return name_of_datum(id);
        default:
            break;
    }

    int level = type->needs_settings ? use_default_settings() : 0;
    Datum written = FunctionCall1(&type->function, id);

    if (type->needs_settings)
        AtEOXact_GUC(true, level);
    return type->is_cast
               ? name_of_datum(written)
               : maxcov_name_of_text(DatumGetCString(written), strlen(DatumGetCString(written)));
}

/* A database in SQL_ASCII gives its bytes no meaning, so they pass unchanged both ways. */
static McName
convert(McName name, char *(*conversion)(const char *, int, int) )
{
    const char *bytes = GetDatabaseEncoding() == PG_SQL_ASCII
                            ? name.bytes
                            : conversion(name.bytes, (int) name.length, PG_UTF8);

    return bytes == name.bytes ? name : (McName){bytes, strlen(bytes)};
}

McName
maxcov_name_of_text(const char *bytes, size_t length)
{
    return convert((McName){bytes, length}, pg_server_to_any);
}

/* This also checks the encoding, since a stored value may be anyone's. */
Datum
maxcov_text_of_name(McName name)
{
    McName own = convert(name, pg_any_to_server);

    return PointerGetDatum(cstring_to_text_with_len(own.bytes, (int) own.length));
}

const char *
maxcov_show_name(McName name)
{
    McName own = convert(name, pg_any_to_server);
    int length = pg_mbcliplen(own.bytes, (int) own.length, SHOWN_MOST);

    return psprintf("\"%.*s%s\"", length, own.bytes, (size_t) length < own.length ? "..." : "");
}
