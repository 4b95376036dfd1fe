/*
 * audit.c
 *    Compares an answer with a recount.
 */
#include "audit.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "host.h"
#include "recount.h"

/* Weights are fixed-point fractions of the total, so one far below it keeps few digits. */
#define SHARE_OF_TOTAL 1e-13

/* On the Earth, what is covered is promised to a micrometre. */
#define MICROMETRE 1e-6

bool
at_most(double value, double limit)
{
    return value <= limit || value - limit <= ROUNDING * fabs(limit);
}

static bool
same_length(double length, double asked, double fraction, double coordinate)
{
    return fabs(length - asked) <=
           fraction * fabs(asked) + 16 * (DBL_EPSILON * fabs(coordinate) + DBL_TRUE_MIN);
}

static void
audit_polygon(const McTemplate *shape, const McOutline *outline, double fraction, double far)
{
    McVertex vertices[MC_MAX_VERTICES + 1];
    double size = 0;

    mc_outline_vertices(shape, outline, vertices);
    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        Vector corner = polygon_corner(shape, i);

        size = fmax(size, (double) hypotl(corner.x, corner.y));
    }
    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        Vector corner = polygon_corner(shape, i);
        double error = (double) hypotl(outline->center.x + corner.x - vertices[i].x,
                                       outline->center.y + corner.y - vertices[i].y);

        /* Moving a thin polygon's long edges by an ulp moves its ends by many. */
        CHECK_THAT(same_length(size + error, size, fraction + 1e-12, 16 * far),
                   "vertex %zu is %g out of place", i, error);
    }
}

/* A shape at a given centre has its exact size, and any other may be larger by rounding. */
static void
audit_size(const McTemplate *shape, const McOutline *outline, bool given)
{
    double fraction = given ? DBL_EPSILON : ROUNDING;
    double far = fmax(fabs(outline->center.x), fabs(outline->center.y));
    McExtent box = outline->box;

    if (shape->kind == MC_POLYGON)
        audit_polygon(shape, outline, fraction, far);
    else if (shape->kind == MC_BOX)
        CHECK_THAT(
            same_length(box.high_x - box.low_x, shape->width, fraction, far) &&
                same_length(box.high_y - box.low_y, shape->height, fraction, far) &&
                same_length(outline->center.x - box.low_x, shape->width / 2, fraction, far) &&
                same_length(outline->center.y - box.low_y, shape->height / 2, fraction, far),
            "a box is %.17g by %.17g", box.high_x - box.low_x, box.high_y - box.low_y);
    else if (given)
        CHECK(outline->radius == shape->radius);
    else
        CHECK_THAT(outline->radius >= shape->radius &&
                       (same_length(outline->radius, shape->radius, fraction, far) ||
                        (shape->kind == MC_CAP && outline->radius <= shape->radius + MICROMETRE)),
                   "a circle has radius %.17g", outline->radius);
}

static void
audit_site(const McRequest *request, const McPlaced *placed)
{
    McVertex center = placed->outline.center;

    CHECK(isfinite(center.x) && isfinite(center.y));
    if (!request->candidates)
        CHECK(placed->candidate == -1);
    else if (CHECK(placed->candidate >= 0 && (size_t) placed->candidate < request->candidate_count))
        CHECK(center.x == request->candidates[placed->candidate].x &&
              center.y == request->candidates[placed->candidate].y);
    audit_size(&request->shape, &placed->outline, request->candidates != NULL);
}

static bool
weight_at_most(const McRequest *request, double weight, double limit)
{
    return at_most(weight - SHARE_OF_TOTAL * request->points.total_weight, limit);
}

/* Of merged points, only those wholly inside count, so the rows may hold more than is reported. */
static void
audit_weight(const McRequest *request, const char *name, double reported, double recounted)
{
    CHECK_THAT(weight_at_most(request, reported, recounted) &&
                   (request->points.extents || weight_at_most(request, recounted, reported)),
               "%s is %.17g, but the recount is %.17g", name, reported, recounted);
}

