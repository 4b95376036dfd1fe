/*
 * ids.h
 *    Between an id of any type and its name, which is its text in UTF-8.
 */
#ifndef MAXCOV_PG_TRIPS_IDS_H
#define MAXCOV_PG_TRIPS_IDS_H

#include "pg/arguments.h"
#include "trips/names.h"

/* How to write the ids of one argument. */
typedef struct MaxcovIdType
{
    Oid type; /* under any domain; TEXTOID for all that is stored as text is */
    FmgrInfo function;
    bool is_cast;        /* the function returns text, and is not the type's output function */
    bool needs_settings; /* what it writes may depend on them */
    char digits[32];     /* the last id, if it is a number */
} MaxcovIdType;

extern void maxcov_id_type_init(MaxcovIdType *type, const MaxcovCall *call, const char *name,
                                MemoryContext memory);

/*
 * What a cast to text gives under the default settings, with times in UTC. It may refer to the
 * datum, to the type or to the current memory context.
 */
extern McName maxcov_name_of_id(MaxcovIdType *type, Datum id);

/* From and to the database's encoding. The results may refer to the arguments. */
extern McName maxcov_name_of_text(const char *bytes, size_t length);
extern Datum maxcov_text_of_name(McName name);

/* For a message: in quotes, and shortened if it is long. */
extern const char *maxcov_show_name(McName name);

#endif
