/*
 * answer.c
 *    The rows of the answer with the smallest radius, and its verdict.
 *
 * The circles are recounted as candidates of that radius, so their weights are those that
 * maxcov_place and maxcov_evaluate would give.
 */
#define MC_TRUSTED
#include "proof/radius/record.h"

#include "base/sort.h"
#include "proof/answer.h"

/* The share by which a recount may differ from a sum of the same weights. */
#define SUM_ROUNDING 1e-9

static McAnswer
recount_circles(const McRadiusRecord *record)
{
    McRequest request = *record->request;
    McInstance instance;

    request.shape.radius = record->radius;
    request.candidates = record->best.places;
    request.candidate_count = record->best.count;
    request.rules = (McRuleSet){0};
    mc_instance_open(&instance, record->context, &request,
                     (McScreening){.shapes = INT64_MAX, .keeps_touched = true});

    McRecord *circles = mc_record_create(&instance.problem, record->best.count, NULL);
    McSites sites = instance.oracle.allowed.candidates;

    (void) mc_record_offer(circles, sites.sites, sites.count);

    McAnswer answer = mc_answer(&instance, circles, record->best.count);

    for (size_t i = 0; i < answer.count; i++)
        answer.shapes[i].candidate = record->best.candidates[answer.shapes[i].candidate];
    mc_record_destroy(circles);
    mc_instance_close(&instance);
    return answer;
}

/* Circles with no radius hold only the rows at their centres, and are ranked by those. */
static McAnswer
recount_places(const McRadiusRecord *record)
{
    McContext *context = record->context;
    McVoronoi *voronoi = &record->trial->voronoi;
    const McRequest *request = record->request;
    size_t count = record->best.count;
    McAnswer answer = {.shapes = MC_NEW(context, McPlaced, count)};
    McSum *sums = MC_NEW_ZERO(context, McSum, count), covered = {0};
    McPair *order = MC_NEW(context, McPair, count);
    McPlaceTree existing = mc_place_tree_create(context, &voronoi->embedding, request->existing,
                                                request->existing_count);

    if (count + request->existing_count > 0)
        mc_voronoi_assign(voronoi, record->best.places, count + request->existing_count);
    for (size_t row = 0; row < request->points.count && count + request->existing_count > 0; row++)
    {
        mc_work_at(context, row, 3);
        if (voronoi->owners[row] == MC_NO_PLACE || !mc_voronoi_is_at_owner(voronoi, row))
            continue;

        McNeighbor built = mc_place_tree_nearest(&existing, &voronoi->vectors[row],
                                                 (McNeighbor){MC_NO_PLACE, 0}, MC_NO_PLACE);

        mc_sum_add(built.number == MC_NO_PLACE ? &sums[voronoi->owners[row]] : &covered,
                   request->points.points[row].weight);
    }
    for (size_t i = 0; i < count; i++)
        order[i] = (McPair){mc_key_of_double(-mc_sum_value(&sums[i])), i};
    mc_sort_pairs(context, order, count);
    for (size_t i = 0; i < count && mc_sum_value(&sums[order[i].value]) > 0; i++)
    {
        size_t own = order[i].value;

        mc_sum_merge(&covered, &sums[own]);
        answer.shapes[answer.count++] =
            (McPlaced){{.center = record->best.places[own]},
                       record->best.candidates[own],
                       mc_sum_value(&sums[own]),
                       mc_sum_value(&sums[own]),
                       fmin(mc_sum_value(&covered), request->points.total_weight)};
        mc_work(context, 50);
    }
    answer.proof.covered = fmin(mc_sum_value(&covered), request->points.total_weight);
    mc_place_tree_release(&existing);
    mc_release(context, order);
    mc_release(context, sums);
    return answer;
}

McRadiusAnswer
mc_radius_answer(McRadiusRecord *record)
{
    const McRequest *request = record->request;
    double total = request->points.total_weight, eps = fmax(request->eps, MC_RADIUS_EPS_LEAST);
    McVerdict failure = mc_out_of_work(record->context) ? MC_OUT_OF_WORK
                        : request->points.extents       ? MC_TOO_COARSE
                                                        : MC_TOO_CLOSE;
    McAnswer answer = record->radius > 0 ? recount_circles(record) : recount_places(record);

    if (record->least > record->radius ||
        answer.proof.covered < record->share * total * (1 - SUM_ROUNDING) - DBL_MIN)
        MC_FAIL_INTERNAL(
            record->context,
            "circles of radius %.17g cover %.17g of %.17g, and %.17g is said to be needed",
            record->radius, answer.proof.covered, total, record->least);
    answer.proof = (McProof){(1 - eps) * record->radius <= record->least ? MC_PROVEN : failure,
                             answer.proof.covered, total,
                             record->radius > 0 ? record->least / record->radius : 1};
    return (McRadiusAnswer){answer, record->radius, record->least};
}
