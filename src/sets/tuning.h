/*
 * tuning.h
 *    The constants of the methods for listed sets, each with its reason.
 *
 * A wrong value costs time or quality, and cannot make a bound false.
 */
#ifndef MAXCOV_SETS_TUNING_H
#define MAXCOV_SETS_TUNING_H

/* --- The master LP: master.c --- */

/* Newton's method on a piecewise linear function, from the last price, rarely needs three. */
#define PRICE_ROUNDS 50

/* About how far an amount has to move in one call. Half or twice this does as well. */
#define AMOUNT_SCALE 0.8

#endif
