/*
 * json.c
 *    Reads and checks the sites' properties and the quotas.
 *
 * Each is an array of objects, as jsonb_agg makes from rows. A JSON null stands for what is left
 * out, since that is what an outer join gives. An id that is in no trip is passed over, with a
 * notice.
 */
#include "postgres.h"

#include "access/detoast.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/memutils.h"

#include "base/digits.h"
#include "pg/report.h"
#include "pg/trips/ids.h"
#include "pg/trips/json.h"
#include "pg/value.h"

/* Of one argument: enough for two million sites with all their properties. */
#define JSON_BYTES_MOST ((size_t) 128 << 20)

#define QUOTAS_MOST 100000

/* Each kind of object has four keys, and needs the first. */
#define KEYS 4

enum
{
    SITE_ID,
    SITE_COST,
    SITE_CAPACITY,
    SITE_EXISTING
};

enum
{
    QUOTA_SITES,
    QUOTA_MIN,
    QUOTA_MAX,
    QUOTA_NAME
};

typedef struct Reader Reader;

typedef struct Kind
{
    const char *argument, *keys[KEYS], *hint;
    int count_most;

    /* Takes one object's values, in the order of the keys. Those that it lacks are null. */
    void (*take)(Reader *reader, const JsonbValue values[KEYS]);
} Kind;

struct Reader
{
    McContext *context;
    const McNames *names;
    const Kind *kind;
    int element;    /* that is being read, from 1 */
    int32 *seen_in; /* for each site, the last element that listed it, or 0 */
    bool reported;  /* an id that is in no trip */

    double *costs, *capacities;
    bool *existing;
    McQuota *quotas;
    size_t quota_count, quota_capacity;
};

static void refuse(const Reader *reader, const char *complaint) __attribute__((noreturn));

static void
refuse(const Reader *reader, const char *complaint)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("element %d of %s %s", reader->element, reader->kind->argument, complaint),
            errhint("%s", reader->kind->hint));
}

static const char *
show_string(const JsonbValue *value)
{
    return maxcov_show_name(
        maxcov_name_of_text(value->val.string.val, (size_t) value->val.string.len));
}

static double
number_of(const JsonbValue *value)
{
    return DatumGetFloat8(
        DirectFunctionCall1(numeric_float8_no_overflow, NumericGetDatum(value->val.numeric)));
}

static void
refuse_value(const Reader *reader, int key, const JsonbValue *value, const char *wanted)
{
    const char *found = value->type == jbvString    ? psprintf("the string %s", show_string(value))
                        : value->type == jbvNumeric ? pstrdup(MC_DIGITS(number_of(value)))
                        : value->type == jbvBool    ? "a boolean"
                        : JsonContainerIsArray(value->val.binary.data) ? "an array"
                                                                       : "an object";

    refuse(reader,
           psprintf("has %s in \"%s\", which takes %s", found, reader->kind->keys[key], wanted));
}

static bool
is_string(const JsonbValue *value, const char *string)
{
    return value->type == jbvString && (size_t) value->val.string.len == strlen(string) &&
           memcmp(value->val.string.val, string, strlen(string)) == 0;
}

/* JSON has no infinite number, so to_jsonb writes a string for one. */
static double
read_amount(const Reader *reader, const JsonbValue *values, int key, double most, double otherwise)
{
    const JsonbValue *value = &values[key];
    double amount = value->type == jbvNumeric      ? number_of(value)
                    : is_string(value, "Infinity") ? INFINITY
                                                   : NAN;

    if (value->type == jbvNull)
        return otherwise;
    if (!(amount >= 0 && amount <= most))
        refuse_value(reader, key, value,
                     isinf(most) ? "a number of at least 0" : "a finite number of at least 0");
    return amount + 0.0;
}

/* No set has as many sites as the highest count. */
static int32
read_count(const Reader *reader, const JsonbValue *values, int key, int32 otherwise)
{
    double count = read_amount(reader, values, key, INFINITY, otherwise);

    if (count != floor(count))
        refuse_value(reader, key, &values[key], "a whole number");
    return (int32) Min(count, PG_INT32_MAX);
}

static McName
read_name(const Reader *reader, int key, const JsonbValue *value)
{
    if (value->type == jbvString)
        return maxcov_name_of_text(value->val.string.val, (size_t) value->val.string.len);
    if (value->type != jbvNumeric && value->type != jbvBool)
        refuse_value(reader, key, value, "strings or numbers");

    const char *written =
        value->type == jbvNumeric
            ? DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(value->val.numeric)))
        : value->val.boolean ? "true"
                             : "false";

    return (McName){written, strlen(written)};
}

