/*
 * search.c
 *    The table of steps for listed sets, and what they share.
 */
#include "sets/search.h"

#include "proof/listed/covering.h"
#include "proof/listed/reduction.h"
#include "sets/attempt.h"
#include "sets/greedy.h"

/* Presolve costs about this much a run. Below the second figure that is nothing. */
#define PRESOLVE_WORK_A_RUN 100
#define CHEAP_PRESOLVE 10000000

/* With a narrower gap than this, presolve will be needed. */
#define PRESOLVING_GAP 2e-3

/* Rounds before the amounts are worth rounding, and before branching starts in any case. */
#define ROUNDS_BEFORE_OTHERS 4
#define ROUNDS_BEFORE_BRANCHING 30

/* The LP has settled once its own gap is this part of its distance from the goal, or of the goal.
 */
#define SETTLED_FRACTION 0.1
#define SETTLED_ABSOLUTE 1e-6

/* Branching seldom ends while so many columns survive, and the LP is so many sites past the goal.
 */
#define SURVIVORS_MOST 0.6
#define SITES_BEYOND_MOST 1.0

/* Branching's first allowance: enough for most small problems, and a few nodes of a large one. */
#define FIRST_BRANCHING_WORK 2000000
#define BRANCHING_WORK_A_RUN 200

struct McSetSearch
{
    McScheduler scheduler;
    McContext *context;
    McRecord *record;
    const McTerms *terms;
    McSets *presolved; /* NULL until that is worth its cost */
    McSetRelaxation *relaxation;
    McAttempts attempts;
    double margin;      /* of the greedy choice */
    double surviving;   /* the fraction of the columns that reduced costs last left for branching */
    uint64_t allowance; /* of the last branching */

    /* What is asked. Where something is to be spent, the milestone's gap is eps. */
    McGoal milestone, wanted;
    int64_t known;
    McLimits limits;
    size_t started_for; /* the limit on m that the incumbent is for */

    /* What the steps work towards. Where something is to be spent, each has its own limits. */
    McLimits dual, primal;
    McSetAim branching;
};

static const McSets *
sets_of(const McSetSearch *search)
{
    return search->presolved ? search->presolved : search->record->sets;
}

/* Presolve reads every pair many times, so it waits until the search has cost as much. */
static bool
presolve_is_ready(const McScheduler *scheduler)
{
    const McSetSearch *search = (const McSetSearch *) scheduler;
    const McSets *root = search->record->sets;

    return !search->presolved && (search->milestone.gap < PRESOLVING_GAP ||
                                  scheduler->searched + CHEAP_PRESOLVE >=
                                      PRESOLVE_WORK_A_RUN * (root->matrix.run_count + root->rows));
}

enum
{
    DUAL_ROW = 2
};

static void
presolve(McScheduler *scheduler)
{
    McSetSearch *search = (McSetSearch *) scheduler;

    search->presolved = mc_sets_presolve(search->record->sets);
    mc_note_use(search->context, MC_SET_PRESOLVE);
    mc_relaxation_destroy(search->relaxation);
    search->relaxation = NULL;
    scheduler->charged[DUAL_ROW] = 0;
}

static bool
greedy_is_ready(const McScheduler *scheduler)
{
    const McSetSearch *search = (const McSetSearch *) scheduler;

    return search->started_for != search->limits.m;
}

/* Greedy for the cost can waste most of a budget on one cheap site, so both ways are tried. */
static void
run_greedy(McScheduler *scheduler)
{
    McSetSearch *search = (McSetSearch *) scheduler;
    McRecord *record = search->record;
    bool spending = record->objective != MC_MOST_WEIGHT, budgeted = search->limits.budget < MC_HUGE;
    McChoice choice = {0};

    search->attempts.covered = search->attempts.count = 0;
    for (int by_cost = !budgeted; by_cost < 2; by_cost++)
    {
        mc_choice_copy(search->context, &choice, search->attempts.incumbent.sites,
                       budgeted ? 0 : search->attempts.incumbent.count);
        search->margin = mc_sets_greedy(sets_of(search), search->limits,
                                        spending ? record->target.weight : MC_HUGE,
                                        by_cost && (budgeted || spending), NULL, &choice);
        mc_attempts_offer(&search->attempts, record, &choice);
    }
    mc_release(search->context, choice.sites);
    search->started_for = search->limits.m;
    search->allowance = 0;
    mc_schedule_afresh(scheduler);
}

/* The multipliers are the weights that none, half and all of the greedy sites leave. */
static void
bound_by_gains(McScheduler *scheduler)
{
    McSetSearch *search = (McSetSearch *) scheduler;
    const McSets *root = search->record->sets;
    const McChoice *choice = &search->attempts.incumbent;
    McSetBound *bound = mc_set_bound_create(root);
    double *fractions = MC_NEW(search->context, double, root->rows);
    McCovering covering = mc_covering_create(root);

    for (size_t half = 0, done = 0; half <= 2; half++)
    {
        for (; done < choice->count * half / 2; done++)
            (void) mc_covering_gain(&covering, &root->matrix.columns[choice->sites[done]], true);
        for (size_t row = 0; row < root->rows; row++)
            fractions[row] = row < covering.from[covering.last[row]];
        mc_set_bound_load(bound, fractions);
        (void) mc_set_bound_record(bound, search->limits, search->record);
    }
    mc_release(search->context, fractions);
    mc_covering_release(&covering);
    mc_set_bound_destroy(bound);
}

