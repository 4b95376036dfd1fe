/*
 * tuning.h
 *    The constants that steer the making of bounds, each with its reason.
 *
 * A wrong value costs time or quality, and cannot make a bound false. Margins that a proof relies
 * on stand beside the code that needs them.
 */
#ifndef MAXCOV_PROOF_TUNING_H
#define MAXCOV_PROOF_TUNING_H

/* --- Weight out of reach: reach.c --- */

/* A weight is faint if rounding it up by one unit can take this part of eps. */
#define FAINT_PART 0.01

/* Shapes that reach one part in so many of the weight leave it enough digits. */
#define AMPLE_REACH 1024

/* A bound that is half too high costs under one binary digit. */
#define REACH_TOLERANCE 0.5

/* --- Recounts: recount.c --- */

/* A move brings in few new points, so the moves soon end; this is a guard. */
#define MOVES_MOST 16

/* What a recount is charged, a shape and a point: its true work depends on the order of the rows.
 */
#define RECOUNT_WORK 4000
#define RECOUNT_WORK_A_POINT 6

/* --- Pricing: bounds/multipliers.c --- */

/* A repair stops halfway from the floor to the price: far enough that the neighbours pass too. */
#define REPAIR_DIVISOR 2

/* --- Listing columns: bounds/column_list.c --- */

/*
 * The runs that may be held: a base, and one more for this much allowed work. The memory limit
 * plays no part, because a setting must not change an answer.
 */
#define RUNS_BASE (1 << 19)
#define WORK_A_RUN 2048

/* Candidates get this many more for each point: a few times the memory that the point takes. */
#define RUNS_A_POINT 16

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
