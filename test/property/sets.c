/*
 * sets.c
 *    Listed sets too large to enumerate, against GLPK: these need the LP, local search and
 * branching.
 */
#include <glpk.h>

#include "audit.h"
#include "check.h"
#include "host.h"
#include "instance.h"
#include "pairs/collector.h"

#define SITES 36
#define DEMANDS 45
#define PAIRS_A_DEMAND 4

typedef struct Table
{
    int sites[DEMANDS][PAIRS_A_DEMAND];
    double weights[DEMANDS][PAIRS_A_DEMAND], costs[SITES], total;
} Table;

static McPairs
draw_table(Table *table, McContext *context, Random *random)
{
    bool graded = random_integer(random, 0, 2) == 0;
    McCollector collector;

    table->total = 0;
    mc_collector_init(&collector, 1);
    for (int site = 0; site < SITES; site++)
        table->costs[site] = random_integer(random, 3, 9);
    for (int demand = 0; demand < DEMANDS; demand++)
    {
        double weight = random_integer(random, 8, 12);

        table->total += weight;
        for (int i = 0; i < PAIRS_A_DEMAND; i++)
        {
            int site = table->sites[demand][i] = random_integer(random, 0, SITES - 1);

            table->weights[demand][i] = weight - (graded && i > 1 ? i : 0);
            if (mc_collector_add(&collector, (McLabel){site, table->costs[site]},
                                 (McLabel){demand, table->weights[demand][i]}))
                mc_collector_flush(context, &collector);
        }
    }

    McPairs pairs = mc_collector_finish(context, &collector);

    mc_collector_release(context, &collector);
    return pairs;
}

static void
add_row(glp_prob *program, int count, const int *columns, const double *values, double most)
{
    int row = glp_add_rows(program, 1);

    glp_set_mat_row(program, row, count, columns, values);
    glp_set_row_bnds(program, row, GLP_UP, 0, most);
}

/* The textbook model: a variable for each site, and one for each pair. */
static double
most_within(const Table *table, double m, double budget)
{
    glp_prob *program = glp_create_prob();
    int columns[SITES + 1];
    double ones[SITES + 1], costs[SITES + 1];
    glp_iocp settings;

    glp_set_obj_dir(program, GLP_MAX);
    glp_add_cols(program, SITES + DEMANDS * PAIRS_A_DEMAND);
    for (int site = 1; site <= SITES; site++)
    {
        glp_set_col_kind(program, columns[site] = site, GLP_BV);
        ones[site] = 1;
        costs[site] = table->costs[site - 1];
    }
    add_row(program, SITES, columns, ones, m);
    add_row(program, SITES, columns, costs, budget);
    for (int demand = 0; demand < DEMANDS; demand++)
    {
        for (int i = 0; i < PAIRS_A_DEMAND; i++)
        {
            int pair = columns[i + 1] = SITES + 1 + demand * PAIRS_A_DEMAND + i;

            glp_set_col_bnds(program, pair, GLP_DB, 0, 1);
            glp_set_obj_coef(program, pair, table->weights[demand][i]);
            add_row(program, 2, (int[]){0, pair, table->sites[demand][i] + 1}, (double[]){0, 1, -1},
                    0);
        }
        add_row(program, PAIRS_A_DEMAND, columns, ones, 1);
    }
    glp_init_iocp(&settings);
    settings.presolve = GLP_ON;
    settings.msg_lev = GLP_MSG_OFF;
    CHECK(glp_intopt(program, &settings) == 0 && glp_mip_status(program) == GLP_OPT);

    double most = round(glp_mip_obj_val(program));

    glp_delete_prob(program);
    return most;
}

static void
ask(Instance *instance, int question)
{
    Random *random = &instance->random;
    TestHost host;
    Table table;

    host_open(&host);

    McPairRequest request = {.pairs = draw_table(&table, &host.context, random),
                             .effort = INFINITY};
    double m = random_integer(random, 0, 2) ? random_integer(random, 5, 9) : SITES,
           budget =
               m == SITES || random_integer(random, 0, 1) ? random_integer(random, 25, 45) : 1e6;
    double share = random_integer(random, 0, 2) ? 1 : 0.9;
    McPairAnswer answer = question == 0   ? mc_pairs_place(&host.context, &request, (int64_t) m,
                                                         budget < 1e6 ? budget : INFINITY)
                          : question == 1 ? mc_pairs_fewest(&host.context, &request, share)
                                          : mc_pairs_cheapest(&host.context, &request, share);
    double cost = 0;

    for (size_t i = 0; i < answer.count; i++)
        cost += answer.sites[i].cost;
    CHECK(answer.proof.verdict == MC_PROVEN);
    if (question == 0)
        CHECK(cost <= budget && answer.proof.covered == most_within(&table, m, budget) &&
              answer.proof.upper_bound == answer.proof.covered);
    else
        CHECK(at_most(share * table.total, answer.proof.covered));
    if (question == 1)
        CHECK(most_within(&table, (double) answer.fewest_possible - 1, 1e6) < share * table.total &&
              (size_t) answer.fewest_possible == answer.count);
    if (question == 2)
        CHECK(answer.least_cost == cost &&
              most_within(&table, SITES, cost - 1) < share * table.total);
    for (int technique = 0; technique < MC_TECHNIQUE_COUNT; technique++)
        ask_uses[technique] += host.statistics.uses[technique];
    mc_release(&host.context, answer.sites);
    mc_pairs_release(&host.context, &request.pairs);
    CHECK(host_close(&host) == 0);
}

static void
most_weight(Instance *instance)
{
    ask(instance, 0);
}

static void
fewest_sites(Instance *instance)
{
    ask(instance, 1);
}

static void
least_cost(Instance *instance)
{
    ask(instance, 2);
}

static void
every_method_was_judged(void)
{
    CHECK(ask_uses[MC_INTERCHANGE] && ask_uses[MC_STRESS] && ask_uses[MC_REGIONS] &&
          ask_uses[MC_ROW_WEIGHTING] && ask_uses[MC_BRANCHING] && ask_uses[MC_SET_PRESOLVE]);
}

int
main(void)
{
    RUN_PROPERTY(most_weight, 30);
    RUN_PROPERTY(fewest_sites, 12);
    RUN_PROPERTY(least_cost, 20);
    if (check_setting("COUNT", 0) == 0)
        RUN(every_method_was_judged);
    glp_free_env();
    return check_finish();
}
