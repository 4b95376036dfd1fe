/*
 * search.c
 *    Choosing the next step, and keeping what the steps share.
 */
#include "sets/search.h"

#include "proof/listed/reduction.h"
#include "sets/attempt.h"
#include "sets/greedy.h"
#include "sets/tuning.h"

typedef enum Turn
{
    TURN_DUAL,
    TURN_PRIMAL,
    TURN_BRANCHING,
    TURN_COUNT
} Turn;

struct McSetSearch
{
    McContext *context;
    McLedger *ledger;
    const McTerms *terms;
    McSets *presolved; /* NULL until that is worth its cost */
    McSetRelaxation *relaxation;
    McAttempts attempts;
    double margin;    /* of the greedy choice */
    double surviving; /* the fraction of the columns that reduced costs last left for branching */

    size_t m; /* that the incumbent is for */
    uint64_t searched, charged[TURN_COUNT], allowance;
};

/* What the next step works towards. Each kind has its own limits when a target is to be reached. */
typedef struct Aims
{
    McLimits dual, primal;
    McSetAim branching;
} Aims;

McSetSearch *
mc_set_search_create(McLedger *ledger, const McTerms *terms)
{
    McSetSearch *search = MC_NEW(ledger->sets->context, McSetSearch, 1);

    *search = (McSetSearch){.context = ledger->sets->context, .ledger = ledger, .terms = terms};
    return search;
}

void
mc_set_search_destroy(McSetSearch *search)
{
    if (!search)
        return;
    mc_relaxation_destroy(search->relaxation);
    mc_sets_destroy(search->presolved);
    mc_attempts_release(search->context, &search->attempts);
    mc_release(search->context, search);
}

const McChoice *
mc_set_search_choice(const McSetSearch *search)
{
    return &search->attempts.incumbent;
}

void
mc_set_search_cap(McSetSearch *search, McLedger *ledger)
{
    if (search->relaxation)
        (void) mc_lagrangian_record(&search->relaxation->lagrangian,
                                    (McLimits){ledger->most, ledger->budget}, ledger);
}

static const McSets *
sets_of(const McSetSearch *search)
{
    return search->presolved ? search->presolved : search->ledger->sets;
}

static McReading
read_ledger(const McSetSearch *search)
{
    const McLedger *ledger = search->ledger;
    size_t k = ledger->target > 0 ? MC_MIN(ledger->cheapest.count, ledger->most)
                                  : MC_MIN(search->m, ledger->most);

    /* A cover's weights are its own, so it reports only that everything is covered. */
    if (search->terms && ledger->sets->cost_weight > 0)
        return (McReading){search->context->work,
                           search->context->progress_covered = search->terms->total,
                           search->terms->total};

    return mc_terms_read(search->terms, ledger->covered[k], ledger->bounds[k]);
}

static void
presolve(McSetSearch *search)
{
    McReading before = read_ledger(search);

    search->presolved = mc_sets_presolve(search->ledger->sets);
    mc_note_use(search->context, MC_SET_PRESOLVE);
    mc_relaxation_destroy(search->relaxation);
    search->relaxation = NULL;
    search->charged[TURN_DUAL] = 0;
    mc_terms_credit(search->terms, MC_STEP_PRESOLVE, before, read_ledger(search));
}

/* Greedy for the cost can waste most of a budget on one cheap site, so greedy for the gain is tried
 * too. */
void
mc_set_search_start(McSetSearch *search, McLimits limits)
{
    const McLedger *ledger = search->ledger;

    search->m = limits.m;

    McReading before = read_ledger(search);
    McChoice choice = {0};

    search->attempts.covered = 0;
    for (int by_cost = limits.budget >= MC_HUGE; by_cost < 2; by_cost++)
    {
        mc_choice_copy(search->context, &choice, search->attempts.incumbent.sites,
                       limits.budget < MC_HUGE ? 0 : search->attempts.incumbent.count);
        search->margin = mc_sets_greedy(
            sets_of(search), limits, ledger->target > 0 ? ledger->target : MC_HUGE,
            by_cost && (limits.budget < MC_HUGE || ledger->target > 0), NULL, &choice);
        mc_attempts_offer(&search->attempts, search->ledger, &choice);
    }
    mc_release(search->context, choice.sites);
    mc_terms_credit(search->terms, MC_STEP_GREEDY, before, read_ledger(search));
}

