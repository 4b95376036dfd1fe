/*
 * problem.h
 *    Points to cover: all of a request's, or one part of them.
 */
#ifndef MAXCOV_PROOF_PROBLEM_H
#define MAXCOV_PROOF_PROBLEM_H

#include "oracle/scan.h"
#include "oracle/search.h"
#include "shapes/kinds.h"

/* The buffers belong to the request, and serve all its problems. */
typedef struct McProblem
{
    McContext *context;
    const McOracle *oracle;
    McTileTree *tree;
    McScan *scan;
    McGrid *grid;
} McProblem;

/* Proposes a better place for a free site beside others, given the scan of its claims, or returns
 * false. */
typedef bool (*McMover)(const McProblem *problem, McSite *site, const McScan *scan,
                        const McSiteIndex *others);

/* Leaves in the problem's scan what a site claims of the active cells. */
static inline McScan *
mc_problem_scan(const McProblem *problem, const McLevel *level, const McSite *site,
                McPredicate predicate)
{
    mc_scan(problem->oracle, problem->grid, level, site, (McRule){.predicate = predicate},
            problem->scan);
    return problem->scan;
}

/* As McTileFilter's pieces. */
static inline int64_t
mc_oracle_pieces(const McOracle *oracle)
{
    return mc_allowed_is_anywhere(&oracle->allowed) ? mc_shape_pieces(oracle->shape) : 0;
}

/* All the weight of a level. */
static inline McWeighing
mc_problem_weighing(const McProblem *problem, const McLevel *level, McPredicate predicate)
{
    return (McWeighing){
        .grid = problem->grid, .level = level, .weights = level->weights, .predicate = predicate};
}

#endif
