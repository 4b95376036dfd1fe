/*
 * weber.h
 *    The best place for one centre among a few hundred points, under tethers and rules.
 *
 * It is the "big square, small square" method of Hansen, Peeters, Richard and Thisse: branch and
 * bound on squares of centres. So a centre can cross ground that the rules forbid.
 */
#ifndef MAXCOV_SOLVE_CIRCLES_WEBER_H
#define MAXCOV_SOLVE_CIRCLES_WEBER_H

#include "rules/rules.h"
#include "shapes/distance/embedding.h"

typedef struct McMass
{
    McVector vector;
    double weight;
} McMass;

/* A point from which the centre may be at most `length`. */
typedef struct McTether
{
    McVector vector;
    double length;
    double spread; /* added to its distance in the cost; -INFINITY if it has no part in that */
} McTether;

/* The cost is the weighted sum of distances to the masses, or with none the farthest tether. */
typedef struct McWeber
{
    const McEmbedding *embedding;
    const McShape *shape; /* a circle of any size, for its frame */
    const McRules *rules;
    const McSiteIndex *others;

    const McMass *masses;
    size_t mass_count;
    const McTether *tethers;
    size_t tether_count;

    double range;     /* how far from the start to look */
    double enough;    /* a cost that ends the search */
    double tolerance; /* as a fraction of the cost */
} McWeber;

extern double mc_weber_cost(const McWeber *problem, McVertex center);

/* Looks around a centre for one that costs less than `cost`. Returns whether it has moved there. */
extern bool mc_weber_solve(const McWeber *problem, McVertex *center, double cost);

#endif
