/*
 * names.h
 *    Ids as text: lists of them, their order, and numbering them as they arrive.
 *
 * Shorter names come first, and names of one length are in the order of their bytes. That depends
 * on no locale, and puts 2 before 10.
 */
#ifndef MAXCOV_TRIPS_NAMES_H
#define MAXCOV_TRIPS_NAMES_H

#include "base/bytes.h"
#include "base/sort.h"
#include "pairs/dictionary.h"

/* It holds no zero byte, and is not ended by one. */
typedef struct McName
{
    const char *bytes;
    size_t length;
} McName;

/* Names that lie end to end. */
typedef struct McNames
{
    size_t count;
    uint32_t *ends;
    char *bytes;
} McNames;

/* The bytes that the first so many names take. */
static inline size_t
mc_names_size(const McNames *names, size_t count)
{
    return count > 0 ? names->ends[count - 1] : 0;
}

static inline McName
mc_name_at(const McNames *names, size_t number)
{
    size_t start = mc_names_size(names, number);

    return (McName){names->bytes + start, names->ends[number] - start};
}

static inline int
mc_name_compare(McName a, McName b)
{
    if (a.length != b.length)
        return a.length < b.length ? -1 : 1;
    return memcmp(a.bytes, b.bytes, a.length);
}

/* There must be room. */
static inline void
mc_names_append(McNames *names, McName name)
{
    size_t start = mc_names_size(names, names->count);

    memcpy(names->bytes + start, name.bytes, name.length);
    names->ends[names->count++] = (uint32_t) (start + name.length);
}

/* Each `value` is a name's number, in the names' order. The caller releases the array. */
extern McPair *mc_names_sort(McContext *context, const McNames *names);

/* Among names that are in order: the number of this one, or -1. */
extern int32_t mc_names_find(const McNames *names, McName name);

/* Numbers the distinct combinations of a name and a value. All zero, but for the seed, is empty. */
typedef struct McRegister
{
    McDictionary dictionary; /* its labels have the names' keys and the values */
    McNames names;
    size_t end_capacity, byte_capacity;
} McRegister;

/* A short name is its own key. A longer one is hashed, and gets a negative key. */
extern int64_t mc_name_key(McName name, uint64_t seed);

/* At most MC_PAIR_BATCH. The numbers are dense, but their order may depend on the seed. */
extern void mc_register_number(McContext *context, McRegister *known, const McName *names,
                               const double *values, size_t count, uint32_t *numbers);

extern void mc_register_release(McContext *context, McRegister *known);

#endif
