/*
 * search.h
 *    The one search for listed sets, whether they come from pairs, from candidates or from shapes.
 *
 * Like the search for shapes, it takes turns at the bound, at the choice and at branching, and
 * which comes next never depends on how much work is allowed.
 */
#ifndef MAXCOV_SETS_SEARCH_H
#define MAXCOV_SETS_SEARCH_H

#include "proof/listed/branching.h"
#include "proof/terms.h"

typedef struct McSetSearch McSetSearch;

/*
 * The ledger must outlive it. With terms it keeps the context's statistics and progress. A ledger
 * whose sets are from mc_sets_for_cover() gets the methods for covering everything.
 */
extern McSetSearch *mc_set_search_create(McLedger *ledger, const McTerms *terms);

/* Accepts NULL. */
extern void mc_set_search_destroy(McSetSearch *search);

/* Offers a greedy choice. There has to be an answer, so this is never cut short. */
extern void mc_set_search_start(McSetSearch *search, McLimits limits);

/* Caps the ledger with the bounds that the gains of the greedy choice give. */
extern void mc_set_search_bound_by_gains(McSetSearch *search, McLimits limits);

/*
 * Seeks the most that m sites cover within the ledger's budget, until the goal is met, which it
 * returns, or the deadline. Choices that cover no more than `known` are of no interest.
 */
extern bool mc_set_search_most(McSetSearch *search, size_t m, McGoal goal, int64_t known,
                               uint64_t deadline);

/* The same for the least that reaches the ledger's target, to within a fraction eps. */
extern bool mc_set_search_least(McSetSearch *search, double eps, uint64_t deadline);

/* Caps another ledger for the same sets, with the multipliers that the search has reached. */
extern void mc_set_search_cap(McSetSearch *search, McLedger *ledger);

/* The best choice for the last m that was asked for. */
extern const McChoice *mc_set_search_choice(const McSetSearch *search);

/* Branching alone, for a list that is used once. The fractions are of its rows, and may be NULL. */
extern bool mc_sets_branch(McLedger *ledger, McSetAim aim, const double *fractions, double price,
                           uint64_t work, McChoice *found);

#endif
