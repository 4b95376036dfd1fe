/*
 * instance.c
 *    Checking a request, and going between the user's weights and the solver's.
 */
#include "proof/instance.h"

#include "points/grid/build.h"
#include "shapes/kinds.h"

/* Rows and candidates are numbered in 32 bits, and a tile sums them in 31. */
#define ROWS_MOST ((size_t) 1 << 29)

static void
check_centers(McContext *context, const McRequest *request, const char *name,
              const McVertex *centers, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        if (!isfinite(centers[i].x) || !isfinite(centers[i].y) ||
            (request->shape.kind == MC_CAP && fabs(centers[i].y) > 90))
            mc_fail(context, MC_FAULT_ARGUMENT, NULL, "%s (%g,%g) is not a place", name,
                    centers[i].x, centers[i].y);
        mc_work_at(context, i, 2);
    }
}

static void
check_request(McContext *context, const McRequest *request)
{
    size_t most = MC_MAX(request->points.count, request->candidate_count);

    mc_template_check(context, &request->shape);
    if (!(request->eps >= 0 && request->eps < 1))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "eps must be at least 0 and below 1, not %g",
                request->eps);
    if (!(request->effort >= 0))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "effort must not be negative, but is %g",
                request->effort);
    if (most > ROWS_MOST)
        mc_fail(context, MC_FAULT_SIZE, "Collect the points with a cell_size.",
                "%zu points are more than the %zu that can be solved", most, ROWS_MOST);
    check_centers(context, request, "existing centre", request->existing, request->existing_count);
    check_centers(context, request, "candidate", request->candidates, request->candidate_count);
}

void
mc_instance_open(McInstance *instance, McContext *context, const McRequest *request,
                 McScreening screening)
{
    const McView *view = &request->points;

    check_request(context, request);

    McShape *shape = mc_shape_create(context, &request->shape, view);
    McSource source = {view, &shape->frame, view->count,
                       NULL, NULL,          mc_grid_scale(view->total_weight)};

    *instance = (McInstance){.context = context,
                             .request = request,
                             .shape = shape,
                             .oracle = {context, shape, mc_kernels_choose(context), {0}},
                             .tree = {.oracle = &instance->oracle, .shape = shape}};
    instance->presolve =
        mc_presolve(request, &instance->oracle, &instance->scan, &source, screening.unreachable);
    shape->restricted = request->candidates != NULL;
    if (shape->restricted)
        instance->oracle.candidates =
            mc_candidates_create(shape, request->candidates, request->candidate_count);

    double area = shape->thickness * 2 * shape->radius; /* roughly, in cells */
    McTileFilter filter = {screening.shapes, mc_shape_pieces(shape), screening.pruning * area};
    double doubtful = ldexp(instance->presolve.doubtful, source.scale);

    instance->scale = source.scale;
    instance->problem = (McProblem){context, &instance->oracle, &instance->tree, &instance->scan,
                                    mc_grid_create(context, &source, filter)};
    mc_release(context, instance->presolve.rows);
    MC_ASSERT(context, doubtful <= 0x1p61);
    instance->goal = mc_goal(request->eps, (int64_t) ceil(doubtful));
}

void
mc_instance_close(McInstance *instance)
{
    mc_grid_destroy(instance->problem.grid);
    if (instance->presolve.everything)
        mc_grid_destroy(instance->presolve.everything);
    mc_tree_release(&instance->tree);
    mc_release(instance->context, instance->scan.blocks);
    mc_candidates_release(instance->context, &instance->oracle.candidates);
    mc_shape_destroy(instance->shape);
}

double
mc_weight(const McInstance *instance, int64_t weight)
{
    return ldexp((double) weight, -instance->scale);
}

double
mc_weight_above(const McInstance *instance, int64_t weight)
{
    double near = mc_weight(instance, weight), back = ldexp(near, instance->scale);

    return back < 0x1p62 && (int64_t) back < weight ? nextafter(near, INFINITY) : near;
}

double
mc_weight_below(const McInstance *instance, int64_t weight)
{
    double near = mc_weight(instance, weight), back = ldexp(near, instance->scale);

    return back >= 0x1p62 || (int64_t) back > weight ? nextafter(near, 0) : near;
}
