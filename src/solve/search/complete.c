/*
 * complete.c
 *    When to take the steps that close any gap, given the work: listing, dividing and branching.
 */
#include "solve/search/steps.h"

/* With a narrower gap than this the relaxation's own usually decides, so branching starts early. */
#define NARROW_GAP 2e-3

/* These steps look at every point, so they wait until the search has cost about as much. */
#define WORK_A_POINT 2000
#define CHEAP_WORK 100000000

/* Their first allowance: enough for most tiny problems, and for a look at each point. */
#define FIRST_ALLOWANCE 4000000
#define FIRST_ALLOWANCE_A_POINT 1000

/* Rounds of column generation before it has stalled, and before candidates are listed. */
#define ROUNDS_BEFORE_COMPLETE 24
#define ROUNDS_BEFORE_LISTING 8

void
mc_complete_start(McShapeSearch *search)
{
    const McAim *aim = &search->aim;

    search->complete.divisible = true;
    if (mc_allowed_is_list(&aim->problem->oracle->allowed) && !mc_aim_has_extents(aim) &&
        !mc_aim_is_tiny(aim) && !mc_aim_is_spaced(aim) &&
        mc_wants(aim->problem->context, MC_CANDIDATE_LIST, true))
        search->complete.listing_work = 1 + mc_listing_work(aim->problem);
}

void
mc_complete_release(McComplete *complete)
{
    mc_exact_release(&complete->exact);
    mc_decomposition_destroy(complete->components);
    mc_decomposition_destroy(complete->grids);
}

static size_t
points_of(const McShapeSearch *search)
{
    return search->aim.problem->grid->exact.count;
}

static bool
is_narrow(const McShapeSearch *search)
{
    return mc_aim_gap(&search->aim) < NARROW_GAP;
}

static bool
is_affordable(const McShapeSearch *search)
{
    uint64_t patience = is_narrow(search) || mc_is_short_of_weight(search) ? 1 : PATIENCE;

    return search->aim.searched + CHEAP_WORK >= patience * WORK_A_POINT * points_of(search);
}

/* Listed candidates have a whole search of their own, which does all that the other steps do. */
static bool
prefers_list(const McShapeSearch *search)
{
    const McComplete *complete = &search->complete;

    return complete->exact.search ||
           (complete->listing_work > 0 && complete->allowance == 0 &&
            search->aim.searched + CHEAP_WORK >= complete->listing_work &&
            (is_narrow(search) || search->dual.rounds >= ROUNDS_BEFORE_LISTING));
}

bool
mc_complete_is_urgent(const McShapeSearch *search)
{
    return mc_aim_is_tiny(&search->aim) || prefers_list(search) || search->complete.due ||
           (is_narrow(search) && is_affordable(search) && !search->complete.divided);
}

bool
mc_complete_is_worthwhile(const McShapeSearch *search)
{
    return is_affordable(search) &&
           search->dual.rounds >= ROUNDS_BEFORE_COMPLETE / (is_narrow(search) ? 4 : 1);
}

/* The shifted grids share the work with whichever other method is in use. */
static uint64_t
price(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);
    uint64_t own = search->focus == MC_FOCUS_COMPLETE ? MC_PRICE_LIKELY : MC_PRICE_UNLIKELY;

    return (is_narrow(search) ? 1 : own) * (search->complete.grids ? 2 : 1) *
           mc_hunt_factor(search);
}

static uint64_t
next_allowance(McShapeSearch *search, uint64_t *allowance, uint64_t extra)
{
    search->complete.due = false;
    return mc_next_allowance(allowance,
                             FIRST_ALLOWANCE + FIRST_ALLOWANCE_A_POINT * points_of(search) + extra);
}

/* When a method ends whose placement may not keep the rules, the search goes on without it. */
void
mc_complete_conclude(McShapeSearch *search, McStatus status, bool heeds_spacing)
{
    const McAllowed *allowed = &search->aim.problem->oracle->allowed;
    bool may_break = mc_allowed_is_list(allowed) ? mc_aim_is_spaced(&search->aim) && !heeds_spacing
                                                 : allowed->rules != NULL;

    if (status == MC_EXHAUSTED && may_break && (!search->by_paper || search->aim.m == 1))
        search->complete.relaxed = true;
    else
        search->status = status;
}

