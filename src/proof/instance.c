/*
 * instance.c
 *    Checking a request, and making its problem.
 */
#include "proof/instance.h"

#include "base/digits.h"
#include "points/grid/build.h"
#include "proof/reach.h"
#include "shapes/kinds.h"

static void
check_centers(McContext *context, const McRequest *request, const char *name,
              const McVertex *centers, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        if (!isfinite(centers[i].x) || !isfinite(centers[i].y) ||
            (request->shape.kind == MC_CAP && fabs(centers[i].y) > 90))
            mc_fail(context, MC_FAULT_ARGUMENT, NULL, "%s (%s,%s) is not a place", name,
                    MC_DIGITS(centers[i].x), MC_DIGITS(centers[i].y));
        mc_work_at(context, i, 2);
    }
}

void
mc_check_request(McContext *context, const McRequest *request)
{
    size_t most = MC_MAX(request->points.count, request->candidate_count);

    mc_template_check(context, &request->shape);
    mc_check_accuracy(context, request->eps, request->effort);
    if (most > MC_POINTS_MOST)
        mc_fail(context, MC_FAULT_SIZE, "Collect the points with a cell_size.",
                "%zu points are more than the %zu that can be solved", most, MC_POINTS_MOST);
    check_centers(context, request, "existing centre", request->existing, request->existing_count);
    check_centers(context, request, "candidate", request->candidates, request->candidate_count);
}

/* Each new scale can show more rows to be out of reach, which the last had rounded to one unit. */
static void
leave_out_unreachable(McInstance *instance, McSource *source, McTileFilter filter)
{
    McProblem *problem = &instance->problem;
    uint32_t *rows;

    MC_ASSERT(instance->context, filter.pieces == 0);
    while ((rows = mc_narrow_to_reach(problem, instance->request->eps, instance->presolve.uncertain,
                                      source)))
    {
        mc_grid_destroy(problem->grid);
        problem->grid = mc_grid_create(instance->context, source, filter);
        mc_release(instance->context, rows);
        instance->presolve.out_of_reach = true;
    }
}

void
mc_instance_open(McInstance *instance, McContext *context, const McRequest *request,
                 McScreening screening)
{
    const McView *view = &request->points;

    mc_check_request(context, request);

    McShape *shape = mc_shape_create(context, &request->shape, view, request->candidates != NULL);
    McRules *rules =
        mc_rules_create(shape, &request->rules, request->existing, request->existing_count);
    McSource source = {view, &shape->frame, view->count,
                       NULL, NULL,          mc_scale_for(view->total_weight)};

    *instance = (McInstance){
        .context = context,
        .request = request,
        .shape = shape,
        .oracle = {context, shape, mc_kernels_choose(context),
                   mc_allowed_create(shape, rules, request->candidates, request->candidate_count),
                   MC_NEW(context, McLine, mc_most_lines(&request->shape))},
        .tree = {.oracle = &instance->oracle, .shape = shape}};
    instance->presolve =
        mc_presolve(request, &instance->oracle, &instance->scan, &source, screening.keeps_touched);

    double area = shape->thickness * 2 * shape->radius; /* roughly, in cells */
    bool confined = mc_allowed_is_confined(&instance->oracle.allowed);
    McTileFilter filter = {screening.shapes, mc_oracle_pieces(&instance->oracle),
                           confined ? 0 : screening.pruning * area};

    instance->problem = (McProblem){context, &instance->oracle, &instance->tree, &instance->scan,
                                    mc_grid_create(context, &source, filter)};
    mc_release(context, instance->presolve.rows);
    if (screening.unreachable && confined && filter.shapes > 0)
        leave_out_unreachable(instance, &source, filter);

    double uncertain = ldexp(instance->presolve.uncertain, source.scale);

    MC_ASSERT(context, uncertain <= 0x1p61);
    instance->presolve.doubt = (int64_t) ceil(uncertain);

    bool greedy = request->method == MC_METHOD_GREEDY;
    McVerdict stalled = greedy          ? MC_NOT_TRIED
                        : view->extents ? MC_TOO_COARSE
                        : mc_rules_spacing(rules) && request->method != MC_METHOD_AUTO
                            ? MC_SPACING_IGNORED
                            : MC_TOO_CLOSE;

    instance->terms =
        (McTerms){context,
                  request->eps,
                  mc_goal(request->eps, instance->presolve.doubt),
                  source.scale,
                  view->total_weight,
                  instance->presolve.built,
                  instance->presolve.built_at_most,
                  greedy || instance->problem.grid->weight.active == 0 ? stalled : MC_OUT_OF_WORK,
                  stalled};
}

void
mc_instance_close(McInstance *instance)
{
    mc_grid_destroy(instance->problem.grid);
    if (instance->presolve.everything)
        mc_grid_destroy(instance->presolve.everything);
    mc_tree_release(&instance->tree);
    mc_release(instance->context, instance->scan.blocks);
    mc_release(instance->context, instance->oracle.lines);
    mc_allowed_release(&instance->oracle.allowed);
    mc_shape_destroy(instance->shape);
}
