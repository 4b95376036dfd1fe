/*
 * frame.h
 *    The coordinates that the solver works in. Their unit is the side of a cell, which is a
 *    little more than a shape's width.
 *
 * The plane is mapped linearly. The Earth is a surface in three dimensions, so nothing special
 * happens at a pole or at the antimeridian.
 */
#ifndef MAXCOV_POINTS_GRID_FRAME_H
#define MAXCOV_POINTS_GRID_FRAME_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "points/view.h"

#define MC_RADIANS (3.14159265358979323846 / 180)

typedef struct McFrame
{
    int dimensions; /* 2 in the plane, 3 on the Earth */
    bool round;     /* an extent is measured by one radius, not by two half sides */

    double forward[2][2], backward[2][2]; /* the plane, to cells and back */

    double side;              /* of a cell, in metres */
    double equatorial, polar; /* the Earth's semi-axes, in cells */
    double axes[3][3];        /* turns the Earth so that the data's middle is on top */
    double middle_z;          /* the Earth's centre is (0, 0, middle_z) */
} McFrame;

extern void mc_frame_map_earth(const McFrame *frame, McVertex place, double at[3]);

static inline void
mc_frame_map_plane(const McFrame *frame, McVertex place, double at[3])
{
    at[0] = frame->forward[0][0] * place.x + frame->forward[0][1] * place.y;
    at[1] = frame->forward[1][0] * place.x + frame->forward[1][1] * place.y;
    at[2] = 0;
}

static inline void
mc_frame_map(const McFrame *frame, McVertex place, double at[3])
{
    if (frame->dimensions == 3)
        mc_frame_map_earth(frame, place, at);
    else
        mc_frame_map_plane(frame, place, at);
}

/* The inverse of mc_frame_map(). On the Earth, `at` must be on the surface. */
extern McVertex mc_frame_unmap(const McFrame *frame, const double at[3]);

/* The shortest side of a cell, in the user's lengths. */
extern double mc_frame_width(const McFrame *frame);

/* A bound, in cells, on what rounding does to a mapped place. */
extern double mc_frame_noise(const McFrame *frame, McVertex place);

/* How far a row's extent reaches from its point, in cells: half sides, or twice the one radius. */
extern McVertex mc_frame_spread(const McFrame *frame, const McView *view, size_t row);

/* floor(), for numbers that fit, without a library call. */
static inline int64_t
mc_floor(double number)
{
    int64_t whole = (int64_t) number;

    return whole - ((double) whole > number);
}

#endif
