/*
 * ruled.c
 *    What the search adds under rules: the bound that heeds a spacing, and knowing when to stop.
 *
 * The complete methods ignore the spacing between free centres, so such a search may have no way
 * to close its gap. It ends once neither the bound nor the placement has gained much of what is
 * missing, though each has been given several times the work that it had before.
 */
#include "solve/search/search.h"
#include "solve/search/steps.h"

/* Attempts at a placement before the spacing, and not the placement, is blamed for the gap. */
#define ATTEMPTS_BEFORE_CLIQUES 2

/* The relaxation's value is first noted at this round, and then at half as many again each time. */
#define FIRST_CHECK 12

/* If its error falls as 1 / rounds, it is then within twice its last change of its limit. */
#define CHANGES_TO_COME 2

/* On a coarser sketch, the sketch may be what keeps it up. */
#define SETTLED_DEPTH 5

/* The least attempts once the bound can fall no further: with a spacing, and with regions only. */
#define ATTEMPTS_WITH_SPACING 16
#define ATTEMPTS_WITH_REGIONS 2

/* So many must follow the last one that gained this part of what was missing. */
#define IDLE_ATTEMPTS 5
#define GAIN_PART 0.1

/* Without the spacing, the relaxation is seldom this much above the best placement. */
#define USUAL_GAP 0.02

void
mc_ruled_retarget(McRuled *ruled, bool close_by)
{
    mc_dual_retarget(&ruled->dual, close_by);
    *ruled = (McRuled){.dual = ruled->dual};
}

/* A part of the points leaves the spacing to the whole. */
static bool
has_clique_rows(const McShapeSearch *search)
{
    return mc_aim_is_spaced(&search->aim) && search->terms && search->aim.m > 1 &&
           mc_wants(search->scheduler.context, MC_CLIQUE_ROWS, true);
}

static bool
bound_has_settled(const McShapeSearch *search)
{
    return !has_clique_rows(search) || search->ruled.lowest > (double) mc_aim_need(&search->aim);
}

static bool
is_ready(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);

    return search->focus & MC_FOCUS_PRIMAL && !bound_has_settled(search) &&
           !mc_hunt_only_places(search) &&
           (search->primal.attempts >= ATTEMPTS_BEFORE_CLIQUES ||
            mc_is_forced(scheduler->context, MC_CLIQUE_ROWS));
}

/* While the bound without cliques may yet do, it is the cheaper one. */
static uint64_t
price(const McScheduler *scheduler)
{
    const McShapeSearch *search = MC_SEARCH(scheduler);
    bool needed = search->complete.relaxed || mc_pool_is_over(search->dual.pool, &search->aim);

    return (needed ? MC_PRICE_LIKELY : MC_PRICE_UNLIKELY) * mc_hunt_factor(search);
}

/* Sets how low the bound may yet come. If that is not low enough, it is certified as it is. */
static void
check_progress(McShapeSearch *search)
{
    McRuled *ruled = &search->ruled;
    const McColumnPool *pool = ruled->dual.pool;
    const McLevel *level = pool->multipliers->level;
    double value = pool->master.lp.value;

    /* The search does not stop while the bound is far above the value, so that it leaves a good
     * one. */
    ruled->lowest =
        value - fmax(CHANGES_TO_COME * fabs(ruled->checked - value), (ruled->best - value) / 2);
    ruled->checked = value;
    if (!bound_has_settled(search) || level->kind == MC_LEVEL_EXACT)
        return;
    if (level->depth >= SETTLED_DEPTH)
        mc_dual_certify_anyway(&ruled->dual, &search->aim);
    else
    {
        mc_dual_refine(&ruled->dual, &search->aim);
        ruled->lowest = 0;
    }
}

static void
run(McScheduler *scheduler)
{
    McShapeSearch *search = MC_SEARCH(scheduler);
    McRuled *ruled = &search->ruled;

    mc_note_use(scheduler->context, MC_CLIQUE_ROWS);
    ruled->dual.heeds_spacing = true;
    mc_dual_step(&ruled->dual, &search->aim);
    ruled->best = fmin(ruled->rounds++ ? ruled->best : INFINITY, ruled->dual.pool->estimate);
    if (ruled->rounds >= MC_MAX(FIRST_CHECK, ruled->checked_round * 3 / 2) &&
        !mc_out_of_work(scheduler->context))
    {
        ruled->checked_round = ruled->rounds;
        check_progress(search);
    }
}

const McStepRow mc_spacing_row = {MC_STEP_SPACING, is_ready, price, run};

void
mc_ruled_note_attempt(McShapeSearch *search, int64_t need_before)
{
    int64_t bound = search->aim.record->bounds[search->aim.m];
    double missing = fmin((double) bound, search->ruled.rounds ? search->ruled.best : INFINITY) -
                     (double) need_before;

    if ((double) (mc_aim_need(&search->aim) - need_before) > fmax(GAIN_PART * missing, 0))
        search->ruled.gaining_attempt = search->primal.attempts;
}

static bool
placement_has_settled(const McShapeSearch *search)
{
    int attempts = search->primal.attempts;

    if (!mc_aim_is_spaced(&search->aim))
        return attempts >= ATTEMPTS_WITH_REGIONS;
    return attempts >= ATTEMPTS_WITH_SPACING &&
           attempts >= search->ruled.gaining_attempt + IDLE_ATTEMPTS;
}

bool
mc_ruled_is_stuck(const McShapeSearch *search)
{
    const McColumnPool *plain = search->dual.pool;

    if (mc_allowed_is_list(&search->aim.problem->oracle->allowed) ||
        !placement_has_settled(search) || !bound_has_settled(search))
        return false;
    return search->complete.relaxed ||
           (has_clique_rows(search) && plain &&
            plain->master.lp.value > (1 + USUAL_GAP) * (double) mc_aim_need(&search->aim));
}

bool
mc_search_is_crowded(const McShapeSearch *search)
{
    const McColumnPool *pool = search->ruled.dual.pool;

    return search->aim.m > 1 && pool && mc_pool_paid(pool, 0) > 0 &&
           mc_primal_touched(&search->aim) <= mc_aim_need(&search->aim);
}