static bool
has_amounts(const McScheduler *scheduler)
{
    const McSetRelaxation *relaxation = ((const McSetSearch *) scheduler)->relaxation;

    return relaxation && relaxation->rounds >= ROUNDS_BEFORE_OTHERS;
}

/* By about how much the LP would beat the goal, within the limits that are to be ruled out. */
static double
excess_of(const McSetSearch *search)
{
    const McMaster *prices = &search->relaxation->prices;
    McLimits limits = search->branching.limits;

    return prices->lp.value + prices->price * ((double) limits.m - (double) search->dual.m) +
           prices->cost_price * (double) (limits.budget - search->dual.budget) -
           (double) mc_set_aim_need(&search->branching, 0);
}

static bool
is_settled(const McSetSearch *search)
{
    double spread = fabs((double) search->relaxation->bound - search->relaxation->prices.lp.value);

    return spread < SETTLED_FRACTION * fabs(excess_of(search)) ||
           spread < SETTLED_ABSOLUTE * (double) mc_set_aim_need(&search->branching, 0);
}

static uint64_t
dual_price(const McScheduler *scheduler)
{
    const McSetSearch *search = (const McSetSearch *) scheduler;

    if (!has_amounts(scheduler))
        return MC_PRICE_LIKELY / 2;
    return is_settled(search) && excess_of(search) > 0 ? MC_PRICE_REMOTE / 2 : MC_PRICE_LIKELY;
}

static void
run_dual(McScheduler *scheduler)
{
    McSetSearch *search = (McSetSearch *) scheduler;

    if (!search->relaxation)
        search->relaxation =
            mc_relaxation_create(sets_of(search), &search->attempts.incumbent, search->margin);
    mc_relaxation_round(search->relaxation, search->dual, search->record);
}

static uint64_t
primal_price(const McScheduler *scheduler)
{
    return excess_of((const McSetSearch *) scheduler) > 0 ? MC_PRICE_LIKELY : MC_PRICE_POSSIBLE;
}

static void
run_primal(McScheduler *scheduler)
{
    McSetSearch *search = (McSetSearch *) scheduler;

    mc_attempt(&search->attempts, search->record, search->relaxation, search->primal);
}

static bool
branching_is_ready(const McScheduler *scheduler)
{
    const McSetSearch *search = (const McSetSearch *) scheduler;

    return has_amounts(scheduler) && search->presolved &&
           (is_settled(search) || search->relaxation->rounds >= ROUNDS_BEFORE_BRANCHING);
}

static uint64_t
branching_price(const McScheduler *scheduler)
{
    const McSetSearch *search = (const McSetSearch *) scheduler;
    const McChoice *incumbent = &search->attempts.incumbent;
    double charges = 0;

    for (size_t i = 0; i < incumbent->count; i++)
        charges += mc_master_charge(&search->relaxation->prices, incumbent->sites[i]);
    return search->surviving > SURVIVORS_MOST &&
                   excess_of(search) >
                       SITES_BEYOND_MOST * charges / fmax((double) incumbent->count, 1)
               ? MC_PRICE_REMOTE
               : MC_PRICE_POSSIBLE;
}

static void
run_branching(McScheduler *scheduler)
{
    McSetSearch *search = (McSetSearch *) scheduler;
    McSetAim aim = search->branching;
    McSets *fixed =
        mc_set_bound_fix(search->relaxation->priced, aim.limits, mc_set_aim_need(&aim, 0));
    McMaster master = mc_relaxation_master(search->relaxation, fixed);
    uint64_t work = mc_next_allowance(
        &search->allowance, FIRST_BRANCHING_WORK + BRANCHING_WORK_A_RUN * fixed->matrix.run_count);
    McChoice found = {0};

    search->surviving =
        (double) fixed->matrix.column_count / (double) sets_of(search)->matrix.column_count;
    (void) mc_branch(search->record, fixed, mc_master_guide(&master), aim,
                     search->context->work + work, &found);
    if (found.count > 0)
        mc_attempts_offer(&search->attempts, search->record, &found);
    mc_release(search->context, found.sites);
    mc_master_release(&master);
    mc_sets_destroy(fixed);
}

static McStatus
review_most(McSetSearch *search)
{
    const McRecord *record = search->record;
    size_t entry = MC_MIN(search->limits.m, record->most);
    int64_t known = MC_MAX(search->known, record->covered[entry]);

    search->dual = search->primal = search->limits;
    search->branching = (McSetAim){search->limits, search->milestone, known, MC_HUGE};
    return record->bounds[entry] <= MC_MAX(mc_set_aim_need(&search->branching, 0),
                                           mc_goal_bound(search->wanted, known))
               ? MC_MET
               : MC_OPEN;
}