void
mc_set_search_bound_by_gains(McSetSearch *search, McLimits limits)
{
    const McSets *root = search->ledger->sets;
    const McChoice *choice = &search->attempts.incumbent;
    McReading before = read_ledger(search);
    McLagrangian lagrangian = mc_lagrangian_create(root);
    double *fractions = MC_NEW(search->context, double, root->rows);

    for (size_t row = 0; row < root->rows; row++)
        fractions[row] = 1;

    /* With none, half and all of the sites. */
    for (size_t half = 0, done = 0; half <= 2; half++)
    {
        for (; done < choice->count * half / 2; done++)
            MC_EACH_RUN(run, &root->matrix, &root->matrix.columns[choice->sites[done]])
        mc_fill(search->context, fractions + run->first, 0,
                (run->end - run->first) * sizeof *fractions);
        mc_lagrangian_load(&lagrangian, root->matrix.column_count, fractions, NULL);
        (void) mc_lagrangian_record(&lagrangian, limits, search->ledger);
    }
    mc_release(search->context, fractions);
    mc_lagrangian_release(&lagrangian);
    mc_terms_credit(search->terms, MC_STEP_GAIN_BOUND, before, read_ledger(search));
}

static void
take_dual_step(McSetSearch *search, McLimits limits)
{
    if (!search->relaxation)
        search->relaxation =
            mc_relaxation_create(sets_of(search), &search->attempts.incumbent, search->margin,
                                 search->ledger->sets->cost_weight > 0);
    mc_relaxation_round(search->relaxation, limits, search->ledger);
}

static void
take_branching_step(McSetSearch *search, McSetAim aim)
{
    McSets *fixed =
        mc_lagrangian_fix(&search->relaxation->lagrangian, aim.limits, mc_set_aim_need(&aim, 0));

    search->surviving =
        (double) fixed->matrix.column_count / (double) sets_of(search)->matrix.column_count;
    search->allowance = search->allowance
                            ? mc_capped_work(2 * search->allowance)
                            : FIRST_BRANCHING_WORK + BRANCHING_WORK_A_RUN * fixed->matrix.run_count;
    mc_attempts_branch(&search->attempts, search->ledger, search->relaxation, fixed, aim,
                       search->allowance);
    mc_sets_destroy(fixed);
}

/* What the LP takes a site of the incumbent to be worth. */
static double
typical_charge(const McSetSearch *search)
{
    const McChoice *incumbent = &search->attempts.incumbent;
    double sum = 0;

    for (size_t i = 0; i < incumbent->count; i++)
        sum += mc_master_charge(&search->relaxation->prices, incumbent->sites[i]);
    return sum / fmax((double) incumbent->count, 1);
}

/* The turn that has been charged least goes next. One that looks useless is charged more. */
static Turn
choose_turn(const McSetSearch *search, const Aims *aims, uint64_t *factor)
{
    int64_t need = mc_set_aim_need(&aims->branching, 0);
    const McSetRelaxation *relaxation = search->relaxation;
    Turn turn = TURN_DUAL;

    *factor = 1;
    if (!relaxation || relaxation->rounds < ROUNDS_BEFORE_OTHERS)
        return TURN_DUAL;

    const McMaster *prices = &relaxation->prices;
    double spread = fabs((double) relaxation->bound - prices->lp.value);

    /* About what the LP would cover within the limits that are to be ruled out. */
    double value =
        prices->lp.value +
        prices->price * ((double) aims->branching.limits.m - (double) aims->dual.m) +
        prices->cost_price * (double) (aims->branching.limits.budget - aims->dual.budget);
    bool settled = spread < SETTLED_FRACTION * fabs(value - (double) need) ||
                   spread < SETTLED_ABSOLUTE * (double) need;

    if (search->charged[TURN_PRIMAL] < search->charged[turn])
        turn = TURN_PRIMAL;
    if ((settled || relaxation->rounds >= ROUNDS_BEFORE_BRANCHING) && search->presolved &&
        search->charged[TURN_BRANCHING] < search->charged[turn])
        turn = TURN_BRANCHING;
    if (turn == TURN_DUAL)
        *factor = settled && value > (double) need ? FACTOR_USELESS / 2 : FACTOR_USEFUL;
    else if (turn == TURN_PRIMAL)
        *factor = value > (double) need ? FACTOR_USEFUL : FACTOR_DOUBTFUL;
    else
        *factor = search->surviving > HOPELESS_SURVIVORS &&
                          value - (double) need > HOPELESS_SITES * typical_charge(search)
                      ? FACTOR_USELESS
                      : FACTOR_DOUBTFUL;
    return turn;
}

