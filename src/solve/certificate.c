/*
 * certificate.c
 *    Seeking multipliers and a price that bound m shapes by themselves, for a checker to verify.
 *
 * The usual search runs first, to learn what the bound has to come down to. Its own bound may rest
 * on branching, on tiles that were left out or on rounding down to a whole weight, none of which a
 * checker sees. So column generation then goes on alone, and the best multipliers are kept.
 */
#include "proof/bounds/certificate.h"
#include "solve/call.h"
#include "solve/engine.h"

/* The fraction of a certificate's work that the usual search may take. */
#define CERTIFICATE_SEARCH_PART 0.5

/* Column generation has stalled when so many passes in a row close under 2% of the gap. */
#define STALLED_PASSES 6
#define PROGRESS_LEAST 0.02

/* A pass over the exact points comes after this many rounds at the latest. */
#define ROUNDS_A_PASS 8

/* A pass's tolerance is this part of what there is to spare. */
#define PART_OF_SPARE 0.5

/* Every multiplier is its point's weight, and the price is what the best single shape holds. */
static void
try_whole_weights(const McProblem *problem, McQuery query, McBestMultipliers *best)
{
    McMultipliers *multipliers = mc_multipliers_create(problem, &problem->grid->exact);
    McPricing pricing = {.query = query};
    uint64_t limit = problem->context->work_limit;

    /* There has to be a certificate, so this is never cut short. */
    problem->context->work_limit = UINT64_MAX;
    (void) mc_multipliers_price(multipliers, &pricing);
    problem->context->work_limit = limit;
    mc_certificate_consider(best, multipliers);
}

/* Runs rounds until they promise to meet the need. Returns the tolerance to certify them with. */
static double
run_rounds(McColumnPool *pool, const McAim *aim, int64_t need)
{
    double spare = 0, gap = 1;

    for (int round = 0; round < ROUNDS_A_PASS && spare <= 0; round++)
    {
        mc_pool_round(pool, aim->record, aim->m, fmin(TOLERANCE_OF_GAP * gap, TOLERANCE_MOST));

        double paid = (double) aim->m * pool->master.price + 1;

        spare = ((double) need - pool->estimate) / paid;
        gap = fabs(pool->estimate - pool->master.lp.value) / paid;
    }
    return fmin(spare > 0 ? PART_OF_SPARE * spare : TOLERANCE_OF_GAP * gap, TOLERANCE_MOST);
}

static void
generate_columns(McDual *dual, const McAim *aim, int64_t need, McBestMultipliers *best)
{
    for (int stalled = 0;
         best->bound > need && stalled < STALLED_PASSES && !mc_out_of_work(aim->problem->context);)
    {
        mc_dual_prepare(dual, aim);

        double tolerance = run_rounds(dual->pool, aim, need), before = (double) best->bound;
        McMultipliers *multipliers = mc_pool_multipliers(dual->pool, &aim->problem->grid->exact);

        if (mc_pool_price(dual->pool, multipliers, tolerance, true))
            mc_certificate_consider(best, multipliers);
        else
            mc_multipliers_destroy(multipliers);
        if (before - (double) best->bound > PROGRESS_LEAST * (before - (double) need))
            stalled = 0;
        else if (dual->pool->multipliers->level->kind == MC_LEVEL_EXACT)
            stalled++;
        else
            mc_dual_refine(dual, aim);
    }
}

static void
find_multipliers(McCall *call, McBestMultipliers *best)
{
    const McInstance *instance = &call->instance;
    const McAim *aim =
        mc_search_begin(call->search, call->solver.record->most, instance->terms.goal);

    (void) mc_search_run(
        call->search, aim->m, aim->goal,
        (uint64_t) (CERTIFICATE_SEARCH_PART * (double) instance->context->work_limit));

    uint64_t before = instance->context->work;
    int64_t need = mc_aim_need(aim), single = aim->record->covered[1];
    double spare = (double) need / ((double) best->m * (double) single + 1) - 1;

    if (spare > 0 || best->m == 1 || mc_out_of_work(instance->context))
        try_whole_weights(aim->problem,
                          (McQuery){.floor = single, .tolerance = fmin(fmax(spare / 2, 0), 1)},
                          best);
    if (best->m > 1)
        generate_columns(mc_search_dual(call->search), aim, need, best);
    mc_note_step(instance->context, MC_STEP_DUAL, instance->context->work - before, 0, 0);
}

McCertificate
mc_certificate(McContext *context, const McRequest *request, int64_t m)
{
    McCall call;

    mc_check_count(context, "m", m);
    if (request->points.extents)
        mc_fail(context, MC_FAULT_ARGUMENT, "Collect the points without a cell_size.",
                "cannot make a certificate for points that were merged into cells");
    mc_call_open(&call, context, request, (McScreening){INT64_MAX, 0, false, false});

    McRecord *record = mc_call_start(&call, m);
    McBestMultipliers best = mc_certificate_start(&call.instance, (size_t) m);

    /* No price is paid for no shapes, so any bound on one will do. */
    if (best.bound > 0 && m == 0)
        try_whole_weights(&call.instance.problem, (McQuery){.floor = MC_HUGE}, &best);
    else if (best.bound > 0)
        find_multipliers(&call, &best);

    McCertificate certificate = mc_certificate_finish(&call.instance, &best, record);

    mc_call_close(&call);
    return certificate;
}
