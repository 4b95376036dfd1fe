/*
 * rules.c
 *    Rules: against every choice among candidates, and against the easier question of given
 * centres.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "audit.h"
#include "check.h"
#include "host.h"
#include "recount.h"
#include "ruled.h"

#define EFFORT 0.002
#define MOST_CENTERS 3000

static Ruled ruled;
static McVertex centers[MOST_CENTERS];

/* The most that the chosen shapes cover with up to m of the candidates from `next` on. */
static double
best_choice(const McRequest *request, McPlaced *chosen, size_t count, size_t next, int64_t m)
{
    double best = recount(request, request->points, chosen, count);

    for (; m > 0 && next < request->candidate_count; next++)
    {
        bool fits = ruled_allows(request, request->candidates[next]);

        for (size_t i = 0; fits && i < count; i++)
            fits = !ruled_clash(request, request->candidates[next], chosen[i].outline.center);
        chosen[count].outline = outline_at(&request->shape, request->candidates[next]);
        best = fits ? fmax(best, best_choice(request, chosen, count + 1, next + 1, m - 1)) : best;
    }
    return best;
}

static double
best_among_candidates(const McRequest *request, int64_t m)
{
    McPlaced chosen[MOST_SITES + 1];

    return best_choice(request, chosen, 0, 0, m);
}

static McProof
judge(const McRequest *request, int64_t m, double reachable)
{
    McAnswer answer = ask_place(request, m);

    audit_shapes(request, request->points, &answer);
    audit_rules(request, &answer);
    audit_proof(request, request->points, answer.proof, reachable);
    free(answer.shapes);
    return answer.proof;
}

static void
draw_spaced(Instance *instance)
{
    draw_points(instance, 30);
    draw_candidates(instance);
    instance->request.candidate_count = MC_MIN(instance->request.candidate_count, 14);
    if (random_integer(&instance->random, 0, 2) == 0)
        draw_existing(instance);
    draw_spacing(instance);
    if (random_integer(&instance->random, 0, 2) == 0)
        draw_regions(&ruled, instance, 0.25);
    if (random_integer(&instance->random, 0, 1))
        draw_forced(instance);
}

static void
spaced_candidates_are_exact(Instance *instance)
{
    draw_spaced(instance);
    CHECK(judge(&instance->request, instance->m,
                best_among_candidates(&instance->request, instance->m))
              .verdict == MC_PROVEN);
}

static void
spaced_free_centres(Instance *instance)
{
    McRequest *request = &instance->request;

    draw_spaced(instance);

    double reachable = best_among_candidates(request, instance->m);

    request->candidates = NULL;
    request->candidate_count = 0;
    request->effort = EFFORT / 2;
    request->method = (McMethod) (random_integer(&instance->random, 0, 8) % 7 % 3);
    (void) judge(request, instance->m, reachable);
}

/* With no rules, but only centres that keep them: the regions' corners, and lattices near the
 * points. */
static double
cover_from_allowed_centres(Instance *instance)
{
    McRequest given = instance->request;
    size_t count = 0;

    for (int i = 0; i < MOST_CENTERS; i++)
    {
        const McRegion *region = &ruled.regions[i % 2];
        McPoint point = given.points.points[(size_t) i % given.points.count];
        double step = i % 3 ? 0.125 : 0.1237;

        centers[count] =
            (size_t) i / 2 < region->rings[region->ring_count - 1].end
                ? region->vertices[i / 2]
                : (McVertex){point.x + step * random_integer(&instance->random, -10, 10),
                             point.y + step * random_integer(&instance->random, -10, 10)};
        count += ruled_allows(&given, centers[count]);
    }
    given.rules = (McRuleSet){0};
    given.candidates = centers;
    given.candidate_count = count;
    given.eps = 0;
    given.effort = EFFORT;

    McAnswer answer = ask_place(&given, instance->m);
    double covered = recount(&given, given.points, answer.shapes, answer.count);

    free(answer.shapes);
    return covered;
}

/*
 * No edge of these passes exactly where a point is on the boundary. So there is a proof, unless the
 * rules allow a line with no width, which no centre in floating point is on.
 */
static void
regions_are_proven(Instance *instance)
{
    draw_points(instance, 30);
    draw_regions(&ruled, instance, 0);
    if (random_integer(&instance->random, 0, 3) == 0)
        draw_existing(instance);

    McRuleSet rules = instance->request.rules;
    McVerdict verdict =
        judge(&instance->request, instance->m, cover_from_allowed_centres(instance)).verdict;

    CHECK(verdict == MC_PROVEN || (verdict == MC_TOO_CLOSE && (crosses_itself(rules.inside) ||
                                                               crosses_itself(rules.outside))));
}

