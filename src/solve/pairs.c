/*
 * pairs.c
 *    The questions about pairs.
 */
#include "proof/listed/reduction.h"
#include "sets/search.h"
#include "solve/call.h"
#include "solve/common/milestones.h"
#include "solve/engine.h"

static void
open_instance(McPairInstance *instance, McContext *context, const McPairRequest *request,
              McSpending spending)
{
    uint64_t before = context->work;

    mc_pair_instance_open(instance, context, request, spending);
    mc_start_clock(&instance->terms, request->effort,
                   (double) request->pairs.pair_count / PAIRS_A_POINT, before);
}

/* Greedy and its bounds come first, so that there is an answer even with no work to spare. */
static McSetSearch *
start(McLedger *ledger, const McTerms *terms)
{
    McSetSearch *search = mc_set_search_create(ledger, terms);
    McLimits limits = {ledger->most < ledger->sets->matrix.column_count ? ledger->most : SIZE_MAX,
                       ledger->budget};

    mc_set_search_start(search, limits);
    mc_set_search_bound_by_gains(search, limits);
    return search;
}

/* Takes one turn at a time towards the milestone in hand, until the wanted goal is met. */
static void
pursue(McContext *context, McSetSearch *search, size_t m, McGoal wanted)
{
    McGoal milestone = mc_first_milestone(wanted);

    while (!mc_set_search_most(search, m, wanted, 0, 0) && !mc_out_of_work(context))
        if (mc_set_search_most(search, m, milestone, 0, context->work + 1))
            milestone = mc_milestone_after(milestone.gap, wanted);
}

McPairAnswer
mc_pairs_place(McContext *context, const McPairRequest *request, int64_t m, double budget)
{
    McPairInstance instance;

    mc_check_count(context, "m", m);
    open_instance(&instance, context, request, (McSpending){budget, -1});

    McLedger *ledger = mc_ledger_create(
        instance.sets, (McLimits){(size_t) MC_MIN(m, INT32_MAX), instance.budget}, 0);
    McSetSearch *search = start(ledger, &instance.terms);

    if (!request->greedy)
        pursue(context, search, ledger->most, instance.terms.goal);
    mc_set_search_destroy(search);

    McPairAnswer answer = mc_pair_answer(&instance, ledger);

    mc_ledger_destroy(ledger);
    mc_pair_instance_close(&instance);
    return answer;
}

/* As for shapes: only the m that are still unproven get a turn, and turns double. */
McCurve
mc_pairs_curve(McContext *context, const McPairRequest *request, int64_t max_m)
{
    McPairInstance instance;

    mc_check_count(context, "max_m", max_m);
    open_instance(&instance, context, request, (McSpending){INFINITY, -1});

    McLedger *ledger =
        mc_ledger_create(instance.sets, (McLimits){(size_t) MC_MIN(max_m, INT32_MAX), MC_HUGE}, 0);
    McSetSearch *search = start(ledger, &instance.terms);
    McCurve curve = {NULL, max_m > 0 ? MC_MAX(ledger->most, 1) : 0};
    bool open = true;

    for (uint64_t turn = CURVE_TURN; open && !mc_out_of_work(context);
         turn = mc_capped_work(2 * turn))
    {
        open = false;
        for (size_t m = ledger->most; m > 0 && !mc_out_of_work(context); m--)
        {
            mc_work(context, 10);
            if (mc_set_search_most(search, m, instance.terms.goal, 0, context->work + turn))
                continue;
            open = true;
            m -= m / CURVE_AHEAD;
        }
    }
    curve.entries = MC_NEW(context, McProof, curve.count);
    for (size_t i = 0; i < curve.count; i++)
    {
        size_t m = MC_MIN(i + 1, ledger->most);

        curve.entries[i] = mc_judge(&instance.terms, ledger->covered[m], ledger->bounds[m], NULL);
        mc_work(context, 50);
    }
    mc_set_search_destroy(search);
    mc_ledger_destroy(ledger);
    mc_pair_instance_close(&instance);
    return curve;
}

/* Proves the request, and then narrows the gap for a while longer. */
static void
find_least(const McPairInstance *instance, McLedger *ledger, McSetSearch *search)
{
    McContext *context = instance->context;
    uint64_t limit = context->work_limit;
    int64_t allowed = mc_goal_bound(instance->terms.goal, ledger->target);

    /* For a count, it is enough that one site fewer cannot cover much more than the target. */
    bool by_weight = !ledger->sets->costs && allowed < ledger->sets->total;

    while (!mc_out_of_work(context) &&
           !mc_set_search_least(search, instance->request->eps, context->work + 1))
        if (by_weight && ledger->bounds[ledger->spent - 1] <= allowed)
            break;
    mc_limit_extra_work(context, instance->request->effort);
    (void) mc_set_search_least(search, 0, UINT64_MAX);
    context->work_limit = limit;
}

static McPairAnswer
reach_share(McContext *context, const McPairRequest *request, double share, bool by_cost)
{
    McPairInstance instance;

    mc_check_share(context, share);
    open_instance(&instance, context, request, (McSpending){INFINITY, by_cost ? share : -1});

    int64_t target = mc_pair_target(&instance, share);
    McSets *cover =
        target > 0 && target == instance.sets->total ? mc_sets_for_cover(instance.sets) : NULL;
    McLedger *ledger =
        mc_ledger_create(cover ? cover : instance.sets, (McLimits){SIZE_MAX, MC_HUGE},
                         cover ? cover->total : target);
    McSetSearch *search = start(ledger, &instance.terms);
    McLedger *within = NULL;

    find_least(&instance, ledger, search);
    if (by_cost && !cover)
    {
        McLimits limits = {SIZE_MAX, mc_pair_budget_of(&instance, &ledger->cheapest)};

        mc_set_search_cap(search, within = mc_ledger_create(instance.sets, limits, 0));
    }
    mc_set_search_destroy(search);

    McPairAnswer answer = mc_pair_answer_least(&instance, ledger, within);

    if (within)
        mc_ledger_destroy(within);
    mc_ledger_destroy(ledger);
    mc_sets_destroy(cover);
    mc_pair_instance_close(&instance);
    return answer;
}

McPairAnswer
mc_pairs_fewest(McContext *context, const McPairRequest *request, double share)
{
    return reach_share(context, request, share, false);
}

McPairAnswer
mc_pairs_cheapest(McContext *context, const McPairRequest *request, double share)
{
    return reach_share(context, request, share, true);
}
