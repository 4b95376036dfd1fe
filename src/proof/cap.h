/*
 * cap.h
 *    Lowering a record's bounds. Nothing outside src/proof may include this.
 */
#ifndef MAXCOV_PROOF_CAP_H
#define MAXCOV_PROOF_CAP_H

#include "base/context.h"

struct McRecord;

/* No m shapes, or fewer, cover more than this. */
extern void mc_record_cap(struct McRecord *record, size_t m, int64_t bound);

/* No shape covers more than this. */
extern void mc_record_cap_each(struct McRecord *record, int64_t bound);

#endif
