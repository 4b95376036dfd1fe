/*
 * stored.h
 *    A collected set as bytes, in the format of docs/format.md.
 *
 * To read bytes from outside: mc_stored_open(), mc_stored_check(), and then mc_stored_view() or
 * mc_stored_merge(). The first two fail with MC_FAULT_DAMAGED. Bytes may have any alignment.
 */
#ifndef MAXCOV_POINTS_STORE_STORED_H
#define MAXCOV_POINTS_STORE_STORED_H

#include "base/bytes.h"
#include "points/store/set.h"

#define MC_STORED_VERSION 1
#define MC_STORED_HEADER_BYTES 92
#define MC_STORED_POINT_BYTES 24
#define MC_STORED_CELL_BYTES 64

typedef struct McStored
{
    const uint8_t *bytes;
    size_t size;
    McLayout layout;
    size_t count; /* points or cells; at least 1 */
    McSummary total;
} McStored;

/* The size of `count` points or cells. Fails if it is over MC_VALUE_MAX_BYTES. */
extern size_t mc_stored_size_for(McContext *context, const McLayout *layout, size_t count);

/* The size of a settled set that holds at least one row. */
extern size_t mc_stored_size(McContext *context, const McSet *set);

/*
 * Writes mc_stored_size() bytes, which if `ordered` depend only on the rows as a multiset. Leaving
 * points unordered is quicker, and only for a partial state. The address must be 4 past a multiple
 * of 8, as a varlena's data is. Unordered points may be where they are to go already.
 */
extern void mc_stored_write(McContext *context, const McSet *set, bool ordered, uint8_t *bytes);

/* Writes the checksum of bytes that start as a header does. */
extern void mc_stored_seal(McContext *context, uint8_t *bytes, size_t size);

/* Checks the header against the value's size. Reads only the first MC_STORED_HEADER_BYTES. */
extern McStored mc_stored_open(McContext *context, const uint8_t *bytes, size_t size);

/* Checks every byte. */
extern void mc_stored_check(McContext *context, const McStored *stored, bool ordered);

/* Points into the bytes where alignment and byte order allow, and otherwise allocates. */
extern McView mc_stored_view(McContext *context, const McStored *stored);
extern void mc_stored_release_view(McContext *context, const McStored *stored, McView view);

/* Adds the value's rows to a set; fails if their layouts differ. */
extern void mc_stored_merge(McContext *context, McSet *set, const McStored *stored, bool ordered);

#endif
