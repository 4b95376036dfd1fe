/*
 * placements.h
 *    A record for shapes. Anyone may offer it sites, since it counts for itself what they cover.
 */
#ifndef MAXCOV_PROOF_PLACEMENTS_H
#define MAXCOV_PROOF_PLACEMENTS_H

#include "proof/problem.h"
#include "proof/record.h"

/* Starts with no placement, and the total as every bound. More shapes than points are no use. */
extern McRecord *mc_record_create(const McProblem *problem, size_t most, McMover mover);

/*
 * Moves and ranks the sites, counts what their outlines cover, and keeps every prefix that is a
 * record. A site that breaks a rule, alone or with one before it, and that
 * the mover cannot mend, is left out. Returns how many
 * shapes it takes to cover all that the sites claim.
 */
extern size_t mc_record_offer(McRecord *record, const McSite *sites, size_t count);

/* Takes in the last entry of a record for the same request, whose problem may be gone. */
extern void mc_record_inherit(McRecord *record, const McRecord *old);

/* The best sites for m shapes. Returns how many; they are valid until the next offer. */
extern size_t mc_record_sites(const McRecord *record, size_t m, const McSite **sites);

#endif
