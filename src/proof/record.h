/*
 * record.h
 *    The best answers and the best bounds that are known for one problem.
 *
 * Shapes, listed sets and trips all keep this record. A search offers sites through
 * proof/placements.h or listed/choices.h, which count for themselves what they are worth, and
 * bounds come only from src/proof. Entries only improve, so more work never gives a
 * worse answer.
 */
#ifndef MAXCOV_PROOF_RECORD_H
#define MAXCOV_PROOF_RECORD_H

#include "proof/sealed.h"
#include "proof/terms.h"

typedef enum McObjective
{
    MC_MOST_WEIGHT,  /* for each number of sites */
    MC_FEWEST_SITES, /* that cover a target */
    MC_LEAST_COST    /* likewise */
} McObjective;

/* What sites must cover, under the objectives that spend. */
typedef struct McTarget
{
    int64_t weight;
    int64_t coverable; /* by any number of sites */
    int64_t uncertain; /* as in McGoal */
} McTarget;

typedef MC_SEALED struct McRecord
{
    McContext *context;
    const struct McProblem *problem; /* of a record for shapes */
    const struct McSets *sets;       /* of a record for listed sets */

    /* For 0 to `most` sites within the budget. Neither weight falls as the number rises. */
    size_t most;
    int64_t budget;
    MC_SEALED int64_t *covered;
    MC_SEALED int64_t *bounds; /* they leave out the pruned tiles; see mc_record_bound() */

    uint64_t valid_for; /* the last entry also holds for up to so many sites */
    int64_t all;        /* the weight there is */
    int64_t divisor;    /* of any weight that sites cover */
    int64_t pruned;     /* the most that one shape covers in a pruned tile; 0 if there is none */

    /* The least spent on the target so far, MC_HUGE before that, and the least that is possible. */
    McObjective objective;
    McTarget target;
    int64_t spent, least;

    struct McSolution *MC_SEALED *solutions; /* for each entry, and then the cheapest */
} McRecord;

extern void mc_record_destroy(McRecord *record);

/* The bound for m sites anywhere, pruned tiles included. m may be beyond the last entry. */
extern int64_t mc_record_bound(const McRecord *record, size_t m);

/* Whether the entry for m meets a goal, if no shape is in a pruned tile. */
static inline bool
mc_record_meets(const McRecord *record, McGoal goal, size_t m)
{
    return record->bounds[m] <= mc_goal_bound(goal, record->covered[m]);
}

/* The same for the last entry, wherever the shapes are. */
static inline bool
mc_record_proves(const McRecord *record, McGoal goal)
{
    return mc_record_bound(record, record->most) <=
           mc_goal_bound(goal, record->covered[record->most]);
}

/* The least number of sites whose entry reaches the target, or `most` + 1. */
extern size_t mc_record_first(const McRecord *record, const int64_t *entries, int64_t target);

/* The value of `least` that would prove what is spent to be within eps of it. */
extern int64_t mc_record_needed(const McRecord *record, double eps);

/* Whether it has that value, or one site fewer is shown to cover too little more than the target.
 */
extern bool mc_record_proves_spending(const McRecord *record, const McTerms *terms);

/* The entry for m sites in the user's weights, with its verdict. m may be beyond the last. */
extern McProof mc_record_judge(const McRecord *record, const McTerms *terms, size_t m);

/* Only src/proof may write to a record, or have raw figures judged. */
#ifdef MC_TRUSTED

/*
 * Completes a record whose fields up to `pruned` are set, apart from the entries. It has no sites
 * yet, and `first_bound` as every bound. It must be at the start of its block of memory.
 */
extern void mc_record_start(McRecord *record, int64_t first_bound);

/* Makes it also keep what is spent on a target. */
extern void mc_record_require(McRecord *record, McObjective objective, McTarget target);

/* Sites in order of gain, in the problem's own form, with what 0 to all of them cover and cost. */
typedef struct McOffer
{
    const void *sites;
    size_t count, size;
    const int64_t *totals;
    const int64_t *costs; /* NULL if each site costs 1 */
} McOffer;

/* Keeps every prefix that is a record. */
extern void mc_record_keep(McRecord *record, McOffer offer);

/* The sites of the entry for m, and those that spend least. Each returns how many there are. */
extern size_t mc_record_solution(const McRecord *record, size_t m, const void **sites);
extern size_t mc_record_cheapest(const McRecord *record, const void **sites);

/* No m sites, or fewer, cover more than this. */
extern void mc_record_cap(McRecord *record, size_t m, int64_t bound);

/* No site covers more than this. */
extern void mc_record_cap_each(McRecord *record, int64_t bound);

/* No answer spends less than this. */
extern void mc_record_raise_least(McRecord *record, int64_t least);

/*
 * A covered weight and a bound, in the user's weights, with their verdict. `added` is the first
 * recounted from the rows, or NULL. Fails if it exceeds the bound.
 */
extern McProof mc_judge(const McTerms *terms, int64_t covered, int64_t bound, const McSum *added);

/* The same for the record's entry for m sites. */
extern McProof mc_judge_entry(const McRecord *record, const McTerms *terms, size_t m,
                              const McSum *added);

/* Replaces a proof's verdict and ratio by those on the record's spending, recounted as `spent`. */
extern void mc_judge_spending(const McRecord *record, const McTerms *terms, int64_t spent,
                              McProof *proof);

#endif

#endif
