/*
 * partial.h
 *    A partial aggregate's state as bytes, in the format of docs/format.md.
 *
 * A state is its rows, in the format of their own type, and then a block for the question that ends
 * with its own length. The bytes may go from one server to another, and may come from anyone. So
 * they are the same on every platform, and are validated as a stored value is.
 */
#ifndef MAXCOV_AGGREGATE_PARTIAL_H
#define MAXCOV_AGGREGATE_PARTIAL_H

#include "aggregate/question.h"

typedef struct McPartial
{
    const uint8_t *rows; /* for their type's own reader to check */
    size_t size;
    McQuestion question;
} McPartial;

/* The size of a question's block, and its bytes. */
extern size_t mc_partial_block_size(const McQuestion *question);
extern void mc_partial_write_block(McContext *context, const McQuestion *question, uint8_t *block);

/* Fails with MC_FAULT_DAMAGED, or as a bad shape does. The question's lengths are allocated. */
extern McPartial mc_partial_read(McContext *context, const uint8_t *bytes, size_t size);

#endif
