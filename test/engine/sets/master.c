/*
 * master.c
 *    The master LP by itself.
 */
#include "sets/master.h"

#include <math.h>

#include "check.h"
#include "host.h"

/* Three points and the three pairs of them: a budget of one and a half covers all, in halves. */
static void
test_the_master_converges(void)
{
    const int64_t weights[] = {1000, 1000, 1000};
    TestHost host;

    host_open(&host);

    McMatrix matrix = {.context = &host.context};
    McMaster master = {.context = &host.context, .matrix = &matrix, .costs = (int64_t[]){2, 2, 2}};
    double rest = 0;

    mc_master_add_points(&master, weights, 3);
    for (uint32_t left_out = 0; left_out < 3; left_out++)
    {
        mc_matrix_add_column(&matrix, left_out);
        mc_matrix_add_bits(&matrix, 0, 7 ^ (1U << left_out));
        mc_master_add_columns(&master, 1, left_out == 0);
    }
    for (int restart = 0; restart < 30; restart++)
        mc_master_iterate(&master, 3, (McLimits){SIZE_MAX, 3}, 40);
    for (int point = 0; point < 3; point++)
        rest += 1000 * (1 - master.lp.fractions[point]);
    CHECK(fabs(master.lp.value - 3000) < 1e-3 && fabs(master.lp.amounts[1] - 0.5) < 1e-6);
    CHECK(fabs(rest + 3 * master.cost_price - 3000) < 1e-3);
    mc_master_release(&master);
    mc_matrix_release(&matrix);
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN(test_the_master_converges);
    return check_finish();
}
