/*
 * bounds.c
 *    The bound, the column list and branching, each by itself against the exact solver.
 */
#include "check.h"
#include "instance.h"
#include "proof/listed/reduction.h"
#include "solve/exact/exact.h"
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
    if (stage->record->most > 0)
        return true;
    stage_close(stage);
    return false;
}

/* The proof must not depend on the multipliers being good, or even between 0 and 1. */
static void
any_multipliers_give_valid_bounds(Instance *instance)
{
    double fractions[OPTIMUM_MOST_POINTS];
    Stage stage;

    if (!open_instance(&stage, instance))
        return;

    const McLevel *exact = &stage.grid->exact;
    McRecord *record = stage.record;
    McMultipliers *multipliers = mc_multipliers_create(stage.problem, exact);
    int64_t price =
        (int64_t) ((double) stage.grid->weight.active * random_real(&instance->random, 0, 0.3));
    McPricing pricing = {price,
                         {.floor = price + price / 8, .tolerance = 0.05},
                         NULL,
                         random_integer(&instance->random, 0, 3)};

    for (size_t i = 0; i < exact->count; i++)
        fractions[i] = random_real(&instance->random, -0.2, 1.2);
    for (uint32_t cell = 0; cell < stage.grid->active; cell++)
        mc_multipliers_set(multipliers, cell, exact, fractions + exact->starts[cell]);
    CHECK(mc_multipliers_price(multipliers, &pricing));
    (void) mc_multipliers_bound(multipliers, 1, record);
    for (size_t m = 1; m <= MC_MIN(record->most, 4); m++)
        CHECK(stage_weight(&stage, record->bounds[m]) >=
              optimum(&coverable, (int64_t) m) * (1 - ROUNDING));
    mc_multipliers_destroy(multipliers);
    stage_close(&stage);
}

/* With no placement to start from, and a column list that must hold exactly the maximal sets. */
static void
branching_alone_finds_the_optimum(Instance *instance)
{
    McExact exact = {0};
    Stage stage;

    for (size_t i = 0; i < instance->request.points.count; i++)
        instance->points[i].weight += instance->points[i].weight == 0;
    use_points(instance, instance->points, instance->request.points.count);
    if (!open_instance(&stage, instance))
        return;

    size_t m = MC_MIN((size_t) instance->m, stage.record->most);
    McAim aim = {stage.problem, stage.record, stage.call.levels, m, mc_goal(0, 0), 0};
    double best = optimum(&coverable, instance->m);

    if (CHECK(mc_exact_step(&exact, &aim, NULL, BRANCHING_WORK) == MC_EXHAUSTED))
    {
        McSets *maximal = mc_sets_presolve(exact.list->sets);

        CHECK_THAT(maximal->matrix.column_count == coverable.count, "%zu columns, %zu sets",
                   maximal->matrix.column_count, coverable.count);
        mc_sets_destroy(maximal);
    }
    CHECK(stage_weight(&stage, stage.record->covered[m]) >= best * (1 - ROUNDING));
    CHECK(fabs(stage_weight(&stage, stage.record->bounds[m]) - best) <= ROUNDING * best);
    mc_exact_release(&exact);
    stage_close(&stage);
}

/* Steps that suit a weight of a million must not freeze the multipliers of a millionth beside it.
 */
static void
branching_copes_with_any_range_of_weights(Instance *instance)
{
    for (size_t i = 0; i < instance->request.points.count; i++)
        instance->points[i].weight = pow(10, random_real(&instance->random, -6, 6));
    instance->m = 6;
    branching_alone_finds_the_optimum(instance);
}

int
main(void)
{
    RUN_PROPERTY(any_multipliers_give_valid_bounds, 150);
    RUN_PROPERTY(branching_alone_finds_the_optimum, 300);
    RUN_PROPERTY(branching_copes_with_any_range_of_weights, 200);
    return check_finish();
}
