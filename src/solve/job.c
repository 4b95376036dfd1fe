/*
 * job.c
 *    Checking a request, setting the budget, and giving a proof in the user's weights.
 */
#include "solve/job.h"

#include "solve/reach.h"

/*
 * The work allowed at an effort of 1: about five seconds for a few points, and a minute for a
 * million. It grows as the root of the rows, since beyond that the search runs on merged points.
 */
#define BASE_WORK 5e9
#define WORK_FOR_A_MILLION 55e9

/* Rows and candidates are numbered in 32 bits, and a tile sums them in 31. */
#define ROWS_MOST ((size_t) 1 << 29)

/*
 * Sums of the same weights can differ by this share: the solver's are rounded up to whole units, at
 * worst one in 2^31 for ROWS_MOST rows, and the others once to a double.
 */
#define SUM_ROUNDING 1e-9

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
mc_job_start(McJob *job, McContext *context, const McRequest *request, McScreening screening)
{
    const McView *view = &request->points;

    check_request(context, request);
    *job = (McJob){.context = context,
                   .request = request,
                   .shape = mc_shape_create(context, &request->shape, view)};
    job->tools = (McTools){.context = context, .shape = job->shape};

    McSource source = {
        view, &job->shape->frame, view->count, NULL, NULL, mc_grid_scale(view->total_weight)};
    uint32_t *rows = mc_reach_narrow(job, &source, screening.unreachable);

    if (request->candidates)
        mc_shape_restrict(job->shape, request->candidates, request->candidate_count);
    job->scale = source.scale;
    job->problem = mc_problem_create(&job->tools, &source, screening.shapes, screening.guessing);
    mc_release(context, rows);

    double doubt = ldexp(job->doubtful, job->scale);
    double budget =
        request->effort * (BASE_WORK + WORK_FOR_A_MILLION * sqrt((double) view->count / 1e6));

    MC_ASSERT(context, doubt <= 0x1p61);
    job->goal = mc_goal(request->eps, (int64_t) ceil(doubt));

    /* Sorting took more or less work with the order of the rows, so the count starts here. */
    mc_work_settle(context, 0);
    job->tools.limit = budget < 0x1p63 ? (uint64_t) budget : UINT64_MAX;
}

static double
weight_of(const McJob *job, int64_t weight)
{
    return ldexp((double) weight, -job->scale);
}

int64_t
mc_job_bound(const McSolver *solver, size_t m)
{
    int64_t overlooked = solver->problem.grid->overlooked, bound = solver->ledger.bounds[m];

    for (size_t outside = 1; overlooked > 0 && outside <= m; outside++)
        bound =
            MC_MAX(bound, mc_add_times(solver->ledger.bounds[m - outside], outside, overlooked));
    return MC_MIN(bound, solver->problem.grid->whole);
}

static void
note_progress(const McSolver *solver, void *data)
{
    const McJob *job = data;

    job->context->progress_covered = job->built + weight_of(job, solver->ledger.covered[solver->m]);
    job->context->progress_bound =
        fmin(job->built_at_most + weight_of(job, mc_job_bound(solver, solver->m)),
             job->request->points.total_weight);
}

McSolver *
mc_job_solver(McJob *job, size_t most)
{
    McSolver *solver = mc_solver_create(job->problem, most, MC_SCOPE_WHOLE);
    const McGrid *grid = job->problem.grid;
    int64_t heaviest = 0;

    /* A bound that holds before any search, for when there is no work to spare. */
    for (size_t tile = 0; tile < grid->tile_count; tile++)
    {
        heaviest = MC_MAX(heaviest, mc_tile_weight(grid, grid->cell_weights, tile));
        mc_work_at(job->context, tile, 5);
    }
    mc_ledger_cap_all(&solver->ledger, 0, heaviest);
    solver->watcher = note_progress;
    solver->watcher_data = job;
    job->context->progress_covered = job->built;
    job->context->progress_bound = job->request->points.total_weight;
    return solver;
}

void
mc_job_finish(McJob *job, McSolver *solver)
{
    mc_solver_destroy(solver);
    if (job->everything)
        mc_grid_destroy(job->everything);
    mc_tools_release(&job->tools);
    mc_shape_destroy(job->shape);
}

/* The sum, rounded up. */
static double
add_up(double a, double b)
{
    double sum = a + b;

    return sum - a < b || sum - b < a ? nextafter(sum, INFINITY) : sum;
}

McVerdict
mc_job_failure(const McJob *job)
{
    if (mc_tools_spent(&job->tools) && job->problem.grid->total > 0)
        return MC_OUT_OF_WORK;
    return job->request->points.extents ? MC_TOO_COARSE : MC_TOO_CLOSE;
}

double
mc_job_weight_above(const McJob *job, int64_t weight)
{
    double near = weight_of(job, weight), back = ldexp(near, job->scale);

    return back < 0x1p62 && (int64_t) back < weight ? nextafter(near, INFINITY) : near;
}

double
mc_job_weight_below(const McJob *job, int64_t weight)
{
    double near = weight_of(job, weight), back = ldexp(near, job->scale);

    return back >= 0x1p62 || (int64_t) back > weight ? nextafter(near, 0) : near;
}

McProof
mc_job_judge(const McJob *job, int64_t covered, int64_t bound, const McSum *added)
{
    double total = job->request->points.total_weight;
    McSum sum = added ? *added : (McSum){0};

    if (!added)
        mc_sum_add(&sum, fmin(weight_of(job, covered), total));

    double gain = ldexp(mc_sum_value(&sum), job->scale);

    mc_sum_add(&sum, job->built);

    McProof proof = {MC_PROVEN, fmin(mc_sum_value(&sum), total),
                     fmin(add_up(job->built_at_most, mc_job_weight_above(job, bound)), total), 1};

    if (covered > bound || proof.covered - proof.upper_bound > SUM_ROUNDING * proof.upper_bound)
        MC_FAIL_INTERNAL(job->context, "the shapes cover %.17g, but the upper bound is %.17g",
                         job->built + weight_of(job, covered), proof.upper_bound);

    /* If they are still the wrong way round, they are two roundings of one sum. */
    proof.upper_bound = fmax(proof.upper_bound, proof.covered);
    if (bound + job->goal.handicap == 0)
        return proof;
    proof.ratio = fmin(gain, (double) covered) / ((double) bound + (double) job->goal.handicap);
    if (bound > mc_goal_bound(job->goal, covered) ||
        proof.ratio < (1 - job->request->eps) * (1 - SUM_ROUNDING))
        proof.verdict = mc_job_failure(job);
    return proof;
}

McProof
mc_job_proof(const McJob *job, const McSolver *solver, size_t m, const McSum *added)
{
    size_t entry = MC_MIN(m, solver->ledger.most);
    McProof proof =
        mc_job_judge(job, solver->ledger.covered[entry], mc_job_bound(solver, entry), added);

    /* No shapes add nothing, however doubtful it is what the existing ones cover. */
    return m > 0 ? proof : (McProof){MC_PROVEN, proof.covered, proof.upper_bound, 1};
}
