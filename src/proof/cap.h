/*
 * cap.h
 *    Lowering the bounds of a record or a ledger. Nothing outside src/proof may include this.
 */
#ifndef MAXCOV_PROOF_CAP_H
#define MAXCOV_PROOF_CAP_H

#include "proof/listed/sets.h"

struct McRecord;
struct McLedger;

/* No m shapes, or fewer, cover more than this. */
extern void mc_record_cap(struct McRecord *record, size_t m, int64_t bound);

/* No shape covers more than this. */
extern void mc_record_cap_each(struct McRecord *record, int64_t bound);

/* No choice among these sets, which come from the ledger's, covers more than this within the
 * limits. */
extern void mc_ledger_cap(struct McLedger *ledger, const McSets *sets, McLimits limits,
                          int64_t bound);

#endif
