/*
 * pair_partial.h
 *    The partial state of an aggregate over pairs, as portable bytes. docs/format.md has the
 * layout.
 */
#ifndef MAXCOV_AGGREGATE_PAIR_PARTIAL_H
#define MAXCOV_AGGREGATE_PAIR_PARTIAL_H

#include "pairs/view.h"

/* What max_coverage is asked; m is -1 for the aggregates that only collect. */
typedef struct McPairPartial
{
    int64_t m;
    double eps;
    McPairs pairs;
} McPairPartial;

/* Fails if the bytes, or the pairs as a value, would be over the limit of 1 GB. */
extern size_t mc_pair_partial_size(McContext *context, const McPairs *pairs);
extern void mc_pair_partial_write(McContext *context, const McPairPartial *partial, uint8_t *bytes);

/* Checks every byte, which may be anyone's. The caller releases the pairs. */
extern McPairPartial mc_pair_partial_read(McContext *context, const uint8_t *bytes, size_t size);

#endif
