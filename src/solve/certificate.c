/*
 * certificate.c
 *    Multipliers and a price that bound m shapes by themselves, for a checker to verify.
 *
 * The usual search runs first, to learn what the bound has to come down to. Its own bound may rest
 * on branching, on tiles that were left out or on rounding down to a whole weight, none of which a
 * checker sees. So column generation then goes on alone, and the best multipliers are kept.
 */
#include <float.h>

#include "solve/job.h"

/* The share of the work that the usual search may take. */
#define SEARCH_WORK_SHARE 0.5

/* Column generation has stalled when so many passes in a row close under 2% of the gap. */
#define STALLED_PASSES 6
#define PROGRESS 0.02

/* A pass over the exact points comes after this many rounds at the latest. */
#define ROUNDS_A_PASS 8

/* A pass's tolerance is a part of what there is to spare, or of the relaxation's gap. */
#define PART_OF_SPARE 0.5
#define PART_OF_GAP 0.1
#define TOLERANCE_MOST 0.03

typedef struct Best
{
    int64_t *multipliers; /* for each exact point; NULL while all are 0 */
    int64_t price, bound;
} Best;

/* Levels the multipliers off at their best price, keeps them if they are a record, and releases. */
static void
consider(McAsking *asking, size_t m, Best *best)
{
    int64_t price = mc_asking_best_price(asking, m);
    int64_t bound = mc_add_times(mc_asking_level_off(asking, price), m, price);

    if (bound < best->bound)
    {
        int64_t *old = best->multipliers;

        *best = (Best){asking->asked, price, bound};
        asking->asked = old;
    }
    mc_asking_release(asking);
}

/* Every multiplier is its point's weight, and the price is what the best single shape holds. */
static void
try_whole_weights(McProblem *problem, size_t m, McQuery query, Best *best)
{
    McAsking asking = mc_asking_create(problem, &problem->grid->exact);
    McPricing pricing = {.query = query};
    uint64_t limit = problem->tools->limit;

    /* There has to be a certificate, so this is never cut short. */
    problem->tools->limit = UINT64_MAX;
    (void) mc_asking_price(&asking, &pricing);
    problem->tools->limit = limit;
    consider(&asking, m, best);
}

/* Runs rounds until they promise to meet the need. Returns the tolerance to certify them with. */
static double
run_rounds(McSolver *solver, int64_t need)
{
    const McProgram *program = &solver->relaxation->program;
    double spare = 0, gap = 1;

    for (int round = 0; round < ROUNDS_A_PASS && spare <= 0; round++)
    {
        mc_relaxation_round(solver->relaxation, &solver->ledger, solver->m,
                            fmin(PART_OF_GAP * gap, TOLERANCE_MOST));

        double paid = (double) solver->m * program->price + 1;

        spare = ((double) need - solver->relaxation->estimate) / paid;
        gap = fabs(solver->relaxation->estimate - program->primal) / paid;
    }
    return fmin(spare > 0 ? PART_OF_SPARE * spare : PART_OF_GAP * gap, TOLERANCE_MOST);
}

static void
generate_columns(McSolver *solver, size_t m, int64_t need, Best *best)
{
    McProblem *problem = &solver->problem;

    for (int stalled = 0;
         best->bound > need && stalled < STALLED_PASSES && !mc_tools_spent(problem->tools);)
    {
        mc_bound_prepare(solver);

        double tolerance = run_rounds(solver, need), before = (double) best->bound;
        McAsking asking = mc_relaxation_asking(solver->relaxation, &problem->grid->exact);

        if (mc_relaxation_certify(solver->relaxation, &asking, tolerance))
            consider(&asking, m, best);
        else
            mc_asking_release(&asking);

        bool exact = solver->relaxation->asking.level->kind == MC_LEVEL_EXACT;

        if (before - (double) best->bound > PROGRESS * (before - (double) need))
            stalled = 0;
        else if (exact)
            stalled++;
        else
            mc_bound_refine(solver);
    }
}

