/*
 * search.h
 *    The steps of the search for listed sets, whether they come from pairs, candidates or shapes.
 */
#ifndef MAXCOV_SETS_SEARCH_H
#define MAXCOV_SETS_SEARCH_H

#include "proof/listed/branching.h"
#include "schedule/scheduler.h"

typedef struct McSetSearch McSetSearch;

/* The record must outlive it. With terms it keeps the context's statistics and progress. */
extern McSetSearch *mc_set_search_create(McRecord *record, const McTerms *terms);

/* Accepts NULL. */
extern void mc_set_search_destroy(McSetSearch *search);

/* Offers a greedy choice, and the bounds that its gains give. This is never cut short. */
extern void mc_set_search_start(McSetSearch *search);

/*
 * Seeks the most that m sites cover, by steps that aim at the milestone, until that or the wanted
 * goal is met. Choices that cover no more than `known` are of no interest.
 */
extern McStatus mc_set_search_most(McSetSearch *search, size_t m, McGoal milestone, McGoal wanted,
                                   int64_t known, uint64_t deadline);

/* Seeks the least that reaches the record's target, to within a fraction eps. */
extern McStatus mc_set_search_least(McSetSearch *search, double eps, uint64_t deadline);

/* Caps another record for the same sets, with the multipliers that the search has reached. */
extern void mc_set_search_cap(McSetSearch *search, McRecord *record);

/* The best choice for the last m that was asked for. */
extern const McChoice *mc_set_search_choice(const McSetSearch *search);

/* Branching alone, for a list that is used once. The fractions are of its rows, and may be NULL. */
extern bool mc_sets_branch(McRecord *record, McSetAim aim, const double *fractions, double price,
                           uint64_t work, McChoice *found);

#endif
