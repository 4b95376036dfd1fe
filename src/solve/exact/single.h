/*
 * single.h
 *    The only step there is for one shape.
 */
#ifndef MAXCOV_SOLVE_EXACT_SINGLE_H
#define MAXCOV_SOLVE_EXACT_SINGLE_H

#include "solve/common/aim.h"

/* `tries` counts the steps so far, from 0. `by_paper` is as in McQuery. */
extern McStatus mc_single_step(const McAim *aim, int *tries, bool by_paper);

#endif
