/*
 * cliques.c
 *    The bound with cliques, against every choice of sites that do not clash.
 */
#define MC_TRUSTED
#include "proof/listed/cliques.h"

#include "check.h"
#include "host.h"
#include "random.h"

#define SITES 8

/* Each site has a bit for each that it clashes with. */
static bool
clash(const void *masks, uint32_t first, uint32_t second)
{
    return ((const unsigned *) masks)[first] >> second & 1;
}

static int64_t
best_choice(const unsigned *masks, const int64_t *loads, int m)
{
    int64_t best = 0;

    for (unsigned chosen = 0; chosen < 1 << SITES; chosen++)
    {
        bool allowed = __builtin_popcount(chosen) <= m;
        int64_t sum = 0;

        for (int site = 0; site < SITES; site++)
            if (chosen >> site & 1)
            {
                allowed &= !(masks[site] & chosen);
                sum += loads[site];
            }
        best = allowed ? MC_MAX(best, sum) : best;
    }
    return best;
}

static void
test_cliques_lower_the_bound_but_not_below_the_best(void)
{
    Random random = {1};
    int lowered = 0;

    for (int round = 0; round < 200; round++)
    {
        unsigned masks[SITES] = {0};
        McLimits limits = {(size_t) random_integer(&random, 1, 5), MC_HUGE};
        TestHost host;

        host_open(&host);

        McModel *model = mc_model_create(&host.context);

        model->clashes = (McClashes){clash, masks};
        mc_model_seal(model, SITES);

        McLagrangian lagrangian = mc_lagrangian_create(model, SITES);

        for (uint32_t site = 0; site < SITES; site++)
        {
            lagrangian.sites[lagrangian.columns] = site;
            lagrangian.loads[lagrangian.columns++] = random_integer(&random, 1, 20);
            for (uint32_t other = 0; other < site; other++)
                if (random_integer(&random, 0, 1))
                {
                    masks[site] |= 1U << other;
                    masks[other] |= 1U << site;
                }
        }

        int64_t best = best_choice(masks, lagrangian.loads, (int) limits.m);
        int64_t plain = mc_lagrangian_bound(&lagrangian, limits);

        mc_charge_cliques(&lagrangian, limits.m);
        CHECK_THAT(best <= mc_lagrangian_bound(&lagrangian, limits), "round %d", round);
        lowered += lagrangian.bound < plain;
        (void) host_close(&host);
    }
    CHECK(lowered > 100);
}

int
main(void)
{
    RUN(test_cliques_lower_the_bound_but_not_below_the_best);
    return check_finish();
}
