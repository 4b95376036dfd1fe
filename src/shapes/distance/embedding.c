/*
 * embedding.c
 *    Distances between places, whatever the radius: quickly by chords, or exactly.
 */
#include "shapes/distance/embedding.h"

#include <float.h>

/* Far places are held here, so that the square of a chord stays finite. */
#define VECTOR_MOST 1e150

/* In metres: the geodesic's own error, and the rounding of two vectors. */
#define EARTH_ROUNDING 1e-7

McEmbedding
mc_embedding_for(const McTemplate *circle, double size)
{
    double a = circle->equatorial_radius, b = circle->polar_radius;

    if (circle->kind == MC_CAP)
        return (McEmbedding){{.dimensions = 3,
                              .round = true,
                              .side = 1,
                              .equatorial = a,
                              .polar = b,
                              .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
                             {a, b},
                             2 / (a + b)};

    double side = ldexp(1, ilogb(fmin(fmax(size, DBL_MIN), 0x1p1000)));

    return (McEmbedding){.frame = {.dimensions = 2,
                                   .round = true,
                                   .side = side,
                                   .forward = {{1 / side, 0}, {0, 1 / side}}}};
}

McVector
mc_embed(const McEmbedding *embedding, McVertex place)
{
    McVector vector;

    mc_frame_map(&embedding->frame, place, vector.at);
    for (int axis = 0; axis < 2; axis++)
        vector.at[axis] = MC_MIN(MC_MAX(vector.at[axis], -VECTOR_MOST), VECTOR_MOST);
    return vector;
}

/*
 * An arc exceeds its chord by angle^2 / 24 of its length, and the curvature is within twice the
 * flattening of the one used. The last factor allows for arcs that go far round the Earth.
 */
double
mc_embedding_error(const McEmbedding *embedding, double distance)
{
    if (embedding->curvature == 0)
        return 1e-14 * distance + embedding->frame.side / VECTOR_MOST;

    double flattening = 1 - embedding->earth.polar_radius / embedding->earth.equatorial_radius;
    double square = distance * embedding->curvature * (distance * embedding->curvature);

    return EARTH_ROUNDING +
           distance * (1e-12 + (flattening + 1e-9 * square) / 4 * square * (1 + square));
}

double
mc_exact_distance(McContext *context, const McEmbedding *embedding, McVertex a, McVertex b)
{
    mc_work(context, embedding->curvature == 0 ? 15 : 400);
    if (a.x == b.x && a.y == b.y)
        return 0;
    return embedding->curvature == 0 ? hypot(a.x - b.x, a.y - b.y)
                                     : mc_geodesic_distance(embedding->earth, a, b, NULL);
}