/* Weights of several magnitudes lie far from the regions, or under candidates that those forbid. */
static void
heavy_weight_out_of_reach(Instance *instance)
{
    McRequest *request = &instance->request;
    bool given = random_integer(&instance->random, 0, 1);

    draw_points(instance, 30);
    do
        draw_regions(&ruled, instance, 0);
    while (!request->rules.inside || crosses_itself(request->rules.inside));
    request->rules.outside = NULL;
    if (given)
    {
        draw_candidates(instance);
        request->candidate_count = MC_MIN(request->candidate_count, 14);
    }
    for (size_t i = 0; i < MC_MIN(3, request->points.count / 2); i++)
    {
        instance->points[i] = (McPoint){500 + 0.1 * (double) i, 500, pow(1e40, (double) i + 1)};
        if (given && i < request->candidate_count)
            instance->candidates[i] = (McVertex){instance->points[i].x, instance->points[i].y};
    }
    use_points(instance, instance->points, request->points.count);
    CHECK(judge(request, instance->m,
                given ? best_among_candidates(request, instance->m)
                      : cover_from_allowed_centres(instance))
              .verdict == MC_PROVEN);
}

static void
regions_with_ties(Instance *instance)
{
    McRequest *request = &instance->request;

    draw_points(instance, 30);
    draw_offset(instance);
    draw_regions(&ruled, instance, 0.5);
    request->effort = EFFORT;

    double reachable = cover_from_allowed_centres(instance);

    draw_forced(instance);
    request->method = (McMethod) (random_integer(&instance->random, 0, 8) % 7 % 3);
    (void) judge(request, instance->m, reachable);

    McCertificate certificate = ask_certificate(request, instance->m);
    McCurve curve = ask_curve(request, instance->m);

    audit_certificate(request, instance->m, &certificate);
    CHECK(at_most(reachable, certificate.proof.upper_bound));
    CHECK(curve.count == 0 || at_most(reachable, curve.entries[curve.count - 1].upper_bound));
    free(certificate.points);
    free(curve.entries);
}

static double share;

static void
reach_share(McContext *context, void *request)
{
    McAnswer answer = mc_fewest(context, request, share);

    audit_rules(request, &answer);
    CHECK(at_most(share * ((McRequest *) request)->points.total_weight, answer.proof.covered));
    CHECK(answer.fewest_possible == 0 ||
          best_among_candidates(request, answer.fewest_possible - 1) <
              share * ((McRequest *) request)->points.total_weight);
    mc_release(context, answer.shapes);
}

/* Among candidates a share is reached or shown to be impossible, and is never just not found. */
static void
shares_are_reached_or_refused(Instance *instance)
{
    McRequest *request = &instance->request;
    TestHost host;

    draw_spaced(instance);
    share = random_real(&instance->random, 0, 0.7);
    host_open(&host);
    if (at_most(share * request->points.total_weight, best_among_candidates(request, MOST_SITES)))
        CHECK_THAT(host_try(&host, reach_share, request) == HOST_RETURNED, "%s", host.message);
    else if (CHECK(host_try(&host, reach_share, request) == HOST_FAILED))
        CHECK_THAT(host.fault == MC_FAULT_ARGUMENT && strstr(host.message, "impossible"), "%s",
                   host.message);
    (void) host_close(&host);
}

static void
their_techniques_were_judged(void)
{
    CHECK(ask_uses[MC_BORDER_SWEEP] > 0 && ask_uses[MC_CLIQUES] > 0 &&
          ask_uses[MC_DISPLACEMENT] > 0 && ask_uses[MC_CLIQUE_ROWS] > 0 &&
          ask_uses[MC_MAKING_ROOM] > 0);
}

int
main(void)
{
    RUN_PROPERTY(spaced_candidates_are_exact, 200);
    RUN_PROPERTY(spaced_free_centres, 80);
    RUN_PROPERTY(regions_are_proven, 120);
    RUN_PROPERTY(heavy_weight_out_of_reach, 40);
    RUN_PROPERTY(regions_with_ties, 80);
    RUN_PROPERTY(shares_are_reached_or_refused, 100);
    if (!getenv("ONLY") && !getenv("COUNT"))
        RUN(their_techniques_were_judged);
    return check_finish();
}