/* The bound is sought at the least spending that is still possible, a choice just below the best
 * so far, and branching rules out what would be enough for the proof. */
static McStatus
review_least(McSetSearch *search)
{
    const McRecord *record = search->record;
    const McModel *model = record->sets->model;
    int64_t needed = mc_record_needed(record, search->milestone.gap), unit = model->cost_divisor;

    if (record->least >= needed)
        return MC_MET;
    search->dual = mc_limits_spending(model, record->least);
    search->primal = mc_limits_spending(
        model, MC_MIN(record->spent - unit, mc_least_needed(record->spent, 0) - 1));
    search->branching = (McSetAim){mc_limits_spending(model, (needed - 1) - (needed - 1) % unit),
                                   mc_goal_under(search->milestone, record->target.weight - 1),
                                   record->target.weight - 1, record->target.weight};
    return MC_OPEN;
}

static McStatus
review(McScheduler *scheduler)
{
    McSetSearch *search = (McSetSearch *) scheduler;

    return search->record->objective == MC_MOST_WEIGHT ? review_most(search) : review_least(search);
}

static McReading
read_record(const McScheduler *scheduler)
{
    const McSetSearch *search = (const McSetSearch *) scheduler;
    const McRecord *record = search->record;
    size_t m =
        record->objective == MC_MOST_WEIGHT ? search->limits.m : search->attempts.incumbent.count;

    /* A cover's weights are its own, so it reports only that everything is covered. */
    if (record->sets->model->requirement == MC_REQUIRE_ALL)
        return (McReading){search->terms->total, search->terms->total};
    return mc_read_entry(record, search->terms, MC_MIN(m, record->most));
}

static const McStepRow *const steps[] = {
    &(McStepRow){MC_STEP_PRESOLVE, presolve_is_ready, mc_price_free, presolve},
    &(McStepRow){MC_STEP_GREEDY, greedy_is_ready, mc_price_free, run_greedy},
    [DUAL_ROW] = &(McStepRow){MC_STEP_DUAL, mc_always_ready, dual_price, run_dual},
    &(McStepRow){MC_STEP_PRIMAL, has_amounts, primal_price, run_primal},
    &(McStepRow){MC_STEP_BRANCHING, branching_is_ready, branching_price, run_branching}};

static const McStepTable table = {steps, sizeof steps / sizeof(McStepRow *), review, read_record};

McSetSearch *
mc_set_search_create(McRecord *record, const McTerms *terms)
{
    McSetSearch *search = MC_NEW(record->context, McSetSearch, 1);

    *search = (McSetSearch){.scheduler = {record->context, &table, .reports = terms != NULL},
                            .context = record->context,
                            .record = record,
                            .terms = terms,
                            .limits = mc_model_limits(record->sets->model, record->most)};
    return search;
}

void
mc_set_search_destroy(McSetSearch *search)
{
    if (!search)
        return;
    mc_relaxation_destroy(search->relaxation);
    mc_sets_destroy(search->presolved);
    mc_release(search->context, search->attempts.incumbent.sites);
    mc_release(search->context, search);
}

void
mc_set_search_start(McSetSearch *search)
{
    mc_schedule_now(&search->scheduler, MC_STEP_GREEDY, run_greedy);
    mc_schedule_now(&search->scheduler, MC_STEP_GAIN_BOUND, bound_by_gains);
}

McStatus
mc_set_search_most(McSetSearch *search, size_t m, McGoal milestone, McGoal wanted, int64_t known,
                   uint64_t deadline)
{
    search->limits = mc_model_limits(search->record->sets->model, m);
    search->milestone = milestone;
    search->wanted = wanted;
    search->known = known;
    return mc_schedule(&search->scheduler, deadline);
}

McStatus
mc_set_search_least(McSetSearch *search, double eps, uint64_t deadline)
{
    search->milestone = (McGoal){.gap = eps};
    return mc_schedule(&search->scheduler, deadline);
}

void
mc_set_search_cap(McSetSearch *search, McRecord *record)
{
    if (search->relaxation)
        (void) mc_set_bound_record(search->relaxation->priced,
                                   (McLimits){record->most, record->budget}, record);
}

const McChoice *
mc_set_search_choice(const McSetSearch *search)
{
    return &search->attempts.incumbent;
}

bool
mc_sets_branch(McRecord *record, McSetAim aim, const double *fractions, double price, uint64_t work,
               McChoice *found)
{
    McSets *sets = mc_sets_presolve(record->sets);
    McMaster master = mc_master_for(sets);

    master.price = price;
    if (fractions)
        mc_master_inherit(&master, sets, record->sets, fractions);
    else
        mc_master_warm_start(&master);

    bool complete =
        mc_branch(record, sets, mc_master_guide(&master), aim, sets->context->work + work, found);

    mc_master_release(&master);
    mc_sets_destroy(sets);
    return complete;
}
