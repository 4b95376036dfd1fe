/*
 * ledger.h
 *    The best choices of sites, and the best bounds, that are known for listed sets.
 *
 * It is to them what a record is to shapes: anyone may offer sites, and it counts for itself.
 */
#ifndef MAXCOV_PROOF_LISTED_LEDGER_H
#define MAXCOV_PROOF_LISTED_LEDGER_H

#include "proof/listed/sets.h"

/* Read only, outside src/proof. */
typedef struct McLedger
{
    const McSets *sets; /* a root */

    /* For 0 to `most` sites within the budget. Neither weight falls as the number rises. */
    size_t most;
    int64_t budget;
    int64_t *covered, *bounds;
    McChoice best; /* covers covered[most] */

    /* For reaching the target, if that is not 0: the least spent so far, and the least possible. */
    int64_t target, spent, least;
    McChoice cheapest;
} McLedger;

/* More sites than there are count as all of them. */
extern McLedger *mc_ledger_create(const McSets *root, McLimits limits, int64_t target);
extern void mc_ledger_destroy(McLedger *ledger);

/*
 * Puts the sites in order of gain, drops those that add nothing, and keeps every prefix that is a
 * record. Returns what they cover.
 */
extern int64_t mc_ledger_offer(McLedger *ledger, McChoice *choice);

/* The same order by itself. Returns an array of what 0 to all of them cover, for the caller to
 * release. */
extern int64_t *mc_choice_rank(const McSets *root, McChoice *choice);

#endif
