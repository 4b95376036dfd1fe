/*
 * embedding.h
 *    Distances between places, whatever the radius: quickly by chords, or exactly.
 *
 * A place becomes a vector in three dimensions. In the plane the chord between two vectors is their
 * distance. On the Earth it gives the length of the geodesic to within mc_embedding_error().
 */
#ifndef MAXCOV_SHAPES_DISTANCE_EMBEDDING_H
#define MAXCOV_SHAPES_DISTANCE_EMBEDDING_H

#include "points/grid/frame.h"
#include "shapes/geodesic.h"

typedef struct McVector
{
    double at[3];
} McVector;

typedef struct McEmbedding
{
    McFrame frame; /* its side is the vectors' unit, in the user's lengths: a power of two */
    McSpheroid earth;
    double curvature; /* of the Earth, in that unit; 0 in the plane */
} McEmbedding;

/* For a circle's kind and spheroid. Squares of lengths near `size` neither overflow nor vanish. */
extern McEmbedding mc_embedding_for(const McTemplate *circle, double size);

extern McVector mc_embed(const McEmbedding *embedding, McVertex place);

static inline double
mc_chord_squared(const McVector *a, const McVector *b)
{
    double x = a->at[0] - b->at[0], y = a->at[1] - b->at[1], z = a->at[2] - b->at[2];

    return x * x + y * y + z * z;
}

/* The quick distance, in the user's lengths. Below the limit the series is right to 1e-13. */
static inline double
mc_chord_length(const McEmbedding *embedding, double chord_squared)
{
    double chord = sqrt(chord_squared), angle = chord * embedding->curvature;

    if (angle > 0.02)
        return 2 * asin(fmin(angle / 2, 1)) / embedding->curvature;
    return chord * embedding->frame.side *
           (1 + angle * angle * (1.0 / 24 + angle * angle * (3.0 / 640)));
}

static inline double
mc_quick_distance(const McEmbedding *embedding, const McVector *a, const McVector *b)
{
    return mc_chord_length(embedding, mc_chord_squared(a, b));
}

/* A bound on the difference between a quick distance and the exact one. */
extern double mc_embedding_error(const McEmbedding *embedding, double distance);

/*
 * The kernels add a cell's spread to a chord, not to an arc. A circle of this radius must leave
 * so much more room, as a part of the spread, for them to count the cell.
 */
static inline double
mc_spread_excess(const McEmbedding *embedding, double radius)
{
    double angle = embedding->curvature > 0 ? fmin(radius * embedding->curvature, 1) : 0;

    return angle * angle / 7;
}

extern double mc_exact_distance(McContext *context, const McEmbedding *embedding, McVertex a,
                                McVertex b);

#endif