/* What JSON may have added to an id: the blanks of a char(n), or the zeros of a number like 7.0. */
static McName
without_padding(McName name, bool is_number)
{
    if (is_number && !memchr(name.bytes, '.', name.length))
        return name;
    while (name.length > 0 && name.bytes[name.length - 1] == (is_number ? '0' : ' '))
        name.length--;
    name.length -= is_number && name.bytes[name.length - 1] == '.';
    return name;
}

/* Returns -1 for an id that is in no trip. */
static int32
find_site(Reader *reader, int key, const JsonbValue *id)
{
    McName name = read_name(reader, key, id);
    int32 site = mc_names_find(reader->names, name);

    if (site < 0)
        site = mc_names_find(reader->names, without_padding(name, id->type == jbvNumeric));
    if (site < 0 && !reader->reported)
        maxcov_report_unknown_site(reader->kind->argument, maxcov_show_name(name), "trip");
    reader->reported |= site < 0;
    if (id->type == jbvNumeric)
        pfree((char *) name.bytes);
    return site;
}

static void
take_site(Reader *reader, const JsonbValue values[KEYS])
{
    if (values[SITE_ID].type == jbvNull)
        refuse(reader, "has no \"id\"");
    if (values[SITE_EXISTING].type != jbvNull && values[SITE_EXISTING].type != jbvBool)
        refuse_value(reader, SITE_EXISTING, &values[SITE_EXISTING], "true or false");

    double cost = read_amount(reader, values, SITE_COST, DBL_MAX, 1);
    double capacity = read_amount(reader, values, SITE_CAPACITY, INFINITY, NAN);
    int32 site = find_site(reader, SITE_ID, &values[SITE_ID]);

    if (site < 0)
        return;
    if (reader->seen_in[site])
        refuse(reader, psprintf("has the id %s, as element %d does",
                                maxcov_show_name(mc_name_at(reader->names, (size_t) site)),
                                reader->seen_in[site]));
    reader->seen_in[site] = reader->element;
    reader->costs[site] = cost;
    reader->existing[site] =
        values[SITE_EXISTING].type == jbvBool && values[SITE_EXISTING].val.boolean;
    if (!isnan(capacity))
        reader->capacities[site] = capacity;
}

/* Each site once, and in their own order, so that the order of the ids changes no answer. */
static void
read_members(Reader *reader, const JsonbValue *list, McQuota *quota)
{
    if (list->type != jbvBinary || !JsonContainerIsArray(list->val.binary.data))
        refuse_value(reader, QUOTA_SITES, list, "an array of ids");

    size_t most = Min(JsonContainerSize(list->val.binary.data), reader->names->count), count = 0;
    McPair *order = MC_NEW(reader->context, McPair, most);
    JsonbIterator *iterator = JsonbIteratorInit(list->val.binary.data);
    JsonbValue id;

    for (JsonbIteratorToken token; (token = JsonbIteratorNext(&iterator, &id, true)) != WJB_DONE;)
    {
        int32 site =
            token == WJB_ELEM && id.type != jbvNull ? find_site(reader, QUOTA_SITES, &id) : -1;

        CHECK_FOR_INTERRUPTS();
        if (site < 0 || reader->seen_in[site] == reader->element)
            continue;
        reader->seen_in[site] = reader->element;
        order[count++] = (McPair){(uint64) site, 0};
    }
    mc_sort_pairs(reader->context, order, count);

    int32 *sites = MC_NEW(reader->context, int32, count);

    for (size_t i = 0; i < count; i++)
        sites[i] = (int32) order[i].key;
    mc_release(reader->context, order);
    quota->sites = sites;
    quota->count = (int32) count;
}

static void
take_quota(Reader *reader, const JsonbValue values[KEYS])
{
    const char *name = values[QUOTA_NAME].type == jbvNull
                           ? psprintf("number %d", reader->element)
                           : maxcov_show_name(read_name(reader, QUOTA_NAME, &values[QUOTA_NAME]));
    McQuota quota = {
        .name = memcpy(MC_NEW(reader->context, char, strlen(name) + 1), name, strlen(name) + 1)};

    quota.least = read_count(reader, values, QUOTA_MIN, 0);
    quota.most = read_count(reader, values, QUOTA_MAX, PG_INT32_MAX);
    if (quota.least > quota.most)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("quota %s has a min of %d, which is above its max of %d", name, quota.least,
                       quota.most));
    if (values[QUOTA_SITES].type != jbvNull)
        read_members(reader, &values[QUOTA_SITES], &quota);
    MC_RESERVE(reader->context, reader->quotas, reader->quota_capacity, reader->quota_count + 1);
    reader->quotas[reader->quota_count++] = quota;
}