static void
take_turn(McSetSearch *search, const Aims *aims)
{
    static const McStep steps[] = {MC_STEP_DUAL, MC_STEP_PRIMAL, MC_STEP_BRANCHING};
    McReading before = read_ledger(search);
    uint64_t start = search->context->work, factor;
    Turn turn = choose_turn(search, aims, &factor);

    if (turn == TURN_DUAL)
        take_dual_step(search, aims->dual);
    else if (turn == TURN_PRIMAL)
        mc_attempt(&search->attempts, search->ledger, search->relaxation, aims->primal);
    else
        take_branching_step(search, aims->branching);
    mc_work(search->context, 100);
    search->searched += search->context->work - start;
    search->charged[turn] += factor * (search->context->work - start);
    mc_terms_credit(search->terms, steps[turn], before, read_ledger(search));
}

/* Presolve reads every pair many times, so it waits until the search has cost as much, or is bound
 * to. */
static void
presolve_if_due(McSetSearch *search, double gap)
{
    const McSets *root = search->ledger->sets;

    if (!search->presolved &&
        (gap < PRESOLVING_GAP || search->searched + CHEAP_PRESOLVE >=
                                     PRESOLVE_WORK_A_RUN * (root->matrix.run_count + root->rows)))
        presolve(search);
}

bool
mc_set_search_most(McSetSearch *search, size_t m, McGoal goal, int64_t known, uint64_t deadline)
{
    const McLedger *ledger = search->ledger;
    McLimits limits = {m < ledger->sets->matrix.column_count ? m : SIZE_MAX, ledger->budget};
    size_t entry = MC_MIN(m, ledger->most);

    for (;;)
    {
        Aims aims = {
            limits, limits, {limits, goal, MC_MAX(known, ledger->covered[entry]), MC_HUGE}};

        if (ledger->bounds[entry] <= mc_set_aim_need(&aims.branching, 0))
            return true;
        if (search->context->work >= deadline || mc_out_of_work(search->context))
            return false;
        presolve_if_due(search, goal.gap);
        if (search->m == limits.m)
        {
            take_turn(search, &aims);
            continue;
        }
        mc_set_search_start(search, limits);
        search->charged[TURN_DUAL] = search->charged[TURN_PRIMAL] =
            search->charged[TURN_BRANCHING] = search->allowance = 0;
        search->attempts.count = 0;
    }
}

bool
mc_set_search_least(McSetSearch *search, double eps, uint64_t deadline)
{
    const McLedger *ledger = search->ledger;
    const McSets *root = ledger->sets;

    for (;;)
    {
        /* The verdict is on the true cost, which each site's rounding has lowered. */
        int64_t rounding = root->costs ? (int64_t) ledger->cheapest.count : 0;
        int64_t wanted = mc_least_needed(ledger->spent + rounding, eps);
        int64_t needed = MC_MIN(wanted, ledger->spent), unit = root->cost_divisor;

        if (ledger->least >= needed)
            return true;
        if (search->context->work >= deadline || mc_out_of_work(search->context))
            return false;

        McLimits refuted = mc_limits_spending(root, (needed - 1) - (needed - 1) % unit);
        Aims aims = {mc_limits_spending(root, ledger->least),
                     mc_limits_spending(
                         root, MC_MIN(ledger->spent - unit, mc_least_needed(ledger->spent, 0) - 1)),
                     {refuted, {0, 0, 0}, ledger->target - 1, ledger->target}};

        presolve_if_due(search, eps);
        take_turn(search, &aims);
    }
}

bool
mc_sets_branch(McLedger *ledger, McSetAim aim, const double *fractions, double price, uint64_t work,
               McChoice *found)
{
    McSets *sets = mc_sets_presolve(ledger->sets);
    McMaster master = mc_master_for(sets);

    master.price = price;
    if (fractions)
        mc_master_inherit(&master, sets, ledger->sets, fractions);
    else
        mc_master_warm_start(&master);

    bool complete =
        mc_branch(ledger, sets, mc_master_guide(&master), aim, sets->context->work + work, found);

    mc_master_release(&master);
    mc_sets_destroy(sets);
    return complete;
}
