/*
 * distance.c
 *    Quick distances against geodesics, and nearest centres against trying them all.
 */
#include <stdlib.h>

#include "check.h"
#include "host.h"
#include "random.h"
#include "shapes/distance/voronoi.h"

static const McTemplate earths[] = {
    {.kind = MC_CAP, .equatorial_radius = 6378137, .polar_radius = 6356752.314245},
    {.kind = MC_CAP, .equatorial_radius = 6371008, .polar_radius = 6371008},
    {.kind = MC_CAP, .equatorial_radius = 6400000, .polar_radius = 6350000}};

static McVertex
anywhere(Random *random)
{
    double longitude = random_real(random, -180, 180);

    return (McVertex){longitude, random_real(random, -90, 90)};
}

static void
test_chords_are_within_their_error(void)
{
    Random random = {1};

    for (int i = 0; i < 30000; i++)
    {
        McEmbedding embedding = mc_embedding_for(&earths[i % 3], 1);
        double length = pow(10, random_real(&random, -2, 7));
        McVertex from = anywhere(&random);
        McVertex to = mc_geodesic_travel(embedding.earth, from, random_real(&random, 0, 7), length);
        McVector a = mc_embed(&embedding, from), b = mc_embed(&embedding, to);
        double error = mc_quick_distance(&embedding, &a, &b) -
                       mc_geodesic_distance(embedding.earth, from, to, NULL);

        if (!CHECK_THAT(fabs(error) <= mc_embedding_error(&embedding, length), "%g m is out by %g",
                        length, error))
            return;
    }
}

/* The second round starts from the owners of the first. */
static void
test_owners_are_the_nearest(void)
{
    McPoint points[300];
    McVertex centers[70];
    Random random = {2};
    TestHost host;

    host_open(&host);
    for (size_t i = 0; i < 300; i++)
    {
        McVertex place = anywhere(&random);

        points[i] = (McPoint){round(place.x), round(place.y), 1};
    }
    for (int kind = 0; kind < 2; kind++)
    {
        McEmbedding embedding =
            mc_embedding_for(kind ? earths : &(McTemplate){.kind = MC_CIRCLE}, 9);
        McView view = {.count = 300, .points = points};
        McVoronoi voronoi = mc_voronoi_create(&host.context, &view, embedding);

        for (size_t count = 70; count > 0; count = count > 40 ? 40 : 0)
        {
            for (size_t i = 0; i < count; i++)
                centers[i] = i % 9 == 8 ? centers[i / 2] : anywhere(&random);
            mc_voronoi_assign(&voronoi, centers, count);
            for (size_t row = 0; row < view.count; row++)
            {
                McVertex place = mc_voronoi_place(&voronoi, row);
                double least = INFINITY;

                for (size_t i = 0; i < count; i++)
                    least = fmin(least,
                                 mc_exact_distance(&host.context, &embedding, centers[i], place));
                mc_voronoi_refine(&voronoi, row);
                CHECK(voronoi.distances[row] == least);
            }
        }
        mc_voronoi_release(&voronoi);
    }
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN(test_chords_are_within_their_error);
    RUN(test_owners_are_the_nearest);
    return check_finish();
}
