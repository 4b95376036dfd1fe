/*
 * tuning.h
 *    The constants of polling and sorting, each with its reason.
 *
 * None changes an answer.
 */
#ifndef MAXCOV_BASE_TUNING_H
#define MAXCOV_BASE_TUNING_H

/* --- Polling: context.c --- */

/* About a millisecond: prompt enough to cancel, rare enough to cost nothing. */
#define POLL_OPERATIONS 500000

/* Bytes copied or filled between polls; first touching fresh pages dominates the cost. */
#define STRIDE_BYTES ((size_t) 1 << 20)

/* --- Sorting: sort.c --- */

/* Up to here insertion beats another pass. */
#define INSERTION_MOST 20

/* More buckets than 2^11 outgrow the first-level cache while dealing. */
#define DIGIT_BITS_MOST 11

/* With these more bits, about one evenly spread key in thirty is left out of order. */
#define SPARE_BITS 3

/* What a sort is charged for an element. */
#define SORTING_WORK 10

/* Pairs that are sorted without allocating. */
#define LOCAL_PAIRS 128

#endif