static void
find_multipliers(McSolver *solver, size_t m, McGoal goal, Best *best)
{
    McProblem *problem = &solver->problem;
    McTools *tools = problem->tools;
    size_t most = solver->ledger.most;

    /* No price is paid for no shapes, so any bound on one will do. */
    if (m == 0)
    {
        try_whole_weights(problem, 0, (McQuery){.floor = MC_HUGE}, best);
        return;
    }
    mc_solver_aim(solver, most, goal);
    mc_solver_take(solver, MC_STEP_ANY);
    mc_solver_run(solver, most, goal, (uint64_t) (SEARCH_WORK_SHARE * (double) tools->limit));

    int64_t need = mc_solver_need(solver), single = solver->ledger.covered[1];
    double spare = (double) need / ((double) m * (double) single + 1) - 1;

    if (spare > 0 || m == 1 || mc_tools_spent(tools))
        try_whole_weights(
            problem, m, (McQuery){.floor = single, .tolerance = fmin(fmax(spare / 2, 0), 1)}, best);
    if (m > 1)
        generate_columns(solver, m, need, best);
}

/* A weight that no order of adding up a point's rows falls below. */
static double
weight_of_point(const McGrid *grid, size_t point)
{
    const McPoint *rows = grid->source.view->points;
    size_t first = mc_grid_first(grid, point), end = mc_grid_first(grid, point + 1);
    McSum sum = {0};
    bool exact = true;

    for (size_t i = first; i < end; i++)
    {
        mc_sum_add(&sum, rows[grid->rows[i]].weight);
        mc_work(grid->context, 20);
    }

    double weight = mc_sum_value(&sum), ulp = weight - nextafter(weight, 0);

    for (size_t i = first; exact && end - first > 1 && i < end; i++)
        exact = fmod(rows[grid->rows[i]].weight, 2 * ulp) == 0;
    return exact ? weight : weight * (1 - (double) (end - first) * DBL_EPSILON);
}

static void
list_multipliers(const McJob *job, const int64_t *multipliers, McCertificate *certificate)
{
    const McGrid *grid = job->problem.grid;

    certificate->points = MC_NEW(job->context, McPoint, multipliers ? grid->exact.count : 0);
    for (size_t point = 0; multipliers && point < grid->exact.count; point++)
    {
        McPoint listed = job->request->points.points[mc_grid_row(grid, point)];

        listed.weight =
            fmin(mc_job_weight_below(job, multipliers[point]), weight_of_point(grid, point));
        certificate->points[certificate->count] = listed;
        certificate->count += listed.weight > 0;
    }
}

McCertificate
mc_certificate(McContext *context, const McRequest *request, int64_t m)
{
    McJob job;

    if (m < 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "m must not be negative, but is %lld",
                (long long) m);
    if (request->points.extents)
        mc_fail(context, MC_FAULT_ARGUMENT, "Collect the points without a cell_size.",
                "cannot make a certificate for points that were merged into cells");
    mc_job_start(&job, context, request, (McScreening){.shapes = INT64_MAX, .unreachable = false});

    McSolver *solver = mc_job_solver(&job, (size_t) MC_MIN(m, INT32_MAX));
    Best best = {.bound = job.problem.grid->total};

    if (best.bound > 0)
        find_multipliers(solver, (size_t) m, job.goal, &best);

    /* Rounding up can overflow, and no shape holds more than there is. */
    McCertificate certificate = {
        .price = fmin(mc_job_weight_above(&job, best.price), request->points.total_weight)};

    list_multipliers(&job, best.multipliers, &certificate);
    certificate.proof =
        mc_job_judge(&job, solver->ledger.covered[solver->ledger.most], best.bound, NULL);
    mc_release(context, best.multipliers);
    mc_job_finish(&job, solver);
    return certificate;
}
