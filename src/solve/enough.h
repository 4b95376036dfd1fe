/*
 * enough.h
 *    A first placement that reaches a target, with however many shapes.
 */
#ifndef MAXCOV_SOLVE_ENOUGH_H
#define MAXCOV_SOLVE_ENOUGH_H

#include "solve/call.h"

/* Starts the call with a record whose last placement reaches the target. Fails if none is found. */
extern void mc_start_with_enough(McCall *call, int64_t target);

#endif
