/*
 * stage_bound.c
 *    The bound, the catalog and branching, each by itself against the exact solver.
 */
#include "check.h"
#include "instance.h"
#include "solve/branch.h"
#include "stage.h"

#define ROUNDING 1e-9

/* The default budget for a small input. */
#define BRANCHING_WORK 5000000000

static Coverable coverable;

/* Returns false for an instance without weight. */
static bool
open_instance(Stage *stage, const Instance *instance)
{
    coverable_find(&coverable, &instance->request, OPTIMUM_TIE);
    stage_open(stage, &instance->request, OPTIMUM_MOST_POINTS);
    if (stage->solver->ledger.most > 0)
        return true;
    stage_close(stage);
    return false;
}

/* The proof must not depend on the shares being good, or even between 0 and 1. */
static void
any_shares_give_valid_bounds(Instance *instance)
{
    double shares[OPTIMUM_MOST_POINTS];
    Stage stage;

    if (!open_instance(&stage, instance))
        return;

    const McLevel *exact = &stage.grid->exact;
    McLedger *ledger = &stage.solver->ledger;
    McAsking asking = mc_asking_create(stage.problem, exact);
    int64_t price = (int64_t) ((double) stage.grid->total * random_real(&instance->random, 0, 0.3));
    McPricing pricing = {price,
                         {.floor = price + price / 8, .tolerance = 0.05},
                         NULL,
                         random_integer(&instance->random, 0, 3)};

    for (size_t i = 0; i < exact->count; i++)
        shares[i] = random_real(&instance->random, -0.2, 1.2);
    for (uint32_t cell = 0; cell < stage.grid->awake; cell++)
        mc_asking_set(&asking, cell, exact, shares + exact->starts[cell]);
    CHECK(mc_asking_price(&asking, &pricing));
    (void) mc_asking_bound(&asking, 1, ledger);
    for (size_t m = 1; m <= MC_MIN(ledger->most, 4); m++)
        CHECK(stage_weight(&stage, ledger->bounds[m]) >=
              optimum(&coverable, (int64_t) m) * (1 - ROUNDING));
    mc_asking_release(&asking);
    stage_close(&stage);
}

/* With no placement to start from, and a catalog that must hold exactly the maximal sets. */
static void
branching_alone_finds_the_optimum(Instance *instance)
{
    McCatalog catalog;
    Stage stage;

    for (size_t i = 0; i < instance->request.points.count; i++)
        instance->points[i].weight += instance->points[i].weight == 0;
    use_points(instance, instance->points, instance->request.points.count);
    if (!open_instance(&stage, instance))
        return;

    McWeighing weighing = stage_weighing(&stage, &stage.grid->exact);
    McBranching branching = {
        .m = (size_t) instance->m, .goal = mc_goal(0, 0), .deadline = BRANCHING_WORK};
    double best = optimum(&coverable, instance->m);

    if (CHECK(mc_catalog_create(stage.problem, &weighing, 0, UINT64_MAX / 4, &catalog)))
    {
        CHECK_THAT(catalog.program.column_count == coverable.count, "%zu columns, %zu sets",
                   catalog.program.column_count, coverable.count);
        mc_branch(&catalog, stage.grid, &branching);
        CHECK(branching.complete && branching.sites.count <= branching.m);
        CHECK(stage_covered(&stage, branching.sites.sites, branching.sites.count) >=
              best * (1 - ROUNDING));
        CHECK(fabs(stage_weight(&stage, branching.bound) - best) <= ROUNDING * best);
        mc_release(stage.context, branching.sites.sites);
        mc_catalog_release(&catalog);
    }
    stage_close(&stage);
}

/* Steps that suit a weight of a million must not freeze the shares of a millionth beside it. */
static void
branching_copes_with_any_range_of_weights(Instance *instance)
{
    for (size_t i = 0; i < instance->request.points.count; i++)
        instance->points[i].weight = pow(10, random_real(&instance->random, -6, 6));
    instance->m = 6;
    branching_alone_finds_the_optimum(instance);
}

/* Three points and the three pairs of them: one and a half shapes cover all, in halves. */
static void
test_the_program_converges(void)
{
    const int64_t weights[] = {1000, 1000, 1000};
    TestHost host;

    host_open(&host);

    McProgram program = {.context = &host.context};

    mc_program_add_points(&program, weights, 3);
    for (uint32_t left_out = 0; left_out < 3; left_out++)
    {
        mc_program_add_column(&program, left_out)->amount = left_out == 0;
        mc_program_add_bits(&program, 0, 7 ^ (1U << left_out));
    }
    for (int restart = 0; restart < 30; restart++)
        mc_program_iterate(&program, 3, 1.5, 40);
    CHECK(fabs(program.primal - 3000) < 1e-3 && fabs(program.columns[1].amount - 0.5) < 1e-6);
    CHECK(fabs(program.unasked + 1.5 * program.price - 3000) < 1e-3);
    mc_program_release(&program);
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN_PROPERTY(any_shares_give_valid_bounds, 150);
    RUN_PROPERTY(branching_alone_finds_the_optimum, 300);
    RUN_PROPERTY(branching_copes_with_any_range_of_weights, 200);
    RUN(test_the_program_converges);
    return check_finish();
}
