/*
 * partial.h
 *    A partial aggregate's state as bytes, in the format of docs/format.md.
 *
 * The bytes may go from one server to another, and may come from anyone. So they are the same on
 * every platform, and are validated as a stored value is.
 */
#ifndef MAXCOV_AGGREGATE_PARTIAL_H
#define MAXCOV_AGGREGATE_PARTIAL_H

#include "aggregate/question.h"
#include "points/store/stored.h"

typedef struct McPartial
{
    McStored points; /* in any order if the question is asked */
    McQuestion question;
} McPartial;

/* The set is settled, and holds at least one row. */
extern size_t mc_partial_size(McContext *context, const McSet *set, const McQuestion *question);

/* Writes that many bytes, at an address that mc_stored_write() accepts. */
extern void mc_partial_write(McContext *context, const McSet *set, const McQuestion *question,
                             uint8_t *bytes);

/*
 * Checks every byte, and fails with MC_FAULT_DAMAGED, or as a bad shape does. The points refer to
 * the bytes; the question's lengths are allocated.
 */
extern McPartial mc_partial_read(McContext *context, const uint8_t *bytes, size_t size);

#endif
