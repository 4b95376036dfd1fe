/*
 * search.h
 *    The search for shapes, which goes on until its bound proves its placement.
 */
#ifndef MAXCOV_SOLVE_SEARCH_SEARCH_H
#define MAXCOV_SOLVE_SEARCH_SEARCH_H

#include "solve/decompose/table.h"
#include "solve/dual/dual.h"
#include "solve/primal/anneal.h"

typedef struct McShapeSearch McShapeSearch;

/* What it is given must outlive it. The terms are NULL for a part of a problem. */
extern McShapeSearch *mc_search_create(const McTerms *terms, McRecord *record, McLevels *levels,
                                       McAnnealer *annealer);
extern void mc_search_destroy(McShapeSearch *search);

/* Sets what the steps work towards, and makes a first placement, even with no work to spare. */
extern const McAim *mc_search_begin(McShapeSearch *search, size_t m, McGoal goal);

/* Aims, and takes steps while the search is open and the context's work is below the deadline. */
extern McStatus mc_search_run(McShapeSearch *search, size_t m, McGoal goal, uint64_t deadline);

/* The same, but the steps aim at a milestone, and stop early if the terms' goal is met. */
extern McStatus mc_search_pursue(McShapeSearch *search, size_t m, McGoal milestone,
                                 uint64_t deadline);

/* Seeks the fewest shapes for the record's target, which some placement must reach already. */
extern McStatus mc_search_hunt(McShapeSearch *search, uint64_t deadline);

/* The same hunt, with no such placement. It ends once the record's most shapes do, or cannot. */
extern McStatus mc_search_decide(McShapeSearch *search, uint64_t deadline);

/* Runs the paper's algorithms alone, with no deadline. */
extern void mc_search_by_paper(McShapeSearch *search, size_t m, McGoal goal);

/* Whether the spacing is what keeps the bound above the placement. */
extern bool mc_search_is_crowded(const McShapeSearch *search);

/* The parts of a divided problem each get a search of their own. */
extern McPartSearch mc_search_for_parts(McAnnealer *annealer);

/* For a caller that goes on with column generation by itself. */
extern McDual *mc_search_dual(McShapeSearch *search);

#endif
