/*
 * paths.c
 *    The techniques that wait for large inputs, forced on small ones and judged by the exact
 * solver.
 */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audit.h"
#include "check.h"
#include "judge.h"
#include "recount.h"

/* Enough for the search to pass through all its kinds of step on so few points. */
#define EFFORT 0.004

static void
in_the_plane(Instance *instance)
{
    instance->request.effort = EFFORT;
    instance->request.method =
        random_integer(&instance->random, 0, 3) ? MC_METHOD_AUTO : MC_METHOD_GREEDY;
    draw_forced(instance);
    draw_sites(instance);
    draw_offset(instance);
    judge_place(instance);
}

/* Points that nearly coincide are the ones that sketches and fat points merge. */
static void
on_close_pairs(Instance *instance)
{
    Random *random = &instance->random;

    for (size_t i = 1; i < instance->request.points.count; i += 2)
    {
        instance->points[i].x =
            instance->points[i - 1].x + random_integer(random, -32, 32) / 1024.0;
        instance->points[i].y =
            instance->points[i - 1].y + random_integer(random, -32, 32) / 1024.0;
    }
    instance->request.effort = EFFORT;
    instance->request.eps = random_real(random, 0, 0.3);
    memset(ask_forced, true, sizeof ask_forced);
    judge_place(instance);
}

static void
on_the_earth(Instance *instance)
{
    instance->request.effort = EFFORT;
    draw_forced(instance);
    draw_earth(instance, false);
    judge_place(instance);
}

/* Most tiles are then too light to keep, for certain or by pruning. */
static void
on_scattered_villages(Instance *instance)
{
    for (size_t i = 0; i < instance->request.points.count; i++)
    {
        int village = random_integer(&instance->random, 0, 24);

        instance->points[i].x = instance->points[i].x / 4 + 8 * (village > 16 ? 0 : village);
        instance->points[i].y /= 4;
    }
    instance->request.effort = random_integer(&instance->random, 0, 1) * EFFORT;
    ask_forced[MC_PRUNED_TILES] = true;
    judge_place(instance);
}

/* A chain is one component, and at a large eps is wider than the shifted grids' cells. */
static void
on_a_chain(Instance *instance)
{
    for (size_t i = 0; i < instance->request.points.count; i++)
    {
        instance->points[i].x = 0.875 * (double) i;
        instance->points[i].y = random_integer(&instance->random, 0, 1) / 8.0;
    }
    instance->request.shape = (McTemplate){.kind = MC_BOX, .width = 1, .height = 1};
    instance->request.eps = random_real(&instance->random, 0.05, 0.3);
    instance->request.method = MC_METHOD_SHIFTING;
    ask_disabled[MC_GAIN_BOUNDS] = true; /* they prove most chains before any grid is laid */
    instance->m = 1 + (int64_t) instance->request.points.count / 3;
    CHECK(judge_place(instance).verdict == MC_PROVEN);
}

static void
beside_unreachable_weight(Instance *instance)
{
    draw_candidates(instance);
    instance->points[0] = (McPoint){500, 500, 1e20};
    use_points(instance, instance->points, instance->request.points.count);
    judge_place(instance);
}

static McVertex
stretch(McVertex place, const void *factor)
{
    return (McVertex){place.x * *(const double *) factor, place.y * *(const double *) factor};
}

/* Ties stretched by a few slacks fall between what an outline may hold and what the bound counts.
 */
static void
within_the_slacks(Instance *instance)
{
    static Coverable grown;
    double factor = 1 + random_real(&instance->random, 1e-10, 5e-10);

    instance->request.method = (McMethod) random_integer(&instance->random, 0, MC_METHOD_SHIFTING);
    move_instance(instance, stretch, &factor);

    /* An outline may grow by two slacks, so the bound has to count what that would hold. */
    McProof proof = judge_place(instance);

    coverable_find(&grown, &instance->request, 1.9e-10);
    CHECK(at_most(optimum(&grown, instance->m), proof.upper_bound));

    McAnswer all = ask_fewest(&instance->request, 1);

    audit_shapes(&instance->request, instance->request.points, &all);
    CHECK(at_most(instance->request.points.total_weight, all.proof.covered));
    free(all.shapes);
}

