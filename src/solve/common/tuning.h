/*
 * tuning.h
 *    The constants that steer several files of the search, each with its reason.
 *
 * A wrong value costs time or quality, and cannot make a bound false.
 */
#ifndef MAXCOV_SOLVE_COMMON_TUNING_H
#define MAXCOV_SOLVE_COMMON_TUNING_H

/* --- Scheduling: search/ --- */

/* With no more points than this, listing every column and branching is the quickest way. */
#define TINY_POINTS 40

/* Complete methods and lattices wait so many times longer while multipliers may yet give a proof.
 */
#define PATIENCE 20

/* --- Placing: place.c, and its tests --- */

/* Fewer rows are sorted too quickly to risk it twice. */
#define PRUNING_ROWS 50000

/* In clusters the m-th shape adds about what it would cover of the m-th cell, seldom under this. */
#define PRUNING_FRACTION 0.9

/* --- Lattices: primal/lattice.c --- */

/* A lattice is laid only over points whose box has at most so many cells for each that they occupy.
 */
#define FIELD_EMPTINESS 4

/* The metric is in single precision, and a tiling that fits exactly must not be refused for that.
 */
#define LATTICE_ROUNDING 1e-6

/* --- Levels: common/levels.c --- */

/* A sketch with more than this fraction of the exact points saves less than its errors cost. */
#define SKETCH_FRACTION 0.6

/* Fat points serve for a pass or two, so they must be at most this fraction of the exact points. */
#define FAT_FRACTION 0.35

/* --- Attempts: primal/primal.c --- */

/* Greedy is rough, since annealing follows: see McQuery. */
#define GREEDY_TOLERANCE_LEAST 0.002
#define GREEDY_TOLERANCE_MOST 0.04
#define GREEDY_OPTIMISM 0.3

/* --- Certifying: dual/dual.c --- */

/*
 * Tolerances, as fractions of the price, below which a round and a routine pass cost more than they
 * can gain. The first decides how near the bound can come to the relaxation's.
 */
#define TOLERANCE_LEAST 2e-4
#define ROUTINE_TOLERANCE_LEAST 4e-3

/*
 * A round prices to a tenth of the relaxation's gap, and no worse than this, or it misses shapes.
 */
#define TOLERANCE_OF_GAP 0.1
#define TOLERANCE_MOST 0.03

/* Rounds on one sketch before its gap says anything about the sketch. */
#define ROUNDS_BEFORE_REFINING 6

#endif
