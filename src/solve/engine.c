/*
 * engine.c
 *    Placing m shapes, by each of the methods.
 */
#include "solve/job.h"
#include "solve/scheme.h"

/* The first turn of the paper's scheme; each is twice the last, and its findings are kept. */
#define FIRST_TURN 10000000

/*
 * Fewer rows are sorted too quickly to risk it twice, and a smaller eps needs more than the sort.
 */
#define GUESSING_ROWS 50000
#define GUESSING_EPS 0.01

/* Annealing can strand a shape or two where they add little: up to one in so many. */
#define SHAPES_A_STRAGGLER 20

/* The classic algorithm, on the exact points, with the best of the bounds that its gains give. */
static void
place_greedily(McSolver *solver, size_t m, McGoal goal)
{
    McProblem *problem = &solver->problem;
    McLedger *ledger = &solver->ledger;
    McCover cover = mc_cover_create(problem, &problem->grid->exact, NULL, 0);
    McQuery query = {.tolerance = fmin(goal.room / 4, 0.01)};
    size_t prefix = 0;
    int64_t least = MC_HUGE;

    problem->tools->limit = UINT64_MAX;
    (void) mc_greedy_fill(&cover, m, MC_HUGE, (McCare){query.tolerance, 0});
    (void) mc_ledger_offer(ledger, problem, cover.list.sites, cover.list.count);
    mc_cover_release(&cover);

    const McSite *sites;
    size_t count = mc_ledger_sites(ledger, m, &sites);

    for (size_t k = 0; k <= count && k < m; k++)
    {
        int64_t gain = ledger->covered[k + 1] - ledger->covered[k];

        if (mc_add_times(ledger->covered[k], m, gain) < least)
        {
            least = mc_add_times(ledger->covered[k], m, gain);
            prefix = k;
            query.floor = gain;
        }
    }
    mc_certify_gains(problem, ledger, sites, prefix, query);
}

static void
place_by_shifting(McSolver *solver, size_t m, McGoal goal)
{
    McProblem *problem = &solver->problem;

    if (m > 1 && !mc_solver_done(solver))
        solver->grids = mc_scheme_create(problem, goal.room);
    for (uint64_t turn = FIRST_TURN; !mc_solver_done(solver) && !mc_tools_spent(problem->tools);
         turn = MC_MIN(2 * turn, UINT64_MAX / 1024))
    {
        if (m == 1)
            mc_single_step(solver, true);
        else
            mc_scheme_advance(solver->grids, solver, problem->context->work + turn);
        mc_solver_report(solver);
    }
}

/* Starts a job, and makes the first placement: even with no work to spare there has to be one. */
static McSolver *
start(McJob *job, McContext *context, const McRequest *request, int64_t m, bool guessing)
{
    mc_job_start(job, context, request, (McScreening){m, guessing, true});

    McSolver *solver = mc_job_solver(job, (size_t) MC_MIN(m, INT32_MAX));

    if (solver->ledger.most == 0 || request->method == MC_METHOD_GREEDY)
        return solver;
    mc_solver_aim(solver, solver->ledger.most, job->goal);
    if (solver->m == 1)
        mc_single_step(solver, request->method == MC_METHOD_SHIFTING);
    return solver;
}

/* Replaces a job whose guess was wrong by one without, and keeps what it has found. */
static McSolver *
start_again(McJob *job, McSolver *solver, int64_t m)
{
    McContext *context = job->context;
    const McRequest *request = job->request;
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &sites);
    McSite *kept = MC_NEW(context, McSite, count);
    int64_t bound = solver->m == (size_t) m ? mc_job_bound(solver, solver->m) : MC_HUGE;
    uint64_t work = context->work;

    mc_copy(context, kept, sites, count * sizeof *sites);
    mc_note_use(context, MC_RESTART);
    mc_job_finish(job, solver);
    solver = start(job, context, request, m, false);
    (void) mc_ledger_offer(&solver->ledger, &solver->problem, kept, count);
    mc_ledger_cap(&solver->ledger, solver->m, bound);
    mc_release(context, kept);
    mc_work(context, work);
    return solver;
}

/* Whether the last shapes, stragglers apart, add more than any tile that was left out. */
static bool
guess_looks_right(const McSolver *solver)
{
    const int64_t *covered = solver->ledger.covered;
    size_t last = solver->m - (solver->m + SHAPES_A_STRAGGLER / 2) / SHAPES_A_STRAGGLER;

    return covered[last] - covered[last - 1] > solver->problem.grid->overlooked;
}

/*
 * Sorting the rows is most of the cost of a large request, so it starts without the tiles that are
 * probably too light. The proof then allows for shapes in those, which costs nothing if the guess
 * was right.
 */
static McSolver *
place_automatically(McJob *job, McContext *context, const McRequest *request, int64_t m)
{
    bool guessing = !request->candidates && mc_wants(context, MC_GUESSED_TILES,
                                                     request->points.count >= GUESSING_ROWS &&
                                                         request->eps >= GUESSING_EPS);
    McSolver *solver = start(job, context, request, m, guessing);

    if (solver->m > 0 && solver->problem.grid->overlooked > 0)
    {
        mc_note_use(context, MC_GUESSED_TILES);
        if (solver->m == (size_t) m && guess_looks_right(solver))
        {
            mc_solver_run(solver, solver->m, job->goal, UINT64_MAX);
            if (!mc_ledger_proves(&solver->ledger, solver->goal, solver->m) ||
                mc_job_bound(solver, solver->m) <= mc_solver_need(solver))
                return solver;
        }
        solver = start_again(job, solver, m);
    }
    if (solver->m > 0)
        mc_solver_run(solver, solver->m, job->goal, UINT64_MAX);
    return solver;
}

McAnswer
mc_place(McContext *context, const McRequest *request, int64_t m)
{
    McJob job;

    if (m < 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "m must not be negative, but is %lld",
                (long long) m);

    McSolver *solver = request->method == MC_METHOD_AUTO
                           ? place_automatically(&job, context, request, m)
                           : start(&job, context, request, m, false);
    size_t most = solver->ledger.most;

    if (most > 0 && request->method == MC_METHOD_GREEDY)
        place_greedily(solver, most, job.goal);
    else if (most > 0 && request->method == MC_METHOD_SHIFTING)
        place_by_shifting(solver, most, job.goal);

    McAnswer answer = mc_job_answer(&job, solver, (size_t) m);

    if (request->method == MC_METHOD_GREEDY && answer.proof.verdict != MC_PROVEN)
        answer.proof.verdict = MC_NOT_TRIED;
    mc_job_finish(&job, solver);
    return answer;
}
