/*
 * optimum.h
 *    An exact solver for small problems that shares no method with the engine.
 *
 * It lists every set of points that one shape can cover, and has GLPK choose among them.
 */
#ifndef MAXCOV_TEST_OPTIMUM_H
#define MAXCOV_TEST_OPTIMUM_H

#include "solve/engine.h"

/* A set of points is the bits of one word. */
#define OPTIMUM_MOST_POINTS 64
#define OPTIMUM_MOST_SETS 4096

/* Above the solver's rounding and below the engine's tolerance: keeps exact ties, adds nothing. */
#define OPTIMUM_TIE 1e-13

typedef struct Coverable
{
    McView points;
    uint64_t existing;                /* covered already */
    uint64_t sets[OPTIMUM_MOST_SETS]; /* none is part of another */
    size_t count;

    /* False for free placement on a flattened Earth: the sets are real, but some are missed. */
    bool complete;
} Coverable;

/* A freely placed shape is made larger by the fraction `slack` of its size. */
extern void coverable_find(Coverable *coverable, const McRequest *request, double slack);

/* The most weight that m shapes and the existing ones cover. */
extern double optimum(const Coverable *coverable, int64_t m);

#endif