/* Candidates at the points of a lattice leave a gap that only the search for listed sets closes. */
static void
among_many_candidates(Instance *instance)
{
    static McVertex lots[OPTIMUM_MOST_POINTS];

    for (int i = 0; i < 60; i++)
    {
        instance->points[i] = (McPoint){random_integer(&instance->random, 0, 56) / 8.0,
                                        random_integer(&instance->random, 0, 56) / 8.0,
                                        random_integer(&instance->random, 4, 6)};
        lots[i] = (McVertex){instance->points[i].x + 0.25, instance->points[i].y};
    }
    use_points(instance, instance->points, 60);
    instance->request.shape = (McTemplate){.kind = MC_CIRCLE, .radius = 1.5};
    instance->request.candidates = lots;
    instance->request.candidate_count = 60;
    instance->request.eps = 0;
    instance->m = random_integer(&instance->random, 5, 8);
    CHECK(judge_place(instance).verdict == MC_PROVEN);
}

static void
on_a_raster(Instance *instance)
{
    for (int i = 0; i < 56; i++)
        instance->points[i] = (McPoint){(double) (i % 8) / 2, floor(i / 8.0) / 2,
                                        random_integer(&instance->random, 8, 9)};
    use_points(instance, instance->points, 56);
    instance->request.shape = (McTemplate){.kind = MC_CIRCLE, .radius = 0.5};
    instance->request.eps = 0;
    instance->request.effort = EFFORT;
    instance->m = random_integer(&instance->random, 9, 12);
    ask_forced[MC_PACKINGS] = true;
    judge_place(instance);
}

static void
covering_everything(Instance *instance)
{
    static Coverable coverable;
    const McRequest *request = &instance->request;

    if (random_integer(&instance->random, 0, 4) == 0)
        draw_earth(instance, false);
    instance->request.effort = EFFORT / 2;

    McAnswer answer = ask_fewest(request, 1);

    audit_shapes(request, request->points, &answer);

    /* The lightest point counts like any other, though GLPK would overlook it beside the heaviest.
     */
    for (size_t i = 0; i < request->points.count; i++)
        instance->points[i].weight = instance->points[i].weight > 0;
    use_points(instance, instance->points, request->points.count);
    coverable_find(&coverable, request, OPTIMUM_TIE);

    double most = optimum(&coverable, OPTIMUM_MOST_POINTS);

    CHECK(most <= recount(request, request->points, answer.shapes, answer.count));
    CHECK(answer.fewest_possible == 0 || optimum(&coverable, answer.fewest_possible - 1) < most);
    CHECK((answer.proof.verdict == MC_PROVEN) ==
          ((1 - request->eps) * (double) answer.count <= (double) answer.fewest_possible));
    free(answer.shapes);
}

#define NAME_OF(constant, name, optional) name,

static void
every_technique_was_judged(void)
{
    static const char *const names[] = {MC_EACH_TECHNIQUE(NAME_OF)};
    uint64_t fewest = UINT64_MAX;

    for (int technique = 0; technique < MC_TECHNIQUE_COUNT; technique++)
    {
        /* trips.c, sets.c, radius.c and rules.c judge these. */
        if ((technique >= MC_TRIPS_AS_PAIRS && technique <= MC_TRIP_BRANCHING) ||
            technique == MC_ROW_WEIGHTING || technique == MC_RADIUS_SAMPLE ||
            technique == MC_RADIUS_CORE || technique == MC_CARRIED_CENTERS ||
            technique == MC_BORDER_SWEEP || technique == MC_DISPLACEMENT ||
            technique == MC_CLIQUES || technique == MC_CLIQUE_ROWS || technique == MC_MAKING_ROOM ||
            technique == MC_CAUTIOUS_GREEDY)
            continue;
        CHECK_THAT(ask_uses[technique] > 0, "never judged: %s", names[technique]);
        fewest = MC_MIN(fewest, ask_uses[technique]);
    }
    printf("= %d techniques judged, the rarest %" PRIu64 " times\n", MC_TECHNIQUE_COUNT, fewest);
}

int
main(void)
{
    RUN_PROPERTY(in_the_plane, 300);
    RUN_PROPERTY(on_close_pairs, 200);
    RUN_PROPERTY(on_the_earth, 40);
    RUN_PROPERTY(on_scattered_villages, 300);
    RUN_PROPERTY(on_a_chain, 60);
    RUN_PROPERTY(beside_unreachable_weight, 20);
    RUN_PROPERTY(within_the_slacks, 100);
    RUN_PROPERTY(among_many_candidates, 30);
    RUN_PROPERTY(on_a_raster, 4);
    RUN_PROPERTY(covering_everything, 100);
    if (!getenv("ONLY") && !getenv("COUNT"))
        RUN(every_technique_was_judged);
    return check_finish();
}
