/*
 * listed.c
 *    Weights are plain, graded or spread over many orders, and so are costs.
 */
#include "listed.h"

#include "pairs/collector.h"

static double
draw_amount(Random *random, int kind)
{
    return kind == 0   ? 1
           : kind == 1 ? random_integer(random, 0, 6)
           : kind == 2 ? random_integer(random, 1, 30) / 10.0
                       : pow(10, random_real(random, -4, 4));
}

void
listed_draw(Listed *listed, Random *random)
{
    static const double epsilons[] = {0, 0, 0.01, 0.2};
    int weight_kind = random_integer(random, 0, 3), cost_kind = random_integer(random, 0, 3),
        grades = random_integer(random, 0, 2);
    double density = random_real(random, 0.1, 0.5);

    *listed = (Listed){.sites = random_integer(random, 1, LISTED_SITES),
                       .demands = random_integer(random, 1, LISTED_DEMANDS)};
    listed->request = (McPairRequest){
        .eps = RANDOM_ELEMENT(random, epsilons), .effort = INFINITY, .existing = listed->existing};
    for (int demand = 0; demand < listed->demands; demand++)
    {
        double weight = draw_amount(random, weight_kind);

        for (int site = 0; site <= listed->sites; site++)
        {
            double grade = grades == 0   ? 1
                           : grades == 1 ? random_integer(random, 1, 3) / 4.0
                                         : random_real(random, 0, 1);
            bool paired = site + demand == 0 ||
                          random_real(random, 0, 1) < (site < listed->sites ? density : 0.01);

            listed->weights[site][demand] = paired ? weight * grade : -1;
        }
    }
    for (int site = 0; site < listed->sites; site++)
    {
        listed->costs[site] = draw_amount(random, cost_kind);
        if (random_integer(random, 0, 12) > 0)
            continue;
        listed->open |= 1U << site;
        listed->existing[listed->request.existing_count++] = LISTED_ID(site);
    }
}

McPairs
listed_collect(const Listed *listed, McContext *context, Random *random)
{
    McLabel rows[2 * (LISTED_SITES + 1) * LISTED_DEMANDS][2];
    McCollector collector;
    size_t count = 0;

    for (int site = 0; site <= listed->sites; site++)
        for (int demand = 0; demand < listed->demands; demand++)
            for (int copy = 0;
                 listed->weights[site][demand] >= 0 && copy <= ((site + demand) % 5 == 0); copy++)
            {
                rows[count][0] = site < listed->sites
                                     ? (McLabel){LISTED_ID(site), listed->costs[site]}
                                     : (McLabel){0, MC_NO_SITE};
                rows[count++][1] = (McLabel){LISTED_ID(demand), listed->weights[site][demand] /
                                                                    (1 + copy * (site % 2))};
            }
    random_shuffle(random, rows, count, sizeof *rows);
    mc_collector_init(&collector, random_bits(random));
    for (size_t i = 0; i < count; i++)
        if (mc_collector_add(&collector, rows[i][0], rows[i][1]))
            mc_collector_flush(context, &collector);

    McPairs pairs = mc_collector_finish(context, &collector);

    mc_collector_release(context, &collector);
    mc_pairs_check(context, &pairs, mc_pairs_checksum(context, &pairs));
    return pairs;
}

double
listed_worth(const Listed *listed, unsigned sites)
{
    double sum = 0;

    for (int demand = 0; demand < listed->demands; demand++)
    {
        double best = 0;

        for (unsigned left = sites | listed->open; left; left &= left - 1)
            best = fmax(best, listed->weights[__builtin_ctz(left)][demand]);
        sum += best;
    }
    return sum;
}

double
listed_cost(const Listed *listed, unsigned sites)
{
    double sum = 0;

    for (; sites; sites &= sites - 1)
        sum += listed->costs[__builtin_ctz(sites)];
    return sum;
}

double
listed_total(const Listed *listed)
{
    return listed_worth(listed, (2U << listed->sites) - 1);
}
