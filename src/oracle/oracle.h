/*
 * oracle.h
 *    What every question about a single shape needs: the shape, where it may go, and scratch space.
 *
 * In column generation the search for the best column is called the pricing oracle. search.h is
 * that; scan.h says what one site covers, and enumerate.h lists all that a tile's shapes can.
 */
#ifndef MAXCOV_ORACLE_ORACLE_H
#define MAXCOV_ORACLE_ORACLE_H

#include "rules/allowed.h"
#include "oracle/simd/kernels.h"

typedef struct McOracle
{
    McContext *context;
    const McShape *shape;
    const McKernels *kernels;
    McAllowed allowed;
    McLine *lines; /* scratch space, for the conditions of one row */
} McOracle;

#endif
