/*
 * exchange.h
 *    A pass as bytes, in the format of docs/format.md, for merging into one in another process.
 */
#ifndef MAXCOV_PASSES_EXCHANGE_H
#define MAXCOV_PASSES_EXCHANGE_H

#include "passes/pass.h"

extern void mc_pass_write(McWriter *writer, const McPass *pass);

/*
 * Merges in what was written of a pass with the same plan, which must be all that is left to read.
 * Bytes that no pass could have written are refused, or give sums that are wrong and harmless.
 */
extern void mc_pass_merge(McPass *pass, McCursor *cursor);

#endif
