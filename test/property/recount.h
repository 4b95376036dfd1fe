/*
 * recount.h
 *    Which points a shape covers, worked out the slow and obvious way.
 */
#ifndef MAXCOV_TEST_RECOUNT_H
#define MAXCOV_TEST_RECOUNT_H

#include "solve/engine.h"

typedef struct Vector
{
    long double x, y, z;
} Vector;

/* Between longitude and latitude in degrees, and directions from the centre of a sphere. */
extern Vector vector_of_place(McVertex place);
extern McVertex place_of_vector(Vector vector);
extern Vector vector_mix(long double a, Vector u, long double b, Vector v);
extern Vector vector_cross(Vector u, Vector v);
extern long double vector_dot(Vector u, Vector v);

/* Metres between two places on a cap's Earth. */
extern double earth_distance(const McTemplate *shape, McVertex from, McVertex to);

/* A polygon's vertex, measured from its centroid. */
extern Vector polygon_corner(const McTemplate *shape, size_t index);

/* The shape at a centre, with exactly the size asked for. */
extern McOutline outline_at(const McTemplate *shape, McVertex center);

/* Closed, and without any tolerance. It can serve as McTemplate.contains. */
extern bool outline_contains(const McTemplate *shape, const McOutline *outline, McVertex point);

/* For each of the rows, whether an existing shape covers it. The caller frees the array. */
extern bool *recount_existing(const McRequest *request, McView rows);

/* The weight inside a shape, less the rows that are marked in `taken`, which may be NULL. */
extern double recount_gain(const McTemplate *shape, const McOutline *outline, McView rows,
                           const bool *taken);

/* Marks the rows inside a shape. */
extern void recount_take(const McTemplate *shape, const McOutline *outline, McView rows,
                         bool *taken);

/* The weight inside the existing shapes and `count` more. */
extern double recount(const McRequest *request, McView rows, const McPlaced *shapes, size_t count);

#endif
