/*
 * tuning.h
 *    The constants that steer the making of bounds, each with its reason.
 *
 * A wrong value costs time or quality, and cannot make a bound false. Margins that a proof relies
 * on stand beside the code that needs them.
 */
#ifndef MAXCOV_PROOF_TUNING_H
#define MAXCOV_PROOF_TUNING_H

/* --- Listed sets: listed/reduction.c, listed/lagrangian.c --- */

/* Rows are shelved in blocks that hold about this many of a column's runs, or one row each. */
#define RUNS_A_SHELVING 2

/* Lines that are crossed for the price of a cost. Ten are usually enough. */
#define PRICE_TRIES 60

/* A step towards the least cost stops this fraction short, so that rounding does not undo it. */
#define NEWTON_SHORTFALL 1e-6

/* --- Branching: listed/branching.c --- */

/* Steps of the relaxation between looks at the bound. */
#define NODE_STEPS 24

/* A node is split after this many looks, even if the relaxation might still close it. */
#define LOOKS_MOST 12
#define ROOT_LOOKS_MOST 100

/* The relaxation is not solved exactly, so amounts beyond these pass for 1 and for 0. */
#define AMOUNT_WHOLE 0.9
#define AMOUNT_NONE 0.05

#endif
