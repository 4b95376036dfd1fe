/*
 * choices.h
 *    A record for listed sets. Anyone may offer it sites, since it counts for itself what they
 * cover.
 */
#ifndef MAXCOV_PROOF_LISTED_CHOICES_H
#define MAXCOV_PROOF_LISTED_CHOICES_H

#include "proof/listed/sets.h"

/* For a root's objective, within these limits and its model's. */
extern McRecord *mc_record_for_sets(const McSets *root, McLimits limits);

/*
 * Puts the sites in order of gain, drops those that add nothing, and keeps every prefix that is a
 * record. Returns what they cover.
 */
extern int64_t mc_record_choose(McRecord *record, McChoice *choice);

/* Copies out the best sites under the record's objective. */
extern void mc_record_choice(const McRecord *record, McChoice *choice);

#ifdef MC_TRUSTED
/* The order by itself. Returns an array of what 0 to all of them cover, for the caller to release.
 */
extern int64_t *mc_choice_rank(const McSets *root, McChoice *choice);

/* No choice among these sets, which come from the record's, covers more within the limits. */
extern void mc_record_cap_sets(McRecord *record, const McSets *sets, McLimits limits,
                               int64_t bound);
#endif

#endif