static bool
listed_is_ready(const McScheduler *scheduler)
{
    return MC_SEARCH(scheduler)->focus & MC_FOCUS_COMPLETE && prefers_list(MC_SEARCH(scheduler));
}

static void
run_listed(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    McComplete *complete = &search->complete;

    search->status =
        mc_listed_step(&complete->exact, &search->aim,
                       next_allowance(search, &complete->allowance, 4 * complete->listing_work));
}

/* Keeps whichever decomposition really divides the points. Only the whole is cut by grids. */
static void
divide(McShapeSearch *search)
{
    McComplete *complete = &search->complete;
    bool cut = search->terms && mc_wants(search->scheduler.context, MC_SHIFTED_GRIDS, true);
    McDecomposition *decomposition =
        mc_decomposition_create(search->aim.record, cut ? search->aim.goal.gap : 0, search->parts);

    if (mc_decomposition_plan(decomposition)->side > 0)
    {
        complete->grids = decomposition;
        decomposition = mc_decomposition_create(search->aim.record, 0, search->parts);
    }
    if (!complete->components && mc_decomposition_plan(decomposition)->component_count > 1)
        complete->components = decomposition;
    else
        mc_decomposition_destroy(decomposition);
}

void
mc_complete_regrid(McShapeSearch *search)
{
    if (!search->complete.grids)
        return;
    mc_decomposition_destroy(search->complete.grids);
    search->complete.grids = NULL;
    divide(search);
}

static bool
components_are_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return search->focus & MC_FOCUS_COMPLETE && search->complete.components &&
           !search->complete.relaxed && (!prefers_list(search) || is_narrow(search));
}

static void
run_components(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    uint64_t work = next_allowance(search, &search->complete.allowance, 0);

    mc_complete_conclude(search,
                         mc_decomposition_step(search->complete.components, &search->aim,
                                               scheduler->context->work + work),
                         false);
}

static bool
branching_is_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return search->focus & MC_FOCUS_COMPLETE && search->complete.divided && !prefers_list(search) &&
           !components_are_ready(scheduler) &&
           (search->dual.pool || points_of(search) <= 4 * TINY_POINTS ||
            mc_aim_is_tiny(&search->aim));
}

static void
run_branching(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    uint64_t work = next_allowance(search, &search->complete.allowance, 0);

    mc_complete_conclude(
        search, mc_exact_step(&search->complete.exact, &search->aim, search->dual.pool, work),
        true);
}

static bool
dividing_is_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return search->focus & MC_FOCUS_COMPLETE && !search->complete.divided &&
           (!prefers_list(search) || search->complete.exact.search);
}

static void
run_dividing(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);

    if (search->complete.divisible &&
        mc_wants(scheduler->context, MC_COMPONENTS, points_of(search) > TINY_POINTS))
        divide(search);
    search->complete.divided = true;
    search->complete.due = components_are_ready(scheduler) || branching_is_ready(scheduler);
}

static bool
shifting_is_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return search->focus == MC_FOCUS_PAPER ||
           (search->focus & MC_FOCUS_COMPLETE && search->complete.grids && !prefers_list(search) &&
            !search->complete.relaxed);
}

static void
run_shifting(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    McComplete *complete = &search->complete;
    uint64_t work = next_allowance(search, &complete->grids_allowance, 0);

    if (!complete->grids)
        complete->grids =
            mc_decomposition_create(search->aim.record, search->aim.goal.gap, search->parts);
    mc_complete_conclude(
        search,
        mc_decomposition_step(complete->grids, &search->aim, scheduler->context->work + work),
        false);
}

const McStepRow mc_listed_row = {MC_STEP_LISTED, listed_is_ready, price, run_listed};
const McStepRow mc_dividing_row = {MC_STEP_PRESOLVE, dividing_is_ready, price, run_dividing};
const McStepRow mc_components_row = {MC_STEP_COMPONENTS, components_are_ready, price,
                                     run_components};
const McStepRow mc_branching_row = {MC_STEP_BRANCHING, branching_is_ready, price, run_branching};
const McStepRow mc_shifting_row = {MC_STEP_SHIFTING, shifting_is_ready, price, run_shifting};
