/*
 * milestones.c
 *    With the same effort, a smaller eps never covers less.
 */
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "host.h"
#include "instance.h"
#include "pairs/collector.h"

#define MOST_POINTS 600

/* Each but the last is a milestone, or comes just before one. */
static const double epsilons[] = {0.3, 0.05, 0.03, 0.02, 0.01, 0.001};

static McPoint points[MOST_POINTS];

static void
placing_shapes(Instance *instance)
{
    Random *random = &instance->random;
    McRequest *request = &instance->request;
    int count = random_integer(random, 50, MOST_POINTS);
    int64_t m = random_integer(random, 0, 3) ? random_integer(random, 2, 12) : 1;
    double covered = 0;

    for (int i = 0; i < count; i++)
        points[i] = (McPoint){random_real(random, 0, 5), random_real(random, 0, 5),
                              random_integer(random, 1, 9)};
    use_points(instance, points, (size_t) count);
    request->shape = (McTemplate){.kind = random_integer(random, 0, 1) ? MC_BOX : MC_CIRCLE,
                                  .width = 1,
                                  .height = 1,
                                  .radius = 0.6,
                                  .contains = request->shape.contains};
    request->effort = random_integer(random, 0, 1) ? 0.002 : 0.0003;
    if (random_integer(random, 0, 1))
        draw_forced(instance);
    ask_forced[MC_PASSES] = false; /* those are planned for the eps in hand */
    for (size_t i = 0; i < sizeof epsilons / sizeof *epsilons; i++)
    {
        request->eps = epsilons[i];

        McAnswer answer = ask_place(request, m);

        CHECK_THAT(answer.proof.covered >= covered, "eps %g covers %g, and a larger one %g",
                   request->eps, answer.proof.covered, covered);
        covered = answer.proof.covered;
        free(answer.shapes);
    }
}

static McPairs
draw_pairs(McContext *context, Random *random)
{
    McCollector collector;

    mc_collector_init(&collector, 1);
    for (int demand = 0; demand < 1000; demand++)
    {
        McLabel tier = {demand, random_integer(random, 1, 9)};

        for (int i = 0; i < 5; i++)
            if (mc_collector_add(&collector, (McLabel){random_integer(random, 0, 200), 1}, tier))
                mc_collector_flush(context, &collector);
    }

    McPairs pairs = mc_collector_finish(context, &collector);

    mc_collector_release(context, &collector);
    return pairs;
}

static void
choosing_sites(Instance *instance)
{
    TestHost host;
    int64_t m = random_integer(&instance->random, 20, 70);
    double covered = 0;

    host_open(&host);

    McPairRequest request = {.pairs = draw_pairs(&host.context, &instance->random),
                             .effort = 0.002};

    for (size_t i = 0; i < sizeof epsilons / sizeof *epsilons; i++)
    {
        request.eps = epsilons[i];

        McPairAnswer answer = mc_pairs_place(&host.context, &request, m, INFINITY);

        CHECK_THAT(answer.proof.covered >= covered, "eps %g covers %g, and a larger one %g",
                   request.eps, answer.proof.covered, covered);
        covered = answer.proof.covered;
        mc_release(&host.context, answer.sites);
    }
    mc_pairs_release(&host.context, &request.pairs);
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN_PROPERTY(placing_shapes, 30);
    RUN_PROPERTY(choosing_sites, 20);
    return check_finish();
}