static void
read_object(Reader *reader, const JsonbValue *object)
{
    if (object->type != jbvBinary || !JsonContainerIsObject(object->val.binary.data))
        refuse(reader, "is not an object");

    JsonbIterator *iterator = JsonbIteratorInit(object->val.binary.data);
    JsonbValue values[KEYS], name;
    bool has_first = false;

    for (int key = 0; key < KEYS; key++)
        values[key].type = jbvNull;
    for (JsonbIteratorToken token; (token = JsonbIteratorNext(&iterator, &name, true)) != WJB_DONE;)
    {
        int key = 0;

        if (token != WJB_KEY)
            continue;
        while (!is_string(&name, reader->kind->keys[key]))
            if (++key == KEYS)
                refuse(reader, psprintf("has the unknown key %s", show_string(&name)));
        (void) JsonbIteratorNext(&iterator, &values[key], true);
        has_first |= key == 0;
    }
    if (!has_first)
        refuse(reader, psprintf("has no \"%s\"", reader->kind->keys[0]));
    reader->kind->take(reader, values);
}

/* NULL if the argument is null, in SQL or in JSON. */
static JsonbContainer *
open_array(const MaxcovCall *call, const Kind *kind)
{
    if (!maxcov_is_given(call, kind->argument))
        return NULL;
    if (toast_raw_datum_size(maxcov_argument(call, kind->argument)) > JSON_BYTES_MOST)
        ereport(
            ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("%s must take at most %zu MB as jsonb", kind->argument, JSON_BYTES_MOST >> 20));

    Jsonb *json = (Jsonb *) maxcov_detoast(call->context, maxcov_argument(call, kind->argument));
    JsonbValue scalar;

    if (JsonbExtractScalar(&json->root, &scalar) && scalar.type == jbvNull)
        return NULL;
    if (!JB_ROOT_IS_ARRAY(json) || JB_ROOT_IS_SCALAR(json))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must be a JSON array of objects", kind->argument),
                errhint("%s", kind->hint));
    if ((int) JB_ROOT_COUNT(json) > kind->count_most)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s must have at most %d elements", kind->argument, kind->count_most));
    return &json->root;
}

static void
read_array(const MaxcovCall *call, const Kind *kind, Reader *reader)
{
    JsonbContainer *array = open_array(call, kind);

    if (!array)
        return;

    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "maxcov JSON", ALLOCSET_DEFAULT_SIZES);
    MemoryContext outer = MemoryContextSwitchTo(scratch);

    reader->kind = kind;
    reader->seen_in = MC_NEW_ZERO(call->context, int32, reader->names->count);
    for (uint32 i = 0; i < JsonContainerSize(array); i++)
    {
        const JsonbValue *element = getIthJsonbValueFromContainer(array, i);

        reader->element = (int) i + 1;
        if (element->type != jbvNull)
            read_object(reader, element);
        MemoryContextReset(scratch);
        CHECK_FOR_INTERRUPTS();
    }
    MemoryContextSwitchTo(outer);
    MemoryContextDelete(scratch);
    mc_release(call->context, reader->seen_in);
}

static const Kind site_kind = {"sites",
                               {"id", "cost", "capacity", "existing"},
                               "Give each site once, as in [{\"id\": 7, \"cost\": 2, \"capacity\": "
                               "500, \"existing\": false}].",
                               PG_INT32_MAX,
                               take_site};

static const Kind quota_kind = {
    "quotas",
    {"sites", "min", "max", "name"},
    "Give each quota as in [{\"sites\": [7, 8], \"min\": 1, \"max\": 2, \"name\": \"north\"}].",
    QUOTAS_MOST,
    take_quota};

void
maxcov_read_sites_and_quotas(const MaxcovCall *call, const McNames *sites, double capacity,
                             McLocationRequest *request)
{
    Reader reader = {.context = call->context, .names = sites};
    bool has_capacity = false;

    reader.costs = MC_NEW(call->context, double, sites->count);
    reader.capacities = MC_NEW(call->context, double, sites->count);
    reader.existing = MC_NEW_ZERO(call->context, bool, sites->count);
    for (size_t site = 0; site < sites->count; site++)
    {
        reader.costs[site] = 1;
        reader.capacities[site] = capacity;
        mc_work_at(call->context, site, 2);
    }
    read_array(call, &site_kind, &reader);
    read_array(call, &quota_kind, &reader);
    for (size_t site = 0; site < sites->count; site++)
    {
        has_capacity |= !isinf(reader.capacities[site]);
        mc_work_at(call->context, site, 1);
    }
    if (!has_capacity)
        mc_release(call->context, reader.capacities);
    request->costs = reader.costs;
    request->capacities = has_capacity ? reader.capacities : NULL;
    request->existing = reader.existing;
    request->quotas = reader.quotas;
    request->quota_count = (int32) reader.quota_count;
}
