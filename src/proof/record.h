/*
 * record.h
 *    The best placement and the best bound known for each number of shapes.
 *
 * Anyone may offer sites, since the record counts for itself what they cover. Only src/proof can
 * lower a bound, through cap.h. Entries only improve, so more work never gives a worse answer.
 */
#ifndef MAXCOV_PROOF_RECORD_H
#define MAXCOV_PROOF_RECORD_H

#include "proof/goal.h"
#include "proof/problem.h"

/* Entries are for 0 to `most` shapes. Both weights never fall as the number rises. */
typedef struct McRecord
{
    const McProblem *problem;
    size_t most;
    const int64_t *covered;
    const int64_t *bounds; /* for shapes in the problem's tiles; see mc_record_bound() */
} McRecord;

/* Starts with no placement, and the total as every bound. More shapes than points are no use. */
extern McRecord *mc_record_create(const McProblem *problem, size_t most, McMover mover);
extern void mc_record_destroy(McRecord *record);

/*
 * Moves and ranks the sites, counts what their outlines cover, and keeps every prefix that is a
 * record. A site that breaks a rule, alone or with one before it, is left out. Returns how many
 * shapes it takes to cover all that the sites claim.
 */
extern size_t mc_record_offer(McRecord *record, const McSite *sites, size_t count);

/* Takes in the last entry of a record for the same request, whose problem may be gone. */
extern void mc_record_inherit(McRecord *record, const McRecord *old);

/* The best sites for m shapes. Returns how many; they are valid until the next offer. */
extern size_t mc_record_sites(const McRecord *record, size_t m, const McSite **sites);

/* The bound for m shapes anywhere, pruned tiles included. */
extern int64_t mc_record_bound(const McRecord *record, size_t m);

static inline bool
mc_record_meets(const McRecord *record, McGoal goal, size_t m)
{
    return record->bounds[m] <= mc_goal_bound(goal, record->covered[m]);
}

/* The least number of shapes whose entry reaches the target, or `most` + 1. */
extern size_t mc_record_first(const McRecord *record, const int64_t *entries, int64_t target);

#endif
