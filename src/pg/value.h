/*
 * value.h
 *    Large values on their way in and out: detoasting, arrays, and types made of bytes.
 *
 * Each context is a MaxcovHost's, and counts the values against maxcov.memory_limit.
 */
#ifndef MAXCOV_PG_VALUE_H
#define MAXCOV_PG_VALUE_H

#include "fmgr.h"
#include "utils/array.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "base/bytes.h"
#include "pg/host.h"

/* The bytes of a detoasted value, as two arguments: where they start, and how many there are. */
#define MAXCOV_BYTES(value) (uint8_t *) VARDATA(value), VARSIZE(value) - VARHDRSZ

/* Detoasts into the host's memory. */
extern struct varlena *maxcov_detoast(McContext *context, Datum datum);

/* A varlena in the current memory context with `size` bytes of data. */
extern bytea *maxcov_new_value(McContext *context, size_t size);

/* An array that is being read. */
typedef struct MaxcovList
{
    ArrayIterator iterator;
    size_t length; /* with its NULLs */
    size_t number; /* of the element last read, from 1 */
    int32 offset;  /* from that to its subscript */
} MaxcovList;

/* Given the name of its argument, the array must have one dimension. */
extern MaxcovList maxcov_open_list(McContext *context, Datum datum, const char *name);

/* Skips NULL elements. Returns false at the end. */
extern bool maxcov_next_element(MaxcovList *list, Datum *element);

/*
 * For a type's input and receive functions: the bytes that were sent, which the caller must check.
 * These set up the host with no memory limit, since whatever was stored must dump and restore.
 */
extern bytea *maxcov_read_hex(MaxcovHost *host, FunctionCallInfo fcinfo, const char *type);
extern bytea *maxcov_receive(MaxcovHost *host, FunctionCallInfo fcinfo);

/* A whole output function. `things` and the hint are for a value that is too long as text. */
extern Datum maxcov_write_hex(FunctionCallInfo fcinfo, const char *things, const char *hint);

#endif