/* That each shape gains what it says, and no later one would have gained more in its place. */
static void
audit_rank(const McRequest *request, McView rows, const McAnswer *answer, size_t rank,
           const bool *taken)
{
    /* Comparing each shape with all the later ones would be slow for hundreds. */
    size_t end = MC_MIN(answer->count, rank + 8);
    double gain = answer->shapes[rank].gain;

    audit_weight(request, "gain", gain,
                 recount_gain(&request->shape, &answer->shapes[rank].outline, rows, taken));
    for (size_t later = rank + 1; later < end; later++)
    {
        double other = recount_gain(&request->shape, &answer->shapes[later].outline, rows, taken);

        CHECK_THAT(weight_at_most(request, other, gain),
                   "shape %zu gains %.17g where shape %zu would gain %.17g", rank + 1, gain,
                   later + 1, other);
    }
}

void
audit_shapes(const McRequest *request, McView rows, const McAnswer *answer)
{
    bool *taken = recount_existing(request, rows);

    for (size_t rank = 0; rank < answer->count; rank++)
    {
        const McPlaced *placed = &answer->shapes[rank];

        audit_site(request, placed);
        CHECK(placed->gain > 0);
        audit_weight(request, "weight", placed->weight,
                     recount_gain(&request->shape, &placed->outline, rows, NULL));
        if (!request->points.extents)
            audit_rank(request, rows, answer, rank, taken);
        if (rank > 0)
            audit_weight(request, "the running total", placed->covered,
                         fmin(placed[-1].covered + placed->gain, DBL_MAX));
        recount_take(&request->shape, &placed->outline, rows, taken);
        if (request->points.extents)
            audit_weight(request, "the running total", placed->covered,
                         recount(request, rows, answer->shapes, rank + 1));
    }
    free(taken);
    audit_weight(request, "covered", answer->proof.covered,
                 recount(request, rows, answer->shapes, answer->count));
    if (answer->count > 0)
        CHECK(answer->shapes[answer->count - 1].covered == answer->proof.covered);
}

void
audit_proof(const McRequest *request, McView rows, McProof proof, double reachable)
{
    double before = recount(request, rows, NULL, 0);

    CHECK(proof.covered <= proof.upper_bound);
    CHECK_THAT(weight_at_most(request, reachable, proof.upper_bound),
               "the bound is %.17g, but %.17g can be covered", proof.upper_bound, reachable);
    CHECK(proof.ratio >= 0 && proof.ratio <= 1);
    CHECK(proof.verdict != MC_TOO_COARSE || request->points.extents);
    CHECK(proof.verdict != MC_NOT_TRIED || request->method == MC_METHOD_GREEDY);
    CHECK(proof.verdict != MC_OUT_OF_WORK || isfinite(request->effort));

    CHECK(proof.verdict != MC_PROVEN || proof.covered == proof.upper_bound || proof.ratio == 1 ||
          at_most((1 - request->eps) * proof.upper_bound, proof.covered));

    /* What existing shapes cover of merged points is not known, so neither is what was added. */
    if (request->points.extents && request->existing_count > 0)
        return;

    double fraction = proof.verdict == MC_PROVEN ? 1 - request->eps : proof.ratio;

    CHECK_THAT(
        weight_at_most(request, before + fraction * (proof.upper_bound - before), proof.covered),
        "covering %.17g, from %.17g, under a bound of %.17g does not prove %.17g", proof.covered,
        before, proof.upper_bound, fraction);
    CHECK_THAT(proof.verdict == MC_PROVEN || at_most(proof.ratio, 1 - request->eps),
               "a ratio of %.17g is not called a proof", proof.ratio);
}

void
audit_certificate(const McRequest *request, int64_t m, const McCertificate *certificate)
{
    McView rows = request->points;
    bool *taken = recount_existing(request, rows);
    long double implied = rows.total_weight + (long double) m * certificate->price;

    for (size_t i = 0; i < certificate->count; i++)
    {
        McPoint listed = certificate->points[i];
        double weight = 0;

        for (size_t row = 0; row < rows.count; row++)
            if (!taken[row] && rows.points[row].x == listed.x && rows.points[row].y == listed.y)
                weight += rows.points[row].weight;
        CHECK_THAT(listed.weight > 0 && listed.weight <= weight, "a multiplier is %.17g of %.17g",
                   listed.weight, weight);
        for (size_t j = 0; j < i; j++)
            CHECK(certificate->points[j].x != listed.x || certificate->points[j].y != listed.y);
        implied -= listed.weight;
    }
    CHECK_THAT(fabsl(implied - certificate->proof.upper_bound) <=
                   ROUNDING * implied + SHARE_OF_TOTAL * rows.total_weight +
                       ((double) rows.count + (double) m) * DBL_TRUE_MIN,
               "the multipliers give %.17Lg, not %.17g", implied, certificate->proof.upper_bound);
    free(taken);
}

