/*
 * lattice.h
 *    Shapes on a lattice, in a flat projection around the middle of the points.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_LATTICE_H
#define MAXCOV_SOLVE_PRIMAL_LATTICE_H

#include "proof/problem.h"

/* The points' bounding box in a projection, and the shape there. */
typedef struct McField
{
    const McProblem *problem;
    McProjection projection;
    McExtent box;
} McField;

/* Row i starts at (x + i * shift, y + i * rise), and has a site every `pitch`. All are in cells. */
typedef struct McLattice
{
    double x, y, pitch, shift, rise;
} McLattice;

/* Returns false unless the points fill their box well enough for a lattice over it to make sense.
 */
extern bool mc_field_of(const McProblem *problem, McField *field);

/* An exact point in the projection, in double precision: a lattice may fit the points exactly. */
extern McVertex mc_field_place(const McField *field, size_t point);

/* The part of a vertical line that a shape at the origin covers. Returns false if there is none. */
extern bool mc_field_chord(const McField *field, bool transposed, double x, double *low,
                           double *high);

/* The field's box. With `transposed`, here and below, x is the projection's y. */
static inline McExtent
mc_field_box(const McField *field, bool transposed)
{
    return transposed ? (McExtent){field->box.low_y, field->box.low_x, field->box.high_y,
                                   field->box.high_x}
                      : field->box;
}

/* The lattice's sites within a box of centres. */
extern McSites mc_lattice_sites(const McField *field, McLattice lattice, bool transposed,
                                McExtent box);

#endif
