/*
 * question.h
 *    The arguments of max_coverage that must be the same in every row of a group.
 *
 * A template's position does not count, but it rounds the template's size. So each row gives a
 * range for each length, and the rows agree if their ranges overlap. The size that is used is the
 * most precise row's. Neither depends on the order of the rows.
 */
#ifndef MAXCOV_AGGREGATE_QUESTION_H
#define MAXCOV_AGGREGATE_QUESTION_H

#include <float.h>
#include <math.h>

#include "shapes/template.h"

/* A planar template without its position. */
typedef struct McSize
{
    McKind kind;
    bool use_spheroid;
    double rounding; /* how far the position may have moved each length */
    size_t count;

    /* A box's width and height, a circle's radius twice, or a polygon's vertices from the first. */
    McVertex *lengths;
    McExtent *ranges; /* for each of those, what every row so far allows */
} McSize;

/* All zero for the aggregates that only collect or merge. */
typedef struct McQuestion
{
    bool asked;
    int64_t m;
    double eps;
    McSize size; /* all zero for pairs, which have no shape */
} McQuestion;

/* The rounding of a length between coordinates within this box. */
static inline double
mc_size_rounding(McExtent box)
{
    return 2 * DBL_EPSILON * MC_MAX(MC_MAX(-box.low_x, box.high_x), MC_MAX(-box.low_y, box.high_y));
}

/* Room for `count` lengths and their ranges, for the caller to fill. Release `lengths`. */
extern McSize mc_size_create(McContext *context, McKind kind, size_t count);

/* Sets the ranges of one row, from its lengths and its rounding. */
extern void mc_size_set_ranges(McSize *size);

/* The checked template. It refers to the lengths. */
extern McTemplate mc_size_template(McContext *context, const McSize *size);

extern McQuestion mc_question_copy(McContext *context, const McQuestion *question);

/* Takes in the question of another row or partial state. Fails if it differs. */
extern void mc_question_merge(McContext *context, McQuestion *question, const McQuestion *other);

/* Fails with MC_FAULT_DAMAGED unless a condition on a partial state holds. */
extern void mc_state_require(McContext *context, bool condition, const char *complaint);

#endif
