/*
 * knapsack.c
 *    Dealing out shapes: the hull greedy, the dynamic program, and keeping the m best parts.
 */
#include "proof/bounds/knapsack.h"

#include "check.h"
#include "host.h"
#include "random.h"

#define PARTS 300
#define LONGEST 6

static const int64_t not_concave[] = {0, 3, 4, 6};

/* The paper's recurrence, as it stands. */
static int64_t
best_by_table(const McProfile *profiles, size_t count, size_t m)
{
    int64_t best[PARTS * LONGEST + 1] = {0};

    for (size_t part = 0; part < count; part++)
        for (size_t k = m; k > 0; k--)
            for (size_t own = 1; own <= MC_MIN(k, profiles[part].most); own++)
                best[k] = MC_MAX(best[k], best[k - own] + profiles[part].values[own]);
    return best[m];
}

/* Checks that the multipliers fit and are worth what is said. */
static McAllocation
share_out(const McProfile *profiles, size_t count, size_t m, double tolerance, size_t *multipliers)
{
    TestHost host;
    size_t used = 0;
    int64_t value = 0;

    host_open(&host);

    McAllocation allocation =
        mc_knapsack_solve(&host.context, profiles, count, m, tolerance, multipliers);

    for (size_t part = 0; part < count; part++)
    {
        used += multipliers[part];
        value += profiles[part].values[multipliers[part]];
    }
    CHECK(used <= m && value == allocation.value && host_close(&host) == 0);
    return allocation;
}

static void
test_program_finds_what_the_hull_misses(void)
{
    static const int64_t single[] = {0, 10};
    static const int64_t scaled[] = {0, 24, 32, 48};
    const McProfile profiles[] = {{scaled, 3}, {single, 1}, {scaled, 3}};
    size_t multipliers[3];
    McAllocation allocation =
        share_out((McProfile[]){{scaled, 3}, {scaled, 3}}, 2, 3, 0, multipliers);

    /* The hulls give each part one shape, and the third fits neither's next edge. */
    CHECK(allocation.value == 56 && !allocation.by_hull && multipliers[0] + multipliers[1] == 3);
    CHECK(share_out(profiles, 2, 2, 0, multipliers).value == 34);
    CHECK(share_out(profiles, 2, 3, 0, multipliers).value == 48 && multipliers[0] == 3);
    CHECK(share_out(profiles, 3, 5, 0, multipliers).value == 82);
}

static void
test_hull_greedy_serves_when_its_loss_fits(void)
{
    McProfile profiles[PARTS];
    size_t multipliers[PARTS];

    for (size_t part = 0; part < PARTS; part++)
        profiles[part] = (McProfile){not_concave, 3};

    /* One shape each, 50 edges of two, and one shape over that fits no edge. */
    McAllocation loose = share_out(profiles, PARTS, PARTS + 101, 0.01, multipliers);

    CHECK(loose.by_hull && loose.value == 3 * PARTS + 150 && loose.bound > loose.value);
    CHECK(best_by_table(profiles, PARTS, PARTS + 101) == loose.value + 1);
}

/* Values are large, as the solver's are, so that the allowance for rounding is no help. */
static void
test_random_menus_against_the_full_table(void)
{
    static int64_t values[PARTS][LONGEST + 1];
    McProfile profiles[PARTS];
    size_t multipliers[PARTS];
    Random random = {1};
    int by_program = 0;

    for (int round = 0; round < 400; round++)
    {
        size_t count = (size_t) random_integer(&random, 1, round % 4 ? 8 : PARTS);
        size_t m = (size_t) random_integer(&random, 0, (int) count * LONGEST / 2);

        for (size_t part = 0; part < count; part++)
        {
            profiles[part] =
                (McProfile){values[part], (size_t) random_integer(&random, 0, LONGEST)};
            for (size_t k = 1; k <= LONGEST; k++)
                values[part][k] =
                    values[part][k - 1] +
                    ((int64_t) random_integer(&random, 0, round % 3 ? 3 : 1000) << 30);
        }

        int64_t best = best_by_table(profiles, count, m);
        McAllocation exact = share_out(profiles, count, m, 0, multipliers),
                     loose = share_out(profiles, count, m, 0.05, multipliers);

        CHECK(exact.value == best && exact.bound >= best && exact.bound - best < 1 << 20);
        CHECK(loose.bound >= best && (double) loose.value >= 0.9499 * (double) loose.bound);
        by_program += !exact.by_hull;
    }
    CHECK(by_program > 20);
}

static void
test_keeps_the_best_and_those_in_doubt(void)
{
    const int64_t least[] = {5, 9, 0, 7, 6}, most[] = {7, 9, 8, 7, 6};
    size_t kept[5];
    TestHost host;

    host_open(&host);
    CHECK(mc_knapsack_screen(&host.context, least, most, 5, 2, kept) == 3);
    CHECK(kept[0] == 1 && kept[1] == 3 && kept[2] == 2);
    CHECK(mc_knapsack_screen(&host.context, least, most, 5, 9, kept) == 5);
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN(test_program_finds_what_the_hull_misses);
    RUN(test_hull_greedy_serves_when_its_loss_fits);
    RUN(test_random_menus_against_the_full_table);
    RUN(test_keeps_the_best_and_those_in_doubt);
    return check_finish();
}
