/*
 * answers.c
 *    Prints the answers to seeded problems, one a line and to the last bit, so that two processors
 *    can be compared.
 *
 * Each line ends with the operations counted, which tell if the searches parted on the way. No
 * problem is on the Earth, where centres depend on the C library's trigonometry.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "listed.h"
#include "stage.h"

/* So that a hard case ends soon under emulation. An unproven answer must repeat too. */
#define EFFORT 0.002

static void
finish_line(TestHost *host, McProof proof)
{
    printf(" covered %a bound %a verdict %d work %" PRIu64 "\n", proof.covered, proof.upper_bound,
           (int) proof.verdict, host->context.work);
    host_close(host);
}

static void
print_shapes(TestHost *host, McAnswer answer)
{
    for (size_t i = 0; i < answer.count; i++)
        printf(" (%a %a)", answer.shapes[i].outline.center.x, answer.shapes[i].outline.center.y);
    finish_line(host, answer.proof);
}

static void
ask_about_points(Random *random, size_t count, double side, McTemplate shape, int variant)
{
    McPoint *points = stage_scatter(random, count, side);
    McRequest request = stage_request(points, count, shape, count < 100 ? 0 : 0.02);
    McVertex sites[40], corners[] = {{0, 0}, {side, side / 3}, {side / 4, side}};
    McRegion triangle = {.vertices = corners, .rings = &(McRing){.end = 3}, .ring_count = 1};
    TestHost host;

    for (size_t i = 0; i < 40; i++)
        sites[i] = (McVertex){points[i].x, points[i].y};
    request.effort = EFFORT;
    request.existing = sites;
    request.existing_count = variant == 1 ? 2 : 0;
    request.candidates = variant == 2 ? sites : NULL;
    request.candidate_count = variant == 2 ? 40 : 0;
    request.rules.inside = variant == 3 ? &triangle : NULL;
    request.rules.disjoint = variant == 4;

    host_open(&host);
    printf("%zu points, kind %d, variant %d:", count, (int) shape.kind, variant);
    print_shapes(&host, variant == 5 ? mc_fewest(&host.context, &request, 0.6)
                                     : mc_place(&host.context, &request, (int64_t) side));
    free(points);
}

static void
ask_about_pairs(Random *random)
{
    TestHost host;
    Listed listed;

    host_open(&host);
    listed_draw(&listed, random);
    listed.request.pairs = listed_collect(&listed, &host.context, random);

    McPairAnswer answer = mc_pairs_place(&host.context, &listed.request, 3, 8);

    printf("pairs:");
    for (size_t i = 0; i < answer.count; i++)
        printf(" %" PRId64, answer.sites[i].site);
    finish_line(&host, answer.proof);
}

int
main(void)
{
    static const struct
    {
        size_t count;
        double side;
    } sizes[] = {{60, 4}, {1000, 8}, {30000, 16}};
    const McTemplate shapes[] = {unit_box, unit_circle, unit_triangle};
    Random random = {1};

    for (int size = 0; size < 3; size++)
        for (int shape = 0; shape < 3; shape++)
            for (int variant = 0; variant < 6; variant++)
                ask_about_points(&random, sizes[size].count, sizes[size].side, shapes[shape],
                                 variant);
    for (int i = 0; i < 46; i++)
        ask_about_pairs(&random);
    return 0;
}
