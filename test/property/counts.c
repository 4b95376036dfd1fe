/*
 * counts.c
 *    mc_curve() and mc_fewest(), against the exact optimum for each number of shapes.
 */
#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "host.h"
#include "judge.h"

static Coverable coverable;

static void
draw_question(Instance *instance)
{
    draw_points(instance, 32);
    draw_sites(instance);
    draw_offset(instance);
    if (random_integer(&instance->random, 0, 3) == 0)
        instance->request.effort = 1e-6;
    coverable_find(&coverable, &instance->request, OPTIMUM_TIE);
}

static void
curve(Instance *instance)
{
    const McRequest *request = &instance->request;
    double covered = 0;

    instance->m += 3;
    draw_question(instance);

    McCurve answer = ask_curve(request, instance->m);
    bool filled = CHECK(answer.count >= 1 && (int64_t) answer.count <= instance->m);

    for (int64_t m = 1; filled && m <= instance->m; m++)
    {
        McProof entry = answer.entries[MC_MIN((size_t) m, answer.count) - 1];
        double best = optimum(&coverable, m);

        audit_proof(request, request->points, entry, best);
        judge_not_above(request, m, entry.covered, best);
        CHECK(entry.covered >= covered);
        covered = entry.covered;
    }
    free(answer.entries);
}

static void
ask_for_everything(McContext *context, void *request)
{
    mc_fewest(context, request, 1);
}

static void
fewest_refuses_the_unreachable(Instance *instance)
{
    McRequest *request = &instance->request;
    TestHost host;

    draw_candidates(instance);
    instance->points[0] = (McPoint){500, 500, request->points.total_weight + 1};
    use_points(instance, instance->points, request->points.count);
    host_open(&host);
    CHECK(host_try(&host, ask_for_everything, request) == HOST_FAILED);
    CHECK(host.fault == MC_FAULT_ARGUMENT);
    host_close(&host);
}

static void
audit_count(const McRequest *request, const McAnswer *answer, double target)
{
    int64_t count = (int64_t) answer->count;

    CHECK(at_most(target, answer->proof.covered));
    CHECK(at_most(optimum(&coverable, count), answer->proof.upper_bound));
    CHECK(answer->fewest_possible >= 0 && answer->fewest_possible <= count);
    CHECK(answer->proof.verdict == MC_PROVEN || isfinite(request->effort));
    if (answer->fewest_possible > 0)
        CHECK_THAT(optimum(&coverable, answer->fewest_possible - 1) < target,
                   "fewer than the %d shapes said to be needed reach %.17g",
                   (int) answer->fewest_possible, target);
    if (count > 0 && answer->proof.verdict == MC_PROVEN)
        CHECK_THAT(at_most(optimum(&coverable, count - 1) * (1 - request->eps), target),
                   "one shape fewer than %d is well past the target %.17g", (int) count, target);
}

static void
fewest(Instance *instance)
{
    static const double shares[] = {0, 0.2, 0.5, 0.75, 0.9, 0.99, 1};
    const McRequest *request = &instance->request;
    double share = RANDOM_ELEMENT(&instance->random, shares);

    draw_question(instance);

    double total = request->points.total_weight, most = optimum(&coverable, OPTIMUM_MOST_POINTS);

    if (request->candidates && most < total)
        share *= 0.999 * most / total;

    McAnswer answer = ask_fewest(request, share);

    audit_shapes(request, request->points, &answer);
    audit_count(request, &answer, share * total);
    free(answer.shapes);
}

int
main(void)
{
    RUN_PROPERTY(curve, 100);
    RUN_PROPERTY(fewest, 150);
    RUN_PROPERTY(fewest_refuses_the_unreachable, 20);
    return check_finish();
}