void
audit_same(const McAnswer *first, const McAnswer *second)
{
    CHECK(first->proof.verdict == second->proof.verdict);
    CHECK(first->proof.upper_bound == second->proof.upper_bound);
    CHECK(first->count == second->count);
    for (size_t i = 0; i < MC_MIN(first->count, second->count); i++)
    {
        McPlaced a = first->shapes[i], b = second->shapes[i];

        CHECK(a.outline.center.x == b.outline.center.x && a.outline.center.y == b.outline.center.y);
        CHECK(a.candidate == b.candidate && a.weight == b.weight && a.covered == b.covered);
    }
}

McVectors ask_vectors;
bool ask_forced[MC_TECHNIQUE_COUNT], ask_disabled[MC_TECHNIQUE_COUNT];
uint64_t ask_uses[MC_TECHNIQUE_COUNT];

static void
open_host(TestHost *host)
{
    host_open(host);
    host->context.widest_vectors = ask_vectors;
    memcpy(host->context.forced, ask_forced, sizeof ask_forced);
    memcpy(host->context.disabled, ask_disabled, sizeof ask_disabled);
}

/* Rounding may be blamed only if an outline really missed a point, or a centre may be on a border.
 */
static void
audit_excuse(const TestHost *host, McProof proof)
{
    CHECK(proof.verdict != MC_TOO_CLOSE || host->statistics.uses[MC_MISSED_CLAIMS] > 0 ||
          host->statistics.uses[MC_BORDER_SWEEP] > 0);
}

static void *
take_result(TestHost *host, void *result, size_t bytes)
{
    void *copy = malloc(bytes + 1);

    if (!copy)
        abort();
    if (bytes > 0)
        memcpy(copy, result, bytes);
    for (int technique = 0; technique < MC_TECHNIQUE_COUNT; technique++)
        ask_uses[technique] += host->statistics.uses[technique];
    mc_release(&host->context, result);
    CHECK_THAT(host->context.memory_used == 0, "%zu bytes leaked", host->context.memory_used);
    CHECK(host_close(host) == 0);
    return copy;
}

McAnswer
ask_place(const McRequest *request, int64_t m)
{
    TestHost host;

    open_host(&host);

    McAnswer answer = mc_place(&host.context, request, m);

    CHECK((int64_t) answer.count <= m);
    audit_excuse(&host, answer.proof);
    answer.shapes = take_result(&host, answer.shapes, answer.count * sizeof(McPlaced));
    return answer;
}

McAnswer
ask_fewest(const McRequest *request, double share)
{
    TestHost host;

    open_host(&host);

    McAnswer answer = mc_fewest(&host.context, request, share);

    audit_excuse(&host, answer.proof);

    answer.shapes = take_result(&host, answer.shapes, answer.count * sizeof(McPlaced));
    return answer;
}

McCurve
ask_curve(const McRequest *request, int64_t max_m)
{
    TestHost host;

    open_host(&host);

    McCurve curve = mc_curve(&host.context, request, max_m);

    for (size_t i = 0; i < curve.count; i++)
        audit_excuse(&host, curve.entries[i]);
    curve.entries = take_result(&host, curve.entries, curve.count * sizeof(McProof));
    return curve;
}

McEvaluation
ask_evaluate(const McRequest *request)
{
    TestHost host;

    open_host(&host);

    McEvaluation evaluation = mc_evaluate(&host.context, request);

    evaluation.sites =
        take_result(&host, evaluation.sites, request->candidate_count * sizeof(McEvaluated));
    return evaluation;
}

McCertificate
ask_certificate(const McRequest *request, int64_t m)
{
    TestHost host;

    open_host(&host);

    McCertificate certificate = mc_certificate(&host.context, request, m);

    certificate.points =
        take_result(&host, certificate.points, certificate.count * sizeof(McPoint));
    return certificate;
}

McRadiusAnswer
ask_smallest_radius(const McRequest *request, int64_t m, double share)
{
    TestHost host;

    open_host(&host);

    McRadiusAnswer answer = mc_smallest_radius(&host.context, request, m, share);

    answer.circles.shapes =
        take_result(&host, answer.circles.shapes, answer.circles.count * sizeof(McPlaced));
    return answer;
}
