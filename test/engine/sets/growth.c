/*
 * growth.c
 *    Each method's work grows about as the pairs do, even where one demand has every site.
 */
#include "check.h"
#include "host.h"
#include "pairs/collector.h"
#include "proof/listed/reduction.h"
#include "proof/pairs/instance.h"
#include "sets/greedy.h"
#include "sets/neighbors.h"
#include "sets/relaxation.h"

typedef void (*Method)(const McSets *sets, McRecord *record);

/* Each site has a demand of its own, and serves the shared one with a weight of its own. */
static uint64_t
work_of(Method method, int sites)
{
    TestHost host;
    McContext *context = &host.context;
    McCollector collector;
    McPairInstance instance;

    host_open(&host);
    mc_collector_init(&collector, 1);
    for (int site = 1; site <= sites; site++)
        for (int own = 0; own < 2; own++)
            if (mc_collector_add(&collector, (McLabel){site, 1},
                                 (McLabel){own ? site : 0, own ? 1 : (double) site / sites}))
                mc_collector_flush(context, &collector);

    McPairRequest request = {.pairs = mc_collector_finish(context, &collector), .effort = 1};

    mc_pair_instance_open(&instance, context, &request,
                          (McPairQuestion){MC_MOST_WEIGHT, (size_t) sites / 2, INFINITY, 0});

    McRecord *record = mc_record_for_sets(instance.sets, MC_NO_LIMITS);
    uint64_t before = context->work;

    context->work_limit = UINT64_MAX;
    method(instance.sets, record);

    uint64_t work = context->work - before;

    (void) host_close(&host);
    return work;
}

static void
choose_greedily(const McSets *sets, McRecord *record)
{
    McChoice choice = {0};

    (void) mc_sets_greedy(sets, MC_NO_LIMITS, MC_HUGE, false, NULL, &choice);
    (void) mc_record_choose(record, &choice);
}

static void
presolve(const McSets *sets, McRecord *record)
{
    (void) record;
    (void) mc_sets_presolve(sets);
}

static void
list_neighbors(const McSets *sets, McRecord *record)
{
    McGraph graph = mc_graph_create(sets);
    McNeighbors neighbors = mc_neighbors_create(&graph);
    uint64_t random = 1;

    (void) record;
    for (uint32_t column = 0; column < graph.columns.count; column++)
        (void) mc_neighbors_of(&neighbors, column, &random);
}

static void
relax(const McSets *sets, McRecord *record)
{
    McChoice choice = {0};
    McLimits limits = mc_model_limits(sets->model, SIZE_MAX);

    for (uint32_t site = 0; site < limits.m; site++)
        mc_choice_add(sets->context, &choice, site);
    mc_relaxation_round(mc_relaxation_create(sets, &choice, 1), limits, record);
}

static void
test_eight_times_the_sites_are_not_twenty_times_the_work(void)
{
    const Method methods[] = {choose_greedily, presolve, list_neighbors, relax};

    for (size_t i = 0; i < sizeof methods / sizeof *methods; i++)
    {
        double growth = (double) work_of(methods[i], 16000) / (double) work_of(methods[i], 2000);

        CHECK_THAT(growth < 20, "method %zu grows %.1f times", i, growth);
    }
}

int
main(void)
{
    RUN(test_eight_times_the_sites_are_not_twenty_times_the_work);
    return check_finish();
}
